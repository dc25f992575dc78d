//! From the arguments of a command to the one program that it is about.

use clap::Args;
use rungs_engines::{Engine, Options, Program};
use rungs_render::{View, advise};
use rungs_syntax::{Dialect, Error, Notation};

use crate::failure::Failure;
use crate::flags::{NOTATIONS, Semantics, Viewing, one_of};
use crate::given::{self, Given};
use crate::output::Output;
use crate::source::{Input, Source, command_for};

#[derive(Debug, Args)]
pub(crate) struct ProgramArgs {
    #[command(flatten)]
    pub(crate) input: Input,
    /// Read an S-expression, JSON or PLAI's curly notation; any other notation is detected automatically
    #[arg(long, value_name = "NOTATION", value_parser = one_of(NOTATIONS))]
    from: Option<Notation>,
    #[command(flatten)]
    given: Given,
    #[command(flatten)]
    pub(crate) semantics: Semantics,
}

/// A program that has been read, with all that the flags say about it.
#[derive(Debug)]
pub(crate) struct Job {
    pub(crate) source: Source,
    pub(crate) program: Program,
    pub(crate) options: Options,
    /// The one that was asked for.
    pub(crate) engine: Option<Engine>,
    /// How many of the program's `bind`s are from `--env`.
    given: usize,
    dialect: Option<Dialect>,
}

impl ProgramArgs {
    pub(crate) fn load(&self, out: &mut Output) -> anyhow::Result<Job> {
        let (engine, source) = (self.semantics.engine()?, self.input.read()?);
        let semantics = self.semantics.for_source(&source);
        let options = semantics.options();
        let given = self.given.values(&semantics.reader(), &options)?;
        let reader = given::with_names(&semantics.reader(), &given).with_notation(self.from.unwrap_or_default());
        let t = reader.read(&source.text).map_err(|error| blame(&source, error))?;
        out.warn(&source, || reader.warnings_of(&source.text, &[&t]))?;
        let t = given::around(&given, t, &options);
        let program =
            Program::new(t.clone(), semantics.stage).map_err(|error| source.blame(advise(error, &t, &options)))?;
        Ok(Job { source, program, options, engine, given: given.len(), dialect: semantics.dialect })
    }
}

impl Job {
    /// How to show its run. JSON has a view of its own.
    pub(crate) fn view(&self, flags: &Viewing, is_json: bool) -> View {
        let mut view = if is_json { View::for_programs() } else { flags.view(self.dialect) };
        view.given = self.given;
        view
    }

    pub(crate) fn blame(&self, error: Error) -> Failure {
        blame(&self.source, advise(error, self.program.term(), &self.options))
    }
}

fn blame(source: &Source, error: Error) -> Failure {
    let help = command_for(&source.name).map(|command| format!("a file with this ending is for `rungs {command}`"));
    source.blame(help.into_iter().fold(error, Error::with_help))
}
