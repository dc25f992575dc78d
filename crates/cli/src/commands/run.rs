//! `rungs run`

use anyhow::Result;
use serde_json::json;

use crate::failure::Status;
use crate::job::ProgramArgs;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs run -e 'bind x = 5 in x + x'
  rungs run --minus int -e '5 - 7'
  rungs run --scope dynamic examples/fbae/closure.rung";

pub(super) fn run(args: &ProgramArgs, out: &mut Output) -> Result<Status> {
    let job = args.load(out)?;
    let result = match job.engine {
        Some(engine) => job.program.run(engine, &job.options),
        None => job.program.run_fastest(&job.options),
    };
    let (ty, value) = result.map_err(|error| job.blame(error))?;
    out.answer(&value, || {
        let mut json = json!({"stage": job.program.stage().name(), "value": value.to_string()});
        if let Some(ty) = ty {
            json["type"] = ty.to_string().into();
        }
        json
    })?;
    Ok(Status::Fine)
}
