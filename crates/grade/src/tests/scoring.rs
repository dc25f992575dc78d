//! From a function to its mark, through the suite, the judging and the scoring.

use std::path::Path;
use std::sync::LazyLock;

use super::{Behaviour, assignment, loaded, threw};
use crate::assignment::Assignment;
use crate::host::{HOSTS, Reply};
use crate::key::Key;
use crate::marking::{against_a_key, by_our_semantics};
use crate::preparing::Prepared;
use crate::running::Running;
use crate::tree::{Label, Tree};
use crate::{Function, Settings, Submission};

/// We have no `Twice`. The solution has not written `Later`, so that cannot be tested.
fn arithmetic() -> Assignment {
    assignment(
        r#"
        unspecified = ["gaps"]

        [[exercise]]
        name = "eval"
        role = "evaluator"
        call = "eval t"
        takes = { t = "Term" }
        gives = "int"

        [[exercise]]
        name = "interp"
        role = "evaluator"
        call = "interp t"
        takes = { t = "Term" }
        gives = "int"
        joins = ["eval"]

        [grammar]
        Term = { Num = ["int"], Plus = ["Term", "Term"], Minus = ["Term", "Term"], Twice = ["Term"], Bang = [], Later = [] }

        [meanings]
        Term = { Num = "Num", Plus = "Plus", Minus = "Minus" }
        "#,
    )
}

/// What one constructor gives for these operands, if that is not as it should be.
type Slip = fn(&str, &[i64]) -> Option<Reply>;

const NO_SLIP: Slip = |_, _| None;

fn number(n: i64) -> Option<Reply> {
    Some(Reply::Value(Tree::number(n)))
}

fn eval(t: &Tree, slip: Slip) -> Reply {
    let Some(constructor) = t.constructor() else { return Reply::Value(t.clone()) };
    let mut operands = Vec::new();
    for child in &t.children {
        match eval(child, slip) {
            Reply::Value(Tree { label: Label::Number(n), .. }) => operands.push(n),
            other => return other,
        }
    }
    let rightly = || match (&**constructor, &operands[..]) {
        ("Num", &[n]) => number(n),
        ("Plus", &[a, b]) => number(a + b),
        ("Minus", &[a, b]) => number(a - b),
        ("Twice", &[n]) => number(2 * n),
        ("Add", _) => number(1),
        ("Sub", _) => number(-1),
        ("Binary", &[sign, a, b]) => number(a + sign * b),
        ("Later", _) => Some(Reply::Threw(crate::host::Exception { message: String::new(), is_gap: true })),
        _ => None,
    };
    slip(constructor, &operands).or_else(rightly).unwrap_or(Reply::Failed(None))
}

fn behaviours(slips: &[Slip]) -> Vec<Behaviour> {
    slips.iter().map(|&slip| Box::new(move |t: &Tree| eval(t, slip)) as Behaviour).collect()
}

fn settings() -> Settings {
    Settings { count: 30, ..Settings::default() }
}

fn prepared(assignment: Assignment) -> Prepared {
    let count = assignment.exercises.len();
    let solution = loaded(&assignment, behaviours(&vec![NO_SLIP; count]));
    let solution = Running::of_the_solution(solution, &assignment, &settings()).unwrap();
    let key = Key::new(assignment, Some(solution));
    Prepared::new(HOSTS[0], Path::new("Cargo.toml"), key, vec![Vec::new(); count], Vec::new(), &settings()).unwrap()
}

static PREPARED: LazyLock<Prepared> = LazyLock::new(|| prepared(arithmetic()));

fn reason(why: &str) -> &str {
    let short = [
        ("no such", "lacking"),
        ("cannot read", "unreadable"),
        ("something else", "hidden"),
        ("no program", "untestable"),
    ];
    short.iter().find(|(words, _)| why.contains(words)).map_or("not ours", |(_, reason)| reason)
}

/// The verdict, the forms that earn their marks, those at fault, those not judged, and the choices.
fn told(function: &Function) -> String {
    let (right, total) = function.forms;
    assert!(total == 0 || function.score == right as f64 / total as f64);
    let faults = function.faults.iter().map(|fault| format!(" !{}", fault.constructor.as_deref().unwrap_or("")));
    let untested = function.untested.iter().map(|untested| format!(" ?{} ({})", untested.name, reason(&untested.why)));
    let choices = function.choices.iter().map(|choice| format!(" +{choice}"));
    format!("{} {right}/{total}{}", function.verdict(), faults.chain(untested).chain(choices).collect::<String>())
}

fn functions(prepared: &Prepared, file: &Assignment, slips: &[Slip]) -> Vec<Function> {
    let mut submission = Submission::default();
    against_a_key(prepared, loaded(file, behaviours(slips)), &settings(), &mut submission).unwrap();
    submission.functions
}

fn marked(file: &Assignment, slips: &[Slip]) -> Vec<String> {
    functions(&PREPARED, file, slips)[..slips.len()].iter().map(told).collect()
}

fn marked_alone(slips: &[Slip]) -> Vec<String> {
    let mut submission = Submission::default();
    by_our_semantics(HOSTS[0], loaded(&arithmetic(), behaviours(slips)), &settings(), &mut submission).unwrap();
    submission.functions.iter().map(told).collect()
}

const WRONG_TWICE: Slip = |constructor, operands| number(*operands.first()?).filter(|_| constructor == "Twice");

#[test]
fn the_solution_earns_all_that_can_be_tested() {
    assert_eq!(
        marked(&arithmetic(), &[NO_SLIP; 2]),
        ["not judged 5/5 ?Later (untestable) +underflow", "right 5/5 +underflow"]
    );
}

#[test]
fn a_fault_costs_its_constructor_and_is_charged_once() {
    assert_eq!(
        marked(&arithmetic(), &[WRONG_TWICE; 2]),
        ["faulty 4/5 !Twice ?Later (untestable) +underflow", "faulty 5/5 !Twice +underflow"]
    );
    let only_on_zero: Slip = |constructor, operands| number(1).filter(|_| constructor == "Plus" && operands == [0, 0]);
    assert_eq!(marked(&arithmetic(), &[only_on_zero]), ["faulty 4/5 !Plus ?Later (untestable) +underflow"]);
}

#[test]
fn a_function_that_only_joins_others_earns_all_or_nothing() {
    assert_eq!(
        marked(&arithmetic(), &[NO_SLIP, WRONG_TWICE]),
        ["not judged 5/5 ?Later (untestable) +underflow", "faulty 0/5 ! +underflow"]
    );
    let unreadable = marked(&arithmetic(), &[NO_SLIP, |_, _| Some(Reply::Unreadable)]);
    assert!(unreadable[1].starts_with("not judged 0/5 ?Num (unreadable) ?Plus (hidden)"), "{unreadable:?}");
}

#[test]
fn a_reply_that_cannot_be_read_is_not_judged_and_earns_nothing() {
    let unreadable: Slip = |constructor, _| (constructor == "Twice").then_some(Reply::Unreadable);
    assert_eq!(
        marked(&arithmetic(), &[unreadable]),
        ["not judged 4/5 ?Twice (unreadable) ?Later (untestable) +underflow"]
    );
}

#[test]
fn a_constructor_that_the_file_lacks_earns_nothing() {
    let mut file = arithmetic();
    file.grammar.sorts[0].constructors.retain(|constructor| &*constructor.name != "Twice");
    assert_eq!(marked(&file, &[NO_SLIP]), ["not judged 4/5 ?Twice (lacking) ?Later (untestable) +underflow"]);
}

#[test]
fn what_needs_a_broken_constructor_is_not_shown_right() {
    let broken_numbers: Slip = |constructor, operands| number(operands.first()? + 1).filter(|_| constructor == "Num");
    assert_eq!(
        marked(&arithmetic(), &[broken_numbers]),
        [
            "faulty 0/5 !Num ?Plus (hidden) ?Minus (hidden) ?Twice (hidden) ?Bang (hidden) ?Later (untestable) +underflow"
        ]
    );
}

#[test]
fn a_skeleton_earns_nothing_and_to_throw_is_not_to_fail() {
    assert_eq!(marked(&arithmetic(), &[|_, _| Some(threw())]), ["not attempted 0/0"]);
    assert_eq!(
        marked(&arithmetic(), &[|constructor, _| (constructor == "Bang").then(threw)]),
        ["faulty 4/5 !Bang ?Later (untestable) +underflow"]
    );
}

#[test]
fn with_no_solution_what_we_do_not_know_counts_and_earns_nothing() {
    assert_eq!(
        marked_alone(&[NO_SLIP; 2]),
        [
            "not judged 3/6 ?Twice (not ours) ?Bang (not ours) ?Later (not ours) +underflow",
            "not judged 3/6 ?Twice (not ours) ?Bang (not ours) ?Later (not ours) +underflow"
        ]
    );
    let wrong_plus: Slip = |constructor, _| number(3).filter(|_| constructor == "Plus");
    assert_eq!(
        marked_alone(&[wrong_plus; 2]),
        [
            "faulty 2/6 !Plus ?Twice (not ours) ?Bang (not ours) ?Later (not ours) +underflow",
            "faulty 3/6 !Plus ?Twice (not ours) ?Bang (not ours) ?Later (not ours) +underflow"
        ]
    );
}

#[test]
fn to_pass_a_failure_on_takes_no_work_and_earns_nothing() {
    let large_numbers: Slip = |constructor, operands| number(0).filter(|_| constructor == "Num" && operands[0] > 50);
    assert_eq!(marked(&arithmetic(), &[large_numbers]), ["faulty 1/5 !Num ?Later (untestable) +underflow"]);
}

#[test]
fn other_answers_are_kept_to_compare_across_the_class() {
    let has_some = |slip| !functions(&PREPARED, &arithmetic(), &[slip])[0].differences.is_empty();
    assert_eq!([has_some(NO_SLIP), has_some(WRONG_TWICE)], [false, true]);
}

#[test]
fn a_mistake_that_the_teacher_allows_is_told_as_a_choice() {
    let swapped: Slip =
        |constructor, operands| number(operands.last()? - operands[0]).filter(|_| constructor == "Minus");
    let mut lenient = arithmetic();
    lenient.semantics.allowed.push("swapped-operands".into());
    assert_eq!(marked(&arithmetic(), &[swapped]), ["faulty 4/5 !Minus ?Later (untestable) +underflow"]);
    assert_eq!(
        told(&functions(&prepared(lenient), &arithmetic(), &[swapped])[0]),
        "not judged 5/5 ?Later (untestable) +swapped-operands +underflow"
    );
}

#[test]
fn an_operator_that_the_file_lacks_earns_nothing() {
    let language = || {
        assignment(
            r#"
            [[exercise]]
            name = "eval"
            role = "evaluator"
            call = "eval t"
            takes = { t = "Term" }
            gives = "int"

            [grammar]
            Term = { Num = ["int"], Binary = ["Op", "Term", "Term"] }
            Op = { Add = [], Sub = [] }
            "#,
        )
    };
    let mut file = language();
    file.grammar.sorts[1].constructors.pop();
    assert_eq!(told(&functions(&prepared(language()), &file, &[NO_SLIP])[0]), "not judged 2/3 ?Sub (lacking)");
}
