//! What the project's own property tests share: a seeded configuration, and limits that nearly no program reaches.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::Write;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestCaseResult};
pub use rungs_core::internal::value_of;
use rungs_core::{Minus, Options, StageTerm, Store, Strategy as Passing, Value};
use rungs_syntax::{Construct, ErrorKind, Expr, Name, Node, Result};

use crate::Programs;

/// What a failed law says of its two sides.
pub const SIDES: &str = "`eval` is on the left, and `evals` on the right";

/// The constructs that must be asked for.
pub fn additions() -> impl Iterator<Item = Construct> {
    Construct::ALL.iter().copied().filter(|it| it.is_an_addition())
}

/// The programs of a stage, with every construct that it has.
pub fn programs<T: StageTerm>() -> Programs<T> {
    Programs::new().including(additions())
}

/// Seeded, so a run is the same everywhere. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make it longer or different.
pub fn config() -> ProptestConfig {
    let defaults = ProptestConfig::default();
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { defaults.cases } else { 600 };
    let rng_seed = if defaults.rng_seed == RngSeed::Random { RngSeed::Fixed(1) } else { defaults.rng_seed };
    // A law that dropped one program in twenty would be saying too little, and fails.
    let max_global_rejects = cases / 20 + 5;
    ProptestConfig {
        cases,
        rng_seed,
        max_global_rejects,
        max_shrink_iters: 100_000,
        failure_persistence: None,
        ..defaults
    }
}

/// The default semantics, with enough fuel for nearly every generated program.
pub fn fuelled() -> Options {
    let mut options = Options::new().with_fuel(200_000);
    options.limits.bits = 4096;
    options
}

/// Enough for an enumerated program that ends. Many do not, and each of those uses it all.
pub fn little_fuel() -> Options {
    fuelled().with_fuel(100)
}

/// [`little_fuel`] by value, by name and by need.
pub fn every_strategy() -> Vec<Options> {
    Passing::ALL.iter().map(|&strategy| little_fuel().with_strategy(strategy)).collect()
}

/// Stops at a number that a textbook cannot hold.
pub fn within_u64() -> Options {
    let mut options = fuelled();
    options.limits.bits = 64;
    options
}

/// Every meaning of minus, under every strategy.
pub fn semantics() -> impl Strategy<Value = Options> {
    let minus = prop_oneof![Just(Minus::Error), Just(Minus::Zero), Just(Minus::Int)];
    let strategy = proptest::sample::select(Passing::ALL);
    (minus, strategy).prop_map(|(minus, strategy)| fuelled().with_minus(minus).with_strategy(strategy))
}

/// The free names, by the definition and with no trick.
pub fn free(t: &Expr) -> BTreeSet<Name> {
    let mut names = BTreeSet::new();
    match t.node() {
        Node::Id(x) => names.extend([*x]),
        node => node.for_each(|subterm, binder| names.extend(free(subterm).into_iter().filter(|x| Some(*x) != binder))),
    }
    names
}

/// Whether the run was stopped.
pub fn hit_a_limit<T>(result: &Result<T>) -> bool {
    result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit)
}

/// Drops the test case if the run reached a limit: engines count their work differently, so they may differ there.
pub fn ended<T>(result: Result<T>) -> Result<Result<T>, TestCaseError> {
    if hit_a_limit(&result) { Err(TestCaseError::reject("it reached a limit")) } else { Ok(result) }
}

/// Whether `t` ends soon, so that an evaluator with no limits may be given it.
pub fn ends<T: StageTerm>(t: &T) -> bool {
    let rules = T::RULES.expect("it is a stage of the ladder");
    !hit_a_limit(&(rules.evals)(&(rules.runnable)(t.as_ref()), &fuelled().with_fuel(50 * t.as_ref().weight() as u64)))
}

/// The results of two engines. If both reach a limit we cannot tell whether they agree, and the case is dropped. If only one
/// does, it is given far more fuel; should that not be enough, its result is the limit, which equals nothing that the other gave.
pub fn side_by_side<T>(
    options: &Options,
    first: impl Fn(&Options) -> Result<T>,
    second: impl Fn(&Options) -> Result<T>,
) -> Result<(Result<T>, Result<T>), TestCaseError> {
    let more = || options.clone().with_fuel(options.limits.fuel.saturating_mul(50));
    let (a, b) = (first(options), second(options));
    match (hit_a_limit(&a), hit_a_limit(&b)) {
        (false, false) => Ok((a, b)),
        (true, false) => Ok((first(&more()), b)),
        (false, true) => Ok((a, second(&more()))),
        (true, true) => Err(TestCaseError::reject("both reached a limit")),
    }
}

/// All that a run from the empty store shows: its value or error, and the final store. Only a limit leaves nothing to show.
pub fn with_store(run: impl FnOnce(&mut Store) -> Result<Value>) -> Result<(Result<Value>, Store)> {
    let mut store = Store::new();
    match run(&mut store) {
        Err(error) if error.kind() == ErrorKind::Limit => Err(error),
        result => Ok((result, store)),
    }
}

/// Checks `law` on the smallest of `programs`: about `most`, or as many as `RUNGS_SMALL_PROGRAMS` says. Then says how many, and up to what size.
///
/// # Panics
///
/// At the first program that breaks the law, or if the law drops one in five.
pub fn every_small_program<T: Display>(
    what: &str,
    programs: Programs<T>,
    most: u64,
    law: impl Fn(&T) -> TestCaseResult,
) {
    let most = std::env::var("RUNGS_SMALL_PROGRAMS").map_or(most, |it| it.parse().expect("it is a number of programs"));
    let (mut small, mut held, mut dropped) = (programs.smallest(most), 0_u64, 0_u64);
    for t in small.by_ref() {
        match law(&t) {
            Ok(()) => held += 1,
            Err(TestCaseError::Reject(_)) => dropped += 1,
            Err(TestCaseError::Fail(why)) => panic!("the smallest counterexample is `{t}`\n{why}"),
        }
    }
    assert!(held > 4 * dropped, "the law held of {held} programs, and could not tell of {dropped}");
    // `eprintln!` would be hidden unless the test failed.
    let _ = writeln!(std::io::stderr(), "{what}: {small}. Could not tell of {dropped}.");
}
