//! From the vm's instructions to Cranelift's IR, an instruction at a time.

mod calls;
mod data;
mod exceptions;
mod loops;
mod numbers;
pub(crate) mod stubs;
mod suspend;

use std::collections::{BTreeMap, BTreeSet};
use std::mem::offset_of;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, FuncRef, Inst, InstBuilder, MemFlags, Value};
use cranelift_frontend::{FunctionBuilder, Variable};
use rungs_vm::internal::word::{CELL, CONS, PAIR, Word};
use rungs_vm::internal::{Code, Op, Pc, Reg};

use crate::context::{Context, Site};
use crate::flow::Liveness;

/// A unit of compilation: the code that is reachable from one entry, which becomes one function of machine code.
#[derive(Clone, Copy)]
pub(crate) struct Unit<'a> {
    pub(crate) code: &'a Code,
    pub(crate) has_integers: bool,
    /// A function's start, or the head of a loop that the vm was running.
    pub(crate) entry: Pc,
    pub(crate) itself: FuncRef,
}

/// The blocks of its caller that an inlined function jumps to when it ends.
#[derive(Clone, Copy)]
struct Caller {
    /// Takes the result as a block parameter.
    on_return: Block,
    on_suspend: Block,
    on_raise: Option<Block>,
}

/// Translates one function. An inlined function gets a translator of its own.
struct Translator<'a, 'f> {
    b: &'a mut FunctionBuilder<'f>,
    unit: Unit<'a>,
    flow: &'a Liveness,
    sites: &'a mut Vec<Site>,
    caller: Option<Caller>,
    variables: BTreeMap<Reg, Variable>,
    /// For each jump target: its block, and the registers that hold small numbers on every path to it seen so far.
    labels: BTreeMap<Pc, (Block, BTreeSet<Reg>)>,
    /// The loops, by the address of their first instruction.
    loops: BTreeMap<Pc, loops::Loop>,
    /// The address of the [`Context`].
    context: Variable,
    /// The fuel that is left.
    fuel: Variable,
    /// The current instruction; the registers known to hold small numbers there; and its side exit, once it has one.
    pc: Pc,
    small: BTreeSet<Reg>,
    side_exit: Option<Block>,
    /// The blocks that suspend. They are emitted last, away from the hot code.
    suspensions: Vec<(Block, Vec<Value>, Site)>,
    /// The blocks that a call goes to if it raises. They are emitted last too.
    landing_pads: Vec<(Block, exceptions::LandingPad)>,
}

/// Writes the IR of `unit`, which is given the registers `parameters`, and adds the places where it may suspend to `sites`.
pub(crate) fn translate(
    mut b: FunctionBuilder<'_>,
    unit: Unit<'_>,
    flow: &Liveness,
    parameters: &[Reg],
    sites: &mut Vec<Site>,
) {
    let arguments = stubs::begin(&mut b);
    let (context, fuel) = (b.declare_var(I64), b.declare_var(I64));
    b.def_var(fuel, arguments[parameters.len()]);
    let mut t = Translator::new(&mut b, unit, flow, sites, None, [context, fuel]);
    t.reload_context();
    for (&register, value) in parameters.iter().zip(arguments) {
        t.set(register, value);
    }
    t.function(unit.entry);
    b.seal_all_blocks();
    b.finalize();
}

impl<'a, 'f> Translator<'a, 'f> {
    fn new(
        b: &'a mut FunctionBuilder<'f>,
        unit: Unit<'a>,
        flow: &'a Liveness,
        sites: &'a mut Vec<Site>,
        caller: Option<Caller>,
        [context, fuel]: [Variable; 2],
    ) -> Self {
        let (variables, labels, loops, pc, small, side_exit, suspensions, landing_pads) = Default::default();
        Translator {
            b,
            unit,
            flow,
            sites,
            caller,
            variables,
            labels,
            loops,
            context,
            fuel,
            pc,
            small,
            side_exit,
            suspensions,
            landing_pads,
        }
    }

    fn function(mut self, entry: Pc) {
        let jump_back =
            |&pc: &Pc| if let Op::Again(head) = self.unit.code.ops[pc as usize] { Some((head, pc)) } else { None };
        let ends_of_loops = BTreeMap::from_iter(self.flow.keys().filter_map(jump_back));
        let mut next = Some(entry);
        for &pc in self.flow.keys() {
            if next != Some(pc) || self.labels.contains_key(&pc) {
                if let Some(next) = next {
                    self.jump(next);
                }
                self.label(pc);
                let block;
                (block, self.small) = self.labels[&pc].clone();
                self.b.switch_to_block(block);
            }
            let op = self.unit.code.ops[pc as usize];
            (self.pc, self.side_exit, next) = (pc, None, op.successors(pc)[0]);
            if let Some(&end) = ends_of_loops.get(&pc) {
                self.begin_loop(end);
            }
            self.instruction(op);
        }
        self.write_suspensions();
        self.write_landing_pads();
    }

    fn instruction(&mut self, op: Op) {
        use numbers::Operand::{Constant, Register};
        match op {
            Op::Move(to, a) => self.copy(to, a),
            Op::Constant(to, word) => self.constant(to, Word(word)),

            Op::Add(to, a, b) => self.add(to, a, Register(b)),
            Op::Sub(to, a, b) => self.subtract(to, a, Register(b)),
            Op::Mul(to, a, b) => self.multiply(to, a, Register(b)),
            Op::Div(to, a, b) => self.divide(to, a, Register(b)),
            Op::Mod(to, a, b) => self.remainder(to, a, Register(b)),
            Op::ModConstant(to, a, k) => self.remainder(to, a, Constant(k)),
            Op::Raise(a) => self.raise(a),
            Op::AddConstant(to, a, k) => self.add(to, a, Constant(k)),
            Op::SubConstant(to, a, k) => self.subtract(to, a, Constant(k)),
            Op::MulConstant(to, a, k) => self.multiply(to, a, Constant(k)),
            Op::DivConstant(to, a, k) => self.divide(to, a, Constant(k)),

            Op::Compare(test, to, a, b) => self.set_boolean(to, |t| t.compare(test, a, Register(b))),
            Op::Equal(wanted, to, a, b) => self.set_boolean(to, |t| t.equal(wanted, a, Register(b))),
            Op::And(to, a, b) => self.logic(to, a, b, true),
            Op::Or(to, a, b) => self.logic(to, a, b, false),
            Op::Not(to, a) => self.set_boolean(to, |t| t.is(false, a)),

            Op::Jump(to) => self.jump(to),
            Op::Again(head) => self.again(head),
            Op::JumpIf(wanted, a, to) => self.jump_if(to, |t| t.is(wanted, a)),
            Op::JumpIfCompare(test, a, b, to) => self.jump_if(to, |t| t.compare(test, a, Register(b))),
            Op::JumpIfCompareConstant(test, a, k, to) => self.jump_if(to, |t| t.compare(test, a, Constant(k))),
            Op::JumpIfEqual(wanted, a, b, to) => self.jump_if(to, |t| t.equal(wanted, a, Register(b))),
            Op::JumpIfEqualConstant(wanted, a, k, to) => self.jump_if(to, |t| t.equal(wanted, a, Constant(k))),

            Op::Pair(to, a, b) => self.allocate_two(to, PAIR, a, b),
            Op::Cons(to, a, b) => self.allocate_two(to, CONS, a, b),
            Op::Fst(to, a) => self.part(to, a, PAIR, 0),
            Op::Snd(to, a) => self.part(to, a, PAIR, 1),
            Op::Head(to, a) => self.part(to, a, CONS, 0),
            Op::Tail(to, a) => self.part(to, a, CONS, 1),
            Op::Closure(to, function) => self.closure(to, function),
            Op::Captured(to, slot) => {
                let value = self.captured(slot);
                self.set(to, value);
            }
            Op::New(to, a) => self.new_cell(to, a),
            Op::SkipLocation => self.add_to_field(offset_of!(Context, next_location), 1),
            Op::Deref(to, l) => self.part(to, l, CELL, 0),
            Op::Set(l, a) => self.set_cell(l, a),

            Op::Call(to, f, a) => self.apply(Some(to), f, a),
            Op::TailCall(f, a) => self.apply(None, f, a),
            Op::CallKnown(to, f, entry) => self.call_known(Some(to), f, to + 1, entry),
            Op::TailCallKnown(first, _, entry) => self.call_known(None, first, first + 1, entry),
            Op::Fix(is_tail, to, f) => self.fix(if is_tail { None } else { Some(to) }, f),
            Op::Return(a) => {
                let value = self.get(a);
                self.emit_return(value);
            }

            Op::BigConstant(..) | Op::Data(..) | Op::Exp(..) | Op::NewInStore(..) | Op::Fail(_) | Op::Halt => {
                let side_exit = self.side_exit();
                self.b.ins().jump(side_exit, &[]);
                if op.successors(self.pc)[0].is_some() {
                    // What follows may still be jumped to.
                    self.continue_in_new_block(|_, _| {});
                }
            }
        }
    }

    fn variable(&mut self, register: Reg) -> Variable {
        *self.variables.entry(register).or_insert_with(|| self.b.declare_var(I64))
    }

    fn get(&mut self, register: Reg) -> Value {
        let variable = self.variable(register);
        self.b.use_var(variable)
    }

    fn set(&mut self, register: Reg, value: Value) {
        let variable = self.variable(register);
        self.b.def_var(variable, value);
        self.small.remove(&register);
    }

    fn word(&mut self, word: Word) -> Value {
        self.b.ins().iconst(I64, word.0)
    }

    /// Reads the context's address from the pinned register again. That is cheaper than keeping a copy across a call.
    fn reload_context(&mut self) {
        let context = self.b.ins().get_pinned_reg(I64);
        self.b.def_var(self.context, context);
    }

    /// A field of the [`Context`].
    fn field(&mut self, offset: usize) -> Value {
        let context = self.b.use_var(self.context);
        self.b.ins().load(I64, MemFlags::trusted(), context, offset as i32)
    }

    fn constant_field(&mut self, offset: usize) -> Value {
        let context = self.b.use_var(self.context);
        data::constant_field(self.b, context, offset)
    }

    fn set_field(&mut self, offset: usize, value: Value) {
        let context = self.b.use_var(self.context);
        self.b.ins().store(MemFlags::trusted(), value, context, offset as i32);
    }

    fn add_to_field(&mut self, offset: usize, by: i64) {
        let old = self.field(offset);
        let new = self.b.ins().iadd_imm(old, by);
        self.set_field(offset, new);
    }

    /// The block of the instruction at `pc`, for a jump from here.
    fn label(&mut self, pc: Pc) -> Block {
        let (block, small) = self.labels.entry(pc).or_insert_with(|| (self.b.create_block(), self.small.clone()));
        small.retain(|register| self.small.contains(register));
        *block
    }

    fn jump(&mut self, to: Pc) {
        let block = self.label(to);
        self.b.ins().jump(block, &[]);
    }

    fn jump_if(&mut self, to: Pc, test: impl FnOnce(&mut Self) -> Value) {
        let (holds, there) = (test(self), self.label(to));
        self.continue_in_new_block(|b, here| _ = b.ins().brif(holds, there, &[], here, &[]));
    }

    /// Ends the current block with `branch`, which is given a new block to go to, and continues in the new one.
    fn continue_in_new_block(&mut self, branch: impl FnOnce(&mut FunctionBuilder<'_>, Block)) {
        let next = self.b.create_block();
        branch(self.b, next);
        self.b.seal_block(next);
        self.b.switch_to_block(next);
    }

    fn emit_return(&mut self, result: Value) {
        match self.caller {
            Some(caller) => self.b.ins().jump(caller.on_return, &[result.into()]),
            None => self.return_with(result),
        };
    }

    /// Returns from the machine code's own function, whatever has been inlined into it.
    fn return_with(&mut self, result: Value) -> Inst {
        let fuel = self.b.use_var(self.fuel);
        self.b.ins().return_(&[result, fuel])
    }
}
