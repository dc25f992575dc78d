//! The store beside an environment. Two names bound to one location are aliases: a `set` through either shows in both.

use rungs_core::eval::{Machine, Next, Rules};
use rungs_core::internal::stuck::bang;
use rungs_core::{Env, Value};
use rungs_syntax::{Expr, Node, Result};
use rungs_typed_fbae::rules as typed;

use crate::{Options, Term};

/// The value of `t` in the environment `env`.
///
/// ```
/// use rungs_stateful_fbae::{Env, eval, evals, parse};
///
/// let t = parse("bind l = new 5 in set l 6 ; deref l")?;
/// assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
/// # Ok::<(), rungs_stateful_fbae::Error>(())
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

/// The environment rules of stateful FBAE.
#[inline(always)]
pub fn rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next> {
    Ok(match t.node() {
        // SkipE and LocE: each ⇓ itself.
        Node::Skip => Next::Value(().into()),
        Node::Loc(l) => Next::Value(Value::loc(*l)),
        // SeqE: if a ⇓ anything and then b ⇓ w, then a ; b ⇓ w.
        Node::Seq(a, b) => {
            m.eval(env, a)?;
            Next::Tail(env.clone(), b.clone())
        }
        // NewE: if a ⇓ v, then new a ⇓ the next location, which now holds v.
        Node::New(a) => {
            let v = m.eval(env, a)?;
            Next::Value(Value::loc(m.allocate(v)?))
        }
        // DerefE: if a ⇓ l and l holds v, then deref a ⇓ v.
        Node::Deref(a) => {
            let l = m.eval(env, a)?;
            Next::Value(m.cell(&l)?.clone())
        }
        // SetE: if a ⇓ l and b ⇓ v, then set a b ⇓ l, which now holds v.
        Node::Set(a, b) => {
            let (l, v) = (m.eval(env, a)?, m.eval(env, b)?);
            *m.cell(&l)? = v;
            Next::Value(l)
        }
        // BangE: bang has no value.
        Node::Bang => return Err(bang()),
        _ => return typed::eval(m, env, t),
    })
}
