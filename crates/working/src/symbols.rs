//! Equality of terms with free names. Such a term fails when it is run, and so does any other that lacks the same name. So
//! outcomes say nothing, and each free name is taken as a symbol.

use rungs_syntax::{ErrorKind, Expr, Node, Result, Stage};
use rungs_top::{Minus, Options, Scope};

use crate::calculus::Reduction;
use crate::exercise::Contraction;
use crate::outcome::{Outcome, State, invalid, show, undecided};

/// What is tried for the free names, each of which starts at another place in it. Small numbers take both sides of most tests.
const SAMPLES: [i64; 11] = [0, 1, 2, 7, 3, 12, 5, 101, 4, 1, 0];

/// Whether a step from `before` must be judged by symbols, given the outcomes of its two sides.
pub(crate) fn are_needed(before: &State, outcomes: [&Outcome; 2], options: &Options) -> bool {
    let lacks_a_name =
        |outcome: &&Outcome| matches!(outcome, Outcome::Error(error) if error.kind() == ErrorKind::Unbound);
    options.scope == Scope::Static && outcomes.iter().any(lacks_a_name) && !before.closed().is_closed()
}

/// That the two come to the same term.
pub(crate) fn require_equal(before: &State, after: &State, options: &Options) -> Result<()> {
    if before.leads_to(after, options) {
        return Ok(());
    }
    let (a, b) = (before.closed(), after.closed());
    if a.stage().max(b.stage()) >= Stage::Stateful {
        return Err(
            undecided("with free names, the order of effects is not known".into()).with_help("give the names values")
        );
    }
    let normal_form = |t| Reduction::new(&[Contraction::Beta, Contraction::Delta], options).normal_form(t);
    let (a, b) = (normal_form(&a)?, normal_form(&b)?);
    if a.alpha_eq(&b) {
        return Ok(());
    }
    let difference = format!("one side comes to `{}`, and the other to `{}`", show(&a), show(&b));
    let is_recursive = |t: &Expr| t.walk().any(|t| matches!(t.node(), Node::Fix(_)));
    if is_recursive(&a) || is_recursive(&b) || agree_on_numbers(&a, &b, options) {
        return Err(
            undecided(format!("{difference}; we do no algebra on free names")).with_help("give the names values")
        );
    }
    Err(invalid(difference))
}

/// Whether they differ only in arithmetic, and none of the samples tells them apart.
fn agree_on_numbers(a: &Expr, b: &Expr, options: &Options) -> bool {
    let (names, options) =
        (Expr::from(Node::Pair(a.clone(), b.clone())).free_names(), options.clone().with_minus(Minus::Int));
    let value = |t: &Expr, start: usize| {
        let sample = |n: usize| Expr::from(Node::Num(SAMPLES[(start + n * (1 + start % 3)) % SAMPLES.len()].into()));
        let closed = names.iter().enumerate().fold(t.clone(), |t, (n, x)| t.subst(*x, &sample(n)));
        State::of(closed).glance(&options).filter(|outcome| matches!(outcome, Outcome::Value(_)))
    };
    let values: Vec<_> = (0..SAMPLES.len()).filter_map(|start| value(a, start).zip(value(b, start))).collect();
    let parts = || a.node().subterms().into_iter().zip(b.node().subterms());
    let is_alike = a.node().construct() == b.node().construct() && !a.node().subterms().is_empty();
    match values.is_empty() {
        true => {
            is_alike
                && parts().all(|(a, b)| {
                    a.alpha_eq(b) || rungs_syntax::internal::stack::deep(|| agree_on_numbers(a, b, &options))
                })
        }
        false => values.iter().all(|(a, b)| a == b),
    }
}
