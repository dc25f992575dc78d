//! `rungs gen`

use std::collections::BTreeSet;

use anyhow::Result;
use clap::Args;
use rungs_syntax::{Notation, Printer};
use serde_json::json;

use crate::failure::Status;
use crate::flags::{NOTATIONS, one_of};
use crate::output::Output;
use crate::selection::Selection;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs gen --stage bae --count 5 --closed
  rungs gen --only Num,Plus,Bind,Id --to haskell --seed 7 --json
  rungs gen --questions dynamic-scope --count 5 --seed 2041";

#[derive(Debug, Args)]
pub(crate) struct Generate {
    /// How many programs
    #[arg(long, value_name = "N", default_value = "10")]
    count: usize,
    /// Make a worksheet and its key, on a known mistake or on a topic: scope, shadowing, strategy, closures, recursion, aliasing,
    /// order, exceptions or types
    #[arg(long, value_name = "MISTAKE", conflicts_with_all = ["only", "without", "closed", "well_typed", "annotate", "size"])]
    questions: Option<String>,
    /// The notation to print
    #[arg(long, visible_alias = "send", value_name = "NOTATION", value_parser = one_of(NOTATIONS), default_value = "notes")]
    to: Notation,
    /// Has no effect: it is here so that the flags of `grade` can be given unchanged
    #[arg(long, hide = true)]
    timeout: Option<String>,
    #[command(flatten)]
    selection: Selection,
}

pub(super) fn run(args: &Generate, out: &mut Output) -> Result<Status> {
    if let Some(name) = &args.questions {
        return super::worksheet::run(name, args.count, args.to, &args.selection, out);
    }
    let (grader, printer) =
        (args.selection.grader(args.count, args.to)?, Printer::new().with_notation(args.to).without_list_brackets());
    out.stream("programs")?;
    let mut count = 0_usize;
    let mut never_sent: BTreeSet<_> = args.selection.only.iter().copied().collect();
    never_sent.retain(|it| !args.selection.without.contains(it));
    for (t, answer) in grader.questions() {
        for part in t.walk() {
            never_sent.remove(&part.node().construct());
        }
        let program = printer.print(&t);
        out.item(&program, || json!({"program": program, "answer": answer.to_string()}))?;
        count += 1;
    }
    let names: Vec<_> = never_sent.iter().map(|it| it.name()).collect();
    if !names.is_empty() && !out.json && !out.quiet {
        let names = names.join(", ");
        out.aside(format_args!(
            "warning: no program has {names}; that may take a larger `--count`, or more constructors"
        ))?;
    }
    out.end_stream(json!({"count": count, "never_sent": names}), None)
}
