//! The register machine. `fast` runs instructions for as long as nothing unusual happens. It stops just before one that
//! involves a big number or an error, or that needs more fuel or memory. `slow` handles that, and `fast` continues.

pub(crate) mod cursor;
mod fast;
mod handover;
mod heap;
mod readback;
mod room;
mod slow;
mod state;
pub mod word;

use rungs_core::Value;
use rungs_syntax::Result;
use rungs_syntax::internal::budget::{CycleDetector, Meter};
use rungs_syntax::internal::memory::Tally;

use crate::code::{Op, Pc};
use crate::compile::Compiler;
pub use handover::VmState;
use heap::Heap;
use word::Word;

/// One run of a compiled program.
#[derive(Debug)]
pub struct Machine {
    program: Compiler,
    meter: Meter,
    cycles: CycleDetector,
    pc: usize,
    /// Where the running function's registers start in the stack.
    base: usize,
    stack: Vec<Word>,
    /// The call stack. The first `depth` frames are in use, and the rest are room for more calls.
    frames: Vec<Frame>,
    depth: usize,
    heap: Heap,
    /// Every cell, if the store is wanted. Otherwise cells are on the heap or in registers.
    store: Vec<Word>,
    next_location: i64,
    /// Fuel already taken from the meter and not yet used, and the most that is taken at a time.
    fuel: u64,
    fuel_chunk: u64,
    tally: Tally,
}

/// Where a call returns to.
#[derive(Clone, Copy, Debug, Default, Hash)]
struct Frame {
    pc: Pc,
    /// How far the call slid the window of registers.
    slide: u32,
}

impl Machine {
    pub(crate) fn new(program: Compiler, meter: Meter) -> Machine {
        Machine {
            stack: vec![Word::default(); program.code.registers],
            program,
            meter,
            cycles: CycleDetector::default(),
            pc: 1,
            base: 0,
            frames: vec![Frame::default()],
            depth: 1,
            heap: Heap::default(),
            store: Vec::new(),
            next_location: 0,
            fuel: 0,
            fuel_chunk: 1 << 12,
            tally: Tally::default(),
        }
    }

    /// Runs the program to its end.
    pub fn run(&mut self) -> Result<Value> {
        loop {
            self.fast::<false>();
            if let Some(value) = self.slow_step()? {
                return Ok(value);
            }
        }
    }

    /// Handles the instruction that the inner loop has stopped at. If the program has ended, gives its value.
    pub fn slow_step(&mut self) -> Result<Option<Value>> {
        match (self.program.code.ops[self.pc], self.program.code.spans[self.pc]) {
            (Op::Halt, _) => self.result(self.stack[0]).map(Some),
            (op, span) => {
                self.slow(op).map_err(|error| error.at(span))?;
                Ok(None)
            }
        }
    }
}
