//! Saying what is wrong with a step, by looking for the nearest thing to it that is right.

use rungs_syntax::{Error, ErrorKind, Limits};

use super::parse::Rule;
use super::results::results;
use crate::print::Printer;
use crate::{Term, normalize};

pub(super) fn invalid(why: String) -> Error {
    Error::new(ErrorKind::Invalid, why)
}

pub(super) fn show(t: &Term) -> String {
    if t.size() > 400 { format!("a term of {} nodes", t.size()) } else { format!("`{}`", Printer::print(t, true).text) }
}

/// A step that does not hold.
pub(super) struct Attempt<'a> {
    pub(super) rule: Rule,
    /// As the rule sees them.
    pub(super) from: &'a Term,
    pub(super) to: &'a Term,
    pub(super) unfolded: &'a [Term; 2],
    pub(super) limits: &'a Limits,
}

impl Attempt<'_> {
    pub(super) fn is_not_the_same(&self) -> Error {
        let what = if self.rule == Rule::Alpha { "up to renaming" } else { "once their definitions are unfolded" };
        self.with_advice(invalid(format!("the two sides are not the same {what}")))
    }

    pub(super) fn is_not_one_step(&self, results: &[Term]) -> Error {
        let step = if self.rule == Rule::Eta { "eta step" } else { "step" };
        let captured =
            |result: &Term| (result.size() < 100_000).then(|| Printer::print(result, true).renamed.first().copied())?;
        let meant = results.iter().find(|result| *result == self.to);
        let (harmless, harmful): (Vec<_>, Vec<_>) =
            results.iter().take(50).partition(|result| captured(result).is_none());
        let rename = |x| format!("rename the `{x}` that it would pass under with an `=a>` step first");
        let unavoidable = if harmless.is_empty() { harmful.first().copied() } else { None };
        if let Some(x) = meant.or(unavoidable).and_then(captured) {
            let why = match meant {
                Some(_) => format!(
                    "this step renames a `{x}` as it substitutes, and Elsa wants the renaming as a step of its own"
                ),
                None => format!("this step would capture `{x}`"),
            };
            return invalid(why).with_help(rename(x));
        }
        if let Some(meant) = meant {
            return invalid(format!("one {step} gives {}", show(meant)))
                .with_help("a step keeps the bound names; rename them with `=a>`");
        }
        let listed: Vec<_> = harmless.iter().take(4).map(|result| show(result)).collect();
        let more = if results.len() > listed.len() { ", among others" } else { "" };
        let why = self.with_advice(invalid(match &listed[..] {
            [] => format!("there is no {step} to take from {}", show(self.from)),
            _ => format!("one {step} gives {}{more}", listed.join(" or ")),
        }));
        match harmful.first().and_then(|result| captured(result)) {
            Some(x) if why.help().is_none() => {
                why.with_help(format!("another step would capture `{x}`: {}", rename(x)))
            }
            _ => why,
        }
    }

    pub(super) fn is_not_reached(&self) -> Error {
        let why = invalid("no beta steps lead from the one side to the other".into());
        match [self.from, self.to].map(|t| normalize(t, &self.brief())) {
            [Ok(a), Ok(b)] if a == b => why.with_help(format!("both reduce to {}, so go by way of that", show(&a))),
            [Ok(a), _] => why.with_help(format!("it starts from a term whose normal form is {}", show(&a))),
            _ => why,
        }
    }

    fn with_advice(&self, why: Error) -> Error {
        let [from, to] = self.unfolded;
        let advice = match (self.beta_steps(self.from, self.to), self.beta_steps(from, to)) {
            _ if self.rule != Rule::Alpha && self.from == self.to && !self.from.is_exactly(self.to) => {
                "only bound names change: that is `=a>`".into()
            }
            _ if self.from.is_exactly(self.to) => "nothing changes in this step".into(),
            _ if from.is_exactly(to) => "only definitions change: that is `=d>`".into(),
            _ if from == to => "this needs both `=d>`, for the definitions, and `=a>`, for the bound names".into(),
            (Some(1), _) if matches!(self.rule, Rule::OneStep(_)) => {
                "that is another redex than the strategy's; `=b>` may take any".into()
            }
            (Some(1), _) => "this is a beta step, `=b>`".into(),
            (Some(n), _) => format!("it takes {} beta steps; show each, or write `=*>`", ["two", "three"][n - 2]),
            (None, Some(_)) => "`=b>` does not look into a definition; unfold it with `=d>` first".into(),
            _ if self.from.is_normal() && !from.is_normal() => {
                "the redex is hidden in a definition; unfold it with `=d>` first".into()
            }
            _ => return why,
        };
        why.with_help(advice)
    }

    /// How many, if at most three will do.
    fn beta_steps(&self, from: &Term, to: &Term) -> Option<usize> {
        let next = |layer: &Vec<Term>| {
            Some(
                layer.iter().take(60).flat_map(|t| results(t, Rule::Beta, &self.brief()).unwrap_or_default()).collect(),
            )
        };
        std::iter::successors(Some(vec![from.clone()]), next)
            .skip(1)
            .take(3)
            .position(|layer| layer.contains(to))
            .map(|n| n + 1)
    }

    fn brief(&self) -> Limits {
        self.limits.clone().with_fuel(20_000)
    }
}
