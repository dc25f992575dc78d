//! What programs evaluate to.

use std::fmt;
use std::mem::{self, ManuallyDrop};

use rungs_syntax::internal::memory::Shared;
use rungs_syntax::{Error, ErrorKind, Expr, Name, Node, Num, Result};

use crate::data::mismatch;
use crate::host::HostFunction;
use crate::{Data, Env, Shape};

/// The result of every evaluator. Rust data goes in with `From` and comes out with `TryFrom` or [`Value::shape`].
///
/// A function prints as a term with its closure's bindings filled in, and two functions are `==` when those terms are
/// the same up to renaming. (The language's own `=` is stricter: it holds of no functions.)
///
/// ```
/// use rungs_core::Value;
///
/// let value = Value::from((vec![1, 2], true));
/// assert_eq!(value.to_string(), "([1, 2], true)");
/// assert_eq!(<(Vec<i64>, bool)>::try_from(value)?, (vec![1, 2], true));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Default)]
pub struct Value(ManuallyDrop<Repr>);

/// Every field is a whole word. A `bool` here would have each value copied in odd pieces, which stalls the processor.
#[derive(Default)]
pub(crate) enum Repr {
    Num(Num),
    True,
    False,
    #[default]
    Unit,
    Nil,
    Loc(usize),
    Pair(Shared<(Value, Value)>),
    Cons(Shared<(Value, Value)>),
    Closure(Closure),
    Host(Shared<HostFunction>),
}

/// A lambda, and the environment that it was evaluated in.
#[derive(Clone, Debug)]
pub struct Closure {
    pub(crate) lambda: Expr,
    pub(crate) env: Env,
}

impl Closure {
    /// The term `lambda x in body`.
    pub fn lambda(&self) -> &Expr {
        &self.lambda
    }

    /// The environment that it remembers.
    pub fn env(&self) -> &Env {
        &self.env
    }

    /// The parameter, the body and the environment.
    #[inline(always)]
    pub fn open(&self) -> (Name, Expr, Env) {
        parts(&self.lambda, self.env.clone())
    }
}

#[inline(always)]
fn parts(lambda: &Expr, env: Env) -> (Name, Expr, Env) {
    let Node::Lambda(x, _, body) = lambda.node() else { unreachable!("`Value::closure` takes only lambdas") };
    (*x, body.clone(), env)
}

impl Value {
    #[inline(always)]
    pub(crate) const fn new(repr: Repr) -> Value {
        Value(ManuallyDrop::new(repr))
    }

    #[inline(always)]
    pub(crate) fn repr(&self) -> &Repr {
        &self.0
    }

    #[inline(always)]
    fn take(&mut self) -> Repr {
        ManuallyDrop::into_inner(mem::take(&mut self.0))
    }

    /// `[]`
    pub const NIL: Value = Value::new(Repr::Nil);

    /// `head : tail`
    #[inline]
    pub fn cons(head: Value, tail: Value) -> Value {
        Value::new(Repr::Cons(Shared::new((head, tail))))
    }

    /// `<loc l>`
    #[inline]
    pub fn loc(l: usize) -> Value {
        Value::new(Repr::Loc(l))
    }

    /// The function `lambda` with its free names meaning what they do in `env`; an error if it is no lambda.
    #[inline(always)]
    pub fn closure(lambda: &Expr, env: Env) -> Result<Value> {
        match lambda.node() {
            Node::Lambda(..) => Ok(Value::new(Repr::Closure(Closure { lambda: lambda.clone(), env }))),
            _ => Err(Error::new(ErrorKind::Usage, "only a lambda can be closed over an environment")),
        }
    }

    /// The top of the value.
    #[inline(always)]
    pub fn shape(&self) -> Shape<'_> {
        match self.repr() {
            Repr::Num(n) => Shape::Num(n),
            Repr::True => Shape::Bool(true),
            Repr::False => Shape::Bool(false),
            Repr::Unit => Shape::Unit,
            Repr::Nil => Shape::Nil,
            Repr::Loc(l) => Shape::Loc(*l),
            Repr::Pair(sides) => Shape::Pair(&sides.0, &sides.1),
            Repr::Cons(cell) => Shape::Cons(&cell.0, &cell.1),
            Repr::Closure(_) | Repr::Host(_) => Shape::Function,
        }
    }

    /// Whether it is a function that [`Env::bind_fn`] made. Such a one is no closure.
    #[doc(hidden)]
    #[inline(always)]
    pub fn is_host_function(&self) -> bool {
        matches!(self.repr(), Repr::Host(_))
    }

    /// How many more arguments it needs, if it is a function that [`Env::bind_fn`] made.
    #[doc(hidden)]
    pub fn arguments_wanted(&self) -> Option<usize> {
        if let Repr::Host(function) = self.repr() { Some(function.arity - function.arguments.len()) } else { None }
    }

    /// The closure that it is, or a `mismatch` error.
    #[inline(always)]
    pub fn function(&self) -> Result<&Closure> {
        match self.repr() {
            Repr::Closure(closure) => Ok(closure),
            _ => Err(no_closure(self.clone())),
        }
    }

    /// The parameter, the body and the environment of the closure that it is, or a `mismatch` error.
    #[inline(always)]
    pub fn open(mut self) -> Result<(Name, Expr, Env)> {
        match self.take() {
            Repr::Closure(Closure { lambda, env }) => Ok(parts(&lambda, env)),
            other => Err(no_closure(Value::new(other))),
        }
    }
}

#[cold]
fn no_closure(value: Value) -> Error {
    match value.repr() {
        Repr::Host(function) => {
            Error::new(ErrorKind::Mismatch, format!("expected a lambda, found the host's function `{}`", function.name))
        }
        _ => mismatch("a function", &value),
    }
}

/// As it would be derived, but sure to be inlined: every lookup ends in one.
impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Value {
        Value::new(match self.repr() {
            Repr::Num(n) => Repr::Num(n.clone()),
            Repr::True => Repr::True,
            Repr::False => Repr::False,
            Repr::Unit => Repr::Unit,
            Repr::Nil => Repr::Nil,
            Repr::Loc(l) => Repr::Loc(*l),
            Repr::Pair(sides) => Repr::Pair(sides.clone()),
            Repr::Cons(cell) => Repr::Cons(cell.clone()),
            Repr::Closure(closure) => Repr::Closure(closure.clone()),
            Repr::Host(function) => Repr::Host(function.clone()),
        })
    }
}

/// Written by hand for speed. The compiler's own drop is a call that takes the value's address, so no value could stay in
/// registers. That is also why the cold functions that make errors are given a clone, and not a reference.
impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        let repr = self.take();
        let owns_memory = match &repr {
            Repr::Num(n) => n.to_i64().is_none(),
            Repr::True | Repr::False | Repr::Unit | Repr::Nil | Repr::Loc(_) => false,
            Repr::Pair(_) | Repr::Cons(_) | Repr::Closure(_) | Repr::Host(_) => true,
        };
        if owns_memory { release(repr) } else { mem::forget(repr) }
    }
}

#[inline(never)]
fn release(_: Repr) {}

impl Data for Value {
    #[inline(always)]
    fn shape(&self) -> Shape<'_> {
        Value::shape(self)
    }

    // These two are as the trait has them, less the jump table that going through `shape` compiles to.
    #[inline(always)]
    fn number(&self) -> Result<&Num> {
        if let Repr::Num(n) = self.repr() { Ok(n) } else { Err(mismatch("a number", self)) }
    }

    #[inline(always)]
    fn boolean(&self) -> Result<bool> {
        match self.repr() {
            Repr::True => Ok(true),
            Repr::False => Ok(false),
            _ => Err(mismatch("a boolean", self)),
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        self.to_term().alpha_eq(&other.to_term())
    }
}

impl Eq for Value {}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A result has passed the size limit, but a cell of the store has not, and sharing can make it vast.
        let term = self.to_term();
        if term.weight() < 1 << 27 { term.fmt(f) } else { f.pad(&term.brief()) }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}
