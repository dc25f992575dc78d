//! Call by need in an environment: a binding that starts as a term and becomes a value.

use std::cell::{OnceCell, RefCell};
use std::fmt;

use rungs_syntax::internal::memory::Shared;
use rungs_syntax::{Expr, Node};

use crate::eval::Meaning;
use crate::{Env, Value};

/// A term with its environment, or the value that it has been found to have. Clones share it.
#[derive(Clone)]
pub struct Thunk(Shared<Content>);

struct Content {
    term: Expr,
    /// It is let go once the value is known, or a loop would keep every environment that it had been through.
    env: RefCell<Env>,
    value: OnceCell<Value>,
}

/// What is left in its place while one is being dropped.
impl Default for Content {
    fn default() -> Content {
        Content { term: Node::Skip.into(), env: RefCell::default(), value: OnceCell::new() }
    }
}

impl Thunk {
    pub(crate) fn new(term: Expr, env: Env) -> Thunk {
        Thunk(Shared::new(Content { term, env: RefCell::new(env), value: OnceCell::new() }))
    }

    pub(crate) fn value(&self) -> Option<&Value> {
        self.0.value.get()
    }

    /// Its value if it has been forced, and otherwise its term and environment.
    pub fn meaning(&self) -> Meaning<'_> {
        match self.value() {
            Some(value) => Meaning::Value(value.clone()),
            None => Meaning::Delayed(&self.0.term, self.0.env.borrow().clone()),
        }
    }

    /// Keeps `value`, unless a use of the thunk in its own evaluation has kept one already. Gives the one that is kept.
    pub fn keep(&self, value: Value) -> Value {
        self.0.env.take();
        self.0.value.get_or_init(|| value).clone()
    }

    /// An identity, which no other live one has.
    #[doc(hidden)]
    pub fn address(&self) -> usize {
        self.0.address()
    }
}

impl fmt::Debug for Thunk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Thunk").field(&self.meaning()).finish()
    }
}
