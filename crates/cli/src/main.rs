//! The `rungs` command: arguments, files and printing. What programs mean is in the libraries.

mod commands;
mod failure;
mod flags;
mod given;
mod interrupt;
mod job;
mod output;
mod remedies;
mod repl;
mod report;
mod selection;
mod source;
mod spinner;
mod terminal;

use std::io::IsTerminal;
use std::process::ExitCode;

use clap::error::ErrorKind::MissingSubcommand;
use clap::{CommandFactory, FromArgMatches, Parser};

use commands::Command;
use output::Output;
use report::{report, report_usage};

/// `eval` makes and frees a frame for every call, and this is quicker at that than the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A ladder of small interpreters, from arithmetic to a store: run a program, see why it gives its answer, and grade
/// an interpreter of your own.
#[derive(Debug, Parser)]
#[command(name = "rungs", version, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    /// Print one JSON object, for errors too
    #[arg(long, global = true)]
    json: bool,
    /// Give no warnings, and no sign that a long run is alive
    #[arg(long, global = true)]
    quiet: bool,
}

fn arguments() -> Result<Cli, clap::Error> {
    let all = Cli::command();
    let overview = commands::overview(&all);
    Cli::from_arg_matches(&all.help_template(overview).try_get_matches()?)
}

fn main() -> ExitCode {
    let cli = match arguments() {
        Ok(cli) => cli,
        Err(error) => return report_usage(&error),
    };
    let command = match cli.command {
        Some(command) => command,
        None if std::io::stdin().is_terminal() => Command::Repl(Default::default()),
        None => {
            return report_usage(&Cli::command().error(MissingSubcommand, "a command is needed, such as `run`"));
        }
    };
    let mut out = Output::new(cli.json);
    out.quiet = cli.quiet;
    // `grade` has a bar of its own.
    if !cli.quiet && !matches!(command, Command::Grade(_)) {
        spinner::start();
    }
    let ended = command.run(&mut out).and_then(|status| out.finish().map(|()| status));
    spinner::stop();
    match ended {
        Ok(status) => status.into(),
        Err(error) => report(&error, &mut out).into(),
    }
}
