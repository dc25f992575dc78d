//! The model's values, which include some that no right interpreter has.

use rungs_syntax::internal::memory::Shared;
use rungs_syntax::{Expr, Name, Node, Num};

use super::{Outcome, Stop};
use crate::Answer;

#[derive(Clone, Default)]
pub(crate) enum Value {
    Num(Num),
    Bool(bool),
    #[default]
    Unit,
    Nil,
    Loc(usize),
    Pair(Shared<(Value, Value)>),
    Cons(Shared<(Value, Value)>),
    Closure(Expr, Env),
    /// In an environment only: a term to evaluate at each use.
    Delayed(Expr, Env),
    /// In an environment only: a place among the run's thunks.
    Thunk(usize),
    /// A term that is passed off as a value.
    Unevaluated(Expr),
    /// An error that a lazy host has not reached yet.
    Failed,
}

/// Newest last.
#[derive(Clone)]
pub(crate) struct Env(Shared<Vec<(Name, Value)>>);

impl Env {
    pub(crate) fn of(bindings: Vec<(Name, Value)>) -> Env {
        Env(Shared::new(bindings))
    }

    pub(crate) fn with(&self, x: Name, v: Value) -> Env {
        Env::of([&self.0[..], &[(x, v)]].concat())
    }

    /// These bindings, and `newer` ones that shadow them.
    pub(crate) fn extended_by(&self, newer: &Env) -> Env {
        Env::of([&self.0[..], &newer.0[..]].concat())
    }

    /// The bindings of `x`, oldest first.
    pub(crate) fn all(&self, x: Name) -> impl DoubleEndedIterator<Item = &Value> {
        self.0.iter().filter(move |(y, _)| *y == x).map(|(_, v)| v)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }
}

impl Default for Env {
    fn default() -> Env {
        Env::of(Vec::new())
    }
}

impl Value {
    pub(crate) fn number(&self) -> Outcome<&Num> {
        if let Value::Num(n) = self { Ok(n) } else { Err(Stop::Error) }
    }

    pub(crate) fn boolean(&self) -> Outcome<bool> {
        if let Value::Bool(b) = self { Ok(*b) } else { Err(Stop::Error) }
    }

    pub(crate) fn location(&self) -> Outcome<usize> {
        if let Value::Loc(l) = self { Ok(*l) } else { Err(Stop::Error) }
    }

    /// The parameter, the body and the environment.
    pub(crate) fn function(&self) -> Outcome<(Name, &Expr, &Env)> {
        let Value::Closure(lambda, env) = self else { return Err(Stop::Error) };
        if let Node::Lambda(x, _, body) = lambda.node() { Ok((*x, body, env)) } else { Err(Stop::Error) }
    }

    /// `t` taken for a value without being evaluated, as can happen in an evaluator whose values are terms.
    pub(crate) fn unevaluated(t: &Expr) -> Value {
        match t.node() {
            Node::Num(n) => Value::Num(n.clone()),
            Node::Boolean(b) => Value::Bool(*b),
            Node::Lambda(..) => Value::Closure(t.clone(), Env::default()),
            _ => Value::Unevaluated(t.clone()),
        }
    }

    pub(super) fn answer(self) -> Answer {
        match self {
            Value::Num(n) => Answer::Num(n),
            Value::Bool(b) => Answer::Bool(b),
            Value::Closure(..) => Answer::Function,
            Value::Loc(_) => Answer::Loc,
            Value::Failed | Value::Thunk(_) => Answer::Error,
            Value::Unevaluated(t) | Value::Delayed(t, _) => Answer::Unreadable(t.brief()),
            Value::Unit => Answer::Unreadable("skip".into()),
            Value::Pair(_) => Answer::Unreadable("a pair".into()),
            Value::Nil | Value::Cons(_) => Answer::Unreadable("a list".into()),
        }
    }
}
