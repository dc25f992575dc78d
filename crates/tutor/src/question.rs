//! A question, its right answer, and the answers that misconceptions give.

use std::fmt;

use rungs_diagnosis::{Answer, Judge, Mistake};
use rungs_engines::{Options, Program};
use rungs_syntax::{Error, ErrorKind, Expr, Notation, Printer, Result, Type};
use rungs_top::internal::{Names, Walk};
use rungs_working::internal::Work;

use crate::topics::{Lesson, lessons};

/// What a question asks of its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ask {
    /// Its value.
    Value,
    /// Its most general type.
    Type,
    /// The term after one small step.
    Step,
    /// Some written work.
    Work(Work),
}

/// A program, and what is asked of it.
#[derive(Clone, Debug)]
pub struct Question {
    /// The program as it is shown.
    pub text: String,
    /// The program as it was read from `text`.
    pub program: Program,
    /// What is asked.
    pub ask: Ask,
    /// The semantics that it is asked under.
    pub options: Options,
    /// The notation of `text`. An answer is read in the same, and told in it.
    pub notation: Notation,
    /// Whether `xy` is two names in `text`.
    pub has_letters: bool,
    /// The mistake that it was made to show, if it was.
    pub mistake: Option<&'static Mistake>,
    /// How that is told to a student, if it is a misconception and no mere slip.
    pub lesson: Option<&'static Lesson>,
    /// If a step is asked for, the one that the mistake takes.
    pub(crate) wrong_step: Option<Expr>,
}

/// What a program comes to.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// This value.
    Value(Expr),
    /// This type.
    Type(Type),
    /// This error, of the run or of the checker.
    Fails(Error),
    /// It has been seen to go round in a circle.
    Endless,
}

impl Question {
    /// A question that somebody has set. The spans of `program` point into `text`.
    pub fn new(text: &str, program: Program, ask: Ask, options: &Options) -> Question {
        Question {
            text: text.into(),
            program,
            ask,
            options: options.clone(),
            notation: Notation::default(),
            has_letters: false,
            mistake: None,
            lesson: None,
            wrong_step: None,
        }
    }

    /// `t` as the question would have it.
    pub fn written(&self, t: &Expr) -> String {
        Printer::new().with_notation(self.notation).print(t)
    }

    /// The part that steps first, and the whole term after that. `None` for a value; the error says why it is stuck.
    pub(crate) fn first_step(&self) -> Result<Option<(Expr, Expr)>> {
        let term = self.program.term();
        let mut walk = Walk::new(term, Names::of(term), &self.options)?;
        let step = walk.stride()?;
        Ok(step
            .map(|step| (walk.names.fold(&step.redex), walk.names.fold_marked(&step.term, Default::default(), false))))
    }

    /// What a student should say; `None` if written work is asked for, or if we do not know.
    pub fn right_answer(&self) -> Option<String> {
        Some(match self.ask {
            Ask::Work(_) => return None,
            Ask::Step => match self.first_step() {
                Ok(step) => self.written(&step?.1),
                Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Usage) => return None,
                Err(_) => "it fails".into(),
            },
            Ask::Value | Ask::Type => match self.outcome().ok()? {
                Outcome::Value(v) => self.written(&v),
                Outcome::Type(ty) => ty.to_string(),
                Outcome::Fails(_) => "it fails".into(),
                Outcome::Endless => "it never ends".into(),
            },
        })
    }

    pub(crate) fn judge(&self) -> Judge {
        if self.ask == Ask::Type { Judge::Type } else { Judge::Value }
    }

    /// The program's type if that is asked for, and otherwise its value, by the real engines. The error is a limit.
    pub fn outcome(&self) -> Result<Outcome> {
        let (program, options) = (&self.program, &self.options);
        let result = match self.ask {
            Ask::Type => program.type_of(options).map(Outcome::Type),
            _ => {
                program.run(program.fastest_engine(options), options).map(|(_, value)| Outcome::Value(value.to_term()))
            }
        };
        match result {
            Err(error) if error.is_endless() => Ok(Outcome::Endless),
            Err(error) if error.kind() != ErrorKind::Limit => Ok(Outcome::Fails(error)),
            result => result,
        }
    }

    /// Each wrong answer that can be put down to one mistake. That of the question's own mistake comes first.
    pub fn wrong_answers(&self) -> Vec<(Answer, &'static Mistake)> {
        let Ok(right) = self.outcome().map(|outcome| outcome.answer()) else { return Vec::new() };
        let answer_of = |mistake: &'static Mistake| (mistake.answer(self.program.term(), &self.options), mistake);
        let is_of_this_kind = |mistake: &&Mistake| {
            mistake.judge() == self.judge()
                && mistake.strategy() == self.options.strategy
                && Some(*mistake) != self.mistake
        };
        let mut others: Vec<_> = lessons().map(Lesson::mistake).filter(is_of_this_kind).collect();
        others.sort_by_key(|mistake| Mistake::all().position(|it| it == *mistake));
        others.dedup();
        let others: Vec<_> = others.into_iter().map(answer_of).collect();

        let mut all: Vec<_> = self.mistake.map(answer_of).into_iter().collect();
        for (answer, mistake) in &others {
            // Nobody hits on a number by chance. Many mistakes give an error or a boolean, and then it says nothing.
            let is_telling = match answer {
                Answer::Num(_) | Answer::Type(_) => true,
                Answer::Bool(_) | Answer::Error | Answer::Hang => {
                    others.iter().filter(|it| it.0 == *answer).count() == 1
                }
                _ => false,
            };
            if is_telling && all.iter().all(|it| it.0 != *answer) {
                all.push((answer.clone(), mistake));
            }
        }
        all.retain(|(answer, _)| *answer != right);
        all
    }
}

impl Outcome {
    /// As the model of a mistake would say it.
    pub fn answer(&self) -> Answer {
        use rungs_syntax::Node;
        match self {
            Outcome::Value(v) => match v.node() {
                Node::Num(n) => Answer::Num(n.clone()),
                Node::Boolean(b) => Answer::Bool(*b),
                Node::Lambda(..) => Answer::Function,
                Node::Loc(_) => Answer::Loc,
                _ => Answer::Unreadable(v.brief()),
            },
            Outcome::Type(ty) => ty.clone().into(),
            Outcome::Fails(_) => Answer::Error,
            Outcome::Endless => Answer::Hang,
        }
    }
}

/// What follows "the program".
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Outcome::Value(v) => write!(f, "gives `{}`", rungs_syntax::Printer::new().with_cut(300).print(v)),
            Outcome::Type(ty) => write!(f, "has the type `{ty}`"),
            Outcome::Fails(error) if error.kind() == ErrorKind::Type => write!(f, "has no type: {}", error.message()),
            Outcome::Fails(error) => write!(f, "fails: {}", error.message()),
            Outcome::Endless => f.write_str("never ends"),
        }
    }
}
