//! Abstract domains: what the abstract interpreter computes with in place of numbers.

use rungs_syntax::{Arith, Num};

/// Facts about a number. Each stands for the set of integers of which it is true.
///
/// A method may answer with a larger set than it need, but never a smaller one; then no run contradicts a prediction.
/// A domain knows only the integers: what subtraction does below zero is left to the evaluator.
pub trait Domain: Clone + 'static {
    /// The fact that is true of every number.
    fn unknown() -> Self;

    /// A fact that is true of `n`.
    fn of(n: &Num) -> Self;

    /// Whether this is true of `n`.
    fn contains(&self, n: &Num) -> bool;

    /// A fact that is true whenever either of these is.
    fn join(&self, other: &Self) -> Self;

    /// A fact that is true of `a op b`, for every `a` in this and `b` in `other` that have a result.
    fn arithmetic(&self, op: Arith, other: &Self) -> Self;

    /// A fact that is true of every number in this that is not negative.
    fn without_negatives(&self) -> Self {
        self.clone()
    }

    /// False only if no number in this is less than one in `other`.
    fn may_be_less(&self, _other: &Self) -> bool {
        true
    }

    /// False only if no number is in both.
    fn may_equal(&self, _other: &Self) -> bool {
        true
    }
}
