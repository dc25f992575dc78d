//! A pointer into a slice, which reads and writes without bounds checks. It is the vm's one use of `unsafe`, and makes
//! it about a third faster.
//!
//! The inner loop has three cursors, and each stays in bounds for a reason that [`check`] or the loop itself tests.
//!
//! - **Instructions.** Every jump, entry and next instruction is inside the code. A return goes to the instruction after
//!   a call, or to the `Halt` at 0.
//! - **Registers.** Every register that the code names is below `Code::registers`. The loop starts, and a call slides the
//!   window up, only if that many words lie ahead. A return slides it back by what its call slid it.
//! - **Frames.** A call tests for room. A return takes the frame of its call, or else the first frame, which halts.
//!   Once that is taken, the loop starts only at the `Halt`.
//!
//! A debug build, which the tests use, checks every access all the same.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::{Index, IndexMut, Range};

use crate::code::{Code, Op, Pc, Place};

/// Panics unless every register and address is in bounds, in the instructions from `start` on and the functions from
/// `first` on. The cursors rely on this.
pub(crate) fn check(code: &Code, start: usize, first: usize) {
    let (is_register, is_pc) = (|r| (r as usize) < code.registers, |pc| (pc as usize) < code.ops.len());
    for (pc, &op) in (start as Pc..).zip(&code.ops[start..]) {
        let (written, read) = op.registers();
        let entry = if let Op::CallKnown(.., to) | Op::TailCallKnown(.., to) = op { to } else { 0 };
        assert!(read.into_iter().chain([written]).flatten().all(is_register));
        assert!(op.successors(pc).into_iter().flatten().chain([entry]).all(is_pc));
    }
    for function in &code.functions[first..] {
        assert!(is_pc(function.entry) && is_register(function.arity.max(1)));
        assert!(function.captures.iter().all(|(place, _)| !matches!(place, Place::Register(r) if !is_register(*r))));
    }
}

pub(super) struct Cursor<'a, T> {
    here: *mut T,
    all: Range<*mut T>,
    slice: PhantomData<&'a mut [T]>,
}

impl<'a, T> Cursor<'a, T> {
    /// # Safety
    ///
    /// However the caller moves the cursor, it must index only items of `slice`.
    #[inline(always)]
    pub(super) unsafe fn new(slice: &'a mut [T], position: usize) -> Self {
        assert!(position <= slice.len());
        let all = slice.as_mut_ptr_range();
        Cursor { here: all.start.wrapping_add(position), all, slice: PhantomData }
    }

    #[inline(always)]
    pub(super) fn position(&self) -> usize {
        (self.here.addr() - self.all.start.addr()) / size_of::<T>()
    }

    /// Whether at least `count` items lie ahead.
    #[inline(always)]
    pub(super) fn has(&self, count: usize) -> bool {
        self.here.wrapping_add(count) <= self.all.end
    }

    #[inline(always)]
    pub(super) fn go_to(&mut self, position: u32) {
        self.here = self.all.start.wrapping_add(position as usize);
    }

    #[inline(always)]
    pub(super) fn advance(&mut self, count: u32) {
        self.here = self.here.wrapping_add(count as usize);
    }

    #[inline(always)]
    pub(super) fn retreat(&mut self, count: u32) {
        self.here = self.here.wrapping_sub(count as usize);
    }

    #[inline(always)]
    fn at(&self, offset: u32) -> *mut T {
        let item = self.here.wrapping_add(offset as usize);
        debug_assert!(self.all.contains(&item));
        item
    }
}

impl<T> Index<u32> for Cursor<'_, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, offset: u32) -> &T {
        // SAFETY: it is in bounds, as the caller of `new` promised, and the slice is borrowed for as long as the cursor lives.
        unsafe { &*self.at(offset) }
    }
}

impl<T> IndexMut<u32> for Cursor<'_, T> {
    #[inline(always)]
    fn index_mut(&mut self, offset: u32) -> &mut T {
        // SAFETY: likewise.
        unsafe { &mut *self.at(offset) }
    }
}
