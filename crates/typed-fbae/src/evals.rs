//! An annotation makes no difference at run time, so the rules are those of FBAE.

pub use rungs_fbae::rules::evals as rule;

use crate::{Options, Result, Term, Value};

/// The value of `t`, by substitution.
///
/// ```
/// use rungs_typed_fbae::{evals, parse};
///
/// assert_eq!(evals(&parse("(lambda x:TNum in x + 1) 2")?)?.to_string(), "3");
/// # Ok::<(), rungs_typed_fbae::Error>(())
/// ```
///
/// # Errors
///
/// The first error that the run meets, with its span. A run that exceeds the default [`Limits`](crate::Limits) ends in
/// a `limit` error, so no run goes on for ever.
pub fn evals(t: &Term) -> Result<Value> {
    // This applies FBAE's rules to t, and again to each premise. `textbook.rs` has the same thing as plain recursion.
    crate::evals_with(t, &Options::new())
}
