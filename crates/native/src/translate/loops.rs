//! Loops. The registers that a loop does arithmetic on are tested once, on the way in, and not at every turn.

use std::collections::BTreeSet;

use cranelift_codegen::ir::{Block, InstBuilder};
use rungs_vm::internal::{Op, Pc, Reg};

use super::Translator;

/// The block that starts each iteration, and the registers that are sure to hold small numbers there.
#[derive(Clone)]
pub(super) struct Loop {
    body: Block,
    numbers: BTreeSet<Reg>,
}

impl Translator<'_, '_> {
    /// Starts the loop whose head is the current instruction, and whose last jump back is at `end`.
    pub(super) fn begin_loop(&mut self, end: Pc) {
        let it = Loop { body: self.b.create_block(), numbers: self.used_as_numbers(end) };
        self.enter_iteration(&it);
        self.b.switch_to_block(it.body);
        (self.small, self.side_exit) = (it.numbers.clone(), None);
        self.loops.insert(self.pc, it);
    }

    pub(super) fn again(&mut self, head: Pc) {
        self.spend_fuel();
        // The jump's fuel is spent, so if a later guard fails the vm must resume at the head, and not repeat the jump.
        (self.pc, self.side_exit) = (head, None);
        self.enter_iteration(&self.loops[&head].clone());
    }

    fn enter_iteration(&mut self, it: &Loop) {
        for &register in &it.numbers {
            self.guard_small(register);
        }
        self.b.ins().jump(it.body, &[]);
    }

    /// The registers that the loop calculates with before it writes them. It is a guess, and a wrong one costs only time.
    fn used_as_numbers(&self, end: Pc) -> BTreeSet<Reg> {
        let (mut numbers, mut unwritten) = (BTreeSet::new(), self.flow[&self.pc].clone());
        for (&pc, _) in self.flow.range(self.pc..end) {
            let op = self.unit.code.ops[pc as usize];
            let (written, read) = op.registers();
            if takes_numbers(op) {
                numbers.extend(read.into_iter().flatten().filter(|register| unwritten.contains(register)));
            }
            unwritten.retain(|register| Some(*register) != written);
        }
        numbers
    }
}

fn takes_numbers(op: Op) -> bool {
    use Op::*;
    matches!(op, Add(..) | Sub(..) | Mul(..) | Div(..) | Mod(..) | JumpIfCompare(..) | JumpIfCompareConstant(..))
        || matches!(op, AddConstant(..) | SubConstant(..) | MulConstant(..) | DivConstant(..) | ModConstant(..))
}
