//! What an examination found.

use std::collections::BTreeSet;

use rungs_programs::internal::complexity;
use rungs_syntax::{Construct, Expr};

use crate::model::{Model, Mutation};
use crate::{Answer, Judge};

/// All that is known of a subject after its examination.
#[derive(Clone, Debug)]
pub struct Account {
    /// The model that comes nearest to the subject.
    pub model: Model,
    /// Its faults and its choices, in the order in which they were found.
    pub findings: Vec<Finding>,
    /// All that was answered: probes, further programs, and those that shrinking tried.
    pub seen: Vec<Seen>,
    /// Those of the examination's further programs that were answered.
    pub answered: Vec<Expr>,
    /// Unless this is [`Ending::Complete`], the subject may have faults that are not among the findings.
    pub ending: Ending,
    pub(crate) judge: Judge,
    /// `model`, with only the mutations that are allowed.
    pub(crate) right: Model,
    pub(crate) aside: Vec<Excluded>,
}

/// Why an examination came to an end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// There was nothing more to ask.
    Complete,
    /// The subject hung too often, or had too many faults.
    GivenUp,
    /// It was stopped from outside, as by Ctrl-C.
    Interrupted,
}

/// What a subject answered to one program.
#[derive(Clone, Debug)]
pub struct Seen {
    /// The program.
    pub program: Expr,
    /// The answer.
    pub got: Answer,
    /// The construct that the program was aimed at, if any.
    pub(crate) aim: Option<Construct>,
}

/// One way in which a subject differs from the right rules.
#[derive(Clone, Debug)]
pub struct Finding {
    /// The smallest program that shows it.
    pub seen: Seen,
    /// The construct whose rule is wrong, if the evidence shows which.
    pub construct: Option<Construct>,
    /// The known mistake or choice that accounts for it.
    pub mutation: Option<Mutation>,
    /// The others that would do as well.
    pub alike: Vec<Mutation>,
}

/// Some programs that are no longer asked, since a fault with no name would spoil their answers.
#[derive(Clone, Debug)]
pub(crate) enum Excluded {
    /// Those with all these constructs.
    Constructs(BTreeSet<Construct>),
    /// Those with this very literal.
    Literal(Expr),
    /// Those with a free name.
    Open,
}

impl Excluded {
    pub(crate) fn covers(&self, t: &Expr) -> bool {
        match self {
            Excluded::Constructs(all) => {
                all.iter().all(|construct| t.walk().any(|t| t.node().construct() == *construct))
            }
            Excluded::Open => !t.is_closed(),
            Excluded::Literal(literal) => {
                t.walk().any(|t| t.node().construct() == literal.node().construct() && t == literal)
            }
        }
    }
}

impl Account {
    /// The right answer to `t`, under the choices that the subject makes; `None` if right interpreters may differ.
    pub fn expected(&self, t: &Expr) -> Option<Answer> {
        self.right.answer(t, self.judge)
    }

    /// Whether `seen` is wrong even under the choices that the subject makes.
    pub fn is_wrong(&self, seen: &Seen) -> bool {
        self.right.gives(&seen.program, self.judge, &seen.got) == Some(false)
    }

    /// Whether `t` touches a fault that the model does not have.
    pub fn is_set_aside(&self, t: &Expr) -> bool {
        self.aside.iter().any(|excluded| excluded.covers(t))
    }

    /// Whether the evidence favours `one` model over the `other`: it matches some answer of the subject's that the
    /// other misses, and never the reverse.
    pub fn prefers(&self, one: &Model, other: &Model) -> bool {
        let gives = |model: &Model, seen: &Seen| model.gives(&seen.program, self.judge, &seen.got);
        let only = |right: &Model, wrong: &Model| {
            self.seen.iter().any(|seen| gives(wrong, seen) == Some(false) && gives(right, seen) == Some(true))
        };
        only(one, other) && !only(other, one)
    }

    /// The smallest program so far on which `model` and the subject disagree, apart from those that are set aside.
    pub fn witness(&self, model: &Model) -> Option<&Seen> {
        let differs = |seen: &&Seen| {
            model.gives(&seen.program, self.judge, &seen.got) == Some(false) && !self.is_set_aside(&seen.program)
        };
        self.seen.iter().filter(differs).min_by_key(|seen| complexity(&seen.program))
    }
}
