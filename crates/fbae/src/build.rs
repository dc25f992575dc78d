//! Terms without a parser. Each builder makes a `Term` of this stage or of any above it.
//!
//! ```
//! use rungs_fbae::{Term, build::*};
//!
//! let t: Term = app(lambda("x", id("x")), num(1));
//! assert_eq!(t.to_string(), "(lambda x in x) 1");
//! ```

use rungs_core::StageTerm;
use rungs_core::internal::build;
use rungs_syntax::{Name, Node};

use crate::Term;
pub use rungs_bae::build::*;

/// `lambda x in body`
pub fn lambda<T: StageTerm + From<Term>>(x: impl Into<Name>, body: T) -> T {
    build(Node::Lambda(x.into(), None, body.into()))
}

/// `f a`
pub fn app<T: StageTerm + From<Term>>(f: T, a: T) -> T {
    build(Node::App(f.into(), a.into()))
}

/// `fix f`
pub fn fix<T: StageTerm + From<Term>>(f: T) -> T {
    build(Node::Fix(f.into()))
}

/// `bind rec x = a in body`
pub fn bind_rec<T: StageTerm + From<Term>>(x: impl Into<Name>, a: T, body: T) -> T {
    build(Node::BindRec(x.into(), a.into(), body.into()))
}

/// `(a, b)`
pub fn pair<T: StageTerm + From<Term>>(a: T, b: T) -> T {
    build(Node::Pair(a.into(), b.into()))
}

/// `p.1`
pub fn fst<T: StageTerm + From<Term>>(p: T) -> T {
    build(Node::Fst(p.into()))
}

/// `p.2`
pub fn snd<T: StageTerm + From<Term>>(p: T) -> T {
    build(Node::Snd(p.into()))
}

/// `[]`
pub fn nil<T: StageTerm + From<Term>>() -> T {
    build(Node::Nil)
}

/// `h : t`
pub fn cons<T: StageTerm + From<Term>>(h: T, t: T) -> T {
    build(Node::Cons(h.into(), t.into()))
}

/// `head l`
pub fn head<T: StageTerm + From<Term>>(l: T) -> T {
    build(Node::Head(l.into()))
}

/// `tail l`
pub fn tail<T: StageTerm + From<Term>>(l: T) -> T {
    build(Node::Tail(l.into()))
}
