//! `rungs type`

use anyhow::Result;
use serde_json::json;

use crate::failure::Status;
use crate::job::ProgramArgs;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs type -e 'lambda f in lambda x in f (f x)'
  rungs type -e 'lambda l:TLoc TNum in deref l + 1'";

pub(super) fn run(args: &ProgramArgs, out: &mut Output) -> Result<Status> {
    let job = args.load(out)?;
    let ty = job.program.type_of(&job.options).map_err(|error| job.blame(error))?;
    out.answer(&ty, || json!({"stage": job.program.stage().name(), "type": ty.to_string()}))?;
    Ok(Status::Fine)
}
