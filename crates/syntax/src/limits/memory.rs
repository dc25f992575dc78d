//! [`Shared`], the `Rc` of terms, values and environments. It adds two things:
//!
//! - It counts the bytes that it holds, so checking the memory limit takes no walk.
//! - Dropping a long chain of them does not overflow the stack. Past a certain depth, the rest of the chain is put on a list,
//!   which the outermost drop empties in a loop.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::ops::Deref;
use std::rc::Rc;

/// How deep drops may nest before the rest is deferred.
const MAX_DROP_DEPTH: usize = 64;

thread_local! {
    static IN_USE: Cell<usize> = const { Cell::new(0) };
    static DROP_DEPTH: Cell<usize> = const { Cell::new(0) };
    static ANY_DEFERRED: Cell<bool> = const { Cell::new(false) };
    // With no destructor it stays usable while the thread's other locals are dropped; it is empty by then.
    static DEFERRED: ManuallyDrop<RefCell<Vec<Box<dyn Any>>>> = const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// The bytes that terms, values, environments and extra stack hold on this thread.
pub fn in_use() -> usize {
    IN_USE.get()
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

/// Fields drop in order, so `_after_drop` runs once everything under `value` has gone.
#[derive(Debug, Default)]
struct Boxed<T: Default + 'static> {
    value: T,
    _after_drop: AfterDrop,
}

#[derive(Debug, Default)]
struct AfterDrop;

impl<T: Default> Shared<T> {
    /// Moves `value` to the heap.
    #[inline(always)]
    pub fn new(value: T) -> Self {
        IN_USE.with(|bytes| bytes.set(bytes.get() + Boxed::<T>::BYTES));
        Shared(Rc::new(Boxed { value, _after_drop: AfterDrop }))
    }

    /// An identity, which no other live one has.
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
    fn defer(&mut self) {
        let value = Box::new(mem::take(&mut self.value));
        DEFERRED.with(|later| later.borrow_mut().push(value));
        ANY_DEFERRED.set(true);
    }
}

impl<T: Default> Drop for Boxed<T> {
    #[inline]
    fn drop(&mut self) {
        IN_USE.set(IN_USE.get().wrapping_sub(Self::BYTES));
        if DROP_DEPTH.replace(DROP_DEPTH.get() + 1) == MAX_DROP_DEPTH {
            self.defer();
        }
    }
}

impl Drop for AfterDrop {
    #[inline]
    fn drop(&mut self) {
        if ANY_DEFERRED.get() && DROP_DEPTH.get() == 1 {
            drop_deferred();
        }
        DROP_DEPTH.set(DROP_DEPTH.get() - 1);
    }
}

#[cold]
fn drop_deferred() {
    while ANY_DEFERRED.replace(false) {
        drop(DEFERRED.with(|later| later.take()));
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
