//! Running small-step rules: `t => t'`.
//!
//! A rule either rewrites the top of a term or says which subterm steps first. Starting again from the root after
//! each step would cost the depth of the term every time, so the driver keeps the path to the last redex and goes on
//! from there. The whole term is put together only when somebody wants to see it.

use std::fmt;

use rungs_syntax::internal::sharing::Unsharing;
use rungs_syntax::{Expr, Node, Result, Span};

use crate::loops::TailCalls;
use crate::readback::{terms_of, values_of};
use crate::{Options, Store, Strategy, Value};

pub use crate::evals::Machine;

/// The name of a small-step rule: `Rule("Add", "")` is `Add`, and `Rule("Add", "L")` is `Add-L`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rule(pub &'static str, pub &'static str);

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.1.is_empty() { f.write_str(self.0) } else { write!(f, "{}-{}", self.0, self.1) }
    }
}

/// What the rule for a term says.
#[derive(Debug)]
#[non_exhaustive]
pub enum Next {
    /// The term steps when its subterm at this index does.
    Inside(Rule, usize),
    /// The term steps to this one.
    To(Rule, Expr),
    /// The term raises this value. The term around it may have a rule that catches it; if not, that term steps to this one.
    Raises(Expr),
}

/// The small-step semantics of a language.
pub trait Rules: Sized {
    /// The rule for `t`, which is not a value; an error if `t` is stuck.
    fn rule(m: &mut Machine<Self>, t: &Expr) -> Result<Next>;
}

/// One step of a run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The rules that justify it, outermost first.
    pub rules: Vec<Rule>,
    /// The subterm that was rewritten.
    pub redex: Expr,
    /// The whole term afterwards.
    pub term: Expr,
}

/// A run in small steps. As an iterator it ends at a value, or after the error that says why the term is stuck.
pub struct Steps {
    run: Box<dyn Run>,
    stopped: bool,
}

impl Steps {
    /// Prepares to step `t` by the rules `L`, starting from `store`.
    pub fn new<L: Rules + 'static>(store: &Store, t: &Expr, options: &Options) -> Result<Steps> {
        options.require_static_scope()?;
        let machine = Machine::<L>::new(t, terms_of(store), options);
        Ok(Steps { run: Box::new(Stepper { machine, path: Vec::new(), focus: t.clone(), taken: 0 }), stopped: false })
    }

    /// The whole term as it stands.
    pub fn term(&self) -> Expr {
        self.run.plug(self.run.focus())
    }

    /// The whole term, with `mark` as the span of the subterm that steps next, or that is stuck.
    #[doc(hidden)]
    pub fn term_marking(&mut self, mark: Span) -> Expr {
        let at_a_value = matches!(self.run.seek(), Ok(false));
        if at_a_value {
            self.term()
        } else {
            self.run.plug(Expr::new(self.run.focus().unshared().node().clone(), mark))
        }
    }

    /// The subterm that steps next, or that is stuck; or the whole term, if it is a value.
    #[doc(hidden)]
    pub fn redex(&mut self) -> Expr {
        if matches!(self.run.seek(), Ok(false)) { self.term() } else { self.run.focus().unshared() }
    }

    /// The store as it stands.
    pub fn store(&self) -> Store {
        values_of(self.run.store())
    }

    /// How many steps [`Steps::finish`] has taken, and how many nodes substitution has rebuilt.
    #[doc(hidden)]
    pub fn work(&self) -> (u64, u64) {
        self.run.work()
    }

    /// Takes all the remaining steps, without putting each term together, and gives the value.
    pub fn finish(&mut self) -> Result<Value> {
        self.stopped = true;
        self.run.finish()
    }
}

impl Iterator for Steps {
    type Item = Result<Step>;

    fn next(&mut self) -> Option<Result<Step>> {
        let step = if self.stopped { None } else { self.run.step().transpose() };
        self.stopped = !matches!(step, Some(Ok(_)));
        step
    }
}

impl fmt::Debug for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Steps").field("term", &self.term().brief()).finish_non_exhaustive()
    }
}

/// A [`Stepper`] with the type of its rules erased, so that [`Steps`] needs no type parameter.
trait Run {
    /// Moves the focus to the next redex without taking the step. False if the term is a value.
    fn seek(&mut self) -> Result<bool>;
    fn step(&mut self) -> Result<Option<Step>>;
    fn finish(&mut self) -> Result<Value>;
    fn work(&self) -> (u64, u64);
    fn focus(&self) -> Expr;
    fn plug(&self, t: Expr) -> Expr;
    fn store(&self) -> &Store<Expr>;
}

/// A zipper: the subterm in `focus`, and the evaluation context around it.
struct Stepper<L> {
    machine: Machine<'static, L>,
    /// From the root down: each enclosing term, which of its subterms is the next on the path, and by what rule.
    path: Vec<(Expr, usize, Rule)>,
    focus: Expr,
    taken: u64,
}

impl<L: Rules> Stepper<L> {
    /// Moves the focus to the next redex, and gives its rule and what it becomes. `None` at a value.
    #[inline]
    fn contract(&mut self) -> Result<Option<(Rule, Expr)>> {
        loop {
            while self.machine.is_value(&self.focus) {
                let Some((outer, hole, _)) = self.path.pop() else { return Ok(None) };
                self.focus = match outer.node() {
                    Node::Thunk(thunk) => thunk.keep(self.focus.clone()),
                    _ => with_subterm(&outer, hole, &self.focus),
                };
            }
            // A thunk is shown as what it holds, so to go into one is no step.
            if let Node::Thunk(thunk) = self.focus.node() {
                let (content, is_forced) = (thunk.content(), thunk.is_forced());
                let thunk = std::mem::replace(&mut self.focus, content);
                if !is_forced {
                    self.path.push((thunk, 0, Rule("Need", "")));
                }
                self.machine.meter.check_depth(self.path.len())?;
                continue;
            }
            let (meter, span) = (&mut self.machine.meter, self.focus.span());
            meter.check_depth(self.path.len()).map_err(|error| error.at(span))?;
            meter.spend(1).map_err(|error| error.at(span))?;
            match L::rule(&mut self.machine, &self.focus).map_err(|error| error.at(span))? {
                Next::To(rule, t) => return Ok(Some((rule, t))),
                Next::Inside(rule, hole) => {
                    let inner = subterm(&self.focus, hole);
                    self.path.push((std::mem::replace(&mut self.focus, inner), hole, rule));
                }
                Next::Raises(value) => return self.unwind(&value).map(Some),
            }
        }
    }
}

impl<L: Rules> Stepper<L> {
    /// The focus raises `value`, so the redex is the term around it.
    #[cold]
    fn unwind(&mut self, value: &Expr) -> Result<(Rule, Expr)> {
        // A thunk that raises stays as it was.
        while self.path.pop_if(|(outer, ..)| matches!(outer.node(), Node::Thunk(_))).is_some() {}
        let Some((outer, hole, _)) = self.path.pop() else {
            return Err(self.machine.uncaught(value).at(self.focus.span()));
        };
        let raising = self.focus.clone();
        self.focus = with_subterm(&outer, hole, &raising);
        match L::rule(&mut self.machine, &self.focus).map_err(|error| error.at(outer.span()))? {
            Next::To(rule, t) => Ok((rule, t)),
            _ => Ok((Rule("Unwind", ""), raising)),
        }
    }
}

impl<L: Rules> Run for Stepper<L> {
    fn seek(&mut self) -> Result<bool> {
        // Only contracting a redex shows that it is one, and that may touch the store.
        let store = self.machine.store.clone();
        let found = self.contract();
        self.machine.store = store;
        Ok(found?.is_some())
    }

    fn step(&mut self) -> Result<Option<Step>> {
        let Some((rule, t)) = self.contract()? else { return Ok(None) };
        let redex = std::mem::replace(&mut self.focus, t).unshared();
        let term = self.plug(self.focus());
        let work = if self.machine.strategy() == Strategy::Need { term.weight().min(1 << 16) } else { self.path.len() };
        let meter = &mut self.machine.meter;
        meter.poll_limits(work as u64).map_err(|error| error.at(redex.span()))?;
        meter.check_size("the term", term.weight()).map_err(|error| error.at(redex.span()))?;
        Ok(Some(Step { rules: self.path.iter().map(|(_, _, rule)| *rule).chain([rule]).collect(), redex, term }))
    }

    fn finish(&mut self) -> Result<Value> {
        let mut tail_calls = TailCalls::default();
        while let Some((_, t)) = self.contract()? {
            if tail_calls.should_check(&self.focus) {
                self.machine.check_for_cycle(&mut tail_calls, &self.focus, || plug(&self.path, t.clone()))?;
            }
            self.focus = t;
            self.taken += 1;
        }
        self.machine.value(&self.focus).map_err(|error| error.at(self.focus.span()))
    }

    fn work(&self) -> (u64, u64) {
        (self.taken, self.machine.rebuilt)
    }

    fn focus(&self) -> Expr {
        self.focus.clone()
    }

    fn plug(&self, t: Expr) -> Expr {
        plug(&self.path, t)
    }

    fn store(&self) -> &Store<Expr> {
        &self.machine.store
    }
}

/// The whole term. Each copy of a thunk that is being evaluated shows how far that has come.
fn plug(path: &[(Expr, usize, Rule)], t: Expr) -> Expr {
    let mut unsharing = Unsharing::default();
    let whole = path.iter().rev().fold(t, |t, (outer, hole, _)| match outer.node() {
        Node::Thunk(_) => {
            let content = unsharing.apply(&t);
            unsharing.set(outer, content);
            outer.clone()
        }
        _ => with_subterm(outer, *hole, &t),
    });
    unsharing.apply(&whole)
}

fn subterm(t: &Expr, hole: usize) -> Expr {
    let (mut found, mut index) = (t, 0..);
    t.node().for_each(|subterm, _| found = if index.next() == Some(hole) { subterm } else { found });
    found.clone()
}

/// `t` with `new` as its subterm number `hole`.
#[doc(hidden)]
pub fn with_subterm(t: &Expr, hole: usize, new: &Expr) -> Expr {
    let mut index = 0..;
    t.with_node(t.node().map(|old, _| if index.next() == Some(hole) { new.clone() } else { old.clone() }))
}
