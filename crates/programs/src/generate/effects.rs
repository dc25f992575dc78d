//! Effects, and ways to make them show in the answer.

use rungs_syntax::Construct::*;
use rungs_syntax::{Expr, Name, Node, Type, TypeNode};

use super::names::Role;
use super::{Generator, id, make, number};

impl Generator<'_> {
    /// Something to run for its effect.
    pub(super) fn statement(&mut self, size: usize) -> Expr {
        let effect = match self.dice.below(5) {
            0 | 1 => self.update(size),
            2 | 3 => self.assignment(size),
            _ => None,
        };
        effect.unwrap_or_else(|| {
            let ty = self.some_type();
            self.term(&ty, size)
        })
    }

    pub(super) fn assignment(&mut self, size: usize) -> Option<Expr> {
        let n = self.some_entry(|it, entry| entry.role == Role::Variable && it.has(&[Assign]))?;
        let entry = self.scope[n].clone();
        Some(make(Assign, [Node::Id(entry.name).into(), self.term(&entry.ty, size.saturating_sub(2))]))
    }

    /// A `set` of some cell in scope. A number is mostly changed in a way that shows how often, and in what order.
    pub(super) fn update(&mut self, size: usize) -> Option<Expr> {
        let n = self.some_entry(|it, entry| matches!(entry.ty.node(), TypeNode::Loc(_)) && it.has(&[Set, Id]))?;
        let (cell, ty) = (Expr::from(Node::Id(self.scope[n].name)), self.scope[n].ty.clone());
        let TypeNode::Loc(content) = ty.node() else { return None };
        let new = match (content.node(), self.one_of(&[Plus, Plus, Mult])) {
            (TypeNode::Num, Some(op)) if self.has(&[Deref]) && self.dice.percent(60) => {
                make(op, [make(Deref, [cell.clone()]), number(2 + self.dice.below(3))])
            }
            _ => self.term(content, size.saturating_sub(2)),
        };
        Some(make(Set, [cell, new]))
    }

    /// A term with a `set` in front of it.
    pub(super) fn effect_before(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        let (effect, rest) = (self.update(size / 3)?, self.term(goal, size / 2));
        Some(self.sequence(effect, rest))
    }

    /// `first ; rest`, or a binding that is never used where the set has no `;`.
    fn sequence(&self, first: Expr, rest: Expr) -> Expr {
        if self.has(&[Seq]) { make(Seq, [first, rest]) } else { Node::Bind("u".into(), first, rest).into() }
    }

    /// `bind l = new … in … + deref l`: whatever happens to the cell, perhaps under another name, shows in the answer.
    pub(super) fn observed_cell(&mut self, size: usize) -> Option<Expr> {
        let join = self.one_of(&[Plus, Seq])?;
        if !self.can_bind() || !self.has(&[New, Deref, Num]) {
            return None;
        }
        let (l, alias, num) = (Name::from("l"), Name::from("m"), Type::from(TypeNode::Num));
        let (ty, goal) = (TypeNode::Loc(num.clone()).into(), if join == Seq { self.answer_type() } else { num });
        let cell = make(New, [self.numeral()]);
        let body = self.in_scope(l, &ty, Role::Plain, |it| match it.dice.below(10) {
            ..5 if it.has(&[Set, Plus]) => {
                let plain = it.term(&goal, size.min(14) + 2);
                it.with_writes_inserted(&plain, l)
            }
            5 | 6 => {
                let binder = if it.has(&[Lambda, App]) && it.dice.percent(35) { App } else { Bind };
                let body = it.in_scope(alias, &ty, Role::Plain, |it| {
                    it.effect_before(&goal, size).unwrap_or_else(|| it.leaf(&goal))
                });
                it.binding(binder, alias, &ty, id(l), body)
            }
            _ => it.term(&goal, size),
        });
        Some(self.binding(Bind, l, &ty, cell, make(join, [body, make(Deref, [id(l)])])))
    }

    /// `t` with a change to the cell `l` in front of many of its operands, of whatever construct.
    fn with_writes_inserted(&mut self, t: &Expr, l: Name) -> Expr {
        let node = t.node().map(|operand, binder| {
            if binder == Some(l) {
                return operand.clone();
            }
            let inner = self.with_writes_inserted(operand, l);
            // A bound lambda must stay a value if it is to be polymorphic, and the left of `:=` a name.
            let is_bound_lambda = t.node().binder().is_some() && matches!(operand.node(), Node::Lambda(..));
            if is_bound_lambda || matches!(t.node(), Node::Assign(..)) || self.dice.percent(60) {
                return inner;
            }
            let op = self.one_of(&[Plus, Plus, Mult]).unwrap_or(Plus);
            let change = make(Set, [id(l), make(op, [make(Deref, [id(l)]), number(2 + self.dice.below(3))])]);
            self.sequence(change, inner)
        });
        node.into()
    }
}
