//! Rust written against what the third release added, with the types spelt out so that none can drift.

use std::ops::ControlFlow;
use std::path::Path;

use rungs_core::{Env, Options, Store, Strategy, Value};
use rungs_syntax::{Construct, ErrorKind, Expr, Form, Name, Node, Piece, Reader, Result, Stage, Type, parse};

#[test]
fn exceptions_and_call_by_need() -> Result<()> {
    use rungs_control_fbae::build::{id, num, raise, try_};
    use rungs_control_fbae::{Term, eval_in, evals, evals_with};
    let t: Term = try_(raise(num(5)), "x", id("x"));
    assert!(matches!(t.node(), Node::Try(_, _, _)) && t.stage() == Stage::Control);
    assert_eq!(eval_in(&Env::new(), &mut Store::new(), &t, &Options::new())?, 5.into());
    assert_eq!(evals(&raise(num(1))).unwrap_err().kind(), ErrorKind::Raised);
    let by_need = Options::new().with_strategy(Strategy::Need);
    assert!(!Strategy::Need.is_eager() && Strategy::ALL.contains(&Strategy::Need));
    assert_eq!(evals_with(&"bind x = 1 / 0 in 7 % 4".parse()?, &by_need)?, 3.into());
    let at_the_top: rungs_top::Term = rungs_top::term(t.into())?;
    let value: Value = rungs_top::evals_in(&mut Store::new(), &at_the_top, &Options::new())?;
    assert_eq!(value, 5.into());
    Ok(())
}

#[test]
fn embedding() -> Result<()> {
    use rungs_fbae::{eval, parse, type_of_in};
    let env: Env = Env::new().bind_fn("max", |a: i64, b: i64| a.max(b)).bind_fn("fail", |_: bool| Err::<i64, _>("no"));
    let ty: Type = type_of_in(&env, &parse("max 1")?, &Options::new())?;
    assert_eq!(ty.to_string(), "TNum -> TNum");
    assert_eq!(u32::try_from(eval(&env, &parse("max 1 2")?)?), Ok(2));
    let (t, failing) = (parse("mux")?, parse("fail true")?);
    assert_eq!(eval(&env, &failing).unwrap_err().kind(), ErrorKind::Host);
    assert!(rungs_render::advise_in(&env, eval(&env, &t).unwrap_err(), &t, &Options::new()).help().is_some());
    Ok(())
}

#[test]
fn forms_laws_and_views_for_rules_of_ones_own() -> Result<()> {
    use rungs_fbae::rules::Fbae;
    use rungs_laws::{Programs, check_agreement};
    use rungs_render::{Derivation, View, story_by, trace_by};
    const MAX: Form = Form::infix("Max", "<+>", Construct::Plus);
    const EACH: Form = Form::new("Each", &[Piece::Word("each"), Piece::Name, Piece::Word("do"), Piece::Body]);
    let t = Reader::new().with_form(MAX).with_form(EACH).read("each x do x <+> 1")?;
    let parts: Option<(Form, Option<Name>, &[Expr])> = Form::of(&t);
    assert!(matches!(parts, Some((EACH, Some(_), [_]))));
    let with_max: Result<Programs> = Programs::at(Stage::Ae).with_form(MAX, "TNum -> TNum -> TNum");
    assert!(check_agreement::<Fbae>(with_max?).is_err());
    check_agreement::<Fbae>(Programs::at(Stage::Ae).without([Construct::Exp]))?;

    let (t, view, options) = (parse("1 + 2")?, View::default(), Options::new());
    let trees: [Derivation; 3] = [
        Derivation::of_substitution_by::<Fbae>(view, &t, &options, 9)?,
        Derivation::of_environment_by::<Fbae>(view, &t, &options, 9),
        Derivation::of_typing_by::<Fbae>(view, &t, &options, 9),
    ];
    assert_eq!(trees.map(|tree| tree.root().rule().to_string()), ["PlusE", "PlusE", "PlusT"]);
    trace_by::<Fbae>(view, &t, &options, |_| ControlFlow::Continue(()))?;
    story_by::<Fbae>(view, &t, &options, |_| ControlFlow::Continue(()))
}

#[test]
fn the_checker_of_written_work() -> Result<()> {
    use rungs_working::{Checker, Marked};
    let checker: Checker = Checker::new(&Reader::new(), &Options::new())
        .with_env(&Env::new().bind("x", 1))
        .with_stage(Stage::Bae)
        .with_fixed_order(false)
        .with_finish_required(true);
    let Marked { verdict, choices, understood, .. } = checker.check("x + 2 == 1 + 2")?.remove(0);
    let (choices, understood): (Vec<String>, String) = (choices, understood);
    assert!(verdict.unwrap_err().kind() == ErrorKind::Unfinished && choices.is_empty() && !understood.is_empty());
    Ok(())
}

#[test]
fn assignments_and_verdicts() -> Result<()> {
    use rungs_grade::{Fault, Marker, Settings, Submission, Untested, Verdict, warnings};
    let mut settings = Settings::default();
    settings.compiler_options = vec![String::from("-Wall")];
    let marker = Marker::new(settings)?;
    let (assignment, said): (Option<String>, &[String]) = (marker.assignment(), marker.warnings());
    assert!(assignment.is_none() && said.is_empty());
    let draft: Result<String> = marker.draft(Path::new("no such file.hs"));
    let opened: Result<Marker> = marker.with_assignment(Path::new("no such file.toml"), None::<&Path>);
    assert!(draft.is_err() && opened.is_err());

    let mut submission = Submission::default();
    (submission.student, submission.files) = (String::from("a"), vec![String::from("a.hs")]);
    let verdict: Verdict = submission.verdict();
    assert!(
        [Verdict::Faulty, Verdict::NotJudged, Verdict::NotAttempted].contains(&verdict) && verdict != Verdict::Right
    );
    let _: fn(Untested) -> (String, String) = |it| (it.name, it.why);
    let _: fn(rungs_grade::Function) -> Vec<Untested> = |it| it.untested;
    let (constructor, _): (Option<String>, Vec<String>) = (Fault::default().constructor, warnings(&[submission]));
    assert_eq!(constructor, None);
    Ok(())
}
