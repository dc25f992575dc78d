//! An annotation makes no difference at run time, so the rules are those of FBAE.

pub use rungs_fbae::rules::eval as rule;

use crate::{Env, Options, Result, Term, Value};

/// The value of `t` in the environment `env`.
///
/// ```
/// use rungs_typed_fbae::{Env, eval, evals, parse};
///
/// let t = parse("(lambda x:TNum in x + 1) 2")?;
/// assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
/// # Ok::<(), rungs_typed_fbae::Error>(())
/// ```
///
/// # Errors
///
/// As for [`evals`](crate::evals()); and a `host` error if a function of [`Env::bind_fn`] fails. The error's span is
/// always within `t`: an error inside a function that `env` brought from another source text is reported at the call.
pub fn eval(env: &Env, t: &Term) -> Result<Value> {
    // This applies FBAE's rules to t, and again to each premise. `textbook.rs` has the same thing as plain recursion.
    crate::eval_with(env, t, &Options::new())
}
