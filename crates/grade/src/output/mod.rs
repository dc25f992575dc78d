//! Marks, set out for students, for the teacher, and for other programs.

mod folder;
mod page;
mod roster;
mod text;

use std::collections::{BTreeMap, BTreeSet};

use rungs_syntax::Construct;
use serde_json::{Value as Json, json};

use crate::marks::{Difference, PassedOver};
use crate::{Fault, Function, Submission, Verdict};
pub use folder::{replace_file, write_folder};
pub use roster::{Filled, Roster};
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
    let submissions = Json::from_iter(class.iter().map(submission_as_json));
    let passed_over =
        Json::from_iter(passed_over(class).iter().map(|entry| json!({"path": entry.path, "why": entry.why})));
    json!({
        "ok": class.iter().all(Submission::is_ok),
        "submissions": submissions,
        "warnings": warnings(class),
        "passed_over": passed_over,
        "compilers": compilers(class),
    })
    .to_string()
}

fn submission_as_json(submission: &Submission) -> Json {
    // A share of the constructors is still told, but a function of which nothing is known has not scored 0.
    let is_unknown = |function: &Function| function.is_in_doubt && function.points > 0.0 && function.score == 0.0;
    let has_a_score = !submission.is_unfinished && !submission.functions.iter().any(is_unknown);
    json!({
        "path": submission.path,
        "student": submission.student,
        "files": submission.files, "compiled": submission.compiled, "message": submission.message,
        "ok": submission.is_ok(), "verdict": submission.verdict().to_string(),
        "score": has_a_score.then(|| share(submission.score())),
        "recognised": submission.recognised, "left_alone": submission.left_alone, "untested": submission.untested(),
        "functions": Json::from_iter(submission.functions.iter().map(function_as_json)),
    })
}

fn function_as_json(function: &Function) -> Json {
    let untested = function.untested.iter().map(|untested| json!({"name": untested.name, "why": untested.why}));
    let message =
        matches!(function.verdict(), Verdict::NotAttempted | Verdict::NotJudged).then(|| text::verdict(function));
    json!({
        "name": function.name, "role": function.role.to_string(), "ok": function.is_ok(), "verdict": function.verdict().to_string(),
        "attempted": function.is_attempted, "score": share(function.score), "points": function.points, "choices": function.choices,
        "faults": Json::from_iter(function.faults.iter().map(fault_as_json)), "untested": Json::from_iter(untested), "message": message,
    })
}

fn fault_as_json(fault: &Fault) -> Json {
    let also = fault.spoilt.iter().map(|also| {
        json!({"construct": also.construct.map(Construct::name), "constructor": also.constructor, "line": also.line})
    });
    json!({
        "program": fault.program, "sent": fault.sent, "call": fault.call, "expected": fault.expected, "got": fault.got,
        "construct": fault.construct.map(Construct::name), "constructor": fault.constructor, "suspects": fault.suspects,
        "mistake": fault.mistake, "why": fault.why,
        "file": fault.place.as_ref().map(|(file, _)| file), "line": fault.place.as_ref().map(|(_, line)| line),
        "inherited_from": fault.inherited_from, "also": Json::from_iter(also),
    })
}

/// What the teacher should know: of the solution and the settings, and of any test on which most of the class agrees with one
/// another and not with the solution. No mark depends on that.
pub fn warnings(class: &[Submission]) -> Vec<String> {
    /// With fewer, "most" says nothing.
    const LEAST_CLASS: usize = 3;
    // With no solution, a flag may bear on some files and not on others.
    let graded: Vec<_> = class.iter().filter(|submission| submission.compiled).collect();
    let is_for_all = |warning: &&String| graded.iter().all(|submission| submission.warnings.contains(warning));
    let first = graded.first().copied().or(class.first());
    let mut all: Vec<_> =
        first.into_iter().flat_map(|submission| &submission.warnings).filter(is_for_all).cloned().collect();
    for name in columns(class) {
        let attempts: Vec<_> = functions(class).filter(|it| it.name == name && it.is_attempted).collect();
        let mut counts: BTreeMap<&Difference, usize> = BTreeMap::new();
        for difference in attempts.iter().flat_map(|function| &function.differences) {
            *counts.entry(difference).or_default() += 1;
        }
        let is_most = |(_, count): &(&Difference, usize)| attempts.len() >= LEAST_CLASS && 2 * count > attempts.len();
        if let Some((Difference { program, expected, got, .. }, count)) = counts.into_iter().find(is_most) {
            all.push(format!(
                "the solution may be the odd one: for `{program}` its `{name}` gives {expected}, and {count} of {} submissions give {got}",
                attempts.len()
            ));
        }
    }
    all
}

/// One submission as Gradescope's `results.json`, with a test for each function.
pub fn gradescope(submission: &Submission) -> String {
    let test = |function: &Function| {
        json!({
            "name": function.name, "score": rounded(function.score * function.points), "max_score": function.points,
            "status": if function.is_ok() { "passed" } else { "failed" }, "visibility": "visible",
            "output": function.to_string(), "output_format": "text",
        })
    };
    let score: f64 = submission.functions.iter().map(|function| rounded(function.score * function.points)).sum();
    let tests = Json::from_iter(submission.functions.iter().map(test));
    // Or else a compiler's message would be taken for HTML.
    let output = text::preamble(submission);
    json!({"score": rounded(score.abs()), "output": output, "output_format": "text", "tests": tests}).to_string()
}

/// Each mistake, with one example and the submissions that make it; the commonest first.
fn commonest(class: &[Submission]) -> Vec<(String, &Fault, Vec<usize>)> {
    let mut all: BTreeMap<String, (&Fault, Vec<usize>)> = BTreeMap::new();
    for (n, submission) in class.iter().enumerate() {
        for fault in submission.functions.iter().flat_map(|it| &it.faults).filter(|it| it.inherited_from.is_none()) {
            let unnamed = || {
                fault.constructor.as_ref().map_or("a fault with no place".into(), |name| format!("the rule for {name}"))
            };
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
    functions(class).map(|function| &*function.name).filter(|name| seen.insert(*name)).collect()
}

fn functions(class: &[Submission]) -> impl Iterator<Item = &Function> {
    class.iter().flat_map(|submission| &submission.functions)
}

/// The student's name, or else the last part of its path; or all of that, if another's ends the same.
fn short_name<'c>(submission: &'c Submission, class: &[Submission]) -> &'c str {
    fn name_of(it: &Submission) -> &str {
        let last = it.path.trim_end_matches(['/', '\\']).rfind(['/', '\\']).map_or(0, |n| n + 1);
        if it.ids.is_some() { &it.student } else { &it.path[last..] }
    }
    let name = name_of(submission);
    if class.iter().filter(|submission| name_of(submission) == name).count() > 1 { &submission.path } else { name }
}

fn passed_over(class: &[Submission]) -> &[PassedOver] {
    class.first().map_or(&[], |submission| &submission.passed_over)
}

fn compilers(class: &[Submission]) -> Vec<&str> {
    Vec::from_iter(class.iter().filter_map(|submission| submission.compiler.as_deref()).collect::<BTreeSet<_>>())
}
