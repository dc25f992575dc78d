//! How a command ends: its exit status and, if it failed, what is said.

use std::path::Path;
use std::process::ExitCode;
use std::{fmt, io};

use clap::error::{ContextKind, ContextValue};
use rungs_render::diagnostic;
use rungs_syntax::{Error, ErrorKind};
use serde_json::{Value as Json, json};

use crate::output::{Output, colour_for, complain};
use crate::source::{Source, command_for};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Fine = 0,
    /// The program, proof or graded interpreter is at fault.
    Faulty = 1,
    /// Wrong usage, or an unreadable file.
    Misused = 2,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}

/// An error, with the text that its spans point into.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) error: Error,
    pub(crate) source: Source,
}

impl Failure {
    pub(crate) fn status(&self) -> Status {
        if matches!(self.error.kind(), ErrorKind::Usage | ErrorKind::File) { Status::Misused } else { Status::Faulty }
    }

    pub(crate) fn json(&self) -> Json {
        let (error, at) = (&self.error, self.error.span().position(&self.source.text));
        let mut json =
            json!({"kind": error.kind().to_string(), "message": error.message(), "line": at.line, "column": at.column});
        if let Some(help) = error.help() {
            json["help"] = help.into();
        }
        json
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure { error, source: Source::default() }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&diagnostic(&self.error, &self.source.name, &self.source.text, colour_for(&io::stderr())))
    }
}

impl std::error::Error for Failure {}

pub(crate) fn usage(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Usage, message)
}

pub(crate) fn report(error: &anyhow::Error, out: &mut Output) -> Status {
    let unplaced = match (error.downcast_ref::<Error>(), error.downcast_ref::<io::Error>()) {
        (_, Some(error)) if error.kind() == io::ErrorKind::BrokenPipe => return Status::Fine,
        (Some(error), _) => Failure::from(error.clone()),
        _ => Failure::from(Error::new(ErrorKind::File, format!("{error:#}"))),
    };
    let failure = error.downcast_ref::<Failure>().unwrap_or(&unplaced);
    let said = out.json && out.object(json!({"error": failure.json()})).is_ok();
    if !(out.finish().is_ok() && said) {
        complain(failure);
    }
    failure.status()
}

/// For arguments that clap refuses, and for `--help`.
pub(crate) fn report_usage(error: &clap::Error) -> ExitCode {
    let wants_json = std::env::args_os().take_while(|arg| arg != "--").any(|arg| arg == "--json");
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
        && (Path::new(word).is_file() || !word.chars().all(char::is_alphabetic))
    {
        let command = if word.contains('.') && !word.contains(' ') {
            format!("{} {word}", command_for(word).unwrap_or("run"))
        } else {
            format!("run -e '{word}'")
        };
        let error = usage(format!("`{word}` is no command")).with_help(format!("write `rungs {command}`"));
        return report(&error.into(), &mut Output::new(wants_json)).into();
    }
    if error.use_stderr() && wants_json {
        return report(&usage(first_paragraph(error)).into(), &mut Output::new(true)).into();
    }
    let _ = error.print();
    if error.use_stderr() { Status::Misused } else { Status::Fine }.into()
}

/// What clap says is wrong, on one line and without the usage that follows it.
pub(crate) fn first_paragraph(error: &clap::Error) -> String {
    let text = error.to_string();
    let paragraph = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
    paragraph.split_whitespace().collect::<Vec<_>>().join(" ")
}
