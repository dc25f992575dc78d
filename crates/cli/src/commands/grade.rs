//! `rungs grade`

use std::ffi::OsString;
use std::time::Duration;

use anyhow::Result;
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use rungs_laws::{Failure, Process};
use rungs_syntax::{Notation, Printer};
use serde_json::{Value as Json, json};

use crate::failure::Status;
use crate::flags::{NOTATIONS, one_of};
use crate::output::Output;
use crate::selection::Selection;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs grade --stage stateful --send json -- python3 examples/subjects/interpreter.py
  rungs grade --only Num,Plus,Minus,Bind,Id,Lambda,App --send haskell -- runghc examples/subjects/Interpreter.hs";

#[derive(Debug, Args)]
pub(crate) struct Grade {
    /// The notation that the interpreter reads
    #[arg(long, value_name = "NOTATION", value_parser = one_of(NOTATIONS), default_value = "haskell")]
    send: Notation,
    /// How many programs to ask
    #[arg(long, value_name = "N", default_value = "1000", value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// How long one program may take before it counts as a hang
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    timeout: Duration,
    /// The interpreter: it reads one term a line, and prints one answer a line
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
    #[command(flatten)]
    selection: Selection,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a number of seconds above 0")
}

pub(super) fn run(args: &Grade, out: &mut Output) -> Result<Status> {
    let grader = args.selection.grader(args.count as usize)?;
    // The interpreter runs in a process group of its own, which Ctrl-C does not reach.
    let mut subject = Process::new(&args.command, args.send)
        .with_timeout(args.timeout)
        .with_interrupt(crate::interrupt::by_anyone()?);
    out.outlasts_its_reader = true;

    let bar =
        ProgressBar::new(args.count.into()).with_style(ProgressStyle::with_template("{spinner} {bar:40} {pos}/{len}")?);
    bar.enable_steady_tick(Duration::from_millis(100));
    let report = grader.grade_with_progress(&mut subject, |answered| bar.set_position(answered as u64));
    bar.finish_and_clear();
    let report = report?;

    let json_of = |failure: &Failure| {
        json!({
            "program": failure.program.to_string(),
            "sent": Printer::new().with_notation(args.send).without_list_brackets().print(&failure.program),
            "expected": failure.expected.to_string(),
            "got": failure.got.to_string(),
            "why": failure.why,
            "diagnosis": report.diagnosis.to_string().replace('\n', " "),
        })
    };
    let failures = Json::from_iter(report.failures.iter().map(json_of));
    out.answer(
        &report,
        || json!({"ok": report.is_ok(), "tested": report.tested, "wrong": report.wrong, "failures": failures}),
    )?;
    Ok(if report.is_ok() { Status::Fine } else { Status::Faulty })
}
