//! The teacher's solution as the oracle.

use rungs_diagnosis::internal::{Kind, Model, Mutation};
use rungs_syntax::{Construct, Result};

use super::expect::read;
use super::{Judgement, Key, LeftOut, Leniency, Oracle, Solution};
use crate::Role;
use crate::assignment::Unspecified;
use crate::compare::are_alike;
use crate::host::Reply;
use crate::suite::Expected;
use crate::tree::{Label, Tree};

impl Oracle for Solution {
    fn expected(&self, key: &Key, index: usize, tests: &[&Tree], left_out: &mut LeftOut) -> Result<Vec<Expected>> {
        let (exercise, unspecified) = (&key.assignment.exercises[index], &key.assignment.unspecified);
        let replies = key.ask(index, tests)?;
        let reasons: Vec<_> = replies.iter().map(|reply| key.why_unspecified(reply)).collect();
        let mut all: Vec<_> = replies.into_iter().map(|reply| read(reply, key.assignment.compares_errors)).collect();
        if exercise.is_judged_by_meaning() {
            let terms: Vec<_> = all.iter().filter_map(Expected::answer).cloned().collect();
            let mut meanings = key.run(index, &Vec::from_iter(&terms))?.into_iter().zip(terms);
            for (expected, test) in all.iter_mut().zip(tests).filter(|(expected, _)| expected.answer().is_some()) {
                *expected = match meanings.next() {
                    Some((Some(Expected::Value { answer, .. }), term)) => Expected::Value { answer, term: Some(term) },
                    Some((None, term)) => Expected::Value { answer: term.clone(), term: Some(term) },
                    Some((Some(Expected::Error { .. }), term)) if key.must_keep_its_error(index, test) => {
                        Expected::Value { answer: Tree::leaf(Label::Error), term: Some(term) }
                    }
                    Some((Some(Expected::Endless), _)) => Expected::Endless,
                    _ => Expected::Unspecified,
                };
            }
        }
        if exercise.role == Role::Optimiser && exercise.call.fields() == [exercise.call.gives.clone()] {
            // The solution may rewrite `0 + true` to `true`, and need not.
            let before = key.run(index, &tests.iter().map(|test| &test.children[0]).collect::<Vec<_>>())?;
            for (expected, before) in all.iter_mut().zip(before) {
                let has_a_value = expected.answer().is_some_and(|answer| answer.label != Label::Error);
                if has_a_value && before.is_some_and(|before| before.answer().is_none()) {
                    *expected = Expected::Gap;
                }
            }
        }
        let is_its_checker = |other: &crate::assignment::Exercise| {
            other.role == Role::Checker && other.call.fields() == exercise.call.fields()
        };
        let checker = key.assignment.exercises.iter().position(is_its_checker);
        let checks = exercise.role == Role::Checker
            || checker.is_some_and(|checker| exercise.joins.contains(&key.assignment.exercises[checker].name));
        let types = match checker.filter(|_| !checks && unspecified.contains(&Unspecified::IllTyped)) {
            Some(checker) => key.ask(checker, tests)?,
            None => Vec::new(),
        };
        for (position, (expected, test)) in all.iter_mut().zip(tests).enumerate() {
            let is_ill_typed = types.get(position).is_some_and(|ty| !matches!(ty, Reply::Value(_)));
            let is_open_error = !checks && unspecified.contains(&Unspecified::Errors) && expected.answer().is_none();
            let reason = (key.why_unfair(index, test, expected).or(reasons[position]))
                .or(is_ill_typed.then_some(Unspecified::IllTyped))
                .or(is_open_error.then_some(Unspecified::Errors))
                .filter(|_| *expected != Expected::Endless && !key.expectations[index].examples.contains(test));
            if key.expectations[index].forms.sites(test).is_none() {
                *expected = Expected::Unspecified;
            } else if let Some(reason) = reason {
                *expected = reason.into();
            }
            if !expected.is_specified() {
                *left_out.entry(reason).or_default() += 1;
            }
        }
        Ok(all)
    }

    fn judge(
        &self,
        key: &Key,
        index: usize,
        case: (&Tree, &Expected, &Reply),
        leniency: &Leniency,
    ) -> Option<Judgement> {
        match case {
            (_, Expected::Value { answer, .. }, Reply::Value(got))
                if are_alike(answer, got, &key.expectations[index].forms) =>
            {
                Some(Judgement::Right)
            }
            (test, expected, reply) => key.by_its_choices(index, test, expected, reply, leniency.model.as_ref()?),
        }
    }

    /// The solution's own rewriting may change a type, so only the answer counts.
    fn changes_its_type(&self, _: &Key, _: usize, _: &Tree, _: &Tree) -> bool {
        false
    }

    /// What its suite cannot test is in nobody's marks.
    fn forms_to_earn(&self, key: &Key, index: usize) -> usize {
        key.expectations[index].suite.as_ref().map_or(0, |suite| suite.tested.len())
    }
}

impl Key {
    /// The judgement of a reply that differs from the solution's, if a choice that the function may make accounts for that.
    fn by_its_choices(
        &self,
        index: usize,
        test: &Tree,
        expected: &Expected,
        reply: &Reply,
        model: &Model,
    ) -> Option<Judgement> {
        let (judge, expectations) = (self.assignment.exercises[index].role.judge(), &self.expectations[index]);
        let is_one_sided = |mutation: &&Mutation| {
            model.mutations().contains(mutation) != expectations.model.mutations().contains(mutation)
        };
        if let Some(t) = self.ours(index, test).filter(|t| self.agrees_with_us(index, t, expected)) {
            return match model.gives(&t, judge, &self.answer(index, &t, reply)?) {
                Some(true) => Some(Judgement::Right),
                None if model.mutations().iter().any(|mutation| is_one_sided(&mutation)) => Some(Judgement::Unfair),
                _ => None,
            };
        }
        // We cannot run this one, so it is set aside if it has a construct in which the two have chosen otherwise.
        let has = |construct: Construct| {
            let (forms, source) = (&expectations.forms, &expectations.source);
            forms.in_test(test).iter().any(|form| source.construct_of(&forms.all[form].name) == Some(construct))
        };
        let one_fails = expected.answer().is_none() || !matches!(reply, Reply::Value(_));
        let shows = |mutation: &Mutation| {
            has(mutation.at)
                && (one_fails || !matches!(mutation.mistake.kind(), Kind::Laziness | Kind::Capture | Kind::HostThrows))
        };
        let choices = model.mutations().iter().chain(expectations.model.mutations());
        choices.filter(is_one_sided).any(shows).then_some(Judgement::Unfair)
    }
}
