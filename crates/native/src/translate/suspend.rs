//! Guards and side exits, which leave the unusual cases to the vm.
//!
//! A *guard* tests something that the code assumes, and jumps to a *side exit*, which suspends, if it is false. Each
//! instruction runs all its guards before it changes anything. So when one fails, the vm can run the whole instruction.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlags, Value};
use rungs_vm::internal::word::Word;

use super::Translator;
use crate::context::{Context, SUSPENDED, Site};

impl Translator<'_, '_> {
    /// Takes a unit of fuel, or suspends if there is none. It changes the state, so it must follow an instruction's
    /// other guards.
    pub(super) fn spend_fuel(&mut self) {
        let fuel = self.b.use_var(self.fuel);
        self.guard(fuel);
        let left = self.b.ins().iadd_imm(fuel, -1);
        self.b.def_var(self.fuel, left);
    }

    /// Suspends unless `condition` is true, or not 0.
    pub(super) fn guard(&mut self, condition: Value) {
        let side_exit = self.side_exit();
        self.continue_in_new_block(|b, next| _ = b.ins().brif(condition, next, &[], side_exit, &[]));
    }

    pub(super) fn guard_not(&mut self, condition: Value) {
        let side_exit = self.side_exit();
        self.continue_in_new_block(|b, next| _ = b.ins().brif(condition, side_exit, &[], next, &[]));
    }

    pub(super) fn guard_compare(&mut self, a: Value, relation: IntCC, k: i64) {
        let holds = self.b.ins().icmp_imm(relation, a, k);
        self.guard(holds);
    }

    /// The block that suspends just before the current instruction. The guards of that instruction share it.
    pub(super) fn side_exit(&mut self) -> Block {
        let registers = || self.flow[&self.pc].iter().copied().collect();
        let block = match self.side_exit {
            Some(block) => block,
            None => self.suspension(Site { pc: self.pc, registers: registers(), waits_for: None }),
        };
        *self.side_exit.insert(block)
    }

    /// A block that suspends at `site`, with the values that its registers have now.
    pub(super) fn suspension(&mut self, site: Site) -> Block {
        let (block, values) = (self.b.create_block(), site.registers.iter().map(|&it| self.get(it)).collect());
        self.b.set_cold_block(block);
        self.suspensions.push((block, values, site));
        block
    }

    /// Emits the blocks that suspend. Each spills its registers and the number of its site, and makes its caller
    /// suspend too.
    pub(super) fn write_suspensions(&mut self) {
        for (block, mut values, site) in std::mem::take(&mut self.suspensions) {
            self.b.switch_to_block(block);
            self.reload_context();
            values.push(self.word(Word(self.sites.len() as i64)));
            self.sites.push(site);
            let spill_buffer = self.field(offset_of!(Context, spill_buffer));
            for (n, &value) in (0..).zip(&values) {
                self.b.ins().store(MemFlags::trusted(), value, spill_buffer, 8 * n);
            }
            self.add_to_field(offset_of!(Context, spill_buffer), 8 * values.len() as i64);
            let suspended = self.word(SUSPENDED);
            match self.caller {
                Some(caller) => self.b.ins().jump(caller.on_suspend, &[]),
                None => self.return_with(suspended),
            };
        }
    }
}
