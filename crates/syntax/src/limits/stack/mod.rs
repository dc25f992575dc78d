//! A stack that grows by segments, so that recursion over a tree cannot overflow.

#[cfg_attr(all(any(unix, windows), any(target_arch = "x86_64", target_arch = "aarch64")), path = "reused.rs")]
mod segments;

use std::mem;

use crate::limits::memory::Tally;
use crate::limits::tricks::Trick;

/// The stack that any one piece of work between two calls of [`deep`] may use.
const HEADROOM: usize = 256 << 10;
const SEGMENT: usize = 4 << 20;

/// Runs `work`, on a new segment of stack if this one is nearly full. Every recursion over a tree goes through here.
#[inline]
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    if segments::remaining().is_some_and(|left| left >= HEADROOM) { work() } else { on_new_segment(work) }
}

/// Runs `work` on a new segment of stack.
#[cold]
#[inline(never)]
pub fn on_new_segment<T>(work: impl FnOnce() -> T) -> T {
    Trick::StackGrowth.note();
    let _segment = Tally::new(SEGMENT);
    segments::run_on_another(work)
}

/// How far the stack of this thread may grow before [`deep`] is needed. Asking this is one comparison.
#[derive(Clone, Copy, Debug)]
pub struct StackFloor(usize);

impl StackFloor {
    /// The floor of the segment that is in use now.
    pub fn here() -> StackFloor {
        let room = segments::remaining().unwrap_or(0).saturating_sub(HEADROOM + 1024);
        StackFloor(top_of_stack().saturating_sub(room))
    }

    /// Whether the stack has got this far.
    #[inline(always)]
    pub fn is_reached(self) -> bool {
        top_of_stack() < self.0
    }
}

#[inline(always)]
fn top_of_stack() -> usize {
    let local = mem::MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}
