//! Segments that are kept for the next time. A loop may cross the end of the stack on every turn, and a fresh segment costs
//! two system calls and a fault for each page that is touched.

use std::cell::{Cell, RefCell};

use corosensei::stack::{DefaultStack, Stack};

use super::{SEGMENT, top_of_stack};

/// How many idle segments a thread keeps. Unoptimised, frames are about ten times as large.
const SPARES: usize = if cfg!(debug_assertions) { 64 } else { 8 };

thread_local! {
/// The lowest address of the segment that is in use; 0 on the thread's own stack.
static BOTTOM: Cell<usize> = const { Cell::new(0) };
static IDLE: RefCell<Vec<DefaultStack>> = const { RefCell::new(Vec::new()) };
}

/// The bytes left on the stack that is in use, if that is known.
#[inline]
pub(super) fn remaining() -> Option<usize> {
    // Other code may have gone on to a stack of its own.
    Some(top_of_stack().wrapping_sub(BOTTOM.get())).filter(|left| *left <= SEGMENT).or_else(stacker::remaining_stack)
}

/// Goes back to the segment before, even on a panic.
struct Restore(usize);

impl Drop for Restore {
    fn drop(&mut self) {
        BOTTOM.set(self.0);
    }
}

pub(super) fn run_on_another<T>(work: impl FnOnce() -> T) -> T {
    // While a thread ends, its idle segments may have gone already.
    let idle = IDLE.try_with(|idle| idle.borrow_mut().pop()).ok().flatten();
    let mut segment = idle.unwrap_or_else(|| DefaultStack::new(SEGMENT).expect("there is memory for more stack"));
    let _restore = Restore(BOTTOM.replace(segment.base().get() - SEGMENT));
    let result = corosensei::on_stack(&mut segment, work);
    let _ = IDLE.try_with(|idle| {
        let mut idle = idle.borrow_mut();
        if idle.len() < SPARES {
            idle.push(segment);
        }
    });
    result
}

#[test]
fn a_second_visit_gets_the_same_segment_and_a_panic_leaves_the_first_as_it_was() {
    let before = BOTTOM.get();
    assert_eq!(run_on_another(|| BOTTOM.get()), run_on_another(|| BOTTOM.get()));
    assert!(run_on_another(remaining).is_some_and(|left| left > SEGMENT / 2));
    assert!(std::panic::catch_unwind(|| run_on_another(|| panic!("on another segment"))).is_err());
    assert_eq!(BOTTOM.get(), before);
}
