//! What the laws share.

use proptest::prelude::*;
use rungs_core::{Options, Store, Value};
use rungs_engines::Engine;
pub(crate) use rungs_laws::testing::{config, ended, fuelled, hit_a_limit, programs, semantics};
use rungs_syntax::{Expr, Result};

/// All that a run shows: its value or kind of error, and the final store.
pub(crate) fn outcome(engine: Engine, t: &Expr, options: &Options) -> Result<(Result<Value>, Store), TestCaseError> {
    let (result, store) = engine.run_with_store(&rungs_top::term(t.clone())?, options);
    Ok((ended(result)?, store))
}
