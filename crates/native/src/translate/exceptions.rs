//! Exceptions. A function that raises leaves the value in the context, and returns `RAISED`, which is not a value. Each
//! call then tests for that word, but only in a program that has a `raise`.

use std::mem::offset_of;

use cranelift_codegen::ir::{Block, InstBuilder};
use rungs_vm::internal::Reg;
use rungs_vm::internal::word::Word;

use super::Translator;
use crate::context::{Context, RAISED};

/// What to do when a call raises: jump to this handler's block with the value in this register, or with `None` pass the
/// exception on to the caller.
pub(super) type LandingPad = Option<(Block, Reg)>;

impl Translator<'_, '_> {
    pub(super) fn raise(&mut self, a: Reg) {
        let (value, origin) = (self.get(a), self.word(Word(self.pc.into())));
        self.set_field(offset_of!(Context, raised), value);
        self.set_field(offset_of!(Context, raised_at), origin);
        self.propagate_raise();
    }

    /// Passes the exception on to the caller.
    fn propagate_raise(&mut self) {
        match self.caller.and_then(|caller| caller.on_raise) {
            Some(block) => self.b.ins().jump(block, &[]),
            None => {
                let raised = self.word(RAISED);
                self.return_with(raised)
            }
        };
    }

    /// The block to go to if the current call raises; `None` if nothing in the program can.
    pub(super) fn on_raise(&mut self) -> Option<Block> {
        let landing = self.unit.code.handlers.get(&self.pc).map(|handler| {
            let was_small = self.small.remove(&handler.register);
            let block = self.label(handler.entry);
            if was_small {
                self.small.insert(handler.register);
            }
            (block, handler.register)
        });
        if !self.unit.code.has_raise {
            return None;
        }
        let block = self.b.create_block();
        self.landing_pads.push((block, landing));
        Some(block)
    }

    pub(super) fn write_landing_pads(&mut self) {
        for (block, landing) in std::mem::take(&mut self.landing_pads) {
            self.b.switch_to_block(block);
            let Some((handler, register)) = landing else {
                self.propagate_raise();
                continue;
            };
            let value = self.field(offset_of!(Context, raised));
            self.set(register, value);
            self.b.ins().jump(handler, &[]);
        }
    }
}
