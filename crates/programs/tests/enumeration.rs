//! That the enumeration has every small program, once, and smallest first.
#![cfg(feature = "ladder")]

use std::collections::HashSet;

use rungs_syntax::Construct::{self, *};
use rungs_syntax::{Stage, parse};

use rungs_programs::Programs;
use rungs_programs::internal::set_of;
use rungs_programs::testing::additions;

#[test]
fn sums_are_counted_by_the_catalan_numbers() {
    // With k additions there are Catalan(k) trees, and three numbers for each of their k + 1 leaves.
    let sums: Vec<_> = Programs::at(Stage::Ae).only([Plus]).smallest(2000).collect();
    let of_size = |size| sums.iter().filter(|t| t.size() == size).count();
    assert_eq!([1, 2, 3, 5, 7].map(of_size), [3, 0, 9, 2 * 27, 5 * 81]);
}

#[test]
fn each_is_in_the_set_and_comes_once_in_order_of_size() {
    for &stage in Stage::ALL {
        let all = Programs::at(stage).including(additions());
        for programs in [all.clone().closed(), all.clone().well_typed(), all.with_negative_literals()] {
            let small: Vec<_> = programs.smallest(5000).collect();
            assert!((500..=5000).contains(&small.len()), "{} at {stage}", small.len());
            assert!(small.iter().all(|t| set_of(&programs).contains(t)));
            assert!(small.is_sorted_by_key(|t| t.size()));
            assert_eq!(small.iter().collect::<HashSet<_>>().len(), small.len());
        }
    }
}

#[test]
fn every_construct_is_reached() {
    let mut missing: HashSet<_> = Construct::ALL.iter().copied().collect();
    for t in Programs::at(Stage::TOP).including(additions()).smallest(30_000) {
        missing.remove(&t.node().construct());
    }
    assert_eq!(missing, [Loc, Extension].into());
}

#[test]
fn the_programs_of_the_classic_bugs_are_reached() {
    let small: HashSet<_> = Programs::at(Stage::Fbae).including(additions()).closed().smallest(60_000).collect();
    for source in ["lambda x in x x", "fix (lambda x in isZero x)", "lambda x in bind y = lambda y in x y in y"] {
        assert!(small.contains(&parse(source).unwrap()), "{source}");
    }
}
