//! Closure conversion. Each name is resolved to its binder, and each function learns which variables from outside it
//! uses: those are all that its closure will hold. The same walk finds three things that need no closure or cell:
//!
//! - `lambda x in lambda y in b` is one function of two parameters;
//! - `fix (lambda w in b)`, where `w` is used only as the last thing that `b` does, is a loop;
//! - `bind x = new a in b`, where `x` is only read and set, and by no inner function, is a register.

use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Expr, Name, Node, Result};
use rustc_hash::{FxHashMap, FxHashSet};

/// Indexes into [`Tree::items`], [`Tree::variables`] and [`Tree::lambdas`].
pub(crate) type Id = u32;
pub(crate) type Var = u32;
pub(crate) type LambdaId = u32;

/// A converted program. Its root is its last item.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub(crate) items: Vec<Item>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) lambdas: Vec<Lambda>,
    /// Whether every cell must be in the store: the final store is wanted, or the program has a literal location.
    pub(crate) keeps_store: bool,
}

#[derive(Debug)]
pub(crate) struct Item {
    pub(crate) source: Expr,
    pub(crate) form: Form,
    /// Whether there is a `set` in it.
    pub(crate) assigns: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    /// The same construct as in the source, with its converted subterms. Unused entries are 0.
    Plain([Id; 3]),
    /// A large pair or list of literals. It is kept whole, as a constant.
    Data,
    Var(Var),
    Let(Var, Id, Id),
    Closure(LambdaId),
    Loop(Var, Id),
    Try(Id, Var, Id),
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub(crate) name: Name,
    /// How many functions are around its binder.
    depth: usize,
    /// Whether a closure captures it, or it is used other than as the cell of a `deref` or of a `set` whose result is
    /// dropped.
    escapes: bool,
    /// Whether it is used outside tail position in the body of its own `fix`. If not, that `fix` can be a loop.
    has_non_tail_use: bool,
}

#[derive(Debug)]
pub(crate) struct Lambda {
    /// The outermost of its lambdas.
    pub(crate) source: Expr,
    /// For `fix (lambda g in this)`: `g`, and the whole `fix`.
    pub(crate) self_binding: Option<(Var, Expr)>,
    pub(crate) parameters: Vec<Var>,
    pub(crate) captures: Vec<Var>,
    pub(crate) body: Id,
}

impl Tree {
    pub(crate) fn item(&self, id: Id) -> &Item {
        &self.items[id as usize]
    }

    pub(crate) fn name(&self, x: Var) -> Name {
        self.variables[x as usize].name
    }

    /// The body of a function, if only its first `count` parameters are taken. If it has more, this is a new closure
    /// that takes the rest.
    pub(crate) fn body_after(&mut self, lambda: LambdaId, count: usize, meter: &mut Meter) -> Result<Id> {
        let Lambda { source, self_binding, parameters, captures, body } = &self.lambdas[lambda as usize];
        let (given, rest) = parameters.split_at(count);
        if rest.is_empty() {
            return Ok(*body);
        }
        meter.charge_memory(8 * (parameters.len() + captures.len()))?;
        let source = given.iter().fold(source, |lambda, _| lambda.node().subterms()[0]).clone();
        let captures = captures.iter().chain(self_binding.iter().map(|(g, _)| g)).chain(given).copied().collect();
        let rest =
            Lambda { source: source.clone(), self_binding: None, parameters: rest.into(), captures, body: *body };
        self.items.push(Item { source, form: Form::Closure(self.lambdas.len() as LambdaId), assigns: false });
        self.lambdas.push(rest);
        Ok(self.items.len() as Id - 1)
    }

    /// Whether the cell that `x` is bound to can be a register.
    pub(crate) fn fits_in_register(&self, x: Var) -> bool {
        !self.keeps_store && !self.variables[x as usize].escapes
    }
}

/// How the term around a subterm uses its value.
#[derive(Clone, Copy, Default)]
struct Position {
    is_dropped: bool,
    is_cell: bool,
    /// The subterm is in tail position in the body of this variable's `fix`.
    tail_of: Option<Var>,
}

pub(crate) fn convert(t: &Expr, keeps_store: bool, meter: &mut Meter) -> Result<Tree> {
    let tree = Tree { keeps_store, ..Tree::default() };
    let mut converter = Converter {
        tree,
        scope: FxHashMap::default(),
        shadowed: Vec::new(),
        free: Vec::new(),
        in_large_value: false,
        meter,
    };
    converter.term(t, &Position::default())?;
    Ok(converter.tree)
}

struct Converter<'m> {
    tree: Tree,
    scope: FxHashMap<Name, Var>,
    /// For each binder around this point, what its name meant before.
    shadowed: Vec<(Name, Option<Var>)>,
    /// For each function around this point, the variables from outside it that it has used.
    free: Vec<FxHashSet<Var>>,
    /// Whether we are inside a large value that proved not to be plain data. Its parts are then not each tested again.
    in_large_value: bool,
    meter: &'m mut Meter,
}

impl Converter<'_> {
    fn term(&mut self, t: &Expr, position: &Position) -> Result<Id> {
        deep(|| match t.node() {
            Node::Id(x) if self.scope.contains_key(x) => self.variable(t, self.scope[x], position),
            Node::Bind(x, a, body) | Node::BindNow(x, a, body) => self.binding(t, *x, a, body, position),
            Node::Try(a, x, handler) => self.try_catch(t, a, *x, handler, position),
            Node::Lambda(..) => self.function(t, None),
            Node::Fix(f) if matches!(f.node(), Node::Lambda(..)) => self.fix(t, f),
            Node::Cons(..) | Node::Pair(..) if t.is_value() && t.weight() > 100 && !self.in_large_value => {
                self.large_value(t)
            }
            _ => self.plain(t, position),
        })
    }

    #[inline(never)]
    fn large_value(&mut self, t: &Expr) -> Result<Id> {
        // Terms can share their parts, and so be far larger than their memory.
        self.meter.check_memory(t.weight().saturating_mul(8))?;
        if !t.shows_a_negative() && t.walk().all(|t| !matches!(t.node(), Node::Lambda(..) | Node::Loc(_))) {
            return self.add(t, Form::Data, &[]);
        }
        self.in_large_value = true;
        let id = self.plain(t, &Position::default())?;
        self.in_large_value = false;
        Ok(id)
    }

    #[inline(never)]
    fn plain(&mut self, t: &Expr, position: &Position) -> Result<Id> {
        let (mut subterms, mut ids, mut count) = ([t; 3], [0; 3], 0);
        t.node().for_each(|subterm, _| (subterms[count], count) = (subterm, count + 1));
        for n in 0..count {
            ids[n] = self.term(subterms[n], &position.of_subterm(t.node(), n))?;
        }
        self.tree.keeps_store |= matches!(t.node(), Node::Loc(_));
        self.add(t, Form::Plain(ids), &ids[..count])
    }

    #[inline(never)]
    fn variable(&mut self, t: &Expr, x: Var, position: &Position) -> Result<Id> {
        let variable = &mut self.tree.variables[x as usize];
        variable.escapes |= !position.is_cell;
        variable.has_non_tail_use |= position.tail_of != Some(x);
        self.note_use(x);
        self.add(t, Form::Var(x), &[])
    }

    #[inline(never)]
    fn binding(&mut self, t: &Expr, name: Name, a: &Expr, body: &Expr, position: &Position) -> Result<Id> {
        let a = self.term(a, &Position::default())?;
        let x = self.declare(name);
        let body = self.term(body, &Position { is_cell: false, ..*position })?;
        self.undeclare(1);
        self.add(t, Form::Let(x, a, body), &[a, body])
    }

    /// The body of a `try` is not in tail position, since the handler must stay active while it runs.
    #[inline(never)]
    fn try_catch(&mut self, t: &Expr, a: &Expr, name: Name, handler: &Expr, position: &Position) -> Result<Id> {
        let a = self.term(a, &Position { is_dropped: position.is_dropped, ..Position::default() })?;
        let x = self.declare(name);
        let handler = self.term(handler, &Position { is_cell: false, ..*position })?;
        self.undeclare(1);
        self.add(t, Form::Try(a, x, handler), &[a, handler])
    }

    /// Converts directly nested lambdas to one function. `self_binding` is the `fix` around them, if there is one, with
    /// the name by which they call themselves.
    #[inline(never)]
    fn function(&mut self, t: &Expr, self_binding: Option<(Name, &Expr)>) -> Result<Id> {
        self.free.push(FxHashSet::default());
        let self_binding = self_binding.map(|(g, fix)| (self.declare(g), fix.clone()));
        let (mut parameters, mut body) = (Vec::new(), t);
        while let Node::Lambda(x, _, inner) = body.node() {
            parameters.push(self.declare(*x));
            body = inner;
        }
        let body = self.term(body, &Position::default())?;
        self.undeclare(parameters.len() + self_binding.iter().len());
        let captures = self.leave_function()?;
        self.closure(Lambda { source: t.clone(), self_binding, parameters, captures, body })
    }

    #[inline(never)]
    fn fix(&mut self, t: &Expr, f: &Expr) -> Result<Id> {
        let Node::Lambda(name, _, body) = f.node() else { return self.plain(t, &Position::default()) };
        if matches!(body.node(), Node::Lambda(..)) {
            return self.function(body, Some((*name, t)));
        }
        self.free.push(FxHashSet::default());
        let w = self.declare(*name);
        let body = self.term(body, &Position { tail_of: Some(w), ..Position::default() })?;
        self.undeclare(1);
        let captures = self.leave_function()?;
        if !self.tree.variables[w as usize].has_non_tail_use {
            return self.add(t, Form::Loop(w, body), &[body]);
        }
        let f = self.closure(Lambda { source: f.clone(), self_binding: None, parameters: vec![w], captures, body })?;
        self.add(t, Form::Plain([f, 0, 0]), &[f])
    }

    fn closure(&mut self, lambda: Lambda) -> Result<Id> {
        for &x in &lambda.captures {
            self.tree.variables[x as usize].escapes = true;
        }
        let source = lambda.source.clone();
        self.tree.lambdas.push(lambda);
        self.add(&source, Form::Closure(self.tree.lambdas.len() as LambdaId - 1), &[])
    }

    /// The free variables of the function that has just ended. The function around it uses them too.
    fn leave_function(&mut self) -> Result<Vec<Var>> {
        let mut captures = Vec::from_iter(self.free.pop().unwrap_or_default());
        captures.sort_unstable();
        for &x in &captures {
            self.note_use(x);
        }
        self.meter.charge_memory(32 * captures.len())?;
        Ok(captures)
    }

    fn note_use(&mut self, x: Var) {
        if self.tree.variables[x as usize].depth < self.free.len()
            && let Some(free) = self.free.last_mut()
        {
            free.insert(x);
        }
    }

    #[inline(never)]
    fn declare(&mut self, name: Name) -> Var {
        let x = self.tree.variables.len() as Var;
        self.tree.variables.push(Variable { name, depth: self.free.len(), escapes: false, has_non_tail_use: false });
        self.shadowed.push((name, self.scope.insert(name, x)));
        x
    }

    #[inline(never)]
    fn undeclare(&mut self, count: usize) {
        for (name, before) in self.shadowed.drain(self.shadowed.len() - count..).rev() {
            match before {
                Some(x) => self.scope.insert(name, x),
                None => self.scope.remove(&name),
            };
        }
    }

    #[inline(never)]
    fn add(&mut self, source: &Expr, form: Form, parts: &[Id]) -> Result<Id> {
        let assigns = matches!(source.node(), Node::Set(..)) || parts.iter().any(|&id| self.tree.item(id).assigns);
        self.tree.items.push(Item { source: source.clone(), form, assigns });
        self.meter.charge_memory(size_of::<Item>())?;
        Ok(self.tree.items.len() as Id - 1)
    }
}

impl Position {
    fn of_subterm(&self, node: &Node, index: usize) -> Position {
        match (node, index) {
            (Node::Seq(..), 0) => Position { is_dropped: true, ..Position::default() },
            (Node::Seq(..), 1) | (Node::If(..), 1 | 2) => Position { is_cell: false, ..*self },
            (Node::Deref(_), 0) => Position { is_cell: true, ..Position::default() },
            (Node::Set(..), 0) => Position { is_cell: self.is_dropped, ..Position::default() },
            _ => Position::default(),
        }
    }
}
