//! Whether one reply is right.

use rungs_core::Options;
use rungs_diagnosis::Mistake;

use super::{Behaviour, assignment, loaded, threw, tree};
use crate::Settings;
use crate::assignment::{Assignment, FormSet};
use crate::host::Reply::{self, Endless, Unreadable};
use crate::key::Judgement::{self, Right, Unfair, Unknown, Wrong};
use crate::key::{FailureKind, Key, Leniency};
use crate::running::Running;
use crate::suite::Expected;
use crate::tree::Tree;

const FAILED: Reply = Reply::Failed(None);
const WRONG: Judgement = Wrong(FailureKind::Value);
const ERROR: Expected = Expected::Error { is_signalled: true, which: None };

/// We have no `Twice`.
fn language() -> Assignment {
    let exercise = |name: &str, role: &str, gives: &str, more: &str| {
        let takes = if role == "subst" { r#"x = "name", v = "Term", t = "Term""# } else { r#"t = "Term""# };
        let call = if role == "subst" { "x v t" } else { "t" };
        format!(
            "[[exercise]]\nname = '{name}'\nrole = '{role}'\ncall = '{name} {call}'\ntakes = {{ {takes} }}\ngives = '{gives}'\n{more}\n"
        )
    };
    let exercises = [
        exercise("eval", "evaluator", "Term", ""),
        exercise("typeof", "checker", "Ty", ""),
        exercise("optimize", "optimiser", "Term", ""),
        exercise("elab", "elaborator", "Term", ""),
        exercise("subst", "subst", "Term", ""),
        exercise("step", "stepper", "Term", ""),
        exercise("run", "evaluator", "Term", "joins = ['step']"),
        exercise("interp", "evaluator", "Term", "joins = ['typeof']"),
        exercise("macro", "function", "Term", "run_by = 'eval'"),
    ];
    let constructors = "Num Boolean Plus Div And If Inc Id Bind Lambda App Pair Nil Cons".split(' ');
    let meanings: String = constructors.map(|name| format!("{name} = '{name}'\n")).collect();
    assignment(&format!(
        r#"{}
        [grammar]
        Term = {{ Num = ["int"], Boolean = ["bool"], Plus = ["Term", "Term"], Div = ["Term", "Term"], And = ["Term", "Term"], If = ["Term", "Term", "Term"], Inc = ["Term"], Id = ["name"], Bind = ["name", "Term", "Term"], Lambda = ["name", "Ty", "Term"], App = ["Term", "Term"], Pair = ["Term", "Term"], Nil = [], Cons = ["Term", "Term"], Twice = ["Term"] }}
        Ty = {{ TNum = [], TBool = [], TFun = ["Ty", "Ty"] }}
        [values]
        types = ["Ty"]
        functions = ["Lambda"]
        [meanings.Term]
        {meanings}"#,
        exercises.concat()
    ))
}

/// The solution is asked only to run a term, and knows only literals.
fn with_a_solution() -> Key {
    let eval = |t: &Tree| if t.size() == 1 { Reply::Value(t.clone()) } else { FAILED };
    let solution = loaded(&language(), vec![Box::new(eval) as Behaviour]);
    Key::new(language(), Some(Running::of_the_solution(solution, &language(), &Settings::default()).unwrap()))
}

fn alone() -> Key {
    Key::new(language(), None)
}

fn gives(text: &str) -> Reply {
    Reply::Value(tree(text))
}

fn value(text: &str) -> Expected {
    Expected::Value { answer: tree(text), term: None }
}

/// What the solution rewrites a term to, and what that comes to.
fn rewriting(term: &str, answer: &str) -> Expected {
    Expected::Value { answer: tree(answer), term: Some(tree(term)) }
}

fn may_choose(name: &str) -> Leniency {
    let choice = rungs_diagnosis::internal::Mutation::all()
        .filter(|mutation| mutation.mistake.name() == name && mutation.way == 0);
    let right = rungs_diagnosis::internal::Model::new(&Options::new(), true);
    Leniency { model: Some(choice.fold(right, |model, mutation| model.with(mutation))), ..Leniency::default() }
}

fn assert_judged(key: &Key, exercise: &str, leniency: &Leniency, rows: &[(&str, Expected, Reply, Judgement)]) {
    let (index, mut wrong) = (key.assignment.exercise(exercise).unwrap(), Vec::new());
    for (test, expected, reply, judgement) in rows {
        let input = if exercise == "subst" { tree(test) } else { Tree::tuple([tree(test)]) };
        let got = key.judge(index, &[(&input, expected, reply)], leniency).unwrap();
        wrong.extend(
            (got != [*judgement]).then(|| format!("{exercise} on {test}: {got:?}, not {judgement:?}, for {reply:?}")),
        );
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_reply_is_held_to_the_solutions() {
    let rows = [
        ("Num 1", value("1"), gives("1"), Right),
        ("Num 1", value("1"), gives("2"), WRONG),
        ("Num 1", value("7"), gives("7"), Right),
        ("Num 1", value("7"), gives("1"), WRONG),
        ("Num 1", value("1"), FAILED, WRONG),
        ("Num 1", value("1"), Endless, WRONG),
        ("Num 1", value("1"), Unreadable, Unknown),
        ("Id x", ERROR, FAILED, Right),
        ("Id x", ERROR, threw(), Right),
        ("Id x", ERROR, gives("0"), Wrong(FailureKind::NoError)),
        ("Id x", Expected::Gap, gives("0"), Unfair),
    ];
    assert_judged(&with_a_solution(), "eval", &Leniency::default(), &rows);
}

#[test]
fn a_function_that_can_say_that_it_failed_must_not_throw() {
    let rows = [
        ("Id x", ERROR, threw(), Wrong(FailureKind::Throws)),
        ("Id x", Expected::Error { is_signalled: false, which: None }, threw(), Right),
    ];
    assert_judged(&with_a_solution(), "eval", &Leniency { must_not_throw: true, ..Leniency::default() }, &rows);
}

#[test]
fn a_reply_with_a_constructor_that_may_be_ours_renamed_is_unknown() {
    let rows = [("Num 1", value("1"), gives("[Odd]"), Unknown), ("Num 1", value("1"), gives("[Nil]"), WRONG)];
    assert_judged(
        &with_a_solution(),
        "eval",
        &Leniency { unmatched: vec!["Odd".into()], ..Leniency::default() },
        &rows,
    );
}

#[test]
fn a_choice_that_it_may_make_excuses_only_what_it_explains() {
    let (skipped, no_error) = ("And (Boolean false) (Id x)", Wrong(FailureKind::NoError));
    let rows = [
        (skipped, ERROR, gives("false"), Right),
        (skipped, ERROR, gives("true"), no_error),
        ("Plus (Num 1) (Num 1)", value("2"), gives("3"), WRONG),
        // Our model cannot say what these should give.
        ("Plus (Num 1073741823) (Num 1073741823)", value("2147483646"), gives("0"), Unfair),
        ("Twice (And (Boolean false) (Id x))", ERROR, gives("0"), Unfair),
        ("Twice (And (Boolean false) (Num 1))", value("1"), gives("0"), Unfair),
        ("Twice (Id x)", ERROR, gives("0"), no_error),
        // Nor is it a model of this solution.
        ("And (Boolean false) (Boolean true)", value("true"), gives("false"), Unfair),
        ("Plus (Num 1) (Num 1)", value("3"), gives("2"), WRONG),
    ];
    let mut key = with_a_solution();
    assert_judged(&key, "eval", &may_choose("short-circuit"), &rows);
    key.expectations[0].model = Mistake::named("short-circuit").unwrap().model(&Options::new());
    let rows = [
        ("Twice (And (Boolean false) (Id x))", ERROR, gives("0"), no_error),
        ("Plus (Num 1073741823) (Num 1073741823)", value("2147483646"), gives("0"), WRONG),
    ];
    let mut same = may_choose("short-circuit");
    same.model
        .iter_mut()
        .for_each(|model| *model = model.keeping(|mutation| key.expectations[0].model.mutations().contains(mutation)));
    assert_judged(&key, "eval", &same, &rows);
}

#[test]
fn laziness_shows_only_where_one_of_the_two_fails() {
    let test = "Twice (Bind x (Num 1) (Num 2))";
    let rows =
        [(test, value("4"), gives("5"), WRONG), (test, value("4"), FAILED, Unfair), (test, ERROR, gives("4"), Unfair)];
    assert_judged(&with_a_solution(), "eval", &may_choose("laziness"), &rows);
}

#[test]
fn the_model_agrees_with_a_solution_that_gives_an_error_as_a_value() {
    let (key, failing) = (with_a_solution(), "1 / 0".parse().unwrap());
    assert_eq!(
        [value("error"), ERROR, value("0"), Expected::Gap].map(|expected| key.agrees_with_us(0, &failing, &expected)),
        [true, true, false, false]
    );
}

#[test]
fn with_no_solution_a_reply_that_we_cannot_read_is_unknown() {
    let (sum, pair, list) = ("Plus (Num 1) (Num 1)", "(Pair (Num 1) (Num 2))", "(Cons (Num 1) Nil)");
    let [with_a_pair, with_a_list] = [pair, list].map(|data| format!("Bind x {data} (Num 2)"));
    let rows = [
        (sum, value("2"), gives("2"), Right),
        (sum, value("2"), gives("3"), WRONG),
        (sum, value("2"), Endless, WRONG),
        (sum, value("2"), gives("Plus 1 true"), WRONG),
        (sum, value("2"), gives("Odd"), Unknown),
        (&with_a_pair, value("2"), gives("Odd"), WRONG),
        (&with_a_list, value("2"), gives("Odd"), WRONG),
        ("Twice (Num 1)", value("2"), gives("2"), Unknown),
    ];
    assert_judged(&alone(), "eval", &Leniency::default(), &rows);
    let rows = [(sum, value("TNum"), gives("TNum"), Right), (sum, value("TNum"), gives("Plus 1 1"), Unknown)];
    assert_judged(&alone(), "typeof", &Leniency::default(), &rows);
    let rows = [
        ("(x, Num 1, Id x)", value("Num 1"), gives("Num 1"), Right),
        ("(x, Num 1, Id x)", value("Num 1"), gives("Inc (Num 0)"), WRONG),
    ];
    assert_judged(&alone(), "subst", &Leniency::default(), &rows);
}

#[test]
fn a_term_that_is_stuck_is_the_failure_of_an_evaluator_by_steps() {
    let stuck = |judgement| [("Div (Num 1) (Num 0)", ERROR, gives("Div 1 0"), judgement)];
    assert_judged(&alone(), "run", &Leniency::default(), &stuck(Right));
    assert_judged(&alone(), "interp", &Leniency::default(), &stuck(Wrong(FailureKind::NoError)));
}

#[test]
fn an_optimiser_must_keep_the_answer_and_do_as_well_on_small_terms() {
    let (test, folded) = ("Plus (Num 0) (Plus (Num 1) (Num 1))", || rewriting("Plus (Num 1) (Num 1)", "2"));
    let large = format!("Plus ({test}) (Plus (Num 0) (Plus (Num 0) (Num 0)))");
    let rows = [
        (test, folded(), gives("Plus (Num 1) (Num 1)"), Right),
        (test, folded(), gives("Plus (Num 2) (Num 0)"), Right),
        (test, folded(), gives("Num 2"), Right),
        (test, folded(), gives("Num 3"), WRONG),
        (test, folded(), gives("Id x"), WRONG),
        (test, folded(), gives("Twice (Num 1)"), Unknown),
        (test, folded(), FAILED, WRONG),
        (test, folded(), gives(test), Wrong(FailureKind::Unfinished)),
        (&large, folded(), gives(test), Right),
        (&large, folded(), gives(&large), Unfair),
        ("Div (Num 1) (Num 0)", rewriting("Div (Num 1) (Num 0)", "error"), gives("Id x"), Right),
        ("Div (Num 1) (Num 0)", rewriting("Div (Num 1) (Num 0)", "error"), gives("Num 0"), WRONG),
        ("Twice (Num 1)", rewriting("Twice (Num 1)", "Twice (Num 1)"), gives("Num 2"), Unknown),
        ("Twice (Num 1)", rewriting("Twice (Num 1)", "Twice (Num 1)"), gives("Twice (Num 1)"), Right),
    ];
    assert_judged(&with_a_solution(), "optimize", &Leniency::default(), &rows);
    let rows = [("Num 1", rewriting("Num 1", "Num 1"), gives("Num 2"), WRONG)];
    assert_judged(&with_a_solution(), "macro", &Leniency::default(), &rows);
}

#[test]
fn an_elaborator_must_leave_no_form_that_the_solution_removes() {
    let mut key = with_a_solution();
    let expectations = &mut key.expectations[3];
    expectations.eliminated = FormSet::from_iter(expectations.forms.all.iter().position(|form| &*form.name == "Inc"));
    let expanded = || rewriting("Plus (Num 1) (Num 1)", "2");
    let rows = [
        ("Inc (Num 1)", expanded(), gives("Plus (Num 1) (Plus (Num 0) (Num 1))"), Right),
        ("Inc (Num 1)", expanded(), gives("Inc (Plus (Num 0) (Num 1))"), Wrong(FailureKind::Unfinished)),
    ];
    assert_judged(&key, "elab", &Leniency::default(), &rows);
}

#[test]
fn with_no_solution_a_rewriting_must_keep_the_type() {
    let [on_numbers, on_booleans] = ["TNum", "TBool"].map(|ty| format!("Lambda x {ty} (Id x)"));
    let (called, bound) = (format!("App ({on_booleans}) (Num 1)"), format!("Bind y ({on_numbers}) (Num 1)"));
    let rows = [
        (&*on_numbers, value("fun"), gives(&on_numbers), Right),
        (&on_numbers, value("fun"), gives(&on_booleans), WRONG),
        // No type was stated, or none is left.
        ("Num 1", value("1"), gives(&called), Right),
        (&called, value("1"), gives("Num 1"), Right),
        (&bound, value("1"), gives(&called), Right),
    ];
    assert_judged(&alone(), "elab", &Leniency::default(), &rows);
    assert_judged(
        &with_a_solution(),
        "elab",
        &Leniency::default(),
        &[(&on_numbers, value("fun"), gives(&on_booleans), Right)],
    );
}

#[test]
fn an_optimiser_must_give_a_term_even_for_a_program_that_fails() {
    let test = "Div (Num 1) (Num 0)";
    assert_judged(&alone(), "optimize", &Leniency::default(), &[(test, rewriting(test, "error"), FAILED, WRONG)]);
}

#[test]
fn the_answer_of_a_rewriting_is_what_its_term_comes_to() {
    let (key, t) = (alone(), "1 + 1".parse().unwrap());
    let answer = |exercise, reply| key.answer(key.assignment.exercise(exercise).unwrap(), &t, &gives(reply)).unwrap();
    assert_eq!(answer("optimize", "Plus (Num 2) (Num 0)"), answer("eval", "2"));
}
