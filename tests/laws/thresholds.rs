//! Some tricks start only past a threshold, which no small program reaches. So here random programs are made large, or are
//! run many times over. Each law names the tricks that it is for, and fails unless it has been through them.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{TestCaseResult, TestRunner};
use rungs_control_fbae::{Term, eval_with, evals_with, parse};
use rungs_core::{Env, Options, Scope};
use rungs_engines::Engine;
use rungs_laws::Programs;
use rungs_laws::testing::free;
use rungs_syntax::internal::Trick;
use rungs_syntax::{Expr, Node};

use crate::support::{agree_with_evals, config, ended, fuelled, programs, semantics};

/// Checks `law` on one in `rarity` of the usual number of cases, and that at least a quarter of them used each trick.
fn crossing<S: Strategy>(tricks: &[Trick], rarity: u32, cases: S, law: impl Fn(S::Value) -> TestCaseResult) {
    let config = ProptestConfig { cases: config().cases.div_ceil(rarity), max_shrink_iters: 2000, ..config() };
    let crossings = RefCell::new(Vec::new());
    let outcome = TestRunner::new(config.clone()).run(&cases, |case| {
        let before: Vec<_> = tricks.iter().map(|trick| trick.uses()).collect();
        law(case)?;
        crossings
            .borrow_mut()
            .extend(tricks.iter().zip(before).filter(|(it, before)| it.uses() > *before).map(|it| *it.0));
        Ok(())
    });
    outcome.unwrap();
    for trick in tricks {
        let count = crossings.borrow().iter().filter(|it| *it == trick).count() as u32;
        assert!(count > config.cases / 4, "only {count} of {} cases went through {trick:?}", config.cases);
    }
}

/// Programs that have a value, so that what is put around them gets to run.
fn with_a_value(programs: Programs<Term>) -> impl Strategy<Value = Term> {
    programs.prop_filter("it has no value", |t| evals_with(t, &fuelled().with_fuel(500)).is_ok())
}

/// `t` with so many unused binds just inside each of its binders, so that every lookup has a long way to go.
fn padded(t: &Expr, binds: usize) -> Expr {
    let pad = |body, n: usize| Node::Bind(format!("pad{}", n % 50).into(), Node::Num(n.into()).into(), body).into();
    // The two lambdas of a pattern must stay together.
    let padding = |inner: &Expr| if matches!(inner.node(), Node::Lambda(..)) { 0 } else { binds };
    let inside =
        |inner: &Expr, binder: Option<_>| (0..binder.map_or(0, |_| padding(inner))).fold(padded(inner, binds), pad);
    t.node().map(inside).into()
}

#[test]
fn a_far_lookup_finds_the_newest_binding() {
    let cases = (programs::<Term>().with_size(24), 30..100_usize, semantics());
    crossing(&[Trick::Index], 3, cases, |(t, binds, options)| {
        let long = Term::try_from(padded(&t, binds))?;
        agree_with_evals([Engine::Env], &long, &options.with_fuel(5_000_000))?;
        prop_assert_eq!(rungs_control_fbae::type_of(&long), rungs_control_fbae::type_of(&t));
        Ok(())
    });
}

#[test]
fn a_program_that_is_run_many_times_over_means_the_same_on_every_engine() {
    let law = || {
        let tricks = [Trick::Sweep, Trick::KeptUnfolding, Trick::StackGrowth, Trick::Collection];
        crossing(&tricks, 15, (with_a_value(programs().with_size(24)), semantics()), |(t, options)| {
            // The results are kept, so that there is something for a collection to move. Each closure uses a shadowed name, the
            // counter, and the recursive function that made it, which needs a name that the closure does not mention. It is
            // called only at the end, long after any sweep.
            let source = format!(
                "bind k = 1 in bind k = 2 in bind none = [] in \
                 bind rec make n = if n = 0 then none else bind! n = n in \
                     (({t}), lambda u in (lambda u in (make u = [], k + n)) 0) : make (n - 1) in \
                 bind rec call l = match l with [] -> [] | h :: t -> (h.1, h.2 0) : call t in \
                 call (make 600)"
            );
            // By name, `l` would be made again at each use.
            let strategy = if options.strategy.is_eager() { options.strategy } else { rungs_core::Strategy::Need };
            agree_with_evals(
                Engine::built(),
                &parse(&source)?.into(),
                &options.with_strategy(strategy).with_fuel(50_000_000),
            )
        });
    };
    // Only a little of this stack is left for the engines, however small their frames are.
    std::thread::Builder::new().stack_size(320 << 10).spawn(law).unwrap().join().unwrap();
}

#[test]
fn a_long_loop_that_gets_somewhere_changes_nothing_under_either_scope() {
    let cases = (with_a_value(programs().with_size(12)), prop::sample::select(&[Scope::Static, Scope::Dynamic]));
    crossing(&[Trick::CycleCheck, Trick::DynamicSweep], 50, cases, |(t, scope)| {
        let after = |turns: usize| {
            let source = format!(
                "bind k = 1 in bind k = 2 in var i := 0 in \
                 bind rec spin u = if i = {turns} then (k, (i := 0, ({t}))) else (i := i + 1 ; spin skip) in spin skip"
            );
            eval_with(&Env::new(), &parse(&source)?, &Options::new().with_scope(scope).with_fuel(1_000_000))
        };
        prop_assert_eq!(after(15_000), ended(after(1))?);
        Ok(())
    });
}

/// `t` with `vast` beside each name, which makes every term around that name vast too.
fn weighted(t: &Expr, vast: &Expr) -> Expr {
    match t.node() {
        Node::Id(_) => Node::Pair(t.clone(), vast.clone()).into(),
        node => node.map(|subterm, _| weighted(subterm, vast)).into(),
    }
}

#[test]
fn a_vast_shared_term_has_the_free_names_of_its_parts() {
    let vast = (0..24).fold(Expr::from(Node::Nil), |half, _| Node::Pair(half.clone(), half).into());
    crossing(&[Trick::SharedFreeNames], 3, programs::<Term>(), |t| {
        for part in t.walk() {
            prop_assert_eq!(weighted(part, &vast).free_names().into_iter().collect::<BTreeSet<_>>(), free(part));
        }
        Ok(())
    });
}
