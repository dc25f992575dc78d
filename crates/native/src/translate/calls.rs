//! Calls. A function calls itself directly, and any other through the table of entries; if the callee is not compiled
//! yet, the caller suspends. A short function whose code is known is inlined.
//!
//! Throughout, `to` is the register for the result, or `None` for a tail call.

use std::collections::BTreeSet;
use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlags, Value};
use rungs_vm::internal::word::{CLOSURE, PARTIAL, Word};
use rungs_vm::internal::{Op, Pc, Reg};

use super::{Caller, Translator, stubs};
use crate::context::{Context, Entries, RAISED, SUSPENDED, Site};
use crate::flow::{Liveness, analyse, function_at, live_in_handler};

/// The most instructions in a function that is inlined, and in the function that it is inlined into.
const MAX_INLINED_SIZE: usize = 40;
const MAX_CALLER_SIZE: usize = 200;

impl Translator<'_, '_> {
    /// Calls a function whose code is known, with its arguments in the registers from `first` on.
    pub(super) fn call_known(&mut self, to: Option<Reg>, f: Reg, first: Reg, entry: Pc) {
        let id = function_at(self.unit.code, entry).expect("a known call goes to the start of a function");
        let arity = self.unit.code.functions[id as usize].arity;
        let registers: Vec<_> = [f].into_iter().chain(first..first + arity).collect();
        if let Some(to) = to
            && self.caller.is_none()
            && self.flow.len() <= MAX_CALLER_SIZE
            && let Some(flow) = analyse(self.unit.code, entry)
            && flow.len() <= MAX_INLINED_SIZE
        {
            return self.inline(to, &registers, entry, &flow);
        }
        let arguments: Vec<_> = registers.into_iter().map(|register| self.get(register)).collect();
        let header = self.word(Word::header(id, 0));
        let code = if entry == self.unit.entry { None } else { Some(self.entry(header, offset_of!(Entries, direct))) };
        self.call(to, code, &arguments);
    }

    /// An inlined call still uses fuel and checks the depth, so that limits are reached just where they are on the vm.
    fn inline(&mut self, to: Reg, registers: &[Reg], entry: Pc, flow: &Liveness) {
        self.guard_stack();
        self.spend_fuel();
        let arguments: Vec<_> = registers.iter().map(|&it| (self.get(it), self.small.contains(&it))).collect();
        let caller = Caller {
            on_return: self.b.create_block(),
            on_suspend: self.suspension_in_a_call(to),
            on_raise: self.on_raise(),
        };
        let result = self.b.append_block_param(caller.on_return, I64);

        let mut callee = Translator::new(self.b, self.unit, flow, self.sites, Some(caller), [self.context, self.fuel]);
        for (parameter, (value, is_small)) in (0..).zip(arguments) {
            callee.set(parameter, value);
            if is_small {
                callee.small.insert(parameter);
            }
        }
        callee.function(entry);
        self.b.switch_to_block(caller.on_return);
        self.set(to, result);
    }

    /// Applies any function to one more argument. If that is not its last, the value is a partial application.
    pub(super) fn apply(&mut self, to: Option<Reg>, f: Reg, a: Reg) {
        let (f, a) = (self.get(f), self.get(a));
        let tag = self.b.ins().band_imm(f, 15 ^ CLOSURE ^ PARTIAL);
        self.guard_compare(tag, IntCC::Equal, CLOSURE);
        let header = self.load(f, 0);
        let missing = self.b.ins().ushr_imm(header, 32);
        let is_last = self.b.ins().icmp_imm(IntCC::Equal, missing, 1);
        let (full_call, partial_call) = (self.b.create_block(), self.b.create_block());
        let done = if to.is_some() { Some(self.b.create_block()) } else { None };
        self.b.ins().brif(is_last, full_call, &[], partial_call, &[]);

        self.b.switch_to_block(full_call);
        let code = self.entry(header, offset_of!(Entries, applied));
        self.call(to, Some(code), &[f, a]);
        if let Some(done) = done {
            self.b.ins().jump(done, &[]);
        }

        self.b.switch_to_block(partial_call);
        if let Some(to) = to {
            self.apply_to_two(to, header, f, a);
        }
        // A partial application uses no fuel, but the vm stops here if there is none, so this code must too.
        let fuel = self.b.use_var(self.fuel);
        self.guard(fuel);
        let header = self.b.ins().iadd_imm(header, -Word::header(0, 1).0);
        let partial = self.allocate(PARTIAL, &[header, f, a]);
        if let Some((to, done)) = to.zip(done) {
            self.set(to, partial);
            self.b.ins().jump(done, &[]);
            self.b.switch_to_block(done);
        } else {
            self.emit_return(partial);
        }
    }

    /// In `f a b`, the next instruction gives `b` to the `partial` application. If that is all that `f` lacks, this makes
    /// the one call and skips that instruction, so nothing is allocated.
    fn apply_to_two(&mut self, partial: Reg, header: Value, f: Value, a: Value) {
        let (to, b) = match self.unit.code.ops[self.pc as usize + 1] {
            Op::Call(to, g, b) if g == partial && to == partial && b != partial => (Some(to), b),
            Op::TailCall(g, b) if g == partial && b != partial => (None, b),
            _ => return,
        };
        let missing = self.b.ins().ushr_imm(header, 32);
        let is_missing_two = self.b.ins().icmp_imm(IntCC::Equal, missing, 2);
        let (full_call, partial_call) = (self.b.create_block(), self.b.create_block());
        self.b.ins().brif(is_missing_two, full_call, &[], partial_call, &[]);

        self.b.switch_to_block(full_call);
        let (code, b) = (self.entry(header, offset_of!(Entries, applied_to_two)), self.get(b));
        self.pc += 1;
        self.call(to, Some(code), &[f, a, b]);
        if to.is_some() {
            self.jump(self.pc + 1);
        }
        self.pc -= 1;
        self.b.switch_to_block(partial_call);
    }

    pub(super) fn fix(&mut self, to: Option<Reg>, f: Reg) {
        let f = self.tagged(f, CLOSURE);
        let header = self.load(f, 0);
        let code = self.entry(header, offset_of!(Entries, unfolded));
        self.call(to, Some(code), &[f, f]);
    }

    /// Loads one of the [`Entries`] of the function that has this header, and suspends if it is not compiled yet.
    fn entry(&mut self, header: Value, which: usize) -> Value {
        let doubled_id = self.b.ins().band_imm(header, i64::from(u32::MAX));
        let offset = self.b.ins().imul_imm(doubled_id, size_of::<Entries>() as i64 / 2);
        let table = self.constant_field(offset_of!(Context, entries));
        let entries = self.b.ins().iadd(table, offset);
        let code = self.b.ins().load(I64, MemFlags::trusted(), entries, which as i32);
        self.guard(code);
        code
    }

    /// Calls `code`, or with `None` the unit that is being compiled. If the callee suspends, so does the caller.
    fn call(&mut self, to: Option<Reg>, code: Option<Value>, arguments: &[Value]) {
        let code = code.map(|code| (self.b.import_signature(stubs::signature(arguments.len())), code));
        if to.is_none() && self.caller.is_none() {
            self.spend_fuel();
            let arguments = &[arguments, &[self.b.use_var(self.fuel)]].concat();
            match code {
                Some((signature, code)) => self.b.ins().return_call_indirect(signature, code, arguments),
                None => self.b.ins().return_call(self.unit.itself, arguments),
            };
            return;
        }
        self.guard_stack();
        self.spend_fuel();
        let arguments = &[arguments, &[self.b.use_var(self.fuel)]].concat();
        let call = match code {
            Some((signature, code)) => self.b.ins().call_indirect(signature, code, arguments),
            None => self.b.ins().call(self.unit.itself, arguments),
        };
        let (result, fuel) = (self.b.inst_results(call)[0], self.b.inst_results(call)[1]);
        self.b.def_var(self.fuel, fuel);
        self.reload_context();
        if let Some(landing) = self.on_raise() {
            let has_raised = self.b.ins().icmp_imm(IntCC::Equal, result, RAISED.0);
            self.continue_in_new_block(|b, next| _ = b.ins().brif(has_raised, landing, &[], next, &[]));
        }
        let has_suspended = self.b.ins().icmp_imm(IntCC::Equal, result, SUSPENDED.0);
        if let Some(to) = to {
            let suspend = self.suspension_in_a_call(to);
            self.continue_in_new_block(|b, next| _ = b.ins().brif(has_suspended, suspend, &[], next, &[]));
            self.set(to, result);
        } else if let Some(caller) = self.caller {
            self.b.ins().brif(has_suspended, caller.on_suspend, &[], caller.on_return, &[result.into()]);
        }
    }

    fn guard_stack(&mut self) {
        let (top, stack_limit) =
            (self.b.ins().get_stack_pointer(I64), self.constant_field(offset_of!(Context, stack_limit)));
        let has_room = self.b.ins().icmp(IntCC::UnsignedGreaterThan, top, stack_limit);
        self.guard(has_room);
    }

    /// The block that suspends while waiting for a result for `to`.
    fn suspension_in_a_call(&mut self, to: Reg) -> Block {
        let after = self.flow[&(self.pc + 1)].iter().copied().filter(|it| *it != to);
        let live: BTreeSet<_> = after.chain(live_in_handler(self.unit.code, self.flow, self.pc)).collect();
        self.suspension(Site { pc: self.pc, registers: live.into_iter().collect(), waits_for: Some(to) })
    }
}
