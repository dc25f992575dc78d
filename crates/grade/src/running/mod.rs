//! A submission, or the solution, that has been started and fitted to an assignment. It is asked in the assignment's words,
//! and its replies come back in those, ready to be compared.

mod fitting;
mod matching;
mod renaming;

use std::sync::Arc;
use std::time::Duration;

use rungs_syntax::Result;
use rustc_hash::FxHashMap;

use crate::Settings;
use crate::assignment::{Assignment, Call, ENVIRONMENT, Field};
use crate::compare::View;
use crate::guessing::{Sorts, candidates};
use crate::host::{Declared, Limit, Loaded, Opaque, Reply, Session};
use crate::tree::Tree;
use fitting::Fitting;
pub(crate) use renaming::Renaming;

/// The work that the solution may do on a test. One that needs more is not put in the suite.
const SOLUTIONS_WORK: u64 = 8_000;
/// In a language with loops most random programs never end. Each such test cuts the solution's work by 5%, down to this floor.
const LEAST_WORK: u64 = 600;
/// The work that a submission may do, and that it is given before its first endless run is believed. A right function may
/// work an operand out several times over.
const WORK: u64 = 40_000;
const AMPLE_WORK: u64 = 400_000;
/// So many tests that time out by the clock are asked again, since the computer may have stalled.
const SECOND_CHANCES: usize = 3;

pub(crate) struct Running {
    pub(crate) declared: Arc<Declared>,
    pub(crate) renaming: Renaming,
    /// For each exercise.
    pub(crate) attempts: Vec<Attempt>,
    session: Box<dyn Session>,
    calls: Vec<(usize, Call)>,
    opaque: Opaque,
    replies: Vec<FxHashMap<Tree, Reply>>,
    /// For each exercise: the work that it is given, and whether it has had its chance of more.
    work: Vec<(u64, bool)>,
    timeout: Duration,
    stalls: usize,
}

/// What a submission has for one exercise.
#[derive(Clone, Debug)]
pub(crate) enum Attempt {
    Bound(Bound),
    Absent,
    /// It has only the solution's own code for it.
    Borrowed,
    /// It has a function, which cannot be called so; and what the compiler said.
    Refused(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Bound {
    /// Its index among the declared functions.
    pub(crate) function: usize,
    pub(crate) can_fail: bool,
    pub(crate) has_environment: bool,
    pub(crate) has_own_environment: bool,
    /// The line that its type alone suggests.
    planned: Option<String>,
    call: usize,
    view: Arc<View>,
}

/// What is known of the solution without asking it.
#[derive(Clone, Debug)]
pub(crate) struct Original {
    pub(crate) declared: Arc<Declared>,
    pub(crate) attempts: Vec<Attempt>,
}

impl Attempt {
    pub(crate) fn bound(&self) -> Option<&Bound> {
        if let Attempt::Bound(bound) = self { Some(bound) } else { None }
    }
}

impl Running {
    /// The file that an assignment is about. Each line is taken as it stands.
    pub(crate) fn of_the_solution(loaded: Loaded, assignment: &Assignment, settings: &Settings) -> Result<Running> {
        Running::new(loaded, assignment, settings, None)
    }

    /// Gives it the work that a submission may do. What it was asked under other limits is forgotten.
    pub(crate) fn with_a_submissions_limits(mut self) -> Running {
        self.replies.iter_mut().for_each(|replies| replies.retain(|_, reply| !reply.has_no_end()));
        self.work.fill((WORK, false));
        self
    }

    /// A submission is fitted to the solution's `original`.
    pub(crate) fn new(
        loaded: Loaded,
        assignment: &Assignment,
        settings: &Settings,
        original: Option<&Original>,
    ) -> Result<Running> {
        let Loaded { declared, mut session, .. } = loaded;
        let (sorts, exercises) = (Sorts::guess(&declared), &assignment.exercises);
        let role_of =
            |name: &str| assignment.exercise(name).map(|index| Some(exercises[index].role)).or(settings.role_of(name));
        let gives_environments =
            exercises.iter().flat_map(|exercise| &exercise.call.takes).any(|(name, _)| name == ENVIRONMENT);
        let candidates = candidates(&declared, &*session, &sorts, &role_of, gives_environments);
        let fitting = Fitting::new(assignment, &declared, original, &candidates);

        let calls_to_try: Vec<_> = (0..exercises.len()).map(|exercise| fitting.calls(exercise)).collect();
        let calls = calls_to_try.concat();
        let [of_terms, of_values] = [false, true].map(|gives_values| fitting.view(&sorts.values, gives_values));
        let constructors: Vec<_> = of_terms.functions.iter().chain(&of_terms.errors).cloned().collect();
        let opaque = Opaque { constructors, shows_errors: assignment.compares_errors || settings.compares_errors };
        let complaints = session.prepare(&calls, &opaque)?;

        let (mut attempts, mut first_call) = (Vec::new(), 0);
        for (index, (exercise, own)) in exercises.iter().zip(&calls_to_try).enumerate() {
            let view = if exercise.role.is_evaluator() { &of_values } else { &of_terms };
            let view = View { is_unordered: exercise.is_unordered, ..view.clone() };
            attempts.push(fitting.attempt(index, first_call, &complaints[first_call..first_call + own.len()], view));
            first_call += own.len();
        }
        let renaming = fitting.renaming;
        let (replies, work) =
            (vec![FxHashMap::default(); exercises.len()], vec![(SOLUTIONS_WORK, true); exercises.len()]);
        Ok(Running {
            declared: declared.into(),
            renaming,
            attempts,
            session,
            calls,
            opaque,
            replies,
            work,
            timeout: settings.timeout,
            stalls: 0,
        })
    }

    pub(crate) fn original(&self) -> Original {
        Original { declared: self.declared.clone(), attempts: self.attempts.clone() }
    }

    pub(crate) fn bound(&self, exercise: usize) -> Option<Bound> {
        self.attempts[exercise].bound().cloned()
    }

    /// Keeps only the exercises with these indices, after the assignment has been edited so.
    pub(crate) fn keep_only(&mut self, kept: &[usize]) {
        self.attempts = kept.iter().map(|index| self.attempts[*index].clone()).collect();
        self.replies = kept.iter().map(|index| std::mem::take(&mut self.replies[*index])).collect();
        self.work.truncate(kept.len());
    }

    /// Its replies to `tests`, up to the first that has no end and had not been asked before. Each test is asked once.
    pub(crate) fn ask(&mut self, exercise: usize, tests: &[&Tree]) -> Result<Vec<Reply>> {
        let Some(bound) = self.bound(exercise) else { return Ok(vec![Reply::Unreadable; tests.len()]) };
        // What comes after a test with no end is sent for nothing, so few are sent where those are common.
        let most = if self.work[exercise].0 < SOLUTIONS_WORK { 50 } else { usize::MAX };
        let is_new = |test: &&Tree| !self.replies[exercise].contains_key(*test);
        let new: Vec<_> = tests.iter().copied().filter(is_new).take(most).collect();
        let sent: Vec<_> = new.iter().map(|test| self.renaming.theirs(test)).collect();
        if !new.is_empty() {
            let limit = Limit { work: self.work[exercise].0, time: self.timeout };
            let replies = self.session.ask(bound.call, &Vec::from_iter(&sent), limit)?;
            for ((test, sent), reply) in new.into_iter().zip(&sent).zip(replies) {
                let reply = match self.retried_after_a_limit(exercise, bound.call, sent, reply)? {
                    Reply::Value(value) => bound.view.of(&self.renaming.ours(&value)),
                    other => other,
                };
                self.replies[exercise].insert(test.clone(), reply);
            }
        }
        Ok(tests.iter().map_while(|test| self.replies[exercise].get(*test).cloned()).collect())
    }

    /// A run that met a limit may have been unlucky, or merely slow.
    fn retried_after_a_limit(&mut self, exercise: usize, call: usize, sent: &Tree, reply: Reply) -> Result<Reply> {
        let (work, has_had_more) = self.work[exercise];
        let work = match reply {
            Reply::Late if self.stalls < SECOND_CHANCES => work,
            Reply::Endless if !has_had_more => AMPLE_WORK,
            Reply::Endless if work <= SOLUTIONS_WORK => {
                self.work[exercise].0 = LEAST_WORK.max(work - work / 20);
                return Ok(reply);
            }
            _ => return Ok(reply),
        };
        let again = self.session.ask(call, &[sent], Limit { work, time: self.timeout })?.pop().unwrap_or(Reply::Late);
        self.stalls += usize::from(reply == Reply::Late && again == Reply::Late);
        if reply == Reply::Endless {
            self.work[exercise] = (if again.has_no_end() { WORK } else { AMPLE_WORK }, true);
        }
        Ok(again)
    }

    /// Whether `reply` is what it gives by handing `term` back.
    pub(crate) fn is_just(&self, exercise: usize, reply: &Reply, term: &Tree) -> bool {
        self.attempts[exercise].bound().is_some_and(|bound| *reply == bound.view.of(term))
    }

    /// Its reply to a test that it has been asked.
    pub(crate) fn known_reply(&self, exercise: usize, test: &Tree) -> Option<&Reply> {
        self.replies[exercise].get(test)
    }

    pub(crate) fn ask_all(&mut self, exercise: usize, tests: &[&Tree]) -> Result<Vec<Reply>> {
        let mut replies = Vec::new();
        while replies.len() < tests.len() {
            let more = self.ask(exercise, &tests[replies.len()..])?;
            replies.extend(if more.is_empty() { vec![Reply::Unreadable] } else { more });
        }
        Ok(replies)
    }

    pub(crate) fn ask_one(&mut self, exercise: usize, test: &Tree) -> Result<Reply> {
        Ok(self.ask(exercise, &[test])?.pop().unwrap_or(Reply::Unreadable))
    }

    /// What each of some expressions of the host language comes to, beside an exercise's function; or why it has no value.
    pub(crate) fn evaluate(&mut self, exercise: usize, expressions: &[String]) -> Result<Vec<Result<Tree, String>>> {
        let value = |reply| if let Reply::Value(value) = reply { Ok(value) } else { Err("it has no value".into()) };
        Ok(self.run(exercise, expressions)?.into_iter().map(|reply| reply.and_then(value)).collect())
    }

    /// Its reply to a test that is sent as source, since the grammar cannot express it; or why that does not compile.
    pub(crate) fn ask_as_source(&mut self, exercise: usize, test: &Tree) -> Result<Result<Reply, String>> {
        let line = self.print_call(exercise, test).trim_end_matches(";;").to_owned();
        Ok(match (self.run(exercise, &[line])?.pop(), self.bound(exercise)) {
            (Some(Ok(Reply::Value(value))), Some(bound)) => Ok(bound.view.of(&self.renaming.ours(&value))),
            (reply, _) => reply.unwrap_or(Ok(Reply::Unreadable)),
        })
    }

    fn run(&mut self, exercise: usize, expressions: &[String]) -> Result<Vec<Result<Reply, String>>> {
        let Some(bound) = self.bound(exercise).filter(|_| !expressions.is_empty()) else { return Ok(Vec::new()) };
        let call =
            |line: &String| (bound.function, Call { line: line.clone(), takes: Vec::new(), gives: Field::Unknown });
        let complaints = self.session.prepare(&expressions.iter().map(call).collect::<Vec<_>>(), &self.opaque)?;
        let mut values = Vec::new();
        for (index, complaint) in complaints.into_iter().enumerate() {
            let limit = Limit { work: WORK, time: self.timeout };
            values.push(match complaint {
                Some(said) => Err(said),
                None => Ok(self.session.ask(index, &[&Tree::tuple([])], limit)?.pop().unwrap_or(Reply::Late)),
            });
        }
        self.session.prepare(&self.calls, &self.opaque).map(|_| values)
    }

    /// A tree of the assignment's as the submission's own source.
    pub(crate) fn print(&self, tree: &Tree, field: &Field) -> String {
        self.session.print(&self.renaming.theirs(tree), &self.renaming.their_field(field))
    }

    /// What to type to see one test run.
    pub(crate) fn print_call(&self, exercise: usize, test: &Tree) -> String {
        self.attempts[exercise]
            .bound()
            .map_or(String::new(), |bound| self.session.print_call(bound.call, &self.renaming.theirs(test)))
    }
}
