//! Exceptions by substitution. A term has a value, `t ⇓ v`, or raises one, `t ⇑ v`. No rule below this stage has to say what
//! happens when a premise raises: its `?` abandons the rule, and so the conclusion raises too.

use rungs_core::evals::{Machine, Next, Rules};
use rungs_stateful_fbae::rules as stateful;
use rungs_syntax::{Expr, Node, Result};

use crate::{Options, Term, Value};

/// The value of `t`, by substitution.
///
/// ```
/// use rungs_control_fbae::{evals, parse};
///
/// assert_eq!(evals(&parse("try 1 + raise 5 catch x -> x * 2")?)?.to_string(), "10");
/// # Ok::<(), rungs_control_fbae::Error>(())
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

/// The substitution rules of FBAE with exceptions.
#[inline]
pub fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
    match t.node() {
        // RaiseE: if a ⇓ v, then raise a ⇑ v.
        Node::Raise(a) => {
            let v = m.eval(a)?;
            Err(m.raise(v))
        }
        Node::Try(a, x, handler) => match m.eval(a) {
            // TryE: if a ⇓ v, then try a catch x -> handler ⇓ v.
            Ok(v) => Ok(Next::Value(v)),
            // CatchE: if a ⇑ v and [x → v]handler ⇓ w, then try a catch x -> handler ⇓ w.
            Err(error) => {
                let v = m.catch(error)?;
                Ok(Next::Tail(m.subst(*x, &v, handler)?))
            }
        },
        _ => stateful::evals(m, t),
    }
}
