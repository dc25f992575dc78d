//! Lines from a terminal, with editing and history, or from a pipe.

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

use anyhow::Result;
use rungs_engines::Env;
use rungs_syntax::decode;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::completion::Completion;

pub(super) enum Line {
    Text(String),
    /// By Ctrl-C.
    Cancelled,
    End,
}

pub(super) struct Lines {
    editor: Option<Editor<Completion, FileHistory>>,
    history: PathBuf,
}

impl Lines {
    pub(super) fn open() -> Result<Lines> {
        let history = std::env::home_dir().map(|home| home.join(".rungs_history")).unwrap_or_default();
        let config = Config::builder().completion_type(CompletionType::List).build();
        let mut editor = io::stdin().is_terminal().then(|| Editor::with_config(config)).transpose()?;
        // History is a convenience: with no file, or no right to write one, the REPL works all the same.
        let _ = editor.as_mut().map(|editor| editor.load_history(&history));
        Ok(Lines { editor, history })
    }

    pub(super) fn on_terminal(&self) -> bool {
        self.editor.is_some()
    }

    /// Tab completes the names of `env`.
    pub(super) fn read(&mut self, prompt: &str, env: &Env) -> Result<Line> {
        let Some(editor) = &mut self.editor else { return piped() };
        editor.set_helper(Some(Completion { names: env.iter().map(|(x, _)| x).collect() }));
        match editor.readline(prompt) {
            Ok(text) => {
                let _ = editor.add_history_entry(&text).and_then(|_| editor.append_history(&self.history));
                Ok(Line::Text(text))
            }
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(error) => Err(error.into()),
        }
    }
}

fn piped() -> Result<Line> {
    let mut bytes = Vec::new();
    if io::Read::take(io::stdin().lock(), 64 << 20).read_until(b'\n', &mut bytes)? == 0 {
        return Ok(Line::End);
    }
    Ok(Line::Text(decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into()).trim_end().into()))
}
