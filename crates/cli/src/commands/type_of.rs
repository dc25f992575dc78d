//! `rungs type`

use anyhow::Result;
use clap::Args;
use serde_json::json;

use crate::failure::Status;
use crate::job::ProgramArgs;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs type -e 'lambda f in lambda x in f (f x)'
  rungs type -e 'lambda l:TLoc TNum in deref l + 1'";

#[derive(Debug, Args)]
pub(crate) struct TypeOf {
    /// Be the simply typed checker, which needs a type on every parameter
    #[arg(long)]
    explicit: bool,
    #[command(flatten)]
    program: ProgramArgs,
}

pub(super) fn run(args: &TypeOf, out: &mut Output) -> Result<Status> {
    let job = args.program.load(out)?;
    if args.explicit {
        job.program.require_annotations().map_err(|error| job.source.blame(error))?;
    }
    let ty = job.program.type_of(&job.options).map_err(|error| job.blame(error))?;
    out.answer(&ty, || json!({"stage": job.program.stage().name(), "type": ty.to_string()}))?;
    Ok(Status::Fine)
}
