//! The code for every construct except calls, comparisons and exceptions.

use rungs_core::internal::primitives::literal;
use rungs_core::internal::stuck::{bang, no_rule, unbound};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Arith, Error, Logic, Node, Result};

use super::{Emitter, Goal};
use crate::code::{Known, Op, Place, Reg};
use crate::convert::{Form, Id, Var};
use crate::machine::word::Word;

impl Emitter<'_> {
    pub(super) fn term(&mut self, id: Id, goal: Goal) -> Result<()> {
        let item = self.tree.item(id);
        deep(|| match (item.form, item.source.node()) {
            (Form::Var(x), _) => self.variable(id, x, goal),
            (Form::Let(x, a, body), _) => self.binding(x, a, body, goal),
            (Form::Closure(lambda), _) => self.closure(id, lambda, goal),
            (Form::Data, _) => self.data(id, goal),
            (Form::Loop(w, body), _) => self.repeat(w, body, goal),
            (Form::Try(body, x, handler), _) => self.try_catch(id, body, x, handler, goal),
            (Form::Plain([a, b, _]), Node::Arith(op, ..)) => self.arithmetic(id, *op, a, b, goal),
            (Form::Plain([a, b, _]), Node::Cons(..)) => self.binary(id, Op::Cons, a, b, goal),
            (Form::Plain([a, b, _]), Node::Pair(..)) => self.binary(id, Op::Pair, a, b, goal),
            (Form::Plain([a, b, _]), Node::Seq(..)) => self.term(a, Goal::Nowhere).and_then(|()| self.term(b, goal)),
            (Form::Plain(_), Node::App(..)) => self.call(id, goal),
            (Form::Plain(_), _) => self.other(id, goal),
        })
    }

    #[inline(never)]
    fn other(&mut self, id: Id, goal: Goal) -> Result<()> {
        let (item, [a, b, c]) = (self.tree.item(id), self.parts(id));
        match item.source.node() {
            Node::If(..) => self.conditional(id, a, b, c, goal),
            Node::Order(..) | Node::IsZero(_) | Node::Eq(..) | Node::Neq(..) | Node::Between(..) => {
                self.comparison(id, goal)
            }
            Node::Logic(op, ..) => self.binary(id, if *op == Logic::And { Op::And } else { Op::Or }, a, b, goal),
            Node::Not(_) => self.unary(id, Op::Not, a, goal),
            Node::Fst(_) => self.unary(id, Op::Fst, a, goal),
            Node::Snd(_) => self.unary(id, Op::Snd, a, goal),
            Node::Head(_) => self.unary(id, Op::Head, a, goal),
            Node::Tail(_) => self.unary(id, Op::Tail, a, goal),
            Node::New(_) if self.tree.keeps_store => self.unary(id, Op::NewInStore, a, goal),
            Node::New(_) => self.unary(id, Op::New, a, goal),
            Node::Deref(_) => match self.cell(a) {
                Some(cell) => self.deliver(cell, goal, id),
                None => self.unary(id, Op::Deref, a, goal),
            },
            Node::Set(..) => self.set(id, a, b, goal),
            Node::Raise(_) => self.raise(id, a),
            Node::Fix(_) => {
                let (mark, f) = (self.next_register, self.operand(a)?);
                self.fix(id, mark, f, goal)
            }
            _ => self.constant(id, goal),
        }
    }

    #[inline(never)]
    fn constant(&mut self, id: Id, goal: Goal) -> Result<()> {
        let source = &self.tree.item(id).source;
        match (self.word(id), source.node()) {
            (Some(_), _) if goal == Goal::Nowhere => Ok(()),
            (Some(word), _) => self.emit_result(self.next_register, goal, id, |to| Op::Constant(to, word.0)),
            (_, Node::Num(n)) => match literal(n, self.minus) {
                Ok(n) => {
                    let index = self.code.numbers.len() as u32;
                    self.code.numbers.push(n);
                    self.emit_result(self.next_register, goal, id, |to| Op::BigConstant(to, index))
                }
                Err(error) => self.fail(id, error),
            },
            (_, Node::Id(x)) => self.fail(id, unbound(*x)),
            (_, Node::Bang) => self.fail(id, bang()),
            _ => self.fail(id, no_rule(source)),
        }
    }

    #[inline(never)]
    fn data(&mut self, id: Id, goal: Goal) -> Result<()> {
        let index = self.code.data.len() as u32;
        self.code.data.push(self.tree.item(id).source.clone());
        self.emit_result(self.next_register, goal, id, |to| Op::Data(to, index))
    }

    fn fail(&mut self, id: Id, error: Error) -> Result<()> {
        self.meter.charge_memory(200)?;
        self.code.errors.push(error);
        self.emit(Op::Fail(self.code.errors.len() as u32 - 1), id).map(drop)
    }

    #[inline(never)]
    fn variable(&mut self, id: Id, x: Var, goal: Goal) -> Result<()> {
        match self.variables[&x] {
            (_, Known::Loop(start)) => self.emit(Op::Again(start), id).map(drop),
            (place, Known::Unfolds) => {
                let (mark, f) = (self.next_register, self.load(id, place)?);
                self.fix(id, mark, f, goal)
            }
            (Place::Register(register), _) => self.deliver(register, goal, id),
            (Place::Captured(slot), _) => self.emit_result(self.next_register, goal, id, |to| Op::Captured(to, slot)),
        }
    }

    #[inline(never)]
    fn binding(&mut self, x: Var, a: Id, body: Id, goal: Goal) -> Result<()> {
        let mark = self.next_register;
        self.bind(x, a)?;
        self.term(body, goal)?;
        self.next_register = mark;
        Ok(())
    }

    #[inline(never)]
    fn bind(&mut self, x: Var, a: Id) -> Result<()> {
        let (item, register) = (self.tree.item(a), self.next_register);
        let known = match (item.form, item.source.node()) {
            (Form::Plain([content, ..]), Node::New(_)) if self.tree.fits_in_register(x) => {
                self.push(content)?;
                self.emit(Op::SkipLocation, a)?;
                Known::Cell
            }
            (Form::Closure(_), _) => {
                self.push(a)?;
                Known::Function(self.code.functions.len() as u32 - 1)
            }
            _ => {
                self.push(a)?;
                Known::Nothing
            }
        };
        self.variables.insert(x, (Place::Register(register), known));
        Ok(())
    }

    #[inline(never)]
    fn repeat(&mut self, w: Var, body: Id, goal: Goal) -> Result<()> {
        self.variables.insert(w, (Place::Register(0), Known::Loop(self.here())));
        self.term(body, goal)
    }

    fn conditional(&mut self, id: Id, test: Id, yes: Id, no: Id, goal: Goal) -> Result<()> {
        let to_no = self.jump_if(false, test, id)?;
        self.term(yes, goal)?;
        let needs_jump = goal != Goal::Return && !(goal == Goal::Nowhere && self.word(no).is_some());
        let to_end = if needs_jump { Some(self.emit(Op::Jump(0), id)?) } else { None };
        self.patch_jump(to_no);
        self.term(no, goal)?;
        if let Some(jump) = to_end {
            self.patch_jump(jump);
        }
        Ok(())
    }

    #[inline(never)]
    fn arithmetic(&mut self, id: Id, op: Arith, a: Id, b: Id, goal: Goal) -> Result<()> {
        let commutes = matches!(op, Arith::Plus | Arith::Mult) && self.small_number(a).is_some();
        let (variable, constant) = if commutes { (b, a) } else { (a, b) };
        let Some((with, k)) = Op::arithmetic_with_constant(op).zip(self.small_number(constant)) else {
            return self.binary(id, Op::arithmetic(op), a, b, goal);
        };
        let (mark, a) = (self.next_register, self.operand(variable)?);
        self.emit_result(mark, goal, id, |to| with(to, a, k))
    }

    fn set(&mut self, id: Id, l: Id, a: Id, goal: Goal) -> Result<()> {
        if let Some(cell) = self.cell(l) {
            return self.term(a, Goal::Register(cell));
        }
        let (mark, l, a) = (self.next_register, self.operand_before(l, a)?, self.operand(a)?);
        self.emit(Op::Set(l, a), id)?;
        self.next_register = mark;
        self.deliver(l, goal, id)
    }

    fn unary(&mut self, id: Id, op: fn(Reg, Reg) -> Op, a: Id, goal: Goal) -> Result<()> {
        let (mark, a) = (self.next_register, self.operand(a)?);
        self.emit_result(mark, goal, id, |to| op(to, a))
    }

    #[inline(never)]
    fn binary(&mut self, id: Id, op: fn(Reg, Reg, Reg) -> Op, a: Id, b: Id, goal: Goal) -> Result<()> {
        let (mark, a, b) = (self.next_register, self.operand_before(a, b)?, self.operand(b)?);
        self.emit_result(mark, goal, id, |to| op(to, a, b))
    }

    /// Evaluates a term into a new register.
    #[inline]
    pub(super) fn push(&mut self, id: Id) -> Result<Reg> {
        self.term(id, Goal::Register(self.next_register))?;
        Ok(self.allocate_register())
    }

    /// A register with the value of a term. A new one is used only if the value is not in a register already.
    #[inline]
    pub(super) fn operand(&mut self, id: Id) -> Result<Reg> {
        match self.existing_register(id) {
            Some(register) => Ok(register),
            None => self.push(id),
        }
    }

    /// An operand that must keep its value while `later` is evaluated.
    #[inline]
    pub(super) fn operand_before(&mut self, id: Id, later: Id) -> Result<Reg> {
        let may_change = self.tree.item(later).assigns && matches!(self.tree.item(id).source.node(), Node::Deref(_));
        match self.existing_register(id) {
            Some(register) if !may_change => Ok(register),
            _ => self.push(id),
        }
    }

    pub(super) fn load(&mut self, id: Id, place: Place) -> Result<Reg> {
        match place {
            Place::Register(register) => Ok(register),
            Place::Captured(slot) => {
                self.emit(Op::Captured(self.next_register, slot), id)?;
                Ok(self.allocate_register())
            }
        }
    }

    #[inline(never)]
    pub(super) fn existing_register(&self, id: Id) -> Option<Reg> {
        let item = self.tree.item(id);
        match (item.form, item.source.node()) {
            (Form::Plain([l, ..]), Node::Deref(_)) => self.cell(l),
            _ => match self.known(id)? {
                (Place::Register(register), Known::Nothing | Known::Function(_) | Known::Recursive(_)) => {
                    Some(register)
                }
                _ => None,
            },
        }
    }

    /// The register that stands in for the cell which a term names.
    fn cell(&self, id: Id) -> Option<Reg> {
        if let (Place::Register(register), Known::Cell) = self.known(id)? { Some(register) } else { None }
    }

    pub(super) fn known(&self, id: Id) -> Option<(Place, Known)> {
        if let Form::Var(x) = self.tree.item(id).form { Some(self.variables[&x]) } else { None }
    }

    pub(super) fn parts(&self, id: Id) -> [Id; 3] {
        if let Form::Plain(parts) = self.tree.item(id).form { parts } else { [id; 3] }
    }

    /// The value of a literal that takes no room on the heap.
    #[inline(never)]
    pub(super) fn word(&self, id: Id) -> Option<Word> {
        match self.tree.item(id).source.node() {
            Node::Num(n) => Word::number(literal(n, self.minus).ok()?.to_i64()?),
            Node::Boolean(b) => Some(Word::boolean(*b)),
            Node::Nil => Some(Word::NIL),
            Node::Skip => Some(Word::UNIT),
            Node::Loc(l) => Some(Word::location(*l)),
            _ => None,
        }
    }

    pub(super) fn small_number(&self, id: Id) -> Option<i32> {
        self.word(id).filter(|word| word.is_small())?.0.try_into().ok()
    }
}
