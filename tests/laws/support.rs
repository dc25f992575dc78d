//! What the laws share: the seed, the semantics to range over, and what to do when fuel runs out.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rungs_core::{Minus, Options, Store, Strategy as Passing, Value};
use rungs_engines::{Engine, Term};
use rungs_syntax::{ErrorKind, Expr, Result};

pub(crate) fn config() -> ProptestConfig {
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
pub(crate) fn fuelled() -> Options {
    let mut options = Options::new().with_fuel(200_000);
    options.limits.bits = 4096;
    options
}

/// Every meaning of minus, by value and by name.
pub(crate) fn semantics() -> impl Strategy<Value = Options> {
    let minus = prop_oneof![Just(Minus::Error), Just(Minus::Zero), Just(Minus::Int)];
    let strategy = prop_oneof![Just(Passing::Value), Just(Passing::Name)];
    (minus, strategy).prop_map(|(minus, strategy)| fuelled().with_minus(minus).with_strategy(strategy))
}

pub(crate) fn hit_a_limit<T>(result: &Result<T>) -> bool {
    result.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit)
}

/// Drops the test case if the run reached a limit: engines count their work differently, so they may differ there.
pub(crate) fn ended<T>(result: Result<T>) -> Result<Result<T>, TestCaseError> {
    if hit_a_limit(&result) { Err(TestCaseError::reject("it reached a limit")) } else { Ok(result) }
}

/// All that a run shows: its value or kind of error, and the final store.
pub(crate) fn outcome(engine: Engine, t: &Expr, options: &Options) -> Result<(Result<Value>, Store), TestCaseError> {
    let (result, store) = engine.run_with_store(&Term::try_from(t.clone())?, options);
    Ok((ended(result)?, store))
}
