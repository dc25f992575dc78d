//! Detects an infinite loop by hashing the machine's state, to see if it repeats. An object is hashed by its contents
//! and by the order in which the walk reaches it, not by its address, which the collector changes.

use std::hash::{Hash, Hasher};

use rungs_syntax::Result;
use rustc_hash::FxHashMap;

use super::Machine;
use super::word::BIG;

impl Machine {
    pub(super) fn check_for_cycle(&mut self) -> Result<()> {
        let mut cycles = std::mem::take(&mut self.cycles);
        let looked = cycles.check(self.meter.spent(), |hasher, budget| self.hash_state(hasher, budget));
        self.cycles = cycles;
        looked
    }

    fn hash_state(&self, hasher: &mut impl Hasher, budget: usize) -> Option<()> {
        let registers = &self.stack[..self.stack.len().min(self.base + self.program.code.registers)];
        let mut left = budget.checked_sub(self.depth + registers.len() + self.store.len())?;
        (self.pc, &self.frames[..self.depth], self.store.len()).hash(hasher);
        let (mut worklist, mut seen) = ([registers, &self.store].concat(), FxHashMap::default());
        while let Some(word) = worklist.pop() {
            let parts = self.heap.parts(word, &self.program.code.functions);
            if word.tag() == BIG {
                let n = &self.heap.numbers[word.index()];
                left = left.checked_sub(n.bits() / 512)?;
                (BIG, n).hash(hasher);
            } else if parts.is_empty() {
                word.hash(hasher);
            } else {
                let count = seen.len();
                let number = *seen.entry(word).or_insert(count);
                (word.tag(), number).hash(hasher);
                left = left.checked_sub(parts.len())?;
                let is_new = number == count;
                if is_new {
                    worklist.extend(parts);
                }
            }
        }
        Some(())
    }
}
