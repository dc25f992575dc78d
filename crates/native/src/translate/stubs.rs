//! Two small adapters between calling conventions: from Rust to compiled code, and from curried calls to direct ones.

use std::mem::offset_of;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, InstBuilder, MemFlags, Signature, Value};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;

use super::data::load;
use crate::context::Context;

/// The signature of compiled code: it takes `words` words and returns one, by a convention that has tail calls. The
/// remaining fuel is an extra last argument and a second result, so that it stays in a register.
pub(crate) fn signature(words: usize) -> Signature {
    let word = AbiParam::new(I64);
    Signature { params: vec![word; words + 1], returns: vec![word; 2], call_conv: CallConv::Tail }
}

/// Starts a function, and gives its parameters.
pub(super) fn begin(b: &mut FunctionBuilder<'_>) -> Vec<Value> {
    let block = b.create_block();
    b.append_block_params_for_function_params(block);
    b.switch_to_block(block);
    b.seal_block(block);
    b.block_params(block).to_vec()
}

/// The function through which Rust calls compiled code. It takes the context, the address of the code, and a pointer to
/// the code's arguments, of which there are `words`.
pub(crate) fn trampoline(mut b: FunctionBuilder<'_>, words: usize) {
    let given = begin(&mut b);
    let (context, code, pointer) = (given[0], given[1], given[2]);
    let mut arguments: Vec<_> =
        (0..words as i32).map(|n| b.ins().load(I64, MemFlags::trusted(), pointer, 8 * n)).collect();
    arguments.push(b.ins().load(I64, MemFlags::trusted(), context, offset_of!(Context, fuel) as i32));
    // Rust expects a call to preserve the pinned register, so it is saved and restored.
    let (saved, signature) = (b.ins().get_pinned_reg(I64), b.import_signature(signature(words)));
    b.ins().set_pinned_reg(context);
    let call = b.ins().call_indirect(signature, code, &arguments);
    b.ins().set_pinned_reg(saved);
    let (result, fuel) = (b.inst_results(call)[0], b.inst_results(call)[1]);
    b.ins().store(MemFlags::trusted(), fuel, context, offset_of!(Context, fuel) as i32);
    b.ins().return_(&[result]);
    b.finalize();
}

/// Takes a partial application and its `last` few arguments. It unpacks the earlier arguments from the heap, and
/// tail-calls `code` with them all.
pub(crate) fn uncurry(mut b: FunctionBuilder<'_>, arity: u32, last: u32, code: usize) {
    let given = begin(&mut b);
    let (context, mut f, mut arguments) = (b.ins().get_pinned_reg(I64), given[0], given[1..].to_vec());
    for _ in last..arity {
        arguments.insert(0, load(&mut b, context, f, 2));
        f = load(&mut b, context, f, 1);
    }
    arguments.insert(0, f);
    let (signature, code) = (b.import_signature(signature(1 + arity as usize)), b.ins().iconst(I64, code as i64));
    b.ins().return_call_indirect(signature, code, &arguments);
    b.finalize();
}
