//! The verdict on a chain, which is about small steps, about outcomes, or about types.

use rungs_diagnosis::Mistake;
use rungs_syntax::internal::Substitution as Pasting;
use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::working::Claim;
use rungs_syntax::{Error, ErrorKind, Expr, Limits, Link, Node, Result, Stage, Warning};
use rungs_top::internal::Names;
use rungs_top::{Minus, Options, Scope, Strategy};

use super::shown::Matcher;
use super::{Judge, doubts, outcomes, steps, typing};
use crate::calculus::{Reduction, is_pure, weak_step};
use crate::exercise::{Contraction, Line, Substitution, Tie};
use crate::outcome::{Outcome, State, briefly, invalid, runnable, show, undecided};

/// Looking for a capture takes quadratic time and gives only a hint, so it is not done in a term of more nodes.
const LARGEST_TO_EXPLAIN: usize = 2000;

/// How a chain about values is checked. It is chosen once, by the form of the whole chain.
#[derive(Clone, Copy)]
pub(super) struct Mode {
    /// By small steps, and not by comparing outcomes.
    in_steps: bool,
    /// It has only names, lambdas and calls.
    pub(super) is_pure: bool,
}

impl Judge<'_> {
    fn mode(self, lines: &[Line]) -> Mode {
        let is_pure_line =
            |line: &Line| line.tie != Tie::Evaluates && line.term().is_some_and(|t| is_pure(&self.given(t)));
        let is_plain = lines.iter().all(Line::is_plain);
        let is_pure = is_plain && self.options.scope == Scope::Static && lines.iter().all(is_pure_line);
        let has_arrows =
            lines.iter().any(|line| matches!(line.tie, Tie::Link(link) if link != Link::Same) || line.by.is_some());
        Mode { in_steps: has_arrows && is_plain || is_pure && !self.fixes_the_order, is_pure }
    }

    pub(crate) fn chain(self, lines: &[Line], warnings: &mut Vec<Warning>) -> Result<()> {
        if typing::is_about_types(lines) {
            let doubt =
                || doubts::of_a_chain(&lines[..1], |x| self.env.get(x).is_some()).map(|why| why.at(lines[0].span));
            return typing::check(self, lines)
                .map_err(|why| if why.kind() == ErrorKind::Invalid { doubt().unwrap_or(why) } else { why });
        }
        if self.options.strategy == Strategy::Need && !lines.iter().all(Line::is_plain) {
            let why = "an environment does not show which terms are one thunk, so this cannot be checked by need";
            return Err(Error::new(ErrorKind::Usage, why)
                .with_help("write a chain of terms, with `=>` or `==`")
                .at(lines[0].span));
        }
        let mode = self.mode(lines);
        let checked =
            if mode.in_steps { steps::check(self, mode, lines, warnings) } else { outcomes::check(self, lines) };
        // Each is found at its first wrong line.
        let sound = checked.as_ref().map_or_else(|(n, _)| *n, |()| lines.len());
        let holds = |n: usize| {
            self.follows_a_substitution(&lines[n.saturating_sub(1)], &lines[n])?;
            self.check_notes(&lines[..=n], mode)
        };
        match (0..sound).try_for_each(|n| holds(n).map_err(|why| (n, why))).and(checked) {
            Ok(()) if self.must_finish => self.require_an_end(lines, mode),
            Ok(()) => Ok(()),
            Err((n, why)) if why.kind() != ErrorKind::Invalid => Err(why.unplaced().at(lines[n].span)),
            Err((n, why)) => Err(doubts::of_a_chain(&lines[..=n], |x| self.env.get(x).is_some())
                .unwrap_or_else(|| self.explained(why, &lines[..=n], mode))
                .at(lines[n].span)),
        }
    }

    /// After a substitution that is written out comes its result, or a term that this reduces to. To have the same value is not
    /// enough, as a capture often leaves that alone. An arrow claims so much already.
    fn follows_a_substitution(self, before: &Line, line: &Line) -> Result<()> {
        let is_claimed =
            before.substitution != Substitution::None && line.tie == Tie::Link(Link::Same) && line.by.is_none();
        let (Some(a), Some(b), true) = (before.term(), line.term(), is_claimed && line.is_plain()) else {
            return Ok(());
        };
        let [result, claimed] = [a, b].map(|t| runnable(&self.given(t), self.options));
        let is_data = claimed.is_value() && claimed.walk().all(|t| t.node().binder().is_none());
        if is_data
            || State::of(result.clone()).leads_to(&State::of(claimed.clone()), self.options)
            || Reduction::new(&[Contraction::Beta, Contraction::Delta], self.options).reaches(&result, &claimed)?
        {
            return Ok(());
        }
        let why = format!("the substitution gives `{}`, and we found no steps from that to this", show(a));
        let is_beyond_the_search =
            result.walk().any(|t| matches!(t.node(), Node::Fix(_))) || result.stage() >= Stage::Stateful;
        Err(if is_beyond_the_search { undecided(why) } else { invalid(why) }.with_help("write its result first"))
    }

    /// That what the notes on the last of the `lines` say is so.
    fn check_notes(self, lines: &[Line], mode: Mode) -> Result<()> {
        let line = &lines[lines.len() - 1];
        let with_integers = self.options.clone().with_minus(Minus::Int);
        for equation in &line.equations {
            let is_true = |options| State::of(equation.clone()).glance(options) == Some(Outcome::Value(true.into()));
            if !is_true(self.options) && !is_true(&with_integers) {
                return Err(invalid(format!("the note says `{}`, and that is false", show(equation)))
                    .with_help("mend the note"));
            }
        }
        // Only small steps carry a store from line to line. They check it as they go.
        if line.store.is_some()
            && (!mode.in_steps || lines.len() == 1 || lines.iter().any(|line| line.tie == Tie::Link(Link::Same)))
        {
            return Err(undecided("a store is checked only after steps".into())
                .with_help("write `=>` or `=*>` between the terms"));
        }
        Ok(())
    }

    /// `why` the last of the `lines` is wrong, and the misconception that would give it.
    fn explained(self, why: Error, lines: &[Line], mode: Mode) -> Error {
        let (first, last) = (&lines[0], &lines[lines.len() - 1]);
        if lines.len() == 1 || last.tie == Tie::Renaming || why.help().is_some() && mode.in_steps {
            return why;
        }
        let leap = [first.clone(), Line { tie: Tie::Link(Link::Same), ..last.clone() }];
        let holds = |options: &Options| outcomes::check(Judge { options: &briefly(options), ..self }, &leap).is_ok();
        let steps_so = |options: &Options| {
            steps::check(Judge { options: &briefly(options), ..self }, mode, lines, &mut Vec::new()).is_ok()
        };
        if let [.., before, _] = lines
            && let Some((a, b)) = before.term().zip(last.term())
            && captures(a, b)
        {
            return why
                .with_help("yours is what substituting with no renaming gives: a binder has captured a free name");
        }
        let is_open = first.is_plain() && first.term().is_some_and(|t| !self.given(t).is_closed());
        if is_open || mode.is_pure || holds(self.options) {
            return self.with_misconception(why, |options| mode.in_steps && steps_so(options));
        }
        // Another minus may change what the answer itself means: `-100` is 0 where minus stops there.
        let outcome = |options: &Options| last.term().and_then(|t| State::of(t.clone()).glance(options));
        let is_the_very_answer = |other: &Options| outcome(other) == outcome(&other.clone().with_minus(Minus::Int));
        let why = self.with_misconception(why, |other| {
            holds(other) && (other.minus == self.options.minus || is_the_very_answer(other))
        });
        match (first.term(), last.term()) {
            // A line with an unbound name fails, as many mistakes would. That is no evidence for any of them.
            (Some(program), Some(t))
                if self.given(t).is_closed() && why.settings().is_empty() && lines.iter().all(Line::is_plain) =>
            {
                Mistake::named_in(why, &(self.given(program), self.given(t)), self.options)
            }
            _ => why,
        }
    }

    fn require_an_end(self, lines: &[Line], mode: Mode) -> Result<()> {
        let last = &lines[lines.len() - 1];
        let Claim::Term(t) = &last.claim else { return Ok(()) };
        let matcher = Matcher { inserts: &last.inserts, names: &Names::default(), options: self.options };
        let is_ordered = self.fixes_the_order || t.is_closed() && lines.iter().any(|line| line.has_our_arrow);
        let is_normal =
            |kinds| Reduction::new(kinds, self.options).reducts(t, 1).is_ok_and(|reducts| reducts.is_empty());
        let is_stuck = || {
            State::of(runnable(t, self.options))
                .steps(self.options)
                .and_then(|mut steps| steps.next())
                .is_some_and(|step| step.is_err())
        };
        let has_ended = match mode.is_pure {
            true if is_ordered => weak_step(t, self.options.strategy.is_eager()).is_none(),
            true => is_normal(&[Contraction::Beta]),
            false if last.is_a_call => false,
            false if matcher.is_an_answer(t) => true,
            false
                if lines[0].term().is_some_and(|first| !self.given(first).is_closed())
                    && lines.iter().all(Line::is_plain) =>
            {
                is_normal(&[Contraction::Beta, Contraction::Delta])
            }
            false => t.is_closed() && is_stuck(),
        };
        let why = "every line is right, but this is neither a value nor a normal form";
        if has_ended {
            Ok(())
        } else {
            Err(Error::new(ErrorKind::Unfinished, why).with_help("take the steps that are left").at(last.span))
        }
    }
}

/// Whether `b` is what `a` would step to if substitution renamed no binder.
fn captures(a: &Expr, b: &Expr) -> bool {
    let mut meter = Meter::new(&Limits::default());
    let redexes = a.walk().take_while(|_| a.weight() < LARGEST_TO_EXPLAIN).filter_map(|t| match t.node() {
        Node::App(f, v) => match f.node() {
            Node::Lambda(x, _, body) => {
                Some((Pasting::capturing(*x, v, &mut meter).apply(body).ok()?, body.subst(*x, v)))
            }
            _ => None,
        },
        _ => None,
    });
    redexes.filter(|(pasted, right)| !pasted.alpha_eq(right)).any(|(pasted, _)| b.walk().any(|t| t.alpha_eq(&pasted)))
}
