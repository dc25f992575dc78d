//! Watching the real evaluator go on from a line, to see which environments it reaches.

use std::ops::ControlFlow;

use rungs_core::internal::Observer;
use rungs_syntax::{Error, ErrorKind, Expr, Node, Result};
use rungs_top::Top;
use rungs_top::{Env, Options, Scope, Value};

use crate::outcome::State;

/// How many calls of `eval` are watched.
const CALLS: usize = 1_000_000;

/// One call of `eval`.
pub(super) struct Call<'a> {
    pub(super) env: &'a Env,
    pub(super) term: &'a Expr,
    /// The term whose rule has made it.
    pub(super) caller: Option<&'a Expr>,
    pub(super) locals: usize,
    store: &'a [Value],
    /// How many calls came before it, and how many are waiting on it.
    pub(super) index: usize,
    pub(super) depth: usize,
    pub(super) is_a_tail: bool,
}

impl Call<'_> {
    pub(super) fn state(&self) -> State {
        State {
            env: self.env.clone(),
            store: self.store.iter().cloned().collect(),
            term: self.term.clone(),
            locals: self.locals,
        }
    }

    /// Whether it has the very environment of `state`, and an equal store.
    pub(super) fn is_in(&self, state: &State) -> bool {
        self.env.address() == state.env.address() && self.store == state.store.cells()
    }
}

/// Shows `visit` each call from `state` on, until it breaks off. It is an error if a limit comes first.
pub(super) fn watch(state: &State, options: &Options, visit: impl FnMut(&Call<'_>) -> ControlFlow<()>) -> Result<()> {
    let mut observer =
        CallObserver { visit, scope: options.scope, first: state.locals, open: Vec::new(), index: 0, is_done: false };
    match rungs_core::eval::observe_in::<Top>(&state.env, &mut state.store.clone(), &state.term, options, &mut observer)
    {
        Err(error) if error.kind() == ErrorKind::Limit && !observer.is_done => Err(error),
        _ => Ok(()),
    }
}

struct CallObserver<F> {
    visit: F,
    scope: Scope,
    first: usize,
    /// What each unfinished evaluation has come to, with its count of local bindings.
    open: Vec<(Expr, usize)>,
    index: usize,
    is_done: bool,
}

impl<F: FnMut(&Call<'_>) -> ControlFlow<()>> Observer<Value> for CallObserver<F> {
    fn enter(&mut self, env: Option<&Env>, term: &Expr, store: &[Value], is_a_tail: bool) -> Result<()> {
        let before = if is_a_tail { self.open.pop() } else { None };
        let waiting = || self.open.last().map_or(self.first, |(_, locals)| *locals);
        let locals = before.as_ref().map_or_else(waiting, |(t, locals)| locals_after(t, *locals, self.scope));
        let caller = before.as_ref().or(self.open.last()).map(|(t, _)| t);
        let (index, depth) = (self.index, self.open.len());
        self.is_done = env.is_some_and(|env| {
            (self.visit)(&Call { env, term, caller, locals, store, index, depth, is_a_tail }).is_break()
        });
        self.open.push((term.clone(), locals));
        self.index += 1;
        if self.is_done || self.index > CALLS {
            return Err(Error::new(
                ErrorKind::Limit,
                "the first million calls of `eval` do not reach this environment",
            ));
        }
        Ok(())
    }

    fn leave(&mut self, _: &Result<Value>, _: &[Value]) {
        self.open.pop();
    }
}

/// How many bindings have been made since the last call, in the last premise of the rule for `t`, which began with so many.
pub(super) fn locals_after(t: &Expr, locals: usize, scope: Scope) -> usize {
    match t.node() {
        Node::App(..) if scope == Scope::Static => 1,
        Node::Id(_) | Node::Fix(_) => 0,
        Node::App(..) | Node::Bind(..) | Node::BindNow(..) | Node::Try(..) => locals.saturating_add(1),
        _ => locals,
    }
}
