//! `rungs fmt`

use anyhow::Result;
use clap::Args;
use rungs_syntax::{Notation, Printer};
use serde_json::json;

use crate::failure::Status;
use crate::flags::{NOTATIONS, one_of};
use crate::job::ProgramArgs;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs fmt --to haskell -e 'let x = 5 in x + x'
  rungs fmt --from sexp -e '(Plus (Num 1) (Num 2))'";

#[derive(Debug, Args)]
pub(crate) struct Fmt {
    /// The notation to print
    #[arg(long, value_name = "NOTATION", value_parser = one_of(NOTATIONS), default_value = "notes")]
    to: Notation,
    /// Break lines to fit this many columns [default: 100; one line for haskell, sexp and json]
    #[arg(long, value_name = "N")]
    width: Option<usize>,
    #[command(flatten)]
    program: ProgramArgs,
}

pub(super) fn run(args: &Fmt, out: &mut Output) -> Result<Status> {
    let job = args.program.load(out)?;
    let for_people = !out.json && !matches!(args.to, Notation::Haskell | Notation::Sexp | Notation::Json);
    let width = args.width.or(for_people.then_some(100));
    let text =
        width.into_iter().fold(Printer::new().with_notation(args.to), Printer::with_width).print(job.program.term());
    out.answer(&text, || json!({"term": text}))?;
    Ok(Status::Fine)
}
