//! Getting more of what the inner loop has run out of: fuel, stack and heap.

use rungs_syntax::Result;
use rungs_syntax::internal::Trick;
use rungs_syntax::internal::memory::Tally;

use super::{Frame, Machine, Word};
use crate::code::Reg;

impl Machine {
    /// Fuel is bought for many calls at a time, but for fewer if the code between two of them may be long.
    pub(super) fn refuel(&mut self) -> Result<()> {
        if self.fuel == 0 {
            self.check_for_cycle()?;
            let left = self.meter.limits().fuel - self.meter.spent();
            self.fuel =
                left.min((self.fuel_chunk << 10) / self.program.code.ops.len() as u64).clamp(1, self.fuel_chunk);
            self.meter.spend(self.fuel).and_then(|()| self.meter.check())?;
        }
        Ok(())
    }

    /// Near the end of the fuel, what was bought for calls may be needed for other work.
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
        let more = if self.store.len() < self.store.capacity() { return Ok(()) } else { self.store.len() / 2 + 8 };
        self.track_memory(8 * more)?;
        self.store.reserve_exact(more);
        Ok(())
    }

    /// Counts so many more bytes against the memory limit.
    pub(super) fn track_memory(&mut self, more: usize) -> Result<()> {
        self.meter.check_memory(more)?;
        self.tally = Tally::new(8 * (self.stack.len() + self.frames.len()) + 8 * self.store.capacity() + more);
        Ok(())
    }

    /// Collects garbage if the heap has no room for so many words.
    pub(super) fn make_room(&mut self, words: usize) -> Result<()> {
        if self.heap.has_room(words) {
            return Ok(());
        }
        if self.heap.free > 0 {
            Trick::Collection.note();
        }
        // What lies above the running function is dead, and must not be mistaken later for something that was moved.
        let top = self.stack.len().min(self.base + self.program.code.registers);
        self.stack.truncate(top);
        self.heap.collect([&mut self.stack, &mut self.store], &self.program.code.functions, words, &mut self.meter)
    }
}
