//! `rungs completions`

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;
use serde_json::json;

use crate::Cli;
use crate::failure::Status;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  source <(rungs completions bash)
  rungs completions fish > ~/.config/fish/completions/rungs.fish";

#[derive(Debug, Args)]
pub(crate) struct Completions {
    /// The shell to complete for
    shell: Shell,
}

pub(super) fn run(args: &Completions, out: &mut Output) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "rungs", &mut script);
    let script = String::from_utf8(script)?;
    out.answer(&script, || json!({"script": script}))?;
    Ok(Status::Fine)
}
