//! Rust written against the first release, with the types spelt out so that none can drift.

use std::ops::ControlFlow;

use rungs_syntax::{
    Arith, Construct, Dialect, Error, ErrorKind, Expr, Limits, Link, Logic, Name, Node, Notation, Num, Order, Position,
    Printer, Reader, Result, Span, Stage, Type, TypeNode,
};

macro_rules! stages {
    ($($stage:ident)*) => {$(
        #[test]
        fn $stage() -> Result<()> {
            use $stage::build::{inc, mult, num};
            use $stage::{Env, Options, Step, Steps, Target, Term, Value};
            let (t, options): (Term, _) = ($stage::parse("inc 2 * 3")?, Options::new());
            assert_eq!(t, mult(inc(num(2)), num(3)));
            let values: [Value; 4] = [
                $stage::evals(&t)?,
                $stage::evals_with(&t, &options)?,
                $stage::eval(&Env::new(), &t)?,
                $stage::eval_with(&Env::new(), &t, &options)?,
            ];
            assert_eq!(values.map(i64::try_from), [Ok(9), Ok(9), Ok(9), Ok(9)]);
            let mut steps: Steps = $stage::steps(&t, &options)?;
            let Step { term, rules, redex, .. } = steps.next().unwrap()?;
            assert_eq!(format!("{term} | {} | {redex}", rules[0]), "3 * 3 | Mul-L | 2 + 1");
            assert_eq!($stage::type_of(&t)?, $stage::type_of_with(&t, &options)?);
            assert_eq!($stage::elab(&t), $stage::elab_with(&t, Target::Core, &options));
            assert_eq!(Term::try_from(Expr::from(t.clone()))?, t);
            Ok(())
        }
    )*};
}

stages!(rungs_ae rungs_abe rungs_bae rungs_fbae rungs_typed_fbae rungs_stateful_fbae);

#[test]
fn what_the_higher_stages_add() -> Result<()> {
    use rungs_stateful_fbae::predict::{Exact, Interval, Parity, Prediction, Sign};
    use rungs_stateful_fbae::{Env, Options, Store, eval_in, evals_in, optimize, parse, predict, step, subst};
    let t = subst("x", &parse("2")?, &parse("x + 0")?);
    let parity: Prediction<Parity> = predict(&t);
    let others = format!("{} {} {}", predict::<Sign>(&t), predict::<Interval>(&t), predict::<Exact>(&t));
    assert_eq!(format!("{} {parity} {others}", optimize(&t)), "2 even positive [2, 2] 2");
    let _: rungs_bae::predict::Prediction<rungs_bae::predict::Parity> = parity;
    assert_eq!(rungs_fbae::step(&rungs_bae::parse("bind x = 1 in x")?.into())?, Some(rungs_fbae::parse("1")?));

    let (t, options, mut store) = (parse("new 1")?, Options::new(), Store::new());
    evals_in(&mut store, &t, &options)?;
    eval_in(&Env::new(), &mut store, &t, &options)?;
    step(&mut store, &t)?;
    assert_eq!(store.to_string(), "{0:1, 1:1, 2:1}");
    let (ty, value) = rungs_typed_fbae::check_and_eval(&"(lambda x:TNum in x) 1".parse()?, &options)?;
    assert_eq!(format!("{value} : {ty}"), "1 : TNum");
    Ok(())
}

#[test]
fn a_host_may_bind_any_name_that_was_no_word() -> Result<()> {
    use rungs_fbae::{Env, eval, parse};
    let zero = eval(&Env::new(), &parse("lambda n in n = 0")?)?;
    for name in ["if0", "If0", "fst", "app", "succ", "and", "with", "Let", "Add", "Bin", "eval", "BOOM"] {
        let env = Env::new().bind(name, zero.clone());
        let t = parse(&format!("if {name} 0 then {name} 1 else true"))?;
        assert_eq!(eval(&env, &t)?, eval(&env, &parse(&format!("{name} 1"))?)?);
        assert_eq!(parse(&format!("{name} x y"))?.to_string(), format!("{name} x y"));
    }
    Ok(())
}

#[test]
fn syntax() -> Result<()> {
    let t: Expr =
        Reader::new().with_dialect(Dialect::Nano).with_limits(Limits::none()).with_bound("head").read("head 1")?;
    assert!(matches!(t.node(), Node::App(..)) && t.has_free("head") && t.stage() == Stage::Fbae);
    let one = || Expr::new(Node::Num(Num::from(1)), Span::NONE);
    let nodes = [
        Node::Arith(Arith::Plus, one(), one()),
        Node::Logic(Logic::Or, one(), one()),
        Node::Order(Order::Lt, one(), one()),
    ];
    assert_eq!(nodes.map(|node| node.construct()), [Construct::Plus, Construct::Or, Construct::Lt]);
    assert_eq!((Construct::Id as usize, Construct::ALL[45]), (21, Construct::Extension));
    assert_eq!(Printer::new().with_notation(Notation::Sexp).with_width(80).print(&one()), "(Num 1)");
    let (_, links): (Expr, Vec<(Link, Expr)>) = Reader::new().read_chain("1 == 1 => true")?;
    assert_eq!(links, [(Link::Step, Node::Boolean(true).into())]);
    let error: Error = rungs_syntax::parse("1 +").unwrap_err();
    assert!(error.kind() == ErrorKind::Syntax && error.is_incomplete());
    assert_eq!(error.span().position("1 +"), Position { line: 1, column: 4 });
    assert!(matches!("[Int]".parse::<Type>()?.node(), TypeNode::List(_)));
    assert_eq!(rungs_syntax::decode(b"caf\xe9\r\n")?, "café\n");
    assert_eq!(Name::from("x").fresh(|_| false), "x'");
    Ok(())
}

#[test]
fn rules_of_ones_own() -> Result<()> {
    use rungs_core::{Env, Options, Store, elab, eval, evals, types};
    struct Mine;
    impl evals::Rules for Mine {
        fn rule(m: &mut evals::Machine<impl evals::Rules>, t: &Expr) -> Result<evals::Next> {
            rungs_fbae::rules::evals(m, t)
        }
    }
    impl eval::Rules for Mine {
        fn rule(m: &mut eval::Machine<impl eval::Rules>, env: &Env, t: &Expr) -> Result<eval::Next> {
            rungs_fbae::rules::eval(m, env, t)
        }
    }
    impl types::Rules for Mine {
        fn rule(c: &mut types::Checker<impl types::Rules>, context: &types::Context, t: &Expr) -> Result<types::Ty> {
            rungs_fbae::rules::types(c, context, t)
        }
    }
    impl elab::Rules for Mine {
        fn rule(e: &mut elab::Elaborator<impl elab::Rules>, t: &Expr) -> Expr {
            rungs_fbae::rules::elab(e, t)
        }
    }
    let options = Options::new();
    let t = elab::run::<Mine>(&"inc 1".parse()?, elab::Target::Runnable, options.strategy);
    let by_substitution = evals::run::<Mine>(&mut Store::new(), &t, &options)?;
    assert_eq!(eval::run::<Mine>(&Env::new(), &mut Store::new(), &t, &options)?, by_substitution);
    assert_eq!(types::run::<Mine>(&t, &options.limits)?.to_string(), "TNum");
    Ok(())
}

#[test]
fn engines_and_views() -> Result<()> {
    use rungs_engines::{Engine, NamedDomain, Options, Program, Row, Session, Target, Verdict, check_chain};
    use rungs_render::{Colour, Derivation, Line, advise, diagnostic, page, story, table, trace};
    let (program, options) = (Program::new("1 + 2".parse()?, None)?, Options::new());
    let t = program.term();
    for engine in [Engine::Subst, Engine::Env, Engine::Step, Engine::Vm] {
        assert_eq!(program.run(engine, &options)?, (None, rungs_vm::run(t)?));
        assert_eq!(engine.run_with_store(t, &options), rungs_vm::run_with_store(t, &options));
    }
    assert_eq!(program.predict(NamedDomain::Exact, &options), program.optimize(&options).to_string());
    assert_eq!(program.elab(Target::Fae, &options)?.to_string(), "1 + 2");
    assert_eq!(Session::new().run(t, &options)?.to_string(), "3");
    assert_eq!(check_chain(t, &[(Link::Normal, "3".parse()?)], &options)?, Verdict::Ok);
    assert!(table(&Row::all(t, &options, |_, _| true)).contains("subst"));
    assert!(!rungs_vm::compile(t, &options)?.code.is_empty());

    let mut terms = Vec::new();
    let mut listen = |line: Line| {
        terms.push(line.term);
        ControlFlow::Continue(())
    };
    trace(t, &options, &mut listen).and_then(|()| story(t, &options, &mut listen))?;
    assert_eq!(terms, ["1 + 2", "3", "eval [] {1 + 2}", "3"]);
    let tree = Derivation::of_evaluation(t, Engine::Subst, &options, 10)?;
    assert_eq!((tree.root().rule(), tree.root().premises()[0].judgement()), ("PlusE", "1 ⇓ 1".into()));
    assert!([tree.text(80), tree.latex(), tree.svg()].iter().all(|drawn| drawn.contains("PlusE")));
    assert!(Derivation::of_typing(t, &options, 10).error().is_none());
    assert!(page(&program, "sum", "1 + 2", &options).starts_with("<!doctype html>"));
    let error = advise(Error::new(ErrorKind::Bang, "no"), t, &options);
    assert_eq!(diagnostic(&error, "sum", "1 + 2", Colour::Off), "error[bang]: no");
    Ok(())
}

#[test]
fn laws() -> Result<()> {
    use rungs_laws::{Answer, Grader, Judge, Mistake, Options, Programs, Report, check_evaluator, check_type_checker};
    // An evaluator of that time knows no later construct, so none may be generated unasked.
    let is_known = |t: &Expr| t.walk().all(|t| t.node().construct() < Construct::Loc);
    assert!(Programs::at(Stage::Stateful).seeded(1).take(300).all(|t| is_known(&t)));
    check_evaluator(Programs::<rungs_abe::Term>::new(), rungs_abe::evals).unwrap();
    check_type_checker(Programs::<rungs_abe::Term>::new().closed(), rungs_abe::type_of).unwrap();
    let mistake = Mistake::named("oldest-binding").unwrap();
    let grader = Grader::new(&Programs::at(mistake.stage()).without_derived_forms()).with_count(200).with_seed(3);
    let report: Report = grader.grade(&mut |t: &Expr| mistake.answer(t, &Options::new()))?;
    assert!(report.tested == 200 && report.wrong > 0 && report.diagnosis.fits.contains(&mistake));
    assert_ne!(report.failures[0].expected, report.failures[0].got);
    assert_eq!(Answer::read("Just (NumV 5)", Judge::Value), Answer::from(5));
    Ok(())
}

#[test]
fn side_languages() -> Result<()> {
    use rungs_lambda::{Mark, Steps, Strategy, Term, check_proofs, looks_like_proofs, normalize, parse_all};
    let limits = Limits::default();
    let terms: Vec<(Term, Span)> = parse_all("(\\x. x) \\f x. f x\nxy")?;
    assert_eq!(normalize(&terms[0].0, &limits)?.as_numeral(), Some(1));
    assert_eq!(Steps::new(&terms[1].0, Strategy::Normal, &limits).finish()?, rungs_lambda::parse("xy")?);
    let proof = r"eval it : (\x. x) y =b> y";
    let Mark { name, verdict, .. } = check_proofs(proof, &limits)?.remove(0);
    assert!(looks_like_proofs(proof) && name == "it" && verdict.is_ok());
    let heap = rungs_imp::run(&rungs_imp::parse("ans = 1 + 2")?, rungs_imp::Calls::Global, &limits)?;
    assert_eq!(heap.get("ans"), Some("3"));
    Ok(())
}

#[test]
fn the_analyses_are_found_in_bae() {
    use rungs_bae::predict::{Domain, Exact, Interval, Parity, Sign, run};
    fn told<D: Domain + std::fmt::Display>() -> String {
        run::<D>(&rungs_syntax::parse("2 + 4").unwrap(), &rungs_bae::Options::new()).to_string()
    }
    assert_eq!(
        [told::<Exact>(), told::<Interval>(), told::<Parity>(), told::<Sign>()],
        ["6", "[6, 6]", "even", "positive"]
    );
}
