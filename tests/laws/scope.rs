//! Scope only matters once a body can be run somewhere other than where it was written.

use proptest::prelude::*;
use proptest::test_runner::{TestError, TestRunner};
use rungs_core::{Env, Scope};
use rungs_laws::Programs;

use crate::support::{config, ended, fuelled, programs, semantics};

laws!(at bae => {
    fn dynamic_scope_agrees_with_static(t in programs::<stage::Term>(), options in semantics()) {
        let dynamic = options.clone().with_scope(Scope::Dynamic);
        prop_assert_eq!(stage::eval_with(&Env::new(), &t, &dynamic), stage::eval_with(&Env::new(), &t, &options));
    }
});

#[test]
fn proptest_finds_a_program_of_fbae_on_which_dynamic_scope_differs() {
    let outcome = TestRunner::new(config()).run(&Programs::<rungs_fbae::Term>::new().well_typed(), |t| {
        let under = |scope| ended(rungs_fbae::eval_with(&Env::new(), &t, &fuelled().with_scope(scope)));
        prop_assert_eq!(under(Scope::Dynamic)?, under(Scope::Static)?);
        Ok(())
    });
    let Err(TestError::Fail(_, witness)) = outcome else { panic!("no difference was found: {outcome:?}") };
    assert!(witness.size() <= 12, "{witness} was not shrunk well");
}
