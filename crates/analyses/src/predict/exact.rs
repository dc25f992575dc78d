//! The domain that forgets nothing. Over it, the general evaluator is an ordinary one.

use std::fmt;

use rungs_core::Minus;
use rungs_core::internal::primitives::arithmetic;
use rungs_syntax::internal::budget::Meter;
use rungs_syntax::{Arith, Limits, Num};

use super::Domain;

/// No larger number is kept, so that each operation takes a bounded time.
pub(super) const MAX_BITS: usize = 1024;

/// The number itself, if it is known and has at most 1024 bits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exact(Option<Num>);

impl Exact {
    /// The number, if it is known.
    pub fn number(&self) -> Option<&Num> {
        self.0.as_ref()
    }

    fn both<'a>(&'a self, other: &'a Exact) -> Option<(&'a Num, &'a Num)> {
        self.number().zip(other.number())
    }
}

/// `a op b` among the integers; `None` if it fails or is too large.
pub(super) fn calculate(op: Arith, a: &Num, b: &Num) -> Option<Num> {
    let mut limits = Limits::none();
    limits.bits = MAX_BITS;
    arithmetic(op, a, b, Minus::Int, &mut Meter::new(&limits)).ok()
}

impl Domain for Exact {
    fn unknown() -> Exact {
        Exact(None)
    }

    fn of(n: &Num) -> Exact {
        if n.bits() <= MAX_BITS { Exact(Some(n.clone())) } else { Exact::unknown() }
    }

    fn contains(&self, n: &Num) -> bool {
        self.number().is_none_or(|known| known == n)
    }

    fn join(&self, other: &Exact) -> Exact {
        if self == other { self.clone() } else { Exact::unknown() }
    }

    fn arithmetic(&self, op: Arith, other: &Exact) -> Exact {
        Exact(self.both(other).and_then(|(a, b)| calculate(op, a, b)))
    }

    fn may_be_less(&self, other: &Exact) -> bool {
        self.both(other).is_none_or(|(a, b)| a < b)
    }

    fn may_equal(&self, other: &Exact) -> bool {
        self.both(other).is_none_or(|(a, b)| a == b)
    }
}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number() {
            Some(n) => n.fmt(f),
            None => f.write_str("unknown"),
        }
    }
}
