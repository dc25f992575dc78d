//! What a test should give.

use rungs_diagnosis::Judge;
use rungs_syntax::{Error, ErrorKind, Expr, Node, Result};

use super::semantics::as_expected;
use super::{Key, LeftOut};
use crate::Role;
use crate::assignment::{Builder, Unspecified};
use crate::host::Reply;
use crate::running::Running;
use crate::suite::Expected;
use crate::tree::{Label, Tree};

/// Beyond this, two right functions may differ by the width of their integers.
const LARGEST_NUMBER: u64 = 1 << 30;

impl Key {
    /// Does `work` with the running solution, which one thread has at a time.
    pub(crate) fn with_the_solution<T>(&self, work: impl FnOnce(&mut Running) -> Result<T>) -> Result<T> {
        let running = self.solution.as_ref().and_then(|solution| solution.running.lock().ok());
        work(&mut *running.ok_or_else(|| Error::new(ErrorKind::Invalid, "the solution can no longer be asked"))?)
    }

    pub(super) fn ask(&self, exercise: usize, tests: &[&Tree]) -> Result<Vec<Reply>> {
        if tests.is_empty() {
            Ok(Vec::new())
        } else {
            self.with_the_solution(|running| running.ask_all(exercise, tests))
        }
    }

    pub(crate) fn expected(&self, exercise: usize, tests: &[&Tree]) -> Result<Vec<Expected>> {
        self.oracle().expected(self, exercise, tests, &mut LeftOut::new())
    }

    /// The entry of `unspecified` that leaves out a test for the solution's reply to it.
    pub(super) fn why_unspecified(&self, reply: &Reply) -> Option<Unspecified> {
        let is_large = |node: &Tree| match &node.label {
            Label::Number(n) => n.unsigned_abs() > LARGEST_NUMBER,
            Label::Numeral(digits) => {
                digits.parse().is_ok_and(|real: f64| !real.is_finite() || real.abs() > LARGEST_NUMBER as f64)
            }
            _ => false,
        };
        let reason = match reply {
            Reply::Value(answer) if answer.walk().any(is_large) => Unspecified::LargeNumbers,
            Reply::Threw(exception) if exception.is_gap => Unspecified::Gaps,
            _ => return None,
        };
        self.assignment.unspecified.contains(&reason).then_some(reason)
    }

    /// What each of the terms that an exercise gave comes to; `None` if nothing can run it.
    pub(crate) fn run(&self, index: usize, terms: &[&Tree]) -> Result<Vec<Option<Expected>>> {
        let runner = self.assignment.runner_of(&self.assignment.exercises[index]);
        if let Some(runner) = runner.filter(|_| self.solution.is_some()) {
            let settings = self.settings_of(runner);
            let main = [self.assignment.exercises[runner].call.main()];
            let in_each = |term: &&Tree| Vec::from_iter(settings.iter().map(|tree| tree.with(&main, (*term).clone())));
            let tests = Vec::from_iter(terms.iter().flat_map(in_each));
            let replies = self.ask(runner, &Vec::from_iter(&tests))?;
            let meaning = |reply| match reply {
                Reply::Unreadable => None,
                Reply::Threw(_) => Some(Expected::Error { is_signalled: false, which: None }),
                reply => Some(self.why_unspecified(&reply).map_or_else(|| read(reply, false), Expected::from)),
            };
            let meanings = Vec::from_iter(replies.into_iter().map(meaning));
            return Ok(meanings.chunks(settings.len()).map(together).collect());
        }
        let expectations = &self.expectations[index];
        let by_us = |term: &&Tree| {
            let answer = expectations.model.answer(&expectations.target.read(term)?, Judge::Value);
            Some(answer.map_or(Expected::Unspecified, |answer| as_expected(answer, &expectations.source)))
        };
        Ok(terms.iter().map(by_us).collect())
    }

    /// The tests into which a term is put to run it: one, or two if it also needs values for its variables.
    fn settings_of(&self, runner: usize) -> Vec<Tree> {
        let forms = &self.expectations[runner].forms;
        if forms.takes.len() == 1 {
            return vec![Tree::tuple([Tree::tuple([])])];
        }
        let builder = Builder::new(forms);
        let setting =
            |nth| Tree::tuple(forms.takes.iter().map(|field| builder.sample(field, nth).unwrap_or(Tree::tuple([]))));
        vec![setting(0), setting(3)]
    }

    /// The term of ours that a test is, if it is fair to ask by our semantics. For `subst` that is `bind x = v in t`.
    pub(crate) fn ours(&self, index: usize, test: &Tree) -> Option<Expr> {
        let (exercise, source) = (&self.assignment.exercises[index], &self.expectations[index].source);
        let t = source.read_exactly(test.children.get(exercise.call.main())?).filter(|_| self.is_ours(index))?;
        if exercise.role != Role::Subst {
            return Some(t);
        }
        let part = |variable: &str| {
            exercise.call.takes.iter().position(|(name, _)| name == variable).map(|at| &test.children[at])
        };
        let value = match part("v")?.label {
            Label::Number(n) => Node::Num(n.into()).into(),
            _ => source.read(part("v")?)?,
        };
        Some(Node::Bind((**part("x")?.walk().find_map(Tree::as_text)?).into(), value, t).into())
    }
}

pub(super) fn read(reply: Reply, compares_errors: bool) -> Expected {
    let which = if compares_errors { reply.which_error() } else { None };
    match reply {
        Reply::Value(answer) => Expected::Value { answer, term: None },
        Reply::Failed(_) => Expected::Error { is_signalled: true, which },
        Reply::Threw(_) => Expected::Error { is_signalled: false, which },
        Reply::Endless | Reply::Late => Expected::Endless,
        Reply::Unreadable => Expected::Unspecified,
    }
}

impl From<Unspecified> for Expected {
    fn from(reason: Unspecified) -> Expected {
        match reason {
            Unspecified::Gaps | Unspecified::IllTyped | Unspecified::Errors => Expected::Gap,
            _ => Expected::Unspecified,
        }
    }
}

/// What a term comes to in several settings. If it has no value in one, it has none.
fn together(meanings: &[Option<Expected>]) -> Option<Expected> {
    let answers = meanings.iter().map(|meaning| meaning.as_ref()?.answer().cloned()).collect::<Option<Vec<_>>>();
    match answers {
        Some(answers) if answers.len() > 1 => Some(Expected::Value { answer: Tree::tuple(answers), term: None }),
        _ => meanings
            .iter()
            .min_by_key(|meaning| meaning.as_ref().is_some_and(|expected| expected.answer().is_some()))
            .cloned()
            .flatten(),
    }
}
