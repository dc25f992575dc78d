//! The tricks for speed or space that start only past some threshold, which a small program never reaches. Each counts
//! its uses, so that a test can show that a law has been through it.

use std::cell::Cell;

/// Something that an engine does only for a large or a long run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trick {
    /// A name is looked up in the index of a long list of bindings.
    Index,
    /// A closure keeps only the bindings that it uses.
    Sweep,
    /// Under dynamic scope, a loop drops the bindings that are shadowed.
    DynamicSweep,
    /// Substitution uses the unfolding of a `fix` that it has kept.
    KeptUnfolding,
    /// A recursion goes on to a new segment of stack.
    StackGrowth,
    /// The vm collects the garbage of a heap that is in use.
    Collection,
    /// A run's state is compared with its earlier ones.
    CycleCheck,
    /// The free names of a vast but shared term are found one shared piece at a time.
    SharedFreeNames,
}

thread_local! {
    static USES: [Cell<u64>; 8] = const { [const { Cell::new(0) }; 8] };
}

impl Trick {
    /// Counts one use.
    #[inline]
    pub fn note(self) {
        USES.with(|uses| uses[self as usize].update(|count| count + 1));
    }

    /// How often this thread has used it.
    pub fn uses(self) -> u64 {
        USES.with(|uses| uses[self as usize].get())
    }
}
