//! From the converted tree to instructions, a function at a time.
//!
//! Registers are handed out like a stack. A term is compiled towards a [`Goal`], and writes the goal's register only
//! with its last instruction, so `x := x + 1` can work straight in the register of `x`.

mod calls;
mod comparisons;
mod exceptions;
mod terms;

use std::collections::VecDeque;

use rungs_core::Minus;
use rungs_syntax::internal::budget::Meter;
use rungs_syntax::{Node, Result, Span};
use rustc_hash::FxHashMap;

use crate::code::{Code, Function, FunctionId, Known, Op, Pc, Place, Reg};
use crate::convert::{Id, Tree, Var};
use crate::machine::cursor;

#[derive(Debug)]
pub(crate) struct Compiler {
    pub(crate) tree: Tree,
    pub(crate) code: Code,
    pub(crate) minus: Minus,
    /// The unfoldings compiled so far, by the function and the number of arguments that it has already been given.
    unfoldings: FxHashMap<(FunctionId, u32), FunctionId>,
}

/// Where the value of a term is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Register(Reg),
    Nowhere,
    Return,
}

/// Emits the code of one function, and then of every function that it makes a closure of.
struct Emitter<'c> {
    tree: &'c Tree,
    code: &'c mut Code,
    minus: Minus,
    meter: &'c mut Meter,
    worklist: VecDeque<FunctionId>,
    /// The function being compiled; `None` for the main program or an unfolding.
    current_function: Option<FunctionId>,
    /// Its variables.
    variables: FxHashMap<Var, (Place, Known)>,
    /// Its first register that is not in use.
    next_register: Reg,
    /// The `try`s whose bodies are around this point, innermost last.
    tries: Vec<exceptions::OpenTry>,
}

impl Compiler {
    /// Compiles the program. Its code starts at address 1, and returns to the `Halt` at 0.
    pub(crate) fn new(tree: Tree, minus: Minus, meter: &mut Meter) -> Result<Compiler> {
        let mut compiler = Compiler { tree, code: Code::default(), minus, unfoldings: FxHashMap::default() };
        compiler.code.has_raise = compiler.tree.items.iter().any(|it| matches!(it.source.node(), Node::Raise(_)));
        let root = compiler.tree.items.len() as Id - 1;
        let mut emitter = compiler.emitter(meter);
        emitter.emit(Op::Halt, root)?;
        emitter.term(root, Goal::Return)?;
        emitter.finish(0)?;
        cursor::check(&compiler.code, 0, 0);
        Ok(compiler)
    }

    /// The entry of an *unfolding*: the code that `fix f` runs, where `f` is `function` already applied to `given`
    /// arguments. It is the rest of `f`, with the next parameter standing for `fix f`. Any function might be passed to
    /// `fix`, so this is compiled at run time, when it is first needed.
    pub(crate) fn unfolding(&mut self, function: FunctionId, given: u32, meter: &mut Meter) -> Result<Pc> {
        if let Some(&unfolding) = self.unfoldings.get(&(function, given)) {
            return Ok(self.code.functions[unfolding as usize].entry);
        }
        let (unfolding, start) = (self.code.functions.len(), self.code.ops.len());
        if let Err(error) = self.add_unfolding(function, given, meter) {
            // Half-compiled code has not passed `cursor::check`, so none of it may stay.
            self.code.functions.truncate(unfolding);
            self.code.ops.truncate(start);
            self.code.spans.truncate(start);
            self.code.handlers.retain(|&call, _| (call as usize) < start);
            return Err(error);
        }
        cursor::check(&self.code, start, unfolding);
        self.unfoldings.insert((function, given), unfolding as FunctionId);
        let entry = self.code.functions[unfolding].entry;
        if given == 0 {
            self.code.functions[function as usize].unfolding = Some(entry);
        }
        Ok(entry)
    }

    fn add_unfolding(&mut self, function: FunctionId, given: u32, meter: &mut Meter) -> Result<()> {
        let (unfolding, start) = (self.code.functions.len() as FunctionId, self.code.ops.len());
        let original = self.code.functions[function as usize].clone();
        let body = self.tree.body_after(original.lambda, given as usize + 1, meter)?;
        self.code.functions.push(Function { arity: given + 1, unfolding: None, ..original });
        let mut emitter = self.emitter(meter);
        emitter.unfolding(function, unfolding, given, body)?;
        emitter.finish(start)
    }

    fn emitter<'c>(&'c mut self, meter: &'c mut Meter) -> Emitter<'c> {
        let (worklist, variables) = (VecDeque::new(), FxHashMap::default());
        Emitter {
            tree: &self.tree,
            code: &mut self.code,
            minus: self.minus,
            meter,
            worklist,
            current_function: None,
            variables,
            next_register: 1,
            tries: Vec::new(),
        }
    }
}

impl Emitter<'_> {
    /// Compiles the functions on the worklist. Then, in each known call from `start` on, replaces the function's number
    /// with its address.
    fn finish(&mut self, start: usize) -> Result<()> {
        while let Some(id) = self.worklist.pop_front() {
            let lambda = &self.tree.lambdas[self.code.functions[id as usize].lambda as usize];
            self.begin(id, id, lambda.parameters.len());
            self.term(lambda.body, Goal::Return)?;
        }
        for op in &mut self.code.ops[start..] {
            if let Op::CallKnown(.., to) | Op::TailCallKnown(.., to) = op {
                *to = self.code.functions[*to as usize].entry;
            }
        }
        Ok(())
    }

    /// Starts the code of `id`, which takes a closure of `function` and that function's first few `parameters`. The two
    /// differ only if `id` is an unfolding.
    fn begin(&mut self, function: FunctionId, id: FunctionId, parameters: usize) {
        self.code.functions[id as usize].entry = self.here();
        let Function { lambda, captures, .. } = &self.code.functions[id as usize];
        let lambda = &self.tree.lambdas[*lambda as usize];
        let captured = (0..).zip(captures).map(|(slot, (_, known))| (Place::Captured(slot), *known));
        self.variables = lambda.captures.iter().copied().zip(captured).collect();
        self.variables
            .extend(lambda.self_binding.iter().map(|(g, _)| (*g, (Place::Register(0), Known::Recursive(function)))));
        self.next_register = 1;
        self.current_function = if id == function { Some(id) } else { None };
        for &x in &lambda.parameters[..parameters] {
            let register = self.allocate_register();
            self.variables.insert(x, (Place::Register(register), Known::Nothing));
        }
    }

    fn unfolding(&mut self, function: FunctionId, id: FunctionId, given: u32, body: Id) -> Result<()> {
        let lambda = &self.tree.lambdas[self.code.functions[id as usize].lambda as usize];
        self.begin(function, id, given as usize + 1);
        self.variables.insert(lambda.parameters[given as usize], (Place::Register(given + 1), Known::Unfolds));
        self.term(body, Goal::Return)
    }

    fn here(&self) -> Pc {
        self.code.ops.len() as Pc
    }

    fn span(&self, id: Id) -> Span {
        self.tree.item(id).source.span()
    }

    /// Adds an instruction. Its errors are reported at the term `id`.
    #[inline(never)]
    fn emit(&mut self, op: Op, id: Id) -> Result<Pc> {
        // One more for a result in the next register, and one for an argument after it.
        self.code.registers = self.code.registers.max(self.next_register as usize + 2);
        self.code.spans.push(self.span(id));
        if let (Some(open), Op::Call(..) | Op::CallKnown(..) | Op::Fix(..)) = (self.tries.last_mut(), op) {
            open.calls.push(self.code.ops.len() as Pc);
        }
        self.code.ops.push(op);
        self.meter.charge_memory(size_of::<(Op, Span)>())?;
        Ok(self.here() - 1)
    }

    /// Points the forward jump at `pc` to the next instruction that will be emitted.
    fn patch_jump(&mut self, pc: Pc) {
        let here = self.here();
        if let Some(to) = self.code.ops[pc as usize].target() {
            *to = here;
        }
    }

    fn allocate_register(&mut self) -> Reg {
        self.next_register += 1;
        self.next_register - 1
    }

    /// The register to write a value to on its way to `goal`.
    fn register_for(&self, goal: Goal) -> Reg {
        if let Goal::Register(register) = goal { register } else { self.next_register }
    }

    /// Takes the value that is in `register` to `goal`.
    fn deliver(&mut self, register: Reg, goal: Goal, id: Id) -> Result<()> {
        match goal {
            Goal::Return => self.emit(Op::Return(register), id).map(drop),
            Goal::Register(wanted) if wanted != register => self.emit(Op::Move(wanted, register), id).map(drop),
            _ => Ok(()),
        }
    }

    /// Emits a term's last instruction, which makes its value, and frees the registers from `mark` on.
    fn emit_result(&mut self, mark: Reg, goal: Goal, id: Id, op: impl FnOnce(Reg) -> Op) -> Result<()> {
        self.code.registers = self.code.registers.max(self.next_register as usize + 2);
        self.next_register = mark;
        let register = self.register_for(goal);
        self.emit(op(register), id)?;
        self.deliver(register, goal, id)
    }
}

#[test]
fn an_unfolding_that_fails_leaves_no_code_behind() {
    use rungs_syntax::Limits;

    let t = rungs_syntax::parse(&format!("lambda g in {}", ["g 1"; 5000].join(" + "))).unwrap();
    let mut meter = Meter::new(&Limits::none());
    let tree = crate::convert::convert(&t, false, &mut meter).unwrap();
    let mut compiler = Compiler::new(tree, Minus::Error, &mut meter).unwrap();
    let size = |compiler: &Compiler| (compiler.code.ops.len(), compiler.code.functions.len());
    let (before, mut little) = (size(&compiler), Limits::none());
    little.memory = 1;
    for _ in 0..2 {
        assert!(compiler.unfolding(0, 0, &mut Meter::new(&little)).is_err());
        assert_eq!(size(&compiler), before);
    }
    assert_eq!(compiler.unfolding(0, 0, &mut meter).unwrap() as usize, before.0);
}
