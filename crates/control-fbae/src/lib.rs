//! FBAE with exceptions, the seventh rung: `raise` and `try`.
//!
//! Until now every premise returned a value to the rule that asked for it. A `raise` does not: it abandons all the
//! rules that are waiting, as far as the nearest `try`. Changes to the store are not undone.
//!
//! To read the interpreter, start with [`textbook`]. To run programs, use the functions here.
//!
//! ```
//! use rungs_control_fbae::{Env, ErrorKind, eval, evals, parse};
//!
//! let t = parse("var n := 0 in try (n := 5 ; 1 + raise 2) catch x -> n * x")?;
//! assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
//! assert_eq!(evals(&t)?.to_string(), "10");
//!
//! // Only `raise` is caught.
//! assert_eq!(evals(&parse("try 1 / 0 catch x -> 5")?).unwrap_err().kind(), ErrorKind::Arithmetic);
//! # Ok::<(), rungs_control_fbae::Error>(())
//! ```

pub mod build;
mod elab;
mod eval;
mod evals;
mod step;
pub mod textbook;
mod textbook_syntax;
mod types;

rungs_core::stage! {
    ControlFbae is Control in "rungs_control_fbae"
    above [rungs_ae, rungs_abe, rungs_bae, rungs_fbae, rungs_typed_fbae, rungs_stateful_fbae];
    example "try 1 + raise 5 catch x -> x * 2" gives "10" of type "TNum";
}
rungs_core::stage!(names of ControlFbae in "rungs_control_fbae");
rungs_core::stage!(store of ControlFbae in "rungs_control_fbae");
rungs_analyses::analyses!(rungs_bae::rules::Bae, in "rungs_control_fbae");
