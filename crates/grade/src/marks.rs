//! What grading finds, as plain data. All text that comes from a submission is free of control codes.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use rungs_syntax::{Construct, Error};

use crate::Role;
use crate::host::Version;

/// What has been shown of a function, or of a whole submission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Every constructor was tested, and every test was passed.
    Right,
    /// Some test was failed.
    Faulty,
    /// No test was failed, but some or all of it could not be tested. This is never taken for [`Verdict::Right`].
    NotJudged,
    /// It is missing, or is only a stub.
    NotAttempted,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Verdict::Right => "right",
            Verdict::Faulty => "faulty",
            Verdict::NotJudged => "not judged",
            Verdict::NotAttempted => "not attempted",
        })
    }
}

/// A constructor, or a whole function, that no test has judged. It earns nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Untested {
    /// Its name in the assignment.
    pub name: String,
    /// The cause, in words.
    pub why: String,
}

/// A test on which a function gives another answer than the solution.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Difference {
    /// Its index in the suite, where the simplest come first.
    pub(crate) test: usize,
    pub(crate) program: String,
    pub(crate) expected: String,
    pub(crate) got: String,
}

/// A further constructor that one fault spoils.
#[derive(Clone, Debug)]
pub(crate) struct Spoilt {
    pub(crate) constructor: String,
    pub(crate) construct: Option<Construct>,
    pub(crate) line: Option<usize>,
}

/// An entry of a download that was not marked.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PassedOver {
    pub(crate) path: String,
    pub(crate) why: String,
}

/// One student's work.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Submission {
    /// The file or folder, as it was given.
    pub path: String,
    /// Whose it is: the name that the download gives, or else that of its file or folder.
    pub student: String,
    /// Those of its files that were marked.
    pub files: Vec<String>,
    /// Whether the compiler accepted it.
    pub compiled: bool,
    /// Why nothing, or not all, could be graded.
    pub message: Option<String>,
    /// Each term type, with what its constructors were taken for.
    pub recognised: Vec<String>,
    /// The constructors and functions that were not graded, each with why.
    pub left_alone: Vec<String>,
    /// In the order of the file.
    pub functions: Vec<Function>,
    /// What the teacher should know of the solution or the settings.
    pub(crate) warnings: Vec<String>,
    /// The solution's functions that are not marked, unless the teacher has named those that are.
    pub(crate) unmarked: Vec<String>,
    /// Whether grading was stopped before it had a score.
    pub(crate) is_unfinished: bool,
    /// What stopped it, if that was the computer's lack.
    pub(crate) machines_fault: Option<Error>,
    /// The compiler's name and version.
    pub(crate) compiler: Option<String>,
    /// What else the student is known by; `None` if no service has named them.
    pub(crate) ids: Option<Vec<String>>,
    /// Where the files that were marked lie, and the other versions of them.
    pub(crate) loaded: Vec<PathBuf>,
    pub(crate) versions: Vec<Version>,
    /// The entries of the whole download that were not marked.
    pub(crate) passed_over: Arc<[PassedOver]>,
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
    /// The share of its constructors that have been shown right.
    pub score: f64,
    /// What it is worth.
    pub points: f64,
    /// The choices that it makes where courses differ.
    pub choices: Vec<&'static str>,
    /// Each fault, once.
    pub faults: Vec<Fault>,
    /// What no test has judged.
    pub untested: Vec<Untested>,
    /// How many of its constructors earn their marks, and how many there are.
    pub(crate) forms: (usize, usize),
    /// Why it counts as not attempted, if that is not plain.
    pub(crate) remark: Option<String>,
    pub(crate) differences: Vec<Difference>,
    /// Whether it has lost marks by a lack of ours, such as a result that we cannot read.
    pub(crate) is_in_doubt: bool,
}

/// One fault, on the smallest program that shows it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Fault {
    /// The program, in the notation of the lectures if it has one.
    pub program: String,
    /// The program, in the student's own constructors.
    pub sent: String,
    /// The whole call, to paste into the host's toplevel.
    pub call: String,
    /// The right answer.
    pub expected: String,
    /// The function's.
    pub got: String,
    /// The construct whose rule is at fault, if that is known.
    pub construct: Option<Construct>,
    /// The assignment's own constructor or operator whose clause is at fault, if that is known.
    pub constructor: Option<String>,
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
    /// Likewise, with the constructors that are no constructs of ours.
    pub(crate) spoilt: Vec<Spoilt>,
    /// The constructors that it may be in, if the evidence does not choose.
    pub(crate) suspects: Vec<String>,
}

impl Submission {
    /// Whether it has functions, and all are right: nothing is faulty, and nothing is untested.
    pub fn is_ok(&self) -> bool {
        self.verdict() == Verdict::Right
    }

    /// The worst that can be said of any of its functions. One that does not compile is faulty.
    pub fn verdict(&self) -> Verdict {
        let any = |verdict| self.functions.iter().any(|function| function.verdict() == verdict);
        match () {
            () if self.is_unfinished || self.compiled && self.functions.is_empty() => Verdict::NotJudged,
            () if any(Verdict::Faulty) || self.message.is_some() => Verdict::Faulty,
            () if any(Verdict::NotJudged) || self.functions.is_empty() => Verdict::NotJudged,
            () if any(Verdict::NotAttempted) => Verdict::NotAttempted,
            () => Verdict::Right,
        }
    }

    /// What kept it from being marked, if that was the computer's lack and none of its own.
    #[doc(hidden)]
    pub fn machines_fault(&self) -> Option<&Error> {
        self.machines_fault.as_ref()
    }

    /// Whether a person should see it before its mark stands.
    pub(crate) fn needs_a_look(&self) -> bool {
        let is_unjudged = self.functions.iter().any(|function| function.verdict() == Verdict::NotJudged);
        self.message.is_some()
            || is_unjudged
            || self.mark().is_none()
            || self.versions.iter().any(|version| version.is_a_rival)
    }

    /// The names of the constructors and functions that no test has judged, each once.
    pub(crate) fn untested(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for untested in self.functions.iter().flat_map(|function| &function.untested) {
            names.extend((!names.contains(&&*untested.name)).then_some(&*untested.name));
        }
        names
    }

    /// The points that it earns, and those that it could.
    pub fn points(&self) -> (f64, f64) {
        self.functions.iter().fold((0.0, 0.0), |(earned, most), function| {
            (earned + function.score * function.points, most + function.points)
        })
    }

    /// Its score, unless that would charge it for something that we could not do.
    pub(crate) fn mark(&self) -> Option<f64> {
        let is_in_doubt = self.functions.iter().any(|function| function.is_in_doubt && function.points > 0.0);
        (!self.is_unfinished && !is_in_doubt).then(|| self.score())
    }

    /// The share of the points that it has been shown to earn. That is no mark if its [verdict](Submission::verdict) is "not judged".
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
            untested: Vec::new(),
            forms: (0, 0),
            remark: None,
            differences: Vec::new(),
            is_in_doubt: false,
        }
    }

    /// It is there, and nothing can be said of it.
    pub(crate) fn not_judged(self, why: &str) -> Function {
        let untested = vec![Untested { name: self.name.clone(), why: why.into() }];
        Function { is_attempted: true, is_in_doubt: true, untested, ..self }
    }

    /// Whether it is attempted, has no fault, and was tested on every constructor.
    pub fn is_ok(&self) -> bool {
        self.verdict() == Verdict::Right
    }

    /// What has been shown of it.
    pub fn verdict(&self) -> Verdict {
        match () {
            () if !self.is_attempted => Verdict::NotAttempted,
            () if !self.faults.is_empty() => Verdict::Faulty,
            () if !self.untested.is_empty() || self.score < 1.0 => Verdict::NotJudged,
            () => Verdict::Right,
        }
    }
}
