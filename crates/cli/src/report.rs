//! Telling the user of a failure.

use std::io;
use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ContextValue};
use rungs_syntax::{Error, ErrorKind};
use serde_json::json;

use crate::failure::{Failure, Status, usage};
use crate::output::Output;
use crate::source::command_for;
use crate::terminal::complain;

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
