//! Standard output, as text or as one JSON object.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use anyhow::Result;
use rungs_render::Colour;
use rungs_syntax::{Expr, Printer};
use serde_json::{Value as Json, json};

use crate::failure::{Failure, Status};

#[derive(Debug)]
pub(crate) struct Output {
    pub(crate) json: bool,
    pub(crate) colour: Colour,
    stdout: BufWriter<Stdout>,
    /// How many items have been streamed.
    items: usize,
}

impl Output {
    pub(crate) fn new(json: bool) -> Output {
        Output { json, colour: colour_for(&io::stdout()), stdout: BufWriter::new(io::stdout()), items: 0 }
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

    /// A result that is worth showing even if a `failure` cut it short.
    pub(crate) fn partial_answer(
        &mut self,
        text: impl FnOnce() -> String,
        json: impl FnOnce() -> Json,
        failure: Option<Failure>,
    ) -> Result<Status> {
        if self.json {
            self.line(with_error(json(), failure.as_ref()))?
        } else {
            self.line(text())?
        }
        self.conclude(failure)
    }

    /// Starts a result whose items are written as they come, as lines or as the list `field`.
    pub(crate) fn stream(&mut self, field: &str) -> Result<()> {
        Ok(if self.json { write!(self.stdout, "{{\"{field}\":[") } else { Ok(()) }?)
    }

    pub(crate) fn item(&mut self, text: impl Display, json: impl FnOnce() -> Json) -> Result<()> {
        self.items += 1;
        if self.json {
            return Ok(write!(self.stdout, "{}{}", if self.items > 1 { "," } else { "" }, json())?);
        }
        self.line(text)?;
        self.finish()
    }

    /// Ends a stream, with any more fields.
    pub(crate) fn end_stream(&mut self, fields: Json, failure: Option<Failure>) -> Result<Status> {
        if self.json {
            let rest = with_error(fields, failure.as_ref()).to_string();
            self.line(format_args!("]{}{}", if rest == "{}" { "" } else { "," }, &rest[1..]))?;
        }
        self.conclude(failure)
    }

    fn conclude(&mut self, failure: Option<Failure>) -> Result<Status> {
        self.finish()?;
        failure.iter().filter(|_| !self.json).for_each(complain);
        Ok(failure.as_ref().map_or(Status::Fine, Failure::status))
    }

    /// Writes to standard error, after all that has gone to standard output.
    pub(crate) fn aside(&mut self, text: impl Display) -> Result<()> {
        self.finish().map(|()| complain(text))
    }

    pub(crate) fn finish(&mut self) -> Result<()> {
        Ok(self.stdout.flush()?)
    }
}

fn with_error(mut json: Json, failure: Option<&Failure>) -> Json {
    failure.into_iter().for_each(|failure| json["error"] = failure.json());
    json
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
