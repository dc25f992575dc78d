//! The tests of one exercise, made once for a whole class.
//!
//! A test that a function passes shows little by itself: `bind x = 1 in 2` is passed by one that never binds anything. So
//! the suite also has *contrasts*: two tests that differ in one subterm, and in their answers. That subterm *matters*. A
//! form is tested only if it matters somewhere, and so does each of its operands.

mod grow;
mod kinds;
mod loops;
mod maker;
mod patterns;
mod probes;
mod stubborn;

use rungs_syntax::Result;

use crate::assignment::{FormSet, Forms};
use crate::tree::{Tree, Word};
use maker::SuiteMaker;

#[derive(Debug)]
pub(crate) struct Suite {
    pub(crate) forms: Forms,
    /// The simplest come first.
    pub(crate) tests: Vec<Test>,
    contrasts: Vec<Contrast>,
    /// The forms that a function which passes every test has been shown to get right.
    pub(crate) tested: FormSet,
}

#[derive(Clone, Debug)]
pub(crate) struct Test {
    /// A tuple, with a part for each variable of the call.
    pub(crate) input: Tree,
    pub(crate) forms: FormSet,
    pub(crate) expected: Expected,
}

/// What the oracle makes of a test.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Expected {
    Value {
        /// For a function that rewrites a term, this is what that term comes to when it is run.
        answer: Tree,
        /// The solution's own rewriting.
        term: Option<Tree>,
    },
    Error {
        /// Whether it is told in the result, and not by an exception.
        is_signalled: bool,
        /// Which error it must be, if that matters.
        which: Option<Word>,
    },
    /// It is not fair to ask, as the oracle has no rule for it. That still tells it from a test with a value.
    Gap,
    /// It is not fair to ask, as the oracle does not finish. That too tells it from a test with a value.
    Endless,
    /// It is not fair to ask, for some other reason.
    Unspecified,
}

#[derive(Clone, Copy, Debug)]
struct Contrast {
    part: Part,
    /// By their indices: a test, and the same with one subterm replaced.
    tests: [usize; 2],
}

/// A form, or the field with this index of a form.
type Part = (usize, Option<usize>);

/// What a suite is made from.
pub(crate) struct Recipe<'a> {
    pub(crate) forms: Forms,
    /// Tests to start from: ours, translated, and the teacher's.
    pub(crate) seeds: Vec<Tree>,
    pub(crate) oracle: &'a mut dyn FnMut(&[&Tree]) -> Result<Vec<Expected>>,
    /// About how many questions the oracle may be asked while tests are grown.
    pub(crate) budget: usize,
    pub(crate) seed: u64,
    /// Whether the oracle may pass over an error only because its host is lazy, which another right function need not do.
    pub(crate) may_skip_errors: bool,
    /// Whether the function looks for patterns to rewrite, so that it treats a literal otherwise than what comes to one.
    pub(crate) rewrites: bool,
}

impl Expected {
    pub(crate) fn is_specified(&self) -> bool {
        matches!(self, Expected::Value { .. } | Expected::Error { .. })
    }

    pub(crate) fn answer(&self) -> Option<&Tree> {
        if let Expected::Value { answer, .. } = self { Some(answer) } else { None }
    }

    pub(crate) fn term(&self) -> Option<&Tree> {
        if let Expected::Value { term, .. } = self { term.as_ref() } else { None }
    }

    /// Whether a function must do some work to give it, as it need not to fail or to give back what it was given.
    pub(crate) fn takes_work(&self, input: &Tree) -> bool {
        let Expected::Value { answer, term } = self else { return false };
        let given = term.as_ref().unwrap_or(answer);
        given != input && !input.children.contains(given)
    }
}

impl Test {
    pub(crate) fn takes_work(&self) -> bool {
        self.expected.takes_work(&self.input)
    }
}

impl Suite {
    pub(crate) fn new(mut recipe: Recipe<'_>) -> Result<Suite> {
        let (forms, seeds) = (recipe.forms.clone(), std::mem::take(&mut recipe.seeds));
        let mut maker = SuiteMaker::new(&forms, recipe);
        maker.plant(seeds)?;
        // Probes are put in the contexts that growth has found, and growth then goes on from the probes.
        maker.plant_the_stubborn()?;
        maker.grow(maker.budget / 2)?;
        maker.probe()?;
        maker.grow(maker.budget / 2)?;
        maker.balance()?;
        maker.contrast_the_failing()?;
        let (tests, contrasts) = maker.finish();
        let mut suite = Suite { forms, tests, contrasts, tested: FormSet::default() };
        suite.tested = suite.shown(&vec![true; suite.tests.len()]);
        Ok(suite)
    }

    /// The forms that are shown right by the tests that were passed.
    pub(crate) fn shown(&self, is_passed: &[bool]) -> FormSet {
        let passed = self.contrasts.iter().filter(|contrast| contrast.tests.iter().all(|test| is_passed[*test]));
        let parts = std::collections::HashSet::<Part>::from_iter(passed.map(|contrast| contrast.part));
        let is_shown = |form: usize| {
            parts.contains(&(form, None))
                && self.forms.all[form].operands.iter().all(|field| parts.contains(&(form, Some(*field))))
        };
        self.forms.marked().map(|(form, _)| form).filter(|form| is_shown(*form)).collect()
    }

    /// Why a form is not tested.
    pub(crate) fn why_untested(&self, form: usize) -> String {
        let has_part = |field: Option<usize>| self.contrasts.iter().any(|contrast| contrast.part == (form, field));
        match self.forms.all[form].operands.iter().find(|field| !has_part(Some(**field))) {
            _ if self.forms.all[form].has_unknown_field => "no program can be made with it".into(),
            Some(field) if has_part(None) => format!("no program was found in which its field {} matters", field + 1),
            _ => "no program was found in which it matters".into(),
        }
    }
}
