//! `rungs grade`: Haskell, Racket and OCaml files as they are, or any command that answers lines.

mod class;
mod command;
mod files;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::{ArgGroup, Args};
use indicatif::{ProgressBar, ProgressStyle};
use rungs_syntax::Notation;

use crate::failure::Status;
use crate::flags::{NOTATIONS, one_of};
use crate::output::Output;
use crate::selection::Selection;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs grade examples/class/submissions/b.hs
  rungs grade --reference examples/class/solution.hs examples/class/submissions --out marks
  rungs grade --reference examples/class/solution.hs --exercises eval,typeof --audit
  rungs grade --reference examples/class/solution.hs --draft
  rungs grade --stage fbae --send json handed-in --out marks -- python3 {}
  rungs grade --stage stateful --send json -- python3 examples/subjects/interpreter.py
  rungs grade --send plai -- racket examples/subjects/interpreter.rkt

This runs the code that it is given, and is no sandbox.";

#[derive(Debug, Args)]
#[command(group = ArgGroup::new("of_a_command").multiple(true).requires("command").args(["send", "judge", "closed", "well_typed", "annotate", "size"]))]
pub(crate) struct Grade {
    /// Haskell, Racket or OCaml files; or a class, as a folder or a zip from Canvas, Moodle, Blackboard, Gradescope or GitHub Classroom
    #[arg(value_name = "FILE|FOLDER", required_unless_present_any = ["command", "draft", "audit"])]
    paths: Vec<PathBuf>,
    /// Behaviours to accept without losing marks, as in short-circuit,laziness
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    allow: Vec<String>,
    /// Choices that are a fault
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    forbid: Vec<String>,
    /// How many random programs to ask [default: 1000, or 300 for each function of a file]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    count: Option<u32>,
    /// How long one program may take before it counts as a hang
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    timeout: Duration,
    /// The notation that COMMAND reads
    #[arg(long, value_name = "NOTATION", value_parser = one_of(NOTATIONS), default_value = "haskell")]
    send: Notation,
    /// An interpreter in any language: it reads one term a line, and prints one answer a line. For a class, {} stands for each submission
    #[arg(last = true)]
    command: Vec<OsString>,
    #[command(flatten)]
    files: files::Flags,
    #[command(flatten)]
    class: class::Flags,
    #[command(flatten)]
    selection: Selection,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|seconds| !seconds.is_zero()).ok_or("expected a number of seconds above 0")
}

pub(super) fn run(args: &Grade, out: &mut Output) -> Result<Status> {
    out.outlasts_its_reader = true;
    match (&args.command[..], &args.paths[..]) {
        ([], _) => files::run(args, out),
        (_, []) => command::run(args, out),
        _ => command::run_for_each(args, out),
    }
}

fn status(is_ok: bool) -> Status {
    if is_ok { Status::Fine } else { Status::Faulty }
}

/// It shows only on a terminal.
fn progress_bar(length: usize) -> Result<ProgressBar> {
    let bar =
        ProgressBar::new(length as u64).with_style(ProgressStyle::with_template("{spinner} {bar:40} {pos}/{len}")?);
    bar.enable_steady_tick(Duration::from_millis(100));
    Ok(bar)
}
