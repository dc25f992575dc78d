//! A law is only as good as the programs that it is tried on.

use std::collections::BTreeSet;

use rungs_engines::{Engine, Term};
use rungs_laws::{Construct, Programs, Stage};
use rungs_syntax::{ErrorKind, Expr};

use crate::support::fuelled;

const SAMPLE: usize = 2000;

fn sample(stage: Stage) -> Vec<Expr> {
    Programs::at(stage).including([Construct::If0]).seeded(1).take(SAMPLE).collect()
}

fn endings(stage: Stage) -> Vec<Option<ErrorKind>> {
    let run = |t: Expr| Engine::Subst.run(&Term::try_from(t).unwrap(), &fuelled()).err().map(|error| error.kind());
    sample(stage).into_iter().map(run).collect()
}

#[test]
fn every_construct_of_a_stage_appears_and_no_other() {
    for &stage in Stage::ALL {
        let seen: BTreeSet<_> = sample(stage).iter().flat_map(|t| t.walk().map(|t| t.node().construct())).collect();
        let writable = |c: &Construct| c.stage() <= stage && !matches!(c, Construct::Loc | Construct::Extension);
        assert_eq!(seen, Construct::ALL.iter().copied().filter(writable).collect(), "at {stage}");
    }
}

#[test]
fn most_programs_reach_a_value_and_hardly_any_a_limit() {
    for &stage in Stage::ALL {
        let endings = endings(stage);
        let count = |ending| endings.iter().filter(|&&it| it == ending).count();
        assert!(count(None) > SAMPLE * 6 / 10, "at {stage}, {} reach a value", count(None));
        let limits = count(Some(ErrorKind::Limit));
        assert!(limits < SAMPLE / 100, "at {stage}, {limits} reach a limit");
    }
}

#[test]
fn every_kind_of_run_time_error_appears() {
    use ErrorKind::{Arithmetic, Bang, EmptyList, Mismatch, Unbound};
    let endings = endings(Stage::Stateful);
    for kind in [Unbound, Mismatch, Arithmetic, EmptyList, Bang] {
        assert!(endings.contains(&Some(kind)), "no program ends in {kind}");
    }
}

#[test]
fn shadowing_and_free_names_are_common() {
    let shadows = |t: &Expr| {
        let binds_again = |t: &Expr, x| t.walk().skip(1).any(|inner| inner.node().binder() == Some(x));
        t.walk().any(|t| t.node().binder().is_some_and(|x| binds_again(t, x)))
    };
    let programs = sample(Stage::Fbae);
    assert!(programs.iter().filter(|t| shadows(t)).count() > SAMPLE / 3);
    assert!(programs.iter().filter(|t| !t.is_closed()).count() > SAMPLE / 20);
}

#[test]
fn any_one_construct_can_be_asked_for_or_left_out() {
    for &construct in Construct::ALL.iter().filter(|&&construct| construct != Construct::Num) {
        let all = || Programs::at(Stage::Stateful);
        let used = |programs: Programs| -> BTreeSet<_> {
            programs
                .seeded(2)
                .take(40)
                .flat_map(|t| t.walk().map(|t| t.node().construct()).collect::<Vec<_>>())
                .collect()
        };
        assert!(!used(all().without([construct])).contains(&construct));
        assert!(used(all().only([construct])).is_subset(&[construct, Construct::Num].into()));
    }
}
