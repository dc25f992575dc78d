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
mod diagnostic;

pub use advice::advise;
pub use colour::Colour;
pub use diagnostic::diagnostic;
