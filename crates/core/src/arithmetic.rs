//! Arithmetic on numbers, which is all that the evaluators share.

use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::{Cause, Setting};
use rungs_syntax::{Arith, Error, ErrorKind, Num, Order, Result};

use crate::Minus;

/// The number that a literal stands for: a negative one needs integers.
#[inline]
pub fn literal(n: &Num, minus: Minus) -> Result<Num> {
    if n.is_negative() && minus != Minus::Int {
        return Err(negative_literal());
    }
    Ok(n.clone())
}

/// `a op b`
#[inline(always)]
pub fn arithmetic(op: Arith, a: &Num, b: &Num, minus: Minus, meter: &mut Meter) -> Result<Num> {
    match a.to_i64().zip(b.to_i64()).and_then(|(a, b)| in_a_word(op, a, b)) {
        Some(n) => Ok(n.into()),
        None => in_general(op, &a.clone(), &b.clone(), minus, meter),
    }
}

/// The fast path: the result fits a machine word, and does not depend on what minus does below zero.
#[inline(always)]
fn in_a_word(op: Arith, a: i64, b: i64) -> Option<i64> {
    match op {
        Arith::Plus => a.checked_add(b),
        Arith::Minus => a.checked_sub(b).filter(|n| *n >= 0),
        Arith::Mult => a.checked_mul(b),
        Arith::Mod => (a >= 0 && b > 0).then(|| a % b),
        _ => (op == Arith::Div && a >= 0 && b > 0).then(|| a / b),
    }
}

#[inline(never)]
fn in_general(op: Arith, a: &Num, b: &Num, minus: Minus, meter: &mut Meter) -> Result<Num> {
    let n = match op {
        Arith::Plus => a + b,
        Arith::Minus => subtract(a, b, minus)?,
        Arith::Mult => a * b,
        Arith::Div => a.div_floor(b).ok_or_else(|| undefined(Cause::DivisionByZero, "division by zero"))?,
        Arith::Mod => a.mod_floor(b).ok_or_else(|| undefined(Cause::DivisionByZero, "division by zero"))?,
        _ => power(a, b, meter)?,
    };
    if a.to_i64().is_none() || b.to_i64().is_none() || n.to_i64().is_none() {
        pay_for_big(op, a, b, &n, meter)?;
    }
    Ok(n)
}

/// `a op b`
#[inline(always)]
pub fn order(op: Order, a: &Num, b: &Num) -> bool {
    let ordering = match (a.to_i64(), b.to_i64()) {
        (Some(a), Some(b)) => a.cmp(&b),
        _ => a.clone().cmp(&b.clone()),
    };
    match op {
        Order::Lt => ordering.is_lt(),
        Order::Leq => ordering.is_le(),
        Order::Gt => ordering.is_gt(),
        Order::Geq => ordering.is_ge(),
    }
}

#[inline]
fn subtract(a: &Num, b: &Num, minus: Minus) -> Result<Num> {
    let difference = a - b;
    match minus {
        Minus::Error if difference.is_negative() => Err(below_zero(a, b)),
        Minus::Zero if difference.is_negative() => Ok(Num::from(0)),
        _ => Ok(difference),
    }
}

#[inline(never)]
fn power(base: &Num, exponent: &Num, meter: &Meter) -> Result<Num> {
    if exponent.is_negative() {
        return Err(undefined(Cause::NegativeExponent, "the exponent is negative"));
    }
    // Past this, all that matters is whether it is even: only the powers of 0, 1 and -1 are small enough to have.
    let huge = usize::MAX - usize::from(exponent.is_even());
    let exponent = exponent.to_i64().and_then(|n| usize::try_from(n).ok()).unwrap_or(huge);
    let exponent = if base.bits() <= 1 && exponent > 2 { 2 + exponent % 2 } else { exponent };
    let too_large = || {
        meter.check_bits(usize::MAX).err().unwrap_or_else(|| Error::new(ErrorKind::Limit, "this power is too large"))
    };
    base.pow(exponent, meter.limits().bits).ok_or_else(too_large)
}

/// Fuel in rough proportion to the time taken, so that big numbers cannot stretch a run.
#[cold]
fn pay_for_big(op: Arith, a: &Num, b: &Num, result: &Num, meter: &mut Meter) -> Result<()> {
    meter.check_bits(result.bits())?;
    let mut words = [a, b, result].map(|n| n.bits() as u64 / 64 + 1);
    words.sort_unstable();
    let passes = match op {
        Arith::Plus | Arith::Minus => 1,
        Arith::Mult | Arith::Div => words[0].min(2048),
        Arith::Mod => words[1].min(2048),
        _ => words[2].min(2048),
    };
    meter.spend(words[2] * passes / 4)
}

#[cold]
#[inline(never)]
fn negative_literal() -> Error {
    undefined(Cause::NegativeLiteral, "numbers are naturals here, and this one is negative")
        .with_setting(Setting::NegativeLiteral)
}

#[cold]
fn below_zero(a: &Num, b: &Num) -> Error {
    let sum = if a.bits().max(b.bits()) <= 128 { format!("{a} - {b}") } else { "this subtraction".into() };
    undefined(Cause::BelowZero, &format!("{sum} goes below zero")).with_setting(Setting::BelowZero)
}

#[cold]
fn undefined(cause: Cause, why: &str) -> Error {
    Error::new(ErrorKind::Arithmetic, why).because(cause)
}
