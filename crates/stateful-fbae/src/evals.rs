//! The store by substitution. A location is one more value that can be written into a term; what it holds is not.

use rungs_core::evals::{Machine, Next, Rules};
use rungs_core::internal::stuck::bang;
use rungs_syntax::{Expr, Node, Result};
use rungs_typed_fbae::rules as typed;

use crate::{Options, Term, Value};

/// The value of `t`, by substitution.
///
/// ```
/// use rungs_stateful_fbae::{evals, parse};
///
/// assert_eq!(evals(&parse("bind l = new 5 in set l 6 ; deref l")?)?.to_string(), "6");
/// # Ok::<(), rungs_stateful_fbae::Error>(())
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

/// The substitution rules of stateful FBAE.
#[inline]
pub fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
    Ok(match t.node() {
        // SkipE and LocE: each ⇓ itself.
        Node::Skip | Node::Loc(_) => Next::Value(t.clone()),
        // SeqE: if a ⇓ anything and then b ⇓ w, then a ; b ⇓ w.
        Node::Seq(a, b) => {
            m.eval(a)?;
            Next::Tail(b.clone())
        }
        // NewE: if a ⇓ v, then new a ⇓ the next location, which now holds v.
        Node::New(a) => {
            let v = m.eval(a)?;
            Next::Value(t.with_node(Node::Loc(m.allocate(v)?)))
        }
        // DerefE: if a ⇓ l and l holds v, then deref a ⇓ v.
        Node::Deref(a) => {
            let l = m.eval(a)?;
            Next::Value(m.cell(&l)?.clone())
        }
        // SetE: if a ⇓ l and b ⇓ v, then set a b ⇓ l, which now holds v.
        Node::Set(a, b) => {
            let (l, v) = (m.eval(a)?, m.eval(b)?);
            *m.cell(&l)? = v;
            Next::Value(l)
        }
        // BangE: bang has no value.
        Node::Bang => return Err(bang()),
        _ => return typed::evals(m, t),
    })
}
