//! The store beside an environment. Two names bound to one location are aliases: a `set` through either shows in both.

use rungs_core::eval::{Machine, Next, Rules};
use rungs_core::internal::stuck::bang;
use rungs_core::{Env, Value};
use rungs_syntax::{Expr, Node, Result};
use rungs_typed_fbae::rules as typed;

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
