//! Whatever is being graded.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rungs_syntax::{Expr, Result};

use crate::{Answer, Grader, Judge, Programs, Report};

/// An interpreter or a type checker. Any closure from an [`Expr`] to an answer is one, and so is a [`Process`](crate::Process).
pub trait Subject {
    /// The answers to `programs`, in order. It may stop after any that is an [`Answer::Hang`].
    fn answers(&mut self, programs: &[Expr], judge: Judge) -> Result<Vec<Answer>>;

    /// The answer to one program that is asked alone, and given ample time.
    fn considered_answer(&mut self, program: &Expr, judge: Judge) -> Result<Answer> {
        Ok(self.answers(std::slice::from_ref(program), judge)?.pop().unwrap_or(Answer::Hang))
    }

    /// The line that it is sent for `program`, if it reads lines.
    fn line_for(&self, _program: &Expr) -> Option<String> {
        None
    }

    /// What it said when it last crashed.
    fn last_words(&self) -> Option<String> {
        None
    }
}

/// A panic counts as an error. Nothing can stop a closure that loops, or that overflows its stack.
impl<F: FnMut(&Expr) -> A, A: Into<Answer>> Subject for F {
    fn answers(&mut self, programs: &[Expr], _: Judge) -> Result<Vec<Answer>> {
        Ok(programs.iter().map(|t| catch_unwind(AssertUnwindSafe(|| self(t))).into()).collect())
    }
}

/// Holds your evaluator against ours on a thousand of `programs`. For other semantics, use a [`Grader`].
///
/// ```
/// use rungs_laws::{Programs, check_evaluator};
/// use rungs_stateful_fbae::{Term, evals};
///
/// check_evaluator(Programs::<Term>::new(), evals).unwrap();
/// ```
pub fn check_evaluator<T, A: Into<Answer>>(programs: Programs<T>, evaluate: impl FnMut(&T) -> A) -> Result<(), Report> {
    check(programs, Judge::Value, evaluate)
}

/// Holds your type checker against ours on a thousand of `programs`.
///
/// ```
/// use rungs_laws::{Programs, check_type_checker};
/// use rungs_stateful_fbae::{Term, type_of};
///
/// check_type_checker(Programs::<Term>::new(), type_of).unwrap();
/// ```
pub fn check_type_checker<T, A: Into<Answer>>(
    programs: Programs<T>,
    check_types: impl FnMut(&T) -> A,
) -> Result<(), Report> {
    check(programs, Judge::Type, check_types)
}

fn check<T, A: Into<Answer>>(
    programs: Programs<T>,
    judge: Judge,
    mut answer: impl FnMut(&T) -> A,
) -> Result<(), Report> {
    let mut subject = |t: &Expr| answer(&(programs.wrap)(t.clone()));
    let report = Grader::new(&programs).with_judge(judge).examine(&mut subject, |_| {});
    let report = report.expect("only a process can fail to be asked");
    if report.is_ok() { Ok(()) } else { Err(report) }
}
