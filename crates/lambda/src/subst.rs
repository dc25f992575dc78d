//! Substitution on indices. Nothing can be captured: an argument's indices are raised as it goes under each lambda.

use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Limits, Result};

use crate::{Node, Term};

/// What `(\x. body) a` steps to.
pub(crate) fn beta(body: &Term, a: &Term, meter: &mut Meter) -> Result<Term> {
    replace(body, 0, meter, &mut |index, depth, meter| match index - depth {
        0 if depth == 0 => Ok(a.clone()),
        0 => replace(a, 0, meter, &mut |index, _, _| Ok(Term::new(Node::Bound(index + depth)))),
        _ => Ok(Term::new(Node::Bound(index - 1))),
    })
}

/// What `\x. f x` steps to by eta: `f`, unless it mentions `x`.
pub(crate) fn eta(t: &Term, meter: &mut Meter) -> Result<Option<Term>> {
    let Some(Node::App(f, x)) = t.body().map(Term::node) else { return Ok(None) };
    let mut is_allowed = matches!(x.node(), Node::Bound(0));
    let lowered = replace(f, 0, meter, &mut |index, depth, _| {
        is_allowed &= index != depth;
        Ok(Term::new(Node::Bound(index.saturating_sub(1))))
    })?;
    Ok(is_allowed.then_some(lowered))
}

/// `t` after every eta step that it can take.
///
/// ```
/// use rungs_lambda::{Limits, eta_reduce, parse};
///
/// assert_eq!(eta_reduce(&parse(r"\x y. f x y")?, &Limits::default())?, parse("f")?);
/// # Ok::<(), rungs_lambda::Error>(())
/// ```
pub fn eta_reduce(t: &Term, limits: &Limits) -> Result<Term> {
    fn reduce(t: &Term, meter: &mut Meter) -> Result<Term> {
        meter.spend(1)?;
        let t = deep(|| -> Result<Term> {
            Ok(match t.node() {
                Node::Lambda(x, body) => Term::new(Node::Lambda(*x, reduce(body, meter)?)),
                Node::App(f, a) => Term::new(Node::App(reduce(f, meter)?, reduce(a, meter)?)),
                _ => t.clone(),
            })
        })?;
        Ok(eta(&t, meter)?.unwrap_or(t))
    }
    reduce(t, &mut Meter::for_program(limits, t.size()))
}

/// `t`, which is under `depth` lambdas, with each index that reaches past those replaced. The rest is shared.
fn replace(
    t: &Term,
    depth: u32,
    meter: &mut Meter,
    with: &mut impl FnMut(u32, u32, &mut Meter) -> Result<Term>,
) -> Result<Term> {
    if t.reach() <= depth {
        return Ok(t.clone());
    }
    meter.spend(1)?;
    let mut rebuild = || match t.node() {
        Node::Bound(index) => with(*index, depth, meter),
        Node::Free(_) => Ok(t.clone()),
        Node::Lambda(x, body) => Ok(Term::new(Node::Lambda(*x, replace(body, depth + 1, meter, with)?))),
        Node::App(f, a) => Ok(Term::new(Node::App(replace(f, depth, meter, with)?, replace(a, depth, meter, with)?))),
    };
    // A small term cannot be deep.
    if t.size() < 64 { rebuild() } else { deep(rebuild) }
}
