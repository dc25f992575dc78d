//! Marks, set out for students, for the teacher, and for other programs.

mod folder;
mod page;
mod text;

use std::collections::BTreeMap;

use serde_json::{Value as Json, json};

use crate::{Fault, Function, Submission};
pub use folder::write_folder;
pub use text::summary;

/// Two places are enough for a mark, and they keep the noise of floating point out of it.
fn rounded(mark: f64) -> f64 {
    (mark * 100.0).round() / 100.0
}

/// A share, which is 1 only if nothing at all is lost.
fn share(score: f64) -> f64 {
    (score * 10_000.0 + 1e-6).floor() / 10_000.0
}

/// A class as one JSON object.
pub fn json(class: &[Submission]) -> String {
    let fault = |it: &Fault| {
        let also = Json::from_iter(
            it.also.iter().map(|(construct, line)| json!({"construct": construct.name(), "line": line})),
        );
        json!({
            "program": it.program, "sent": it.sent, "call": it.call, "expected": it.expected, "got": it.got,
            "construct": it.construct.map(|it| it.name()), "mistake": it.mistake, "why": it.why,
            "file": it.place.as_ref().map(|(file, _)| file), "line": it.place.as_ref().map(|(_, line)| line),
            "inherited_from": it.inherited_from, "also": also,
        })
    };
    let function = |it: &Function| {
        json!({
            "name": it.name, "role": it.role.to_string(), "ok": it.is_ok(), "attempted": it.is_attempted, "score": share(it.score),
            "points": it.points, "choices": it.choices, "faults": Json::from_iter(it.faults.iter().map(fault)),
            "message": (!it.is_attempted).then_some("not attempted"),
        })
    };
    let submission = |it: &Submission| {
        json!({
            "path": it.path, "compiled": it.compiled, "message": it.message, "score": share(it.score()),
            "recognised": it.recognised, "left_alone": it.left_alone, "functions": Json::from_iter(it.functions.iter().map(function)),
        })
    };
    json!({"ok": class.iter().all(Submission::is_ok), "submissions": Json::from_iter(class.iter().map(submission))})
        .to_string()
}

/// One submission as Gradescope's `results.json`, with a test for each function.
pub fn gradescope(submission: &Submission) -> String {
    let test = |it: &Function| {
        json!({
            "name": it.name, "score": rounded(it.score * it.points), "max_score": it.points,
            "status": if it.is_ok() && it.score == 1.0 { "passed" } else { "failed" }, "output": it.to_string(), "visibility": "visible",
        })
    };
    let score: f64 = submission.functions.iter().map(|it| rounded(it.score * it.points)).sum();
    let tests = Json::from_iter(submission.functions.iter().map(test));
    json!({"score": rounded(score.abs()), "output": text::preamble(submission), "tests": tests}).to_string()
}

/// Each mistake, with one example and the submissions that make it; the commonest first.
fn commonest(class: &[Submission]) -> Vec<(String, &Fault, Vec<usize>)> {
    let mut all: BTreeMap<String, (&Fault, Vec<usize>)> = BTreeMap::new();
    for (n, submission) in class.iter().enumerate() {
        for fault in submission.functions.iter().flat_map(|it| &it.faults).filter(|it| it.inherited_from.is_none()) {
            let unnamed = || fault.construct.map_or("a fault with no place".into(), |it| format!("the rule for {it}"));
            let (_, makers) =
                all.entry(fault.mistake.map_or_else(unnamed, String::from)).or_insert((fault, Vec::new()));
            makers.extend((makers.last() != Some(&n)).then_some(n));
        }
    }
    let mut all: Vec<_> = all.into_iter().map(|(name, (fault, makers))| (name, fault, makers)).collect();
    all.sort_by_key(|(.., makers)| std::cmp::Reverse(makers.len()));
    all
}

/// The names of all the class's functions, as they are first met.
fn columns(class: &[Submission]) -> Vec<&str> {
    let mut seen = std::collections::HashSet::new();
    class.iter().flat_map(|it| &it.functions).map(|it| &*it.name).filter(|name| seen.insert(*name)).collect()
}

/// The last part of its path; or all of it, if another's ends the same.
fn short_name<'c>(submission: &'c Submission, class: &[Submission]) -> &'c str {
    let last = |it: &'_ Submission| it.path.trim_end_matches(['/', '\\']).rfind(['/', '\\']).map_or(0, |n| n + 1);
    let name = &submission.path[last(submission)..];
    if class.iter().filter(|it| it.path[last(it)..] == *name).count() > 1 { &submission.path } else { name }
}
