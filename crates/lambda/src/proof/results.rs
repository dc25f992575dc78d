//! What one step can make of a term.

use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Limits, Result};

use super::parse::Rule;
use crate::subst::{beta, eta};
use crate::{Node, Steps, Strategy, Term};

/// All that `t` can become by one use of `rule`.
pub(super) fn results(t: &Term, rule: Rule, limits: &Limits) -> Result<Vec<Term>> {
    let mut meter = Meter::new(limits);
    match rule {
        Rule::OneStep(strategy) => Ok(Vec::from_iter(one_step(t, strategy, limits)?)),
        Rule::Eta => anywhere(t, &mut meter, eta),
        _ => anywhere(t, &mut meter, |t, meter| match t.node() {
            Node::App(f, a) => f.body().map(|body| beta(body, a, meter)).transpose(),
            _ => Ok(None),
        }),
    }
}

pub(super) fn one_step(t: &Term, strategy: Strategy, limits: &Limits) -> Result<Option<Term>> {
    Steps::new(t, strategy, limits).next().transpose()
}

fn anywhere(t: &Term, meter: &mut Meter, rewrite: fn(&Term, &mut Meter) -> Result<Option<Term>>) -> Result<Vec<Term>> {
    let mut all = Vec::from_iter(rewrite(t, meter)?);
    let mut inside = |t| deep(|| anywhere(t, meter, rewrite));
    match t.node() {
        Node::Lambda(x, body) => all.extend(inside(body)?.into_iter().map(|body| Term::new(Node::Lambda(*x, body)))),
        Node::App(f, a) => {
            all.extend(inside(f)?.into_iter().map(|f| Term::new(Node::App(f, a.clone()))));
            all.extend(inside(a)?.into_iter().map(|a| Term::new(Node::App(f.clone(), a))));
        }
        _ => {}
    }
    meter.spend(1 + all.len() as u64).map(|()| all)
}
