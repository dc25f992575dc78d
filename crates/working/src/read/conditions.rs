//! Side conditions: `3 plus 4 is 7`, `x : T ∈ Γ`, `Γ(x) = T` and `v value`.

use rungs_syntax::{Name, Node, Result};

use super::Reading;
use super::environment::Environment;
use crate::notation::{OPERATIONS, plain};
use crate::tree::Condition;
use crate::words::{Word, find, inside, joined, outermost, pair_brackets};

const COMPARISONS: &str = "= == is < <= > >= /=";

/// Whether a premise is one, given whether it has the sign of an evaluation.
pub(super) fn is_a_condition(words: &[Word], has_a_sign: bool) -> bool {
    let is_about_a_term = find(words, ": ::").is_some_and(|n| super::types::scheme(&words[n + 1..]).is_some());
    find(words, "⊢").is_none()
        && (lookup(words).is_some()
            || !has_a_sign
                && !is_about_a_term
                && (find(words, COMPARISONS).is_some() || words.last().is_some_and(|word| word.is("value val"))))
}

/// That a name is bound, perhaps to what, and where.
fn lookup(words: &[Word]) -> Option<Condition> {
    let bound = |x: &Word, value: Option<&[Word]>, environment: &[Word]| {
        Some(Condition::Bound(Name::from(&*x.text), value.map(joined), Environment::of(environment)?.texts()))
    };
    if let Some(n) = find(words, "∈ in").filter(|_| !words[0].is("let bind lambda var")) {
        let (binding, environment) = (&words[..n], &words[n + 1..]);
        return match (binding, environment) {
            ([x], [dom, environment @ ..]) if dom.is("dom") => bound(x, None, environment),
            _ => match Environment::of(binding)?.bindings[..] {
                [(x, value)] => bound(x, Some(value), environment),
                _ => None,
            },
        };
    }
    let n = find(words, "= == is =>").or_else(|| find(words, ":"))?;
    [(&words[..n], &words[n + 1..]), (&words[n + 1..], &words[..n])].into_iter().find_map(|(applied, value)| {
        let last = outermost(applied).last().filter(|&last| last > 0)?;
        match inside(&applied[last..], "( [")? {
            [x] if x.is_a_name() => bound(x, Some(value), &applied[..last]),
            _ => None,
        }
    })
}

impl Reading {
    pub(super) fn condition(&mut self, words: &[Word]) -> Result<Condition> {
        self.require_whole(words)?;
        if let Some(condition) = lookup(words) {
            return Ok(condition);
        }
        let condition = match words {
            [term @ .., is, _, value] if is.is("is") && value.is("value") => Condition::IsAValue(self.term(term)?),
            [term @ .., value] if value.is("value val") => Condition::IsAValue(self.term(term)?),
            _ => self.equation(words)?,
        };
        self.parts.inserts.clear();
        Ok(condition)
    }

    fn equation(&mut self, written: &[Word]) -> Result<Condition> {
        let is_denied = written.windows(2).any(|pair| pair[0].is("is") && pair[1].is("not"));
        // In `3 is less than 4`, the `is` equates nothing.
        let is_idle = |n: usize| {
            written[n].is("than")
                || written[n].is("not") && is_denied
                || written[n].is("is") && written.get(n + 1).is_some_and(|word| word.is("less greater not"))
        };
        let respelt = |word: &Word| plain(OPERATIONS, &word.text).map_or(word.clone(), |sign| word.respelt(sign));
        let mut words: Vec<_> = (0..written.len()).filter(|&n| !is_idle(n)).map(|n| respelt(&written[n])).collect();
        pair_brackets(&mut words);
        let equals = find(&words, "is").or_else(|| outermost(&words).filter(|&n| words[n].is("= ==")).last());
        Ok(match equals.filter(|&n| n > 0 && n + 1 < words.len()) {
            Some(n) => Condition::Equal(self.term(&words[..n])?, self.term(&words[n + 1..])?),
            None => Condition::Equal(self.term(&words)?, Node::Boolean(!is_denied).into()),
        })
    }
}
