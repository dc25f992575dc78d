//! The grader tells each fault once, in the rule that has it, and gives a name only where one fits.

use rungs_core::eval::{self, Machine, Next, Rules};
use rungs_core::{Env, Store, Value};
use rungs_laws::{Answer, Construct, Expr, Failure, Grader, Mistake, Options, Programs, Stage, Subject};
use rungs_stateful_fbae::rules;
use rungs_syntax::{Arith, Node, Result};

fn grader(stage: Stage) -> Grader {
    Grader::new(&Programs::at(stage).without_derived_forms())
}

/// The construct of each failure, with its name if it has one.
fn told(stage: Stage, subject: &mut impl Subject) -> String {
    let tell = |it: &Failure| {
        let name = it.diagnosis.mistake().map_or(String::new(), |it| format!(" {}", it.name()));
        format!("{}{name}", it.construct.map_or("?", Construct::name))
    };
    let mut all: Vec<_> = grader(stage).with_count(300).grade(subject).unwrap().failures.iter().map(tell).collect();
    all.sort();
    all.join(", ")
}

/// What is told of an evaluator that has these arms before the right ones.
macro_rules! told {
    ($stage:ident, |$m:ident, $env:ident| { $($arms:tt)* }) => {{
        struct Wrong;
        impl Rules for Wrong {
            fn rule($m: &mut Machine<impl Rules>, $env: &Env, t: &Expr) -> Result<Next> {
                Ok(match t.node() { $($arms)* _ => return rules::eval($m, $env, t) })
            }
        }
        let options = Options::new().with_fuel(20_000);
        told(Stage::$stage, &mut |t: &Expr| Answer::from(eval::run::<Wrong>(&Env::new(), &mut Store::new(), t, &options)))
    }};
}

/// A slip that no catalogue has.
fn spoilt(value: Value) -> Value {
    i64::try_from(value.clone()).map_or(value, |n| (n.saturating_add(100)).into())
}

/// The right rule for `node`, which is given as it is so that no wrong arm meets it again.
fn rightly(m: &mut Machine<impl Rules>, env: &Env, node: Node) -> Result<Value> {
    match rules::eval(m, env, &node.into())? {
        Next::Value(value) => Ok(value),
        Next::Tail(env, t) => m.eval(&env, &t),
        _ => unreachable!("the stages ask for nothing else"),
    }
}

thread_local! {
    static SPOILT: std::cell::Cell<&'static [Construct]> = const { std::cell::Cell::new(&[]) };
}

#[test]
fn a_fault_that_no_catalogue_has_is_placed_and_not_named() {
    use Construct::*;
    let all: [&[_]; 13] = [
        &[Mult],
        &[Div],
        &[If],
        &[Bind],
        &[Id],
        &[App],
        &[Fst],
        &[Head],
        &[Deref],
        &[Seq],
        &[Mult, Plus],
        &[Bind, Div],
        &[App, Snd],
    ];
    for constructs in all {
        SPOILT.set(constructs);
        let told = told!(Stateful, |m, env| {
            node if SPOILT.get().contains(&node.construct()) => Next::Value(spoilt(rightly(m, env, node.clone())?)),
        });
        assert_eq!(told, constructs.iter().map(|it| it.name()).collect::<Vec<_>>().join(", "));
    }
}

#[test]
fn one_wrong_literal_hides_no_other_fault() {
    let told = told!(Ae, |m, env| {
        Node::Num(n) if *n == 1.into() => Next::Value(100.into()),
        Node::Arith(Arith::Minus, l, r) => Next::Value(rightly(m, env, Node::Arith(Arith::Minus, r.clone(), l.clone()))?),
    });
    assert_eq!(told, "Minus swapped-operands, Num");
}

#[test]
fn a_known_mistake_that_fits_only_the_smallest_program_is_not_named() {
    let told = told!(Ae, |m, env| {
        node @ Node::Arith(Arith::Div, l, r) => match (m.eval(env, l)?, m.eval(env, r)?) {
            (a, b) if a == 0.into() && b == 0.into() => Next::Value(a),
            _ => Next::Value(rightly(m, env, node.clone())?),
        },
    });
    assert_eq!(told, "Div");
}

#[test]
fn a_name_that_leaves_the_same_kind_of_error_unexplained_is_dropped() {
    // `guard-off-by-one` accounts for the first of these, and not for the second.
    let told = told!(Ae, |m, env| {
        node @ Node::Arith(Arith::Minus, ..) => match rightly(m, env, node.clone())? {
            n if n == 0.into() || n == 7.into() => Next::Tail(env.clone(), Node::Id("unbound".into()).into()),
            n => Next::Value(n),
        },
    });
    assert_eq!(told, "Minus");
}

#[test]
fn a_rule_that_hangs_is_placed() {
    let mut subject = |t: &Expr| match t.walk().any(|t| t.node().construct() == Construct::Mult) {
        true => Answer::Hang,
        false => eval::run::<rules::StatefulFbae>(&Env::new(), &mut Store::new(), t, &Options::new()).into(),
    };
    assert_eq!(told(Stage::Ae, &mut subject), "Mult");
}

#[test]
fn there_are_over_twenty_mistakes_and_each_is_diagnosed_as_itself() {
    assert!(Mistake::all().count() >= 20);
    for mistake in Mistake::all() {
        assert_eq!(mistake.explanation().lines().count(), 2);
        let grader = grader(mistake.stage()).with_judge(mistake.judge()).with_count(400);
        let options = Options::new().with_strategy(mistake.strategy());
        let report = grader.with_options(options.clone()).grade(&mut |t: &Expr| mistake.answer(t, &options)).unwrap();
        assert!(report.diagnosis.fits.contains(&mistake) && report.diagnosis.fits.len() <= 3, "{mistake:?}: {report}");
    }
}

#[test]
fn several_mistakes_each_get_one_entry_and_an_allowed_one_none() {
    use rungs_diagnosis::{
        Judge,
        internal::{Model, Mutation},
    };
    let made =
        [("guard-off-by-one", Construct::Minus), ("short-circuit", Construct::And), ("dynamic-scope", Construct::App)];
    let mutations = Mutation::all().filter(|it| it.way == 0 && made.contains(&(it.mistake.name(), it.at)));
    let model = mutations.fold(Model::default(), |model, mutation| model.with(mutation));
    let mut subject = |t: &Expr| model.answer(t, Judge::Value).unwrap();
    let report = grader(Stage::Fbae).allowing("short-circuit").unwrap().with_count(400).grade(&mut subject).unwrap();
    let found: Vec<_> =
        report.failures.iter().map(|it| (it.diagnosis.mistake().unwrap().name(), it.construct.unwrap())).collect();
    assert_eq!((found, report.choices), (vec![made[0], made[2]], vec!["short-circuit"]));
}

/// The right answer, but that a parameter loses to the name of its own function.
fn with_the_functions_name_bound_last(t: &Expr) -> Answer {
    fn parameter_lost(own_name: rungs_syntax::Name, function: Expr) -> Expr {
        match function.node() {
            Node::Lambda(x, ty, body) if *x == own_name => Node::Lambda("lost".into(), ty.clone(), body.clone()).into(),
            _ => function,
        }
    }
    fn spoil(t: &Expr) -> Expr {
        match t.node().map(|t, _| spoil(t)) {
            Node::BindRec(f, function, body) => Node::BindRec(f, parameter_lost(f, function), body).into(),
            Node::Fix(f) => {
                Node::Fix(f.node().map(|body, g| g.map_or(body.clone(), |g| parameter_lost(g, body.clone()))).into())
                    .into()
            }
            node => node.into(),
        }
    }
    rungs_stateful_fbae::eval_with(&Env::new(), &spoil(t).try_into().unwrap(), &Options::new().with_fuel(20_000)).into()
}

#[test]
fn a_recursive_function_whose_parameter_has_its_name_is_asked_of_commands_and_is_among_the_probes() {
    use Construct::*;
    use rungs_diagnosis::Judge;
    use rungs_diagnosis::internal::{Examination, Model, diagnose};
    for (knot, stage) in [(BindRec, Stage::Fbae), (BindRec, Stage::Typed), (Fix, Stage::Fbae), (Fix, Stage::Typed)] {
        let programs = Programs::at(stage).only([Num, Plus, Minus, Id, Lambda, App, If0, knot]);
        let report = Grader::new(&programs).with_count(40).grade(&mut with_the_functions_name_bound_last).unwrap();
        assert_eq!(report.failures.iter().map(|it| it.construct).collect::<Vec<_>>(), [Some(knot)], "{report}");

        let probes_alone = Examination::new(programs, Judge::Value, Model::default());
        let account = diagnose(&mut with_the_functions_name_bound_last, &probes_alone).unwrap();
        assert_eq!(account.findings.iter().map(|it| it.construct).collect::<Vec<_>>(), [Some(knot)]);
    }
}

#[test]
fn a_choice_that_is_not_allowed_is_named_and_hides_no_other_fault() {
    use Construct::*;
    use rungs_diagnosis::Judge;
    use rungs_diagnosis::internal::{Model, Mutation};
    for choice in [("strict-equality", Eq), ("checks-first", Num), ("laziness", Exp)] {
        let made = [choice, ("swapped-branches", If)];
        let is_made =
            |it: &Mutation| it.way == 0 && it.judge == Judge::Value && made.contains(&(it.mistake.name(), it.at));
        let model = Mutation::all().filter(is_made).fold(Model::default(), |model, it| model.with(it));
        // A model that is lazy may skip an error, and this subject always does.
        let mut subject = |t: &Expr| match model.answer(t, Judge::Value).unwrap() {
            Answer::Error if model.gives(t, Judge::Value, &1.into()) == Some(true) => 1.into(),
            answer => answer,
        };
        let report = grader(Stage::Abe).grade(&mut subject).unwrap();
        let mut names: Vec<_> = report.failures.iter().map(|it| it.diagnosis.mistake().map(Mistake::name)).collect();
        names.sort();
        assert_eq!(names, [Some(choice.0), Some("swapped-branches")], "{report}");
    }
}

/// What is told of a subject that has every derived form of ABE, and runs what `elaborate` makes of a program.
fn told_of_elaborating(
    grader: Grader,
    elaborate: fn(&Expr) -> Expr,
    run: impl Fn(&Expr) -> Answer,
) -> Vec<&'static str> {
    let report = grader.with_count(400).grade(&mut |t: &Expr| run(&elaborate(t))).unwrap();
    let mut all: Vec<_> = report.failures.iter().map(|it| it.construct.map_or("?", Construct::name)).collect();
    all.sort_unstable();
    all
}

#[test]
fn no_derived_form_is_blamed_for_its_expansion() {
    use Construct::*;
    let by_us: fn(&Expr) -> Expr = |t| rungs_stateful_fbae::elab(&t.clone().try_into().unwrap()).into();
    fn by_a_course(t: &Expr) -> Expr {
        let make = |construct, operands: [Expr; 2]| Expr::from(Node::build(construct, None, &operands).unwrap());
        match t.node().map(|t, _| by_a_course(t)) {
            Node::Between(a, b, c) => make(And, [make(Lt, [a, b.clone()]), make(Lt, [b, c])]),
            node => rungs_stateful_fbae::elab(&Expr::from(node).try_into().unwrap()).into(),
        }
    }
    let grader = || Grader::new(&Programs::at(Stage::Abe).including([If0]));
    let making = |name| move |t: &Expr| Mistake::named(name).unwrap().answer(t, &Options::new());
    for elaborate in [by_us, by_a_course] {
        let told = told_of_elaborating(grader(), elaborate, making("short-circuit"));
        assert!(told == ["And"] || told == ["Or"], "{told:?}");
        assert_eq!(told_of_elaborating(grader(), elaborate, making("swapped-branches")), ["If"]);
        let allowing = grader().allowing("short-circuit").unwrap();
        assert_eq!(told_of_elaborating(allowing, elaborate, making("short-circuit")), [""; 0]);
    }

    // A fault with no name in `+` shows in `inc` too; but one in the expansion of `inc` is that form's own.
    fn with_100_added(t: &Expr, to: Construct) -> Expr {
        let t = Expr::from(t.node().map(|t, _| with_100_added(t, to)));
        if t.node().construct() == to { Node::Arith(Arith::Plus, t, Node::Num(100.into()).into()).into() } else { t }
    }
    let run = |t: Expr| Answer::from(rungs_stateful_fbae::evals(&t.try_into().unwrap()));
    assert_eq!(told_of_elaborating(grader(), by_us, |t| run(with_100_added(t, Plus))), ["Plus"]);
    assert_eq!(told_of_elaborating(grader(), |t| with_100_added(t, Inc), |t| run(t.clone())), ["Inc"]);
}
