//! The interval domain: a lower and an upper bound on a number.

use std::fmt;

use rungs_syntax::{Arith, Num};

use super::Domain;
use super::exact::{MAX_BITS, calculate};

/// The numbers from one bound to another. Either may be missing, and one of over 1024 bits is loosened.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interval {
    low: Bound,
    high: Bound,
}

/// One bound of an interval: a number, minus infinity (`Below`) or plus infinity (`Above`). A number of over
/// [`MAX_BITS`] bits counts as infinite.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Bound {
    Below,
    At(Num),
    Above,
}

use Bound::{Above, At, Below};

fn at(n: i64) -> Bound {
    At(n.into())
}

impl Bound {
    fn of(n: Num) -> Bound {
        match n {
            n if n.bits() <= MAX_BITS => At(n),
            n if n.is_negative() => Below,
            _ => Above,
        }
    }

    fn number(&self) -> Option<&Num> {
        if let At(n) = self { Some(n) } else { None }
    }

    fn negated(&self) -> Bound {
        self.times(&at(-1))
    }

    /// Adds two lower bounds, or two upper bounds.
    fn plus(&self, other: &Bound) -> Bound {
        match (self, other) {
            (At(a), At(b)) => Bound::of(a + b),
            (At(_), infinite) | (infinite, _) => infinite.clone(),
        }
    }

    fn times(&self, other: &Bound) -> Bound {
        match (self, other) {
            (At(a), At(b)) => Bound::of(a * b),
            (At(n), _) | (_, At(n)) if n.is_zero() => at(0),
            _ if self.cmp(&at(0)) == other.cmp(&at(0)) => Above,
            _ => Below,
        }
    }

    /// Divides by a positive divisor, rounding down.
    fn divided_by(&self, divisor: &Bound) -> Bound {
        match self {
            At(a) => divisor.number().and_then(|b| a.div_floor(b)).map_or(at(-i64::from(a.is_negative())), At),
            infinite => infinite.clone(),
        }
    }

    /// For a base and an exponent that are not negative.
    fn power(&self, exponent: &Bound) -> Bound {
        match (self, exponent) {
            (At(a), At(b)) => calculate(Arith::Exp, a, b).map_or(Above, At),
            _ if *exponent == at(0) => at(1),
            _ if *self <= at(1) => self.clone(),
            _ => Above,
        }
    }
}

impl Interval {
    /// The least that the number can be, if there is a bound.
    pub fn low(&self) -> Option<&Num> {
        self.low.number()
    }

    /// The most that it can be, if there is a bound.
    pub fn high(&self) -> Option<&Num> {
        self.high.number()
    }

    /// A lower bound that has overflowed to plus infinity becomes `i64::MAX`, which is still true and keeps the sign.
    /// Likewise for an upper bound at minus infinity.
    pub(super) fn new(low: Bound, high: Bound) -> Interval {
        Interval {
            low: if low == Above { at(i64::MAX) } else { low },
            high: if high == Below { at(i64::MIN) } else { high },
        }
    }

    fn negated(&self) -> Interval {
        Interval::new(self.high.negated(), self.low.negated())
    }

    /// Its part from `n` up, if it has one.
    fn at_least(&self, n: i64) -> Option<Interval> {
        if self.high < at(n) {
            return None;
        }
        Some(Interval::new(self.low.clone().max(at(n)), self.high.clone()))
    }

    /// Applies `op` to the four pairs of bounds, and keeps the least and the greatest result. That is enough if `op` is
    /// monotonic in each operand.
    fn corners(&self, other: &Interval, op: fn(&Bound, &Bound) -> Bound) -> Interval {
        let (a, b) = (self, other);
        let mut corners = [op(&a.low, &b.low), op(&a.low, &b.high), op(&a.high, &b.low), op(&a.high, &b.high)];
        corners.sort();
        let [low, .., high] = corners;
        Interval::new(low, high)
    }

    /// Divides by the positive and the negative part of `divisor` separately, and joins the results. For the negative
    /// part it uses `a / b = -a / -b`.
    fn quotient(&self, divisor: &Interval) -> Option<Interval> {
        let side = |a: &Interval, b: &Interval| b.at_least(1).map(|b| a.corners(&b, Bound::divided_by));
        let sides = [side(self, divisor), side(&self.negated(), &divisor.negated())];
        sides.into_iter().flatten().reduce(|a, b| a.join(&b))
    }

    /// A remainder lies between 0 and the divisor, and never equals the divisor.
    fn remainder(&self, divisor: &Interval) -> Interval {
        let exact = || calculate(Arith::Mod, self.singleton()?, divisor.singleton()?).map(|n| Interval::of(&n));
        exact().unwrap_or_else(|| {
            Interval::new(divisor.low.plus(&at(1)).min(at(0)), divisor.high.plus(&at(-1)).max(at(0)))
        })
    }

    /// The one number that it holds, if it holds no other.
    fn singleton(&self) -> Option<&Num> {
        if self.low == self.high { self.low() } else { None }
    }

    fn power(&self, exponent: &Interval) -> Option<Interval> {
        if self.low >= at(0) {
            return Some(self.corners(&exponent.at_least(0)?, Bound::power));
        }
        // The powers of a negative number alternate in sign, so give up unless both operands are known exactly.
        calculate(Arith::Exp, self.singleton()?, exponent.singleton()?).map(|n| Interval::of(&n))
    }
}

impl Domain for Interval {
    fn unknown() -> Interval {
        Interval::new(Below, Above)
    }

    fn of(n: &Num) -> Interval {
        Interval::new(Bound::of(n.clone()), Bound::of(n.clone()))
    }

    fn contains(&self, n: &Num) -> bool {
        (&self.low..=&self.high).contains(&&At(n.clone()))
    }

    fn join(&self, other: &Interval) -> Interval {
        Interval::new((&self.low).min(&other.low).clone(), (&self.high).max(&other.high).clone())
    }

    fn arithmetic(&self, op: Arith, other: &Interval) -> Interval {
        let known = match op {
            Arith::Plus => Some(Interval::new(self.low.plus(&other.low), self.high.plus(&other.high))),
            Arith::Minus => Some(self.arithmetic(Arith::Plus, &other.negated())),
            Arith::Mult => Some(self.corners(other, Bound::times)),
            Arith::Div => self.quotient(other),
            Arith::Mod => Some(self.remainder(other)),
            Arith::Exp => self.power(other),
            _ => None,
        };
        known.unwrap_or_else(Interval::unknown)
    }

    fn without_negatives(&self) -> Interval {
        self.at_least(0).unwrap_or_else(|| self.clone())
    }

    fn may_be_less(&self, other: &Interval) -> bool {
        self.low < other.high
    }

    fn may_equal(&self, other: &Interval) -> bool {
        self.low <= other.high && other.low <= self.high
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.low(), self.high()) {
            (Some(low), Some(high)) => write!(f, "[{low}, {high}]"),
            (Some(low), None) => write!(f, "[{low}, inf)"),
            (None, Some(high)) => write!(f, "(-inf, {high}]"),
            (None, None) => f.write_str("unknown"),
        }
    }
}
