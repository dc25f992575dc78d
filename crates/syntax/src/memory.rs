//! Deep structures without deep trouble: a stack that grows, a pointer that drops without recursing far, and a count
//! of the bytes that both hold, so that the memory limit is exact and costs one addition.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::ops::Deref;
use std::rc::Rc;

/// The stack that any one piece of work between two calls of [`deep`] may use.
const HEADROOM: usize = 256 << 10;
const SEGMENT: usize = 4 << 20;
/// How deep drops may nest before the rest is put off.
const NESTED_DROPS: usize = 64;

thread_local! {
    static IN_USE: Cell<usize> = const { Cell::new(0) };
    static DROPPING: Cell<usize> = const { Cell::new(0) };
    static ANY_PUT_OFF: Cell<bool> = const { Cell::new(false) };
    // With no destructor it stays usable while the thread's other locals are dropped; it is empty by then.
    static PUT_OFF: ManuallyDrop<RefCell<Vec<Box<dyn Any>>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// The bytes that terms, values, environments and extra stack hold on this thread.
pub fn in_use() -> usize {
    IN_USE.get()
}

/// Runs `work`, on a new segment of stack if this one is nearly full. Every recursion over a tree goes through here.
#[inline]
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    if stacker::remaining_stack().is_some_and(|left| left >= HEADROOM) { work() } else { on_new_segment(work) }
}

/// Runs `work` on a new segment of stack.
#[cold]
#[inline(never)]
pub fn on_new_segment<T>(work: impl FnOnce() -> T) -> T {
    let _segment = Tally::new(SEGMENT);
    stacker::grow(SEGMENT, work)
}

/// How far the stack of this thread may grow before [`deep`] is needed. Asking this is one comparison.
#[derive(Clone, Copy, Debug)]
pub struct StackFloor(usize);

impl StackFloor {
    /// The floor of the segment that is in use now.
    pub fn here() -> StackFloor {
        let room = stacker::remaining_stack().unwrap_or(0).saturating_sub(HEADROOM + 1024);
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

/// Counts some bytes as [`in_use`] for as long as it lives.
#[derive(Debug, Default)]
pub struct Tally(usize);

impl Tally {
    /// Starts counting `bytes`.
    pub fn new(bytes: usize) -> Tally {
        IN_USE.set(IN_USE.get() + bytes);
        Tally(bytes)
    }
}

impl Drop for Tally {
    fn drop(&mut self) {
        IN_USE.set(IN_USE.get().saturating_sub(self.0));
    }
}

/// An `Rc` that counts as [`in_use`], and that can be dropped however long a chain hangs from it.
#[derive(Debug)]
pub struct Shared<T: Default + 'static>(Rc<Boxed<T>>);

/// Fields drop in order, so `_leave` runs once everything under `value` has gone.
#[derive(Debug, Default)]
struct Boxed<T: Default + 'static> {
    value: T,
    _leave: Leave,
}

#[derive(Debug, Default)]
struct Leave;

impl<T: Default> Shared<T> {
    /// Moves `value` to the heap.
    #[inline(always)]
    pub fn new(value: T) -> Self {
        IN_USE.with(|bytes| bytes.set(bytes.get() + Boxed::<T>::BYTES));
        Shared(Rc::new(Boxed { value, _leave: Leave }))
    }

    /// What tells this allocation from every other that is alive.
    #[inline]
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// Whether something else points here too.
    #[inline]
    pub fn is_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }
}

impl<T: Default> Boxed<T> {
    /// With the two reference counts and the allocator's own header and rounding.
    const BYTES: usize = (size_of::<T>() + 24).next_multiple_of(16);

    #[cold]
    #[inline(never)]
    fn put_off(&mut self) {
        let value = Box::new(mem::take(&mut self.value));
        PUT_OFF.with(|later| later.borrow_mut().push(value));
        ANY_PUT_OFF.set(true);
    }
}

impl<T: Default> Drop for Boxed<T> {
    #[inline]
    fn drop(&mut self) {
        IN_USE.set(IN_USE.get().wrapping_sub(Self::BYTES));
        if DROPPING.replace(DROPPING.get() + 1) == NESTED_DROPS {
            self.put_off();
        }
    }
}

impl Drop for Leave {
    #[inline]
    fn drop(&mut self) {
        if ANY_PUT_OFF.get() && DROPPING.get() == 1 {
            drop_what_was_put_off();
        }
        DROPPING.set(DROPPING.get() - 1);
    }
}

#[cold]
fn drop_what_was_put_off() {
    while ANY_PUT_OFF.replace(false) {
        drop(PUT_OFF.with(|later| later.take()));
    }
}

impl<T: Default> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        Shared(Rc::clone(&self.0))
    }
}

impl<T: Default> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0.value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Default)]
    struct Chain(#[expect(dead_code, reason = "only ever dropped")] Option<Shared<Chain>>);

    #[test]
    fn a_long_chain_is_counted_and_then_given_back() {
        let before = in_use();
        let chain = (0..1_000_000).fold(Chain(None), |rest, _| Chain(Some(Shared::new(rest))));
        assert_eq!(in_use() - before, 32_000_000);
        drop(chain);
        assert_eq!(in_use(), before);
    }
}
