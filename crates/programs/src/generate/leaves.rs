//! Types to aim at, and the smallest terms that have them.

use rungs_syntax::Construct::*;
use rungs_syntax::{Construct, Expr, Node, Type, TypeNode};

use super::{Generator, make, number};

const COMPARISONS: &[Construct] = &[IsZero, Eq, Neq, Lt, Leq, Gt, Geq, Between];

impl Generator<'_> {
    /// `TNum`, if the set has numbers.
    pub(super) fn base_type(&self) -> Type {
        if self.has(&[Num]) { TypeNode::Num } else { TypeNode::Bool }.into()
    }

    /// A type for a whole program, which is often `TBool`, as tests would otherwise be met only inside an `if`.
    pub(super) fn answer_type(&mut self) -> Type {
        if self.has_booleans() && self.dice.percent(40) { TypeNode::Bool.into() } else { self.some_type() }
    }

    /// A type that some program of the set has.
    pub(super) fn some_type(&mut self) -> Type {
        match self.dice.below(24) {
            ..4 if self.has_booleans() => TypeNode::Bool,
            4..7 if self.has(&[Lambda]) => TypeNode::Fun(self.some_type(), self.some_type()),
            7 if self.has(&[Pair]) => TypeNode::Pair(self.some_type(), self.some_type()),
            8 | 9 if self.has(&[Nil]) => TypeNode::List(self.some_type()),
            10..13 if self.has(&[New]) => TypeNode::Loc(self.some_type()),
            13 if self.has(&[Skip]) => TypeNode::Unit,
            _ => return self.base_type(),
        }
        .into()
    }

    pub(super) fn has_booleans(&self) -> bool {
        self.has(&[Boolean]) || COMPARISONS.iter().any(|&test| self.has(&[test]))
    }

    pub(super) fn leaf(&mut self, goal: &Type) -> Expr {
        if self.may_have_free_names
            && self.should_inject_fault()
            && let Some(x) = self.unbound_name()
        {
            return Node::Id(x).into();
        }
        self.name_uses_left = self.name_uses_left.saturating_sub(1);
        let name = if self.name_uses_left > 0 && self.dice.percent(72) { self.use_a_name(goal, 0) } else { None };
        name.unwrap_or_else(|| self.literal(goal, 0))
    }

    /// A term whose top construct makes a value of type `goal`.
    pub(super) fn literal(&mut self, goal: &Type, size: usize) -> Expr {
        let (left, right) = self.dice.split(size);
        match goal.node() {
            TypeNode::Num => self.numeral(),
            TypeNode::Bool => match self.one_of(COMPARISONS) {
                Some(test) if !self.has(&[Boolean]) => self.comparison(test, size),
                _ => Node::Boolean(self.dice.percent(50)).into(),
            },
            TypeNode::Fun(from, to) => self.lambda(from, to, left + right),
            TypeNode::Pair(a, b) => make(Pair, [self.term(a, left), self.term(b, right)]),
            TypeNode::List(element) if self.has(&[Cons]) && (size > 1 || self.dice.percent(55)) => {
                make(Cons, [self.term(element, left), self.term(goal, right)])
            }
            TypeNode::List(_) => make(Nil, []),
            TypeNode::Loc(content) => make(New, [self.term(content, left + right)]),
            _ => make(Skip, []),
        }
    }

    /// A number. Most are small, so that two are often equal. A few are next to a power of two, where a fixed-width
    /// integer overflows.
    pub(super) fn numeral(&mut self) -> Expr {
        let n = match self.dice.below(100) {
            ..70 => self.dice.below(6),
            70..94 => self.dice.below(20),
            94..97 => self.dice.below(1200),
            _ => (1 << (5 + self.dice.below(26))) + self.dice.below(3) - 1,
        };
        if self.set.negatives && self.dice.percent(15) { Node::Num((-(n as i64)).into()).into() } else { number(n) }
    }
}
