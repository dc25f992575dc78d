//! Running rules that evaluate in an environment: `env ⊢ t ⇓ v`.

use std::mem;

use rungs_syntax::internal::Substitution;
use rungs_syntax::{Expr, Name, Result};

pub use crate::env::{Binding, Meaning};
use crate::machine::{Observed, Observer};
use crate::readback::check_printable;
pub use crate::value::Closure;
use crate::{Env, Options, Store, Value};

/// A machine whose values are [`Value`]s.
pub type Machine<'o, L> = crate::Machine<'o, L, Value>;

/// How a rule ends. The machine evaluates a last premise in constant space.
#[derive(Debug)]
pub enum Next {
    /// With this value.
    Value(Value),
    /// With the value of this term in this environment, its last premise.
    Tail(Env, Expr),
}

/// The environment semantics of a language.
pub trait Rules {
    #[doc(hidden)]
    const OBSERVED: bool = false;

    /// Applies the rule for the construct at the top of `t`.
    fn rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next>;
}

impl<L: Rules> Rules for Observed<L> {
    const OBSERVED: bool = true;

    fn rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next> {
        L::rule(m, env, t)
    }
}

impl<L: Rules> Machine<'_, L> {
    /// The value of a premise.
    #[inline]
    pub fn eval(&mut self, env: &Env, t: &Expr) -> Result<Value> {
        self.premise(L::OBSERVED, t, |m| m.follow_tails(env, t))
    }

    fn follow_tails(&mut self, env: &Env, t: &Expr) -> Result<Value> {
        let (mut env, mut t, mut tail) = (env, t, false);
        let mut last_premise;
        loop {
            let next = self.begin_rule(L::OBSERVED, Some(env), t, tail).and_then(|()| L::rule(self, env, t));
            match next.map_err(|error| error.at(t.span()))? {
                Next::Value(value) => return Ok(value),
                Next::Tail(env, t) => last_premise = (env, t),
            }
            (env, t, tail) = (&last_premise.0, &last_premise.1, true);
        }
    }

    /// The caller's environment, for a callee under dynamic scope. It would grow with every tail call, so now and
    /// then the bindings that nothing can see any more are left out.
    #[inline(never)]
    pub fn callers(&mut self, env: &Env) -> Env {
        self.calls_until_sweep -= 1;
        if self.calls_until_sweep > 0 {
            return env.clone();
        }
        let (env, length) = env.without_shadowed();
        self.calls_until_sweep = length.max(1024);
        env
    }

    /// `t` with `v` for each free `x` and no binder renamed, since under dynamic scope a name is meant to be captured.
    #[inline(never)]
    pub fn paste(&mut self, x: Name, v: &Expr, t: &Expr) -> Result<Expr> {
        Substitution::capturing(x, v, &mut self.meter).apply(t)
    }
}

/// Evaluates `t` in `env` by the rules `L`, starting from `store` and leaving the final store there, even after an error.
pub fn run<L: Rules>(env: &Env, store: &mut Store, t: &Expr, options: &Options) -> Result<Value> {
    drive::<L>(env, store, t, options, None)
}

/// [`run`] from the empty environment and store, with `observer` watching.
#[doc(hidden)]
pub fn observe<L: Rules>(t: &Expr, options: &Options, observer: &mut dyn Observer<Value>) -> Result<Value> {
    drive::<Observed<L>>(&Env::new(), &mut Store::new(), t, options, Some(observer))
}

fn drive<L: Rules>(
    env: &Env,
    store: &mut Store,
    t: &Expr,
    options: &Options,
    observer: Option<&mut dyn Observer<Value>>,
) -> Result<Value> {
    let mut m = Machine::<L>::new(t, mem::take(store), options);
    m.observer = observer;
    let result = m.eval(env, t);
    *store = m.store;
    result.and_then(|value| check_printable(&value, &mut m.meter).map(|()| value)).map_err(|error| error.at(t.span()))
}
