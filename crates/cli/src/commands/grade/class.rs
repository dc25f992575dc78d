//! What `rungs grade` does with a class however it is marked: opening the download, and giving out the marks.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Result;
use clap::{Args, ValueEnum};
use rungs_grade::Submission;
use rungs_grade::internal::{Download, Filled, Roster, replace_file};
use rungs_syntax::read_file;
use serde_json::{Value as Json, json};

use super::{Grade, status};
use crate::failure::{Status, usage};
use crate::interrupt;
use crate::output::Output;

#[derive(Debug, Args)]
#[command(next_help_heading = "A class")]
#[group(id = "of_a_class", requires = "paths")]
pub(super) struct Flags {
    /// Write marks.csv, index.html and each student's feedback here
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
    /// The gradebook's own CSV, which is written again in --out as roster.csv, with the marks filled in
    #[arg(long, value_name = "FILE", requires = "out")]
    roster: Option<PathBuf>,
    /// The heading of the roster's column for the marks
    #[arg(long, value_name = "HEADING", requires = "roster")]
    roster_column: Option<String>,
    /// `gradescope` prints that service's results.json, for one submission
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// When Gradescope shows each test to the student; `assignment` says nothing of that, and Gradescope then shows all
    #[arg(long, value_name = "WHEN", default_value = "visible", value_parser = VISIBILITIES)]
    visibility: String,
}

const VISIBILITIES: [&str; 5] = ["visible", "after_due_date", "after_published", "hidden", "assignment"];

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Format {
    Text,
    Gradescope,
}

/// `mark` is given the download, and the flag that an interrupt sets.
pub(super) fn run(
    args: &Grade,
    out: &mut Output,
    mark: impl FnOnce(Download, &Arc<AtomicBool>) -> Result<Vec<Submission>>,
) -> Result<Status> {
    let (flags, interrupt) = (&args.class, interrupt::by_anyone()?);
    let read = |path: &PathBuf| Roster::read(&read_file(path)?, flags.roster_column.as_deref());
    let roster = flags.roster.as_ref().map(read).transpose()?;
    let download = match (flags.format, &args.paths[..]) {
        (Format::Text, paths) => Download::open(paths, flags.out.as_deref()),
        (Format::Gradescope, [one]) => Download::of_one(one),
        (Format::Gradescope, _) => return Err(usage("`--format gradescope` is for one submission").into()),
    };
    let class = download
        .map_err(Into::into)
        .and_then(|download| mark(download, &interrupt))
        .and_then(unless_the_machine_failed);
    if interrupt.load(Ordering::Relaxed) {
        out.aside("interrupted: no marks have been written")?;
        return Ok(Status::Interrupted);
    }
    if flags.format == Format::Gradescope {
        return for_gradescope(flags, class, out);
    }
    let class = class?;
    let (filled, mut warnings) = (roster.map(|roster| roster.filled(&class)), rungs_grade::warnings(&class));
    warnings.extend(filled.iter().flat_map(|filled| filled.warnings.clone()));
    for warning in if out.json || out.quiet { &[][..] } else { &warnings } {
        out.aside(format_args!("warning: {warning}"))?;
    }
    let written = flags.out.iter().try_for_each(|folder| {
        rungs_grade::write_folder(folder, &class)?;
        filled.iter().try_for_each(|filled| replace_file(&folder.join("roster.csv"), &filled.csv))
    });
    match &class[..] {
        _ if out.json => {
            let mut report: Json = serde_json::from_str(&rungs_grade::json(&class))?;
            report["warnings"] = warnings.into();
            report["roster"] = json!(filled.as_ref().map(|it| json!({"column": it.column, "out_of": it.out_of})));
            written.clone()?;
            out.line(report)?;
        }
        [one] => out.line(one)?,
        _ => out.line(rungs_grade::summary(&class))?,
    }
    written?;
    if !out.json && class.len() > 1 {
        let roster = if filled.is_some() { "roster.csv, " } else { "" };
        let wrote =
            |folder: &PathBuf| format!("\nwrote {roster}marks.csv, index.html and feedback/ in {}", folder.display());
        out.line(
            flags.out.as_ref().map_or("\n`--out FOLDER` writes the marks, and each student's feedback".into(), wrote),
        )?;
    }
    if !out.json
        && let Some(Filled { column, out_of, .. }) = filled
    {
        let scale = out_of.map_or(String::new(), |most| format!(", out of {most}"));
        out.line(format_args!("roster.csv has the marks under `{column}`{scale}"))?;
    }
    Ok(status(class.iter().all(Submission::is_ok)))
}

/// If the computer could mark nobody, that is an error, and no row of zeros.
fn unless_the_machine_failed(class: Vec<Submission>) -> Result<Vec<Submission>> {
    match class.iter().find_map(Submission::machines_fault) {
        Some(error) if class.iter().all(|submission| !submission.compiled) => Err(error.clone().into()),
        _ => Ok(class),
    }
}

/// The service takes a run with no results for a crash, so there are results even if nothing could be marked.
fn for_gradescope(flags: &Flags, class: Result<Vec<Submission>>, out: &mut Output) -> Result<Status> {
    let mut results: Json = match class.as_deref() {
        Ok([one, ..]) => serde_json::from_str(&rungs_grade::gradescope(one))?,
        failed => {
            let why =
                failed.err().map_or(String::new(), |error| match error.downcast_ref::<crate::failure::Failure>() {
                    Some(failure) => failure.error.message().into(),
                    None => error.to_string(),
                });
            let output = format!("This has not been marked, so the score means nothing. Tell your teacher: {why}");
            json!({"score": 0, "output": output, "output_format": "text", "tests": []})
        }
    };
    for test in results["tests"].as_array_mut().into_iter().flatten().filter_map(Json::as_object_mut) {
        match &*flags.visibility {
            "assignment" => test.remove("visibility"),
            when => test.insert("visibility".into(), when.into()),
        };
    }
    flags
        .out
        .iter()
        .try_for_each(|folder| replace_file(&folder.join("results.json"), results.to_string().as_bytes()))?;
    out.line(results)?;
    let class = class?;
    for warning in if out.quiet { Vec::new() } else { rungs_grade::warnings(&class) } {
        out.aside(format_args!("warning: {warning}"))?;
    }
    Ok(status(class.iter().all(Submission::is_ok)))
}
