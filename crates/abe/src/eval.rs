//! Booleans in an environment. Every premise is evaluated in the environment of its conclusion.

use rungs_ae::rules as ae;
use rungs_core::eval::{Machine, Next, Rules};
use rungs_core::{Data, Env};
use rungs_syntax::{Expr, Logic, Node, Order, Result};

use crate::{Options, Term, Value};

/// The value of `t` in the environment `env`.
///
/// ```
/// use rungs_abe::{Env, eval, evals, parse};
///
/// let t = parse("if isZero 0 then 1 else 2")?;
/// assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
/// # Ok::<(), rungs_abe::Error>(())
/// ```
///
/// # Errors
///
/// As for [`evals`](crate::evals()). The error's span is always within `t`.
pub fn eval(env: &Env, t: &Term) -> Result<Value> {
    // This applies `rule` in this file to t, and again to each premise. `textbook.rs` has the same thing as plain recursion.
    crate::eval_with(env, t, &Options::new())
}

/// The environment rules of ABE.
#[inline(always)]
pub fn rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next> {
    let truth = match t.node() {
        // BooleanE: env ⊢ b ⇓ b.
        Node::Boolean(b) => *b,
        // IfE: if c ⇓ true and yes ⇓ v, then if c then yes else no ⇓ v; and so for false and no.
        Node::If(c, yes, no) => {
            let branch = if m.eval(env, c)?.boolean()? { yes } else { no };
            return Ok(Next::Tail(env.clone(), branch.clone()));
        }
        // AndE: if l ⇓ a and r ⇓ b, then l && r ⇓ whether both hold. OrE is alike.
        Node::Logic(op, l, r) => {
            let (a, b) = (m.eval(env, l)?, m.eval(env, r)?);
            let (a, b) = (a.boolean()?, b.boolean()?);
            if *op == Logic::And { a && b } else { a || b }
        }
        // NotE: if a ⇓ b, then not a ⇓ the opposite of b.
        Node::Not(a) => !m.eval(env, a)?.boolean()?,
        // IsZeroE: if a ⇓ n, then isZero a ⇓ whether n is 0.
        Node::IsZero(a) => m.eval(env, a)?.number()?.is_zero(),
        // EqE: if l ⇓ a and r ⇓ b, then l = r ⇓ whether they are equal. NeqE gives the opposite.
        Node::Eq(l, r) | Node::Neq(l, r) => {
            let (a, b) = (m.eval(env, l)?, m.eval(env, r)?);
            m.equal(&a, &b)? == matches!(t.node(), Node::Eq(..))
        }
        // LeqE: if l ⇓ a and r ⇓ b, then l <= r ⇓ whether a is at most b. LtE, GtE and GeqE are alike.
        Node::Order(op, l, r) => {
            let (a, b) = (m.eval(env, l)?, m.eval(env, r)?);
            m.order(*op, &a, &b)?
        }
        // BetweenE: if the three ⇓ a, b and c, then between them ⇓ whether a < b < c.
        Node::Between(low, middle, high) => {
            let (a, b, c) = (m.eval(env, low)?, m.eval(env, middle)?, m.eval(env, high)?);
            m.order(Order::Lt, &a, &b)? & m.order(Order::Lt, &b, &c)?
        }
        _ => return ae::eval(m, env, t),
    };
    Ok(Next::Value(truth.into()))
}
