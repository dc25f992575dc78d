//! `rungs predict`

use anyhow::Result;
use clap::Args;
use rungs_engines::NamedDomain;
use serde_json::json;

use crate::failure::Status;
use crate::flags::named;
use crate::job::ProgramArgs;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs predict --domain parity -e 'bind x = 3 in x + x'
  rungs predict --domain interval -e '(if coin then 1 else 6) * 10'";

#[derive(Debug, Args)]
pub(crate) struct Predict {
    /// What to find out about a number
    #[arg(long, value_parser = named(NamedDomain::ALL, NamedDomain::name), default_value = "parity")]
    domain: NamedDomain,
    #[command(flatten)]
    program: ProgramArgs,
}

pub(super) fn run(args: &Predict, out: &mut Output) -> Result<Status> {
    let job = args.program.load(out)?;
    let prediction = job.program.predict(args.domain, &job.options);
    out.answer(&prediction, || json!({"prediction": prediction}))?;
    Ok(Status::Fine)
}
