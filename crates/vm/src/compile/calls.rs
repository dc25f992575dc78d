//! Making closures, and calling them. A call of an unknown function passes one argument, as the rules do, since that
//! function may act before it takes the next. A known one does nothing until it has them all, so it gets them at once.

use rungs_syntax::{Expr, Node, Result};

use super::{Emitter, Goal};
use crate::code::{Function, FunctionId, Known, Op, Place, Reg};
use crate::convert::{Id, Lambda, LambdaId};

impl Emitter<'_> {
    #[inline(never)]
    pub(super) fn closure(&mut self, id: Id, lambda: LambdaId, goal: Goal) -> Result<()> {
        let parts = &self.tree.lambdas[lambda as usize];
        let captures: Vec<_> = parts.captures.iter().map(|x| self.variables[x]).collect();
        self.meter.charge_memory(size_of_val(&captures[..]) + size_of::<Function>())?;
        let function = self.code.functions.len() as FunctionId;
        let arity = parts.parameters.len() as u32;
        self.code.functions.push(Function { entry: 0, arity, lambda, unfolding: None, captures });
        self.worklist.push_back(function);
        self.emit_result(self.next_register, goal, id, |to| Op::Closure(to, function))
    }

    pub(super) fn fix(&mut self, id: Id, mark: Reg, f: Reg, goal: Goal) -> Result<()> {
        self.next_register = mark;
        self.emit(Op::Fix(goal == Goal::Return, mark, f), id)?;
        self.after_call(mark, goal, id)
    }

    #[inline(never)]
    pub(super) fn call(&mut self, id: Id, goal: Goal) -> Result<()> {
        // `f a b` is `(f a) b`: these are its calls, and `head` is `f`.
        let is_call = |id: &Id| matches!(self.tree.item(*id).source.node(), Node::App(..));
        let mut calls: Vec<Id> =
            std::iter::successors(Some(id), |&call| Some(self.parts(call)[0])).take_while(is_call).collect();
        calls.reverse();
        let (mark, [head, first, _]) = (self.next_register, self.parts(calls[0]));
        let arity = |function: FunctionId| self.code.functions[function as usize].arity as usize;
        let (mut f, rest) = match self.known(head) {
            Some((_, Known::Function(function))) if arity(function) == calls.len() && self.should_inline(function) => {
                return self.inline(function, &calls, goal);
            }
            Some((place, Known::Function(function) | Known::Recursive(function))) if arity(function) <= calls.len() => {
                let (direct, rest) = calls.split_at(arity(function));
                let is_tail = rest.is_empty() && goal == Goal::Return;
                let arguments: Vec<_> = direct.iter().map(|&call| self.parts(call)[1]).collect();
                self.call_known(id, place, function, &arguments, is_tail)?;
                (mark, rest)
            }
            _ => (self.operand_before(head, first)?, &calls[..]),
        };
        for &call in rest {
            self.next_register = self.next_register.max(mark + Reg::from(f == mark));
            let a = self.operand(self.parts(call)[1])?;
            self.emit(
                if call == id && goal == Goal::Return { Op::TailCall(f, a) } else { Op::Call(mark, f, a) },
                call,
            )?;
            (f, self.next_register) = (mark, mark);
        }
        self.after_call(mark, goal, id)
    }

    /// Whether a function is cheaper to inline than to call: it is small, captures nothing, and has no call or lambda.
    fn should_inline(&self, function: FunctionId) -> bool {
        let Lambda { source, self_binding, captures, parameters, .. } =
            &self.tree.lambdas[self.code.functions[function as usize].lambda as usize];
        let is_plain = |t: &Expr| !matches!(t.node(), Node::Lambda(..) | Node::App(..) | Node::Fix(_));
        source.weight() < 20
            && self_binding.is_none()
            && captures.is_empty()
            && source.walk().skip(parameters.len()).all(is_plain)
    }

    /// Compiles the body of such a function instead of `calls`, which are the applications that give it its arguments.
    fn inline(&mut self, function: FunctionId, calls: &[Id], goal: Goal) -> Result<()> {
        let (mark, lambda) =
            (self.next_register, &self.tree.lambdas[self.code.functions[function as usize].lambda as usize]);
        let mut registers = Vec::new();
        for &call in calls {
            // A later argument might assign to a variable.
            let argument = self.parts(call)[1];
            registers.push(if self.tree.item(calls[calls.len() - 1]).assigns {
                self.push(argument)?
            } else {
                self.operand(argument)?
            });
        }
        let places = registers.into_iter().map(|register| (Place::Register(register), Known::Nothing));
        self.variables.extend(lambda.parameters.iter().copied().zip(places));
        self.term(lambda.body, goal)?;
        self.next_register = mark;
        Ok(())
    }

    fn after_call(&mut self, result: Reg, goal: Goal, id: Id) -> Result<()> {
        if goal == Goal::Return { Ok(()) } else { self.deliver(result, goal, id) }
    }

    fn call_known(
        &mut self,
        id: Id,
        place: Place,
        function: FunctionId,
        arguments: &[Id],
        is_tail: bool,
    ) -> Result<()> {
        if is_tail && matches!(place, Place::Register(0)) && self.current_function == Some(function) {
            return self.self_tail_call(id, function, arguments);
        }
        let (window, f) = (self.next_register, self.load(id, place)?);
        self.next_register = window + 1;
        for &argument in arguments {
            self.push(argument)?;
        }
        if is_tail {
            self.deliver(f, Goal::Register(window), id)?;
            self.emit(Op::TailCallKnown(window, self.next_register - window, function), id)?;
        } else {
            self.emit(Op::CallKnown(window, f, function), id)?;
        }
        self.next_register = window;
        Ok(())
    }

    /// A function's tail call of itself is a jump. An argument goes straight to its parameter's register, unless a
    /// later one may still need the old value.
    fn self_tail_call(&mut self, id: Id, function: FunctionId, arguments: &[Id]) -> Result<()> {
        let Function { entry, lambda, .. } = self.code.functions[function as usize];
        let (tree, mark, mut moves) = (self.tree, self.next_register, Vec::new());
        for ((register, &argument), &x) in (1..).zip(arguments).zip(&tree.lambdas[lambda as usize].parameters) {
            let may_use =
                |later: &Id| tree.item(*later).source.weight() > 200 || tree.item(*later).source.has_free(tree.name(x));
            if self.existing_register(argument) != Some(register)
                && (arguments.len() > 16 || arguments[register as usize..].iter().any(may_use))
            {
                moves.push(Op::Move(register, self.push(argument)?));
            } else {
                self.term(argument, Goal::Register(register))?;
            }
        }
        for op in moves {
            self.emit(op, id)?;
        }
        self.emit(Op::Again(entry), id)?;
        self.next_register = mark;
        Ok(())
    }
}
