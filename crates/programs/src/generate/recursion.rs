//! Recursion that ends: a function of `n` that calls itself only on `n - 1`, and is called on a small number. Where there
//! is no subtraction, it calls itself once, on a literal that makes it stop.

use rungs_syntax::Construct::*;
use rungs_syntax::{Construct, Expr, Name, Node, Type, TypeNode};

use super::names::Role;
use super::{Generator, id, make, number};

impl Generator<'_> {
    /// A recursive function and a call of it. `construct` is `Fix` or `BindRec`.
    pub(super) fn recursion(&mut self, construct: Construct, goal: &Type, size: usize) -> Option<Expr> {
        let comparison = self.one_of(&[IsZero, Eq, Leq, Lt]);
        let test = if comparison.is_some() && self.has(&[Num, Id, App, If, Minus]) {
            comparison
        } else if self.has(&[Num, Id, App, If0, Minus]) {
            Some(If0)
        } else {
            None
        };
        let fallback = self.test_of_a_parameter();
        let is_non_recursive = construct == Fix && self.dice.percent(if self.may_mistype { 50 } else { 10 });
        match test {
            _ if !self.has(&[Lambda]) || size < 4 => None,
            Some(test) if !is_non_recursive && self.dice.percent(60) => {
                Some(self.countdown(construct, test, None, goal, size))
            }
            // The base case returns an outer name `k`, which the recursive case shadows. That tells static scope from
            // dynamic.
            Some(test) if !is_non_recursive => {
                let (k, a) = (Name::from("k"), self.term(goal, 1));
                let body = self.in_scope(k, goal, Role::Plain, |it| it.countdown(construct, test, Some(k), goal, size));
                Some(self.binding(Bind, k, goal, a, body))
            }
            None if !is_non_recursive && fallback.is_some() => {
                Some(self.recurse_once(construct, fallback?, goal, size))
            }
            _ if construct == Fix => Some(self.non_recursive_fix(goal, size)),
            _ => None,
        }
    }

    /// A construct by which a function can tell one literal from another. `If` stands for testing a boolean itself.
    fn test_of_a_parameter(&self) -> Option<Construct> {
        let needs: [&[Construct]; 9] = [
            &[If0, Num],
            &[If, Boolean],
            &[IsZero, If, Num],
            &[Eq, If, Num],
            &[Leq, If, Num],
            &[Lt, If, Num],
            &[Neq, If, Num],
            &[Gt, If, Num],
            &[Geq, If, Num],
        ];
        needs.into_iter().find(|all| self.has(all) && self.has(&[Id, App])).map(|all| all[0])
    }

    /// `lambda n in if0 n then g 1 else …`, called on 0.
    fn recurse_once(&mut self, construct: Construct, test: Construct, goal: &Type, size: usize) -> Expr {
        let n = Name::from("n");
        let (condition, holds, fails) = match test {
            If => (id(n), Node::Boolean(true).into(), Node::Boolean(false).into()),
            If0 => (id(n), number(0), number(1)),
            IsZero => (make(test, [id(n)]), number(0), number(1)),
            Eq | Leq | Lt => (make(test, [id(n), number((test == Lt).into())]), number(0), number(1)),
            _ => (make(test, [id(n), number((test == Geq).into())]), number(1), number(0)),
        };
        let from = Type::from(if test == If { TypeNode::Bool } else { TypeNode::Num });
        let ty = Type::from(TypeNode::Fun(from.clone(), goal.clone()));
        let g = self.some_name(&ty);
        let base =
            self.in_scope(g, &ty, Role::Hidden, |it| it.in_scope(n, &from, Role::Plain, |it| it.term(goal, size / 2)));
        let body = make(if test == If0 { If0 } else { If }, [condition, make(App, [id(g), fails]), base]);
        let function = self.abstraction(n, &from, body);
        if construct == Fix {
            return make(App, [make(Fix, [self.abstraction(g, &ty, function)]), holds]);
        }
        Node::BindRec(g, function, make(App, [id(g), holds])).into()
    }

    /// `lambda n in if n = 0 then … else … g (n - 1) …`
    fn countdown(
        &mut self,
        construct: Construct,
        test: Construct,
        outer: Option<Name>,
        goal: &Type,
        size: usize,
    ) -> Expr {
        let num = Type::from(TypeNode::Num);
        let ty = Type::from(TypeNode::Fun(num.clone(), goal.clone()));
        let (g, n) = (self.some_name(&ty), Name::from("n"));
        let (conditional, at_zero) = match test {
            If0 => (If0, id(n)),
            IsZero => (If, make(test, [id(n)])),
            _ => (If, make(test, [id(n), number((test == Lt).into())])),
        };
        let mut branch = |role, work: &dyn Fn(&mut Self) -> Expr| {
            self.in_scope(g, &ty, role, |it| it.in_scope(n, &num, Role::Plain, work))
        };
        let base = branch(Role::Hidden, &|it| outer.map_or_else(|| it.term(goal, size / 6), id));
        let step = branch(Role::Recursive, &|it| {
            let calls = it.calls(goal, size / 3);
            let Some(k) = outer else { return calls };
            let a = it.literal(goal, 0);
            it.binding(Bind, k, goal, a, calls)
        });
        let function = self.abstraction(n, &num, make(conditional, [at_zero, base, step]));
        if construct == Fix {
            return make(App, [make(Fix, [self.abstraction(g, &ty, function)]), number(self.dice.below(6))]);
        }
        let body =
            self.in_scope(g, &ty, Role::RecursiveFromOutside, |it| it.use_entry(it.scope.len() - 1, goal, size / 6));
        Node::BindRec(g, function, body).into()
    }

    /// Mostly one recursive call or two.
    fn calls(&mut self, goal: &Type, size: usize) -> Expr {
        let g = self.scope.len() - 2;
        match (goal.node(), self.one_of(&[Plus, Plus, Plus, Mult]), self.dice.below(4)) {
            (TypeNode::Num, Some(op), 0) => make(op, [self.use_entry(g, goal, 0), self.use_entry(g, goal, 0)]),
            (TypeNode::Num, Some(op), 1) => make(op, [self.use_entry(g, goal, 0), self.term(goal, size)]),
            (TypeNode::Num, Some(op), _) => make(op, [self.term(goal, size), self.use_entry(g, goal, 0)]),
            (.., 0 | 1) => self.use_entry(g, goal, 0),
            _ => self.term(goal, size),
        }
    }

    /// A `fix` whose function ignores its parameter. If the program may be mistyped, the parameter may have another
    /// type than the result.
    fn non_recursive_fix(&mut self, goal: &Type, size: usize) -> Expr {
        let ty = if self.may_mistype { self.some_type() } else { goal.clone() };
        let g = self.some_name(&ty);
        let body = self.in_scope(g, &ty, Role::Hidden, |it| it.term(goal, size - 2));
        make(Fix, [self.abstraction(g, &ty, body)])
    }
}
