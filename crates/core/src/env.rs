//! Environments: substitutions put off until a name is looked up.

use rungs_syntax::{Expr, Name, Node, Result};
use rustc_hash::FxHashSet;

use crate::bindings::Bindings;
use crate::errors::unbound;
use crate::eval::delayed;
use crate::host::HostFunction;
use crate::thunk::Thunk;
use crate::value::Closure;
use crate::{HostFn, Strategy, Value};

/// What the names in scope stand for. Extending one leaves the original as it was, and a clone is cheap.
///
/// ```
/// use rungs_core::{Env, Value};
///
/// let env = Env::new().bind("x", 1).bind("x", 2);
/// assert_eq!(env.get("x"), Some(&Value::from(2)));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Env(pub(crate) Bindings<Binding>);

/// What one name stands for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Binding {
    /// A value.
    Value(Value),
    /// A term to evaluate at each use, and the environment to do it in.
    Delayed(Expr, Env),
    /// `fix` of this lambda, whose parameter is the name. Each use evaluates the body where this binding is the newest,
    /// so recursion needs no cycle.
    Fix(Expr),
    /// A term to evaluate at its first use, and from then on its value.
    Thunk(Thunk),
}

impl Default for Binding {
    fn default() -> Binding {
        Binding::Value(Value::default())
    }
}

/// What looking a name up gives.
#[derive(Debug)]
pub enum Meaning<'a> {
    /// This value.
    Value(Value),
    /// Evaluating this term in this environment.
    Delayed(&'a Expr, Env),
}

impl Env {
    /// The empty environment.
    pub fn new() -> Env {
        Env::default()
    }

    /// This environment with `name` bound to a value. A negative number in it is as a negative literal would be: unless the
    /// run has [`Minus::Int`](crate::Minus::Int), using the name is an `arithmetic` error.
    ///
    /// ```
    /// let env = rungs_core::Env::new().bind("prices", [3, 10]).bind("member", true);
    /// assert_eq!(env.get("prices").unwrap().to_string(), "[3, 10]");
    /// ```
    #[must_use = "the original environment is left as it was"]
    pub fn bind(&self, name: impl Into<Name>, value: impl Into<Value>) -> Env {
        self.clone().with(name.into(), Binding::Value(value.into()))
    }

    /// This environment with `name` bound to a Rust function, which is curried and can be passed around like any other.
    ///
    /// Its parameters must have their types written, and [`HostFn`] lists those that it may have. It may capture. If it returns
    /// an `Err`, the run ends in an error of the kind `host` with that message; an argument of another type is a `mismatch`.
    /// A call costs the run one unit of fuel however long it takes, and a panic is not caught.
    ///
    /// ```
    /// let rates = vec![5, 20];
    /// let env = rungs_core::Env::new()
    ///     .bind_fn("max", |a: i64, b: i64| a.max(b))
    ///     .bind_fn("rate", move |band: usize| rates.get(band).copied().ok_or("there is no such band"));
    /// assert_eq!(env.get("max").unwrap().to_string(), "max");
    /// ```
    #[must_use = "the original environment is left as it was"]
    pub fn bind_fn<Parameters>(&self, name: impl Into<Name>, function: impl HostFn<Parameters>) -> Env {
        let name = name.into();
        self.bind(name, HostFunction::new(name, function).into_value())
    }

    /// The value of `name`, if it is bound to one.
    pub fn get(&self, name: impl Into<Name>) -> Option<&Value> {
        match self.0.get(name.into())? {
            Binding::Value(value) => Some(value),
            Binding::Thunk(thunk) => thunk.value(),
            _ => None,
        }
    }

    /// This environment with one more binding, of any kind.
    #[inline(always)]
    #[must_use]
    pub fn with(self, name: Name, binding: Binding) -> Env {
        Env(self.0.with(name, binding))
    }

    /// What the newest binding of `x` says, or an `unbound` error.
    #[inline(always)]
    pub fn lookup(&self, x: Name) -> Result<Meaning<'_>> {
        let found = self.0.starting_at(x).and_then(|here| Some((here, here.newest()?.1)));
        Ok(match found.ok_or_else(|| unbound(x))? {
            (_, Binding::Value(value)) => Meaning::Value(value.clone()),
            (_, Binding::Delayed(t, env)) => Meaning::Delayed(t, env.clone()),
            (_, Binding::Thunk(thunk)) => thunk.meaning(),
            (here, Binding::Fix(lambda)) => match lambda.node() {
                // A recursive function is a closure over this very binding, and needs no evaluating.
                Node::Lambda(_, _, body) if matches!(body.node(), Node::Lambda(..)) => {
                    Meaning::Value(Value::closure(body, Env(here.clone()))?)
                }
                Node::Lambda(_, _, body) => Meaning::Delayed(body, Env(here.clone())),
                _ => Meaning::Delayed(lambda, Env(here.clone())),
            },
        })
    }

    /// The thunk that `x` is bound to, if it is bound to one.
    #[inline]
    pub fn thunk(&self, x: Name) -> Option<&Thunk> {
        if let Binding::Thunk(thunk) = self.0.get(x)? { Some(thunk) } else { None }
    }

    /// Every binding, newest first, shadowed ones included.
    pub fn iter(&self) -> impl Iterator<Item = (Name, &Binding)> {
        self.0.tails().filter_map(|here| here.newest().map(|(name, binding, _)| (name, binding)))
    }

    /// The environment without its newest binding.
    #[doc(hidden)]
    pub fn older(&self) -> Env {
        self.0.newest().map_or_else(Env::new, |(_, _, rest)| Env(rest.clone()))
    }

    /// An identity, which no other live one has; 0 if it is empty.
    #[doc(hidden)]
    pub fn address(&self) -> usize {
        self.0.address()
    }

    /// If the argument `t` is just a name: a binding that means the same, and keeps no newer binding alive.
    pub(crate) fn binding_to_share(&self, t: &Expr, strategy: Strategy) -> Option<Binding> {
        let Node::Id(x) = t.node() else { return None };
        let here = self.0.starting_at(*x)?;
        match here.newest()?.1 {
            binding @ (Binding::Value(_) | Binding::Thunk(_)) => Some(binding.clone()),
            binding @ Binding::Delayed(..) if strategy != Strategy::Need => Some(binding.clone()),
            // By need these two still get a thunk of their own, since they keep no value.
            Binding::Delayed(..) | Binding::Fix(_) => Some(delayed(strategy, &Env(here.clone()), t)),
        }
    }

    /// An environment in which these names mean the same, and that has no others.
    pub(crate) fn only(&self, names: &[Name]) -> Env {
        let found = names.iter().filter_map(|&x| self.0.starting_at(x)?.newest());
        found.fold(Env::new(), |env, (x, binding, older)| match binding {
            // A `Fix` binding gets its free names from the bindings below it, so it must take those along.
            Binding::Fix(lambda) => {
                env.with(x, Binding::Delayed(lambda.with_node(Node::Fix(lambda.clone())), Env(older.clone())))
            }
            _ => env.with(x, binding.clone()),
        })
    }

    /// The same lookups from a list with no shadowed binding in it, and that list's length.
    pub(crate) fn without_shadowed(&self) -> (Env, usize) {
        let mut seen = FxHashSet::default();
        let visible: Vec<_> = self.iter().filter(|(name, _)| seen.insert(*name)).collect();
        (visible.into_iter().rev().fold(Env::new(), |env, (name, binding)| env.with(name, binding.clone())), seen.len())
    }
}

impl<N: Into<Name>, V: Into<Value>> FromIterator<(N, V)> for Env {
    fn from_iter<I: IntoIterator<Item = (N, V)>>(bindings: I) -> Env {
        bindings.into_iter().fold(Env::new(), |env, (name, value)| env.bind(name, value))
    }
}

impl Closure {
    /// The body, and the environment in which the parameter stands for `fix` of this function.
    pub fn tie(&self) -> (Expr, Env) {
        let recursive = Binding::Fix(self.lambda.clone());
        let (g, body, env) = self.open();
        (body, env.with(g, recursive))
    }
}
