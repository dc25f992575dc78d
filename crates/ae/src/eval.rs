//! Numbers in an environment: `env ⊢ t ⇓ v`. The environment is only passed along.

use rungs_core::Env;
use rungs_core::eval::{Machine, Next, Rules};
use rungs_core::internal::stuck::no_rule;
use rungs_syntax::{Expr, Node, Result};

use crate::{Options, Term, Value};

/// The value of `t` in the environment `env`.
///
/// ```
/// use rungs_ae::{Env, eval, evals, parse};
///
/// let t = parse("2 + 3 * 4")?;
/// assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
/// # Ok::<(), rungs_ae::Error>(())
/// ```
///
/// # Errors
///
/// As for [`evals`](crate::evals()). The error's span is always within `t`.
pub fn eval(env: &Env, t: &Term) -> Result<Value> {
    // This applies `rule` in this file to t, and again to each premise. `textbook.rs` has the same thing as plain recursion.
    crate::eval_with(env, t, &Options::new())
}

/// The environment rules of AE.
#[inline(always)]
pub fn rule(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next> {
    Ok(Next::Value(match t.node() {
        // NumE: env ⊢ n ⇓ n.
        Node::Num(n) => m.literal(n)?.into(),
        // PlusE: if env ⊢ l ⇓ a and env ⊢ r ⇓ b, then env ⊢ l + r ⇓ the sum of a and b. The other five are alike.
        Node::Arith(op, l, r) => {
            let (a, b) = (m.eval(env, l)?, m.eval(env, r)?);
            m.arithmetic(*op, &a, &b)?.into()
        }
        _ => return Err(no_rule(t)),
    }))
}
