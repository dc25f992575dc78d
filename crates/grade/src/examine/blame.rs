//! Which form is at fault in a smallest wrong test, and on which line.

use super::code::Code;
use super::{Examiner, Script};
use crate::Role;
use crate::assignment::{FormSet, Forms, Site};
use crate::host::Reply;
use crate::key::{Judgement, Wrongness};
use crate::suite::Test;
use crate::tree::{Label, Tree};

/// Two forms are too close to choose between if their tests fail as often, to within this share.
const CLOSE: f64 = 0.03;

/// Where a fault is.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct FaultSite {
    pub(super) file: String,
    pub(super) line: usize,
    /// The function that the line is in, if that is a helper.
    pub(super) helper: Option<String>,
}

/// The marked forms of a test, each once, the outermost first.
fn in_order(forms: &Forms, test: &Tree) -> Vec<usize> {
    let mut all = Vec::new();
    let mut sites = forms.sites(test).unwrap_or_default();
    sites.sort_by_key(|site| site.path[0] != forms.main);
    for form in sites.iter().filter_map(|site| site.form) {
        all.extend((forms.all[form].is_marked && !all.contains(&form)).then_some(form));
    }
    all
}

/// The outermost form of a test that does more than hold a program together.
pub(super) fn outermost(forms: &Forms, test: &Tree) -> Option<usize> {
    let all = in_order(forms, test);
    all.iter().copied().find(|form| !forms.is_alone(*form)).or(all.first().copied())
}

impl Examiner<'_> {
    /// The form whose clause is missing, if `witness` ends in an exception that says so.
    pub(super) fn gap(&self, script: &Script<'_>, witness: &Tree, reply: &Reply) -> Option<usize> {
        let Reply::Threw(exception) = reply else { return None };
        let (code, place, forms) =
            (self.code(script.exercise)?, exception.place.as_ref().filter(|_| exception.is_gap)?, &script.suite.forms);
        // A literal that is right by itself has its clause. What lacks one for it only takes values apart.
        let mut suspects = in_order(forms, witness).into_iter();
        suspects.find(|form| code.has_a_gap_at(place, &forms.all[*form]) && !self.is_a_right_literal(script, *form))
    }

    fn is_a_right_literal(&self, script: &Script<'_>, form: usize) -> bool {
        let (alone, is_literal) = (FormSet::default().with(form), script.suite.forms.all[form].is_literal());
        let is_alone = |(_, test): (usize, &Test)| test.forms == alone;
        is_literal
            && script.tests_judged(|judgement| judgement == Judgement::Right).any(is_alone)
            && !script.wrong().any(is_alone)
    }

    /// The forms of `witness` that could be at fault, the outermost first. One whose code is the solution's own is not.
    pub(super) fn suspects(&self, script: &Script<'_>, witness: &Tree) -> Vec<usize> {
        let (forms, mut suspects) = (&script.suite.forms, in_order(&script.suite.forms, witness));
        if let Some((code, solution)) = self.code(script.exercise).zip(self.solutions_code(script.exercise)) {
            let changed =
                Vec::from_iter(suspects.iter().copied().filter(|form| !code.is_as_in(&solution, &forms.all[*form])));
            // A literal that is right by itself may be written otherwise, and is still right.
            let is_cleared = |form: &usize| self.is_a_right_literal(script, *form);
            suspects = if changed.iter().all(is_cleared) { suspects } else { changed };
        }
        let drops =
            |code: Option<Code<'_>>, form: usize| code.is_some_and(|code| code.drops_an_operand(&forms.all[form]));
        let is_careless = |form: &usize| {
            drops(self.code(script.exercise), *form) && !drops(self.solutions_code(script.exercise), *form)
        };
        if suspects.iter().any(is_careless) {
            suspects.retain(is_careless);
        }
        suspects
    }

    /// The form at fault in the first of some `witnesses`; or two, if the evidence does not choose between them. It is the one
    /// that is in most of them, and of those the one that best parts the tests that are `open` into wrong and right.
    pub(super) fn culprits(
        &self,
        script: &Script<'_>,
        witnesses: &[Tree],
        wrongness: Wrongness,
        open: &[usize],
        blamed: FormSet,
    ) -> Vec<usize> {
        let (forms, mut suspects) = (&script.suite.forms, self.suspects(script, &witnesses[0]));
        let (role, top) = (self.key.assignment.exercises[script.exercise].role, outermost(forms, &witnesses[0]));
        let has_variables = forms.in_test(&witnesses[0]).iter().any(|form| forms.all[form].is_variable);
        let hangs = self.running.known_reply(script.exercise, &witnesses[0]).is_some_and(Reply::has_no_end);
        // The subterms of a smallest witness are right by themselves. That clears them if the function works on each by
        // itself, if an error is let through and no name is at stake, or if their results hide nothing.
        let is_at_the_top = role == Role::Subst
            || role.is_rewriter()
            || wrongness != Wrongness::Value && (!has_variables || hangs)
            || self.has_plain_operands(script, &witnesses[0]);
        let is_the_largest =
            |top: usize| !forms.all[top].is_leaf() || suspects.iter().all(|suspect| forms.all[*suspect].is_leaf());
        if let Some(top) = top.filter(|top| is_at_the_top && suspects.contains(top) && is_the_largest(*top)) {
            return vec![top];
        }
        // A literal that is right by itself is right anywhere.
        let is_wrong_alone =
            |form: usize| open.iter().any(|test| script.suite.tests[*test].forms == FormSet::default().with(form));
        if suspects.iter().any(|form| !forms.all[*form].is_literal()) {
            suspects.retain(|form| !forms.all[*form].is_literal() || is_wrong_alone(*form));
        }
        let votes = |form: usize| witnesses.iter().filter(|witness| forms.in_test(witness).contains(form)).count();
        let failure_rate = |form: usize| {
            let wrong = open.iter().filter(|test| script.suite.tests[**test].forms.contains(form)).count();
            let right = script
                .tests_judged(|judgement| judgement == Judgement::Right)
                .filter(|(_, test)| test.forms.contains(form) && !test.forms.meets(blamed));
            wrong as f64 / (wrong + right.filter(|(_, test)| test.expected.answer().is_some()).count()).max(1) as f64
        };
        // Every fault of scope shows in a variable, but one that is in the lookup spoils most tests that have one.
        if suspects.iter().any(|form| !forms.all[*form].is_leaf()) {
            suspects.retain(|form| !forms.all[*form].is_variable || failure_rate(*form) > 0.5);
        }
        let most = suspects.iter().map(|form| votes(*form)).max().unwrap_or(0);
        suspects.retain(|form| votes(*form) == most);
        // A fault that is in the lookup shows under every binder, so the variable has more votes than any.
        if suspects.iter().any(|form| !forms.all[*form].is_leaf()) {
            suspects.retain(|form| !forms.all[*form].is_variable);
        }
        // A store that is not passed on shows only when one allocation is inside another.
        let sites = forms.sites(&witnesses[0]).unwrap_or_default();
        let is_nested = |form: &usize| {
            sites.iter().any(|site| {
                site.form == Some(*form) && site.parent.is_some_and(|(above, _)| sites[above].form == site.form)
            })
        };
        if !has_variables && suspects.iter().any(is_nested) {
            suspects.retain(is_nested);
        }
        let rates = Vec::from_iter(suspects.into_iter().map(|form| (form, failure_rate(form))));
        let highest = rates.iter().map(|(_, rate)| *rate).fold(0.0, f64::max);
        let mut close =
            Vec::from_iter(rates.iter().filter(|(_, rate)| *rate >= highest * (1.0 - CLOSE)).map(|(form, _)| *form));
        // A name, a function or a record does nothing until the form round it uses it.
        let is_inert = |form: &usize| {
            let form = &forms.all[*form];
            form.is_leaf()
                || self.key.assignment.values.functions.contains(&form.constructor)
                || forms.of_sort(&form.sort).count() == 1
        };
        if !close.iter().all(is_inert) {
            close.retain(|form| !is_inert(form));
        }
        close.truncate(2);
        close
    }

    /// Whether each operand of the term of `witness` rightly has, by itself, a result with no function or location in it; or an
    /// error, where nothing binds a name.
    fn has_plain_operands(&self, script: &Script<'_>, witness: &Tree) -> bool {
        let (forms, main) = (&script.suite.forms, script.suite.forms.main);
        let sites = forms.sites(witness).unwrap_or_default();
        let is_an_operand = |site: &&Site<'_>| {
            *site.field == forms.takes[main] && site.parent.is_some_and(|(above, _)| sites[above].path == [main])
        };
        let is_opaque = |node: &Tree| matches!(node.label, Label::Function | Label::Location);
        sites.iter().any(|site| is_an_operand(&site))
            && sites.iter().filter(is_an_operand).all(|site| {
                let alone = witness.with(&[main], witness.at(&site.path).clone());
                match self.running.known_reply(script.exercise, &alone) {
                    Some(Reply::Value(value)) => {
                        let should_work = self
                            .key
                            .expected(script.exercise, &[&alone])
                            .is_ok_and(|answers| answers[0].answer().is_some());
                        should_work && !value.walk().any(is_opaque)
                    }
                    Some(Reply::Failed | Reply::Threw(_)) => {
                        !forms.in_test(witness).iter().any(|form| forms.all[form].may_bind())
                    }
                    _ => false,
                }
            })
    }

    /// The line of the clause for `form` that `witness` meets; or that of a helper, if only the helper differs from the solution's.
    pub(super) fn fault_site(&self, script: &Script<'_>, form: usize, witness: &Tree) -> Option<FaultSite> {
        let (code, solution, forms) =
            (self.code(script.exercise)?, self.solutions_code(script.exercise), &script.suite.forms);
        let sites = forms.sites(witness).unwrap_or_default();
        let nodes =
            Vec::from_iter(sites.iter().filter(|site| site.form == Some(form)).map(|site| witness.at(&site.path)));
        let (form, reach) = (&forms.all[form], code.reach(&forms.all[form]));
        let is_changed = |clause| solution.as_ref().is_none_or(|solution| !solution.has_clause(form, clause));
        let is_met = |clause| nodes.first().is_some_and(|node| code.takes(clause, node));
        let best = reach.clauses.iter().min_by_key(|(_, clause)| (!is_changed(clause), !is_met(clause)));
        let has_as_many =
            solution.as_ref().is_some_and(|solution| solution.reach(form).clauses.len() == reach.clauses.len());
        if let Some(solution) =
            solution.as_ref().filter(|_| has_as_many && best.is_none_or(|(_, clause)| !is_changed(clause)))
        {
            let is_another = |helper: &&usize| !solution.has_definition(&code.declared.functions[**helper].definition);
            if let Some(helper) = reach.helpers.iter().find(is_another) {
                return Some(in_a_helper(&code, Some(solution), *helper));
            }
        }
        best.map(|(function, clause)| {
            let declaration = &code.declared.functions[*function];
            let helper = (declaration.definition.lines != code.definition().lines).then(|| declaration.name.clone());
            FaultSite { file: declaration.definition.file.clone(), line: clause.line(), helper }
        })
    }
}

/// The first clause of a helper that the solution's helper of that name does not have, or else its first line.
pub(super) fn in_a_helper(code: &Code<'_>, solution: Option<&Code<'_>>, helper: usize) -> FaultSite {
    let declaration = &code.declared.functions[helper];
    let namesake = solution
        .and_then(|solution| solution.declared.functions.iter().find(|original| original.name == declaration.name));
    let is_changed = |clause: &&crate::host::Clause| {
        namesake.is_some_and(|declaration| {
            declaration.definition.clauses.iter().all(|own| own.fingerprint != clause.fingerprint)
        })
    };
    let line = declaration
        .definition
        .clauses
        .iter()
        .find(is_changed)
        .map_or(*declaration.definition.lines.start(), |clause| clause.line());
    FaultSite { file: declaration.definition.file.clone(), line, helper: Some(declaration.name.clone()) }
}
