//! The environments and closures that a line shows: whether they are the real ones, and what they would be.

use rungs_core::Shape;
use rungs_core::eval::{Binding, Closure, Meaning};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::internal::working::{Claim, Insert, Shown};
use rungs_syntax::{Expr, Name, Node, Result};
use rungs_top::internal::Names;
use rungs_top::{Env, Options, Value};

use crate::outcome::{Outcome, State, briefly, invalid, runnable};

/// Reads what one line shows.
#[derive(Clone, Copy)]
pub(super) struct Matcher<'a> {
    pub(super) inserts: &'a [Insert],
    pub(super) names: &'a Names,
    pub(super) options: &'a Options,
}

impl<'a> Matcher<'a> {
    pub(super) fn insert(self, t: &Expr) -> Option<&'a Insert> {
        if let Node::Id(x) = t.node() { self.inserts.get(Insert::index(*x)?) } else { None }
    }

    /// Whether `t` is written as a value.
    pub(super) fn is_a_value(self, t: &Expr) -> bool {
        match t.node() {
            Node::Pair(a, b) | Node::Cons(a, b) => deep(|| self.is_a_value(a) && self.is_a_value(b)),
            _ => t.is_value() || matches!(self.insert(t), Some(Insert::Closure(..) | Insert::Recursive(_))),
        }
    }

    /// Whether `t` is written as a value, or as the raising of one.
    pub(super) fn is_an_answer(self, t: &Expr) -> bool {
        self.is_a_value(if let Node::Raise(v) = t.node() { v } else { t })
    }

    pub(super) fn is_the_code(self, written: &Expr, real: &Expr) -> bool {
        real.alpha_eq(written)
            || self.names.fold(real).alpha_eq(written)
            || written.has_derived_forms() && real.alpha_eq(&runnable(written, self.options))
    }

    /// Whether `shown` is `real`. It may leave out what is shadowed; and, of all but the `locals` newest, what `t` does
    /// not use.
    pub(super) fn is_the_environment(self, shown: &Shown, real: &Env, locals: usize, t: Option<&Expr>) -> bool {
        let is_shown = |x: Name| shown.entries.iter().any(|(y, _)| *y == x) || Insert::index(x).is_some();
        let is_wanted = |n: usize, x: Name| n < locals || t.is_some_and(|t| t.has_free(x));
        let fits = |(n, (x, claim)): (usize, &(Name, Claim))| {
            let newer = shown.entries[..n].iter().filter(|(y, _)| y == x).count();
            let binding = real.iter().filter(|(y, _)| y == x).nth(newer);
            matches!((claim, binding), (Claim::Term(t), Some((_, binding))) if self.is_the_binding(*x, t, binding))
        };
        shown.entries.iter().enumerate().all(fits)
            && real.iter().enumerate().all(|(n, (x, _))| is_shown(x) || !is_wanted(n, x))
    }

    fn is_the_binding(self, x: Name, t: &Expr, real: &Binding) -> bool {
        match (self.insert(t), real) {
            (_, Binding::Value(value)) => self.is_the_value(t, value, true),
            (_, Binding::Thunk(thunk)) => match thunk.meaning() {
                Meaning::Value(value) => self.is_the_value(t, &value, true),
                Meaning::Delayed(code, env) => self.is_the_binding(x, t, &Binding::Delayed(code.clone(), env)),
            },
            (Some(Insert::Delayed(shown, t) | Insert::Closure(shown, t)), Binding::Delayed(code, env)) => {
                self.is_the_code(t, code) && deep(|| self.is_the_environment(shown, env, 0, Some(code)))
            }
            (_, Binding::Delayed(code, _)) => self.is_the_code(t, code),
            (Some(Insert::Recursive(name)), Binding::Fix(_)) => *name == x,
            (Some(Insert::Closure(_, t)), Binding::Fix(lambda)) => self.is_the_code(t, lambda.node().subterms()[0]),
            (_, Binding::Fix(lambda)) => {
                self.is_the_code(t, lambda.node().subterms()[0])
                    || self.is_the_code(t, &Node::Fix(lambda.clone()).into())
            }
            _ => false,
        }
    }

    /// In an environment, a closure may be shown by its lambda alone.
    pub(super) fn is_the_value(self, t: &Expr, real: &Value, is_an_entry: bool) -> bool {
        let both = |[a, b]: [&Expr; 2], [v, w]: [&Value; 2]| {
            self.is_the_value(a, v, is_an_entry) && self.is_the_value(b, w, is_an_entry)
        };
        let is_bare = |closure: &Closure| is_an_entry || closure.env().iter().next().is_none();
        deep(|| match (self.insert(t), t.node(), real.shape(), real.function()) {
            (Some(Insert::Closure(shown, t)), _, _, Ok(closure)) => {
                self.is_the_code(t, closure.lambda())
                    && self.is_the_environment(shown, closure.env(), 0, Some(closure.lambda()))
            }
            (Some(Insert::Recursive(f)), _, _, Ok(closure)) => Names::of_closure(closure) == Some(*f),
            (_, Node::Lambda(..), _, Ok(closure)) if is_bare(closure) && self.is_the_code(t, closure.lambda()) => true,
            (_, Node::Pair(a, b), Shape::Pair(v, w), _) | (_, Node::Cons(a, b), Shape::Cons(v, w), _) => {
                both([a, b], [v, w])
            }
            _ if t.is_value() => real.to_term().alpha_eq(&runnable(t, self.options)),
            _ => {
                is_an_entry
                    && State::of(runnable(t, self.options)).glance(self.options) == Some(Outcome::Value(real.clone()))
            }
        })
    }

    /// The environment that `shown` describes, on top of `base`. Each value sees the bindings that are older than it.
    pub(super) fn environment(self, shown: &Shown, base: &Env, around: &Env) -> Result<Env> {
        shown.entries.iter().try_rfold(base.clone(), |env, (x, claim)| {
            let Claim::Term(t) = claim else { return Err(invalid(format!("`{x}` needs a value here")).at(shown.span)) };
            let state =
                self.with_inserts(State { env: env.clone(), ..State::of(runnable(t, self.options)) }, around)?;
            if !self.options.strategy.is_eager() && !self.is_a_value(t) {
                return Ok(env.with(*x, Binding::Delayed(state.term, state.env)));
            }
            match state.outcome(&briefly(self.options))? {
                Outcome::Value(value) => Ok(env.bind(*x, value)),
                other => Err(invalid(format!("what is written for `{x}` {other}")).at(t.span())),
            }
        })
    }

    /// `state`, with a binding for each insert in its term. A recursive function is looked for `around` the line.
    pub(super) fn with_inserts(self, mut state: State, around: &Env) -> Result<State> {
        for x in state.term.free_names() {
            let binding = match Insert::index(x).and_then(|n| self.inserts.get(n)) {
                Some(Insert::Closure(shown, t) | Insert::Delayed(shown, t) | Insert::Call(shown, t)) => deep(|| {
                    let env = self.environment(shown, &Env::new(), around)?;
                    let State { env, term, .. } =
                        self.with_inserts(State { env, ..State::of(runnable(t, self.options)) }, around)?;
                    Ok::<_, rungs_syntax::Error>(Binding::Delayed(term, env))
                })?,
                Some(Insert::Recursive(f)) => Binding::Delayed(Node::Id(*f).into(), around.clone()),
                None => continue,
            };
            (state.env, state.locals) = (state.env.with(x, binding), state.locals.saturating_add(1));
        }
        Ok(state)
    }
}
