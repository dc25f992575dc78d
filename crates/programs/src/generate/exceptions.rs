//! `try`, mostly around something that does raise, and in the ways that tell a right handler from a wrong one.

use rungs_syntax::Construct::*;
use rungs_syntax::{Expr, Node, Type, TypeNode};

use super::names::Role;
use super::{Generator, id, make};

impl Generator<'_> {
    pub(super) fn raise(&mut self, size: usize) -> Expr {
        make(Raise, [self.term(&TypeNode::Num.into(), size / 3)])
    }

    pub(super) fn try_catch(&mut self, goal: &Type, size: usize) -> Expr {
        let (num, (left, right)) = (Type::from(TypeNode::Num), self.dice.split(size));
        if self.has(&[Raise]) && self.dice.percent(12) {
            // A handler that raises, to the `try` around it.
            let x = self.some_name(&num);
            let inner = Node::Try(self.raise(0), x, self.in_scope(x, &num, Role::Plain, |it| it.raise(left)));
            return Node::Try(inner.into(), x, self.in_scope(x, &num, Role::Plain, |it| it.term(goal, right))).into();
        }
        let rebound =
            self.some_entry(|it, entry| entry.ty == *goal && entry.role == Role::Plain && it.has(&[Bind, Id]));
        let rebound = match rebound {
            Some(n) if self.has(&[Raise]) && self.dice.percent(40) => Some(self.scope[n].name),
            _ => None,
        };
        self.enclosing_tries += 1;
        let body = match (rebound, self.dice.below(4)) {
            // Shadow a name around the `raise`. The handler must still see the outer binding.
            (Some(y), _) => {
                Node::Bind(y, self.literal(goal, 0), self.in_scope(y, goal, Role::Plain, |it| it.raise(left))).into()
            }
            (_, 0) if self.has(&[Raise, Seq]) => make(Seq, [self.statement(left), self.raise(left)]),
            (_, 1) if self.has(&[Raise]) => self.raise(left),
            _ => self.term(goal, left),
        };
        self.enclosing_tries -= 1;
        let x = self.some_name(&num);
        let handler = match rebound {
            Some(y) if y != x => id(y),
            _ => self.in_scope(x, &num, Role::Plain, |it| it.term(goal, right)),
        };
        Node::Try(body, x, handler).into()
    }
}
