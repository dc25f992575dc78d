//! Numbers and booleans. A small number is doubled, so its word is even, and most arithmetic works on the words as they
//! are.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use rungs_vm::internal::word::{CELL, Word};
use rungs_vm::internal::{Reg, Test};

use super::Translator;

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Register(Reg),
    /// Already encoded as a word.
    Constant(i32),
}

impl Translator<'_, '_> {
    pub(super) fn constant(&mut self, to: Reg, word: Word) {
        let value = self.word(word);
        self.set(to, value);
        if word.is_small() {
            self.small.insert(to);
        }
    }

    pub(super) fn copy(&mut self, to: Reg, a: Reg) {
        let (value, is_small) = (self.get(a), self.small.contains(&a));
        self.set(to, value);
        if is_small {
            self.small.insert(to);
        }
    }

    fn operand(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Register(register) => self.get(register),
            Operand::Constant(k) => self.word(Word(k.into())),
        }
    }

    /// Suspends unless `register` holds a small number. It is not tested again until it is next written.
    pub(super) fn guard_small(&mut self, register: Reg) {
        if self.small.insert(register) {
            let word = self.get(register);
            let is_odd = self.b.ins().band_imm(word, 1);
            self.guard_not(is_odd);
        }
    }

    /// The values of both operands, guarded to be small numbers.
    fn numbers(&mut self, a: Reg, b: Operand) -> (Value, Value) {
        self.guard_small(a);
        if let Operand::Register(b) = b {
            self.guard_small(b);
        }
        (self.get(a), self.operand(b))
    }

    fn set_small(&mut self, to: Reg, value: Value) {
        self.set(to, value);
        self.small.insert(to);
    }

    /// Among naturals, a sum that overflows and a difference below zero both come out negative.
    fn set_natural(&mut self, to: Reg, value: Value) {
        self.guard_compare(value, IntCC::SignedGreaterThanOrEqual, 0);
        self.set_small(to, value);
    }

    fn set_unless_overflowed(&mut self, to: Reg, (value, has_overflowed): (Value, Value)) {
        self.guard_not(has_overflowed);
        self.set_small(to, value);
    }

    pub(super) fn add(&mut self, to: Reg, a: Reg, b: Operand) {
        let (a, b) = self.numbers(a, b);
        if self.unit.has_integers {
            let sum = self.b.ins().sadd_overflow(a, b);
            self.set_unless_overflowed(to, sum);
        } else {
            let sum = self.b.ins().iadd(a, b);
            self.set_natural(to, sum);
        }
    }

    pub(super) fn subtract(&mut self, to: Reg, a: Reg, b: Operand) {
        let (a, b) = self.numbers(a, b);
        if self.unit.has_integers {
            let difference = self.b.ins().ssub_overflow(a, b);
            self.set_unless_overflowed(to, difference);
        } else {
            let difference = self.b.ins().isub(a, b);
            self.set_natural(to, difference);
        }
    }

    /// Both operands are doubled, so one is halved first.
    pub(super) fn multiply(&mut self, to: Reg, a: Reg, b: Operand) {
        let (a, b) = self.numbers(a, b);
        let b = self.b.ins().sshr_imm(b, 1);
        let product = self.b.ins().smul_overflow(a, b);
        self.set_unless_overflowed(to, product);
    }

    /// The operands, guarded so that `a >= 0` and `b > 0`. Rounding down a negative quotient is left to the vm.
    fn dividend_and_divisor(&mut self, a: Reg, b: Operand) -> (Value, Value) {
        let is_positive = matches!(b, Operand::Constant(1..));
        let (a, b) = self.numbers(a, b);
        if self.unit.has_integers {
            self.guard_compare(a, IntCC::SignedGreaterThanOrEqual, 0);
        }
        if !is_positive {
            self.guard_compare(b, IntCC::SignedGreaterThan, 0);
        }
        (a, b)
    }

    /// Divides a natural by a positive number. Cranelift turns division by a constant into multiplication. Otherwise
    /// floating point divides faster than integers do, and its quotient rounds down to the right one if the dividend is
    /// below 2^53.
    fn quotient(&mut self, a: Value, b: Value, divisor: Operand) -> Value {
        if matches!(divisor, Operand::Constant(_)) {
            return self.b.ins().udiv(a, b);
        }
        let (narrow, wide, done) = (self.b.create_block(), self.b.create_block(), self.b.create_block());
        let high_bits = self.b.ins().ushr_imm(a, i64::from(f64::MANTISSA_DIGITS));
        self.b.ins().brif(high_bits, wide, &[], narrow, &[]);

        self.b.switch_to_block(narrow);
        let [x, y] = [a, b].map(|n| self.b.ins().fcvt_from_sint(F64, n));
        let ratio = self.b.ins().fdiv(x, y);
        let quotient = self.b.ins().fcvt_to_sint_sat(I64, ratio);
        self.b.ins().jump(done, &[quotient.into()]);

        self.b.switch_to_block(wide);
        self.b.set_cold_block(wide);
        let quotient = self.b.ins().udiv(a, b);
        self.b.ins().jump(done, &[quotient.into()]);

        let quotient = self.b.append_block_param(done, I64);
        self.b.switch_to_block(done);
        quotient
    }

    /// The two doublings cancel out.
    pub(super) fn divide(&mut self, to: Reg, a: Reg, divisor: Operand) {
        let (a, b) = self.dividend_and_divisor(a, divisor);
        let quotient = self.quotient(a, b, divisor);
        let doubled = self.b.ins().ishl_imm(quotient, 1);
        self.set_small(to, doubled);
    }

    /// The remainder of two doubled numbers is doubled already.
    pub(super) fn remainder(&mut self, to: Reg, a: Reg, divisor: Operand) {
        let (a, b) = self.dividend_and_divisor(a, divisor);
        let quotient = self.quotient(a, b, divisor);
        let multiple = self.b.ins().imul(quotient, b);
        let remainder = self.b.ins().isub(a, multiple);
        self.set_small(to, remainder);
    }

    pub(super) fn compare(&mut self, test: Test, a: Reg, b: Operand) -> Value {
        use IntCC::*;
        let relations =
            [SignedLessThan, Equal, SignedLessThanOrEqual, SignedGreaterThan, NotEqual, SignedGreaterThanOrEqual];
        let (a, b) = self.numbers(a, b);
        self.b.ins().icmp(relations[usize::from(test.0) - 1], a, b)
    }

    /// Compares the two words. That is not enough if both are pairs, lists, functions or big numbers, so then it
    /// suspends.
    pub(super) fn equal(&mut self, wanted: bool, a: Reg, b: Operand) -> Value {
        let (x, y) = (self.get(a), self.operand(b));
        if matches!(b, Operand::Register(b) if !self.small.contains(&a) && !self.small.contains(&b)) {
            let (both, enough, unsure) = (self.b.ins().band(x, y), self.b.create_block(), self.b.create_block());
            let (are_odd, side_exit) = (self.b.ins().band_imm(both, 1), self.side_exit());
            self.b.ins().brif(are_odd, unsure, &[], enough, &[]);
            self.b.switch_to_block(unsure);
            let [x, y] = [x, y].map(|word| self.b.ins().band_imm(word, 15));
            let higher = self.b.ins().umax(x, y);
            let is_immediate = self.b.ins().icmp_imm(IntCC::UnsignedGreaterThanOrEqual, higher, CELL);
            self.b.ins().brif(is_immediate, enough, &[], side_exit, &[]);
            self.b.switch_to_block(enough);
        }
        self.b.ins().icmp(if wanted { IntCC::Equal } else { IntCC::NotEqual }, x, y)
    }

    /// The value of `register`, guarded to be a boolean. The two booleans differ in one bit, so one test covers both.
    fn boolean(&mut self, register: Reg) -> Value {
        let word = self.get(register);
        let either = self.b.ins().bor_imm(word, Word::TRUE.0 ^ Word::FALSE.0);
        self.guard_compare(either, IntCC::Equal, Word::TRUE.0);
        word
    }

    pub(super) fn is(&mut self, wanted: bool, a: Reg) -> Value {
        let word = self.boolean(a);
        self.b.ins().icmp_imm(IntCC::Equal, word, Word::boolean(wanted).0)
    }

    pub(super) fn logic(&mut self, to: Reg, a: Reg, b: Reg, needs_both: bool) {
        let (a, b) = (self.boolean(a), self.boolean(b));
        let word = if needs_both { self.b.ins().band(a, b) } else { self.b.ins().bor(a, b) };
        self.set(to, word);
    }

    pub(super) fn set_boolean(&mut self, to: Reg, test: impl FnOnce(&mut Self) -> Value) {
        let (holds, yes, no) = (test(self), self.word(Word::TRUE), self.word(Word::FALSE));
        let word = self.b.ins().select(holds, yes, no);
        self.set(to, word);
    }
}
