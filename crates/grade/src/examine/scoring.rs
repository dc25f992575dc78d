//! From the judgements of a function's replies to its score, and to the list of what was not judged.

use std::collections::BTreeSet;

use rungs_diagnosis::internal::Standing;
use rungs_diagnosis::{Mistake, names};
use rungs_syntax::Result;

use super::findings::Findings;
use super::{Blamed, Examined, Examiner, TestResults, blame};
use crate::assignment::FormSet;
use crate::host::Reply;
use crate::key::Judgement;
use crate::marks::Untested;
use crate::score::{Evidence, out_of};
use crate::suite::Test;
use crate::tree::{Tree, Word};
use crate::{Function, Role};

impl Examiner<'_> {
    /// `blank`, filled in.
    pub(super) fn marks(&mut self, results: TestResults<'_>, findings: &Findings, blank: Function) -> Result<Examined> {
        let (index, suite, evidence) = (results.exercise, results.suite, evidence(&results, findings));
        let (faults, blamed) = self.faults(&results, findings)?;
        let mut untested = self.untested(&results, evidence.shown, &blamed);
        let unknown_to_us = self.key.unknown_forms(index);

        let total = self.key.oracle().forms_to_earn(self.key, index);
        let mut right = if total == 0 { 0 } else { out_of(total, &evidence) };
        if self.only_joins(index) {
            let is_joined_rightly = evidence.failed.is_empty() && !evidence.shown.is_empty();
            right = if is_joined_rightly { suite.tested.len() } else { 0 };
            // Which forms there are is the concern of those that it joins.
            untested.retain(|_| evidence.shown.is_empty() || findings.all.is_empty() && self.key.solution.is_none());
        }
        let has_unread = results.tests_judged(|judgement| judgement == Judgement::Unknown).next().is_some();
        // The constructors of a reply that cannot be read may all be at fault anyway.
        let is_in_doubt = right < total && (total > suite.tested.len() || has_unread && !untested.is_empty());
        let unknown = |name: Word| Untested { name: name.to_string(), why: "no construct of ours".into() };
        untested.extend(unknown_to_us.into_iter().map(unknown));

        let mut function = Function {
            is_attempted: true,
            is_in_doubt,
            choices: self.choices(&results, blank.role),
            differences: if self.key.solution.is_some() { self.differences(&results) } else { Vec::new() },
            forms: (right, total),
            faults,
            untested,
            ..blank
        };
        self.add_source_examples(index, &mut function)?;
        function.score = function.forms.0 as f64 / function.forms.1 as f64;
        Ok(Examined { function, leniency: results.leniency, blamed })
    }

    /// Runs the teacher's examples that the grammar cannot express.
    fn add_source_examples(&mut self, index: usize, function: &mut Function) -> Result<()> {
        for (test, expected) in &self.key.expectations[index].source_examples {
            function.forms.1 += 1;
            match (expected, self.running.ask_as_source(index, test)?.unwrap_or(Reply::Unreadable)) {
                (Reply::Value(answer), Reply::Value(got)) if *answer == got => function.forms.0 += 1,
                (Reply::Failed(_) | Reply::Threw(_), got @ (Reply::Failed(_) | Reply::Threw(_)))
                    if !self.key.assignment.compares_errors || got.which_error() == expected.which_error() =>
                {
                    function.forms.0 += 1
                }
                (_, Reply::Unreadable) => {
                    function.is_in_doubt = true;
                    function.untested.push(Untested {
                        name: self.as_sent(index, test),
                        why: "this example cannot be run here".into(),
                    });
                }
                (_, got) => function.faults.push(self.mismatch(
                    index,
                    test,
                    self.describe(index, expected),
                    self.describe(index, &got),
                )),
            }
        }
        Ok(())
    }

    /// The choices that it makes and may make, for the report.
    fn choices(&self, results: &TestResults<'_>, role: Role) -> Vec<&'static str> {
        let model = results.leniency.model.as_ref().unwrap_or(&self.key.expectations[results.exercise].model);
        let is_a_choice = |mistake: &&Mistake| {
            mistake.standing() != Standing::Mistake
                || self.key.solution.is_none()
                || self.key.assignment.semantics.allows(mistake.name())
        };
        let choices = model.mutations().iter().map(|mutation| mutation.mistake).filter(is_a_choice).map(Mistake::name);
        Vec::from_iter(choices.filter(|name| is_worth_telling(name, role)).collect::<BTreeSet<_>>())
    }

    /// The forms that are neither shown right nor at fault, each with why.
    fn untested(&self, results: &TestResults<'_>, shown: FormSet, blamed: &Blamed) -> Vec<Untested> {
        let (suite, mut all) = (results.suite, Vec::new());
        let is_blamed = |form: usize| blamed.iter().any(|(names, _)| names.contains(&suite.forms.all[form].name));
        let mut unreadable: Vec<(usize, &Test)> = Vec::new();
        for (_, test) in results.tests_judged(|judgement| judgement == Judgement::Unknown) {
            if !test.forms.iter().any(|form| is_blamed(form) || unreadable.iter().any(|(known, _)| *known == form)) {
                unreadable.extend(blame::outermost(&suite.forms, &test.input).map(|form| (form, test)));
            }
        }
        for (index, form) in suite.forms.marked().filter(|(index, _)| !is_blamed(*index)) {
            let lacks = |name: &Word| self.running.renaming.lacking.contains(name);
            let why = match unreadable.iter().find(|(known, _)| *known == index) {
                _ if lacks(&form.name) || lacks(&form.constructor) => {
                    "the file has no such constructor, with these fields".into()
                }
                Some((_, test)) => {
                    format!("we cannot read what `{}` gives", self.running.print_call(results.exercise, &test.input))
                }
                None if !suite.tested.contains(index) => suite.why_untested(index),
                None if !shown.contains(index) => {
                    "every test of it needs something else that is wrong or missing".into()
                }
                None => continue,
            };
            all.push(Untested { name: form.name.to_string(), why });
        }
        all
    }
}

/// How a function fails is no choice of semantics, and only a type checker makes one about the types of cells.
fn is_worth_telling(choice: &str, role: Role) -> bool {
    choice != names::THROWS && (choice != names::UNTYPED_CELLS || role == Role::Checker)
}

/// A reply that we could not read counts as failed: it has shown nothing right.
fn evidence(results: &TestResults<'_>, findings: &Findings) -> Evidence {
    let forms = &results.suite.forms;
    let is_passed: Vec<_> = results.judgements.iter().map(|judgement| *judgement == Some(Judgement::Right)).collect();
    let against_it = results.tests_judged(|judgement| matches!(judgement, Judgement::Wrong(_) | Judgement::Unknown));
    let failed = against_it.filter(|(test, _)| !findings.excused.contains(test)).map(|(_, test)| &test.input);
    let witnesses = findings.all.iter().filter(|finding| finding.is_charged).map(|finding| &finding.witness);
    // A negative literal counts as a form of its own, or a slip in that corner would lose all that is tested with numbers.
    let forms_of = |test: &Tree| {
        if test.has_a_negative_number() { forms.in_test(test).with(forms.all.len()) } else { forms.in_test(test) }
    };
    // To fail takes no work, except for a constant such as `Bang`, which can do nothing else.
    let is_a_failing_constant = |test: &Test| {
        test.expected.answer().is_none() && test.forms.iter().all(|form| forms.all[form].fields.is_empty())
    };
    let passed = results.tests_judged(|judgement| judgement == Judgement::Right).map(|(_, test)| test);
    Evidence {
        shown: results.suite.shown(&is_passed),
        failed: failed.chain(witnesses).map(forms_of).collect(),
        passed: passed.filter(|test| test.takes_work() || is_a_failing_constant(test)).map(|test| test.forms).collect(),
    }
}

#[test]
fn a_choice_is_told_only_of_a_function_that_makes_it() {
    let told = |role| [names::THROWS, names::UNTYPED_CELLS, "underflow"].map(|choice| is_worth_telling(choice, role));
    assert_eq!([told(Role::Evaluator), told(Role::Checker)], [[false, false, true], [false, true, true]]);
}
