//! The ways in which a run goes wrong, worded once so that every engine says the same.

use rungs_syntax::{Error, ErrorKind, Expr, Name};

use crate::{Data, Shape};

/// The error for meeting `found` where `wanted` was needed.
#[inline(always)]
pub fn mismatch(wanted: &str, found: &impl Data) -> Error {
    mismatch_of(wanted, found.clone())
}

#[cold]
#[inline(never)]
fn mismatch_of(wanted: &str, found: impl Data) -> Error {
    let found = match found.shape() {
        Shape::Num(n) if n.bits() <= 128 => format!("the number {n}"),
        Shape::Num(_) => "a number".into(),
        Shape::Bool(b) => format!("the boolean `{b}`"),
        Shape::Unit => "`skip`".into(),
        Shape::Pair(..) => "a pair".into(),
        Shape::Nil | Shape::Cons(..) => "a list".into(),
        Shape::Function => "a function".into(),
        Shape::Loc(_) => "a location".into(),
    };
    Error::new(ErrorKind::Mismatch, format!("expected {wanted}, found {found}"))
}

/// The error for reaching a free name.
#[cold]
pub fn unbound(x: Name) -> Error {
    Error::new(ErrorKind::Unbound, format!("`{x}` is not bound here"))
}

/// The error that `bang` is.
#[cold]
pub fn bang() -> Error {
    Error::new(ErrorKind::Bang, "the program reached `bang`")
}

/// The error for a construct that has fallen through every stage. A stage's own terms never do.
#[cold]
pub fn no_rule(t: &Expr) -> Error {
    Error::new(ErrorKind::Stage, format!("these rules have none for `{}`", t.brief()))
}
