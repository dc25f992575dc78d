//! The known mistakes, and the choices that courses make. Each is one rule written another way, which a
//! [`Model`] can run in place of the right one.

mod choices;
mod control;
mod evaluation;
mod operators;
mod scope;
mod store;
mod substitution;
mod typing;

use std::collections::BTreeSet;

use rungs_core::Options;
use rungs_syntax::{Construct, Error, ErrorKind, Expr, Result, Stage};

use crate::model::{Kind, Mistake, Model, Mutation, Rule, Standing};
use crate::{Answer, Judge};

/// Naming a mistake runs the program once for each mutation, and gives only a hint. It is not done for one of more nodes.
const LARGEST_TO_EXPLAIN: usize = 2000;

const EVALUATOR_DEFAULTS: Mistake = Mistake {
    name: "",
    stage: Stage::Ae,
    explanation: "",
    judge: Judge::Value,
    kind: Kind::Evaluation,
    standing: Standing::Mistake,
    sites: &[],
    usual_sites: 1,
    ways: 1,
    rule: Rule::ChecksFirst,
    is_by_name: false,
};
const CHECKER_DEFAULTS: Mistake = Mistake { judge: Judge::Type, ..EVALUATOR_DEFAULTS };

/// The constructs that have operands, among those that courses set as homework.
const COMPOUND: &[Construct] = {
    use Construct::*;
    &[
        If, If0, Plus, Minus, Mult, Div, Exp, Inc, And, Or, Not, IsZero, Eq, Neq, Lt, Leq, Gt, Geq, Between, Unless,
        Bind, App, Lambda, Fix, Pair, Fst, Snd, Cons, Head, Tail, Seq, New, Deref, Set,
    ]
};

/// In the order in which they are applied and, where two fit alike, preferred.
static MISTAKES: [&[Mistake]; 7] =
    [evaluation::ALL, operators::ALL, scope::ALL, substitution::ALL, store::ALL, typing::ALL, control::ALL];

/// A mistake that both an evaluator and a checker can make is here twice. The choices that are no mistakes come first.
fn catalogue() -> impl Iterator<Item = &'static Mistake> {
    choices::ALL.iter().chain(MISTAKES.iter().copied().flatten())
}

/// The catalogue's own copy of the name of a mistake or a choice.
pub fn known_name(name: &str) -> Result<&'static str> {
    catalogue().map(Mistake::name).find(|known| *known == name).ok_or_else(|| {
        let choices: BTreeSet<_> =
            catalogue().filter(|mistake| mistake.standing != Standing::Mistake).map(Mistake::name).collect();
        Error::new(ErrorKind::Usage, format!("there is no choice or mistake called `{name}`"))
            .with_help(format!("the choices are {}; the manual lists the mistakes", Vec::from_iter(choices).join(", ")))
    })
}

impl Mistake {
    /// The whole catalogue.
    pub fn all() -> impl Iterator<Item = &'static Mistake> {
        let all = || MISTAKES.iter().copied().flatten().enumerate();
        all()
            .filter(move |(n, mistake)| all().take(*n).all(|(_, earlier)| earlier != *mistake))
            .map(|(_, mistake)| mistake)
    }

    /// The one with this name.
    pub fn named(name: &str) -> Option<&'static Mistake> {
        Mistake::all().find(|mistake| mistake.name == name)
    }

    /// What it makes of `t`. A run of over 30,000 rules counts as a hang.
    pub fn answer(&self, t: &Expr, options: &Options) -> Answer {
        self.model(options).answer(t, self.judge).unwrap_or(Answer::Error)
    }

    /// The interpreter that makes it in the usual way, and is otherwise right.
    #[doc(hidden)]
    pub fn model(&self, options: &Options) -> Model {
        let usual = Mutation::all()
            .filter(|mutation| mutation.mistake == self && mutation.judge == self.judge && mutation.way == 0);
        usual.take(self.usual_sites).fold(Model::new(options, false), |model, mutation| model.with(mutation))
    }

    /// Adds a hint to `why`, the error for a wrong `line` in a student's evaluation by hand: the mistakes that would
    /// lead from `program` to that line.
    #[doc(hidden)]
    pub fn named_in(why: Error, (program, line): &(Expr, Expr), options: &Options) -> Error {
        // The second line of an explanation is advice on code, and working has none.
        let tell = |mistake: &Mistake| {
            format!(
                "yours is what the mistake `{}` gives: {}",
                mistake.name,
                mistake.explanation.lines().next().unwrap_or("")
            )
        };
        let told: Vec<_> = Mistake::that_give(program, line, options).into_iter().map(tell).collect();
        if told.is_empty() { why } else { why.with_help(told.join("\nor ")) }
    }

    /// The mistakes under which `program` wrongly gives the answer that `line` has. Many could give an error, a boolean
    /// or a 0 by chance, so none is reported if more than two fit.
    fn that_give(program: &Expr, line: &Expr, options: &Options) -> Vec<&'static Mistake> {
        if program.weight() >= LARGEST_TO_EXPLAIN {
            return Vec::new();
        }
        let (right, has) = (Model::new(options, false), crate::model::constructs(program));
        let is_telling = |answer: &Answer| !matches!(answer, Answer::Hang | Answer::Unreadable(_) | Answer::Function);
        let got = right
            .answer(line, Judge::Value)
            .filter(|got| is_telling(got) && right.answer(program, Judge::Value).as_ref() != Some(got));
        let gives_it = |mistake: &&Mistake| {
            let mutations = || {
                Mutation::all().filter(|mutation| {
                    mutation.mistake == *mistake
                        && mutation.judge == Judge::Value
                        && has.contains(&mutation.at)
                        && mutation.mistake.applies_under(options.strategy)
                })
            };
            mutations().any(|mutation| got.is_some() && right.with(mutation).answer(program, Judge::Value) == got)
        };
        // Only misconceptions apply to an evaluation by hand. Slips in code, such as a missing clause, do not.
        let misconceptions = [substitution::ALL, scope::ALL, store::ALL, control::ALL].into_iter().flatten();
        let misconceptions = misconceptions.filter(|mistake| {
            ![evaluation::MISSING_CLAUSE.name, substitution::FORGETS_A_CONSTRUCT].contains(&mistake.name)
        });
        let mut all: Vec<_> = misconceptions.filter(gives_it).collect();
        // Evaluation by hand uses substitution, so a mistake in that is likeliest, and then one about scope.
        if let Some(likeliest) =
            [substitution::ALL, scope::ALL].iter().find(|kind| all.iter().any(|mistake| kind.contains(mistake)))
        {
            all.retain(|mistake| likeliest.contains(mistake));
        }
        if all.len() > 2 { Vec::new() } else { all }
    }
}

impl Mutation {
    /// Every way to make every mistake or choice.
    pub fn all() -> impl Iterator<Item = Mutation> {
        catalogue().enumerate().flat_map(|(rank, mistake)| {
            let at =
                move |&at| (0..mistake.ways).map(move |way| Mutation { mistake, judge: mistake.judge, at, way, rank });
            mistake.sites.iter().flat_map(at)
        })
    }
}
