//! What the laws share.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rungs_core::{Options, Store, Value};
use rungs_engines::Engine;
pub(crate) use rungs_laws::testing::{
    config, ended, every_small_program, every_strategy, fuelled, hit_a_limit, little_fuel, programs, semantics,
    side_by_side,
};
use rungs_syntax::{Expr, Result};

/// All that a run shows: its value or kind of error, and the final store.
pub(crate) fn outcome(engine: Engine, t: &Expr, options: &Options) -> Result<(Result<Value>, Store), TestCaseError> {
    let (result, store) = engine.run_with_store(&rungs_top::term(t.clone())?, options);
    Ok((ended(result)?, store))
}

/// The law that each of `engines` that has these semantics gives what substitution gives, and leaves the same store.
pub(crate) fn agree_with_evals(
    engines: impl IntoIterator<Item = Engine>,
    t: &Expr,
    options: &Options,
) -> TestCaseResult {
    let t = rungs_top::term(t.clone())?;
    let run = |engine: Engine, options: &Options| match engine.run_with_store(&t, options) {
        (Err(limit), _) if limit.kind() == rungs_syntax::ErrorKind::Limit => Err(limit),
        run => Ok(run),
    };
    let by_evals = run(Engine::Subst, options);
    let evals = |given: &Options| {
        if given.limits.fuel == options.limits.fuel { by_evals.clone() } else { run(Engine::Subst, given) }
    };
    for engine in engines.into_iter().filter(|engine| *engine != Engine::Subst && engine.offers(options)) {
        let (by_engine, by_evals) = side_by_side(options, |it| run(engine, it), evals)?;
        prop_assert_eq!(by_engine, by_evals, "`{}` is on the left, and `evals` on the right", engine);
    }
    Ok(())
}
