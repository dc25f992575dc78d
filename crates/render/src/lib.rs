//! What the interpreters find out, set out for people to read.
//!
//! ```
//! use rungs_render::{Colour, diagnostic};
//!
//! let source = "(1 + 2";
//! let error = rungs_syntax::parse(source).unwrap_err();
//! assert!(diagnostic(&error, "sum.rung", source, Colour::Off).contains("this `(` is never closed"));
//! ```

mod advice;
mod colour;
mod derivation;
mod diagnostic;
mod page;
mod show;
mod story;
mod table;
mod trace;

pub use advice::advise;
pub use colour::Colour;
pub use derivation::{Derivation, Proof};
pub use diagnostic::{diagnostic, warning};
pub use page::page;
pub use rungs_engines::{Engine, Error, Expr, Options, Program, Result, Row, Term};
pub use story::story;
pub use table::table;
pub use trace::{Line, trace};
