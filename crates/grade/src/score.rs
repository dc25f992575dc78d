//! What a function earns.
//!
//! It earns the largest part of the language on which it is right: the most forms such that every test made of those
//! alone is passed. So a wrong clause costs no more than a missing one, and a fault costs one form however many tests it
//! spoils. Of those forms, only the ones that passed tests have shown right count. Mending a fault turns failed tests into
//! passed ones, which can only make that part larger, so it never lowers a mark.

use crate::assignment::FormSet;

/// What the tests have shown of one function.
#[derive(Clone, Debug, Default)]
pub(crate) struct Evidence {
    /// The forms whose contrasts it has passed.
    pub(crate) shown: FormSet,
    /// The forms of each test that it failed, or on which we could not tell.
    pub(crate) failed: Vec<FormSet>,
    /// The forms of each test that it passed, and that took some work.
    pub(crate) passed: Vec<FormSet>,
}

/// The search is exact until it has tried so many ways to give forms up, and then keeps the best. Real files need a few hundred.
const MOST_TRIES: usize = 200_000;

/// How many of `total` forms it earns. A failed test always costs one, even if it has a form that earns nothing anyway.
pub(crate) fn out_of(total: usize, evidence: &Evidence) -> usize {
    earned(evidence).len().min(total - usize::from(!evidence.failed.is_empty()))
}

/// The forms that it earns.
fn earned(evidence: &Evidence) -> FormSet {
    let mut failed = evidence.failed.clone();
    failed.sort_by_key(|forms| (forms.len(), *forms));
    let mut least: Vec<FormSet> = Vec::new();
    for forms in failed {
        if !least.iter().any(|smaller| smaller.is_within(forms)) {
            least.push(forms);
        }
    }
    let mut passed = evidence.passed.clone();
    passed.sort_unstable();
    passed.dedup();
    let mut search = Search { shown: evidence.shown, failed: least, best: FormSet::default(), tries: 0 };
    search.giving_up(FormSet::default(), FormSet::default(), &passed);
    search.best
}

struct Search {
    shown: FormSet,
    failed: Vec<FormSet>,
    best: FormSet,
    tries: usize,
}

impl Search {
    /// Looks for forms to give up, besides those that are `given_up` and not among those that are `kept`, until every failed
    /// test has one. `passed` are the passed tests that have none.
    fn giving_up(&mut self, given_up: FormSet, mut kept: FormSet, passed: &[FormSet]) {
        // A form counts only if a passed test that is left has it. So to give up `Num` loses every form that was tested with numbers.
        let left = self.shown.intersection(passed.iter().fold(FormSet::default(), |all, forms| all.union(*forms)));
        self.tries += 1;
        if left.len() <= self.best.len() || self.tries > MOST_TRIES {
            return;
        }
        let open = self.failed.iter().filter(|forms| !forms.meets(given_up));
        let Some(failure) = open.map(|forms| forms.minus(kept)).min_by_key(|forms| forms.len()) else {
            self.best = left;
            return;
        };
        // The rarest form is the likeliest to be at fault, and a good first answer cuts the search short.
        let mut choices: Vec<_> = failure.iter().collect();
        choices.sort_by_cached_key(|form| passed.iter().filter(|forms| forms.contains(*form)).count());
        for form in choices {
            let without: Vec<_> = passed.iter().copied().filter(|forms| !forms.contains(form)).collect();
            self.giving_up(given_up.with(form), kept, &without);
            kept = kept.with(form);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const FORMS: usize = 7;

    /// Some tests, each with whether it is passed.
    fn outcomes() -> impl Strategy<Value = Vec<(FormSet, bool)>> {
        let forms = proptest::collection::vec(0..FORMS, 1..4).prop_map(FormSet::from_iter);
        proptest::collection::vec((forms, proptest::bool::weighted(0.85)), 1..40)
    }

    fn evidence(outcomes: &[(FormSet, bool)]) -> Evidence {
        let those = |wanted| {
            outcomes.iter().filter(|(_, is_passed)| *is_passed == wanted).map(|(forms, _)| *forms).collect::<Vec<_>>()
        };
        Evidence { shown: (0..FORMS).collect(), failed: those(false), passed: those(true) }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn it_earns_as_much_as_the_best_of_all_parts_of_the_language(outcomes in outcomes()) {
            let worth = |bits: usize| {
                let part: FormSet = (0..FORMS).filter(|form| bits & 1 << form != 0).collect();
                let within = || outcomes.iter().filter(move |(forms, _)| forms.is_within(part));
                let used = within().fold(FormSet::default(), |all, (forms, _)| all.union(*forms));
                if within().all(|(_, is_passed)| *is_passed) { used.len() } else { 0 }
            };
            prop_assert_eq!(Some(earned(&evidence(&outcomes)).len()), (0..1 << FORMS).map(worth).max());
        }

        #[test]
        fn no_failed_test_is_made_of_earned_forms_alone(outcomes in outcomes()) {
            let earned = earned(&evidence(&outcomes));
            prop_assert!(outcomes.iter().all(|(forms, is_passed)| *is_passed || !forms.is_within(earned)));
        }

        #[test]
        fn passing_more_tests_never_earns_less(outcomes in outcomes(), mended in 0..FORMS) {
            let better: Vec<_> = outcomes.iter().map(|(forms, is_passed)| (*forms, *is_passed || forms.contains(mended))).collect();
            prop_assert!(earned(&evidence(&better)).len() >= earned(&evidence(&outcomes)).len());
        }
    }

    #[test]
    fn a_form_that_is_not_shown_earns_nothing() {
        let (one, both) = (FormSet::from_iter([0]), FormSet::from_iter([0, 1]));
        assert_eq!(earned(&Evidence { shown: one, failed: Vec::new(), passed: vec![both] }), one);
    }

    #[test]
    fn a_failed_test_is_never_free() {
        let (marked, unmarked) = (FormSet::from_iter([0, 1]), FormSet::from_iter([2]));
        let with = |failed| Evidence { shown: marked, failed, passed: vec![marked] };
        assert_eq!([out_of(2, &with(Vec::new())), out_of(2, &with(vec![unmarked]))], [2, 1]);
    }

    /// In each group of three forms any two fail together, so there are 3^20 best answers to go through.
    #[test]
    fn a_search_that_is_too_long_keeps_the_best_that_it_has_found() {
        let failed = (0..60).map(|form| FormSet::from_iter([form, form / 3 * 3 + (form + 1) % 3])).collect();
        let passed = (0..60).map(|form| FormSet::from_iter([form])).collect();
        assert_eq!(earned(&Evidence { shown: (0..60).collect(), failed, passed }).len(), 20);
    }
}
