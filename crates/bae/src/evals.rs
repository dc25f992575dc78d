//! Names by substitution. Each `bind` walks its body, so a chain of them can cost the square of its length.

use rungs_abe::rules as abe;
use rungs_core::evals::{Machine, Next, Rules};
use rungs_core::internal::stuck::unbound;
use rungs_syntax::{Expr, Node, Result};

use crate::{Options, Term, Value, is_eager};

/// The value of `t`, by substitution.
///
/// ```
/// use rungs_bae::{evals, parse};
///
/// assert_eq!(evals(&parse("bind x = 5 in x + x")?)?.to_string(), "10");
/// # Ok::<(), rungs_bae::Error>(())
/// ```
///
/// # Errors
///
/// The first error that the run meets, with its span. A run that exceeds the default [`Limits`](crate::Limits) ends in
/// a `limit` error, so no run goes on for ever.
pub fn evals(t: &Term) -> Result<Value> {
    // This applies `rule` in this file to t, and again to each premise. `textbook.rs` has the same thing as plain recursion.
    crate::evals_with(t, &Options::new())
}

/// The substitution rules of BAE.
#[inline]
pub fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
    match t.node() {
        // IdE: substitution has replaced every bound name before it is reached, so this one is unbound.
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
