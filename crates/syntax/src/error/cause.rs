//! Why a run failed, as data. A message has the values in it too, and two runs may fail alike on different ones.

/// What went wrong, more finely than an [`ErrorKind`](crate::ErrorKind) says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A subtraction went below zero.
    BelowZero,
    /// A literal was negative, among naturals.
    NegativeLiteral,
    /// A division or a remainder was by zero.
    DivisionByZero,
    /// An exponent was negative.
    NegativeExponent,
    /// A rule wanted one kind of value, and found another.
    Mismatch {
        /// Such as `a number`.
        wanted: String,
        /// Likewise.
        found: &'static str,
    },
}
