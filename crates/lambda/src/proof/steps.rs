//! When each kind of step holds.

use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Limits, Result};

use super::definitions::Definitions;
use super::explain::{Attempt, invalid, show};
use super::parse::{Form, Link, Rule};
use super::reach::reaches;
use super::results::results;
use crate::{Steps, Strategy, Term, normalize};

pub(super) fn check(left: &Term, link: &Link, definitions: &Definitions, limits: &Limits) -> Result<()> {
    let written = if link.is_backward { [&link.term, left] } else { [left, &link.term] };
    let unfolded = [definitions.unfold_within(written[0], limits)?, definitions.unfold_within(written[1], limits)?];
    let [from, to] = if matches!(link.rule, Rule::Alpha | Rule::Beta) { written } else { unfolded.each_ref() };
    let attempt = Attempt { rule: link.rule, from, to, unfolded: &unfolded, limits };
    match link.rule {
        Rule::Alpha if from == to => {}
        Rule::Definitions if from.is_exactly(to) || link.form.is_some() && from == to => {}
        Rule::Alpha | Rule::Definitions => return Err(attempt.is_not_the_same()),
        Rule::Beta | Rule::Eta | Rule::OneStep(_) => {
            let results = results(from, link.rule, limits)?;
            // With a suffix, Elsa compares after unfolding, and up to renaming.
            let is_close = |result: &Term| link.form.is_some() && definitions.unfold(result) == unfolded[1];
            if !results.iter().any(|result| result.is_exactly(to) || is_close(result)) {
                return Err(attempt.is_not_one_step(&results));
            }
        }
        Rule::Steps(None) if reaches(from, to, limits)? => {}
        Rule::Steps(None) => return Err(attempt.is_not_reached()),
        Rule::Steps(Some(strategy)) => passes_through(from, to, strategy, limits)?,
        Rule::NormalForm => match normalize(from, limits)? {
            normal if normal == *to => {}
            normal => return Err(invalid(format!("the normal form is {}", show(&normal)))),
        },
    }
    link.form.map_or(Ok(()), |form| has_form(&unfolded[usize::from(!link.is_backward)], form))
}

fn passes_through(from: &Term, to: &Term, strategy: Strategy, limits: &Limits) -> Result<()> {
    let order = if strategy == Strategy::Normal { "normal order" } else { "applicative order" };
    // Meeting a landmark again shows a loop. Each is kept twice as long as the last, so any loop is found.
    let (mut t, mut landmark, mut run) = (from.clone(), from.clone(), Steps::new(from, strategy, limits).zip(1_u64..));
    while t != *to {
        let Some((next, count)) = run.next() else {
            return Err(invalid(format!("{order} never gives this: it ends at {}", show(&t))));
        };
        t = next?;
        if t == landmark {
            return Err(invalid(format!("{order} never gives this: it loops through {}", show(&t))));
        }
        landmark = if count.is_power_of_two() { t.clone() } else { landmark };
    }
    Ok(())
}

fn has_form(t: &Term, form: Form) -> Result<()> {
    fn is_weak(t: &Term) -> bool {
        let (head, arguments) = t.spine();
        arguments.is_empty() || head.body().is_none() && deep(|| arguments.into_iter().all(is_weak))
    }
    let innermost = std::iter::successors(Some(t), |t| t.body()).last().unwrap_or(t);
    match form {
        Form::Strong if !t.is_normal() => Err(invalid("the step holds, but `:s` does not: a redex is left".into())),
        Form::Weak if !is_weak(t) => {
            Err(invalid("the step holds, but `:w` does not: a redex is left outside every lambda".into()))
        }
        Form::Head if innermost.spine().0.body().is_some() => {
            Err(invalid("the step holds, but `:h` does not: a redex is left at the head".into()))
        }
        _ => Ok(()),
    }
}
