//! The driver that all evaluators run on. Fuel, depth, the stack and observation are here, so that no rule has to
//! mention them.

use std::fmt;
use std::marker::PhantomData;

use rungs_syntax::internal::budget::{CycleDetector, Meter};
use rungs_syntax::internal::stack::{StackFloor, on_new_segment};
use rungs_syntax::{Arith, Error, ErrorKind, Expr, Num, Order, Result, Span};
use rustc_hash::FxHashSet;

use crate::{Data, Env, Minus, Options, Scope, Shape, Store, Strategy, arithmetic, data};

/// One run of the rules `L`, on values of type `V`. Rules meet it as [`evals::Machine`](crate::evals::Machine),
/// [`eval::Machine`](crate::eval::Machine) or [`step::Machine`](crate::step::Machine).
pub struct Machine<'o, L, V> {
    minus: Minus,
    strategy: Strategy,
    scope: Scope,
    pub(crate) meter: Meter,
    pub(crate) cycles: CycleDetector,
    pub(crate) store: Store<V>,
    pub(crate) observer: Option<&'o mut dyn Observer<V>>,
    /// Counts down to the next sweep, which drops the bindings that nothing can reach from an environment.
    pub(crate) until_sweep: usize,
    /// Nodes that substitution has rebuilt.
    pub(crate) rebuilt: u64,
    /// The latest unfolding of a `fix` by substitution: its function, and what that became.
    pub(crate) unfolded: Option<(Expr, Expr)>,
    /// The addresses of the program's own terms. It is set only if the host program passed in functions, whose spans point
    /// into another text.
    pub(crate) own_terms: Option<FxHashSet<usize>>,
    /// The value of the `raise` that is on its way to a handler. An `Error` cannot hold it, since errors are `Send` and values are not.
    pub(crate) raised: Option<V>,
    depth: usize,
    floor: StackFloor,
    rules: PhantomData<fn() -> L>,
}

/// Watches a run. It hears of each rule as it starts, and of each result as it is known.
pub trait Observer<V> {
    /// A rule is about to be applied to `t`. If `tail`, its result will be the result of the rule that asked for it.
    /// An error stops the run.
    fn enter(&mut self, env: Option<&Env>, t: &Expr, store: &[V], tail: bool) -> Result<()>;

    /// The latest rule entered with `tail` false has ended, and with it every tail since.
    fn leave(&mut self, result: &Result<V>, store: &[V]);

    /// The rule that is about to be left has raised this value.
    fn raising(&mut self, _value: &V) {}

    /// Substitution has rebuilt this many nodes.
    fn rebuilt(&mut self, _nodes: u64) {}
}

/// The rules `L`, with the machine reporting to its observer. Without this wrapper the reports are compiled away.
#[derive(Debug)]
pub struct Observed<L>(PhantomData<L>);

impl<L, V: Data> Machine<'_, L, V> {
    pub(crate) fn new(program: &Expr, store: Store<V>, options: &Options) -> Self {
        let Options { minus, strategy, scope, .. } = *options;
        let meter = Meter::for_program(&options.limits, program.weight());
        Machine {
            minus,
            strategy,
            scope,
            meter,
            cycles: CycleDetector::default(),
            store,
            observer: None,
            until_sweep: 1024,
            rebuilt: 0,
            unfolded: None,
            own_terms: None,
            raised: None,
            depth: 0,
            floor: StackFloor::here(),
            rules: PhantomData,
        }
    }

    /// By value, by name or by need.
    #[inline]
    pub fn strategy(&self) -> Strategy {
        self.strategy
    }

    /// Static or dynamic.
    #[inline]
    pub fn scope(&self) -> Scope {
        self.scope
    }

    /// What subtraction does below zero.
    #[inline]
    pub fn minus(&self) -> Minus {
        self.minus
    }

    /// The number that a literal stands for; an error if it is negative and numbers are naturals.
    #[inline]
    pub fn literal(&self, n: &Num) -> Result<Num> {
        arithmetic::literal(n, self.minus)
    }

    /// `a op b`, where both must be numbers.
    #[inline(always)]
    pub fn arithmetic(&mut self, op: Arith, a: &V, b: &V) -> Result<Num> {
        arithmetic::arithmetic(op, a.number()?, b.number()?, self.minus, &mut self.meter)
    }

    /// `a op b`, where both must be numbers.
    #[inline(always)]
    pub fn order(&self, op: Order, a: &V, b: &V) -> Result<bool> {
        Ok(arithmetic::order(op, a.number()?, b.number()?))
    }

    /// `a = b`
    #[inline(always)]
    pub fn equal(&mut self, a: &V, b: &V) -> Result<bool> {
        match (a.shape(), b.shape()) {
            (Shape::Num(a), Shape::Num(b)) if a.to_i64().is_some() => Ok(a.to_i64() == b.to_i64()),
            (other, Shape::Nil) => Ok(matches!(other, Shape::Nil)),
            _ => data::equal(&a.clone(), &b.clone(), &mut self.meter),
        }
    }

    /// Puts `content` in a new cell of the store, and returns its location.
    #[inline]
    pub fn allocate(&mut self, content: V) -> Result<usize> {
        self.store.allocate(content, &self.meter)
    }

    /// The cell at `l`, which must be a location.
    #[inline]
    pub fn cell(&mut self, l: &V) -> Result<&mut V> {
        self.store.cell(l.location()?)
    }

    /// The error by which a rule raises `value`.
    #[cold]
    pub fn raise(&mut self, value: V) -> Error {
        self.raised = Some(value);
        // Most are caught, so the value is written out only if the run ends with it.
        Error::new(ErrorKind::Raised, "")
    }

    /// The value that was raised, if that is what `error` is.
    ///
    /// # Errors
    ///
    /// Any other error, as it is.
    pub fn catch(&mut self, error: Error) -> Result<V> {
        if error.kind() == ErrorKind::Raised { self.raised.take().ok_or(error) } else { Err(error) }
    }

    /// The store as it stands.
    pub fn store(&mut self) -> &mut Store<V> {
        &mut self.store
    }

    /// Does the evaluation of a premise: one level deeper, with room on the stack.
    #[inline(always)]
    pub(crate) fn premise(
        &mut self,
        observed: bool,
        t: &Expr,
        evaluate: impl FnOnce(&mut Self) -> Result<V>,
    ) -> Result<V> {
        self.meter.check_depth(self.depth).map_err(|error| error.at(self.place_of(t)))?;
        self.depth += 1;
        let result = if self.is_short_of_stack() { self.with_more_room(evaluate) } else { evaluate(self) };
        self.depth -= 1;
        if observed && let Some(observer) = &mut self.observer {
            if result.is_err()
                && let Some(value) = &self.raised
            {
                observer.raising(value);
            }
            observer.leave(&result, self.store.cells());
        }
        result
    }

    #[inline(always)]
    pub(crate) fn is_short_of_stack(&self) -> bool {
        self.floor.is_reached()
    }

    #[cold]
    #[inline(never)]
    fn with_more_room(&mut self, evaluate: impl FnOnce(&mut Self) -> Result<V>) -> Result<V> {
        let outer = self.floor;
        let result = on_new_segment(|| {
            self.floor = StackFloor::here();
            evaluate(self)
        });
        self.floor = outer;
        result
    }

    /// Pays for one rule, and reports it.
    #[inline(always)]
    pub(crate) fn begin_rule(&mut self, observed: bool, env: Option<&Env>, t: &Expr, tail: bool) -> Result<()> {
        if observed && let Some(observer) = &mut self.observer {
            observer.enter(env, t, self.store.cells(), tail)?;
        }
        self.meter.spend(1)
    }
}

impl<L, V> Machine<'_, L, V> {
    /// Where `t` stands in the program; nowhere, if it came from another text.
    #[inline(never)]
    pub(crate) fn place_of(&self, t: &Expr) -> Span {
        if self.own_terms.as_ref().is_none_or(|own| own.contains(&t.address())) { t.span() } else { Span::NONE }
    }
}

impl<L, V> fmt::Debug for Machine<'_, L, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Machine").field("depth", &self.depth).field("meter", &self.meter).finish_non_exhaustive()
    }
}
