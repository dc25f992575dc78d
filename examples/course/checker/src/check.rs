//! Trying one exercise against its solution. This runs in a child process, which the student's code may hang or kill, so it
//! says what it is about to try before it tries it.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Mutex;

use rungs_laws::Scope;

use crate::cases::{Language, lookups};
use crate::child::Message;
use crate::exercises::Exercise;
use crate::naming::mistake_in;
use crate::solutions::SOLUTIONS;
use crate::tree::{Tree, id, name, node, num};
use crate::work::{Function, Work};

/// The message and the line of the latest panic.
static PANIC: Mutex<(String, u32)> = Mutex::new((String::new(), 0));

/// How a call went wrong.
enum Fault {
    /// It reached the `todo!()` on this line.
    NotWritten(u32),
    /// It gave this.
    Wrong(String),
}

pub(crate) fn check(exercise: &Exercise, work: &Work) {
    panic::set_hook(Box::new(|panic| {
        let payload = panic.payload();
        let message = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        *PANIC.lock().unwrap() = (message.unwrap_or("").into(), panic.location().map_or(0, |at| at.line()));
    }));
    for &function in exercise.functions {
        Message::Function(function.into()).send();
        let check = Check {
            function,
            language: &exercise.language,
            theirs: work.function(exercise.chapter, function),
            ours: SOLUTIONS.function(exercise.chapter, function),
        };
        match if function == "term_of" { check.generator() } else { check.every_case() } {
            Ok(()) => {}
            Err(Fault::NotWritten(line)) => return Message::NotWritten(line.to_string()).send(),
            Err(Fault::Wrong(got)) => {
                Message::Wrong(got).send();
                if let Some(mistake) = mistake_in(function, check.theirs, &exercise.language) {
                    Message::Mistake(mistake.to_string()).send();
                }
                return;
            }
        }
    }
    Message::Done.send();
}

struct Check<'a> {
    function: &'a str,
    language: &'a Language,
    theirs: Function,
    ours: Function,
}

impl Check<'_> {
    fn every_case(&self) -> Result<(), Fault> {
        let mut tried = 0;
        for arguments in self.cases().into_iter().filter(|it| self.is_fair(it)) {
            tried += 1;
            match self.one_case(&arguments) {
                Ok(()) => {}
                Err(Fault::Wrong(got)) => return self.one_case(&self.shrunk(arguments)).and(Err(Fault::Wrong(got))),
                not_written => return not_written,
            }
        }
        assert!(tried > 0, "no case was fair to ask");
        Ok(())
    }

    /// The arguments of each call. A program, if there is one, is the last.
    fn cases(&self) -> Vec<Vec<Tree>> {
        let before_the_program = match (self.function, self.language) {
            ("lookup", _) => return lookups(),
            ("is_free", _) => vec![vec![name("x")], vec![name("y")]],
            // Only FBAE's `subst` is asked to avoid capture. `y'` is the first new name that it would try for `y`.
            ("subst", Language::Ladder(rungs_laws::Stage::Fbae, _)) => vec![
                vec![name("x"), num(7)],
                vec![name("x"), id("y")],
                vec![name("x"), node("App", [id("y"), id("y'")])],
                vec![name("y'"), id("y")],
            ],
            ("subst", _) => vec![vec![name("x"), num(7)], vec![name("y"), num(7)]],
            _ => vec![Vec::new()],
        };
        let mut cases = Vec::new();
        for t in self.language.programs() {
            cases.extend(before_the_program.iter().map(|before| [before, std::slice::from_ref(&t)].concat()));
        }
        cases
    }

    fn is_fair(&self, arguments: &[Tree]) -> bool {
        match self.function {
            "lookup" | "is_free" | "subst" | "type_of" => true,
            "eval_dynamic" => self.language.can_run(&arguments[0], Scope::Dynamic),
            _ => self.language.can_run(&arguments[0], Scope::Static),
        }
    }

    fn one_case(&self, arguments: &[Tree]) -> Result<(), Fault> {
        let expected = (self.ours)(arguments);
        let (shown, call) = describe(self.function, self.language, arguments);
        Message::Trying(format!("{shown}\nas Rust:   {call}\nexpected:  {expected}")).send();
        let got = self.call(arguments)?;
        if got.is_alike(&expected) { Ok(()) } else { Err(Fault::Wrong(got.to_string())) }
    }

    fn call(&self, arguments: &[Tree]) -> Result<Tree, Fault> {
        panic::catch_unwind(AssertUnwindSafe(|| (self.theirs)(arguments))).map_err(|_| {
            let (message, line) = PANIC.lock().unwrap().clone();
            if message.starts_with("not yet implemented") {
                Fault::NotWritten(line)
            } else {
                Fault::Wrong(format!("a panic on line {line}: {message}"))
            }
        })
    }

    /// A random program that fails is made as small as it can be. An enumerated one already is.
    fn shrunk(&self, mut arguments: Vec<Tree>) -> Vec<Tree> {
        while let Some((t, before)) = arguments.split_last().filter(|(t, _)| t.is_term()) {
            let mut simpler = t.simpler().into_iter().map(|t| [before, &[t]].concat());
            match simpler.find(|it| self.is_fair(it) && matches!(self.one_case(it), Err(Fault::Wrong(_)))) {
                Some(simpler) => arguments = simpler,
                None => break,
            }
        }
        arguments
    }

    /// A generator has no one right answer. What it draws must have the type that was asked for, and must reach each rule.
    fn generator(&self) -> Result<(), Fault> {
        let number = || node("TNum", []);
        let (type_of, function) = (SOLUTIONS.function("sums", "type_of"), node("TFun", [number(), number()]));
        let mut drawn = Vec::new();
        for depth in 0..=2 {
            for ty in [number(), node("TSum", [number(), function.clone()]), function.clone()] {
                let asked = format!(
                    "as Rust:   term_of(&Context::new(), &{}, {depth})\nexpected:  a term of the type {ty}",
                    ty.rust()
                );
                let mut terms = Vec::new();
                for seed in 0..60 {
                    Message::Trying(asked.clone()).send();
                    terms.push(self.call(&[ty.clone(), Tree::Number(depth), Tree::Number(seed)])?);
                }
                let mistyped = terms.iter().filter(|&t| type_of(std::slice::from_ref(t)) != ty);
                if let Some(t) = mistyped.min_by_key(|t| t.terms().len()) {
                    return Err(Fault::Wrong(format!(
                        "{t}\n           whose type is {}",
                        type_of(std::slice::from_ref(t))
                    )));
                }
                drawn.extend(terms);
            }
        }
        let uses = |x: &Tree, arm: &Tree| arm.terms().contains(&&node("Id", [x.clone()]));
        type Test<'a> = &'a dyn Fn(&Tree) -> bool;
        let wanted: [(&str, Test<'_>); 4] = [
            ("an `inl`", &|t| t.constructor() == "Inl"),
            ("an `inr`", &|t| t.constructor() == "Inr"),
            ("a `case` whose left arm uses its name", &|t| matches!(t.fields(), [_, x, left, _, _] if uses(x, left))),
            (
                "a `case` whose right arm uses its name",
                &|t| matches!(t.fields(), [_, _, _, y, right] if uses(y, right)),
            ),
        ];
        for (what, is_one) in wanted {
            // At the top of a program, no name can have been bound by anything else.
            if !drawn.iter().any(is_one) {
                Message::Trying(format!(
                    "expected:  some program that is {what}, or a bug in that rule would go unseen"
                ))
                .send();
                return Err(Fault::Wrong(format!("none in {} draws", drawn.len())));
            }
        }
        Ok(())
    }
}

/// A call as the page would write it, and as Rust.
fn describe(function: &str, language: &Language, arguments: &[Tree]) -> (String, String) {
    match (function, arguments) {
        ("subst", [x, v, t]) => {
            (format!("asked:     [{x} → {v}]({t})"), format!("subst({}, &{}, &{})", x.rust(), v.rust(), t.rust()))
        }
        ("is_free", [x, t]) => {
            (format!("asked:     is {x} free in {t}"), format!("is_free({}, &{})", x.rust(), t.rust()))
        }
        ("lookup", [env, x]) => (
            format!("asked:     {x} in {env}, where the newest is first"),
            format!("{}.lookup({})", env.rust(), x.rust()),
        ),
        _ => {
            let (before, after) = match (function, language) {
                ("type_of", Language::Ladder(rungs_laws::Stage::Abe, _)) | ("evals", _) => ("", ""),
                ("type_of", _) => ("&Context::new(), ", ""),
                ("evals_in", _) => ("Store::new(), ", ""),
                ("eval_in", _) => ("&Env::new(), Store::new(), ", ""),
                ("run_ck" | "run_cek", _) => ("", ", 1000"),
                _ => ("&Env::new(), ", ""),
            };
            (format!("program:   {}", arguments[0]), format!("{function}({before}&{}{after})", arguments[0].rust()))
        }
    }
}
