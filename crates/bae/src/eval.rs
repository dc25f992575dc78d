//! Names in an environment. A `bind` costs one new binding however large its body is, and each use costs a lookup.

use rungs_abe::rules as abe;
use rungs_core::Env;
use rungs_core::eval::{Binding, Machine, Meaning, Next, Rules};
use rungs_syntax::{Expr, Name, Node, Result};

use crate::{Options, Term, Value, is_eager};

/// The value of `t` in the environment `env`.
///
/// ```
/// use rungs_bae::{Env, eval, evals, parse};
///
/// let t = parse("bind x = 5 in x + x")?;
/// assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
/// # Ok::<(), rungs_bae::Error>(())
/// ```
///
/// # Errors
///
/// As for [`evals`](crate::evals()). The error's span is always within `t`.
pub fn eval(env: &Env, t: &Term) -> Result<Value> {
    // This applies `rule` in this file to t, and again to each premise. `textbook.rs` has the same thing as plain recursion.
    crate::eval_with(env, t, &Options::new())
}

/// The environment rules of BAE.
#[inline(always)]
pub fn rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next> {
    Ok(match t.node() {
        // IdE: if the newest x in env is v, then env ⊢ x ⇓ v.
        Node::Id(x) => match env.lookup(*x)? {
            Meaning::Value(v) => Next::Value(v),
            Meaning::Delayed(a, saved) => delayed_name(m, env, *x, a, saved)?,
        },
        // BindE: if env ⊢ a ⇓ v and env, x:v ⊢ body ⇓ w, then env ⊢ bind x = a in body ⇓ w.
        Node::Bind(x, a, body) | Node::BindNow(x, a, body) if is_eager(m.strategy(), t) => {
            let v = m.eval(env, a)?;
            Next::Tail(env.clone().with(*x, Binding::Value(v)), body.clone())
        }
        // BindE, by name or need: if env, x:(a with env) ⊢ body ⇓ w, then env ⊢ bind x = a in body ⇓ w.
        Node::Bind(x, a, body) => Next::Tail(env.clone().with(*x, m.delay(env, a)), body.clone()),
        _ => return abe::eval(m, env, t),
    })
}

/// IdE, where `x` stands for a term `a` that has not been evaluated, with the environment `saved`.
#[inline(never)]
fn delayed_name(m: &mut Machine<impl Rules>, env: &Env, x: Name, a: &Expr, saved: Env) -> Result<Next> {
    Ok(match env.thunk(x) {
        // By name: if saved ⊢ a ⇓ v, then env ⊢ x ⇓ v.
        None => Next::Tail(saved, a.clone()),
        // By need: the same, and from then on x is v.
        Some(thunk) => Next::Value(thunk.keep(m.eval(&saved, a)?)),
    })
}
