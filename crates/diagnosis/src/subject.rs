//! Whatever is being graded.

use rungs_syntax::{Expr, Result};

use crate::panics::catch_showing_one;
use crate::{Answer, Judge};

/// An interpreter or a type checker. Any closure from an [`Expr`] to an answer is one, and so is the `Process` of
/// `rungs-laws`.
pub trait Subject {
    /// The answers to `programs`, in order. It may stop after any that is an [`Answer::Hang`].
    fn answers(&mut self, programs: &[Expr], judge: Judge) -> Result<Vec<Answer>>;

    /// The answer to one program that is asked alone, and given ample time.
    fn considered_answer(&mut self, program: &Expr, judge: Judge) -> Result<Answer> {
        Ok(self.answers(std::slice::from_ref(program), judge)?.pop().unwrap_or(Answer::Hang))
    }

    /// For a subject that takes time to start: the answers to as many of the first `programs` as one start gives,
    /// telling `progress` how many have come. The rest are then asked in the usual way.
    #[doc(hidden)]
    fn answers_in_one_run(
        &mut self,
        _programs: &[Expr],
        _judge: Judge,
        _progress: &dyn Fn(usize),
    ) -> Result<Vec<Answer>> {
        Ok(Vec::new())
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

/// A panic counts as an error, and only the first of an examination is printed. Nothing can stop a closure that loops, or that overflows its stack.
impl<F: FnMut(&Expr) -> A, A: Into<Answer>> Subject for F {
    fn answers(&mut self, programs: &[Expr], _: Judge) -> Result<Vec<Answer>> {
        Ok(programs.iter().map(|t| catch_showing_one(|| self(t)).into()).collect())
    }
}
