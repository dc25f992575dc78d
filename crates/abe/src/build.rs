//! Terms without a parser. Each builder makes a `Term` of this stage or of any above it.
//!
//! ```
//! use rungs_abe::{Term, build::*};
//!
//! let t: Term = if_(is_zero(num(0)), num(1), num(2));
//! assert_eq!(t.to_string(), "if isZero 0 then 1 else 2");
//! ```

use rungs_core::StageTerm;
use rungs_core::internal::build;
use rungs_syntax::{Logic, Node, Order};

use crate::Term;
pub use rungs_ae::build::*;

/// `true` or `false`
pub fn boolean<T: StageTerm + From<Term>>(b: bool) -> T {
    build(Node::Boolean(b))
}

/// `l && r`
pub fn and<T: StageTerm + From<Term>>(l: T, r: T) -> T {
    build(Node::Logic(Logic::And, l.into(), r.into()))
}

/// `l || r`
pub fn or<T: StageTerm + From<Term>>(l: T, r: T) -> T {
    build(Node::Logic(Logic::Or, l.into(), r.into()))
}

/// `not t`
pub fn not<T: StageTerm + From<Term>>(t: T) -> T {
    build(Node::Not(t.into()))
}

/// `isZero t`
pub fn is_zero<T: StageTerm + From<Term>>(t: T) -> T {
    build(Node::IsZero(t.into()))
}

/// `l = r`
pub fn eq<T: StageTerm + From<Term>>(l: T, r: T) -> T {
    build(Node::Eq(l.into(), r.into()))
}

/// `l /= r`
pub fn neq<T: StageTerm + From<Term>>(l: T, r: T) -> T {
    build(Node::Neq(l.into(), r.into()))
}

/// `l < r`
pub fn lt<T: StageTerm + From<Term>>(l: T, r: T) -> T {
    build(Node::Order(Order::Lt, l.into(), r.into()))
}

/// `l <= r`
pub fn leq<T: StageTerm + From<Term>>(l: T, r: T) -> T {
    build(Node::Order(Order::Leq, l.into(), r.into()))
}

/// `l > r`
pub fn gt<T: StageTerm + From<Term>>(l: T, r: T) -> T {
    build(Node::Order(Order::Gt, l.into(), r.into()))
}

/// `l >= r`
pub fn geq<T: StageTerm + From<Term>>(l: T, r: T) -> T {
    build(Node::Order(Order::Geq, l.into(), r.into()))
}

/// `if c then t else e`
pub fn if_<T: StageTerm + From<Term>>(c: T, t: T, e: T) -> T {
    build(Node::If(c.into(), t.into(), e.into()))
}

/// `if0 n then t else e`
pub fn if0<T: StageTerm + From<Term>>(n: T, t: T, e: T) -> T {
    build(Node::If0(n.into(), t.into(), e.into()))
}

/// `between a b c`
pub fn between<T: StageTerm + From<Term>>(a: T, b: T, c: T) -> T {
    build(Node::Between(a.into(), b.into(), c.into()))
}

/// `unless c e`
pub fn unless<T: StageTerm + From<Term>>(c: T, e: T) -> T {
    build(Node::Unless(c.into(), e.into()))
}
