//! What is said of a function, and of a whole submission.

use crate::Verdict::{Faulty, NotAttempted, NotJudged, Right};
use crate::host::Version;
use crate::{Fault, Function, Role, Submission};

fn missing() -> Function {
    Function::not_attempted("eval", Role::Evaluator)
}

fn right() -> Function {
    Function { is_attempted: true, score: 1.0, ..missing() }
}

fn faulty() -> Function {
    Function { faults: vec![Fault::default()], score: 0.5, ..right() }
}

fn with(functions: &[Function]) -> Submission {
    Submission { compiled: true, functions: functions.into(), ..Submission::default() }
}

#[test]
fn a_function_is_right_only_if_all_of_it_was_shown_to_be() {
    let all = [right(), missing(), faulty(), right().not_judged("why"), Function { score: 0.9, ..right() }];
    assert_eq!(all.each_ref().map(Function::verdict), [Right, NotAttempted, Faulty, NotJudged, NotJudged]);
    assert_eq!(all.each_ref().map(Function::is_ok), [true, false, false, false, false]);
}

#[test]
fn a_submission_has_the_worst_verdict_of_its_functions() {
    let (unjudged, message) = (missing().not_judged("why"), Some("why".to_owned()));
    for (submission, verdict, needs_a_look) in [
        (with(&[right(), right()]), Right, false),
        (with(&[right(), missing()]), NotAttempted, false),
        (with(&[missing(), unjudged.clone()]), NotJudged, true),
        (with(&[unjudged, faulty()]), Faulty, true),
        (with(&[faulty()]), Faulty, false),
        (Submission::default(), NotJudged, false),
        (Submission { message: message.clone(), ..Submission::default() }, Faulty, true),
        (Submission { message: message.clone(), ..with(&[]) }, NotJudged, true),
        (Submission { message, ..with(&[right()]) }, Faulty, true),
        (Submission { is_unfinished: true, ..with(&[faulty()]) }, NotJudged, true),
    ] {
        let told = (submission.verdict(), submission.is_ok(), submission.needs_a_look());
        assert_eq!(told, (verdict, verdict == Right, needs_a_look), "{submission:?}");
    }
    let versions = vec![Version { file: "b.hs".into(), of: "a.hs".into(), is_a_rival: true }];
    assert!(Submission { versions, ..with(&[right()]) }.needs_a_look());
}

#[test]
fn each_function_earns_its_share_of_its_points() {
    let submission = with(&[Function { points: 6.0, ..faulty() }, Function { points: 2.0, ..right() }]);
    assert_eq!((submission.points(), submission.score()), ((5.0, 8.0), 0.625));
    assert_eq!(with(&[Function { points: 0.0, ..right() }]).score(), 0.0);
}

#[test]
fn our_own_lack_gives_no_mark_and_full_marks_are_bare_only_if_all_is_right() {
    let headline = |functions: &[Function]| with(functions).to_string().lines().next().unwrap().to_owned();
    let unjudged = missing().not_judged("why");
    assert_eq!(headline(&[right()]), ": 100%");
    assert_eq!(headline(&[faulty(), unjudged.clone()]), ": no mark (faulty)");
    assert_eq!(headline(&[right(), Function { points: 0.0, ..unjudged.clone() }]), ": 100% of what could be tested");
    assert_eq!(headline(&[right(), Function { points: 0.0, ..faulty() }]), ": 100% of what carries points");
    assert!(crate::json(&[with(&[right(), unjudged])]).contains("\"score\":null"));
}

#[test]
fn what_was_not_judged_is_named_once() {
    assert_eq!(with(&[right().not_judged("one"), missing().not_judged("other")]).untested(), ["eval"]);
    assert_eq!(format!("{NotJudged}, {}", Role::Checker), "not judged, type checker");
}

#[test]
fn the_computers_fault_is_kept_apart() {
    let error = rungs_syntax::Error::new(rungs_syntax::ErrorKind::Usage, "no compiler");
    assert!(Submission { machines_fault: Some(error), ..with(&[]) }.machines_fault().is_some());
}
