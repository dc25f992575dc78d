//! Functions in an environment. A lambda's value is a closure, `<env, lambda>`: the substitutions that are still owed
//! to its body. Forget them, and use the caller's environment, and the scope is dynamic.

use rungs_bae::rules as bae;
use rungs_core::eval::{Binding, Machine, Next, Rules};
use rungs_core::{Data, Env, Scope, Strategy, Value};
use rungs_syntax::{Expr, Node, Result};

/// The environment rules of FBAE.
#[inline(always)]
pub fn rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next> {
    Ok(match t.node() {
        // LambdaE: env ⊢ a lambda ⇓ <env, that lambda>. Under dynamic scope it remembers nothing.
        Node::Lambda(..) => {
            Next::Value(Value::closure(t, if m.scope() == Scope::Static { m.kept_for(t, env) } else { Env::new() })?)
        }
        // Beta: if env ⊢ f ⇓ <e, lambda x in body>, env ⊢ a ⇓ v and e, x:v ⊢ body ⇓ w, then env ⊢ f a ⇓ w.
        // By name, x stands for a with env. Under dynamic scope, e is env.
        Node::App(f, a) => {
            let f = m.eval(env, f)?;
            let v = match m.strategy() {
                Strategy::Name => Binding::Delayed(a.clone(), env.clone()),
                _ => Binding::Value(m.eval(env, a)?),
            };
            let (x, body, e) = f.function()?.open();
            let e = if m.scope() == Scope::Static { e } else { m.callers(env) };
            Next::Tail(e.with(x, v), body)
        }
        // FixE: if env ⊢ f ⇓ <e, lambda g in body> and e, g:fix of that ⊢ body ⇓ w, then env ⊢ fix f ⇓ w.
        Node::Fix(f) if m.scope() == Scope::Static => {
            let (body, e) = m.eval(env, f)?.function()?.tie();
            Next::Tail(e, body)
        }
        // FixE, under dynamic scope: no closure would keep a binding of g, so the fix is written into the body.
        Node::Fix(f) => {
            let f = m.eval(env, f)?;
            let again = t.with_node(Node::Fix(f.function()?.lambda().clone()));
            let (g, body, _) = f.function()?.open();
            Next::Tail(env.clone(), m.paste(g, &again, &body)?)
        }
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
