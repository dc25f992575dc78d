//! `rungs compile`

use anyhow::Result;
use rungs_engines::Engine;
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
    let (mut text, mut json) = (listing.to_string(), json!({"converted": listing.converted, "code": listing.code}));
    if job.engine == Some(Engine::Native) {
        let ir = job.program.ir(&job.options).map_err(|error| job.blame(error))?;
        (text, json["ir"]) = (format!("{text}\n\n{ir}"), ir.into());
    }
    out.answer(text, || json)?;
    Ok(Status::Fine)
}
