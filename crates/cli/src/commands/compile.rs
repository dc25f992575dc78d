//! `rungs compile`

use anyhow::Result;
use serde_json::json;

use crate::failure::Status;
use crate::job::ProgramArgs;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs compile examples/fbae/closure.rung";

pub(super) fn run(args: &ProgramArgs, out: &mut Output) -> Result<Status> {
    let job = args.load(out)?;
    let listing = rungs_vm::compile(job.program.term(), &job.options).map_err(|error| job.blame(error))?;
    out.answer(&listing, || json!({"converted": listing.converted, "code": listing.code}))?;
    Ok(Status::Fine)
}
