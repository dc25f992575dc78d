//! Judging: whether what has been read is so. Every verdict comes from running the real evaluator, stepper or checker, or, where
//! free names or the lambda calculus leave those stuck, from contracting redexes.

mod chains;
mod comments;
mod doubts;
mod evaluation_tree;
mod outcomes;
mod reach;
mod shown;
mod step_tree;
mod steps;
mod trees;
mod typing;
mod typing_tree;

use rungs_syntax::internal::Setting;
use rungs_syntax::internal::working::Claim;
use rungs_syntax::{Error, Expr, Name, Result, Span};
use rungs_top::{Env, Minus, Options, Scope, Strategy, Value};

use crate::exercise::Line;
use crate::outcome::{invalid, show};
use crate::read::Page;
pub(crate) use typing::is_about_types;

/// One exercise as it was written, and all that it is judged under.
#[derive(Clone, Copy)]
pub(crate) struct Judge<'a> {
    pub(crate) source: &'a str,
    pub(crate) page: &'a Page,
    pub(crate) env: &'a Env,
    pub(crate) options: &'a Options,
    /// Whether even the lambda calculus must take its steps in the order of the strategy.
    pub(crate) fixes_the_order: bool,
    pub(crate) must_finish: bool,
}

/// The index of the first wrong line, and why it is.
type Checked = std::result::Result<(), (usize, Error)>;

impl Judge<'_> {
    /// `why`, and the other semantics, if there is one, that `would_hold` the exercise right.
    fn with_misconception(self, why: Error, would_hold: impl Fn(&Options) -> bool) -> Error {
        let other = others(self.options).into_iter().find(|(.., options)| would_hold(options));
        other.into_iter().fold(why, |why, (name, setting, _)| {
            why.with_help(format!("yours is what {name} gives")).with_setting(setting)
        })
    }

    /// `t` with the values that are given for its names.
    fn given(self, t: &Expr) -> Expr {
        let fill = |t: Expr, x: Name| self.env.get(x).map(Value::to_term).map_or(t.clone(), |v| t.subst(x, &v));
        self.env.iter().map(|(x, _)| x).fold(t.clone(), fill)
    }

    /// What is written at `span`, on one line.
    fn quote(self, span: Span) -> String {
        /// In characters: a few lines of a terminal.
        const LONGEST: usize = 200;
        let written = self.source.get(self.page.origin(span).range()).unwrap_or("");
        let rows = written.lines().map(|row| row.split(" -- ").next().unwrap_or(row));
        let text = rows.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ").replace(char::is_control, " ");
        if text.chars().count() > LONGEST { text.chars().take(LONGEST).chain(['…']).collect() } else { text }
    }

    /// `=a>`
    fn renames(self, before: &Line, line: &Line) -> Result<()> {
        match (&before.claim, &line.claim) {
            (Claim::Term(a), Claim::Term(b)) if a.alpha_eq(b) && before.inserts.is_empty() => Ok(()),
            (Claim::Term(a), _) => Err(invalid(format!("this is not `{}` with its bound names changed", show(a)))),
            _ => Err(invalid("`=a>` stands between two terms".into())),
        }
    }
}

/// The semantics that differ from these in one choice.
fn others(options: &Options) -> Vec<(&'static str, Setting, Options)> {
    let with = || options.clone();
    let all = [
        ("dynamic scope", Setting::Semantics("scope", "dynamic"), with().with_scope(Scope::Dynamic)),
        ("static scope", Setting::Semantics("scope", "static"), with().with_scope(Scope::Static)),
        ("call by name", Setting::Semantics("strategy", "name"), with().with_strategy(Strategy::Name)),
        ("call by value", Setting::Semantics("strategy", "value"), with().with_strategy(Strategy::Value)),
        ("call by need", Setting::Semantics("strategy", "need"), with().with_strategy(Strategy::Need)),
        ("a minus that goes below zero", Setting::Semantics("minus", "int"), with().with_minus(Minus::Int)),
        ("a minus that stops at zero", Setting::Semantics("minus", "zero"), with().with_minus(Minus::Zero)),
        ("a minus that fails below zero", Setting::Semantics("minus", "error"), with().with_minus(Minus::Error)),
    ];
    let differs = |other: &Options| {
        (other.scope, other.strategy, other.minus) != (options.scope, options.strategy, options.minus)
    };
    all.into_iter().filter(|(.., options)| differs(options)).collect()
}
