//! Getting more of what the inner loop has run out of: fuel, stack and heap.

use rungs_syntax::Result;
use rungs_syntax::internal::Trick;
use rungs_syntax::internal::memory::Tally;

use super::{Frame, Machine, Word};
use crate::code::Reg;

impl Machine {
    /// Takes a chunk of fuel from the meter if none is left, and checks the limits. A long program gets a smaller
    /// chunk, since more instructions may run for each unit.
    pub(super) fn refuel(&mut self) -> Result<()> {
        if self.fuel == 0 {
            self.check_for_cycle()?;
            let left = self.meter.limits().fuel - self.meter.spent();
            self.fuel =
                left.min((self.fuel_chunk << 10) / self.program.code.ops.len() as u64).clamp(1, self.fuel_chunk);
            self.meter.spend(self.fuel)?;
            self.meter.check()?;
        }
        Ok(())
    }

    /// When fuel is low, returns the unused chunk to the meter, since arithmetic or a comparison may need it.
    pub(super) fn refund_fuel(&mut self) {
        if self.meter.limits().fuel - self.meter.spent() < 1 << 28 {
            self.meter.refund(std::mem::take(&mut self.fuel));
        }
    }

    pub(super) fn make_room_to_call(&mut self, slide: Reg) -> Result<()> {
        let needed = self.base + slide as usize + self.program.code.registers;
        if self.depth < self.frames.len() && needed <= self.stack.len() {
            return Ok(());
        }
        self.meter.check_depth(self.depth)?;
        let frames = (2 * self.depth + 16).min(self.meter.limits().depth.saturating_add(1)).max(self.frames.len());
        let words = (needed + needed / 2 + 256).max(self.stack.len());
        self.track_memory(8 * (frames + words - self.frames.len() - self.stack.len()))?;
        self.frames.resize(frames, Frame::default());
        self.stack.resize(words, Word::default());
        Ok(())
    }

    pub(super) fn grow_store(&mut self) -> Result<()> {
        if self.store.len() < self.store.capacity() {
            return Ok(());
        }
        let more = self.store.len() / 2 + 8;
        self.track_memory(8 * more)?;
        self.store.reserve_exact(more);
        Ok(())
    }

    /// Counts `more` bytes against the memory limit, on top of the stacks and the store.
    pub(super) fn track_memory(&mut self, more: usize) -> Result<()> {
        self.meter.check_memory(more)?;
        self.tally = Tally::new(8 * (self.stack.len() + self.frames.len()) + 8 * self.store.capacity() + more);
        Ok(())
    }

    /// Collects garbage unless the heap has room for this many words.
    pub(super) fn make_room(&mut self, words: usize) -> Result<()> {
        if self.heap.has_room(words) {
            return Ok(());
        }
        if self.heap.free > 0 {
            Trick::Collection.note();
        }
        // The stack above the running function is dead. Drop it, or a later collection could follow its stale pointers.
        let top = self.stack.len().min(self.base + self.program.code.registers);
        self.stack.truncate(top);
        self.heap.collect([&mut self.stack, &mut self.store], &self.program.code.functions, words, &mut self.meter)
    }
}
