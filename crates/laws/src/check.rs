//! Grading a Rust function in one call.

use rungs_programs::internal::term_of;
use rungs_syntax::Expr;

use crate::{Answer, Grader, Judge, Programs, Report};

/// Tests your evaluator against ours, on small programs aimed at each rule and then on a thousand of `programs`. For
/// other semantics, use a [`Grader`].
///
/// `evaluate` returns anything that converts into an [`Answer`], such as an `Option<i64>` or an `Answer` itself. A panic counts
/// as an error. It needs no guard against endless recursion: it is sent no program that would be endless under a
/// [known mistake](crate::Mistake) which its answers so far have not ruled out. A mistake of another kind may still hang it or
/// overflow its stack. To learn on which program, pass `|t| { eprintln!("{t}"); evaluate(t) }` and run the test with
/// `--nocapture`: the programs are the same every time, and the last one printed is the culprit.
///
/// ```
/// use rungs_laws::{Programs, check_evaluator};
/// use rungs_stateful_fbae::{Term, evals};
///
/// check_evaluator(Programs::<Term>::new(), evals).unwrap();
/// ```
///
/// # Errors
///
/// A [`Report`] with the smallest program for each fault. It prints as text, with `unwrap` too.
pub fn check_evaluator<T, A: Into<Answer>>(programs: Programs<T>, evaluate: impl FnMut(&T) -> A) -> Result<(), Report> {
    check(programs, Judge::Value, evaluate)
}

/// Tests your type checker against ours, as [`check_evaluator`] does an evaluator. `check_types` returns a
/// [`Type`](crate::Type), or an `Option` or a `Result` of one.
///
/// ```
/// use rungs_laws::{Programs, check_type_checker};
/// use rungs_stateful_fbae::{Term, type_of};
///
/// check_type_checker(Programs::<Term>::new(), type_of).unwrap();
/// ```
///
/// # Errors
///
/// A [`Report`], as from [`check_evaluator`].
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
    let mut subject = |t: &Expr| answer(&term_of(&programs, t.clone()));
    let mut grader = Grader::new(&programs).with_judge(judge);
    grader.can_be_stopped = false;
    let report = grader.examine(&mut subject, |_| {});
    let report = report.expect("only a process can fail to be asked");
    if report.is_ok() { Ok(()) } else { Err(report) }
}
