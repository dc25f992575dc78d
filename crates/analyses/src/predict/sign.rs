//! Which side of zero. Each sign is an interval, so the rules of signs follow from those of intervals.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::fmt;

use rungs_syntax::{Arith, Num};

use super::interval::Bound::{Above, At, Below};
use super::{Domain, Interval};

/// How a number compares with 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sign {
    /// `n < 0`
    Negative,
    /// `n <= 0`
    NonPositive,
    /// `n = 0`
    Zero,
    /// `n >= 0`
    NonNegative,
    /// `n > 0`
    Positive,
    /// Any number.
    Unknown,
}

impl Sign {
    fn interval(self) -> Interval {
        let at = |n: i64| At(n.into());
        match self {
            Sign::Negative => Interval::new(Below, at(-1)),
            Sign::NonPositive => Interval::new(Below, at(0)),
            Sign::Zero => Interval::new(at(0), at(0)),
            Sign::NonNegative => Interval::new(at(0), Above),
            Sign::Positive => Interval::new(at(1), Above),
            Sign::Unknown => Interval::unknown(),
        }
    }

    fn from_interval(interval: Interval) -> Sign {
        let side = |end: Option<&Num>| end.map(|n| n.cmp(&0.into()));
        match (side(interval.low()), side(interval.high())) {
            (Some(Greater), _) => Sign::Positive,
            (_, Some(Less)) => Sign::Negative,
            (Some(Equal), Some(Equal)) => Sign::Zero,
            (Some(Equal), _) => Sign::NonNegative,
            (_, Some(Equal)) => Sign::NonPositive,
            _ => Sign::Unknown,
        }
    }
}

impl Domain for Sign {
    fn unknown() -> Sign {
        Sign::Unknown
    }

    fn of(n: &Num) -> Sign {
        Sign::from_interval(Interval::of(n))
    }

    fn contains(&self, n: &Num) -> bool {
        self.interval().contains(n)
    }

    fn join(&self, other: &Sign) -> Sign {
        Sign::from_interval(self.interval().join(&other.interval()))
    }

    fn arithmetic(&self, op: Arith, other: &Sign) -> Sign {
        Sign::from_interval(self.interval().arithmetic(op, &other.interval()))
    }

    fn without_negatives(&self) -> Sign {
        Sign::from_interval(self.interval().without_negatives())
    }

    fn may_be_less(&self, other: &Sign) -> bool {
        self.interval().may_be_less(&other.interval())
    }

    fn may_equal(&self, other: &Sign) -> bool {
        self.interval().may_equal(&other.interval())
    }
}

impl fmt::Display for Sign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Sign::Negative => "negative",
            Sign::NonPositive => "non-positive",
            Sign::Zero => "zero",
            Sign::NonNegative => "non-negative",
            Sign::Positive => "positive",
            Sign::Unknown => "unknown",
        })
    }
}
