//! Random programs for each stage, for property tests of our evaluators and of yours.
//!
//! ```
//! use proptest::prelude::*;
//! use rungs_laws::Programs;
//! use rungs_stateful_fbae::{Env, Term, eval, evals};
//!
//! proptest!(|(t in Programs::<Term>::new())| prop_assert_eq!(eval(&Env::new(), &t), evals(&t)));
//! ```

mod generate;
mod programs;
mod shrink;

pub use programs::Programs;
pub use rungs_core::{Minus, Options, Scope, Strategy, Value};
pub use rungs_syntax::{Construct, Expr, Stage};
