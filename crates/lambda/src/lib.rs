//! The pure lambda calculus: names, `\x. b` and application, and nothing else.
//!
//! Like every stage it has two ways that must agree. [`Steps`] substitutes, a step at a time, under one of four
//! strategies. [`normalize`] keeps environments and evaluates each argument at most once, which is far faster.
//! [`check_proofs`] marks proofs in the format of Elsa.
//!
//! ```
//! use rungs_lambda::{Limits, Steps, Strategy, normalize, parse};
//!
//! let t = parse(r"let two = \s z. s (s z) in two two")?;
//! let normal = normalize(&t, &Limits::default())?;
//! assert_eq!(normal, Steps::new(&t, Strategy::Normal, &Limits::default()).finish()?);
//! assert_eq!(normal.as_numeral(), Some(4));
//! # Ok::<(), rungs_lambda::Error>(())
//! ```

mod eval;
mod file;
mod machine;
mod parse;
mod print;
mod proof;
mod redex;
mod snapshot;
mod step;
mod subst;
mod term;
mod value;
mod warnings;

pub use eval::normalize;
pub use file::{File, parse_all};
pub use parse::parse;
pub use proof::{Mark, check_proofs, elsa_warnings, looks_like_proofs};
pub use rungs_syntax::{Error, ErrorKind, Limits, Name, Result, Span, Warning};
pub use step::{Steps, Strategy};
pub use subst::eta_reduce;
pub use term::{Node, Term};

/// What the playground's stepper builds on. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::redex::{Redex, contract, is_larger_than, next_redex, with_redexes};
}
