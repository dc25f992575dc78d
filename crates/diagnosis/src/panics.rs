//! An evaluator with a missing arm panics on thousands of programs. One message is enough.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::thread;

thread_local! {
    static HAS_SHOWN_ONE: Cell<bool> = const { Cell::new(false) };
    static IS_SILENT: Cell<bool> = const { Cell::new(false) };
}

/// Lets the next panic of a subject be printed.
pub(crate) fn show_next_panic() {
    HAS_SHOWN_ONE.set(false);
}

/// Runs `work`, and catches its panic. That is printed only if it is the first.
pub(crate) fn catch_showing_one<T>(work: impl FnOnce() -> T) -> thread::Result<T> {
    // The hook belongs to the whole process, so ours hands on every panic but those that this thread has silenced.
    static HOOK: Once = Once::new();
    if HAS_SHOWN_ONE.get() && !thread::panicking() {
        HOOK.call_once(|| {
            let earlier = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                if !IS_SILENT.get() {
                    earlier(panic);
                }
            }));
        });
    }
    let was_silent = IS_SILENT.replace(HAS_SHOWN_ONE.get());
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    IS_SILENT.set(was_silent);
    HAS_SHOWN_ONE.set(HAS_SHOWN_ONE.get() || result.is_err());
    result
}
