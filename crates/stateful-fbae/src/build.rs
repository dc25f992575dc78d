//! Terms without a parser. Each builder makes a `Term` of this stage or of any above it.
//!
//! ```
//! use rungs_stateful_fbae::{Term, build::*};
//!
//! let t: Term = deref(set(new(num(5)), num(6)));
//! assert_eq!(t.to_string(), "deref (set (new 5) 6)");
//! ```

use rungs_core::StageTerm;
use rungs_core::internal::build;
use rungs_syntax::{Name, Node};

use crate::Term;
pub use rungs_typed_fbae::build::*;

/// `a ; b`
pub fn seq<T: StageTerm + From<Term>>(a: T, b: T) -> T {
    build(Node::Seq(a.into(), b.into()))
}

/// `new t`
pub fn new<T: StageTerm + From<Term>>(t: T) -> T {
    build(Node::New(t.into()))
}

/// `deref l`
pub fn deref<T: StageTerm + From<Term>>(l: T) -> T {
    build(Node::Deref(l.into()))
}

/// `set l t`
pub fn set<T: StageTerm + From<Term>>(l: T, t: T) -> T {
    build(Node::Set(l.into(), t.into()))
}

/// `skip`
pub fn skip<T: StageTerm + From<Term>>() -> T {
    build(Node::Skip)
}

/// `bang`
pub fn bang<T: StageTerm + From<Term>>() -> T {
    build(Node::Bang)
}

/// `var x := t in body`
pub fn var<T: StageTerm + From<Term>>(x: impl Into<Name>, t: T, body: T) -> T {
    build(Node::Var(x.into(), t.into(), body.into()))
}

/// `x := t`
pub fn assign<T: StageTerm + From<Term>>(x: impl Into<Name>, t: T) -> T {
    build(Node::Assign(Node::Id(x.into()).into(), t.into()))
}

/// `while c do t`
pub fn while_<T: StageTerm + From<Term>>(c: T, t: T) -> T {
    build(Node::While(c.into(), t.into()))
}
