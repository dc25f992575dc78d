//! Binding names, and using them. To use a name, apply eliminators to it (a call, `.1`, `head`, `deref`) until the term
//! has the type that is wanted.

use rungs_syntax::Construct::*;
use rungs_syntax::{Construct, Expr, Name, Node, Type, TypeNode};

use super::{Generator, make, number};

const NAMES: [&str; 5] = ["x", "y", "z", "f", "g"];

/// A name in scope.
#[derive(Clone)]
pub(super) struct Entry {
    pub(super) name: Name,
    pub(super) ty: Type,
    pub(super) role: Role,
}

/// How a name may be used.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Plain,
    /// Declared by `var`, and free to be assigned.
    Variable,
    /// A recursive function, inside its own body. It may be called only on `n - 1`, where `n` is its parameter: the
    /// next entry of the scope.
    Recursive,
    /// A recursive function, from outside: it may be called on a small number.
    RecursiveFromOutside,
    /// In scope, so it shadows, but not to be used.
    Hidden,
}

impl Generator<'_> {
    /// A name for something of type `ty`, which as often as not shadows another.
    pub(super) fn some_name(&mut self, ty: &Type) -> Name {
        let is_function = matches!(ty.node(), TypeNode::Fun(..)) != self.dice.percent(6);
        NAMES[if is_function { 3 + self.dice.below(2) } else { self.dice.below(3) }].into()
    }

    pub(super) fn unbound_name(&mut self) -> Option<Name> {
        let unbound = NAMES.map(Name::from).into_iter().filter(|x| self.scope.iter().all(|entry| entry.name != *x));
        self.dice.pick(&unbound.take(2).collect::<Vec<_>>())
    }

    /// Does `work` in the scope of one more name.
    pub(super) fn in_scope<T>(&mut self, name: Name, ty: &Type, role: Role, work: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.push(Entry { name, ty: ty.clone(), role });
        let result = work(self);
        self.scope.pop();
        result
    }

    pub(super) fn lambda(&mut self, from: &Type, to: &Type, size: usize) -> Expr {
        let x = self.some_name(from);
        let body = self.in_scope(x, from, Role::Plain, |it| it.term(to, size));
        self.abstraction(x, from, body)
    }

    pub(super) fn abstraction(&self, x: Name, ty: &Type, body: Expr) -> Expr {
        Node::Lambda(x, self.set.annotated.then(|| ty.clone()), body).into()
    }

    /// `bind x = a in body` by this construct, or by a call where the set has no `bind`.
    pub(super) fn binding(&self, construct: Construct, x: Name, ty: &Type, a: Expr, body: Expr) -> Expr {
        match construct {
            Var => Node::Var(x, a, body).into(),
            BindNow => Node::BindNow(x, a, body).into(),
            Bind if self.has(&[Bind]) => Node::Bind(x, a, body).into(),
            _ => make(App, [self.abstraction(x, ty, body), a]),
        }
    }

    pub(super) fn can_bind(&self) -> bool {
        self.has(&[Id, Bind]) || self.has(&[Id, Lambda, App])
    }

    /// The index in the scope of a random name that is `wanted` and not shadowed. Newer names are likelier.
    pub(super) fn some_entry(&mut self, wanted: impl Fn(&Self, &Entry) -> bool) -> Option<usize> {
        let usable = (0..self.scope.len()).filter(|&n| self.is_visible(n) && wanted(self, &self.scope[n]));
        let weighted: Vec<_> = usable.enumerate().map(|(rank, n)| (2 + rank, n)).collect();
        self.dice.weighted(&weighted)
    }

    fn is_visible(&self, n: usize) -> bool {
        let unshadowed = |n: usize| self.scope[n + 1..].iter().all(|newer| newer.name != self.scope[n].name);
        match self.scope[n].role {
            Role::Hidden => false,
            Role::Recursive => unshadowed(n) && unshadowed(n + 1),
            _ => unshadowed(n),
        }
    }

    pub(super) fn use_a_name(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        let fits = |it: &Self, entry: &Entry| match (entry.role, entry.ty.node()) {
            (Role::Recursive | Role::RecursiveFromOutside, TypeNode::Fun(_, result)) => {
                it.can_eliminate_to(result, goal)
            }
            _ => it.can_eliminate_to(&entry.ty, goal),
        };
        let n = self.some_entry(fits)?;
        if !self.has(&[Id]) {
            return None;
        }
        Some(self.use_entry(n, goal, size))
    }

    pub(super) fn use_entry(&mut self, n: usize, goal: &Type, size: usize) -> Expr {
        let Entry { name, ty, role } = self.scope[n].clone();
        let id = Expr::from(Node::Id(name));
        let (argument, result) = match (role, ty.node()) {
            (Role::Recursive, TypeNode::Fun(_, result)) => {
                (make(Minus, [Node::Id(self.scope[n + 1].name).into(), number(1)]), result)
            }
            (Role::RecursiveFromOutside, TypeNode::Fun(_, result)) => (number(self.dice.below(6)), result),
            _ => return self.eliminate(id, &ty, goal, size),
        };
        self.eliminate(make(App, [id, argument]), result, goal, size)
    }

    fn can_eliminate_to(&self, ty: &Type, goal: &Type) -> bool {
        ty == goal || self.eliminators(ty).iter().any(|(_, part)| self.can_eliminate_to(part, goal))
    }

    /// The constructs that take a `ty` apart, each with the type that it gives.
    fn eliminators(&self, ty: &Type) -> Vec<(Construct, Type)> {
        let ways = match ty.node() {
            TypeNode::Fun(_, to) => vec![(App, to.clone())],
            TypeNode::Pair(a, b) => vec![(Fst, a.clone()), (Snd, b.clone())],
            TypeNode::List(element) => vec![(Head, element.clone())],
            TypeNode::Loc(content) => vec![(Deref, content.clone())],
            _ => vec![],
        };
        ways.into_iter().filter(|(construct, _)| self.has(&[*construct])).collect()
    }

    fn eliminate(&mut self, t: Expr, ty: &Type, goal: &Type, size: usize) -> Expr {
        let ways: Vec<_> =
            self.eliminators(ty).into_iter().filter(|(_, part)| self.can_eliminate_to(part, goal)).collect();
        let Some((construct, part)) = self.dice.pick(&ways) else { return t };
        let t = match ty.node() {
            TypeNode::Fun(from, _) if size == 0 && self.dice.percent(70) => make(App, [t, self.literal(from, 0)]),
            TypeNode::Fun(from, _) => make(App, [t, self.term(from, size / 2)]),
            _ => make(construct, [t]),
        };
        self.eliminate(t, &part, goal, size / 2)
    }
}
