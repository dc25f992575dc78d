//! Comparisons. As the test of an `if`, one becomes a single jump, and makes no boolean.

use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Node, Order, Result};

use super::{Emitter, Goal};
use crate::code::{Op, Pc, Test};
use crate::convert::Id;

fn test_for(order: Order) -> Test {
    match order {
        Order::Lt => Test::LESS,
        Order::Leq => Test::GREATER.opposite(),
        Order::Gt => Test::GREATER,
        Order::Geq => Test::LESS.opposite(),
    }
}

impl Emitter<'_> {
    #[inline(never)]
    pub(super) fn comparison(&mut self, id: Id, goal: Goal) -> Result<()> {
        let (mark, [a, b, c], node) = (self.next_register, self.parts(id), self.tree.item(id).source.node());
        if let Node::Between(..) = node {
            let (a, b, c) = (self.push(a)?, self.push(b)?, self.push(c)?);
            self.emit(Op::Compare(Test::LESS, a, a, b), id)?;
            self.emit(Op::Compare(Test::LESS, b, b, c), id)?;
            return self.emit_result(mark, goal, id, |to| Op::And(to, a, b));
        }
        let (a, b) = match node {
            Node::IsZero(_) => {
                let a = self.operand(a)?;
                self.emit(Op::Constant(self.next_register, 0), id)?;
                (a, self.allocate_register())
            }
            _ => (self.operand_before(a, b)?, self.operand(b)?),
        };
        self.emit_result(mark, goal, id, |to| match node {
            Node::Order(order, ..) => Op::Compare(test_for(*order), to, a, b),
            Node::IsZero(_) => Op::Compare(Test::EQUAL, to, a, b),
            _ => Op::Equal(matches!(node, Node::Eq(..)), to, a, b),
        })
    }

    /// Emits a jump that is taken if the term `id` evaluates to `wanted`; the caller patches in the target. If the
    /// value is not a boolean, the error is reported at the term `user`.
    #[inline(never)]
    pub(super) fn jump_if(&mut self, wanted: bool, id: Id, user: Id) -> Result<Pc> {
        let (mark, [a, b, _], node) = (self.next_register, self.parts(id), self.tree.item(id).source.node());
        let sense = |test: Test| if wanted { test } else { test.opposite() };
        let (op, at_fault) = match node {
            Node::Not(_) => return deep(|| self.jump_if(!wanted, a, id)),
            Node::IsZero(_) => (Op::JumpIfCompareConstant(sense(Test::EQUAL), self.operand(a)?, 0, 0), id),
            Node::Order(order, ..) => match (sense(test_for(*order)), self.small_number(b)) {
                (test, Some(k)) => (Op::JumpIfCompareConstant(test, self.operand(a)?, k, 0), id),
                (test, None) => (Op::JumpIfCompare(test, self.operand_before(a, b)?, self.operand(b)?, 0), id),
            },
            Node::Eq(..) | Node::Neq(..) => {
                let if_equal = wanted == matches!(node, Node::Eq(..));
                match self.word(b).and_then(|word| i32::try_from(word.0).ok()) {
                    Some(k) => (Op::JumpIfEqualConstant(if_equal, self.operand(a)?, k, 0), id),
                    None => (Op::JumpIfEqual(if_equal, self.operand_before(a, b)?, self.operand(b)?, 0), id),
                }
            }
            _ => (Op::JumpIf(wanted, self.operand(id)?, 0), user),
        };
        let jump = self.emit(op, at_fault);
        self.next_register = mark;
        jump
    }
}
