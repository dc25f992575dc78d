//! Which tests are fair: those on which every right function does what the oracle does.

use std::collections::BTreeSet;

use rungs_diagnosis::{Answer, Judge};
use rungs_syntax::{Expr, Node, Result};

use super::{Expectations, Key};
use crate::Role;
use crate::assignment::{Builder, Field, Form, FormSet, Forms, Site, Unspecified, names_of};
use crate::suite::Expected;
use crate::tree::{Label, Tree, Word};

impl Key {
    /// The entry of `unspecified` that leaves out a test for its shape, given what the solution makes of it.
    pub(super) fn why_unfair(&self, index: usize, test: &Tree, expected: &Expected) -> Option<Unspecified> {
        let forms = &self.expectations[index].forms;
        let sites = forms.sites(test)?;
        self.assignment.unspecified.iter().copied().find(|reason| match reason {
            Unspecified::RepeatedNames => repeats_a_name(forms, test, &sites),
            Unspecified::Arity => {
                expected.answer().is_some() && self.has_odd_arity(index, test, &sites) || has_uneven_lists(test, &sites)
            }
            Unspecified::Rounding => self.may_round_below_zero(index, &sites),
            Unspecified::Capture => self.may_capture(index, test, &sites, expected),
            // Whether a literal may be negative is a choice of its own, which must not spoil every operator.
            Unspecified::NegativeLiterals => test.size() > 2 && test.has_a_negative_number(),
            Unspecified::PredefinedNames => self.may_use_a_predefined_name(index, test, &sites),
            Unspecified::Gaps | Unspecified::LargeNumbers | Unspecified::IllTyped | Unspecified::Errors => false,
        })
    }

    /// The names that have a value with nothing round them, as `x` has in EOPL.
    pub(super) fn predefined(&self, index: usize) -> Result<Vec<Word>> {
        let (forms, bound) = (&self.expectations[index].forms, self.solutions(index));
        let has_names = bound.is_some_and(|bound| bound.has_own_environment);
        let variable = forms.all.iter().find(|form| has_names && form.is_variable);
        let (Some(Form { sort, .. }), builder, mut names) = (variable, Builder::new(forms), Vec::new()) else {
            return Ok(Vec::new());
        };
        for name in ('a'..='z').map(String::from) {
            let Some(test) = builder.variable(sort, &name).and_then(|node| builder.test_with(&node, sort)) else {
                continue;
            };
            names.extend(self.expected(index, &[&test])?[0].answer().map(|_| name.into()));
        }
        Ok(names)
    }

    /// What a first environment holds is no part of an interpreter. Only a binder's first name, or a function's
    /// parameter, is surely bound in its last operand.
    fn may_use_a_predefined_name(&self, index: usize, test: &Tree, sites: &[Site<'_>]) -> bool {
        let Expectations { forms, predefined, .. } = &self.expectations[index];
        let variables = sites.iter().filter(|site| site.form.is_some_and(|form| forms.all[form].is_variable));
        variables.into_iter().any(|site| {
            let Some(name) = test.at(&site.path).walk().find_map(Tree::as_text) else { return false };
            let covers = |(binder, field): (usize, usize)| {
                let operands = sites[binder].form.map_or(&[][..], |form| &forms.all[form].operands);
                let position = names_of(test, sites, binder).position(|bound| bound == name);
                operands.last() == Some(&field) && position.is_some_and(|at| at == 0 || operands.len() == 1)
            };
            predefined.contains(name)
                && !std::iter::successors(site.parent, |(parent, _)| sites[*parent].parent).any(covers)
        })
    }

    fn may_round_below_zero(&self, index: usize, sites: &[Site<'_>]) -> bool {
        let has = |forms: FormSet| sites.iter().any(|site| site.form.is_some_and(|form| forms.contains(form)));
        has(self.expectations[index].dividing) && has(self.expectations[index].subtracting)
    }

    /// Whether it has lists of parameters and of arguments, and some length that only one of the two has.
    fn has_odd_arity(&self, index: usize, test: &Tree, sites: &[Site<'_>]) -> bool {
        let (forms, mut parameters, mut arguments) =
            (&self.expectations[index].forms, BTreeSet::new(), BTreeSet::new());
        let is_term =
            |field: &Field| field.sort().is_some_and(|sort| forms.of_sort(sort).any(|(_, form)| form.is_marked));
        for site in sites {
            let Field::List(element) = site.field else { continue };
            let form = site.parent.and_then(|(parent, _)| sites[parent].form).map(|form| &forms.all[form]);
            let length = test.at(&site.path).children.len();
            if element.leaves().iter().any(|leaf| leaf.is_text()) && !element.leaves().into_iter().any(is_term) {
                parameters.insert(length);
            } else if is_term(element)
                && form.is_some_and(|form| {
                    form.operator.is_none()
                        && form.fields.len() == 2
                        && (is_term(&form.fields[0]) || form.fields[0].is_text())
                })
            {
                arguments.insert(length);
            }
        }
        !parameters.is_empty() && !arguments.is_empty() && parameters != arguments
    }

    /// Whether substitution could capture a free name in it. Few courses say anything of that, so it counts only if the
    /// solution renames a binder to avoid it.
    fn may_capture(&self, index: usize, test: &Tree, sites: &[Site<'_>], expected: &Expected) -> bool {
        let (exercise, forms) = (&self.assignment.exercises[index], &self.expectations[index].forms);
        let has_environment = self.solutions(index).is_some_and(|bound| bound.has_environment);
        // One that gives a table of names keeps its variables there.
        let is_stateful = has_environment || exercise.call.gives.named_entry().is_some();
        let substitutes =
            matches!(exercise.role, Role::Subst | Role::Stepper) || exercise.role.is_evaluator() && !is_stateful;
        let Some(answer) = expected.answer().filter(|_| substitutes) else { return false };
        // What `subst` puts a value into is open by design.
        let put_in = Vec::from_iter(sites.iter().cloned().map(|mut site| {
            site.form = site.form.filter(|_| exercise.role != Role::Subst || site.path[0] != exercise.call.main());
            site
        }));
        let free = forms.free_names(test, &put_in);
        let binders = (0..sites.len()).filter(|site| sites[*site].form.is_some_and(|form| forms.all[form].may_bind()));
        let is_captured = binders.flat_map(|binder| names_of(test, sites, binder)).any(|name| free.contains(&name));
        let is_fresh = |name: &Word| test.walk().all(|node| node.as_text() != Some(name));
        is_captured && !answer.walk().filter_map(Tree::as_text).any(is_fresh)
    }

    /// A rewrite may drop an operand that fails, but must not hide a failure of the very operation that it rewrites.
    pub(super) fn must_keep_its_error(&self, index: usize, test: &Tree) -> bool {
        self.ours(index, test).is_some_and(|t| self.fails_at_the_top(index, &t))
    }

    pub(super) fn fails_at_the_top(&self, index: usize, t: &Expr) -> bool {
        let is_a_number =
            |t: &Expr| matches!(self.expectations[index].model.answer(t, Judge::Value), Some(Answer::Num(_)));
        // With no evaluator beside it, nothing says what this course makes of `0 - 1`.
        self.assignment.exercises[index].run_by.is_some()
            && matches!(t.node(), Node::Arith(_, left, right) if is_a_number(left) && is_a_number(right))
    }
}

/// Whether one name starts two entries of a list, or two definitions that stand side by side.
fn repeats_a_name(forms: &Forms, test: &Tree, sites: &[Site<'_>]) -> bool {
    sites.iter().any(|site| {
        let entry = match (site.field, site.form.map(|form| &forms.all[form].fields[..])) {
            (Field::List(element), _) => element,
            (_, Some([one @ Field::Tuple(_), other, ..])) if one == other => one,
            _ => return false,
        };
        let entries =
            test.at(&site.path).children.iter().filter(|tree| site.form.is_none() || tree.label == Label::Tuple);
        let names = Vec::from_iter(entries.filter_map(|child| child.walk().find_map(Tree::as_text)));
        entry.leaves().first().is_some_and(|first| first.is_text()) && BTreeSet::from_iter(&names).len() < names.len()
    })
}

/// Whether names and what they are bound to are in lists of different lengths, as no parser of EOPL's could make them.
fn has_uneven_lists(test: &Tree, sites: &[Site<'_>]) -> bool {
    let is_of_names = |site: &&Site<'_>| matches!(site.field, Field::List(element) if element.is_text());
    sites.iter().filter(is_of_names).any(|names| {
        let Some((last, above)) = names.path.split_last().filter(|_| names.parent.is_some()) else { return false };
        let mut later = test.at(above).children[*last..].iter().filter(|field| field.label == Label::List);
        later.any(|list| list.children.len() != test.at(&names.path).children.len())
    })
}
