//! Which programs are fair to ask, and the right answers to them. A right interpreter must pass whatever its language,
//! so a program must end soon, keep its numbers small, and have an answer that fits on a line.

use std::collections::HashSet;

use rungs_core::internal::Observer;
use rungs_core::{Env, Options, Shape, Value, eval};
use rungs_programs::internal::{Set, programs_in};
use rungs_syntax::{Arith, Error, ErrorKind, Expr, Node, Result, Stage};
use rungs_top::Top;
use rungs_top::{Target, Term, elab_with, type_of_with};

use crate::{Answer, Judge};

const FUEL: u64 = 3000;

#[derive(Clone, Debug)]
pub(crate) struct Exam {
    pub(crate) set: Set,
    pub(crate) options: Options,
    pub(crate) judge: Judge,
}

impl Exam {
    /// Fair programs with their answers. None comes twice unless the set is running out.
    pub(crate) fn questions(&self, seed: u64) -> impl Iterator<Item = (Expr, Answer)> + use<> {
        let (exam, mut asked) = (self.clone(), HashSet::new());
        let mut programs = programs_in(self.set.clone()).seeded(seed);
        std::iter::from_fn(move || {
            let mut fresh = programs
                .by_ref()
                .take(10_000)
                .enumerate()
                .filter(|(tries, t)| asked.insert(t.to_string()) || *tries > 20);
            fresh.find_map(|(_, t)| exam.expected(&t).map(|answer| (t, answer)))
        })
    }

    /// The right answer to `t`; `None` if it is not fair to ask.
    pub(crate) fn expected(&self, t: &Expr) -> Option<Answer> {
        let t = rungs_top::term(t.clone()).ok()?;
        if self.judge == Judge::Type {
            let answer = Answer::from(type_of_with(&t, &Options::new()));
            return if answer == Answer::OpenType { None } else { Some(answer) };
        }
        let result = self.run(&t);
        // Some interpreters of a typed language check before they run, and some do not. Both are right.
        let depends_on_checking = (self.set.stage == Stage::Typed || t.has_annotations())
            && result.is_ok()
            && type_of_with(&t, &Options::new()).is_err();
        let is_fair = !depends_on_checking && !result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit);
        let answer = Answer::from(result);
        if is_fair && !matches!(answer, Answer::Unreadable(_)) { Some(answer) } else { None }
    }

    /// The error behind an expected [`Answer::Error`].
    pub(crate) fn error(&self, t: &Expr) -> Option<Error> {
        let t = rungs_top::term(t.clone()).ok()?;
        if self.judge == Judge::Type { type_of_with(&t, &Options::new()).err() } else { self.run(&t).err() }
    }

    fn run(&self, t: &Term) -> Result<Value> {
        let mut options = self.options.clone().with_fuel(FUEL);
        options.limits.bits = 64;
        let mut detector = LargeNumberDetector::default();
        let result = eval::observe::<Top>(&elab_with(t, Target::Runnable, &options), &options, &mut detector);
        if detector.is_too_large { Err(Error::new(ErrorKind::Limit, "a number is too large")) } else { result }
    }
}

/// Watches for a number of over 31 bits, or an exponent too large to count down from.
#[derive(Default)]
struct LargeNumberDetector {
    /// For each unfinished evaluation, whether its term is a `^`.
    powers: Vec<bool>,
    /// The size of the latest result. When a `^` ends, that is its exponent.
    latest_bits: usize,
    is_too_large: bool,
}

impl Observer<Value> for LargeNumberDetector {
    fn enter(&mut self, _: Option<&Env>, t: &Expr, _: &[Value], tail: bool) -> Result<()> {
        self.powers.truncate(self.powers.len() - usize::from(tail));
        self.powers.push(matches!(t.node(), Node::Arith(Arith::Exp, ..)));
        Ok(())
    }

    fn leave(&mut self, result: &Result<Value>, _: &[Value]) {
        self.is_too_large |= self.powers.pop() == Some(true) && self.latest_bits > 6;
        self.latest_bits = if let Ok(Shape::Num(n)) = result.as_ref().map(Value::shape) { n.bits() } else { 0 };
        self.is_too_large |= self.latest_bits > 30;
    }
}
