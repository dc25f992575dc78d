//! Pairs, lists, closures and cells, laid out on the vm's heap just as the vm lays them out.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlags, Value};
use cranelift_frontend::FunctionBuilder;
use rungs_vm::internal::word::{CELL, CLOSURE, Word};
use rungs_vm::internal::{FunctionId, Place, Reg};

use super::Translator;
use crate::context::Context;

/// A field of the `context` that compiled code never changes, so that Cranelift may read it once for many uses.
pub(super) fn constant_field(b: &mut FunctionBuilder<'_>, context: Value, offset: usize) -> Value {
    b.ins().load(I64, MemFlags::trusted().with_readonly().with_can_move(), context, offset as i32)
}

/// The machine address of the object that `word` points to.
fn address(b: &mut FunctionBuilder<'_>, context: Value, word: Value) -> Value {
    let heap = constant_field(b, context, offset_of!(Context, heap));
    let index = b.ins().ushr_imm(word, 4);
    let offset = b.ins().ishl_imm(index, 3);
    b.ins().iadd(heap, offset)
}

/// Loads the word at `index` in the object that `word` points to.
pub(super) fn load(b: &mut FunctionBuilder<'_>, context: Value, word: Value, index: u32) -> Value {
    let object = address(b, context, word);
    b.ins().load(I64, MemFlags::trusted(), object, 8 * index as i32)
}

impl Translator<'_, '_> {
    pub(super) fn load(&mut self, word: Value, index: u32) -> Value {
        let context = self.b.use_var(self.context);
        load(self.b, context, word, index)
    }

    pub(super) fn tagged(&mut self, register: Reg, tag: i64) -> Value {
        let word = self.get(register);
        let found = self.b.ins().band_imm(word, 15);
        self.guard_compare(found, IntCC::Equal, tag);
        word
    }

    pub(super) fn part(&mut self, to: Reg, a: Reg, tag: i64, index: u32) {
        let whole = self.tagged(a, tag);
        let part = self.load(whole, index);
        self.set(to, part);
    }

    pub(super) fn captured(&mut self, slot: u32) -> Value {
        let closure = self.get(0);
        self.load(closure, 1 + slot)
    }

    /// Allocates an object, or suspends if the heap is full. It changes the state, so it must follow an instruction's
    /// other guards.
    pub(super) fn allocate(&mut self, tag: i64, words: &[Value]) -> Value {
        let (free, end) = (self.field(offset_of!(Context, free)), self.constant_field(offset_of!(Context, end)));
        let after = self.b.ins().iadd_imm(free, words.len() as i64);
        let fits = self.b.ins().icmp(IntCC::UnsignedLessThanOrEqual, after, end);
        self.guard(fits);
        self.set_field(offset_of!(Context, free), after);
        let (heap, offset) = (self.constant_field(offset_of!(Context, heap)), self.b.ins().ishl_imm(free, 3));
        let object = self.b.ins().iadd(heap, offset);
        for (n, &word) in (0..).zip(words) {
            self.b.ins().store(MemFlags::trusted(), word, object, 8 * n);
        }
        let shifted = self.b.ins().ishl_imm(free, 4);
        self.b.ins().bor_imm(shifted, tag)
    }

    pub(super) fn allocate_two(&mut self, to: Reg, tag: i64, a: Reg, b: Reg) {
        let sides = [self.get(a), self.get(b)];
        let whole = self.allocate(tag, &sides);
        self.set(to, whole);
    }

    pub(super) fn closure(&mut self, to: Reg, id: FunctionId) {
        let function = &self.unit.code.functions[id as usize];
        let mut words = vec![self.word(Word::header(id, function.arity))];
        words.extend(function.captures.iter().map(|(place, _)| match *place {
            Place::Register(register) => self.get(register),
            Place::Captured(slot) => self.captured(slot),
        }));
        let closure = self.allocate(CLOSURE, &words);
        self.set(to, closure);
    }

    pub(super) fn new_cell(&mut self, to: Reg, a: Reg) {
        let location = self.field(offset_of!(Context, next_location));
        let words = [self.get(a), self.b.ins().ishl_imm(location, 1)];
        let cell = self.allocate(CELL, &words);
        self.add_to_field(offset_of!(Context, next_location), 1);
        self.set(to, cell);
    }

    pub(super) fn set_cell(&mut self, l: Reg, a: Reg) {
        let (cell, content) = (self.tagged(l, CELL), self.get(a));
        let context = self.b.use_var(self.context);
        let object = address(self.b, context, cell);
        self.b.ins().store(MemFlags::trusted(), content, object, 0);
    }
}
