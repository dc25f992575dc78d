//! Which programs are sure to end. Fuel stands in for "for ever", and numbers are kept from growing by leaving out `^`.

use proptest::prelude::*;
use rungs_core::{Env, Strategy};
use rungs_laws::Construct::{BindRec, Exp, Fix, New, Var, While};

use crate::support::{hit_a_limit, programs, semantics};

mod with_types {
    use super::*;

    laws!(at fbae, typed, stateful, control => {
        fn a_well_typed_program_without_fix_and_the_store_ends(
            t in programs::<stage::Term>().well_typed().without([Fix, BindRec, While, New, Var, Exp]),
            options in semantics()
        ) {
            // By name, each nested call may double the work, and no fuel would do for a large program.
            let options = if options.strategy == Strategy::Name && t.size() > 80 { options.with_strategy(Strategy::Need) } else { options };
            prop_assert!(!hit_a_limit(&stage::eval_with(&Env::new(), &t, &options.with_fuel(50_000_000))));
        }
    });
}

laws!(at bae => {
    /// By value, `eval` visits each node at most once. A derived form expands to at most three.
    fn a_closed_program_ends_within_fuel_linear_in_its_size(t in programs::<stage::Term>().closed().without([Exp])) {
        let options = stage::Options::new().with_fuel(3 * t.size() as u64 + 100);
        prop_assert!(!hit_a_limit(&stage::eval_with(&Env::new(), &t, &options)));
    }

    fn a_closed_program_ends_by_substitution(
        t in programs::<stage::Term>().closed().without([Exp]), options in semantics()
    ) {
        prop_assert!(!hit_a_limit(&stage::evals_with(&t, &options)));
    }
});

/// Why the law above leaves out `var` as well as `new`.
#[test]
fn a_well_typed_program_can_loop_through_the_store_alone() {
    use rungs_stateful_fbae::{Options, eval_with, parse, type_of};
    let knot = parse("var f := lambda x in 0 in f := (lambda x in f x) ; f 0").unwrap();
    assert!(type_of(&knot).is_ok() && hit_a_limit(&eval_with(&Env::new(), &knot, &Options::new().with_fuel(10_000))));
}
