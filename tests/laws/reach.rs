//! A law is only as good as the programs that it is tried on.

use std::collections::BTreeSet;

use rungs_core::Strategy;
use rungs_engines::{Engine, Row};
use rungs_laws::{Answer, Construct, Programs, Stage};
use rungs_syntax::{ErrorKind, Expr, Printer};

use crate::any_bytes::{NOTATIONS, reads_back};
use crate::model::modelled_answer;
use crate::support::{fuelled, hit_a_limit};

const SAMPLE: usize = 2000;

fn sample(stage: Stage) -> Vec<Expr> {
    Programs::at(stage).including(rungs_laws::testing::additions()).seeded(1).take(SAMPLE).collect()
}

fn endings(stage: Stage) -> Vec<Option<ErrorKind>> {
    let run = |t: Expr| Engine::Subst.run(&rungs_top::term(t).unwrap(), &fuelled()).err().map(|error| error.kind());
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
    use ErrorKind::{Arithmetic, Bang, EmptyList, Mismatch, Raised, Unbound};
    let endings = endings(Stage::Control);
    for kind in [Unbound, Mismatch, Arithmetic, EmptyList, Bang, Raised] {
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
        let all = || Programs::at(Stage::Control);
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

/// The test that a new construct or strategy fails until it has been taught to everything.
#[test]
fn every_construct_and_strategy_reaches_every_engine_notation_and_table_of_rules() {
    use rungs_render::Rule;

    let programs = sample(Stage::TOP);
    for &construct in Construct::ALL.iter().filter(|it| !matches!(it, Construct::Loc | Construct::Extension)) {
        let has_it = |t: &&Expr| t.walk().any(|t| t.node().construct() == construct);
        let t = programs
            .iter()
            .filter(has_it)
            .min_by_key(|t| t.size())
            .unwrap_or_else(|| panic!("{construct} is never generated"));
        for notation in NOTATIONS {
            assert!(
                reads_back(&Printer::new().with_notation(notation).print(t), notation, t),
                "{construct} in {notation:?}"
            );
        }
        let has_a_rule =
            |rules: Vec<Rule>, suffix| rules.iter().any(|it| it.name.starts_with(&format!("{construct}{suffix}")));
        assert!(has_a_rule(Rule::of_typing(), 'T'), "{construct} has no typing rule to show");
        for engine in [Engine::Subst, Engine::Env] {
            assert!(
                construct == Construct::App || has_a_rule(Rule::of_evaluation(engine), 'E'),
                "{construct} has no rule to show"
            );
        }
        let mut modelled = 0;
        for t in programs.iter().filter(has_it).take(10) {
            for &strategy in Strategy::ALL {
                let options = fuelled().with_strategy(strategy);
                let rows = Row::all_built(&rungs_top::term(t.clone()).unwrap(), &options, |_, it| {
                    it.strategy == strategy && it.scope == options.scope
                });
                let results: Vec<_> = rows.iter().map(|it| &it.result).filter(|it| !hit_a_limit(it)).collect();
                assert!(rows.len() >= 3, "`compare` lacks rows for {strategy:?}");
                assert!(results.iter().all(|it| *it == results[0] && it.as_ref().err().is_none_or(|it| it.kind() != ErrorKind::Stage)), "{t}");
                if let Some(result) = results.first()
                    && let Some(answer) = modelled_answer(t, &options)
                {
                    assert_eq!(
                        answer,
                        Answer::from((*result).clone()),
                        "the model lacks {construct} or {strategy:?}: {t}"
                    );
                    modelled += 1;
                }
            }
        }
        assert!(modelled >= 10, "the model of the known mistakes answered only {modelled} runs with {construct}");
    }
}
