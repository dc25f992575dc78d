//! Where a fault is, and what it is called. Wrong blame does harm, so the suspects are only ever narrowed by plain evidence.

use rungs_diagnosis::internal::{Kind, Model, Mutation, Standing};
use rungs_diagnosis::names;
use rungs_syntax::{Construct, Result};

use super::findings::Finding;
use super::naming::{Diagnosed, mistake_in_subst};
use super::{Examiner, TestResults};
use crate::Role;
use crate::assignment::{Forms, Site};
use crate::host::Reply;
use crate::key::{FailureKind, Judgement};
use crate::mistakes::{MISSED_REWRITE, UNSOUND_REWRITE};
use crate::tree::{Label, Tree};

/// These look the same from outside whether they are in the rule that binds a name, or in the one that uses it.
const IN_EITHER_RULE: [&str; 2] = ["oldest-binding", "outer-bindings-are-lost"];
/// A mistake is named only if it accounts for the replies to all the tests of its form up to this size.
const SMALL: usize = 5;

/// The marked forms of a test, each once, the outermost first.
fn in_order(forms: &Forms, test: &Tree) -> Vec<usize> {
    let mut all = Vec::new();
    let mut sites = forms.sites(test).unwrap_or_default();
    sites.sort_by_key(|site| site.path[0] != forms.main);
    for form in sites.iter().filter_map(|site| site.form) {
        if forms.all[form].is_marked && !all.contains(&form) {
            all.push(form);
        }
    }
    all
}

/// The outermost form of a test that does more than hold a program together.
pub(super) fn outermost(forms: &Forms, test: &Tree) -> Option<usize> {
    let all = in_order(forms, test);
    all.iter().copied().find(|form| !forms.is_alone(*form)).or(all.first().copied())
}

/// Keeps the suspects that fit some evidence, unless none does.
fn narrow(suspects: &mut Vec<usize>, fits: impl Fn(usize) -> bool) {
    if suspects.iter().any(|form| fits(*form)) {
        suspects.retain(|form| fits(*form));
    }
}

impl Examiner<'_> {
    /// Fills in the suspects of `finding`, and its name.
    pub(super) fn place(
        &mut self,
        results: &TestResults<'_>,
        finding: &mut Finding,
        diagnosed: Option<&Diagnosed>,
    ) -> Result<()> {
        let (index, forms, witness) = (results.exercise, &results.suite.forms, &finding.witness);
        let reply = self.running.ask_one(index, witness)?;
        let mut suspects = in_order(forms, witness);
        // A literal that is wrong by itself would be the whole witness.
        narrow(&mut suspects, |form| !forms.all[form].is_literal() && !forms.is_alone(form));

        let fails = matches!(finding.kind, FailureKind::Value | FailureKind::Throws)
            && matches!(reply, Reply::Failed(_) | Reply::Threw(_));
        if let Some(form) =
            in_order(forms, witness).into_iter().find(|form| fails && self.has_no_clause(results, *form))
        {
            (finding.suspects, finding.mistake) = (vec![form], Some(names::MISSING_CLAUSE));
            return Ok(());
        }
        if let Some((code, solution)) = self.code(index).zip(self.solutions_code(index)) {
            narrow(&mut suspects, |form| !code.is_as_in(&solution, &forms.all[form]));
        }
        let mut mutation = diagnosed.and_then(|diagnosed| self.known_mistake(results, diagnosed, witness, &reply));
        if let Some(known) = mutation.filter(|it| !IN_EITHER_RULE.contains(&it.mistake.name())) {
            let is_its_form = |form| self.construct_of(results, form) == Some(known.at);
            narrow(&mut suspects, is_its_form);
            mutation.take_if(|_| !suspects.iter().all(|form| is_its_form(*form)));
        }
        if self.are_the_operands_cleared(results, finding) {
            narrow(&mut suspects, |form| Some(form) == outermost(forms, witness));
        }
        finding.unmade = self.unmade(index, witness, &reply);
        finding.suspects = suspects;
        finding.mistake = match mutation {
            _ if finding.kind == FailureKind::Throws => Some(names::THROWS),
            Some(mutation) => Some(mutation.mistake.name()),
            None => self.name_by_role(results, finding, &reply),
        };
        Ok(())
    }

    fn construct_of(&self, results: &TestResults<'_>, form: usize) -> Option<Construct> {
        self.key.expectations[results.exercise].source.construct_of(&results.suite.forms.all[form].name)
    }

    /// Whether the source has no clause for a form that the solution has one for, and no test of it works.
    fn has_no_clause(&self, results: &TestResults<'_>, index: usize) -> bool {
        let form = &results.suite.forms.all[index];
        let mut passed = results.tests_judged(|judgement| judgement == Judgement::Right);
        self.code(results.exercise).is_some_and(|code| code.lacks(form))
            && self.solutions_code(results.exercise).is_none_or(|solution| !solution.lacks(form))
            && !passed.any(|(_, test)| {
                test.expected.answer().is_some() && outermost(&results.suite.forms, &test.input) == Some(index)
            })
    }

    /// The subterms of a smallest witness are right by themselves. That clears them if the function works on each by itself, or
    /// if their results hide nothing: no function, no location, and no name that is bound further out.
    fn are_the_operands_cleared(&self, results: &TestResults<'_>, finding: &Finding) -> bool {
        let (forms, witness) = (&results.suite.forms, &finding.witness);
        let role = self.key.assignment.exercises[results.exercise].role;
        let sites = forms.sites(witness).unwrap_or_default();
        let is_an_operand = |site: &&Site<'_>| {
            *site.field == forms.takes[forms.main]
                && site.parent.is_some_and(|(above, _)| sites[above].path == [forms.main])
        };
        let is_plain = |site: &Site<'_>| {
            let alone = witness.with(&[forms.main], witness.at(&site.path).clone());
            match self.running.known_reply(results.exercise, &alone) {
                Some(Reply::Value(value)) => {
                    !value.walk().any(|it| matches!(it.label, Label::Function | Label::Location))
                }
                Some(Reply::Failed(_) | Reply::Threw(_)) => {
                    !forms.in_test(witness).iter().any(|it| forms.all[it].may_bind())
                }
                _ => false,
            }
        };
        let operands: Vec<_> = sites.iter().filter(is_an_operand).collect();
        role == Role::Subst || role.is_rewriter() || !operands.is_empty() && operands.into_iter().all(is_plain)
    }

    /// Whether `model` gives `reply` for a test; `None` if it cannot say.
    fn gives(&self, index: usize, model: &Model, test: &Tree, reply: &Reply) -> Option<bool> {
        let t = self.key.ours(index, test)?;
        model.gives(&t, self.key.assignment.exercises[index].role.judge(), &self.key.answer(index, &t, reply)?)
    }

    /// The mistake of the diagnosis's without which its model would not give `reply`, if the suite bears it out.
    fn known_mistake(
        &self,
        results: &TestResults<'_>,
        diagnosed: &Diagnosed,
        witness: &Tree,
        reply: &Reply,
    ) -> Option<Mutation> {
        let (index, model) = (results.exercise, &diagnosed.account.model);
        let is_needed = |mutation: &&Mutation| {
            self.gives(index, &model.keeping(|other| other != *mutation), witness, reply) == Some(false)
        };
        // Only the source can say that a clause is missing.
        let mut mistakes = diagnosed.mistakes.iter().filter(|it| it.mistake.kind() != Kind::MissingClause);
        let mutation = mistakes.find(is_needed)?;
        let judged =
            results.tests_judged(|it| !matches!(it, Judgement::Unfair | Judgement::Wrong(FailureKind::Throws)));
        for (position, test) in judged.filter(|(_, test)| test.input.size() <= SMALL) {
            let has_it = test.forms.iter().any(|form| self.construct_of(results, form) == Some(mutation.at));
            let is_comparable = self.key.ours(index, &test.input).is_some_and(|t| {
                !diagnosed.account.is_set_aside(&t) && self.key.agrees_with_us(index, &t, &test.expected)
            });
            if has_it
                && is_comparable
                && self.gives(index, model, &test.input, results.replies[position].as_ref()?) == Some(false)
            {
                return None;
            }
        }
        self.gives(index, model, witness, reply)?.then_some(*mutation)
    }

    /// The choice of the solution's without which `reply` would be right.
    fn unmade(&self, index: usize, witness: &Tree, reply: &Reply) -> Option<Mutation> {
        let model = &self.key.expectations[index].model;
        if self.key.solution.is_none() || self.gives(index, model, witness, reply)? {
            return None;
        }
        let required = model.mutations().iter().filter(|it| it.mistake.standing() != Standing::OptionalChoice);
        required.copied().find(|choice| {
            self.gives(index, &model.keeping(|other| other.mistake != choice.mistake), witness, reply) == Some(true)
        })
    }

    /// The names that need no diagnosis: an optimiser's, and those of `subst`, which has no state and no order.
    fn name_by_role(&self, results: &TestResults<'_>, finding: &Finding, reply: &Reply) -> Option<&'static str> {
        let (key, index) = (self.key, results.exercise);
        match (key.assignment.exercises[index].role, reply) {
            (Role::Optimiser, _) if finding.kind == FailureKind::Unfinished => Some(MISSED_REWRITE),
            (Role::Optimiser, Reply::Value(_)) => Some(UNSOUND_REWRITE),
            (Role::Optimiser, Reply::Threw(exception)) if exception.is_gap => Some(names::MISSING_CLAUSE),
            (Role::Subst, _) => {
                let (form, mut seen) = (*finding.suspects.first()?, Vec::new());
                let is_simple = |other: usize| other == form || results.suite.forms.all[other].is_leaf();
                for (position, test) in results.tests_judged(|_| true) {
                    let got = match &results.replies[position] {
                        Some(Reply::Value(got)) => key.expectations[index].source.read(got),
                        _ => None,
                    };
                    if test.forms.contains(form) && test.forms.iter().all(is_simple) {
                        seen.extend(
                            key.ours(index, &test.input).filter(|t| t.node().subterms()[0].is_closed()).zip(Some(got)),
                        );
                    }
                }
                mistake_in_subst(self.construct_of(results, form)?, &seen).filter(|_| !seen.is_empty())
            }
            _ => None,
        }
    }
}
