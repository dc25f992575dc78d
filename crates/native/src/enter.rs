//! Calling compiled code, and freeing it. Machine code cannot be run without `unsafe`; apart from the call of `enter`
//! in `jit.rs`, all of the crate's is here.
//!
//! Compiled code touches five things, and stays inside each.
//!
//! - **The heap.** It reads through a word only once that word's tag is tested, or if the word is the closure of the running
//!   function or a link of a partial application. Every such word in a register or on the heap points at a whole object,
//!   which the collector sees to. It writes a new object only after testing for room. The heap is borrowed meanwhile, so
//!   it cannot move.
//! - **The entries.** The table has a row for every function of the program, and an entry is called only if it is not 0,
//!   with the number of words that it was compiled for.
//! - **The stack.** A call is made only while the stack pointer is above `stack_limit`, and the driver has left room
//!   below that for any one frame.
//! - **The spill buffer.** A call takes at least `MIN_FRAME_BYTES` of stack, so `stack_limit` bounds how many calls can
//!   suspend at once. It is set so that the buffer would hold the longest spill from each.
//! - **The context**, at the offsets that Rust gives its fields.

#![allow(unsafe_code)]

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Signature};
use cranelift_jit::JITModule;
use cranelift_module::{FuncId, Module, ModuleError};
use rungs_vm::internal::word::Word;
use rungs_vm::internal::{Pc, Reg, VmState};
use rustc_hash::FxHashMap;

use crate::context::{Context, Entries, Exit, RAISED, SUSPENDED};
use crate::translate::stubs;

/// The bytes of stack that compiled calls may use, and the size of the stack that the driver must run on.
const CALL_STACK_BYTES: usize = 32 << 20;
pub(crate) const STACK: usize = CALL_STACK_BYTES + (4 << 20);
/// The least stack for each call. A return address and a frame pointer take 16 bytes, but a function may share its
/// frame with one that is inlined into it.
const MIN_FRAME_BYTES: usize = 8;

/// The address of some finished code, which only [`Memory::finish`] can make.
#[derive(Clone, Copy)]
pub(crate) struct Address(usize);

impl Address {
    pub(crate) fn get(self) -> usize {
        self.0
    }
}

/// Machine code that does what the vm would from some instruction on.
pub(crate) struct Compiled {
    pub(crate) trampoline: Address,
    pub(crate) code: Address,
    pub(crate) parameters: Vec<Reg>,
}

/// The memory that holds the code of one run.
pub(crate) struct Memory {
    module: Option<JITModule>,
    /// The signature of the code at each address.
    signatures: FxHashMap<usize, Signature>,
    /// The signature of every trampoline.
    pub(crate) trampoline: Signature,
}

impl Memory {
    pub(crate) fn new(module: JITModule) -> Memory {
        let word = AbiParam::new(I64);
        let trampoline =
            Signature { params: vec![word; 3], returns: vec![word], call_conv: module.isa().default_call_conv() };
        Memory { module: Some(module), signatures: FxHashMap::default(), trampoline }
    }

    pub(crate) fn module(&mut self) -> &mut JITModule {
        self.module.as_mut().expect("it is taken only to be dropped")
    }

    /// Makes a function that has been defined ready to run.
    pub(crate) fn finish(&mut self, id: FuncId) -> Result<Address, Box<ModuleError>> {
        self.module().finalize_definitions()?;
        let address = self.module().get_finalized_function(id).expose_provenance();
        let signature = self.module().declarations().get_function_decl(id).signature.clone();
        self.signatures.insert(address, signature);
        Ok(Address(address))
    }

    /// Runs `compiled`.
    ///
    /// # Safety
    ///
    /// `compiled` and every entry must have been translated into this memory from the program that `state` is running.
    /// `entries` must have a row for each of its functions, and no suspension in that code may write more than
    /// `longest_spill` words.
    pub(crate) unsafe fn enter(
        &self,
        compiled: &Compiled,
        entries: &[Entries],
        longest_spill: usize,
        state: VmState<'_>,
        spill_buffer: &mut [i64],
    ) -> Exit {
        assert!(
            self.signatures.get(&compiled.trampoline.0) == Some(&self.trampoline),
            "this trampoline is not in this memory"
        );
        let expected = stubs::signature(compiled.parameters.len());
        assert!(
            self.signatures.get(&compiled.code.0) == Some(&expected),
            "this is no code of this memory, or takes other words"
        );
        let arguments: Vec<Word> =
            compiled.parameters.iter().map(|&register| state.registers[register as usize]).collect();
        let frames =
            state.depth.min((spill_buffer.len() / longest_spill).checked_sub(2).expect("two spilled frames fit"));
        let room = stacker::remaining_stack().unwrap_or(0).saturating_sub(1 << 20).min(CALL_STACK_BYTES);
        let start = spill_buffer.as_mut_ptr().cast::<Word>();
        let mut context = Context {
            fuel: *state.fuel,
            heap: state.heap.as_mut_ptr(),
            free: *state.free,
            end: state.heap.len(),
            next_location: *state.next_location,
            stack_limit: (&raw const start).addr() - room.min(frames.saturating_mul(MIN_FRAME_BYTES)),
            entries: entries.as_ptr(),
            spill_buffer: start,
            raised: Word::default(),
            raised_at: 0,
        };
        // SAFETY: the trampoline was checked above to have this signature, `self` keeps it and the code alive, and the
        // code stays in bounds as the top of this file argues.
        let result = unsafe {
            let trampoline: extern "C" fn(*mut Context, usize, *const Word) -> i64 =
                std::mem::transmute(std::ptr::with_exposed_provenance::<u8>(compiled.trampoline.0));
            trampoline(&raw mut context, compiled.code.0, arguments.as_ptr())
        };
        (*state.fuel, *state.free, *state.next_location) = (context.fuel, context.free, context.next_location);
        match Word(result) {
            SUSPENDED => Exit::Suspended((context.spill_buffer.addr() - start.addr()) / size_of::<Word>()),
            RAISED => Exit::Raised(context.raised, context.raised_at as Pc),
            result => Exit::Returned(result),
        }
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: code runs only in `enter`, which borrows `self`, so none is running now.
            unsafe { module.free_memory() };
        }
    }
}
