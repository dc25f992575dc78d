//! The commands, one file each.

mod run;
mod type_of;

use anyhow::Result;
use clap::Subcommand;

use crate::failure::Status;
use crate::flags::ProgramArgs;
use crate::output::Output;

pub(crate) const EXAMPLES: &str = "\
Examples:
  rungs run -e 'bind x = 5 in x + x'
  rungs type -e 'lambda f in lambda x in f (f x)'";

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Evaluate a program
    #[command(after_help = run::EXAMPLES)]
    Run(ProgramArgs),
    /// Check a program's annotations and infer its type
    #[command(after_help = type_of::EXAMPLES)]
    Type(ProgramArgs),
}

impl Command {
    pub(crate) fn run(self, out: &mut Output) -> Result<Status> {
        match self {
            Command::Run(args) => run::run(&args, out),
            Command::Type(args) => type_of::run(&args, out),
        }
    }
}
