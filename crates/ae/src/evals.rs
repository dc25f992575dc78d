//! Numbers by substitution: `t ⇓ v`, where a value is a term that has nothing left to evaluate.

use rungs_core::evals::{Machine, Next, Rules};
use rungs_core::internal::stuck::no_rule;
use rungs_syntax::{Expr, Node, Result};

use crate::{Options, Term, Value};

/// The value of `t`, by substitution.
///
/// ```
/// use rungs_ae::{evals, parse};
///
/// assert_eq!(evals(&parse("2 + 3 * 4")?)?.to_string(), "14");
/// # Ok::<(), rungs_ae::Error>(())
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

/// The substitution rules of AE.
#[inline]
pub fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
    Ok(Next::Value(match t.node() {
        // NumE: n ⇓ n.
        Node::Num(n) => m.literal(n).map(|_| t.clone())?,
        // PlusE: if l ⇓ a and r ⇓ b, then l + r ⇓ the sum of a and b. MinusE, MultE, DivE, ModE and ExpE are alike.
        Node::Arith(op, l, r) => {
            let (a, b) = (m.eval(l)?, m.eval(r)?);
            t.with_node(Node::Num(m.arithmetic(*op, &a, &b)?))
        }
        _ => return Err(no_rule(t)),
    }))
}
