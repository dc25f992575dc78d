//! `rungs elab`

use anyhow::Result;
use clap::Args;
use rungs_engines::Target;
use rungs_syntax::Printer;

use crate::failure::Status;
use crate::flags::one_of;
use crate::job::ProgramArgs;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs elab -e 'var x := 0 in while x < 3 do x := inc x'
  rungs elab --to fae -e 'bind z = 3 + 4 in z + z'";

#[derive(Debug, Args)]
pub(crate) struct Elab {
    /// How far: `fae` removes `bind` and `;` too
    #[arg(long, value_parser = one_of(&[("core", Target::Core), ("fae", Target::Fae)]), default_value = "core")]
    to: Target,
    #[command(flatten)]
    program: ProgramArgs,
}

pub(super) fn run(args: &Elab, out: &mut Output) -> Result<Status> {
    let job = args.program.load(out)?;
    let t = job.program.elab(args.to, &job.options).map_err(|error| job.blame(error))?;
    out.term(Printer::new().without_list_brackets(), &t)?;
    Ok(Status::Fine)
}
