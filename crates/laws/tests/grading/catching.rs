//! The grader catches faults that hide well.

use rungs_core::eval::{self, Machine, Next, Rules};
use rungs_core::{Env, Store};
use rungs_laws::{Answer, Construct, Expr, Grader, Options, Programs, Stage};
use rungs_stateful_fbae::rules;
use rungs_syntax::{Node, Result};

fn grader(stage: Stage) -> Grader {
    Grader::new(&Programs::at(stage).without_derived_forms())
}

/// Whether a default run catches an evaluator that has these arms before the right ones.
macro_rules! is_caught {
    ($stage:ident, |$m:ident, $env:ident, $t:ident| { $($arms:tt)* }) => {{
        struct Wrong;
        impl Rules for Wrong {
            fn rule($m: &mut Machine<impl Rules>, $env: &Env, $t: &Expr) -> Result<Next> {
                Ok(match $t.node() { $($arms)* _ => return rules::eval($m, $env, $t) })
            }
        }
        let run = |t: &Expr| Answer::from(eval::run::<Wrong>(&Env::new(), &mut Store::new(), t, &Options::new().with_fuel(50_000)));
        grader(Stage::$stage).questions().any(|(t, expected)| run(&t) != expected)
    }};
}

#[test]
fn faults_at_a_boundary_or_only_in_a_large_program_are_caught() {
    assert!(is_caught!(Ae, |m, env, t| {
        Node::Num(n) if n.bits() > 16 => Next::Value(0.into()),
    }));
    assert!(is_caught!(Bae, |m, env, t| {
        Node::Id(x) if env.iter().position(|(name, _)| name == *x) >= Some(48) => Next::Value(0.into()),
    }));
    assert!(is_caught!(Stateful, |m, env, t| {
        Node::New(_) if m.store().cells().len() == 32 => Next::Value(rungs_core::Value::loc(0)),
    }));
    // Several recursive calls, with the second given the answer of the first.
    assert!(is_caught!(Fbae, |m, env, t| {
        Node::Arith(_, l, r) if l == r && matches!(l.node(), Node::App(..)) && l.has_free("n") => Next::Tail(env.clone(), l.clone()),
    }));
}

thread_local! {
    static FORGETFUL: std::cell::Cell<(Construct, usize)> = const { std::cell::Cell::new((Construct::Num, 0)) };
}

#[test]
fn an_effect_that_is_lost_inside_any_operand_is_caught() {
    use Construct::*;
    let binary = [Plus, Minus, Mult, Div, Exp, And, Or, Eq, Neq, Lt, Leq, Gt, Geq, App, Pair, Cons, Set, Seq];
    let unary = [Not, IsZero, If, Bind, Fix, Fst, Snd, Head, Tail, New, Deref];
    let operands = binary.iter().flat_map(|&it| [(it, 0), (it, 1)]).chain(unary.map(|it| (it, 0)));
    let is_missed = |&operand: &(Construct, usize)| {
        FORGETFUL.set(operand);
        !is_caught!(Stateful, |m, env, t| {
            node if node.construct() == FORGETFUL.get().0 => {
                let mut index = 0..;
                let wrap = |t: &Expr| Node::Extension("forgetting".into(), [t.clone()].into()).into();
                let node = node.map(|t, _| if index.next() == Some(FORGETFUL.get().1) { wrap(t) } else { t.clone() });
                rules::eval(m, env, &node.into())?
            }
            Node::Extension(_, operand) => {
                let before = m.store().cells().to_vec();
                let value = m.eval(env, &operand[0])?;
                *m.store() = before.iter().chain(&m.store().cells()[before.len()..]).cloned().collect();
                Next::Value(value)
            }
        })
    };
    assert_eq!(operands.filter(is_missed).collect::<Vec<_>>(), []);
}

#[test]
fn the_questions_are_the_same_for_a_seed_and_keep_within_31_bits() {
    let questions = |seed| grader(Stage::Stateful).with_seed(seed).with_count(300).questions().collect::<Vec<_>>();
    assert!(questions(5) == questions(5) && questions(5) != questions(6));
    assert!(questions(5).iter().all(|(_, answer)| !matches!(answer, Answer::Num(n) if n.bits() > 31)));
}

#[test]
fn programs_shrink_under_a_filter_and_side_by_side() {
    use proptest::prelude::*;
    use proptest::test_runner::{TestError, TestRunner};
    let config = ProptestConfig { failure_persistence: None, max_shrink_iters: 100_000, ..Default::default() };
    let sums = || Programs::at(Stage::Ae).only([Construct::Plus]).prop_filter("no sum", |t| t.size() > 1);
    let outcome = TestRunner::new(config).run(&(sums(), sums(), 0..1_000_000), |(_, _, n)| {
        prop_assert!(n < 7);
        Ok(())
    });
    let Err(TestError::Fail(_, (a, b, n))) = outcome else { panic!("{outcome:?}") };
    assert_eq!(format!("{a}, {b}, {n}"), "0 + 0, 0 + 0, 7");
}

#[test]
fn the_model_with_no_mutation_agrees_with_the_engines() {
    use rungs_core::{Minus, Scope, Strategy};
    use rungs_diagnosis::{Judge, internal::Model};
    let plain = Options::new().with_fuel(20_000);
    let semantics = [
        plain.clone(),
        plain.clone().with_minus(Minus::Int).with_strategy(Strategy::Name),
        plain.with_scope(Scope::Dynamic),
    ];
    for (t, options) in
        Programs::at(Stage::Stateful).including([Construct::If0]).seeded(3).take(1500).zip(semantics.iter().cycle())
    {
        let (model, term) = (Model::new(options, false), t.clone().try_into().unwrap());
        let value = rungs_stateful_fbae::eval_with(&Env::new(), &term, options);
        let is_endless = value.as_ref().is_err_and(|error| error.kind() == rungs_syntax::ErrorKind::Limit);
        assert!(is_endless || model.gives(&t, Judge::Value, &value.into()) == Some(true), "{t}");
        assert_eq!(model.answer(&t, Judge::Type), Some(rungs_stateful_fbae::type_of(&term).into()), "{t}");
    }
}

#[test]
fn recursion_is_asked_for_wherever_a_function_can_tell_when_to_stop() {
    use Construct::*;
    let conditionals: [&[_]; 9] =
        [&[If0], &[If, Boolean], &[If, IsZero], &[If, Eq], &[If, Neq], &[If, Lt], &[If, Leq], &[If, Gt], &[If, Geq]];
    // Its function cannot see its own name.
    fn without_recursion(t: &Expr) -> Expr {
        match t.node().map(|t, _| without_recursion(t)) {
            Node::BindRec(f, a, body) => Node::Bind(f, a, body).into(),
            Node::Fix(f) => Node::App(f, Node::Num(0.into()).into()).into(),
            node => node.into(),
        }
    }
    let run = |t: Expr| Answer::from(rungs_stateful_fbae::evals(&t.try_into().unwrap()));
    for (knot, conditional) in [BindRec, Fix].into_iter().flat_map(|knot| conditionals.map(|it| (knot, it))) {
        let constructs = [&[Num, Id, Plus, Lambda, App, knot], conditional].concat();
        let grader = Grader::new(&Programs::at(Stage::Fbae).only(constructs).well_typed()).with_count(200);
        assert!(grader.questions().any(|(t, right)| run(without_recursion(&t)) != right), "{knot} {conditional:?}");
    }
}

#[test]
fn a_construct_that_was_never_sent_is_named_and_is_not_ok_if_it_was_asked_for() {
    use Construct::*;
    let mut right = |t: &Expr| rungs_stateful_fbae::evals(&t.clone().try_into().unwrap());
    let asked_for = Programs::at(Stage::Fbae).only([Num, Plus, Fst]);
    let report = Grader::new(&asked_for).with_count(100).grade(&mut right).unwrap();
    assert!(*report.never_sent == [Fst] && report.wrong == 0 && !report.is_ok());
    assert!(report.to_string().starts_with("incomplete") && report.to_string().contains("Fst"), "{report}");

    let left_over = Programs::at(Stage::Fbae).without([Pair, Cons, Nil]).well_typed();
    let report = Grader::new(&left_over).grade(&mut right).unwrap();
    assert!(report.is_ok() && *report.never_sent == [Fst, Snd, Head, Tail], "{report}");
    assert!(report.to_string().contains("untested:  Fst, Snd, Head, Tail"), "{report}");
}
