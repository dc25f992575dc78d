//! What grading found.

use std::fmt;

use rungs_core::Scope;
use rungs_diagnosis::internal::Finding;
use rungs_syntax::{Construct, Expr, Printer};
use rungs_top::steps;

use crate::exam::Exam;
use crate::{Answer, Diagnosis, Judge};

/// The outcome of grading. It prints as text for the interpreter's author, with `Debug` too, so `unwrap` reads well.
#[derive(Clone)]
#[non_exhaustive]
pub struct Report {
    /// How many programs were answered.
    pub tested: usize,
    /// How many of them wrongly.
    pub wrong: usize,
    /// One shrunk program for each distinct fault, smallest first.
    pub failures: Vec<Failure>,
    /// The known mistake behind them, if there is one.
    pub diagnosis: Diagnosis,
    /// The allowed choices that the subject makes.
    pub choices: Vec<&'static str>,
    /// Whether grading was stopped early, so that this is only what had been found.
    pub is_interrupted: bool,
    /// The constructs that no program had, and of which nothing is therefore known.
    pub never_sent: Box<[Construct]>,
    /// Whether one of those was asked for by name, as with [`Programs::only`](crate::Programs::only).
    pub is_incomplete: bool,
}

/// A small program that gets the wrong answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// The program.
    pub program: Expr,
    /// The right answer.
    pub expected: Answer,
    /// The subject's.
    pub got: Answer,
    /// Why the right answer is right.
    pub why: String,
    /// The line that stood for the program, if the subject reads lines.
    pub sent: Option<String>,
    /// The construct whose rule is at fault, if the evidence says.
    pub construct: Option<Construct>,
    /// The known mistake behind this one fault.
    pub diagnosis: Diagnosis,
}

impl Report {
    /// Whether every answer was right, and all that was asked for was tested.
    pub fn is_ok(&self) -> bool {
        self.wrong == 0 && !self.is_interrupted && !self.is_incomplete
    }
}

impl Failure {
    /// `alone` is the answer when the program was asked by itself, and `crash` what the subject said if it then crashed.
    pub(crate) fn new(
        exam: &Exam,
        finding: Finding,
        expected: Answer,
        alone: Option<Answer>,
        sent: Option<String>,
        crash: Option<String>,
    ) -> Failure {
        let diagnosis = Diagnosis::of(std::slice::from_ref(&finding));
        let (program, got, construct) = (finding.seen.program, finding.seen.got, finding.construct);
        let mut why = match (exam.error(&program), exam.judge) {
            (Some(error), _) => error.message().into(),
            (None, Judge::Type) => "every typing rule holds; `rungs derive --types` shows the tree".into(),
            _ if exam.options.scope == Scope::Dynamic => "`rungs trace --scope dynamic` shows each step".into(),
            _ => first_steps(exam, &program).unwrap_or_default(),
        };
        if alone.as_ref() == Some(&expected) {
            why +=
                "; asked alone it is answered rightly, so earlier programs leave something behind or print extra lines";
        }
        if let Some(words) = crash {
            why += &format!("; the interpreter crashed: {words}");
        }
        Failure { program, expected, got, why, sent, construct, diagnosis }
    }

    /// The known mistake that it shows, or else the rule at fault.
    pub fn verdict(&self) -> String {
        match (self.diagnosis.mistake(), self.construct) {
            (None, Some(construct)) => format!("no known mistake fits; the rule for `{construct}` is wrong"),
            _ => self.diagnosis.to_string(),
        }
    }
}

/// As many small steps as fit on a line or two, and the last.
fn first_steps(exam: &Exam, t: &Expr) -> Option<String> {
    let run = steps(&rungs_top::term(t.clone()).ok()?, &exam.options).ok()?;
    let terms: Vec<_> =
        run.take(10_000).map_while(Result::ok).map(|step| Printer::new().with_cut(80).print(&step.term)).collect();
    let Some((last, before)) = terms.split_last() else { return Some("it is a value already".into()) };
    let mut text = String::from("it steps");
    for t in before {
        if text.len() + t.len() >= 140 {
            return Some(format!("{text} =*> {last}"));
        }
        text = format!("{text} => {t}");
    }
    Some(format!("{text} => {last}"))
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.wrong {
            0 if self.is_interrupted => write!(f, "interrupted: the first {} answers are right", self.tested)?,
            0 if self.is_incomplete => {
                write!(
                    f,
                    "incomplete: all {} answers are right, but not all that was asked for was sent",
                    self.tested
                )?;
            }
            0 => write!(f, "ok: all {} answers are right", self.tested)?,
            wrong => write!(
                f,
                "{}{wrong} of {} answers are wrong",
                if self.is_interrupted { "interrupted: " } else { "" },
                self.tested
            )?,
        }
        if !self.never_sent.is_empty() {
            let names: Vec<_> = self.never_sent.iter().map(|it| it.name()).collect();
            write!(
                f,
                "\nuntested:  {}: no program had any; that may take more programs, or more constructs",
                names.join(", ")
            )?;
        }
        if !self.choices.is_empty() {
            write!(f, "\nchoices:   {}", self.choices.join(", "))?;
        }
        for failure @ Failure { program, expected, got, why, sent, .. } in &self.failures {
            write!(f, "\n\nprogram:   {program}")?;
            if let Some(sent) = sent {
                write!(f, "\nsent:      {sent}")?;
            }
            write!(f, "\nexpected:  {expected}\ngot:       {got}\nwhy:       {why}")?;
            write!(f, "\ndiagnosis: {}", failure.verdict().replace('\n', "\n           "))?;
        }
        Ok(())
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl std::error::Error for Report {}
