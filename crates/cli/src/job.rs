//! From the arguments of a command to the one program that it is about.

use clap::Args;
use rungs_engines::{Engine, Options, Program};
use rungs_render::advise;
use rungs_syntax::{Error, Notation};

use crate::failure::Failure;
use crate::flags::{NOTATIONS, Semantics, one_of};
use crate::output::Output;
use crate::source::{Input, Source, command_for};

#[derive(Debug, Args)]
pub(crate) struct ProgramArgs {
    #[command(flatten)]
    pub(crate) input: Input,
    /// Read an S-expression, JSON or PLAI's curly notation; every other notation is recognised
    #[arg(long, value_name = "NOTATION", value_parser = one_of(NOTATIONS))]
    from: Option<Notation>,
    #[command(flatten)]
    pub(crate) semantics: Semantics,
}

/// A program that has been read, with all that the flags say about it.
#[derive(Debug)]
pub(crate) struct Job {
    pub(crate) source: Source,
    pub(crate) program: Program,
    pub(crate) options: Options,
    pub(crate) engine: Engine,
}

impl ProgramArgs {
    pub(crate) fn load(&self, out: &mut Output) -> anyhow::Result<Job> {
        let (engine, source) = (self.semantics.engine()?, self.input.read()?);
        let semantics = self.semantics.for_source(&source);
        let (reader, options) = (semantics.reader().with_notation(self.from.unwrap_or_default()), semantics.options());
        let t = reader.read(&source.text).map_err(|error| blame(&source, error))?;
        out.warn(&source, || reader.warnings_of(&source.text, &[&t]))?;
        let program =
            Program::new(t.clone(), semantics.stage).map_err(|error| source.blame(advise(error, &t, &options)))?;
        let engine = engine.unwrap_or_else(|| program.fastest_engine(&options));
        Ok(Job { source, program, options, engine })
    }
}

impl Job {
    pub(crate) fn blame(&self, error: Error) -> Failure {
        blame(&self.source, advise(error, self.program.term(), &self.options))
    }
}

fn blame(source: &Source, error: Error) -> Failure {
    let help = command_for(&source.name).map(|command| format!("a file with this ending is for `rungs {command}`"));
    source.blame(help.into_iter().fold(error, Error::with_help))
}
