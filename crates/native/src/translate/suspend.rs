//! Leaving the unusual to the vm.
//!
//! Each instruction says first what it `need`s to be true, and only then changes anything. So where a need fails, the
//! function can suspend in front of the instruction, and leave all of it to the vm.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlags, Value};
use rungs_vm::internal::word::Word;

use super::Translator;
use crate::context::{Context, SUSPENDED, Site};

impl Translator<'_, '_> {
    /// Takes a unit of fuel. It changes something, so it is an instruction's last need.
    pub(super) fn pay(&mut self) {
        let ticks = self.b.use_var(self.ticks);
        self.need(ticks);
        let left = self.b.ins().iadd_imm(ticks, -1);
        self.b.def_var(self.ticks, left);
    }

    /// Suspends unless `condition` is true, or not 0.
    pub(super) fn need(&mut self, condition: Value) {
        let way_out = self.way_out();
        self.go_on_in_a_new_block(|b, next| _ = b.ins().brif(condition, next, &[], way_out, &[]));
    }

    pub(super) fn need_no(&mut self, condition: Value) {
        let way_out = self.way_out();
        self.go_on_in_a_new_block(|b, next| _ = b.ins().brif(condition, way_out, &[], next, &[]));
    }

    pub(super) fn need_that(&mut self, a: Value, relation: IntCC, k: i64) {
        let holds = self.b.ins().icmp_imm(relation, a, k);
        self.need(holds);
    }

    /// The block that suspends in front of the instruction in hand.
    pub(super) fn way_out(&mut self) -> Block {
        let registers = || self.flow[&self.pc].iter().copied().collect();
        let block = match self.way_out {
            Some(block) => block,
            None => self.suspension(Site { pc: self.pc, registers: registers(), waits_for: None }),
        };
        *self.way_out.insert(block)
    }

    /// A block that suspends at `site`, with the values that its registers have now.
    pub(super) fn suspension(&mut self, site: Site) -> Block {
        let (block, values) = (self.b.create_block(), site.registers.iter().map(|&it| self.get(it)).collect());
        self.b.set_cold_block(block);
        self.suspensions.push((block, values, site));
        block
    }

    /// Each writes down its registers and the number of its site, and then has its caller suspend too.
    pub(super) fn write_suspensions(&mut self) {
        for (block, mut values, site) in std::mem::take(&mut self.suspensions) {
            self.b.switch_to_block(block);
            self.find_context();
            values.push(self.word(Word(self.sites.len() as i64)));
            self.sites.push(site);
            let notes = self.field(offset_of!(Context, notes));
            for (n, &value) in (0..).zip(&values) {
                self.b.ins().store(MemFlags::trusted(), value, notes, 8 * n);
            }
            self.count(offset_of!(Context, notes), 8 * values.len() as i64);
            let suspended = self.word(SUSPENDED);
            match self.caller {
                Some(caller) => self.b.ins().jump(caller.suspends, &[]),
                None => self.return_with(suspended),
            };
        }
    }
}
