//! The register machine. `fast` runs instructions for as long as nothing unusual happens. It stops in front of any that
//! needs more: a big number, an error, fuel, or room. `slow` sees to that, and `fast` goes on.

mod fast;
mod heap;
mod readback;
mod slow;
mod word;

use rungs_core::Value;
use rungs_syntax::Result;
use rungs_syntax::internal::{Meter, Tally};

use crate::code::{Op, Pc};
use crate::compile::Compiler;
use heap::Heap;
pub(crate) use word::Word;

pub(crate) struct Machine {
    program: Compiler,
    meter: Meter,
    pc: usize,
    /// Where the running function's registers start in the stack.
    base: usize,
    stack: Vec<Word>,
    /// As long as calls may now nest, of which the first `depth` are in use.
    frames: Vec<Frame>,
    depth: usize,
    heap: Heap,
    store: Vec<Word>,
    /// The location that each cell of the store has in the program's eyes, where registers count too.
    locations: Vec<usize>,
    next_location: usize,
    /// Fuel that has been paid for and not yet used.
    ticks: u64,
    held: Tally,
}

/// Where a call returns to.
#[derive(Clone, Copy, Default)]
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
            pc: 1,
            base: 0,
            frames: vec![Frame::default()],
            depth: 1,
            heap: Heap::default(),
            store: Vec::new(),
            locations: Vec::new(),
            next_location: 0,
            ticks: 0,
            held: Tally::default(),
        }
    }

    pub(crate) fn run(&mut self) -> Result<Value> {
        loop {
            self.fast();
            let (op, span) = (self.program.code.ops[self.pc], self.program.code.spans[self.pc]);
            if let Op::Halt = op {
                return self.result(self.stack[0]);
            }
            self.slow(op).map_err(|error| error.at(span))?;
        }
    }
}
