//! Exceptions in an environment. A `raise` goes to the innermost `try` that is still running, wherever that was
//! written. But the handler runs in the environment of its `try`, and not in that of the `raise`.

use rungs_core::Env;
use rungs_core::eval::{Binding, Machine, Next, Rules};
use rungs_stateful_fbae::rules as stateful;
use rungs_syntax::{Expr, Node, Result};

use crate::{Options, Term, Value};

/// The value of `t` in the environment `env`.
///
/// ```
/// use rungs_control_fbae::{Env, eval, evals, parse};
///
/// let t = parse("try 1 + raise 5 catch x -> x * 2")?;
/// assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
/// # Ok::<(), rungs_control_fbae::Error>(())
/// ```
///
/// # Errors
///
/// As for [`evals`](crate::evals()); and a `host` error if a function of [`Env::bind_fn`] fails. The error's span is
/// always within `t`: an error inside a function that `env` brought from another source text is reported at the call.
pub fn eval(env: &Env, t: &Term) -> Result<Value> {
    // This applies `rule` in this file to t, and again to each premise. `textbook.rs` has the same thing as plain recursion.
    crate::eval_with(env, t, &Options::new())
}

/// The environment rules of FBAE with exceptions.
#[inline(always)]
pub fn rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next> {
    match t.node() {
        // RaiseE: if env ⊢ a ⇓ v, then env ⊢ raise a ⇑ v.
        Node::Raise(a) => {
            let v = m.eval(env, a)?;
            Err(m.raise(v))
        }
        Node::Try(a, x, handler) => match m.eval(env, a) {
            // TryE: if env ⊢ a ⇓ v, then env ⊢ try a catch x -> handler ⇓ v.
            Ok(v) => Ok(Next::Value(v)),
            // CatchE: if env ⊢ a ⇑ v and env, x:v ⊢ handler ⇓ w, then env ⊢ try a catch x -> handler ⇓ w.
            Err(error) => Ok(Next::Tail(env.clone().with(*x, Binding::Value(m.catch(error)?)), handler.clone())),
        },
        _ => stateful::eval(m, env, t),
    }
}
