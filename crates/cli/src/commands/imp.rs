//! `rungs imp`

use std::ops::ControlFlow;

use anyhow::Result;
use clap::Args;
use rungs_imp::{Calls, Heap, Step};
use serde_json::{Value as Json, json};

use crate::failure::Status;
use crate::flags::{Bounds, amount, one_of};
use crate::output::Output;
use crate::source::Input;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs imp -e 'n = 5; ans = 1; while n { ans = ans * n; n = n + -1 }'
  rungs imp --calls restore --trace examples/imp/returned.imp";

const CALLS: &[(&str, Calls)] = &[("global", Calls::Global), ("restore", Calls::Restore), ("lexical", Calls::Lexical)];

#[derive(Debug, Args)]
pub(crate) struct Imp {
    #[command(flatten)]
    input: Input,
    /// What a call does with its parameter
    #[arg(long, value_parser = one_of(CALLS), default_value = "lexical")]
    calls: Calls,
    /// Show each assignment and call, with the heap after it
    #[arg(long)]
    trace: bool,
    /// Show at most this many
    #[arg(long, value_name = "N|unlimited", value_parser = amount, default_value = "1000")]
    steps: u64,
    #[command(flatten)]
    bounds: Bounds,
}

pub(super) fn run(args: &Imp, out: &mut Output) -> Result<Status> {
    let (source, limits) = (args.input.read()?, args.bounds.limits());
    let program = rungs_imp::parse(&source.text).map_err(|error| source.blame(error))?;
    if args.trace {
        let (mut count, mut written) = (0, out.stream("steps"));
        let traced = rungs_imp::trace(&program, args.calls, &limits, |Step { statement, heap, .. }| {
            count += 1;
            written = match count > args.steps {
                true => out.aside(format_args!("the steps after the first {} are not shown", args.steps)),
                false => out.item(
                    format_args!("{statement:30}  | {heap}"),
                    || json!({"statement": statement, "heap": json_of(&heap)}),
                ),
            };
            if count > args.steps || written.is_err() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        written?;
        if let Err(error) = traced {
            return out.end_stream(json!({}), Some(source.blame(error)));
        }
    }
    match rungs_imp::run(&program, args.calls, &limits).map_err(|error| source.blame(error)) {
        Ok(heap) if args.trace && out.json => out.end_stream(json!({"heap": json_of(&heap)}), None),
        Ok(heap) => out.answer(format_args!("{heap:#}"), || json!({"heap": json_of(&heap)})).map(|()| Status::Fine),
        Err(failure) if args.trace => out.end_stream(json!({}), Some(failure)),
        Err(failure) => Err(failure.into()),
    }
}

fn json_of(heap: &Heap) -> Json {
    heap.iter().collect()
}
