//! Between values and the terms that denote them. This happens only at the edges of a run: to print a result, to
//! compare two, or to hand a store from one kind of evaluator to the other. Sharing is kept in both directions.

use rungs_syntax::internal::Substitution;
use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::sharing::{Unsharing, own_name};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Expr, Limits, Name, Node, Result};
use rustc_hash::FxHashMap;

use crate::env::{Binding, Meaning};
use crate::thunk::Thunk;
use crate::value::{Closure, Repr};
use crate::{Data, Env, Shape, Store, Value};

impl Value {
    /// The term that denotes it. In a function, each name that its closure binds is replaced by what it stands for.
    pub fn to_term(&self) -> Expr {
        Readback::unlimited(|readback| readback.term(self))
    }
}

/// Fails if `value` is too large to write out.
pub fn check_printable(value: &Value, meter: &mut Meter) -> Result<()> {
    if !matches!(value.shape(), Shape::Pair(..) | Shape::Cons(..) | Shape::Function) {
        return Ok(());
    }
    // Writing a result out is no work of the program's, so it takes no fuel.
    let mut meter = Meter::new(&Limits::clone(meter.limits()).with_fuel(meter.limits().size.saturating_mul(20) as u64));
    let term = Readback { meter: &mut meter, done: FxHashMap::default(), open: FxHashMap::default() }.term(value);
    meter.check_size("the result", term.map_or(usize::MAX, |term| term.weight()))
}

/// `t` with the substitutions that `env` put off.
pub(crate) fn filled(t: &Expr, env: &Env) -> Expr {
    Readback::unlimited(|readback| readback.fill(t, env))
}

pub(crate) fn terms_of(store: &Store) -> Store<Expr> {
    Readback::unlimited(|readback| store.cells().iter().map(|value| readback.term(value)).collect())
}

struct Readback<'m> {
    meter: &'m mut Meter,
    /// By the address of a pair, a cons or a binding.
    done: FxHashMap<usize, Expr>,
    /// The thunks that are being written out: how many are around each, and whether it has been met inside itself.
    open: FxHashMap<usize, (usize, bool)>,
}

impl Readback<'_> {
    fn unlimited<T>(work: impl FnOnce(&mut Readback<'_>) -> Result<T>) -> T {
        let mut readback = Readback {
            meter: &mut Meter::new(&Limits::none()),
            done: FxHashMap::default(),
            open: FxHashMap::default(),
        };
        work(&mut readback).expect("there is no limit to reach")
    }

    fn term(&mut self, value: &Value) -> Result<Expr> {
        self.meter.spend(1)?;
        Ok(Expr::from(match value.repr() {
            Repr::Num(n) => Node::Num(n.clone()),
            Repr::True => Node::Boolean(true),
            Repr::False => Node::Boolean(false),
            Repr::Unit => Node::Skip,
            Repr::Nil => Node::Nil,
            Repr::Loc(l) => Node::Loc(*l),
            Repr::Pair(sides) => {
                return self
                    .memoised(sides.address(), |it| Ok(Node::Pair(it.term(&sides.0)?, it.term(&sides.1)?).into()));
            }
            Repr::Cons(cell) => return self.memoised(cell.address(), |it| it.list(cell)),
            Repr::Closure(Closure { lambda, env }) => return self.fill(lambda, env),
            Repr::Host(function) => {
                return self.memoised(function.address(), |it| {
                    let call = |f: Expr, argument| Ok(Node::App(f, it.term(argument)?).into());
                    function.arguments.iter().try_fold(Node::Id(function.name).into(), call)
                });
            }
        }))
    }

    /// A loop and not a recursion, for as long as the cells of the list are not shared.
    fn list(&mut self, mut cell: &(Value, Value)) -> Result<Expr> {
        let mut heads = vec![self.term(&cell.0)?];
        while let Repr::Cons(next) = cell.1.repr()
            && !next.is_shared()
        {
            cell = next;
            heads.push(self.term(&cell.0)?);
        }
        let mut list = self.term(&cell.1)?;
        for head in heads.into_iter().rev() {
            self.meter.spend(1)?;
            list = Node::Cons(head, list).into();
        }
        Ok(list)
    }

    /// `t` with the substitutions that `env` put off.
    fn fill(&mut self, t: &Expr, env: &Env) -> Result<Expr> {
        let (mut t, mut fillings) = (t.clone(), Vec::new());
        for x in t.free_names() {
            let Some(here) = env.0.starting_at(x) else { continue };
            let Some((_, binding, rest)) = here.newest() else { continue };

            let filling = self.memoised(here.address(), |it| match binding {
                Binding::Thunk(thunk) => it.thunk(thunk),
                Binding::Value(value) => it.term(value),
                Binding::Delayed(t, env) => it.fill(t, env),
                Binding::Fix(lambda) => Ok(lambda.with_node(Node::Fix(it.fill(lambda, &Env(rest.clone()))?))),
            })?;
            fillings.push((x, filling));
        }
        // One filling may have a free name that the next would replace, so first move those to names no program has.
        if !fillings.iter().all(|(_, filling)| filling.is_closed()) {
            for (x, _) in &mut fillings {
                let aside = Name::from(format!("`{x}"));
                t = Substitution::new(*x, &Node::Id(aside).into(), self.meter).apply(&t)?;
                *x = aside;
            }
        }
        fillings.iter().try_fold(t, |t, (x, filling)| Substitution::new(*x, filling, self.meter).apply(&t))
    }

    /// Through the store, the value of a thunk can come to hold that very thunk. It is then written with `fix`.
    fn thunk(&mut self, thunk: &Thunk) -> Result<Expr> {
        if let Some((depth, is_recursive)) = self.open.get_mut(&thunk.address()) {
            *is_recursive = true;
            return Ok(Node::Id(own_name(*depth)).into());
        }

        self.open.insert(thunk.address(), (self.open.len(), false));
        let term = match thunk.meaning() {
            Meaning::Value(value) => self.term(&value),
            Meaning::Delayed(t, env) => self.fill(t, &env),
        }?;
        Ok(match self.open.remove(&thunk.address()) {
            Some((depth, true)) => Node::Fix(Node::Lambda(own_name(depth), None, term).into()).into(),
            _ => term,
        })
    }

    /// Memoises `make` by `address`, so that what the values share, the terms share too.
    fn memoised(&mut self, address: usize, make: impl FnOnce(&mut Self) -> Result<Expr>) -> Result<Expr> {
        if let Some(term) = self.done.get(&address) {
            return Ok(term.clone());
        }
        let term = deep(|| make(self))?;
        // Inside a thunk that holds itself, a term may have the name of that thunk free.
        if self.open.is_empty() || term.is_closed() {
            self.done.insert(address, term.clone());
        }
        Ok(term)
    }
}

/// The value that a fully evaluated term denotes.
pub fn value_of(t: &Expr) -> Value {
    denoted(t, &mut FxHashMap::default())
}

pub(crate) fn values_of(store: &Store<Expr>) -> Store {
    let (mut done, mut unsharing) = (FxHashMap::default(), Unsharing::default());
    let cells: Vec<_> = store.cells().iter().map(|t| unsharing.apply(t)).collect();
    cells.iter().map(|t| denoted(t, &mut done)).collect()
}

fn denoted(t: &Expr, done: &mut FxHashMap<usize, Value>) -> Value {
    if let Some(value) = done.get(&t.address()) {
        return value.clone();
    }
    let value = match t.shape() {
        Shape::Num(n) => return n.clone().into(),
        Shape::Bool(b) => return b.into(),
        Shape::Unit => return ().into(),
        Shape::Nil => return Value::NIL,
        Shape::Loc(l) => return Value::loc(l),
        Shape::Function => return Value::closure(t, Env::new()).unwrap_or_default(),
        Shape::Pair(a, b) => deep(|| (denoted(a, done), denoted(b, done)).into()),
        Shape::Cons(head, tail) => deep(|| Value::cons(denoted(head, done), denoted(tail, done))),
    };
    done.insert(t.address(), value.clone());
    value
}
