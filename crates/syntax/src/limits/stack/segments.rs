//! Segments where `reused.rs` cannot be built, as in WebAssembly: each is made when it is needed, and then freed.

pub(super) fn remaining() -> Option<usize> {
    stacker::remaining_stack()
}

pub(super) fn run_on_another<T>(work: impl FnOnce() -> T) -> T {
    stacker::grow(super::SEGMENT, work)
}
