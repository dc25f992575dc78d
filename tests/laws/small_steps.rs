//! Small steps are the same semantics, told more slowly.

use std::ops::ControlFlow;

use proptest::prelude::*;
use rungs_core::{Options, Strategy as Passing};
use rungs_engines::{Engine, Verdict, check_chain};
use rungs_laws::Construct;
use rungs_render::{Colour, Derivation, trace};
use rungs_syntax::{ErrorKind, Expr, Reader};

use crate::soundness::can_have_type;
use crate::support::{agree_with_evals, ended, fuelled, outcome, programs, semantics};

/// The terms that the first steps of `t` lead to, and the kind of error if it gets stuck among them.
fn run(t: &Expr, options: &Options) -> Vec<Result<Expr, ErrorKind>> {
    let steps = rungs_top::steps(&rungs_top::term(t.clone()).unwrap(), options).unwrap();
    steps.take(40).map(|step| step.map(|step| step.term).map_err(|error| error.kind())).collect()
}

laws!(at ae, abe, bae, fbae, typed, stateful, control => {
    fn small_steps_agree_with_evals(t in programs::<stage::Term>(), options in semantics()) {
        prop_assert_eq!(ended(stage::steps(&t, &options)?.finish())?, ended(stage::evals_with(&t, &options))?);
        agree_with_evals([Engine::Step], &t, &options)?;
    }

    fn progress_a_well_typed_term_is_never_stuck_on_a_mismatch_or_a_name(
        t in programs::<stage::Term>().well_typed(), options in semantics()
    ) {
        prop_assert!(!matches!(run(&t, &options).last(), Some(Err(ErrorKind::Mismatch | ErrorKind::Unbound))));
    }

    fn preservation_a_step_keeps_the_type(t in programs::<stage::Term>().well_typed().with_size(24), options in semantics()) {
        let ty = stage::type_of(&t)?;
        for next in run(&t, &options).into_iter().flatten().take(15) {
            prop_assert!(can_have_type(&next, &ty), "{} is no {}", next, ty);
        }
    }

    fn a_closed_term_stays_closed(t in programs::<stage::Term>().closed(), options in semantics()) {
        prop_assert!(run(&t, &options).iter().flatten().all(Expr::is_closed));
    }

    fn a_proof_tree_concludes_what_the_evaluator_gives(t in programs::<stage::Term>().with_size(16), most in 1..60_usize) {
        let (result, _) = outcome(Engine::Subst, &t, &fuelled())?;
        let derivation = Derivation::of_evaluation(&rungs_top::term(t.into())?, Engine::Subst, &fuelled(), most)?;
        prop_assert_eq!(derivation.error(), result.as_ref().err());
        if let Ok(value) = result.map(|value| value.to_string()) && value.len() < 500 {
            let conclusion = format!(" ⇓ {value}");
            prop_assert!(derivation.root().judgement().contains(&conclusion));
        }
        prop_assert!(derivation.text(60).lines().all(|line| line.chars().count() <= 60));
    }
});

mod without_a_store {
    use super::*;

    laws!(at ae, abe, bae, fbae, typed => {
        /// The step depends on the term alone: not on how the run came to it, nor on where the driver had its focus.
        /// By need it also depends on which copies are one thunk, which a term does not show.
        fn a_step_is_deterministic(
            t in programs::<stage::Term>().with_size(24),
            options in semantics().prop_filter("by need", |it| it.strategy != Passing::Need)
        ) {
            let terms: Vec<_> = run(&t, &options).into_iter().flatten().collect();
            for pair in terms.windows(2) {
                let afresh = stage::step_with(&pair[0].clone().try_into()?, &options)?;
                prop_assert_eq!(afresh.as_deref(), Some(&pair[1]));
            }
        }

        fn every_trace_passes_check(t in programs::<stage::Term>().with_size(16), options in semantics()) {
            let mut lines = Vec::new();
            let _ = trace(&rungs_top::term(t.into())?, &options, |line| {
                lines.push(line.text(Colour::Off));
                if lines.len() < 12 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
            // A huge term is shown cut short, and cannot be read back.
            lines.truncate(lines.iter().position(|line| line.contains('…')).unwrap_or(lines.len()));
            let (first, links) = Reader::new().read_chain(&lines.join("\n"))?;
            prop_assert_eq!(check_chain(&first, &links, &options)?, Verdict::Ok);
        }
    });
}

mod in_bae {
    use super::*;

    laws!(at bae => {
        /// By name it need not: `bind` may copy a large term.
        fn every_step_by_value_shrinks_the_term(t in programs::<stage::Term>().without_derived_forms().without([Construct::Exp])) {
            let sizes = run(&t, &fuelled().with_strategy(Passing::Value)).into_iter().flatten().map(|t| t.size());
            prop_assert!([t.size()].into_iter().chain(sizes).is_sorted_by(|before, after| before > after));
        }
    });
}
