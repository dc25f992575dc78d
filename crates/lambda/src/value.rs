//! What `eval` works with: values, environments and thunks.

use std::cell::RefCell;

use rungs_syntax::Name;
use rungs_syntax::internal::memory::Shared;

use crate::{Node, Term};

#[derive(Clone)]
pub(crate) enum Value {
    Closure(Term, Env),
    Stuck(Shared<Stuck>),
}

/// A name, perhaps applied to arguments.
pub(crate) enum Stuck {
    /// The parameter of the lambda that is this many from the top.
    Level(u32),
    Free(Name),
    App(Shared<Stuck>, Thunk),
}

/// A thunk for each index, from 0 on.
#[derive(Clone, Default)]
pub(crate) struct Env(pub(crate) Option<Shared<Frame>>);

#[derive(Default)]
pub(crate) struct Frame(pub(crate) Option<Thunk>, pub(crate) Env);

pub(crate) type Thunk = Shared<RefCell<State>>;

#[derive(Default)]
pub(crate) enum State {
    Delayed(Term, Env),
    Done(Value),
    /// It is being evaluated, and nothing that it needs can need it.
    #[default]
    Busy,
}

impl Env {
    #[inline(always)]
    pub(crate) fn with(self, newest: Thunk) -> Env {
        Env(Some(Shared::new(Frame(Some(newest), self))))
    }
}

/// A thunk that needs no evaluating.
#[inline(always)]
pub(crate) fn ready(value: Value) -> Thunk {
    Shared::new(State::Done(value).into())
}

/// The parameter and the body of a closure's term.
#[inline(always)]
pub(crate) fn body_of(lambda: &Term) -> (Name, Term) {
    let Node::Lambda(x, body) = lambda.node() else { unreachable!("a closure is of a lambda") };
    (*x, body.clone())
}

impl From<Stuck> for Value {
    #[inline(always)]
    fn from(stuck: Stuck) -> Value {
        Value::Stuck(Shared::new(stuck))
    }
}

impl Default for Stuck {
    fn default() -> Stuck {
        Stuck::Level(0)
    }
}
