//! Functions by substitution. A lambda is its own value: whatever it needed from outside has been written into it.

use rungs_bae::rules as bae;
use rungs_core::Data;
use rungs_core::evals::{Machine, Next, Rules, function};
use rungs_syntax::{Expr, Node, Result};

use crate::{Options, Term, Value};

/// The value of `t`, by substitution.
///
/// ```
/// use rungs_fbae::{evals, parse};
///
/// assert_eq!(evals(&parse("(lambda x in lambda y in x + y) 1")?)?.to_string(), "lambda y in 1 + y");
/// # Ok::<(), rungs_fbae::Error>(())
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

/// The substitution rules of FBAE.
#[inline]
pub fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
    Ok(match t.node() {
        // LambdaE: a lambda ⇓ itself. So does [], and so does a pair or list of values.
        Node::Lambda(..) | Node::Nil | Node::Pair(..) | Node::Cons(..) if m.is_value(t) => Next::Value(t.clone()),
        // Beta: if f ⇓ lambda x in body, a ⇓ v and [x → v]body ⇓ w, then f a ⇓ w.
        Node::App(f, a) if m.strategy().is_eager() => {
            let (f, v) = (m.eval(f)?, m.eval(a)?);
            let (x, body) = function(&f)?;
            Next::Tail(m.subst(x, &v, body)?)
        }
        // Beta, by name or need: if f ⇓ lambda x in body and [x → a]body ⇓ w, then f a ⇓ w.
        Node::App(f, a) => {
            let f = m.eval(f)?;
            let (x, body) = function(&f)?;
            Next::Tail(m.subst(x, &m.delay(a), body)?)
        }
        // FixE: if f ⇓ lambda g in body and [g → fix (lambda g in body)]body ⇓ w, then fix f ⇓ w.
        Node::Fix(f) => {
            let f = m.eval(f)?;
            Next::Tail(m.unfold(t, &f)?)
        }
        // PairE: if a ⇓ v and b ⇓ w, then (a, b) ⇓ (v, w).
        Node::Pair(a, b) => Next::Value(t.with_node(Node::Pair(m.eval(a)?, m.eval(b)?))),
        // FstE and SndE: if p ⇓ (v, w), then p.1 ⇓ v and p.2 ⇓ w.
        Node::Fst(p) => Next::Value(m.eval(p)?.sides()?.0.clone()),
        Node::Snd(p) => Next::Value(m.eval(p)?.sides()?.1.clone()),
        // ConsE: if a ⇓ v and b ⇓ w, then a : b ⇓ v : w.
        Node::Cons(a, b) => Next::Value(t.with_node(Node::Cons(m.eval(a)?, m.eval(b)?))),
        // HeadE and TailE: if l ⇓ v : w, then head l ⇓ v and tail l ⇓ w.
        Node::Head(l) => Next::Value(m.eval(l)?.uncons()?.0.clone()),
        Node::Tail(l) => Next::Value(m.eval(l)?.uncons()?.1.clone()),
        _ => return bae::evals(m, t),
    })
}
