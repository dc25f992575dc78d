//! By environments: normalisation by evaluation. `eval` takes a term to a closure, or to a name applied to arguments,
//! and `quote` reads that back by applying each closure to a fresh name. An argument is a thunk, evaluated when it is
//! first needed and then shared, so this ends whenever normal order does.

use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Limits, Result};

use crate::machine::{Machine, Next};
use crate::value::{Env, Stuck, Value, body_of, ready};
use crate::{Node, Term};

/// The normal form of `t`; a `limit` error if it has none.
///
/// ```
/// use rungs_lambda::{Limits, normalize, parse};
///
/// let t = parse(r"(\x. \y. y) ((\x. x x) (\x. x x))")?;
/// assert_eq!(normalize(&t, &Limits::default())?.to_string(), r"\y. y");
/// # Ok::<(), rungs_lambda::Error>(())
/// ```
pub fn normalize(t: &Term, limits: &Limits) -> Result<Term> {
    let m = &mut Machine::new(t, limits);
    let value = m.run(Next::Eval(t.clone(), Env::default()), eval)?;
    quote(m, &value, 0)
}

#[inline(always)]
fn eval(m: &mut Machine, t: Term, env: Env) -> Result<Next> {
    match t.node() {
        Node::Bound(index) => m.lookup(&env, *index).and_then(|thunk| m.force(&thunk)),
        Node::Free(x) => Ok(Next::Value(Stuck::Free(*x).into())),
        Node::Lambda(..) => Ok(Next::Value(Value::Closure(t, env))),
        Node::App(f, a) => m.wait_to_apply(a, &env).map(|()| Next::Eval(f.clone(), env)),
    }
}

/// The term for `value`, under `depth` lambdas.
fn quote(m: &mut Machine, value: &Value, depth: u32) -> Result<Term> {
    m.count_a_node()?;
    let node = deep(|| match value {
        Value::Closure(lambda, env) => {
            let (x, body) = body_of(lambda);
            let body = m.run(Next::Eval(body, env.clone().with(ready(Stuck::Level(depth).into()))), eval)?;
            Ok(Node::Lambda(x, quote(m, &body, depth + 1)?))
        }
        Value::Stuck(stuck) => match &**stuck {
            Stuck::Level(level) => Ok(Node::Bound(depth - level - 1)),
            Stuck::Free(x) => Ok(Node::Free(*x)),
            Stuck::App(f, a) => {
                let f = quote(m, &Value::Stuck(f.clone()), depth)?;
                let a = m.force(a).and_then(|next| m.run(next, eval))?;
                Ok(Node::App(f, quote(m, &a, depth)?))
            }
        },
    });
    node.map(Term::new)
}
