//! Checking written work: chains of steps and derivation trees, as programming-languages courses write them.
//!
//! ```text
//! text ─clean→ plain rows ─layout→ chains and trees of words ─read→ claims ─judge→ verdicts
//! ```
//!
//! Each of the four is a module, and `notation` has the tables of spellings that they go by. Layout borrows from `read` its tests of whether
//! some words are a type or an environment. Start with [`Checker`].
//!
//! ```
//! let checker = rungs_working::Checker::new(&Default::default(), &Default::default());
//! let marks = checker.check("(λx.λy.y) a b == a")?;
//! assert!(marks[0].verdict.is_err());
//! # Ok::<(), rungs_syntax::Error>(())
//! ```

mod assigned;
mod calculus;
mod chain;
mod checker;
mod clean;
mod exercise;
mod judge;
mod layout;
mod notation;
mod outcome;
mod read;
mod symbols;
mod tree;
mod understood;
mod words;

pub use chain::{Verdict, check_chain};
pub use checker::{Checker, Marked, check_working};

/// Plumbing that the other rungs crates share. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::assigned::Work;
    pub use crate::checker::can_read;
}
