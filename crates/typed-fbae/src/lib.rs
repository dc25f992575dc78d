//! Typed FBAE, the fifth rung: a parameter may state its type.
//!
//! Types decide which programs may run, and change nothing about how they run. So this stage has one new rule, in
//! `types.rs`, and [`check_and_eval`] to put the checker in front of the evaluator.
//!
//! To read the interpreter, start with [`textbook`]. To run programs, use the functions here.
//!
//! ```
//! use rungs_typed_fbae::{ErrorKind, Options, check_and_eval, evals, parse};
//!
//! let (ty, value) = check_and_eval(&parse("(lambda x:TNum in x + 1) 2")?, &Options::new())?;
//! assert_eq!(format!("{value} : {ty}"), "3 : TNum");
//!
//! // The evaluators themselves ignore annotations.
//! let broken_promise = parse("(lambda x:TNum in x) true")?;
//! assert_eq!(evals(&broken_promise)?.to_string(), "true");
//! assert_eq!(check_and_eval(&broken_promise, &Options::new()).unwrap_err().kind(), ErrorKind::Type);
//! # Ok::<(), rungs_typed_fbae::Error>(())
//! ```

pub mod build;
mod elab;
mod eval;
mod evals;
mod step;
#[allow(clippy::new_without_default, reason = "the textbook has only what a reader needs")]
pub mod textbook;
mod textbook_syntax;
mod types;

rungs_core::stage! {
    TypedFbae is Typed in "rungs_typed_fbae" above [rungs_ae, rungs_abe, rungs_bae, rungs_fbae];
    example "(lambda x:TNum in x + 1) 2" gives "3" of type "TNum";
}
rungs_core::stage!(step in "rungs_typed_fbae");
rungs_core::stage!(names of TypedFbae in "rungs_typed_fbae");
rungs_analyses::analyses!(rungs_bae::rules::Bae, in "rungs_typed_fbae");

/// The type of `t` and, only if it has one, its value. Under static scope it cannot end in `mismatch`.
///
/// ```
/// use rungs_typed_fbae::{Options, check_and_eval, parse};
///
/// let (ty, value) = check_and_eval(&parse("(lambda x:TNum in x < 1) 2")?, &Options::new())?;
/// assert_eq!(format!("{value} : {ty}"), "false : TBool");
/// # Ok::<(), rungs_typed_fbae::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`type_of_with`], and then those of [`eval_with`].
pub fn check_and_eval(t: &Term, options: &Options) -> Result<(Type, Value)> {
    Ok((type_of_with(t, options)?, eval_with(&Env::new(), t, options)?))
}
