//! ABE, the second rung: booleans, comparisons and `if`.
//!
//! With two kinds of value a program can go wrong by mixing them up, and types can say so without running it.
//!
//! To read the interpreter, start with [`textbook`]. To run programs, use the functions here.
//!
//! ```
//! use rungs_abe::{Env, ErrorKind, eval, evals, parse, type_of};
//!
//! let t = parse("if 1 <= 2 then 3 else false")?;
//! assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
//! assert_eq!(evals(&t)?.to_string(), "3");
//! assert_eq!(type_of(&t).unwrap_err().kind(), ErrorKind::Type);
//! # Ok::<(), rungs_abe::Error>(())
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
    Abe is Abe in "rungs_abe" above [rungs_ae];
    example "if isZero 0 then 1 else 2" gives "1" of type "TNum";
}
rungs_core::stage!(step in "rungs_abe");
