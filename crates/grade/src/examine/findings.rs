//! From wrong answers to faults. The diagnosis goes first, as it can name a mistake and see past it. Then the smallest wrong
//! test that is left is shrunk, its form is blamed, the tests with that form are set aside, and so on until none is left.

use std::collections::BTreeSet;

use rungs_diagnosis::internal::{Kind, Model, Mutation, Standing};
use rungs_diagnosis::names;
use rungs_syntax::{Construct, Result};

use super::blame::FaultSite;
use super::callees::Excuse;
use super::choices::{MISSED_REWRITE, UNSOUND_REWRITE};
use super::naming::{Diagnosed, mistake_in_subst};
use super::{Examiner, Script};
use crate::assignment::FormSet;
use crate::host::{Pattern, Reply};
use crate::key::{Judgement, Wrongness};
use crate::tree::Tree;
use crate::{Fault, Role};

/// How many of the smallest wrong tests are shrunk to find the form at fault.
const WITNESSES: usize = 8;
/// How many wrong tests of a function that joins others are followed through those others.
const MOST_FOLLOWED: usize = 150;
/// How many clauses of one form may each have a fault of its own.
const MOST_CLAUSES: usize = 4;

#[derive(Clone, Debug)]
pub(super) struct Finding {
    /// The smallest test that shows it.
    pub(super) witness: Tree,
    pub(super) wrongness: Wrongness,
    /// The form at fault; or two that it may be; or none, if the fault is in how others are joined.
    pub(super) forms: Vec<usize>,
    pub(super) fault_site: Option<FaultSite>,
    pub(super) mistake: Option<&'static str>,
    /// A choice of the solution's that it does not make.
    pub(super) unmade: Option<Mutation>,
    /// The exercise that really has the fault, and the index of that fault.
    pub(super) source: Option<(usize, usize)>,
    /// Whether it costs this function anything.
    pub(super) is_charged: bool,
}

#[derive(Default)]
pub(super) struct Findings {
    pub(super) all: Vec<Finding>,
    /// The wrong tests that cost this function nothing, by their indices.
    pub(super) excused: BTreeSet<usize>,
}

impl Findings {
    fn own(&self) -> impl Iterator<Item = &Finding> {
        self.all.iter().filter(|finding| finding.source.is_none())
    }

    fn blamed(&self) -> FormSet {
        self.own().filter_map(|finding| finding.forms.first().copied()).collect()
    }
}

impl Script<'_> {
    fn wrongness(&self, test: usize) -> Wrongness {
        if let Some(Judgement::Wrong(wrongness)) = self.judgements[test] { wrongness } else { Wrongness::Value }
    }
}

impl Examiner<'_> {
    pub(super) fn findings(&mut self, script: &Script<'_>, diagnosed: Option<&Diagnosed>) -> Result<Findings> {
        let mut findings = Findings::default();
        let mut open = self.set_apart_the_callees(script, &mut findings)?;
        open.sort_by_key(|test| script.wrongness(*test));
        if self.only_joins(script.exercise) {
            if let Some(test) = open.first() {
                let finding = self.finding(script, &script.suite.tests[*test].input, script.wrongness(*test))?;
                findings.all.push(finding);
            }
            return Ok(findings);
        }
        if let Some(diagnosed) = diagnosed {
            self.adopt(script, diagnosed, true, &open, &mut findings)?;
        }
        let wrong = open.clone();
        loop {
            open.retain(|test| !self.is_accounted_for(script, *test, &findings, diagnosed));
            let Some(first) = open.first().copied() else { break };
            let finding = self.blame_the_smallest(script, &open, &findings)?;
            let is_news = findings.own().all(|known| {
                known.forms.first() != finding.forms.first()
                    || known.wrongness != finding.wrongness
                        && known.mistake.is_some_and(|mistake| mistake != names::MISSING_CLAUSE)
            });
            // Whatever was blamed, this test and those like it are now dealt with.
            let alike = script.suite.tests[first].forms;
            open.retain(|test| !alike.is_within(script.suite.tests[*test].forms));
            findings.all.extend(is_news.then_some(finding));
        }
        if let Some(diagnosed) = diagnosed {
            self.adopt(script, diagnosed, false, &wrong, &mut findings)?;
        }
        self.add_other_clauses(script, &wrong, &mut findings)?;
        self.add_hidden_gaps(script, &wrong, &mut findings)?;
        self.name_by_role(script, &mut findings);
        self.waive(script, &wrong, &mut findings);
        Ok(findings)
    }

    /// A function that gives one value for everything earns nothing, and is shown a program that has another.
    pub(super) fn fault_of_a_constant(&mut self, script: &Script<'_>) -> Result<Option<Fault>> {
        let values = || script.replies.iter().flatten();
        let is_constant = values().all(|reply| matches!(reply, Reply::Value(_)) && Some(reply) == values().next());
        let Some((position, test)) =
            script.wrong().next().filter(|_| is_constant && self.callees(script.exercise).is_empty())
        else {
            return Ok(None);
        };
        let finding = self.finding(script, &test.input, script.wrongness(position))?;
        self.fault(script, &finding).map(Some)
    }

    /// A finding with only its witness.
    fn finding(&mut self, script: &Script<'_>, test: &Tree, wrongness: Wrongness) -> Result<Finding> {
        let witness = self.shrunk(script, test, wrongness)?;
        Ok(Finding {
            witness,
            wrongness,
            forms: Vec::new(),
            fault_site: None,
            mistake: None,
            unmade: None,
            source: None,
            is_charged: true,
        })
    }

    /// Adds a finding for each fault of a callee's that shows here, and gives the wrong tests that are left.
    fn set_apart_the_callees(&mut self, script: &Script<'_>, findings: &mut Findings) -> Result<Vec<usize>> {
        let (index, callees, joins) =
            (script.exercise, self.callees(script.exercise), self.only_joins(script.exercise));
        let (mut own, mut followed) = (Vec::new(), 0);
        for (position, test) in script.wrong() {
            let mut excuse = self.excuse_by_forms(index, &callees, &test.input);
            // Asking says which callee goes wrong first, and sees through an elaborator. Once it has found a fault of the
            // function's own, there is no more to learn.
            if joins && (followed < MOST_FOLLOWED || excuse.is_none() && own.len() < MOST_FOLLOWED) {
                followed += 1;
                excuse = self.excuse_by_asking(index, &callees, &test.input)?.or(excuse);
            }
            match excuse {
                None => own.push(position),
                Some(Excuse::Unjudged) => drop(findings.excused.insert(position)),
                Some(Excuse::Fault(callee, fault)) => {
                    let is_charged = self.answers_for(index, callee);
                    if findings.all.iter().all(|known| known.source != Some((callee, fault))) {
                        let mut finding = self.finding(script, &test.input, script.wrongness(position))?;
                        match self.excuse_by_forms(index, &callees, &finding.witness) {
                            None if !joins => {
                                own.push(position);
                                continue;
                            }
                            other if other != excuse => finding.witness = test.input.clone(),
                            _ => {}
                        }
                        findings.all.push(Finding { source: Some((callee, fault)), is_charged, ..finding });
                    }
                    findings.excused.extend((!is_charged).then_some(position));
                }
            }
        }
        // What cannot be read of a callee's is not held against one that only hands it on.
        for (position, test) in script.tests_judged(|judgement| joins && judgement == Judgement::Unknown) {
            findings.excused.extend(self.excuse_by_asking(index, &callees, &test.input)?.map(|_| position));
        }
        Ok(own)
    }

    /// Takes over those of the diagnosis's findings that the oracle bears out: those that `are_named`, or the others.
    fn adopt(
        &mut self,
        script: &Script<'_>,
        diagnosed: &Diagnosed,
        are_named: bool,
        open: &[usize],
        findings: &mut Findings,
    ) -> Result<()> {
        let (index, forms, source) =
            (script.exercise, &script.suite.forms, &self.key.expectations[script.exercise].source);
        let callees = self.callees(index);
        for found in diagnosed.account.findings.iter().filter(|finding| {
            finding.mutation.map_or(!are_named, |mutation| are_named && diagnosed.mistakes.contains(&mutation))
        }) {
            let Some(found) = diagnosed.account.against(&diagnosed.right, found) else { continue };
            let form = forms
                .marked()
                .find(|(_, form)| found.construct.is_some() && source.construct_of(&form.name) == found.construct);
            let (Some(term), Some((form, _))) = (source.write(&found.seen.program), form) else { continue };
            let witness = Tree::tuple([term]);
            // The diagnosis has seen past the mistakes that it has named.
            let unnamed = findings.own().filter(|finding| finding.mistake.is_none());
            let unnamed: FormSet = unnamed.filter_map(|finding| finding.forms.first().copied()).collect();
            if !are_named && (findings.blamed().contains(form) || forms.in_test(&witness).meets(unnamed)) {
                continue;
            }
            let Some(Judgement::Wrong(wrongness)) = self.judge_others(index, &[&witness], &script.leniency)?.pop()
            else {
                continue;
            };
            if wrongness == Wrongness::Throws || self.excuse_by_forms(index, &callees, &witness).is_some() {
                continue;
            }
            let reply = self.running.ask_one(index, &witness)?;
            let (gap, suspects) = (self.gap(script, &witness, &reply), self.suspects(script, &witness));
            let forms = match gap.or(found.mutation.and_then(|mutation| self.elsewhere(script, &mutation, &witness))) {
                Some(form) => vec![form],
                // `Tru` and `Fls` are one construct.
                None if suspects.contains(&form) => vec![form],
                None => self.culprits(script, std::slice::from_ref(&witness), wrongness, open, findings.blamed()),
            };
            let mistake = found
                .mutation
                .filter(|mutation| self.is_sure(script, diagnosed, mutation, &forms))
                .map(|mutation| mutation.mistake.name());
            let mut finding = Finding {
                witness,
                wrongness,
                forms,
                fault_site: None,
                mistake,
                unmade: None,
                source: None,
                is_charged: true,
            };
            self.locate(script, &mut finding, &reply);
            if findings.own().all(|known| (&known.forms, known.mistake) != (&finding.forms, finding.mistake)) {
                findings.all.push(finding);
            }
        }
        Ok(())
    }

    /// Some mistakes look the same from outside in either of two rules, and the source tells which has it.
    fn elsewhere(&self, script: &Script<'_>, mutation: &Mutation, witness: &Tree) -> Option<usize> {
        let (code, forms, source) =
            (self.code(script.exercise)?, &script.suite.forms, &self.key.expectations[script.exercise].source);
        let has = forms.in_test(witness);
        let form_of =
            |construct| has.iter().find(|form| source.construct_of(&forms.all[*form].name) == Some(construct));
        match mutation.mistake.name() {
            // The lookup may be right, and the binding put at the wrong end.
            "oldest-binding" => [Construct::Bind, Construct::App]
                .into_iter()
                .filter_map(form_of)
                .find(|form| code.mentions(&forms.all[*form], "++")),
            // A closure that keeps nothing, and a call that ignores what it has kept.
            "outer-bindings-are-lost" if mutation.at == Construct::App => {
                let ignores = |form: &usize| {
                    code.reach(&forms.all[*form])
                        .clauses
                        .first()
                        .is_some_and(|(_, clause)| clause.patterns.contains(&Pattern::Unused))
                };
                form_of(Construct::Lambda)
                    .filter(ignores)
                    .filter(|_| self.key.assignment.exercises[script.exercise].role == Role::Evaluator)
            }
            _ => None,
        }
    }

    /// Whether a name is borne out by the source, and by the whole suite: it must account for what the function gives on every
    /// test that has the form, and no other fault.
    fn is_sure(&self, script: &Script<'_>, diagnosed: &Diagnosed, mutation: &Mutation, forms: &[usize]) -> bool {
        let [form] = forms else { return false };
        let is_written = self.code(script.exercise).is_some_and(|code| !code.lacks(&script.suite.forms.all[*form]));
        if mutation.mistake.kind() == Kind::MissingClause && is_written {
            return false;
        }
        let has_it = script
            .tests_judged(|judgement| judgement != Judgement::Unfair)
            .filter(|(_, test)| test.forms.contains(*form) && test.input.size() <= 5);
        has_it.into_iter().all(|(index, _)| {
            script.judgements[index] == Some(Judgement::Wrong(Wrongness::Throws))
                || self.model_gives(script, diagnosed, index) != Some(false)
        })
    }

    /// Whether the diagnosis's model gives the reply to a test; `None` if it cannot say.
    fn model_gives(&self, script: &Script<'_>, diagnosed: &Diagnosed, index: usize) -> Option<bool> {
        self.gives(script, diagnosed, &diagnosed.account.model, index)
    }

    fn gives(&self, script: &Script<'_>, diagnosed: &Diagnosed, model: &Model, index: usize) -> Option<bool> {
        let (key, exercise, test) = (self.key, script.exercise, &script.suite.tests[index]);
        let t = key.ours(exercise, &test.input).filter(|t| !diagnosed.account.is_set_aside(t))?;
        let got = key
            .answer(exercise, &t, script.replies[index].as_ref()?)
            .filter(|_| key.solution.is_none() || key.agrees_with_us(exercise, &t, &test.expected))?;
        model.gives(&t, key.assignment.exercises[exercise].role.judge(), &got)
    }

    /// Whether a wrong test has a form that is blamed already. A mistake that only lets errors through does not account for a
    /// wrong value, unless its model gives that too.
    fn is_accounted_for(
        &self,
        script: &Script<'_>,
        index: usize,
        findings: &Findings,
        diagnosed: Option<&Diagnosed>,
    ) -> bool {
        let (test, wrongness) = (&script.suite.tests[index], script.wrongness(index));
        let mut in_it =
            findings.own().filter(|finding| finding.forms.first().is_none_or(|form| test.forms.contains(*form)));
        let is_unexplained =
            || diagnosed.is_some_and(|diagnosed| self.model_gives(script, diagnosed, index) == Some(false));
        let is_too_narrow =
            |finding: &Finding| wrongness < finding.wrongness && finding.mistake.is_some() && is_unexplained();
        let is_modelled = || {
            wrongness != Wrongness::Throws
                && findings.own().any(|finding| finding.mistake.is_some())
                && diagnosed.is_some_and(|diagnosed| {
                    let without_them =
                        diagnosed.account.model.keeping(|mutation| !diagnosed.mistakes.contains(mutation));
                    self.model_gives(script, diagnosed, index) == Some(true)
                        && self.gives(script, diagnosed, &without_them, index) != Some(true)
                        && self.unmade(script, &test.input).is_none()
                })
        };
        in_it.any(|finding| !is_too_narrow(finding)) || is_modelled()
    }

    fn blame_the_smallest(&mut self, script: &Script<'_>, open: &[usize], findings: &Findings) -> Result<Finding> {
        let (forms, wrongness) = (&script.suite.forms, script.wrongness(open[0]));
        let mut finding = self.finding(script, &script.suite.tests[open[0]].input, wrongness)?;
        let (reply, mut witnesses) =
            (self.running.ask_one(script.exercise, &finding.witness)?, vec![finding.witness.clone()]);
        let operators: FormSet =
            forms.in_test(&finding.witness).iter().filter(|form| !forms.all[*form].is_literal()).collect();
        let same_kind = Vec::from_iter(open.iter().copied().filter(|test| script.wrongness(*test) == wrongness));
        if operators.len() > 1 && !reply.has_no_end() {
            let others = same_kind
                .iter()
                .skip(1)
                .map(|test| &script.suite.tests[*test])
                .filter(|test| test.forms.meets(operators));
            // Tests that differ only in their literals would shrink to one witness.
            let mut met = vec![script.suite.tests[open[0]].forms];
            for test in others
                .filter(|test| {
                    !met.contains(&test.forms) && {
                        met.push(test.forms);
                        true
                    }
                })
                .take(WITNESSES - 1)
            {
                witnesses.push(self.shrunk(script, &test.input, wrongness)?);
            }
        }
        finding.forms = match self.gap(script, &finding.witness, &reply) {
            Some(form) => vec![form],
            None => self.culprits(script, &witnesses, wrongness, &same_kind, findings.blamed()),
        };
        finding.unmade = self.unmade(script, &finding.witness);
        self.locate(script, &mut finding, &reply);
        Ok(finding)
    }

    /// Fills in the line, and the name if the exception or the source gives one.
    fn locate(&self, script: &Script<'_>, finding: &mut Finding, reply: &Reply) {
        let Some(form) = finding.forms.first().copied() else { return };
        finding.fault_site = self.fault_site(script, form, &finding.witness);
        let lacks = self.code(script.exercise).is_some_and(|code| code.lacks(&script.suite.forms.all[form]));
        let fails = finding.wrongness == Wrongness::Value && matches!(reply, Reply::Failed | Reply::Threw(_));
        if let (Reply::Threw(exception), true) = (reply, self.gap(script, &finding.witness, reply) == Some(form)) {
            finding.fault_site = exception.place.clone().map(|(file, line)| FaultSite { file, line, helper: None });
            finding.mistake = Some(names::MISSING_CLAUSE);
        } else if lacks && fails {
            finding.mistake = finding.mistake.or(Some(names::MISSING_CLAUSE));
        } else if finding.wrongness == Wrongness::Throws {
            finding.mistake = Some(names::THROWS);
        }
    }

    /// The choice of the solution's without which the function's reply to `witness` would be right.
    fn unmade(&self, script: &Script<'_>, witness: &Tree) -> Option<Mutation> {
        let (key, index) = (self.key, script.exercise);
        let (model, t) = (&key.expectations[index].model, key.ours(index, witness).filter(|_| key.solution.is_some())?);
        let (got, judge) = (
            key.answer(index, &t, self.running.known_reply(index, witness)?)?,
            key.assignment.exercises[index].role.judge(),
        );
        let is_behind_it = |mutation: &&Mutation| {
            model.keeping(|other| other.mistake != mutation.mistake).gives(&t, judge, &got) == Some(true)
        };
        let required =
            model.mutations().iter().filter(|mutation| mutation.mistake.standing() != Standing::OptionalChoice);
        required.filter(|_| model.gives(&t, judge, &got) == Some(false)).find(is_behind_it).copied()
    }

    /// An optimiser or a small step has several clauses for one form, and each may be wrong.
    fn add_other_clauses(&mut self, script: &Script<'_>, wrong: &[usize], findings: &mut Findings) -> Result<()> {
        let forms = &script.suite.forms;
        if !matches!(self.key.assignment.exercises[script.exercise].role, Role::Optimiser | Role::Stepper) {
            return Ok(());
        }
        for form in findings.blamed().iter() {
            let others = findings.blamed().minus(FormSet::default().with(form));
            let is_at_the_top = |test: &Tree| super::blame::outermost(forms, test) == Some(form);
            let mut spots = Vec::from_iter(findings.own().map(|finding| finding.fault_site.clone()));
            for test in wrong.iter().filter(|test| !script.suite.tests[**test].forms.meets(others)) {
                let (input, wrongness) = (&script.suite.tests[*test].input, script.wrongness(*test));
                if input.size() > 5 || !is_at_the_top(input) || spots.len() > findings.all.len() + MOST_CLAUSES {
                    continue;
                }
                let fault_site = self.fault_site(script, form, input);
                if !spots.contains(&fault_site) {
                    spots.push(fault_site.clone());
                    let finding = self.finding(script, input, wrongness)?;
                    let is_below_right =
                        finding.witness.children.iter().all(|term| term.children.iter().all(|tree| tree.size() <= 1));
                    let is_its_own = is_at_the_top(&finding.witness)
                        && self.fault_site(script, form, &finding.witness) == fault_site;
                    if is_its_own && (is_below_right || wrongness == Wrongness::Value && self.key.solution.is_none()) {
                        findings.all.push(Finding { forms: vec![form], fault_site, ..finding });
                    }
                }
            }
        }
        Ok(())
    }

    /// The clauses that are missing behind other faults. With none for `Lambda`, no test can reach `App`.
    fn add_hidden_gaps(&mut self, script: &Script<'_>, wrong: &[usize], findings: &mut Findings) -> Result<()> {
        let Some(code) = self.code(script.exercise) else { return Ok(()) };
        let is_passed = |form: usize| {
            script
                .tests_judged(|judgement| judgement == Judgement::Right)
                .any(|(_, test)| test.forms.contains(form) && test.takes_work())
        };
        let is_in_the_solution =
            |form| self.solutions_code(script.exercise).is_none_or(|solution| !solution.lacks(form));
        for (index, form) in script.suite.forms.marked().filter(|(index, _)| !is_passed(*index)) {
            let fails = |test: &&usize| {
                script.suite.tests[**test].forms.contains(index) && script.wrongness(**test) == Wrongness::Value
            };
            if let Some(test) = wrong
                .iter()
                .find(fails)
                .filter(|_| !findings.blamed().contains(index) && code.lacks(form) && is_in_the_solution(form))
            {
                let witness = script.suite.tests[*test].input.clone();
                let (fault_site, mistake) = (self.fault_site(script, index, &witness), Some(names::MISSING_CLAUSE));
                findings.all.push(Finding {
                    witness,
                    wrongness: Wrongness::Value,
                    forms: vec![index],
                    fault_site,
                    mistake,
                    unmade: None,
                    source: None,
                    is_charged: true,
                });
            }
        }
        Ok(())
    }

    /// The names that need no search: an optimiser's, and those of `subst`, which has no state and no order.
    fn name_by_role(&self, script: &Script<'_>, findings: &mut Findings) {
        let (key, index, blamed) = (self.key, script.exercise, findings.blamed());
        for finding in findings.all.iter_mut().filter(|finding| finding.mistake.is_none() && finding.source.is_none()) {
            let gives_a_term = matches!(self.running.known_reply(index, &finding.witness), Some(Reply::Value(_)));
            finding.mistake = match (key.assignment.exercises[index].role, &finding.forms[..]) {
                (Role::Optimiser, _) if finding.wrongness == Wrongness::Unfinished => Some(MISSED_REWRITE),
                (Role::Optimiser, _) if gives_a_term => Some(UNSOUND_REWRITE),
                (Role::Optimiser, _) => {
                    matches!(self.running.known_reply(index, &finding.witness), Some(Reply::Threw(it)) if it.is_gap)
                        .then_some(names::MISSING_CLAUSE)
                }
                (Role::Subst, [form]) => {
                    let (source, mut results) = (&key.expectations[index].source, Vec::new());
                    let alone = script
                        .tests_judged(|_| true)
                        .filter(|(_, test)| test.forms.intersection(blamed) == FormSet::default().with(*form));
                    for (position, test) in alone {
                        let got = if let Some(Reply::Value(got)) = &script.replies[position] {
                            source.read(got)
                        } else {
                            None
                        };
                        results.extend(
                            key.ours(index, &test.input)
                                .filter(|t| t.node().subterms()[0].is_closed())
                                .map(|t| (t, got)),
                        );
                    }
                    let construct = source.construct_of(&script.suite.forms.all[*form].name);
                    construct
                        .filter(|_| !results.is_empty())
                        .and_then(|construct| mistake_in_subst(construct, &results))
                }
                _ => None,
            };
        }
    }

    /// Drops the findings that the teacher has allowed by name, and excuses the tests that only they account for.
    fn waive(&self, script: &Script<'_>, wrong: &[usize], findings: &mut Findings) {
        let before = findings.blamed();
        findings.all.retain(|finding| !finding.mistake.is_some_and(|name| self.key.assignment.semantics.allows(name)));
        let waived = before.minus(findings.blamed());
        findings.excused.extend(wrong.iter().filter(|test| script.suite.tests[**test].forms.meets(waived)));
    }
}
