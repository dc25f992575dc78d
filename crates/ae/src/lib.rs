//! AE, the first rung: numbers and `+ - * / % ^`.
//!
//! There are no names yet, so substitution has nothing to replace and the environment nothing to look up. The two
//! evaluators are here all the same, because every stage above hands its arithmetic down to them.
//!
//! To read the interpreter, start with [`textbook`]. To run programs, use the functions here.
//!
//! ```
//! use rungs_ae::{Env, Minus, Options, eval, evals, evals_with, parse};
//!
//! let t = parse("2 ^ 64 - 1")?;
//! assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
//! assert_eq!(evals(&t)?.to_string(), "18446744073709551615");
//!
//! let integers = Options::new().with_minus(Minus::Int);
//! assert_eq!(i64::try_from(evals_with(&parse("5 - 7")?, &integers)?)?, -2);
//! # Ok::<(), rungs_ae::Error>(())
//! ```

pub mod build;
mod elab;
mod eval;
mod evals;
mod step;
#[allow(clippy::only_used_in_recursion, reason = "`eval` has no name to look up")]
pub mod textbook;
mod textbook_syntax;
mod types;

rungs_core::stage! {
    Ae is Ae in "rungs_ae" above [];
    example "2 + 3 * 4" gives "14" of type "TNum";
}
rungs_core::stage!(step in "rungs_ae");
