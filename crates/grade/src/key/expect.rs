//! What a test should give.

use rungs_diagnosis::names;
use rungs_diagnosis::{Answer, Judge};
use rungs_syntax::{Error, ErrorKind, Expr, Node, Result};

use super::{Key, LeftOut};
use crate::Role;
use crate::assignment::Unspecified;
use crate::host::Reply;
use crate::running::Running;
use crate::suite::{Builder, Expected};
use crate::translation::Translation;
use crate::tree::{Label, Tree};

/// Beyond this, two right functions may differ by the width of their integers.
const LARGEST_NUMBER: u64 = 1 << 30;

impl Key {
    /// Does `work` with the running solution, which one thread has at a time.
    pub(crate) fn with_the_solution<T>(&self, work: impl FnOnce(&mut Running) -> Result<T>) -> Result<T> {
        let running = self.solution.as_ref().and_then(|solution| solution.running.lock().ok());
        work(&mut *running.ok_or_else(|| Error::new(ErrorKind::Invalid, "the solution can no longer be asked"))?)
    }

    fn ask(&self, exercise: usize, tests: &[&Tree]) -> Result<Vec<Reply>> {
        if tests.is_empty() {
            Ok(Vec::new())
        } else {
            self.with_the_solution(|running| running.ask_all(exercise, tests))
        }
    }

    pub(crate) fn expected(&self, exercise: usize, tests: &[&Tree]) -> Result<Vec<Expected>> {
        self.expected_counting(exercise, tests, &mut LeftOut::new())
    }

    /// Likewise, and adds to `left_out` each test that nobody is held to.
    pub(super) fn expected_counting(
        &self,
        exercise: usize,
        tests: &[&Tree],
        left_out: &mut LeftOut,
    ) -> Result<Vec<Expected>> {
        match &self.solution {
            Some(_) => self.by_the_solution(exercise, tests, left_out),
            None => Ok(tests
                .iter()
                .map(|test| self.by_our_semantics(exercise, test).unwrap_or(Expected::Unspecified))
                .collect()),
        }
    }

    fn by_the_solution(&self, index: usize, tests: &[&Tree], left_out: &mut LeftOut) -> Result<Vec<Expected>> {
        let (exercise, unspecified) = (&self.assignment.exercises[index], &self.assignment.unspecified);
        let replies = self.ask(index, tests)?;
        let reasons = Vec::from_iter(replies.iter().map(|reply| self.why_unspecified(reply)));
        let mut all = Vec::from_iter(replies.into_iter().map(|reply| read(reply, self.assignment.compares_errors)));
        if exercise.is_judged_by_meaning() {
            let terms = Vec::from_iter(all.iter().filter_map(Expected::answer).cloned());
            let mut meanings = self.run(index, &Vec::from_iter(&terms))?.into_iter().zip(terms);
            for (expected, test) in all.iter_mut().zip(tests).filter(|(expected, _)| expected.answer().is_some()) {
                *expected = match meanings.next() {
                    Some((Some(Expected::Value { answer, .. }), term)) => Expected::Value { answer, term: Some(term) },
                    Some((None, term)) => Expected::Value { answer: term.clone(), term: Some(term) },
                    Some((Some(Expected::Error { .. }), term)) if self.must_keep_its_error(index, test) => {
                        Expected::Value { answer: Tree::leaf(Label::Error), term: Some(term) }
                    }
                    Some((Some(Expected::Endless), _)) => Expected::Endless,
                    _ => Expected::Unspecified,
                };
            }
        }
        if exercise.role == Role::Optimiser && exercise.call.fields() == [exercise.call.gives.clone()] {
            // The solution may rewrite `0 + true` to `true`, and need not.
            let before = self.run(index, &Vec::from_iter(tests.iter().map(|test| &test.children[0])))?;
            for (expected, before) in all.iter_mut().zip(before) {
                let has_a_value = expected.answer().is_some_and(|answer| answer.label != Label::Error);
                if has_a_value && before.is_some_and(|before| before.answer().is_none()) {
                    *expected = Expected::Gap;
                }
            }
        }
        let is_its_checker = |other: &crate::assignment::Exercise| {
            other.role == Role::Checker && other.call.fields() == exercise.call.fields()
        };
        let checker = self.assignment.exercises.iter().position(is_its_checker);
        let checks = exercise.role == Role::Checker
            || checker.is_some_and(|checker| exercise.joins.contains(&self.assignment.exercises[checker].name));
        let types = match checker.filter(|_| !checks && unspecified.contains(&Unspecified::IllTyped)) {
            Some(checker) => self.ask(checker, tests)?,
            None => Vec::new(),
        };
        for (position, (expected, test)) in all.iter_mut().zip(tests).enumerate() {
            let is_ill_typed = types.get(position).is_some_and(|ty| !matches!(ty, Reply::Value(_)));
            let is_open_error = !checks && unspecified.contains(&Unspecified::Errors) && expected.answer().is_none();
            let reason = (self.why_unfair(index, test, expected).or(reasons[position]))
                .or(is_ill_typed.then_some(Unspecified::IllTyped))
                .or(is_open_error.then_some(Unspecified::Errors))
                .filter(|_| *expected != Expected::Endless && !self.expectations[index].examples.contains(test));
            if self.expectations[index].forms.sites(test).is_none() {
                *expected = Expected::Unspecified;
            } else if let Some(reason) = reason {
                *expected = reason.into();
            }
            if !expected.is_specified() {
                *left_out.entry(reason).or_default() += 1;
            }
        }
        Ok(all)
    }

    /// The entry of `unspecified` that leaves out a test for the solution's reply to it.
    fn why_unspecified(&self, reply: &Reply) -> Option<Unspecified> {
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
        let runner = self.assignment.exercises[index].run_by.as_ref().and_then(|name| self.assignment.exercise(name));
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
            Some(
                expectations
                    .model
                    .answer(&expectations.target.read(term)?, Judge::Value)
                    .map_or(Expected::Unspecified, |answer| as_expected(answer, &expectations.source)),
            )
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

    fn by_our_semantics(&self, index: usize, test: &Tree) -> Option<Expected> {
        let (role, expectations) = (self.assignment.exercises[index].role, &self.expectations[index]);
        let t = self.ours(index, test)?;
        if let (Role::Subst, Node::Bind(x, value, body)) = (role, t.node()) {
            let answer = expectations.source.write(&body.subst(*x, value)).filter(|_| value.is_closed())?;
            return Some(Expected::Value { answer, term: None });
        }
        if role.is_rewriter()
            && !self.is_fair_by_us(index, &t)
            && expectations.model.answer(&t, Judge::Type) == Some(Answer::Error)
        {
            return Some(Expected::Gap);
        }
        // What becomes of an exception that lies inside a value cannot be said, unless that value is the result.
        let is_at_the_top = t.node().subterms().iter().all(|operand| operand.size() == 1);
        let never_throwing =
            is_at_the_top.then(|| expectations.model.keeping(|mutation| mutation.mistake.name() != names::THROWS));
        let model = never_throwing.as_ref().unwrap_or(&expectations.model);
        match as_expected(
            model.answer(&t, role.judge()).filter(|_| self.is_fair_by_us(index, &t))?,
            &expectations.source,
        ) {
            Expected::Error { .. } if role.is_rewriter() => {
                Some(Expected::Value { answer: Tree::leaf(Label::Error), term: None })
            }
            expected => Some(expected),
        }
    }
}

fn read(reply: Reply, compares_errors: bool) -> Expected {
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

fn as_expected(answer: Answer, source: &Translation) -> Expected {
    let answer = match answer {
        Answer::Num(n) => n.to_i64().map(Tree::number),
        Answer::Bool(truth) => Some(Tree::leaf(Label::Truth(truth))),
        Answer::Function => Some(Tree::leaf(Label::Function)),
        Answer::Loc => Some(Tree::new(Label::Location, [Tree::number(0)])),
        // Here it is only told from other answers, and shown.
        Answer::Type(ty) => source.write_type(&ty).or(Some(Tree::leaf(Label::Numeral(ty.to_string().into())))),
        Answer::Error => return Expected::Error { is_signalled: true, which: None },
        _ => None,
    };
    answer.map_or(Expected::Unspecified, |answer| Expected::Value { answer, term: None })
}
