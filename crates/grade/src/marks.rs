//! What grading finds, as plain data. All text that comes from a submission is free of control codes.

use std::fmt;

use rungs_syntax::Construct;

/// What a function is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It gives a term's value, perhaps after checking, elaborating or optimising it.
    Evaluator,
    /// An evaluator that is meant to have dynamic scope.
    DynamicEvaluator,
    /// It gives a term's type.
    Checker,
    /// It writes a term without its derived forms.
    Elaborator,
    /// It gives a simpler term that means the same.
    Optimiser,
    /// It puts a value for a name.
    Subst,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Role::Evaluator | Role::DynamicEvaluator => "evaluator",
            Role::Checker => "type checker",
            Role::Elaborator => "elaborator",
            Role::Optimiser => "optimiser",
            Role::Subst => "subst",
        })
    }
}

/// One student's work.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Submission {
    /// The file or folder, as it was given.
    pub path: String,
    /// Whether GHC accepted it.
    pub compiled: bool,
    /// Why nothing, or not all, could be graded.
    pub message: Option<String>,
    /// Each term type, with what its constructors were taken for.
    pub recognised: Vec<String>,
    /// The constructors and functions that were not graded, each with why.
    pub left_alone: Vec<String>,
    /// In the order of the file.
    pub functions: Vec<Function>,
}

/// The marks of one function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Function {
    /// Its name in the file.
    pub name: String,
    /// What it was taken for.
    pub role: Role,
    /// Whether it is there, and is more than a stub.
    pub is_attempted: bool,
    /// The share of its constructs that are right.
    pub score: f64,
    /// What it is worth.
    pub points: f64,
    /// The choices that it makes where courses differ.
    pub choices: Vec<&'static str>,
    /// Each fault, once.
    pub faults: Vec<Fault>,
}

/// One fault, on the smallest program that shows it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Fault {
    /// The program, in the notation of the lectures.
    pub program: String,
    /// The program, in the student's own constructors.
    pub sent: String,
    /// The whole call, to paste into GHCi.
    pub call: String,
    /// The right answer.
    pub expected: String,
    /// The function's.
    pub got: String,
    /// The construct whose rule is at fault, if that is known.
    pub construct: Option<Construct>,
    /// The name of the mistake, if that is known.
    pub mistake: Option<&'static str>,
    /// What is wrong, in words.
    pub why: String,
    /// The file and the line where the clause starts, if it has one.
    pub place: Option<(String, usize)>,
    /// The function that really has the fault, if this one only calls it.
    pub inherited_from: Option<String>,
    /// The other constructs that the same mistake spoils, with the lines of their clauses.
    pub also: Vec<(Construct, Option<usize>)>,
}

impl Submission {
    /// Whether it has functions, and all are right.
    pub fn is_ok(&self) -> bool {
        self.message.is_none() && !self.functions.is_empty() && self.functions.iter().all(Function::is_ok)
    }

    /// The points that it earns, and those that it could.
    pub fn points(&self) -> (f64, f64) {
        self.functions.iter().fold((0.0, 0.0), |(earned, most), it| (earned + it.score * it.points, most + it.points))
    }

    /// The share of the points that it earns.
    pub fn score(&self) -> f64 {
        let (earned, most) = self.points();
        if most > 0.0 { earned / most } else { 0.0 }
    }
}

impl Function {
    pub(crate) fn not_attempted(name: &str, role: Role) -> Function {
        Function {
            name: name.into(),
            role,
            is_attempted: false,
            score: 0.0,
            points: 1.0,
            choices: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// Whether it is attempted, and has no fault.
    pub fn is_ok(&self) -> bool {
        self.is_attempted && self.faults.is_empty()
    }
}

impl Fault {
    /// Every construct that it spoils.
    pub(crate) fn constructs(&self) -> impl Iterator<Item = Construct> {
        self.construct.into_iter().chain(self.also.iter().map(|(construct, _)| *construct))
    }
}
