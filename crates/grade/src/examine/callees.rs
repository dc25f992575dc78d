//! Faults that a function has only because it calls another. Each is charged once, where it is.

use rungs_syntax::Result;

use super::{Blamed, Examiner};
use crate::Role;
use crate::assignment::{Call, Field, FormSet, Forms};
use crate::host::Reply;
use crate::key::{Judgement, Key};
use crate::running::{Original, Running};
use crate::tree::{Label, Tree, Word};

/// How many times a term is handed from one callee to the next, in looking for the one that goes wrong.
const HANDOVERS: usize = 12;
/// A helper that is wrong on more of its forms than this is likelier to have another purpose than the solution's.
const LEAST_SCORE_OF_A_HELPER: f64 = 0.4;

/// Why a wrong answer is not the function's own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum InheritedFailure {
    /// The fault with this index, of this exercise.
    Fault(usize, usize),
    /// A callee has not been written, or is free to do as it likes with this program.
    Unjudged,
}

/// The exercises, each after those that it calls. An evaluator comes after the checker, and a rewriter after what runs it.
pub(crate) fn in_order(key: &Key, running: &Running) -> Vec<usize> {
    let exercises = &key.assignment.exercises;
    let mut waiting = Vec::from_iter(0..exercises.len());
    waiting.sort_by_key(|index| exercises[*index].role != Role::Checker);
    let mut order = Vec::new();
    while !waiting.is_empty() {
        let comes_after = |index: usize, other: usize| {
            exercises[index].run_by.as_ref() == Some(&exercises[other].name) || calls(&running.original(), index, other)
        };
        let ready = waiting.iter().position(|index| !waiting.iter().any(|other| comes_after(*index, *other)));
        order.push(waiting.remove(ready.unwrap_or(0)));
    }
    order
}

/// Whether one exercise calls another, however indirectly.
pub(crate) fn calls(file: &Original, caller: usize, callee: usize) -> bool {
    let functions = file.attempts[caller].bound().zip(file.attempts[callee].bound());
    functions.is_some_and(|(caller, callee)| {
        file.declared.reached_from(caller.function, &|_| false).contains(&callee.function)
    })
}

impl Examiner<'_> {
    /// The exercises that it calls, as the solution's does, and that have been examined. Checkers come first and evaluators
    /// last, as they are run.
    pub(super) fn callees(&self, index: usize) -> Vec<usize> {
        let exercises = &self.key.assignment.exercises;
        let is_meant = |other: usize| {
            let in_the_solution = |it: &Original| calls(it, index, other);
            exercises[other].role == Role::Subst && self.calls_directly(index, other)
                || !exercises[index].joins.is_empty()
                || self.key.original().map_or(exercises[other].role != Role::Subst, in_the_solution)
        };
        let is_called = |other: &usize| {
            self.done[*other].is_some() && calls(&self.running.original(), index, *other) && is_meant(*other)
        };
        let mut all: Vec<_> = (0..exercises.len()).filter(is_called).collect();
        all.sort_by_key(|other| (exercises[*other].role != Role::Checker, exercises[*other].role.is_evaluator()));
        all
    }

    /// Whether a clause of its own calls this exercise, and not only some other exercise that it calls.
    pub(super) fn calls_directly(&self, index: usize, callee: usize) -> bool {
        self.calls_past(index, callee, |_| false)
    }

    /// Whether a fault of this callee's is charged to it, since nothing on the way there carries points.
    pub(super) fn answers_for(&self, index: usize, callee: usize) -> bool {
        let is_worthless = |exercise: usize| self.key.assignment.exercises[exercise].points == 0.0;
        is_worthless(callee) && self.calls_past(index, callee, is_worthless)
    }

    /// Whether it reaches this exercise by way of no others than those that `may_pass`.
    fn calls_past(&self, index: usize, callee: usize, may_pass: impl Fn(usize) -> bool) -> bool {
        let functions = self.running.bound(index).zip(self.running.bound(callee));
        let is_an_exercise = |function| {
            let mut others = self.running.attempts.iter().enumerate().filter(|(other, _)| !may_pass(*other));
            others.any(|(_, attempt)| attempt.bound().is_some_and(|bound| bound.function == function))
        };
        functions.is_some_and(|(own, callee)| {
            self.running.declared.reached_from(own.function, &is_an_exercise).contains(&callee.function)
        })
    }

    /// Whether it does no more than put other exercises together, or terms, as it is meant to.
    pub(super) fn only_joins(&self, index: usize) -> bool {
        let has_few_clauses = self.code(index).is_some_and(|code| code.written_forms() <= 2);
        let calls_one =
            self.callees(index).iter().any(|callee| !self.key.assignment.exercises[*callee].is_only_a_helper());
        let exercise = &self.key.assignment.exercises[index];
        let is_a_macro = exercise.role == Role::Other
            && exercise.run_by.is_some()
            && self.solutions_code(index).is_some_and(|code| code.written_forms() == 0);
        is_a_macro || !exercise.joins.is_empty() && has_few_clauses && calls_one
    }

    /// Whoever calls an evaluator or a checker that can only throw may throw too.
    pub(super) fn calls_what_must_throw(&self, index: usize) -> bool {
        self.callees(index).into_iter().any(|callee| {
            let role = self.key.assignment.exercises[callee].role;
            (role.is_evaluator() || role == Role::Checker)
                && self.done[callee]
                    .as_ref()
                    .is_some_and(|examined| examined.function.is_attempted && !examined.leniency.must_not_throw)
        })
    }

    /// The fault of a callee's that is in a form of this test.
    pub(super) fn inherited_by_forms(&self, index: usize, callees: &[usize], test: &Tree) -> Option<InheritedFailure> {
        let forms = &self.key.expectations[index].forms;
        let (has, mut inherited) = (forms.in_test(test), None);
        for callee in callees {
            let (exercise, examined) = (&self.key.assignment.exercises[*callee], self.done[*callee].as_ref()?);
            let has = if exercise.role == Role::Subst { self.substituted_in(index, *callee, test) } else { has };

            if has.is_empty() || exercise.is_only_a_helper() && examined.function.score < LEAST_SCORE_OF_A_HELPER {
                continue;
            }
            if let Some(fault) = fault_in(forms, has, &examined.blamed) {
                return Some(InheritedFailure::Fault(*callee, fault));
            }
            inherited = inherited.or((!examined.function.is_attempted).then_some(InheritedFailure::Unjudged));
        }
        inherited
    }

    /// Whether its reply to a test that should work is that of the evaluator which it is meant to call.
    fn passes_on(&self, index: usize, test: &Tree, callee: usize, input: &Tree) -> bool {
        let (own, other) = (&self.key.assignment.exercises[index], &self.key.assignment.exercises[callee]);
        let should_work = self.key.expected(index, &[test]).is_ok_and(|expected| expected[0].answer().is_some());
        let value = |exercise, test| match self.running.known_reply(exercise, test) {
            Some(Reply::Value(value)) => Some(value),
            _ => None,
        };
        own.role == other.role
            && own.joins.contains(&other.name)
            && should_work
            && value(index, test) == value(callee, input)
    }

    /// The forms of a test that the exercise `subst` may be called on: all but the one node whose clause calls it.
    fn substituted_in(&self, index: usize, subst: usize, test: &Tree) -> FormSet {
        let forms = &self.key.expectations[index].forms;
        let mut all: Vec<_> = forms.sites(test).unwrap_or_default().iter().filter_map(|site| site.form).collect();
        let name = self.running.bound(subst).map_or("", |bound| &self.running.declared.functions[bound.function].name);
        let is_direct = self.calls_directly(index, subst);
        let calls_it = |form: &usize| self.code(index).is_some_and(|code| code.mentions(&forms.all[*form], name));
        let is_a_caller = |form: &usize| forms.all[*form].may_bind() && !is_direct || calls_it(form);
        match all.iter().position(is_a_caller) {
            Some(caller) => _ = all.remove(caller),
            None => all.clear(),
        }
        all.into_iter().collect()
    }

    /// For a function that joins others: what goes wrong when they are asked the test, and the terms that they make of it.
    pub(super) fn inherited_by_asking(
        &mut self,
        index: usize,
        callees: &[usize],
        test: &Tree,
    ) -> Result<Option<InheritedFailure>> {
        let (key, done) = (self.key, self.done);
        let call = &key.assignment.exercises[index].call;
        let (mut terms, mut inherited) =
            (vec![(call.takes[call.main()].1.clone(), test.children[call.main()].clone())], None);
        for handover in 0..HANDOVERS {
            let Some((field, term)) = terms.get(handover).cloned() else { break };
            for callee in callees.iter().filter(|callee| *key.assignment.exercises[**callee].call.term() == field) {
                let (exercise, Some(examined)) = (&key.assignment.exercises[*callee], &done[*callee]) else { continue };
                let Some(input) = handed_on(call, test, &exercise.call, &term) else { continue };
                match self.judge_others(*callee, &[&input], &examined.leniency)?.pop() {
                    Some(Judgement::Wrong(_)) if !examined.function.faults.is_empty() => {
                        let forms = &key.expectations[*callee].forms;
                        let in_it = fault_in(forms, forms.in_test(&input), &examined.blamed);
                        return Ok(Some(InheritedFailure::Fault(*callee, in_it.unwrap_or(0))));
                    }
                    // The callee is right by a choice of its own, which this one only passes on.
                    Some(Judgement::Right) if self.passes_on(index, test, *callee, &input) => {
                        inherited = Some(InheritedFailure::Unjudged)
                    }
                    Some(Judgement::Right) => {}
                    _ => inherited = Some(InheritedFailure::Unjudged),
                }
                let gives_a_term = exercise.role.is_rewriter() || exercise.role == Role::Stepper;
                if let Reply::Value(made) = self.running.ask_one(*callee, &input)?
                    && gives_a_term
                {
                    let next: (Field, Tree) = (exercise.call.gives.clone(), made);
                    terms.extend((!terms.contains(&next)).then_some(next));
                }
            }
        }
        Ok(inherited)
    }
}

/// The test that a callee is given: `term`, and whatever else the caller's `test` has of the same name and kind.
fn handed_on(caller: &Call, test: &Tree, callee: &Call, term: &Tree) -> Option<Tree> {
    let part =
        |(index, variable): (usize, &(String, Field))| match caller.takes.iter().position(|taken| taken == variable) {
            _ if index == callee.main() => Some(term.clone()),
            Some(at) => Some(test.children[at].clone()),
            None => variable.1.named_entry().map(|_| Tree::leaf(Label::List)),
        };
    callee.takes.iter().enumerate().map(part).collect::<Option<Vec<_>>>().map(Tree::tuple)
}

/// The fault that a test may show, given the forms that it `has`.
fn fault_in(forms: &Forms, has: FormSet, blamed: &Blamed) -> Option<usize> {
    let is_there = |name: &Word| has.iter().any(|form| forms.all[form].name == *name);
    blamed.iter().find(|(names, _)| names.iter().all(is_there)).map(|(_, fault)| *fault)
}
