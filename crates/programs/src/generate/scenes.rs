//! Patterns of several constructs that chance alone would seldom put together, and in which interpreters go wrong.

use rungs_syntax::Construct::*;
use rungs_syntax::{Expr, Name, Node, Type, TypeNode};

use super::names::Role;
use super::{Generator, id, make, number};

impl Generator<'_> {
    /// `bind f = lambda … x … in bind x = … in f …`: a function called where a name that it mentions means something else.
    pub(super) fn call_after_shadowing(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        if !self.can_bind() || !self.has(&[App]) || size < 5 {
            return None;
        }
        let (from, base) = (self.some_type(), self.base_type());
        let ty = Type::from(TypeNode::Fun(from.clone(), goal.clone()));
        let (f, mut function) = (self.some_name(&ty), self.lambda(&from, goal, size / 2));
        if let Some(free_name) = self.unbound_name()
            && self.may_have_free_names
            && *goal == base
        {
            function = self.abstraction("g".into(), &from, id(free_name));
        }
        let x = self.dice.pick(&function.free_names()).unwrap_or_else(|| self.some_name(&base));
        if x == f {
            return None;
        }
        let body = self.in_scope(f, &ty, Role::Plain, |it| {
            let other = it.term(&base, size / 6);
            let call = it.in_scope(x, &base, Role::Plain, |it| make(App, [id(f), it.term(&from, size / 6)]));
            it.binding(Bind, x, &base, other, call)
        });
        Some(self.binding(Bind, f, &ty, function, body))
    }

    /// The identity function, used at two types. If the program may be mistyped, it may be a parameter or the content
    /// of a cell, neither of which can be polymorphic.
    pub(super) fn polymorphism(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        if self.set.annotated || !self.has(&[Id, App, Bind]) || size < 4 {
            return None;
        }
        let (other, f, x) = (self.some_type(), Name::from("id"), Name::from("x"));
        let (mut identity, mut callee, mut binder) = (self.abstraction(x, goal, id(x)), id(f), Bind);
        match self.dice.below(3) {
            0 if self.may_mistype => binder = App,
            _ if self.may_mistype && self.has(&[New, Deref]) => {
                (identity, callee) = (make(New, [identity]), make(Deref, [callee]));
            }
            _ => {}
        }
        let (first, y) = (make(App, [callee.clone(), self.term(&other, size / 3)]), self.some_name(&other));
        let second = make(App, [callee, self.in_scope(y, &other, Role::Plain, |it| it.term(goal, size / 3))]);
        Some(self.binding(binder, f, goal, identity, Node::Bind(y, first, second).into()))
    }

    /// `var i := 0 in while i < k do (… ; i := i + 1) ; …`
    pub(super) fn counted_loop(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        if !self.has(&[Var, Assign, Seq, Id, Lt, Plus, Num]) || size < 5 {
            return None;
        }
        let i = Name::from("i");
        let body = self.in_scope(i, &TypeNode::Num.into(), Role::Plain, |it| {
            let turn = make(Seq, [it.statement(size / 3), make(Assign, [id(i), make(Plus, [id(i), number(1)])])]);
            make(Seq, [make(While, [make(Lt, [id(i), number(it.dice.below(5))]), turn]), it.term(goal, size / 3)])
        });
        Some(Node::Var(i, number(0), body).into())
    }

    /// Up to 70 bindings, of numbers or of cells, and a sum that reaches back to the first.
    pub(super) fn binding_chain(&mut self) -> Option<Expr> {
        if !self.can_bind() || !self.has(&[Num]) {
            return None;
        }
        let (num, cells) = (Type::from(TypeNode::Num), self.has(&[New, Deref]) && self.dice.percent(60));
        let ty = if cells { TypeNode::Loc(num.clone()).into() } else { num.clone() };
        let tallest = if self.dice.percent(50) { 20 } else { 66 };
        let names: Vec<Name> = (0..5 + self.dice.below(tallest)).map(|n| format!("v{n}").into()).collect();
        let read = |n: usize| if cells { make(Deref, [id(names[n])]) } else { id(names[n]) };
        let mut body = read(if self.dice.percent(70) { 0 } else { names.len() - 1 });
        for n in [names.len() - 1, self.dice.below(names.len()), self.dice.below(names.len())] {
            body = if self.has(&[Plus]) { make(Plus, [body, read(n)]) } else { body };
        }
        if cells && self.has(&[Set, Seq]) {
            body = make(Seq, [make(Set, [id(names[names.len() - 1 - self.dice.below(3)]), number(1000)]), body]);
        }
        Some(names.iter().enumerate().rfold(body, |body, (n, x)| {
            self.binding(Bind, *x, &ty, if cells { make(New, [number(n + 1)]) } else { number(n + 1) }, body)
        }))
    }
}
