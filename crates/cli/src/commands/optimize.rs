//! `rungs optimize`

use anyhow::Result;
use rungs_syntax::Printer;

use crate::failure::Status;
use crate::job::ProgramArgs;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs optimize -e 'lambda x in if 1 < 2 then 0 + x else 7'
  rungs optimize --minus int -e 'lambda x in x * (2 - 5)'";

pub(super) fn run(args: &ProgramArgs, out: &mut Output) -> Result<Status> {
    let job = args.load(out)?;
    out.term(Printer::new(), &job.program.optimize(&job.options))?;
    Ok(Status::Fine)
}
