//! Find out whether an interpreter is right: the smallest program that it gets wrong, and the name of the mistake.
//!
//! [`check_evaluator`] and [`check_type_checker`] do it for Rust code, and a [`Grader`] with a [`Process`] for any
//! language. [`Programs`] are the proptest strategies underneath, for laws of your own.
//!
//! ```
//! use rungs_laws::{Construct, Expr, Programs, Stage, check_evaluator};
//! use rungs_syntax::{Arith, Node};
//!
//! fn eval(t: &Expr) -> Option<i64> {
//!     match t.node() {
//!         Node::Num(n) => n.to_i64(),
//!         Node::Arith(Arith::Minus, l, r) => Some(eval(l)? - eval(r)?),
//!         _ => None,
//!     }
//! }
//!
//! let report = check_evaluator(Programs::at(Stage::Ae).only([Construct::Minus]), eval).unwrap_err();
//! assert_eq!(report.failures[0].program.to_string(), "0 - 1");
//! assert_eq!(report.diagnosis.mistake().unwrap().name(), "underflow");
//! ```

mod check;
mod exam;
mod grader;
mod must_answer;
mod process;
mod report;

pub use check::{check_evaluator, check_type_checker};
pub use grader::Grader;
pub use process::Process;
pub use report::{Failure, Report};
pub use rungs_core::{Minus, Options, Scope, Value};
pub use rungs_diagnosis::{Answer, Diagnosis, Judge, Mistake, Subject};
#[doc(hidden)]
pub use rungs_programs::testing;
pub use rungs_programs::{Enumeration, Programs, check_agreement, check_agreement_after_elab};
pub use rungs_syntax::{Construct, Error, Expr, Notation, Num, Result, Stage, Type};

/// What `rungs-grade` builds on. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::process::child::ProcessGroup;
    pub use crate::process::complaint::printable;
}
