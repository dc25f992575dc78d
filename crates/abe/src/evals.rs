//! Booleans by substitution. Operands are all evaluated, left to right, and only then checked: `&&` is strict.

use rungs_ae::rules as ae;
use rungs_core::Data;
use rungs_core::evals::{Machine, Next, Rules};
use rungs_syntax::{Expr, Logic, Node, Order, Result};

use crate::{Options, Term, Value};

/// The value of `t`, by substitution.
///
/// ```
/// use rungs_abe::{evals, parse};
///
/// assert_eq!(evals(&parse("if isZero 0 then 1 else 2")?)?.to_string(), "1");
/// # Ok::<(), rungs_abe::Error>(())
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

/// The substitution rules of ABE.
#[inline]
pub fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
    let truth = match t.node() {
        // BooleanE: b ⇓ b.
        Node::Boolean(_) => return Ok(Next::Value(t.clone())),
        // IfE: if c ⇓ true and yes ⇓ v, then if c then yes else no ⇓ v; and so for false and no.
        Node::If(c, yes, no) => return Ok(Next::Tail(if m.eval(c)?.boolean()? { yes } else { no }.clone())),
        // AndE: if l ⇓ a and r ⇓ b, then l && r ⇓ whether both hold. OrE is alike.
        Node::Logic(op, l, r) => {
            let (a, b) = (m.eval(l)?, m.eval(r)?);
            let (a, b) = (a.boolean()?, b.boolean()?);
            if *op == Logic::And { a && b } else { a || b }
        }
        // NotE: if a ⇓ b, then not a ⇓ the opposite of b.
        Node::Not(a) => !m.eval(a)?.boolean()?,
        // IsZeroE: if a ⇓ n, then isZero a ⇓ whether n is 0.
        Node::IsZero(a) => m.eval(a)?.number()?.is_zero(),
        // EqE: if l ⇓ a and r ⇓ b, then l = r ⇓ whether they are equal. NeqE gives the opposite.
        Node::Eq(l, r) | Node::Neq(l, r) => {
            let (a, b) = (m.eval(l)?, m.eval(r)?);
            m.equal(&a, &b)? == matches!(t.node(), Node::Eq(..))
        }
        // LeqE: if l ⇓ a and r ⇓ b, then l <= r ⇓ whether a is at most b. LtE, GtE and GeqE are alike.
        Node::Order(op, l, r) => {
            let (a, b) = (m.eval(l)?, m.eval(r)?);
            m.order(*op, &a, &b)?
        }
        // BetweenE: if the three ⇓ a, b and c, then between them ⇓ whether a < b < c.
        Node::Between(low, middle, high) => {
            let (a, b, c) = (m.eval(low)?, m.eval(middle)?, m.eval(high)?);
            m.order(Order::Lt, &a, &b)? & m.order(Order::Lt, &b, &c)?
        }
        _ => return ae::evals(m, t),
    };
    Ok(Next::Value(t.with_node(Node::Boolean(truth))))
}
