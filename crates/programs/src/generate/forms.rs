//! One way to generate each construct: its typing rule, read from the conclusion up.

use rungs_syntax::Construct::*;
use rungs_syntax::{Construct, Expr, Node, Type, TypeNode};

use super::names::Role;
use super::{Generator, make, number};

/// How often each construct is tried. `Num` stands for the literal of whichever type is wanted.
#[rustfmt::skip]
const WEIGHTS: &[(usize, Construct)] = &[
    (14, Plus), (6, Minus), (6, Mult), (3, Div), (2, Exp), (2, Inc),
    (7, And), (7, Or), (5, Not), (5, IsZero), (7, Eq), (4, Neq), (4, Lt), (5, Leq), (4, Gt), (4, Geq), (4, Between),
    (3, Unless), (8, If), (12, Id), (22, Bind), (1, BindNow),
    (24, Num), (5, App), (6, Lambda), (4, Fix), (2, BindRec), (1, Fst), (1, Snd), (2, Head), (6, Tail),
    (12, Seq), (3, Deref), (14, Set), (4, Var), (6, Assign), (2, While), (1, Bang), (8, If0),
    (3, Mod), (6, Match), (4, Unpair), (14, Try), (5, Raise),
];

impl Generator<'_> {
    /// A term of type `goal`; `None` if the construct that the dice chose cannot have it.
    pub(super) fn some_construct(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        let weights: Vec<_> = WEIGHTS.iter().copied().filter(|(_, construct)| self.set.has(*construct)).collect();
        let construct = self.dice.weighted(&weights)?;
        let ((left, right), rest) = (self.dice.split(size), size - 1);
        let boolean = Type::from(TypeNode::Bool);
        Some(match (construct, goal.node()) {
            (Plus | Minus | Mult | Div | Mod | Exp, TypeNode::Num) => self.arithmetic(construct, goal, size),
            (Inc, TypeNode::Num) | (Not, TypeNode::Bool) => make(construct, [self.term(goal, rest)]),
            (And | Or, TypeNode::Bool) if self.dice.percent(12) => {
                make(construct, [self.term(goal, left), self.failing_comparison()?])
            }
            (And | Or | Unless, TypeNode::Bool) => make(construct, [self.term(goal, left), self.term(goal, right)]),
            (IsZero | Eq | Neq | Lt | Leq | Gt | Geq | Between, TypeNode::Bool) if self.has(&[Num]) => {
                self.comparison(construct, size)
            }
            (If, _) if self.has_booleans() => {
                let (yes, no) = self.dice.split(right + 1);
                make(If, [self.term(&boolean, left), self.term(goal, yes), self.term(goal, no)])
            }
            (If0, _) if self.has(&[Num]) => {
                let (yes, no) = self.dice.split(right + 1);
                let test = if self.dice.percent(30) { number(0) } else { self.term(&self.base_type(), left) };
                make(If0, [test, self.term(goal, yes), self.term(goal, no)])
            }
            (Id, _) if size < 12 => self.use_a_name(goal, size)?,
            (Bind | BindNow | Var, _) => self.some_binding(construct, goal, size),
            (Num, TypeNode::Fun(..) | TypeNode::Pair(..) | TypeNode::List(_) | TypeNode::Loc(_)) => {
                self.literal(goal, size)
            }
            (App, _) if self.has(&[Lambda]) => {
                let from = self.some_type();
                let function = TypeNode::Fun(from.clone(), goal.clone()).into();
                make(App, [self.term(&function, left.max(right)), self.term(&from, left.min(right))])
            }
            (Lambda, _) if self.dice.percent(if self.may_mistype { 45 } else { 15 }) => {
                self.polymorphism(goal, size)?
            }
            (Lambda, _) => self.call_after_shadowing(goal, size)?,
            (Fix | BindRec, _) => self.recursion(construct, goal, size)?,
            (Fst | Snd, _) if self.has(&[Pair]) => {
                let (wanted, other) = (goal.clone(), self.some_type());
                let pair = if construct == Fst { TypeNode::Pair(wanted, other) } else { TypeNode::Pair(other, wanted) };
                make(construct, [self.term(&pair.into(), rest)])
            }
            (Head, _) if self.has(&[Nil]) => make(Head, [self.term(&TypeNode::List(goal.clone()).into(), rest)]),
            (Tail, TypeNode::List(_)) => make(Tail, [self.term(goal, rest)]),
            (Seq, _) => make(Seq, [self.statement(left), self.term(goal, right)]),
            (Deref, _) if self.has(&[New]) => make(Deref, [self.term(&TypeNode::Loc(goal.clone()).into(), rest)]),
            (Set, TypeNode::Loc(content)) => make(Set, [self.term(goal, left), self.term(content, right)]),
            (Set, _) => self.effect_before(goal, size)?,
            (Assign, TypeNode::Unit) => self.assignment(size)?,
            (Assign, _) if self.has(&[Seq]) => make(Seq, [self.assignment(left)?, self.term(goal, right)]),
            (While, _) => self.counted_loop(goal, size)?,
            (Match, _) if self.has(&[Nil]) => self.matching(goal, size),
            (Unpair, _) if self.has(&[Pair]) => self.unpairing(goal, size),
            (Try, _) if self.has(&[Num]) => self.try_catch(goal, size),
            // An uncaught `raise` ends the program and leaves the rest of it untested, so it is rare.
            (Raise, _) if self.has(&[Num]) && (self.enclosing_tries > 0 || self.dice.percent(15)) => self.raise(size),
            (Bang, _) if self.dice.percent(25) => make(Bang, []),
            _ => return None,
        })
    }

    /// The right operand is mostly one that keeps the result defined and small.
    fn arithmetic(&mut self, op: Construct, num: &Type, size: usize) -> Expr {
        let (left, right) = self.dice.split(size);
        let careful = self.dice.percent(if op == Exp { 85 } else { 65 });
        match op {
            Minus if careful && self.dice.percent(50) => {
                make(op, [number(self.dice.below(90)), self.term(num, size / 4)])
            }
            Minus if careful => make(op, [self.term(num, left + right), number(self.dice.below(2))]),
            Div | Mod if careful => make(op, [self.term(num, left + right), number(1 + self.dice.below(4))]),
            Exp if careful => make(op, [self.term(num, left), number(self.dice.below(4))]),
            Exp => make(op, [self.term(num, 1), self.term(num, 1)]),
            _ => make(op, [self.term(num, left), self.term(num, right)]),
        }
    }

    /// A boolean term that always fails, such as `isZero (0 / 0)`. It shows whether an operand is evaluated.
    fn failing_comparison(&mut self) -> Option<Expr> {
        let op = self.one_of(&[Div, Minus])?;
        if !self.has(&[Num]) {
            return None;
        }
        let failing = make(op, [number(0), number((op == Minus).into())]);
        Some(match self.one_of(&[IsZero, Eq, Leq])? {
            IsZero => make(IsZero, [failing]),
            test => make(test, [failing, number(0)]),
        })
    }

    /// A comparison, often of a term with itself, since only equal operands tell `<` from `<=`.
    pub(super) fn comparison(&mut self, op: Construct, size: usize) -> Expr {
        let (left, right) = self.dice.split(size);
        let ty = if matches!(op, Eq | Neq) && size > 0 { self.some_type() } else { self.base_type() };
        let a = self.term(&ty, left);
        let mut another = |size| if self.dice.percent(25) { a.clone() } else { self.term(&ty, size) };
        match op {
            IsZero => make(op, [a]),
            Between => make(op, [another(right / 2), a.clone(), another(right / 2)]),
            _ => make(op, [a.clone(), another(right)]),
        }
    }

    /// `lambda x in lambda y in body`, for the pattern of a `match` or a `bind`.
    fn pattern(&mut self, [first, second]: [&Type; 2], goal: &Type, size: usize) -> Expr {
        let (x, y) = (self.some_name(first), self.some_name(second));
        let body =
            self.in_scope(x, first, Role::Plain, |it| it.in_scope(y, second, Role::Plain, |it| it.term(goal, size)));
        Node::Lambda(x, None, Node::Lambda(y, None, body).into()).into()
    }

    fn matching(&mut self, goal: &Type, size: usize) -> Expr {
        let (element, (left, right)) = (self.some_type(), self.dice.split(size));
        let list = Type::from(TypeNode::List(element.clone()));
        make(Match, [self.term(&list, left), self.term(goal, right / 3), self.pattern([&element, &list], goal, right)])
    }

    fn unpairing(&mut self, goal: &Type, size: usize) -> Expr {
        let (a, b, (left, right)) = (self.some_type(), self.some_type(), self.dice.split(size));
        make(
            Unpair,
            [self.term(&TypeNode::Pair(a.clone(), b.clone()).into(), left), self.pattern([&a, &b], goal, right)],
        )
    }

    fn some_binding(&mut self, construct: Construct, goal: &Type, size: usize) -> Expr {
        let (left, right) = self.dice.split(size);
        let ty = match self.dice.below(10) {
            ..3 => goal.clone(),
            3 | 4 if self.has(&[Lambda]) => TypeNode::Fun(self.some_type(), goal.clone()).into(),
            _ => self.some_type(),
        };
        let (x, a) = (self.some_name(&ty), self.term(&ty, left.min(right)));
        let role = if construct == Var { Role::Variable } else { Role::Plain };
        let body = self.in_scope(x, &ty, role, |it| it.term(goal, left.max(right)));
        self.binding(construct, x, &ty, a, body)
    }
}
