//! From wrong answers to faults. The gravest and smallest wrong test is shrunk and placed, the tests like it are set aside, and
//! so on until none is left.

use std::collections::BTreeSet;

use rungs_diagnosis::internal::Mutation;
use rungs_syntax::Result;

use super::callees::InheritedFailure;
use super::naming::Diagnosed;
use super::{Examiner, TestResults};
use crate::Fault;
use crate::assignment::{FormSet, Forms};
use crate::host::Reply;
use crate::key::{FailureKind, Judgement};
use crate::tree::Tree;

/// How many wrong tests of a function that joins others are followed through those others.
const MOST_FOLLOWED: usize = 150;

#[derive(Clone, Debug)]
pub(super) struct Finding {
    /// The smallest test that shows it.
    pub(super) witness: Tree,
    pub(super) kind: FailureKind,
    /// The forms that it may lie in, the outermost first. There is just one only on plain evidence.
    pub(super) suspects: Vec<usize>,
    pub(super) mistake: Option<&'static str>,
    /// A choice of the solution's that it does not make.
    pub(super) unmade: Option<Mutation>,
    /// The exercise that really has the fault, and the index of that fault.
    pub(super) source: Option<(usize, usize)>,
    /// Whether it costs this function anything.
    pub(super) is_charged: bool,
    /// How many wrong tests it accounts for.
    pub(super) spoils: usize,
}

#[derive(Default)]
pub(super) struct Findings {
    pub(super) all: Vec<Finding>,
    /// The wrong tests that cost this function nothing, by their indices.
    pub(super) excused: BTreeSet<usize>,
}

impl Finding {
    /// A test that has all these forms may go wrong by this fault. A variable is left out, as it is in nearly every test.
    pub(super) fn pattern(&self, forms: &Forms) -> FormSet {
        let operators: FormSet = self.suspects.iter().copied().filter(|form| !forms.all[*form].is_leaf()).collect();
        if operators.is_empty() { self.suspects.iter().copied().collect() } else { operators }
    }
}

impl TestResults<'_> {
    pub(super) fn failure_kind(&self, test: usize) -> FailureKind {
        if let Some(Judgement::Wrong(kind)) = self.judgements[test] { kind } else { FailureKind::Value }
    }
}

impl Examiner<'_> {
    pub(super) fn findings(&mut self, results: &TestResults<'_>, diagnosed: Option<&Diagnosed>) -> Result<Findings> {
        let (suite, mut findings) = (results.suite, Findings::default());
        let mut open = self.set_apart_the_callees(results, &mut findings)?;
        open.sort_by_key(|test| results.failure_kind(*test));
        while let Some(first) = open.first().copied() {
            let mut finding = self.finding(results, first)?;
            if !self.only_joins(results.exercise) {
                self.place(results, &mut finding, diagnosed)?;
            }
            let is_allowed = finding.mistake.is_some_and(|name| self.key.assignment.semantics.allows(name));
            let (pattern, like_the_first) = (finding.pattern(&suite.forms), suite.tests[first].forms);
            let is_spoilt = |test: &usize| {
                let forms = suite.tests[*test].forms;
                // A mistake that is allowed must not hide a fault of another kind.
                (pattern.is_within(forms) || like_the_first.is_within(forms))
                    && (!is_allowed || results.failure_kind(*test) == finding.kind)
            };
            let spoilt: Vec<usize>;
            (spoilt, open) = open.into_iter().partition(is_spoilt);
            if is_allowed {
                findings.excused.extend(spoilt);
            } else {
                findings.all.push(Finding { spoils: spoilt.len(), ..finding });
            }
        }
        Ok(findings)
    }

    /// A function that gives one value for everything earns nothing, and is shown a program that has another.
    pub(super) fn fault_of_a_constant(&mut self, results: &TestResults<'_>) -> Result<Option<Fault>> {
        let replies = || results.replies.iter().flatten();
        let is_constant = replies().all(|reply| matches!(reply, Reply::Value(_)) && Some(reply) == replies().next());
        match results.wrong().next() {
            Some((test, _)) if is_constant && self.callees(results.exercise).is_empty() => {
                let finding = self.finding(results, test)?;
                self.fault(results, &finding).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// What the wrong test with this index shrinks to, as a finding that is not placed yet.
    fn finding(&mut self, results: &TestResults<'_>, test: usize) -> Result<Finding> {
        let kind = results.failure_kind(test);
        let witness = self.shrunk(results, &results.suite.tests[test].input, kind)?;
        let suspects = Vec::new();
        Ok(Finding { witness, kind, suspects, mistake: None, unmade: None, source: None, is_charged: true, spoils: 0 })
    }

    /// Adds a finding for each fault of a callee's that shows here, and gives the wrong tests that are left.
    fn set_apart_the_callees(&mut self, results: &TestResults<'_>, findings: &mut Findings) -> Result<Vec<usize>> {
        let index = results.exercise;
        let (callees, joins) = (self.callees(index), self.only_joins(index));
        let (mut own, mut followed) = (Vec::new(), 0);
        for (position, test) in results.wrong() {
            let mut inherited = self.inherited_by_forms(index, &callees, &test.input);
            // Asking says which callee goes wrong first, and sees through an elaborator. Once it has found a fault of the
            // function's own, there is no more to learn.
            if joins && (followed < MOST_FOLLOWED || inherited.is_none() && own.len() < MOST_FOLLOWED) {
                followed += 1;
                inherited = self.inherited_by_asking(index, &callees, &test.input)?.or(inherited);
            }
            match inherited {
                None => own.push(position),
                Some(InheritedFailure::Unjudged) => drop(findings.excused.insert(position)),
                Some(InheritedFailure::Fault(callee, fault)) => {
                    let is_charged = self.answers_for(index, callee);
                    if findings.all.iter().all(|known| known.source != Some((callee, fault))) {
                        let mut finding = self.finding(results, position)?;
                        match self.inherited_by_forms(index, &callees, &finding.witness) {
                            None if !joins => {
                                own.push(position);
                                continue;
                            }
                            other if other != inherited => finding.witness = test.input.clone(),
                            _ => {}
                        }
                        findings.all.push(Finding { source: Some((callee, fault)), is_charged, ..finding });
                    }
                    findings.excused.extend((!is_charged).then_some(position));
                }
            }
        }
        // What cannot be read of a callee's is not held against one that only hands it on.
        for (position, test) in results.tests_judged(|judgement| joins && judgement == Judgement::Unknown) {
            let by_forms = self.inherited_by_forms(index, &callees, &test.input);
            findings
                .excused
                .extend(by_forms.or(self.inherited_by_asking(index, &callees, &test.input)?).map(|_| position));
        }
        Ok(own)
    }
}
