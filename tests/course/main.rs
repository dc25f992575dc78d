//! The course's own test. `build.rs` has made a copy of the chapters in which a variable says how many exercises are solved, and
//! another which mistake is made. Each check below runs the real checker on that copy.

mod planted;

use std::env;
use std::process::ExitCode;
use std::sync::LazyLock;
use std::time::Duration;

use rungs_course_checker::child::{Timeouts, Verdict, serve_if_child, verdict};
use rungs_course_checker::exercises::{CHAPTERS, exercises};
use rungs_laws::Mistake;

#[allow(warnings, unreachable_pub, clippy::all, reason = "it is generated, and has mistakes on purpose")]
mod chapters {
    include!(concat!(env!("OUT_DIR"), "/chapters.rs"));
}

fn is_solved(exercise: usize) -> bool {
    static SOLVED: LazyLock<usize> = LazyLock::new(|| env::var("SOLVED").unwrap().parse().unwrap());
    exercise <= *SOLVED
}

fn is_planted(mistake: usize) -> bool {
    static PLANTED: LazyLock<Option<usize>> = LazyLock::new(|| env::var("PLANTED").ok()?.parse().ok());
    *PLANTED == Some(mistake)
}

/// Longer than a student waits, since this may share its machine with a build.
const TIMEOUTS: Timeouts = Timeouts { call: Duration::from_secs(5), naming: Duration::from_secs(10) };

#[allow(
    non_local_definitions,
    reason = "`work!` converts each chapter's types where it lists that chapter's functions"
)]
fn main() -> ExitCode {
    serve_if_child(&rungs_course_checker::work!(chapters));
    let mut results = vec![
        check(chapters::DRIFT.is_empty(), format!("a chapter has drifted from its solution: {:#?}", chapters::DRIFT)),
        every_known_mistake_is_listed(),
    ];
    results.extend(each_page_is_short());
    results.extend(each_hole_fails_and_each_solution_passes());
    results.extend(each_mistake_is_caught_and_never_misnamed());

    let failures: Vec<_> = results.iter().filter_map(|result| result.as_ref().err()).collect();
    for failure in &failures {
        println!("{failure}\n");
    }
    println!("{} passed, {} failed", results.len() - failures.len(), failures.len());
    if failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn check(holds: bool, otherwise: String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(otherwise) }
}

fn every_known_mistake_is_listed() -> Result<(), String> {
    let listed: Vec<_> = planted::all().iter().map(|it| it.names[0]).collect();
    let missing: Vec<_> = Mistake::all().filter(|it| !listed.contains(&it.name())).collect();
    check(missing.is_empty(), format!("mistakes.txt lacks {missing:?}"))
}

fn each_page_is_short() -> Vec<Result<(), String>> {
    let page = |(n, chapter)| {
        let path = format!("{}/../../docs/course/{n}-{chapter}.md", env!("CARGO_MANIFEST_DIR"));
        let words = std::fs::read_to_string(&path).map(|page| page.split_whitespace().count());
        check(words.as_ref().is_ok_and(|words| *words <= 600), format!("{path} has {words:?} words"))
    };
    (1..).zip(CHAPTERS).map(page).collect()
}

/// No later exercise is solved meanwhile, so none can need a later one.
fn each_hole_fails_and_each_solution_passes() -> Vec<Result<(), String>> {
    let mut results = Vec::new();
    for n in exercises().iter().map(|it| it.number) {
        let before = verdict(n, &[("SOLVED", (n - 1).to_string())], TIMEOUTS);
        results
            .push(check(matches!(before, Verdict::NotWritten(_)), format!("the hole of exercise {n} is {before:#?}")));
        let after = verdict(n, &[("SOLVED", n.to_string())], TIMEOUTS);
        results.push(check(matches!(after, Verdict::Done), format!("the solution of exercise {n} is {after:#?}")));
    }
    results
}

fn each_mistake_is_caught_and_never_misnamed() -> Vec<Result<(), String>> {
    let (mut results, mut known, mut named) = (Vec::new(), 0, 0);
    for (n, mistake) in planted::all().iter().enumerate().filter(|(_, it)| it.place != "none") {
        let what = format!("{} in {}", mistake.names[0], mistake.place);
        let verdict = verdict(mistake.exercise, &[("SOLVED", "99".into()), ("PLANTED", n.to_string())], TIMEOUTS);
        let Verdict::Wrong(failure) = verdict else {
            results.push(Err(format!("{what} is {verdict:?}: {}", mistake.code)));
            continue;
        };
        let name = failure.mistake.as_ref().and_then(|it| it.split(':').next());
        println!("{what}: {}; {}", failure.asked.lines().next().unwrap(), name.unwrap_or("not named"));
        known += usize::from(mistake.names[0] != "-");
        named += usize::from(name == Some(mistake.names[0]));
        let is_told =
            name.is_none_or(|name| mistake.names.contains(&name)) && format!("{failure:?}").contains(mistake.says);
        results.push(check(is_told, format!("{what} is told as {failure:#?}")));
    }
    println!("{named} of {known} known mistakes were named");
    results.push(check(2 * named > known, "most known mistakes should be named".into()));
    results
}
