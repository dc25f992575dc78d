//! Standard output, as text or as one JSON object.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use anyhow::Result;
use rungs_render::Colour;
use rungs_syntax::{Expr, Printer};
use serde_json::{Value as Json, json};

#[derive(Debug)]
pub(crate) struct Output {
    pub(crate) json: bool,
    stdout: BufWriter<Stdout>,
}

impl Output {
    pub(crate) fn new(json: bool) -> Output {
        Output { json, stdout: BufWriter::new(io::stdout()) }
    }

    pub(crate) fn line(&mut self, text: impl Display) -> Result<()> {
        Ok(writeln!(self.stdout, "{text}")?)
    }

    /// The whole result of a command, in whichever form was asked for.
    pub(crate) fn answer(&mut self, text: impl Display, json: impl FnOnce() -> Json) -> Result<()> {
        if self.json { self.line(json()) } else { self.line(text) }
    }

    /// A term as the whole result.
    pub(crate) fn term(&mut self, printer: Printer, t: &Expr) -> Result<()> {
        if self.json {
            self.line(json!({"term": printer.print(t)}))
        } else {
            self.line(printer.with_width(100).print(t))
        }
    }

    pub(crate) fn finish(&mut self) -> Result<()> {
        Ok(self.stdout.flush()?)
    }
}

/// Colour only on a terminal, and never under `NO_COLOR`.
pub(crate) fn colour_for(stream: &impl IsTerminal) -> Colour {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    if stream.is_terminal() && !refused && !dumb { Colour::On } else { Colour::Off }
}

/// Writes to standard error. If that is closed there is nobody left to tell.
pub(crate) fn complain(text: impl Display) {
    let _ = writeln!(io::stderr(), "{text}");
}
