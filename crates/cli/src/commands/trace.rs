//! `rungs trace`

use std::ops::ControlFlow;

use anyhow::Result;
use clap::Args;
use rungs_core::Scope;
use rungs_engines::Engine;
use rungs_render::{Line, story_in, trace_in};
use serde_json::{Value as Json, json};

use crate::failure::{Status, usage};
use crate::flags::{Viewing, amount};
use crate::job::ProgramArgs;
use crate::output::Output;
use crate::terminal::complain;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs trace -e 'bind x = 1 + 2 in x * x'
  rungs trace --engine env examples/fbae/closure.rung";

#[derive(Debug, Args)]
pub(crate) struct Trace {
    /// Stop after this many steps
    #[arg(long, alias = "max-steps", value_name = "N|unlimited", value_parser = amount, default_value = "1000")]
    steps: u64,
    #[command(flatten)]
    viewing: Viewing,
    #[command(flatten)]
    program: ProgramArgs,
}

pub(super) fn run(args: &Trace, out: &mut Output) -> Result<Status> {
    let job = args.program.load(out)?;
    job.program.check(&job.options).map_err(|error| job.blame(error))?;
    let with_environments = match args.program.semantics.engine {
        None => job.options.scope == Scope::Dynamic,
        Some(Engine::Env) => true,
        Some(Engine::Subst | Engine::Step) => false,
        Some(engine) => return Err(usage(format!("the `{engine}` engine has no trace; `step` and `env` have")).into()),
    };
    let view = job.view(&args.viewing, out.json);
    let (mut lines, mut written, mut is_cut) = (0, out.stream("steps"), false);
    let listen = |line: Line| {
        is_cut = lines > args.steps;
        if written.is_ok() && !is_cut && (lines > 0 || !out.json) {
            written = out.item(line.text(out.colour), || json_of(&line));
        }
        lines += 1;
        if is_cut || written.is_err() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let (t, options) = (job.program.term(), &job.options);
    let result =
        if with_environments { story_in(view, t, options, listen) } else { trace_in(view, t, options, listen) };
    written?;
    let failure = result.err().map(|error| job.blame(error));
    let status = out.end_stream(json!({"complete": !is_cut && failure.is_none()}), failure)?;
    if is_cut {
        complain(format_args!("stopped after {} steps; `--steps N|unlimited` shows more", args.steps));
    }
    Ok(status)
}

fn json_of(line: &Line) -> Json {
    let mut json = json!({"term": line.term, "rules": line.rules, "depth": line.depth});
    for (field, text) in [("redex", &line.redex), ("store", &line.store)] {
        text.iter().for_each(|text| json[field] = text.as_str().into());
    }
    json
}
