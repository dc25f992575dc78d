//! Standard output, as text or as one JSON object.

use std::fmt::Display;
use std::io::{self, BufWriter, Stdout, Write};

use anyhow::Result;
use rungs_render::Colour;
use rungs_syntax::{Expr, Printer, Warning};
use serde_json::{Value as Json, json};

use crate::failure::{Failure, Status};
use crate::source::Source;
use crate::spinner::Beside;
use crate::terminal::{colour_for, complain};

#[derive(Debug)]
pub(crate) struct Output {
    pub(crate) json: bool,
    pub(crate) quiet: bool,
    pub(crate) colour: Colour,
    /// Whether to go on when nobody is reading any more, since the exit status is still to be found out.
    pub(crate) outlasts_its_reader: bool,
    /// For the next JSON object.
    warnings: Vec<Json>,
    stdout: BufWriter<Beside<Stdout>>,
    /// How many items have been streamed.
    items: usize,
}

impl Output {
    pub(crate) fn new(json: bool) -> Output {
        Output {
            json,
            quiet: false,
            outlasts_its_reader: false,
            warnings: Vec::new(),
            colour: colour_for(&io::stdout()),
            stdout: BufWriter::new(Beside(io::stdout())),
            items: 0,
        }
    }

    pub(crate) fn line(&mut self, text: impl Display) -> Result<()> {
        let written = writeln!(self.stdout, "{text}");
        self.written(written)
    }

    fn written(&self, result: io::Result<()>) -> Result<()> {
        match result {
            Err(error) if self.outlasts_its_reader && error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            result => Ok(result?),
        }
    }

    /// Tells of `warnings` at once; or, for `--json`, with the answer.
    pub(crate) fn warn(&mut self, source: &Source, warnings: impl FnOnce() -> Vec<Warning>) -> Result<()> {
        for warning in if self.quiet { Vec::new() } else { warnings() } {
            let warning = crate::remedies::warning_with_flag(warning);
            let (at, name) = (warning.span().position(&source.text), &source.name);
            match self.json {
                true => self.warnings.push(
                    json!({"message": warning.message(), "line": at.line, "column": at.column, "help": warning.help(), "file": name}),
                ),
                false => self.aside(rungs_render::warning(&warning, name, &source.text, colour_for(&io::stderr())))?,
            }
        }
        Ok(())
    }

    /// One JSON object, with any warnings.
    pub(crate) fn object(&mut self, json: Json) -> Result<()> {
        let json = self.with_warnings(json);
        self.line(json)
    }

    fn with_warnings(&mut self, mut json: Json) -> Json {
        if !self.warnings.is_empty() {
            json["warnings"] = std::mem::take(&mut self.warnings).into();
        }
        json
    }

    /// The whole result of a command, in whichever form was asked for.
    pub(crate) fn answer(&mut self, text: impl Display, json: impl FnOnce() -> Json) -> Result<()> {
        if self.json { self.object(json()) } else { self.line(text) }
    }

    /// A term as the whole result.
    pub(crate) fn term(&mut self, printer: Printer, t: &Expr) -> Result<()> {
        if self.json {
            self.object(json!({"term": printer.print(t)}))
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
            self.object(with_error(json(), failure.as_ref()))?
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
            let rest = self.with_warnings(with_error(fields, failure.as_ref())).to_string();
            self.line(format_args!("]{}{}", if rest == "{}" { "" } else { "," }, &rest[1..]))?;
        }
        self.conclude(failure)
    }

    fn conclude(&mut self, failure: Option<Failure>) -> Result<Status> {
        self.finish()?;
        if !self.json
            && let Some(failure) = &failure
        {
            complain(failure);
        }
        Ok(failure.as_ref().map_or(Status::Fine, Failure::status))
    }

    /// Writes to standard error, after all that has gone to standard output.
    pub(crate) fn aside(&mut self, text: impl Display) -> Result<()> {
        self.finish().map(|()| complain(text))
    }

    pub(crate) fn finish(&mut self) -> Result<()> {
        let flushed = self.stdout.flush();
        self.written(flushed)
    }
}

fn with_error(mut json: Json, failure: Option<&Failure>) -> Json {
    failure.into_iter().for_each(|failure| json["error"] = failure.json());
    json
}
