//! Every engine agrees with `evals`, in its store too. Each stage's own tests have `eval [] t == evals t`.

use proptest::prelude::*;
use proptest::strategy::Union;
use rungs_core::Env;
use rungs_engines::Engine;
use rungs_laws::{Programs, Stage};

use crate::support::{
    agree_with_evals, config, ended, every_small_program, every_strategy, fuelled, outcome, programs, semantics,
};

/// The higher a stage, the more there is to go wrong, and the more of its programs there are.
fn programs_of_any_stage() -> impl Strategy<Value = rungs_syntax::Expr> {
    Union::new_weighted(
        (1..)
            .zip(Stage::ALL)
            .map(|(rung, &stage)| (rung * rung, Programs::at(stage).including(rungs_laws::testing::additions())))
            .collect(),
    )
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn every_engine_gives_the_same_answer_and_final_store(
        t in programs_of_any_stage(), options in semantics()
    ) {
        agree_with_evals(Engine::built(), &t, &options)?;
    }

    /// Compiled code keeps variables in registers only when nobody asks for the store, so it is run both ways.
    #[test]
    fn all_engines_agree_by_value(t in programs_of_any_stage(), options in semantics()) {
        let options = options.with_strategy(rungs_core::Strategy::Value);
        agree_with_evals(Engine::built(), &t, &options)?;
        let by_substitution = outcome(Engine::Subst, &t, &options)?;
        for engine in Engine::built().filter(|engine| matches!(engine, Engine::Vm | Engine::Native)) {
            prop_assert_eq!(&engine.run(&rungs_top::term(t.clone())?, &options), &by_substitution.0, "on {}", engine);
        }
    }

    /// Quick enough to be tried on millions of programs, which Cranelift is not.
    #[test]
    fn the_four_portable_engines_agree_on_exceptions(
        t in Programs::at(Stage::Control).including(rungs_laws::testing::additions()), options in semantics()
    ) {
        let options = options.with_strategy(rungs_core::Strategy::Value);
        agree_with_evals([Engine::Env, Engine::Step, Engine::Vm], &t, &options)?;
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

#[test]
fn small_steps_and_the_vm_agree_on_every_small_program() {
    every_small_program("step and vm", programs::<rungs_control_fbae::Term>(), 40_000, |t| {
        every_strategy().iter().try_for_each(|options| agree_with_evals([Engine::Step, Engine::Vm], t, options))
    });
}
