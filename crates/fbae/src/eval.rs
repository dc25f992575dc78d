//! Functions in an environment. A lambda's value is a closure, `<env, lambda>`, whose environment holds the
//! substitutions not yet made in its body. Running the body in the caller's environment instead gives dynamic scope.

use rungs_bae::rules as bae;
use rungs_core::eval::{Binding, Machine, Next, Rules};
use rungs_core::{Data, Env, Scope, Value};
use rungs_syntax::{Expr, Node, Result};

use crate::{Options, Term};

/// The value of `t` in the environment `env`.
///
/// ```
/// use rungs_fbae::{Env, eval, evals, parse};
///
/// let t = parse("(lambda x in lambda y in x + y) 1")?;
/// assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
/// # Ok::<(), rungs_fbae::Error>(())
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

/// The environment rules of FBAE.
#[inline(always)]
pub fn rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next> {
    Ok(match t.node() {
        // LambdaE: env ⊢ a lambda ⇓ <env, that lambda>.
        Node::Lambda(..) if m.scope() == Scope::Static => Next::Value(m.closure(t, env)?),
        // Beta: if env ⊢ f ⇓ <saved, lambda x in body>, env ⊢ a ⇓ v and saved, x:v ⊢ body ⇓ w, then env ⊢ f a ⇓ w.
        Node::App(f, a) if m.scope() == Scope::Static && m.strategy().is_eager() => {
            let (f, v) = (m.eval(env, f)?, m.eval(env, a)?);
            apply(m, f, v)?
        }
        // FixE: if env ⊢ f ⇓ <saved, lambda g in body> and saved, g:fix of that ⊢ body ⇓ w, then env ⊢ fix f ⇓ w.
        Node::Fix(f) if m.scope() == Scope::Static => {
            let (body, with_g) = m.eval(env, f)?.function()?.tie();
            Next::Tail(with_g, body)
        }
        // The same three by name, by need, or under dynamic scope.
        Node::Lambda(..) | Node::App(..) | Node::Fix(_) => lazy_or_dynamic_rule(m, env, t)?,

        // PairE: if a ⇓ v and b ⇓ w, then (a, b) ⇓ (v, w).
        Node::Pair(a, b) => Next::Value((m.eval(env, a)?, m.eval(env, b)?).into()),
        // FstE and SndE: if p ⇓ (v, w), then p.1 ⇓ v and p.2 ⇓ w.
        Node::Fst(p) => Next::Value(m.eval(env, p)?.sides()?.0.clone()),
        Node::Snd(p) => Next::Value(m.eval(env, p)?.sides()?.1.clone()),
        // NilE: [] ⇓ [].
        Node::Nil => Next::Value(Value::NIL),
        // ConsE: if a ⇓ v and b ⇓ w, then a : b ⇓ v : w.
        Node::Cons(a, b) => Next::Value(Value::cons(m.eval(env, a)?, m.eval(env, b)?)),
        // HeadE and TailE: if l ⇓ v : w, then head l ⇓ v and tail l ⇓ w.
        Node::Head(l) => Next::Value(m.eval(env, l)?.uncons()?.0.clone()),
        Node::Tail(l) => Next::Value(m.eval(env, l)?.uncons()?.1.clone()),
        _ => return bae::eval(m, env, t),
    })
}

/// The last premise of Beta: `saved, x:v ⊢ body ⇓ w`. A function that was written in Rust has no body, and is just called.
#[inline(always)]
fn apply(m: &mut Machine<impl Rules>, f: Value, v: Value) -> Result<Next> {
    if f.is_host_function() {
        return Ok(Next::Value(m.call_host(f, v)?));
    }
    let (x, body, saved) = f.open()?;
    Ok(Next::Tail(saved.with(x, Binding::Value(v)), body))
}

/// The rules for functions under the other strategies, and under dynamic scope.
#[inline(never)]
fn lazy_or_dynamic_rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next> {
    match t.node() {
        Node::App(f, a) => {
            let mut f = m.eval(env, f)?;
            // Beta, under dynamic scope: the body runs in the caller's environment.
            if m.scope() == Scope::Dynamic
                && let Ok(closure) = f.function()
            {
                f = Value::closure(closure.lambda(), env.clone())?;
            }
            // A function written in Rust cannot take an unevaluated term, so it gets a value under any strategy.
            if m.strategy().is_eager() || f.is_host_function() {
                let v = m.eval(env, a)?;
                return apply(m, f, v);
            }
            // Beta, by name or need: x stands for a with env.
            let (x, body, saved) = f.open()?;
            Ok(Next::Tail(saved.with(x, m.delay(env, a)), body))
        }
        // FixE, under dynamic scope: no closure would keep a binding of g, so the fix is written into the body.
        Node::Fix(f) => {
            let f = m.eval(env, f)?;
            let again = t.with_node(Node::Fix(f.function()?.lambda().clone()));
            let (g, body, _) = f.open()?;
            Ok(Next::Tail(env.clone(), m.subst_capturing(g, &again, &body)?))
        }
        // LambdaE, under dynamic scope: a lambda saves nothing.
        _ => Ok(Next::Value(Value::closure(t, Env::new())?)),
    }
}
