//! Exact integers. One that fits a machine word stays in it, and only overflow reaches the big-number crate.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Sub};
use std::rc::Rc;
use std::str::FromStr;

use dashu_int::ops::{BitTest, DivRem};
use dashu_int::{IBig, Sign};

use crate::limits::memory::Tally;
use crate::{Error, ErrorKind};

/// An integer of any size.
///
/// ```
/// use rungs_syntax::Num;
///
/// let big = &Num::from(i64::MAX) + &Num::from(1);
/// assert_eq!(big.to_string(), "9223372036854775808");
/// assert_eq!((&big - &Num::from(1)).to_i64(), Some(i64::MAX));
/// ```
#[derive(Clone)]
pub struct Num(Repr);

/// `Big` never holds a number that `Small` could.
#[derive(Clone)]
enum Repr {
    Small(i64),
    Big(Rc<(IBig, Tally)>),
}

impl Num {
    /// The number, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(n) => Some(n),
            Repr::Big(_) => None,
        }
    }

    /// Whether it is 0.
    #[inline]
    pub fn is_zero(&self) -> bool {
        self.to_i64() == Some(0)
    }

    /// Whether it is below 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(n) => *n < 0,
            Repr::Big(big) => big.0.sign() == Sign::Negative,
        }
    }

    /// Whether 2 divides it.
    pub fn is_even(&self) -> bool {
        self.with_big(|n| !n.bit(0))
    }

    /// How many bits its magnitude takes.
    #[inline]
    pub fn bits(&self) -> usize {
        match &self.0 {
            Repr::Small(n) => (u64::BITS - n.unsigned_abs().leading_zeros()) as usize,
            Repr::Big(big) => big.0.bit_len(),
        }
    }

    /// The quotient, rounded down; `None` for a divisor of 0.
    #[inline]
    pub fn div_floor(&self, divisor: &Num) -> Option<Num> {
        let small = |a: i64, b: i64| a.checked_div(b).map(|q| q - i64::from(a % b != 0 && (a < 0) != (b < 0)));
        let big = |a: &IBig, b: &IBig| {
            let (quotient, remainder) = a.div_rem(b);
            quotient - IBig::from(!remainder.is_zero() && a.sign() != b.sign())
        };
        (!divisor.is_zero()).then(|| self.combine(divisor, small, big))
    }

    /// What [`Num::div_floor`] leaves over, which has the sign of the divisor; `None` for a divisor of 0.
    ///
    /// ```
    /// assert_eq!(rungs_syntax::Num::from(-7).mod_floor(&2.into()), Some(1.into()));
    /// ```
    pub fn mod_floor(&self, divisor: &Num) -> Option<Num> {
        self.div_floor(divisor).map(|quotient| self - &(&quotient * divisor))
    }

    /// The number to the power `exponent`; `None` if that is sure to take more than `max_bits`.
    pub fn pow(&self, exponent: usize, max_bits: usize) -> Option<Num> {
        if let (Some(n), Ok(exponent)) = (self.to_i64(), u32::try_from(exponent))
            && let Some(power) = n.checked_pow(exponent)
        {
            return Some(power.into());
        }
        let at_least = self.bits().saturating_sub(1).saturating_mul(exponent);
        if at_least > max_bits.min(u32::MAX as usize) {
            return None;
        }
        Some(Num::from_big(self.with_big(|n| n.pow(exponent))))
    }

    #[inline]
    fn combine(&self, other: &Num, small: impl Fn(i64, i64) -> Option<i64>, big: fn(&IBig, &IBig) -> IBig) -> Num {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Some(n) = small(*a, *b)
        {
            return Num(Repr::Small(n));
        }
        self.combine_big(other, big)
    }

    #[cold]
    fn combine_big(&self, other: &Num, big: fn(&IBig, &IBig) -> IBig) -> Num {
        Num::from_big(self.with_big(|a| other.with_big(|b| big(a, b))))
    }

    #[cold]
    fn with_big<T>(&self, f: impl FnOnce(&IBig) -> T) -> T {
        match &self.0 {
            Repr::Small(n) => f(&IBig::from(*n)),
            Repr::Big(big) => f(&big.0),
        }
    }

    fn from_big(n: IBig) -> Num {
        let bytes = 64 + n.bit_len() / 7;
        Num(i64::try_from(&n).map_or_else(|_| Repr::Big(Rc::new((n, Tally::new(bytes)))), Repr::Small))
    }
}

impl Add for &Num {
    type Output = Num;

    #[inline]
    fn add(self, other: &Num) -> Num {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }
}

impl Sub for &Num {
    type Output = Num;

    #[inline]
    fn sub(self, other: &Num) -> Num {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }
}

impl Mul for &Num {
    type Output = Num;

    #[inline]
    fn mul(self, other: &Num) -> Num {
        self.combine(other, i64::checked_mul, |a, b| a * b)
    }
}

impl From<i64> for Num {
    #[inline]
    fn from(n: i64) -> Num {
        Num(Repr::Small(n))
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Num {
            fn from(n: $integer) -> Num {
                Num::from_big(IBig::from(n))
            }
        }
    )*};
}

from_integers!(i32, u32, u64, usize, i128, u128);

impl FromStr for Num {
    type Err = Error;

    fn from_str(digits: &str) -> Result<Num, Error> {
        let big = || digits.parse().map(Num::from_big);
        let wrong = |_| Error::new(ErrorKind::Syntax, "a number is decimal digits, perhaps after a `-`");
        digits.parse::<i64>().map(Num::from).or_else(|_| big()).map_err(wrong)
    }
}

impl Default for Num {
    fn default() -> Num {
        Num(Repr::Small(0))
    }
}

impl Ord for Num {
    #[inline]
    fn cmp(&self, other: &Num) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.with_big(|a| other.with_big(|b| a.cmp(b))),
        }
    }
}

impl PartialOrd for Num {
    #[inline]
    fn partial_cmp(&self, other: &Num) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Num {
    #[inline]
    fn eq(&self, other: &Num) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Num {}

impl Hash for Num {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.with_big(|n| n.hash(state));
    }
}

impl fmt::Display for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(n) => n.fmt(f),
            Repr::Big(big) => big.0.fmt(f),
        }
    }
}

impl fmt::Debug for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_across_the_edge_of_a_word_matches_i128() {
        let edges = [i64::MIN.into(), i64::MAX.into(), 0_i128].map(|edge| [-7, -2, -1, 0, 1, 2, 7].map(|d| edge + d));
        for &a in edges.as_flattened() {
            let x = Num::from(a);
            assert_eq!((x.is_even(), x.is_negative()), (a % 2 == 0, a < 0), "{a}");
            for &b in edges.as_flattened() {
                let y = Num::from(b);
                assert_eq!([&x + &y, &x - &y, &x * &y], [a + b, a - b, a * b].map(Num::from));
                let floor = (b != 0).then(|| (a * b.signum()).div_euclid(b.abs()));
                assert_eq!(x.div_floor(&y), floor.map(Num::from), "{a} / {b}");
                assert_eq!(x.cmp(&y), a.cmp(&b));
            }
        }
    }
}
