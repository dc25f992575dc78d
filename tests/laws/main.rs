//! The laws of the ladder, each a property test at every stage where it applies.
//!
//! They are seeded, so a run is the same everywhere. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` make it longer or different.

/// States laws once, and tests them at each of the stages named. In them, `stage` is that stage's crate.
macro_rules! laws {
    (at $($stage:ident),+ => $laws:tt) => {
        $(laws!(@one $stage $laws);)+
    };
    (@one $stage:ident { $($(#[$doc:meta])* fn $law:ident($($x:ident in $strategy:expr),+) $body:block)* }) => {
        mod $stage {
            use super::*;
            use crate::stages::$stage as stage;

            proptest::proptest! {
                #![proptest_config(crate::support::config())]
                $($(#[$doc])* #[test] fn $law($($x in $strategy),+) $body)*
            }
        }
    };
}

mod stages {
    pub(crate) use {rungs_abe as abe, rungs_ae as ae, rungs_bae as bae, rungs_fbae as fbae};
    pub(crate) use {rungs_control_fbae as control, rungs_stateful_fbae as stateful, rungs_typed_fbae as typed};
}

mod agreement;
mod algorithm_w;
mod any_bytes;
mod elaboration;
mod ladder;
mod machine;
mod model;
mod need;
mod optimization;
mod prediction;
mod reach;
mod readers;
mod scenes;
mod scope;
mod small_steps;
mod soundness;
mod support;
mod termination;
mod thresholds;
mod trees;
mod typing;
mod working;
