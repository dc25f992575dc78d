//! Which programs are sure to end. Fuel stands in for "for ever", and numbers are kept from growing by leaving out `^`.

use proptest::prelude::*;
use rungs_core::Env;
use rungs_laws::Construct::{BindRec, Exp, Fix, New, While};
use rungs_laws::Programs;

use crate::support::{hit_a_limit, semantics};

mod with_types {
    use super::*;

    laws!(at fbae, typed, stateful => {
        fn a_well_typed_program_without_fix_and_the_store_ends(
            t in Programs::<stage::Term>::new().well_typed().without([Fix, BindRec, While, New, Exp]),
            options in semantics()
        ) {
            prop_assert!(!hit_a_limit(&stage::eval_with(&Env::new(), &t, &options.with_fuel(50_000_000))));
        }
    });
}

laws!(at bae => {
    /// By value, `eval` visits each node at most once. A derived form expands to at most three.
    fn a_closed_program_ends_within_fuel_linear_in_its_size(t in Programs::<stage::Term>::new().closed().without([Exp])) {
        let options = stage::Options::new().with_fuel(3 * t.size() as u64 + 100);
        prop_assert!(!hit_a_limit(&stage::eval_with(&Env::new(), &t, &options)));
    }

    fn a_closed_program_ends_by_substitution(
        t in Programs::<stage::Term>::new().closed().without([Exp]), options in semantics()
    ) {
        prop_assert!(!hit_a_limit(&stage::evals_with(&t, &options)));
    }
});
