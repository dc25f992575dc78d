//! Names by substitution. Each `bind` walks its body, so a chain of them can cost the square of its length.

use rungs_abe::rules as abe;
use rungs_core::evals::{Machine, Next, Rules};
use rungs_core::internal::stuck::unbound;
use rungs_syntax::{Expr, Node, Result};

use crate::is_eager;

/// The substitution rules of BAE.
#[inline]
pub fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
    match t.node() {
        // IdE: a name that is still here was bound by nothing.
        Node::Id(x) => Err(unbound(*x)),
        // BindE: if a ⇓ v and [x → v]body ⇓ w, then bind x = a in body ⇓ w.
        Node::Bind(x, a, body) | Node::BindNow(x, a, body) if is_eager(m.strategy(), t) => {
            let v = m.eval(a)?;
            Ok(Next::Tail(m.subst(*x, &v, body)?))
        }
        // BindE, by name: if [x → a]body ⇓ w, then bind x = a in body ⇓ w.
        // By need, the copies of a are one thunk, and the first that is evaluated replaces them all.
        Node::Bind(x, a, body) => Ok(Next::Tail(m.subst(*x, &m.delay(a), body)?)),
        _ => abe::evals(m, t),
    }
}
