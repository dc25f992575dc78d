//! FBAE, the fourth rung: first-class functions, `fix`, pairs and lists.
//!
//! A function can outlive the `bind` that its body mentions. Substitution has dealt with that name already; an
//! environment has to travel with the function, as a closure, or the scope becomes dynamic.
//!
//! To read the interpreter, start with [`textbook`]. To run programs, use the functions here.
//!
//! ```
//! use rungs_fbae::{Env, Options, Scope, eval, eval_with, evals, parse};
//!
//! let t = parse("bind n = 1 in bind f = lambda x in x + n in bind n = 2 in f 1")?;
//! assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
//! assert_eq!(evals(&t)?.to_string(), "2");
//!
//! let dynamic = Options::new().with_scope(Scope::Dynamic);
//! assert_eq!(eval_with(&Env::new(), &t, &dynamic)?.to_string(), "3");
//! # Ok::<(), rungs_fbae::Error>(())
//! ```

pub mod build;
mod elab;
mod eval;
mod evals;
mod step;
pub mod textbook;
mod textbook_syntax;
mod types;

#[doc(hidden)]
pub use types::is_syntactic_value;

rungs_core::stage! {
    Fbae is Fbae in "rungs_fbae" above [rungs_ae, rungs_abe, rungs_bae];
    example "(lambda x in lambda y in x + y) 1" gives "lambda y in 1 + y" of type "TNum -> TNum";
}
rungs_core::stage!(step in "rungs_fbae");
rungs_core::stage!(names of Fbae in "rungs_fbae");
rungs_analyses::analyses!(rungs_bae::rules::Bae, in "rungs_fbae");
