//! `eval [] t == evals t`: the same value, with functions equal up to renaming, or the same kind of error.

use proptest::prelude::*;
use rungs_core::Env;
use rungs_engines::Engine;
use rungs_laws::{Programs, Stage};

use crate::support::{config, ended, fuelled, outcome, semantics};

laws!(at ae, abe, bae, fbae, typed, stateful => {
    fn eval_agrees_with_evals_on_closed_terms(t in Programs::<stage::Term>::new().closed()) {
        prop_assert_eq!(ended(stage::eval_with(&Env::new(), &t, &fuelled()))?, ended(stage::evals_with(&t, &fuelled()))?);
    }

    fn eval_agrees_with_evals_on_open_terms_too(t in Programs::<stage::Term>::new()) {
        prop_assert_eq!(ended(stage::eval_with(&Env::new(), &t, &fuelled()))?, ended(stage::evals_with(&t, &fuelled()))?);
    }

    fn eval_agrees_with_evals_by_name(t in Programs::<stage::Term>::new()) {
        let by_name = fuelled().with_strategy(stage::Strategy::Name);
        prop_assert_eq!(ended(stage::eval_with(&Env::new(), &t, &by_name))?, ended(stage::evals_with(&t, &by_name))?);
    }

    fn eval_agrees_with_evals_under_every_minus(
        t in Programs::<stage::Term>::new().with_negative_literals(), options in semantics()
    ) {
        prop_assert_eq!(ended(stage::eval_with(&Env::new(), &t, &options))?, ended(stage::evals_with(&t, &options))?);
    }
});

proptest! {
    #![proptest_config(config())]

    #[test]
    fn every_engine_gives_the_same_answer_and_final_store(
        t in proptest::sample::select(Stage::ALL).prop_flat_map(Programs::at), options in semantics()
    ) {
        let by_substitution = outcome(Engine::Subst, &t, &options)?;
        for &engine in Engine::ALL.iter().filter(|engine| engine.offers(&options)) {
            prop_assert_eq!(&outcome(engine, &t, &options)?, &by_substitution, "on {}", engine);
        }
    }

    #[test]
    fn eval_leaves_the_store_that_evals_leaves(t in Programs::at(Stage::Stateful), options in semantics()) {
        prop_assert_eq!(outcome(Engine::Env, &t, &options)?, outcome(Engine::Subst, &t, &options)?);
    }

    /// An environment is a substitution put off.
    #[test]
    fn eval_in_an_environment_is_evals_after_substitution(t in Programs::<rungs_fbae::Term>::new(), n in 0..9_i64) {
        use rungs_fbae::{build::num, eval_with, evals_with, subst};
        prop_assert_eq!(
            ended(eval_with(&Env::new().bind("x", n), &t, &fuelled()))?,
            ended(evals_with(&subst("x", &num(n), &t), &fuelled()))?
        );
    }
}
