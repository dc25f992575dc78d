//! What compiled code and the driver share.

use rungs_vm::internal::word::{MOVED, Word};
use rungs_vm::internal::{Pc, Reg};

/// What a function returns once it has suspended. No value has this tag.
pub(crate) const SUSPENDED: Word = Word(MOVED);

/// What a function returns if it raises. The value is in the [`Context`].
pub(crate) const RAISED: Word = Word::tagged(MOVED, 1);

/// The state of a run, which compiled code finds through a register that is kept for it.
#[repr(C)]
pub(crate) struct Context {
    /// How many more calls and turns of loops are paid for.
    pub(crate) fuel: u64,
    pub(crate) heap: *mut Word,
    /// The heap's first free word, and its length.
    pub(crate) free: usize,
    pub(crate) end: usize,
    pub(crate) next_location: i64,
    /// A call is made only while the stack pointer is above this.
    pub(crate) stack_limit: usize,
    /// By the number of a function.
    pub(crate) entries: *const Entries,
    /// Where the next function to suspend writes its live registers, and then the number of its [`Site`].
    pub(crate) spill_buffer: *mut Word,
    /// The latest value that a function has raised to its caller, and the instruction that did.
    pub(crate) raised: Word,
    pub(crate) raised_at: i64,
}

/// How a run of compiled code has ended.
pub(crate) enum Exit {
    Returned(Word),
    /// With so many words of notes.
    Suspended(usize),
    Raised(Word, Pc),
}

/// The addresses of one function's code. Each is 0 until that is compiled.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(crate) struct Entries {
    /// It takes the closure and all the arguments.
    pub(crate) direct: usize,
    /// It takes the function that lacks just its last argument, and that argument.
    pub(crate) applied: usize,
    /// Likewise, with its last two.
    pub(crate) applied_to_two: usize,
    /// `fix` of it, which takes the closure twice.
    pub(crate) unfolded: usize,
}

/// A place at which compiled code may suspend.
pub(crate) struct Site {
    pub(crate) pc: Pc,
    /// Those that it writes down.
    pub(crate) registers: Vec<Reg>,
    /// If the instruction is a call that has begun, the register for its result. Otherwise it is yet to be done.
    pub(crate) waits_for: Option<Reg>,
}
