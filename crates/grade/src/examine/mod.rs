//! Examining a submission's functions: running each suite, judging the replies, finding the faults, and giving the marks.

mod blame;
mod callees;
mod choices;
mod code;
mod feedback;
mod findings;
mod naming;
mod scoring;
mod shrink;

use rungs_diagnosis::names;
use rungs_syntax::Result;

use crate::assignment::{Field, FormSet};
use crate::host::Reply;
use crate::key::{FailureKind, Judgement, Key, Leniency};
use crate::marks::Difference;
use crate::running::{Attempt, Running};
use crate::suite::{Suite, Test};
use crate::tree::{Tree, Word};
use crate::{Function, Settings};
pub(crate) use callees::{calls, in_order};
pub(crate) use naming::Diagnosed;

/// Tests are asked so many at a time, so that those which a hang rules out are not sent.
const BATCH: usize = 1000;
/// A test is skipped once so many tests that use only operators of its own have hung, since a hang costs far more than an answer.
const HANGS: usize = 2;
/// So many of the smallest wrong answers are kept, to see whether most of a class gives the same.
const DIFFERENCES: usize = 40;

pub(crate) struct Examiner<'a> {
    pub(crate) key: &'a Key,
    pub(crate) running: &'a mut Running,
    pub(crate) settings: &'a Settings,
    /// For each exercise, what has been found so far.
    pub(crate) done: &'a [Option<Examined>],
}

#[derive(Clone)]
pub(crate) struct Examined {
    pub(crate) function: Function,
    leniency: Leniency,
    blamed: Blamed,
}

/// Some forms that together show a fault, with the index of that fault.
type Blamed = Vec<(Vec<Word>, usize)>;

/// One function's answers to its suite.
struct TestResults<'a> {
    exercise: usize,
    suite: &'a Suite,
    leniency: Leniency,
    /// `None` for a test that was not asked.
    replies: Vec<Option<Reply>>,
    judgements: Vec<Option<Judgement>>,
}

impl TestResults<'_> {
    fn tests_judged(&self, is_wanted: impl Fn(Judgement) -> bool) -> impl Iterator<Item = (usize, &Test)> {
        self.suite.tests.iter().enumerate().filter(move |(index, _)| self.judgements[*index].is_some_and(&is_wanted))
    }

    fn wrong(&self) -> impl Iterator<Item = (usize, &Test)> {
        self.tests_judged(|judgement| matches!(judgement, Judgement::Wrong(_)))
    }
}

impl<'a> Examiner<'a> {
    /// With no solution, the function has been `diagnosed` already, to learn its choices.
    pub(crate) fn examine(&mut self, index: usize, diagnosed: Option<Diagnosed>) -> Result<Examined> {
        let (key, exercise) = (self.key, &self.key.assignment.exercises[index]);
        let blank = Function { points: exercise.points, ..Function::not_attempted(&exercise.name, exercise.role) };
        let unexamined = |function| Ok(Examined { function, leniency: Leniency::default(), blamed: Vec::new() });
        let bound = match &self.running.attempts[index] {
            Attempt::Bound(bound) if !self.running.declared.functions[bound.function].definition.is_stub => {
                bound.clone()
            }
            Attempt::Borrowed => {
                return unexamined(Function { remark: Some("its code is the solution's own".into()), ..blank });
            }
            Attempt::Refused(said) => {
                return unexamined(
                    blank.not_judged(&format!("it cannot be called as `{}`:\n{said}", exercise.call.line)),
                );
            }
            _ => return unexamined(blank),
        };
        let suite = match &key.expectations[index].suite {
            Some(suite) if key.expectations[index].is_tested() => suite,
            _ if key.solution.is_some() => {
                return unexamined(blank.not_judged("no program was found that tests the solution's"));
            }
            _ => {
                return unexamined(
                    blank.not_judged("we have no semantics for it; `--reference` compares it with a solution"),
                );
            }
        };

        let renaming = &self.running.renaming;
        let unmatched = if renaming.lacking.is_empty() { Vec::new() } else { renaming.extra.iter().cloned().collect() };
        // A monad of the course's own may have been given a `fail` that throws.
        let (grammar, result) =
            (&self.running.declared.grammar, &self.running.declared.functions[bound.function].result);
        let wrapped = grammar.constructors_of(result.sort().map_or("", |sort| sort)).iter().flat_map(|it| &it.fields);
        let is_a_monad = key.solution.is_none() && wrapped.chain([result]).any(|field| *field == Field::Function);
        let must_not_throw = bound.can_fail
            && !is_a_monad
            && !self.calls_what_must_throw(index)
            && !key.assignment.semantics.allows(names::THROWS);
        let leniency = Leniency { must_not_throw, model: None, unmatched };
        let mut results = TestResults {
            exercise: index,
            suite,
            leniency,
            replies: self.replies(index, suite)?,
            judgements: Vec::new(),
        };
        self.judge(&mut results)?;
        if self.is_a_skeleton(&results) {
            return unexamined(Function { faults: Vec::from_iter(self.fault_of_a_constant(&results)?), ..blank });
        }
        let mut diagnosed = diagnosed;
        if key.solution.is_some() && results.wrong().next().is_some() {
            diagnosed = self.diagnosed(index, Some(&key.expectations[index].model))?;
            results.leniency.model = diagnosed.as_ref().map(|diagnosed| diagnosed.right.clone());
            self.judge(&mut results)?;
        }
        let findings = self.findings(&results, diagnosed.as_ref())?;
        self.marks(results, &findings, blank)
    }

    /// The replies to a suite. Programs that should work are asked first, so that a function which hangs on the others is
    /// still tested on those.
    fn replies(&mut self, index: usize, suite: &Suite) -> Result<Vec<Option<Reply>>> {
        let mut replies = vec![None; suite.tests.len()];
        for should_work in [true, false] {
            let is_due = |test: &Test| {
                test.expected.answer().is_some() == should_work && self.running.renaming.can_send(&test.input)
            };
            let mut waiting = Vec::from_iter((0..suite.tests.len()).filter(|test| is_due(&suite.tests[*test])));
            let mut hangs: Vec<FormSet> = Vec::new();
            while !waiting.is_empty() {
                let some = self
                    .running
                    .ask(index, &Vec::from_iter(waiting.iter().take(BATCH).map(|test| &suite.tests[*test].input)))?;
                for (test, reply) in waiting.drain(..some.len().max(1)).zip(some) {
                    hangs.extend(reply.has_no_end().then_some(suite.tests[test].forms));
                    replies[test] = Some(reply);
                }
                // What differs only in its literals is no news.
                let operators: FormSet =
                    suite.forms.marked().filter(|(_, form)| !form.is_literal()).map(|(form, _)| form).collect();
                let hangs_within =
                    |forms: FormSet| hangs.iter().filter(|hang| hang.intersection(operators).is_within(forms)).count();
                waiting.retain(|test| hangs_within(suite.tests[*test].forms) < HANGS);
            }
        }
        Ok(replies)
    }

    /// Whether it fails on everything, gives one reply to everything, or gives every term back; and has next to no clauses.
    fn is_a_skeleton(&self, results: &TestResults<'_>) -> bool {
        let exercise = &self.key.assignment.exercises[results.exercise];
        let answered = Vec::from_iter(
            results.suite.tests.iter().zip(&results.replies).filter_map(|(test, reply)| Some((test, reply.as_ref()?))),
        );
        let only_fails = answered.iter().all(|(_, reply)| matches!(reply, Reply::Failed(_) | Reply::Threw(_)));
        let is_constant = answered.iter().all(|(_, reply)| *reply == answered[0].1);
        let is_identity = answered.iter().all(|(test, reply)| {
            self.running.is_just(results.exercise, reply, &test.input.children[exercise.call.main()])
        });
        let is_attempted = |callee: &usize| self.done[*callee].as_ref().is_some_and(|it| it.function.is_attempted);
        let is_begun = self.code(results.exercise).is_some_and(|code| code.written_forms() > 1)
            || self.callees(results.exercise).iter().any(is_attempted);
        !results.suite.tested.is_empty()
            && !answered.is_empty()
            && (is_identity || (only_fails || is_constant) && !is_begun)
    }

    fn judge(&self, results: &mut TestResults<'_>) -> Result<()> {
        let asked = results.suite.tests.iter().zip(&results.replies);
        let cases =
            Vec::from_iter(asked.filter_map(|(test, reply)| Some((&test.input, &test.expected, reply.as_ref()?))));
        let mut judgements = self.key.judge(results.exercise, &cases, &results.leniency)?.into_iter();
        results.judgements =
            results.replies.iter().map(|reply| reply.as_ref().and_then(|_| judgements.next())).collect();
        Ok(())
    }

    /// The judgements of tests that need not be in the suite, up to the first with no end.
    fn judge_others(&mut self, exercise: usize, tests: &[&Tree], leniency: &Leniency) -> Result<Vec<Judgement>> {
        let expected = self.key.expected(exercise, tests)?;
        let is_due = |index: &usize| expected[*index].is_specified() && self.running.renaming.can_send(tests[*index]);
        let due = Vec::from_iter((0..tests.len()).filter(is_due));
        let replies = self.running.ask(exercise, &Vec::from_iter(due.iter().map(|index| tests[*index])))?;
        let cases =
            Vec::from_iter(due.iter().zip(&replies).map(|(index, reply)| (tests[*index], &expected[*index], reply)));
        let mut all =
            vec![Judgement::Unfair; due.get(replies.len()).map_or(tests.len(), |first_unasked| *first_unasked)];
        for (index, judgement) in due.iter().zip(self.key.judge(exercise, &cases, leniency)?) {
            all[*index] = judgement;
        }
        Ok(all)
    }

    /// The values that it gives where the solution gives another, or fails.
    fn differences(&self, results: &TestResults<'_>) -> Vec<Difference> {
        let is_another_answer =
            |judgement| matches!(judgement, Judgement::Wrong(FailureKind::Value | FailureKind::NoError));
        let (exercise, mut all) = (results.exercise, Vec::new());
        for (index, test) in results.tests_judged(is_another_answer).take(DIFFERENCES) {
            if let Some(reply @ (Reply::Value(_) | Reply::Failed(_))) = &results.replies[index] {
                let (expected, got) =
                    (self.describe_expected(exercise, &test.expected), self.describe(exercise, reply));
                let program = self.as_sent(exercise, &test.input);
                all.push(Difference { test: index, program, expected: expected.plain, got: got.plain });
            }
        }
        all
    }
}
