//! Where a program's text comes from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use rungs_syntax::{Error, Result, decode, read_file};

use crate::failure::{Failure, usage};

/// A text, and what to call it in a message.
#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: Arc<str>,
}

impl Source {
    pub(crate) fn open(path: &Path) -> Result<Source> {
        let name = if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
        Ok(Source { name, text: read_file(path)?.into() })
    }

    pub(crate) fn typed(program: &str) -> Source {
        // What cannot be cleaned is left for the parser, which can say where it is.
        Source { name: "<program>".into(), text: decode(program.as_bytes()).unwrap_or_else(|_| program.into()).into() }
    }

    pub(crate) fn blame(&self, error: Error) -> Failure {
        Failure { error, source: self.clone() }
    }
}

#[derive(Debug, Args)]
pub(crate) struct Input {
    /// The file that holds the program, or - for standard input
    #[arg(required_unless_present = "program")]
    pub(crate) file: Option<PathBuf>,
    /// The program itself, in place of a file
    #[arg(short = 'e', value_name = "PROGRAM", allow_hyphen_values = true, conflicts_with = "file")]
    pub(crate) program: Option<String>,
}

impl Input {
    pub(crate) fn read(&self) -> Result<Source> {
        match (&self.file, &self.program) {
            (Some(path), _) => Source::open(path),
            (_, Some(program)) => Ok(Source::typed(program)),
            _ => Err(usage("give a FILE, `-` for standard input, or `-e PROGRAM`")),
        }
    }
}
