//! `rungs grade -- COMMAND`

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use anyhow::Result;
use rungs_diagnosis::names;
use rungs_grade::Role;
use rungs_laws::{Failure, Grader, Judge, Process, Programs};
use rungs_programs::internal::set_of;
use rungs_syntax::{Construct, Dialect, Error, Notation};
use serde_json::{Value as Json, json};

use super::{Grade, class, progress_bar, status};
use crate::failure::{Status, usage};
use crate::interrupt;
use crate::output::Output;

fn count(args: &Grade) -> usize {
    args.count.unwrap_or(1000) as usize
}

fn grader(args: &Grade, programs: &Programs) -> Result<Grader, Error> {
    let semantics = &args.selection.semantics;
    // A course's notation brings that course's choices with it.
    let usual: &[_] = match args.send {
        _ if args.send == Notation::Nano || semantics.dialect == Some(Dialect::Nano) => {
            &[names::UNDERFLOW, names::LAZINESS, names::SHORT_CIRCUIT, names::STRICT_EQUALITY]
        }
        Notation::Plai => &[names::UNDERFLOW, names::SHORT_CIRCUIT],
        _ => &[],
    };
    let usual = usual.iter().copied().filter(|name| *name != names::UNDERFLOW || semantics.minus.is_none());
    args.forbid.iter().try_for_each(|name| rungs_diagnosis::internal::known_name(name).map(drop))?;
    let mut allowed =
        usual.chain(args.allow.iter().map(String::as_str)).filter(|name| args.forbid.iter().all(|it| it != name));
    let mut grader = allowed.try_fold(args.selection.grader_of(programs, count(args)), Grader::allowing)?;
    // Few assignments say what `0 = true` is.
    if args.forbid.iter().all(|name| name != names::STRICT_EQUALITY) {
        grader = grader.allowing_by_default(names::STRICT_EQUALITY)?;
    }
    Ok(grader)
}

/// Marks a class, with `{}` in the command standing for each submission.
pub(super) fn run_for_each(args: &Grade, out: &mut Output) -> Result<Status> {
    if !args.command.iter().any(|word| word.to_string_lossy().contains("{}")) {
        let error = usage("with files, the command needs a place for each submission");
        return Err(error.with_help("write `{}` for it, as in `-- python3 {}` or `-- python3 {}/main.py`").into());
    }
    let programs = args.selection.programs(args.send)?;
    let constructs: Vec<_> = Construct::ALL.iter().copied().filter(|it| set_of(&programs).has(*it)).collect();
    let role = if args.selection.judge == Judge::Type { Role::Checker } else { Role::Evaluator };
    class::run(args, out, |download, interrupt| {
        let grade = |path: &Path, without: &[Construct]| {
            if interrupt.load(Ordering::Relaxed) {
                return Err(Error::interrupt());
            }
            let command: Vec<_> = args.command.iter().map(|word| placed(word, path)).collect();
            let subject = Process::new(&command, args.send).with_timeout(args.timeout);
            grader(args, &programs.clone().without(without.iter().copied()))?
                .grade(&mut subject.with_interrupt(Arc::clone(interrupt)))
        };
        let bar = progress_bar(download.count())?;
        let class = download.mark_by(&constructs, role, &grade, |_| bar.inc(1));
        bar.finish_and_clear();
        Ok(class)
    })
}

/// One word of the command, with a submission for its `{}`. Alone, that is the only file of a folder that has just one.
fn placed(word: &OsStr, submission: &Path) -> OsString {
    let files: Vec<_> =
        std::fs::read_dir(submission).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    let path = match &files[..] {
        [only] if word == "{}" && only.is_file() => only,
        _ => submission,
    };
    // No name of a student's choosing may pass for a flag.
    let path = std::path::absolute(path).unwrap_or(path.to_owned());
    word.to_str()
        .map_or(word.to_owned(), |word| word.split("{}").map(OsStr::new).collect::<Vec<_>>().join(path.as_os_str()))
}

pub(super) fn run(args: &Grade, out: &mut Output) -> Result<Status> {
    let (count, grader) = (count(args), grader(args, &args.selection.programs(args.send)?)?);
    // The interpreter runs in a process group of its own, which Ctrl-C does not reach.
    let mut subject =
        Process::new(&args.command, args.send).with_timeout(args.timeout).with_interrupt(interrupt::by_anyone()?);

    let bar = progress_bar(count)?;
    let report = grader.grade_with_progress(&mut subject, |answered| bar.set_position(answered as u64));
    bar.finish_and_clear();
    let report = report?;

    let json_of = |failure: &Failure| {
        json!({
            "program": failure.program.to_string(),
            "sent": failure.sent,
            "expected": failure.expected.to_string(),
            "got": failure.got.to_string(),
            "why": failure.why,
            "diagnosis": failure.verdict().replace('\n', " "),
            "construct": failure.construct.map(|it| it.name()),
            "mistake": failure.diagnosis.mistake().map(|it| it.name()),
        })
    };
    out.answer(&report, || {
        let failures = Json::from_iter(report.failures.iter().map(json_of));
        json!({
            "ok": report.is_ok(), "tested": report.tested, "wrong": report.wrong, "failures": failures,
            "choices": report.choices, "interrupted": report.is_interrupted,
            "never_sent": Json::from_iter(report.never_sent.iter().map(|it| it.name())),
        })
    })?;
    Ok(status(report.is_ok()))
}
