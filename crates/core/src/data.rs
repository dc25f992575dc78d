//! Looking at a value, whichever evaluator made it. Nothing here knows about names.

use rungs_syntax::internal::Cause;
use rungs_syntax::internal::budget::Meter;
use rungs_syntax::{Error, ErrorKind, Expr, Node, Num, Result};

use crate::Value;

/// The top of a value.
#[derive(Debug)]
#[non_exhaustive]
pub enum Shape<'a, V = Value> {
    /// A number.
    Num(&'a Num),
    /// A boolean.
    Bool(bool),
    /// `skip`
    Unit,
    /// `(a, b)`
    Pair(&'a V, &'a V),
    /// `[]`
    Nil,
    /// `h : t`
    Cons(&'a V, &'a V),
    /// A function.
    Function,
    /// A location in the store.
    Loc(usize),
}

/// A value as some evaluator holds it: a term for `evals`, a [`Value`] for `eval`.
///
/// Each method insists on one kind of value, and gives a `mismatch` error for any other.
pub trait Data: Clone {
    /// The top of the value.
    fn shape(&self) -> Shape<'_, Self>;

    /// The number that it is.
    #[inline(always)]
    fn number(&self) -> Result<&Num> {
        if let Shape::Num(n) = self.shape() { Ok(n) } else { Err(mismatch("a number", self)) }
    }

    /// The boolean that it is.
    #[inline(always)]
    fn boolean(&self) -> Result<bool> {
        if let Shape::Bool(b) = self.shape() { Ok(b) } else { Err(mismatch("a boolean", self)) }
    }

    /// The two sides of the pair that it is.
    #[inline(always)]
    fn sides(&self) -> Result<(&Self, &Self)> {
        if let Shape::Pair(a, b) = self.shape() { Ok((a, b)) } else { Err(mismatch("a pair", self)) }
    }

    /// The head and tail of the list that it is; for `[]`, an `empty-list` error.
    #[inline(always)]
    fn uncons(&self) -> Result<(&Self, &Self)> {
        match self.shape() {
            Shape::Cons(head, tail) => Ok((head, tail)),
            Shape::Nil => Err(Error::new(ErrorKind::EmptyList, "the empty list has no head and no tail")),
            _ => Err(mismatch("a list", self)),
        }
    }

    /// The location that it is.
    #[inline(always)]
    fn location(&self) -> Result<usize> {
        if let Shape::Loc(l) = self.shape() { Ok(l) } else { Err(mismatch("a location", self)) }
    }
}

/// For substitution, a value is a term that has nothing left to evaluate.
impl Data for Expr {
    #[inline(always)]
    fn shape(&self) -> Shape<'_, Expr> {
        match self.node() {
            Node::Num(n) => Shape::Num(n),
            Node::Boolean(b) => Shape::Bool(*b),
            Node::Skip => Shape::Unit,
            Node::Pair(a, b) => Shape::Pair(a, b),
            Node::Nil => Shape::Nil,
            Node::Cons(head, tail) => Shape::Cons(head, tail),
            Node::Loc(l) => Shape::Loc(*l),
            _ => Shape::Function,
        }
    }
}

/// The error for meeting `found` where `wanted` was needed.
#[inline(always)]
pub fn mismatch(wanted: &str, found: &impl Data) -> Error {
    mismatch_of(wanted, found.clone())
}

#[cold]
#[inline(never)]
fn mismatch_of(wanted: &str, found: impl Data) -> Error {
    let (kind, in_full) = match found.shape() {
        Shape::Num(n) => ("a number", (n.bits() <= 128).then(|| format!("the number {n}"))),
        Shape::Bool(b) => ("a boolean", Some(format!("the boolean `{b}`"))),
        Shape::Unit => ("`skip`", None),
        Shape::Pair(..) => ("a pair", None),
        Shape::Nil | Shape::Cons(..) => ("a list", None),
        Shape::Function => ("a function", None),
        Shape::Loc(_) => ("a location", None),
    };
    Error::new(ErrorKind::Mismatch, format!("expected {wanted}, found {}", in_full.as_deref().unwrap_or(kind)))
        .because(Cause::Mismatch { wanted: wanted.into(), found: kind })
}

/// The language's `=`: data by structure, locations by identity, and no function equal to anything.
pub fn equal<'a, V: Data>(mut a: &'a V, mut b: &'a V, meter: &mut Meter) -> Result<bool> {
    let mut later = Vec::new();
    loop {
        let same = match (a.shape(), b.shape()) {
            (Shape::Pair(a1, a2), Shape::Pair(b1, b2)) | (Shape::Cons(a1, a2), Shape::Cons(b1, b2)) => {
                meter.spend(1)?;
                later.push((a2, b2));
                (a, b) = (a1, b1);
                continue;
            }
            (Shape::Num(m), Shape::Num(n)) => {
                meter.poll_limits(m.bits() as u64 / 1024)?;
                m == n
            }
            (Shape::Bool(p), Shape::Bool(q)) => p == q,
            (Shape::Loc(k), Shape::Loc(l)) => k == l,
            (Shape::Unit, Shape::Unit) | (Shape::Nil, Shape::Nil) => true,
            _ => false,
        };
        match later.pop() {
            Some(next) if same => (a, b) = next,
            _ => return Ok(same),
        }
    }
}
