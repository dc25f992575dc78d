//! The interface for `rungs-native`, which runs part of a program instead of the inner loop and then hands it back.

use rungs_core::Minus;
use rungs_core::internal::stuck::raised;
use rungs_syntax::Result;

use super::{Frame, Machine, Word};
use crate::code::{Code, Pc, Reg};

/// The state that the inner loop works on, borrowed so that machine code can work on it instead.
#[derive(Debug)]
pub struct VmState<'m> {
    /// The registers of the running function.
    pub registers: &'m [Word],
    /// The heap, which is in use up to `free`.
    pub heap: &'m mut [Word],
    /// The first free word.
    pub free: &'m mut usize,
    /// How many more calls and turns of loops may run before more fuel must be taken from the meter.
    pub fuel: &'m mut u64,
    /// The location of the next cell.
    pub next_location: &'m mut i64,
    /// How much deeper calls may nest.
    pub depth: usize,
}

impl Machine {
    /// The program's code. It grows when a function is first passed to `fix`.
    pub fn code(&self) -> &Code {
        &self.program.code
    }

    /// Whether numbers may be negative.
    pub fn has_integers(&self) -> bool {
        self.program.minus == Minus::Int
    }

    /// The instruction that is next.
    pub fn pc(&self) -> Pc {
        self.pc as Pc
    }

    /// The fuel taken from the meter so far, some of which may be unused.
    pub fn spent(&self) -> u64 {
        self.meter.spent()
    }

    /// Takes fuel and heap in larger amounts from now on, because stopping for more is costly for machine code. For
    /// tests, `spare` is how many extra words each collection leaves free.
    pub fn reserve(&mut self, spare: Option<usize>) -> Result<()> {
        let nursery = (self.meter.limits().memory / 128).clamp(self.heap.nursery, 1 << 18);
        (self.fuel_chunk, self.heap.nursery, self.heap.spare) = (1 << 20, nursery, spare);
        if self.meter.spent() == 0 && self.meter.limits().fuel > 0 {
            self.refuel()?;
        }
        self.make_room(spare.unwrap_or(256))
    }

    /// Borrows the state of the run.
    pub fn state_mut(&mut self) -> VmState<'_> {
        VmState {
            registers: &self.stack[self.base..],
            heap: &mut self.heap.words,
            free: &mut self.heap.free,
            fuel: &mut self.fuel,
            next_location: &mut self.next_location,
            depth: self.meter.limits().depth.saturating_sub(self.depth),
        }
    }

    /// Returns from the running function.
    pub fn return_with(&mut self, result: Word) {
        assert!(self.depth > 0, "the program has returned");
        (self.stack[self.base], self.depth) = (result, self.depth - 1);
        let Frame { pc, slide } = self.frames[self.depth];
        (self.pc, self.base) = (pc as usize, self.base - slide as usize);
    }

    /// Pops frames until a caller has a handler for `value`, and continues at that handler. If none has, the error is
    /// reported at `origin`, the address of the `raise`.
    pub fn unwind(&mut self, value: Word, origin: Pc) -> Result<()> {
        // Frame 0 belongs to no call: it only returns to the `Halt`.
        for depth in (1..self.depth).rev() {
            let Frame { pc, slide } = self.frames[depth];
            (self.depth, self.base) = (depth, self.base - slide as usize);
            if let Some(handler) = self.program.code.handlers.get(&(pc - 1)) {
                (self.stack[self.base + handler.register as usize], self.pc) = (value, handler.entry as usize);
                return Ok(());
            }
        }
        let error = match self.result(value) {
            Ok(value) => raised(&value.to_term()),
            Err(limit) => limit,
        };
        Err(error.at(self.program.code.spans[origin as usize]))
    }

    /// Sets the running function's `pc`, and puts these values in its registers.
    #[inline]
    pub fn restore_frame(&mut self, pc: Pc, values: impl Iterator<Item = (Reg, Word)>) {
        values.for_each(|(register, value)| self.stack[self.base + register as usize] = value);
        self.pc = pc as usize;
    }

    /// Pushes a frame for the call at `pc`, whose result goes to `to`. The callee becomes the running function.
    #[inline]
    pub fn push_frame(&mut self, to: Reg) -> Result<()> {
        assert!(self.depth > 0 && self.pc + 1 < self.program.code.ops.len());
        self.make_room_to_call(to).map_err(|error| error.at(self.program.code.spans[self.pc]))?;
        self.frames[self.depth] = Frame { pc: self.pc as Pc + 1, slide: to };
        (self.depth, self.base) = (self.depth + 1, self.base + to as usize);
        Ok(())
    }
}

#[test]
#[should_panic = "the program has returned"]
fn nothing_runs_once_the_first_frame_has_been_taken() {
    let _ = crate::drive(&"1".parse().unwrap(), &Default::default(), |machine| {
        let last = machine.code().ops.iter().position(|op| matches!(op, crate::code::Op::Return(_))).unwrap();
        machine.return_with(Word::default());
        machine.restore_frame(last as Pc, std::iter::empty());
        machine.run()
    });
}
