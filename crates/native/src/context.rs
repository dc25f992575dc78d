//! What compiled code and the driver share.

use rungs_vm::internal::word::{MOVED, Word};
use rungs_vm::internal::{Pc, Reg};

/// What a function returns once it has suspended. No value has this tag.
pub(crate) const SUSPENDED: Word = Word(MOVED);

/// What a function returns if it raises. The value is in the [`Context`].
pub(crate) const RAISED: Word = Word::tagged(MOVED, 1);

/// The state of a run. Compiled code finds it through the pinned register, a machine register that is used for nothing
/// else.
#[repr(C)]
pub(crate) struct Context {
    /// How many more calls and turns of loops may run before the vm must supply more fuel.
    pub(crate) fuel: u64,
    pub(crate) heap: *mut Word,
    /// The heap's first free word, and its length.
    pub(crate) free: usize,
    pub(crate) end: usize,
    pub(crate) next_location: i64,
    /// A call is made only while the stack pointer is above this.
    pub(crate) stack_limit: usize,
    /// The table of entry points, indexed by function number.
    pub(crate) entries: *const Entries,
    /// The next free word of the spill buffer. A function that suspends writes its live registers here, and then the
    /// number of its [`Site`].
    pub(crate) spill_buffer: *mut Word,
    /// The value that a function last raised to its caller, and the address of that `raise`.
    pub(crate) raised: Word,
    pub(crate) raised_at: i64,
}

/// How a run of compiled code has ended.
pub(crate) enum Exit {
    Returned(Word),
    /// It has written this many words to the spill buffer.
    Suspended(usize),
    Raised(Word, Pc),
}

/// The addresses of one function's code. Each is 0 until that is compiled.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(crate) struct Entries {
    /// Takes the closure and all the arguments.
    pub(crate) direct: usize,
    /// Takes a function that is missing just one argument, and that argument.
    pub(crate) applied: usize,
    /// Takes a function that is missing just two arguments, and those two.
    pub(crate) applied_to_two: usize,
    /// The code for `fix` of this function. It takes the closure twice: as its closure, and as its argument.
    pub(crate) unfolded: usize,
}

/// A point at which compiled code may suspend.
pub(crate) struct Site {
    pub(crate) pc: Pc,
    /// The registers that it spills, in order.
    pub(crate) registers: Vec<Reg>,
    /// If the instruction is a call in progress, the register for its result. If `None`, the vm must run the
    /// instruction.
    pub(crate) waits_for: Option<Reg>,
}
