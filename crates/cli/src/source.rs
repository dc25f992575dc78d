//! Where a program's text comes from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use rungs_syntax::internal::read_bytes_and_text;
use rungs_syntax::{Error, ErrorKind, Result, decode};

use crate::spinner;

/// A text, and what to call it in a message.
#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: Arc<str>,
    /// What was around the text or in its bytes, that a stricter reader would stumble on.
    pub(crate) oddity: Option<&'static str>,
}

impl Source {
    pub(crate) fn open(path: &Path) -> Result<Source> {
        let name = if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
        let (bytes, text) = spinner::pausing(|| read_bytes_and_text(path))?;
        let oddity = match str::from_utf8(&bytes).map(str::trim_start) {
            Ok(saved) if saved.starts_with('\u{feff}') => Some("a byte-order mark"),
            Ok(saved) if ["```", "~~~", "#!"].iter().any(|it| saved.starts_with(it)) => Some("this first line"),
            Ok(saved) if !saved.contains('\0') => None,
            _ => Some("an encoding other than UTF-8"),
        };
        Ok(Source { name, text: text.into(), oddity })
    }

    pub(crate) fn named(name: &str, text: &str) -> Source {
        Source { name: name.into(), text: text.into(), oddity: None }
    }

    pub(crate) fn typed(program: &str) -> Source {
        // What cannot be cleaned is left for the parser, which can say where it is.
        Source::named("<program>", &decode(program.as_bytes()).unwrap_or_else(|_| program.into()))
    }
}

/// The command for a file whose name says that it is not on the ladder.
pub(crate) fn command_for(file: &str) -> Option<&'static str> {
    let commands = [(".lc", "check"), (".lam", "normalize"), (".imp", "imp")];
    commands.into_iter().find(|(ending, _)| file.to_lowercase().ends_with(ending)).map(|(_, command)| command)
}

#[derive(Debug, Args)]
pub(crate) struct Input {
    /// The file that holds the program, or - for standard input
    pub(crate) file: Option<PathBuf>,
    /// The program itself, in place of a file
    #[arg(short = 'e', value_name = "PROGRAM", allow_hyphen_values = true, conflicts_with = "file")]
    pub(crate) program: Option<String>,
}

impl Input {
    pub(crate) fn read(&self) -> Result<Source> {
        match (&self.file, &self.program) {
            (Some(path), _) => Source::open(path).map_err(|error| {
                let text = path.to_string_lossy();
                let is_a_program = !path.exists()
                    && path.extension().is_none()
                    && !text.contains('/')
                    && rungs_syntax::parse(&text).is_ok_and(|t| t.is_closed() || t.size() > 2);
                if is_a_program {
                    error.with_help(format!("to give the program itself, write `-e '{text}'`"))
                } else {
                    error
                }
            }),
            (_, Some(program)) => Ok(Source::typed(program)),
            _ => Err(Error::new(ErrorKind::Usage, "give a FILE, `-` for standard input, or `-e PROGRAM`")),
        }
    }
}
