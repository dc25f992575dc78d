//! The checker accepts just what Algorithm W does, and gives the same principal type. Soundness notices a checker that lets too
//! much through only if the bad part is run, and never notices one that is too strict. This notices both.
//!
//! The textbook checkers are a third opinion, in the tests of their stages.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rungs_core::step::with_subterm;
use rungs_laws::{Programs, Stage};
use rungs_syntax::{Expr, Node};

use crate::algorithm_w::principal_type;
use crate::support::{config, every_small_program, programs};

pub(crate) fn agrees_with_algorithm_w(t: &Expr) -> TestCaseResult {
    let by_checker = rungs_control_fbae::type_of(&t.clone().try_into()?).ok();
    prop_assert_eq!(
        by_checker,
        principal_type(t),
        "the checker is on the left, and Algorithm W on the right, for {}",
        t
    );
    Ok(())
}

#[test]
fn on_every_small_program() {
    for stage in [Stage::Abe, Stage::Fbae, Stage::Typed, Stage::Stateful, Stage::Control] {
        let programs = Programs::at(stage).including(rungs_laws::testing::additions()).closed();
        let most = if stage == Stage::Fbae { 60_000 } else { 20_000 };
        every_small_program(&format!("types at {stage}"), programs, most, agrees_with_algorithm_w);
    }
}

/// `t` with its nth subterm changed.
fn edited(t: &Expr, mut n: usize, change: &impl Fn(&Expr) -> Expr) -> Expr {
    for (hole, subterm) in t.node().subterms().into_iter().enumerate() {
        if n < subterm.size() {
            return with_subterm(t, hole, &edited(subterm, n, change));
        }
        n -= subterm.size();
    }
    change(t)
}

/// `t` with one slip: a subterm gives way to another part of the program or to `stray`, or is used twice, or is put in a cell.
fn with_a_slip(t: &Expr, stray: &Expr, [kind, place, other]: [usize; 3]) -> Expr {
    let change = |old: &Expr| match kind % 5 {
        0 | 1 => t.walk().nth(other % t.size()).unwrap().clone(),
        2 => stray.clone(),
        3 => Node::Pair(old.clone(), old.clone()).into(),
        _ => Node::Deref(Node::New(old.clone()).into()).into(),
    };
    let slipped = edited(t, place % t.size(), &change);
    if slipped.walk().all(|t| t.node().is_well_formed()) { slipped } else { t.clone() }
}

laws!(at fbae, typed, control => {
    fn on_well_typed_programs_and_with_one_slip_put_in(
        t in programs::<stage::Term>().well_typed().with_size(24),
        stray in programs::<stage::Term>().with_size(3),
        slips in prop::array::uniform4(any::<[usize; 3]>())
    ) {
        agrees_with_algorithm_w(&t)?;
        for slip in slips {
            agrees_with_algorithm_w(&with_a_slip(&t, &stray, slip))?;
        }
    }
});

proptest! {
    #![proptest_config(config())]

    /// The type of `(x, x)` shows whether `x` is polymorphic, and in which variables. `y` is there to be left alone.
    #[test]
    fn on_what_a_bind_makes_polymorphic(
        bound in prop::sample::select(Programs::at(Stage::Control).smallest(20_000).map(|t| t.to_string()).collect::<Vec<_>>()),
        outside in prop::sample::select(&["lambda y in", "var y := [] in", "bind y = [] in"])
    ) {
        for binder in ["bind", "bind!", "bind rec"] {
            let source = format!("{outside} bind x = y in {binder} z = ({bound}) in (y, (z, z))");
            agrees_with_algorithm_w(&rungs_control_fbae::parse(&source)?.into())?;
        }
    }
}
