//! Showing each mistake once, however many forms it spoils.

use rungs_diagnosis::Mistake;
use rungs_diagnosis::internal::Standing;
use rungs_diagnosis::names;

use super::blame::in_a_helper;
use super::choices::{MISSED_REWRITE, UNSOUND_REWRITE};
use super::findings::Finding;
use super::{Examiner, Script};

/// One mistake in so many forms is a habit.
const HABIT: usize = 3;

impl Examiner<'_> {
    /// The findings in groups that are each one fault. The first of a group is the one to show.
    pub(super) fn merged(&self, script: &Script<'_>, findings: &[Finding]) -> Vec<Vec<Finding>> {
        let mut findings = findings.to_vec();
        self.move_into_shared_helpers(script, &mut findings);
        let mut groups: Vec<Vec<Finding>> = Vec::new();
        for finding in &findings {
            match groups.iter_mut().find(|group| are_one(&group[0], finding, &findings)) {
                Some(group) => group.push(finding.clone()),
                None => groups.push(vec![finding.clone()]),
            }
        }
        groups
    }

    /// If every form that calls a helper is wrong in one way, and there are several, the fault is in that helper.
    fn move_into_shared_helpers(&self, script: &Script<'_>, findings: &mut [Finding]) {
        let (Some(code), solution) = (self.code(script.exercise), self.solutions_code(script.exercise)) else { return };
        let reaches =
            Vec::from_iter(script.suite.forms.marked().map(|(index, form)| (index, code.reach(form).helpers)));
        let is_own = |finding: &Finding, form: usize| finding.source.is_none() && finding.forms == [form];
        for helper in std::collections::BTreeSet::from_iter(reaches.iter().flat_map(|(_, helpers)| helpers).copied()) {
            let callers =
                Vec::from_iter(reaches.iter().filter(|(_, helpers)| helpers.contains(&helper)).map(|(form, _)| *form));
            let of_callers = callers.iter().map(|form| findings.iter().position(|finding| is_own(finding, *form)));
            let Some(spoilt) = of_callers.collect::<Option<Vec<usize>>>().filter(|spoilt| spoilt.len() > 1) else {
                continue;
            };
            let are_alike = spoilt.iter().all(|index| findings[*index].mistake == findings[spoilt[0]].mistake);
            let is_named = are_alike && findings[spoilt[0]].mistake.is_some();
            let is_the_solutions = solution
                .as_ref()
                .is_some_and(|original| original.has_definition(&code.declared.functions[helper].definition));
            if !is_the_solutions && (is_named || spoilt.len() >= HABIT) {
                for index in spoilt {
                    findings[index].fault_site = Some(in_a_helper(&code, solution.as_ref(), helper));
                    findings[index].mistake.take_if(|_| !are_alike);
                }
            }
        }
    }
}

/// Two findings are one fault if they are on one line, or are one habit or choice.
fn are_one(one: &Finding, other: &Finding, all: &[Finding]) -> bool {
    let kind = |finding: &Finding| {
        (finding.mistake, finding.unmade.map(|choice| choice.mistake.name()), finding.source.is_some())
    };
    let is_on_one_line =
        one.fault_site.is_some() && one.fault_site == other.fault_site && one.mistake != Some(names::MISSING_CLAUSE);
    let is_a_habit = match one.mistake {
        None => one.unmade.is_some(),
        // Each of these is a slip of its own.
        Some(UNSOUND_REWRITE | MISSED_REWRITE | "wrong-operator") => false,
        Some(name) => {
            let is_a_choice = name == names::THROWS
                || Mistake::named(name).is_none_or(|mistake| mistake.standing() != Standing::Mistake);
            is_a_choice || all.iter().filter(|finding| kind(finding) == kind(one)).count() >= HABIT
        }
    };
    let is_in_a_helper =
        one.fault_site.as_ref().is_some_and(|fault_site| fault_site.helper.is_some()) && one.forms != other.forms;
    one.source.is_none()
        && other.source.is_none()
        && (is_on_one_line && (is_in_a_helper || one.forms == other.forms && kind(other).0.is_none())
            || kind(one) == kind(other) && (is_on_one_line || is_a_habit))
}
