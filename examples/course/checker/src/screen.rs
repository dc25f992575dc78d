//! What the student sees: their progress, and then the first exercise that is not done.

use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use crate::child::{Failure, Timeouts, Verdict, serve_if_child, verdict};
use crate::exercises::{CHAPTERS, Exercise, exercises};
use crate::tree::{Tree, id, name, node, num};
use crate::work::Work;

const TIMEOUTS: Timeouts = Timeouts { call: Duration::from_secs(2), naming: Duration::from_millis(2500) };

/// What a failed test exits with. After any other status, cargo would print more.
const NOT_DONE: u8 = 101;

/// The whole of `cargo test -p rungs-course`.
pub fn main(work: &Work) -> ExitCode {
    serve_if_child(work);
    let word = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    let chapters = match word.as_deref() {
        None => CHAPTERS.to_vec(),
        Some("time") => vec!["bae"],
        Some(word) if CHAPTERS.contains(&word) => vec![word],
        Some(word) => {
            println!("There is no chapter {word:?}. There are {}; and `time`.", CHAPTERS.join(", "));
            return NOT_DONE.into();
        }
    };

    let all = exercises();
    let progress: Vec<Progress> = std::thread::scope(|scope| {
        let checks: Vec<_> = chapters.iter().map(|&chapter| scope.spawn(|| Progress::of(chapter, &all))).collect();
        checks.into_iter().map(|check| check.join().expect("checking a chapter does not panic")).collect()
    });
    show_progress(&progress);
    match progress.iter().find_map(|it| it.next.as_ref()) {
        Some((exercise, verdict)) => {
            show_exercise(exercise, verdict, work);
            return NOT_DONE.into();
        }
        None if word.as_deref() == Some("time") => show_times(work),
        None if word.is_some() => println!("This chapter is done."),
        None => println!(
            "The course is done: each of your functions agrees with the solution on every program that we tried."
        ),
    }
    ExitCode::SUCCESS
}

/// How far one chapter has got. Each exercise builds on those before it, so checking stops at the first that is not done.
struct Progress<'a> {
    chapter: &'a str,
    done: usize,
    total: usize,
    next: Option<(&'a Exercise, Verdict)>,
}

impl<'a> Progress<'a> {
    fn of(chapter: &'a str, all: &'a [Exercise]) -> Progress<'a> {
        let own: Vec<_> = all.iter().filter(|it| it.chapter == chapter).collect();
        let mut progress = Progress { chapter, done: 0, total: own.len(), next: None };
        for exercise in own {
            match verdict(exercise.number, &[], TIMEOUTS) {
                Verdict::Done => progress.done += 1,
                verdict => return Progress { next: Some((exercise, verdict)), ..progress },
            }
        }
        progress
    }
}

fn show_progress(progress: &[Progress]) {
    println!();
    for row in progress.chunks(5) {
        let bar = |it: &Progress| format!("{} [{}{}]", it.chapter, "#".repeat(it.done), ".".repeat(it.total - it.done));
        println!("{}", row.iter().map(bar).collect::<Vec<_>>().join("  "));
    }
    let (done, total) = progress.iter().fold((0, 0), |(done, total), it| (done + it.done, total + it.total));
    println!("{done} of {total} exercises done\n");
}

fn show_exercise(exercise: &Exercise, verdict: &Verdict, work: &Work) {
    let Exercise { number, chapter, title, .. } = exercise;
    let source = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../src/{chapter}.rs")));
    let source = source.unwrap_or_default();
    let comments = comments_of(*number, &source);
    // The comment nearest above the hole; or those in the function at fault, if it has any.
    let (line, shown): (usize, Vec<_>) = match verdict {
        Verdict::NotWritten(line) => (*line, comments.iter().rfind(|it| it.line < *line).into_iter().collect()),
        Verdict::Wrong(Failure { function, .. })
            if comments.iter().any(|it| it.function == function) && exercise.functions.len() > 1 =>
        {
            let own: Vec<_> = comments.iter().filter(|it| it.function == function).collect();
            (own[0].line, own)
        }
        _ => (comments.first().map_or(1, |it| it.line), comments.iter().collect()),
    };
    let page = 1 + CHAPTERS.iter().position(|it| it == chapter).unwrap_or(0);
    println!("Exercise {number}: {title}");
    println!("  edit examples/course/src/{chapter}.rs:{line}    read docs/course/{page}-{chapter}.md\n");
    for text in shown.iter().flat_map(|it| &it.text) {
        println!("  {text}");
    }
    println!();

    match verdict {
        Verdict::NotWritten(_) if (*chapter, exercise.functions) == ("fbae", &["eval"]) => show_the_law_failing(work),
        Verdict::NotWritten(_) if (*chapter, exercise.functions) == ("fbae", &["is_free"]) => {
            println!("Before you go on, `cargo test -p rungs-course time` times your two evaluators of BAE.");
        }
        Verdict::NotWritten(_) => println!("Replace each `todo!()` of this exercise, save, and run this again."),
        Verdict::Wrong(failure) => show_failure(failure),
        Verdict::CouldNotTell(why) => println!("We could not tell whether this is right: {why}."),
        Verdict::Done => {}
    }
    println!();
}

/// A comment that sets an exercise: `// Exercise 7. …`, and the lines of comment after it.
struct Comment<'s> {
    line: usize,
    /// The function that it stands in.
    function: &'s str,
    text: Vec<&'s str>,
}

fn comments_of(exercise: usize, source: &str) -> Vec<Comment<'_>> {
    let (lines, mut function, mut comments) = (source.lines().map(str::trim).collect::<Vec<_>>(), "", Vec::new());
    for (n, line) in lines.iter().enumerate() {
        if let Some(rest) = line.strip_prefix("pub fn ").or(line.strip_prefix("fn ")) {
            function = rest.split('(').next().unwrap_or(rest);
        }
        if let Some(first) = line.strip_prefix(&format!("// Exercise {exercise}. ")) {
            let rest = lines[n + 1..].iter().map_while(|line| line.strip_prefix("// "));
            comments.push(Comment { line: n + 1, function, text: [first].into_iter().chain(rest).collect() });
        }
    }
    comments
}

fn show_failure(failure: &Failure) {
    println!("Not right yet. This is the smallest case that we found for your `{}`:", failure.function);
    let mut lines = format!("{}\ngot:       {}", failure.asked, failure.got);
    if let Some(mistake) = &failure.mistake {
        lines += &format!("\nmistake:   {}", mistake.replace('\n', "\n           "));
    }
    for printed in &failure.printed {
        lines += &format!("\nprinted:   {printed}");
    }
    for line in lines.lines() {
        let cut: String = line.chars().take(600).collect();
        println!("  {cut}{}", if cut.len() < line.len() { " …" } else { "" });
    }
}

/// The turn in the lecture's plot, shown with the student's own two evaluators, which have just passed their exercises.
fn show_the_law_failing(work: &Work) {
    let source = "bind n = 1 in bind f = lambda x in x + n in bind n = 2 in f 1";
    let t = Tree::of_expr(&source.parse().expect("it is a program"));
    println!("Your `eval_dynamic` does what it was asked to, and yet it breaks the law `eval [] t == evals t`:");
    println!("  program:           {source}");
    for function in ["evals", "eval_dynamic"] {
        println!("  {:18} {}", format!("your {function}:"), work.function("fbae", function)(std::slice::from_ref(&t)));
    }
    println!("Which `n` did `f` see? Write `eval` so that it sees the one where it was written.");
}

fn show_times(work: &Work) {
    println!("bind x1 = 1 in bind x2 = 2 in … in xn, by your two evaluators:\n");
    println!("{:>6} {:>12} {:>12} {:>8}", "n", "evals", "eval", "ratio");
    for n in [25, 50, 100, 200, 400] {
        let bind = |body, k| node("Bind", [name(&format!("x{k}")), num(k), body]);
        let t = (1..=n).rev().fold(id(&format!("x{n}")), bind);
        if let [Tree::Number(evals), Tree::Number(eval)] = work.function("bae", "time")(&[t]).fields() {
            let ratio = *evals as f64 / *eval as f64;
            println!("{n:>6} {:>9} µs {:>9} µs {ratio:>8.1}", evals / 1000, eval / 1000);
        }
    }
    println!("\nWhen n doubles, what happens to each time? The page of the chapter says why.");
}
