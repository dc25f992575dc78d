//! What the interpreters find out, set out for people to read.
//!
//! ```
//! use rungs_render::{Colour, diagnostic};
//!
//! let source = "(1 + 2";
//! let error = rungs_syntax::parse(source).unwrap_err();
//! assert!(diagnostic(&error, "sum.rung", source, Colour::Off).contains("this `(` is never closed"));
//! ```
//!
//! With `default-features = false` it has only that and the hints, and builds neither the vm nor the other engines.

mod advice;
mod colour;
mod diagnostic;
mod occurrences;

pub use advice::{advise, advise_in};
pub use colour::Colour;
pub use diagnostic::{diagnostic, warning};
pub use occurrences::{Occurrence, occurrences};
pub use rungs_syntax::{Error, Expr, Result};
pub use rungs_top::{Options, Term};

#[cfg(feature = "runs")]
mod derivation;
#[cfg(feature = "runs")]
mod page;
#[cfg(feature = "runs")]
mod rules;
#[cfg(feature = "runs")]
mod show;
#[cfg(feature = "runs")]
mod story;
#[cfg(feature = "runs")]
mod table;
#[cfg(feature = "runs")]
mod trace;
#[cfg(feature = "runs")]
mod view;

#[cfg(feature = "runs")]
pub use {
    derivation::{Derivation, Proof},
    page::{page, page_in},
    rules::Rule,
    rungs_engines::{Engine, Program, Row},
    story::{story, story_by, story_in},
    table::table,
    trace::{Line, trace, trace_by, trace_in},
    view::View,
};

/// Plumbing that the other rungs crates share. It is not part of the stable API.
#[cfg(feature = "runs")]
#[doc(hidden)]
pub mod internal {
    pub use crate::page::{problem, record};
}
