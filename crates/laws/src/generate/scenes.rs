//! Patterns of several constructs that chance alone would seldom put together, and in which interpreters go wrong.

use rungs_syntax::Construct::*;
use rungs_syntax::{Construct, Expr, Name, Node, Type, TypeNode};

use super::names::Role;
use super::{Generator, make, number};

fn id(x: Name) -> Expr {
    Node::Id(x).into()
}

impl Generator<'_> {
    /// `bind f = lambda … x … in bind x = … in f …`: a function called where a name that it mentions means something else.
    pub(super) fn late_call(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        if !self.can_bind() || !self.has(&[App]) || size < 5 {
            return None;
        }
        let (from, base) = (self.some_type(), self.base_type());
        let ty = Type::from(TypeNode::Fun(from.clone(), goal.clone()));
        let (f, mut function) = (self.some_name(&ty), self.lambda(&from, goal, size / 2));
        if let Some(stray) = self.unbound_name().filter(|_| self.strays && *goal == base) {
            function = self.abstraction("g".into(), &from, id(stray));
        }
        let x = self.dice.pick(&function.free_names()).unwrap_or_else(|| self.some_name(&base));
        let body = (x != f).then(|| {
            self.under(f, &ty, Role::Plain, |it| {
                let other = it.term(&base, size / 6);
                let call = it.under(x, &base, Role::Plain, |it| make(App, [id(f), it.term(&from, size / 6)]));
                it.binding(Bind, x, &base, other, call)
            })
        })?;
        Some(self.binding(Bind, f, &ty, function, body))
    }

    /// `lambda n in if n = 0 then … else … g (n - 1) …`, tied by `fix` or `bind rec`, and called on a small number.
    pub(super) fn recursion(&mut self, knot: Construct, goal: &Type, size: usize) -> Option<Expr> {
        let test = self.one_of(&[IsZero, Eq, Leq, Lt]).filter(|_| self.has(&[Num, Id, App, If, Minus]));
        if !self.has(&[Lambda]) || size < 4 {
            return None;
        }
        let Some(test) = test.filter(|_| knot == BindRec || self.dice.percent(if self.mistypes { 50 } else { 90 }))
        else {
            return (knot == Fix).then(|| self.idle_fix(goal, size));
        };
        let num = Type::from(TypeNode::Num);
        let ty = Type::from(TypeNode::Fun(num.clone(), goal.clone()));
        let (g, n) = (self.some_name(&ty), Name::from("n"));
        let at_zero =
            if test == IsZero { make(test, [id(n)]) } else { make(test, [id(n), number((test == Lt).into())]) };
        let mut branch = |role, work: &dyn Fn(&mut Self) -> Expr| {
            self.under(g, &ty, role, |it| it.under(n, &num, Role::Plain, work))
        };
        let base = branch(Role::Hidden, &|it| it.term(goal, size / 6));
        let step = branch(Role::Recursive, &|it| it.recursive_step(goal, size / 3));
        let function = self.abstraction(n, &num, make(If, [at_zero, base, step]));
        if knot == Fix {
            return Some(make(App, [make(Fix, [self.abstraction(g, &ty, function)]), number(self.dice.below(6))]));
        }
        let body = self.under(g, &ty, Role::Costly, |it| it.use_entry(it.scope.len() - 1, goal, size / 6));
        Some(Node::BindRec(g, function, body).into())
    }

    /// One recursive call or two, perhaps under a new binding of a name from outside.
    fn recursive_step(&mut self, goal: &Type, size: usize) -> Expr {
        let g = self.scope.len() - 2;
        let calls = |it: &mut Self| match (goal.node(), it.one_of(&[Plus, Plus, Plus, Mult]), it.dice.below(4)) {
            (TypeNode::Num, Some(op), 0) => make(op, [it.use_entry(g, goal, 0), it.use_entry(g, goal, 0)]),
            (TypeNode::Num, Some(op), 1) => make(op, [it.use_entry(g, goal, 0), it.term(goal, size)]),
            (TypeNode::Num, Some(op), _) => make(op, [it.term(goal, size), it.use_entry(g, goal, 0)]),
            (.., 0) => it.use_entry(g, goal, 0),
            _ => it.term(goal, size),
        };
        let own = [self.scope[g].name, self.scope[g + 1].name];
        match self.some_entry(|_, entry| entry.role == Role::Plain && !own.contains(&entry.name)) {
            Some(n) if self.dice.percent(60) => {
                let (x, ty) = (self.scope[n].name, self.scope[n].ty.clone());
                let (a, body) = (self.term(&ty, 3), self.under(x, &ty, Role::Plain, calls));
                self.binding(Bind, x, &ty, a, body)
            }
            _ => calls(self),
        }
    }

    /// A `fix` that never unfolds. As a slip, its function's two types differ.
    fn idle_fix(&mut self, goal: &Type, size: usize) -> Expr {
        let ty = if self.mistypes { self.some_type() } else { goal.clone() };
        let g = self.some_name(&ty);
        let body = self.under(g, &ty, Role::Hidden, |it| it.term(goal, size - 2));
        make(Fix, [self.abstraction(g, &ty, body)])
    }

    /// The identity function used at two types. As a slip it is a parameter or in a cell, where it may have only one.
    pub(super) fn polymorphism(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        if self.set.annotated || !self.has(&[Id, App, Bind]) || size < 4 {
            return None;
        }
        let (other, f, x) = (self.some_type(), Name::from("id"), Name::from("x"));
        let (mut identity, mut it_is, mut binder) = (self.abstraction(x, goal, id(x)), id(f), Bind);
        match self.dice.below(3) {
            0 if self.mistypes => binder = App,
            _ if self.mistypes && self.has(&[New, Deref]) => {
                (identity, it_is) = (make(New, [identity]), make(Deref, [it_is]));
            }
            _ => {}
        }
        let (first, y) = (make(App, [it_is.clone(), self.term(&other, size / 3)]), self.some_name(&other));
        let second = make(App, [it_is, self.under(y, &other, Role::Plain, |it| it.term(goal, size / 3))]);
        Some(self.binding(binder, f, goal, identity, Node::Bind(y, first, second).into()))
    }

    /// `var i := 0 in while i < k do (… ; i := i + 1) ; …`
    pub(super) fn counted_loop(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        if !self.has(&[Var, Assign, Seq, Id, Lt, Plus, Num]) || size < 5 {
            return None;
        }
        let i = Name::from("i");
        let body = self.under(i, &TypeNode::Num.into(), Role::Plain, |it| {
            let turn = make(Seq, [it.statement(size / 3), make(Assign, [id(i), make(Plus, [id(i), number(1)])])]);
            make(Seq, [make(While, [make(Lt, [id(i), number(it.dice.below(5))]), turn]), it.term(goal, size / 3)])
        });
        Some(Node::Var(i, number(0), body).into())
    }

    /// A term with a `set` in front of it, so that effects turn up inside every sort of operand.
    pub(super) fn effect_before(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        let effect = self.update(size / 3)?;
        if self.has(&[Seq]) {
            return Some(make(Seq, [effect, self.term(goal, size / 2)]));
        }
        let (unused, ty) = (Name::from("u"), TypeNode::Loc(self.base_type()).into());
        self.has(&[Bind]).then(|| {
            let rest = self.under(unused, &ty, Role::Hidden, |it| it.term(goal, size / 2));
            Node::Bind(unused, effect, rest).into()
        })
    }

    /// `bind l = new … in … + deref l`: whatever happens to the cell shows in the answer.
    pub(super) fn watched_cell(&mut self, size: usize) -> Option<Expr> {
        let join = self.one_of(&[Plus, Plus, Seq]).filter(|_| self.can_bind() && self.has(&[New, Deref, Num]))?;
        let (l, num) = (Name::from("l"), Type::from(TypeNode::Num));
        let (ty, goal) = (TypeNode::Loc(num.clone()).into(), if join == Seq { self.some_type() } else { num });
        let cell = make(New, [self.numeral()]);
        let body = self.under(l, &ty, Role::Plain, |it| it.term(&goal, size));
        Some(self.binding(Bind, l, &ty, cell, make(join, [body, make(Deref, [id(l)])])))
    }

    /// Up to 70 bindings, of numbers or of cells, and a sum that reaches back to the first.
    pub(super) fn tower(&mut self) -> Option<Expr> {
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
