//! Terms without a parser. Each builder makes a `Term` of this stage or of any above it.
//!
//! ```
//! use rungs_typed_fbae::{Term, build::*};
//!
//! let t: Term = typed_lambda("x", "TNum".parse()?, id("x"))?;
//! assert_eq!(t.to_string(), "lambda x:TNum in x");
//! # Ok::<(), rungs_typed_fbae::Error>(())
//! ```

use rungs_core::StageTerm;
use rungs_syntax::{Name, Node, Result, Type};

use crate::Term;
pub use rungs_fbae::build::*;

/// `lambda x:ty in body`; a `stage` error if `ty` belongs to a later stage than `T`.
pub fn typed_lambda<T: StageTerm + From<Term>>(x: impl Into<Name>, ty: Type, body: T) -> Result<T> {
    T::try_from(Node::Lambda(x.into(), Some(ty), body.into()).into())
}
