//! `rungs explain`

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use clap::Args;
use serde_json::json;

use crate::failure::{Status, usage};
use crate::flags::Viewing;
use crate::job::ProgramArgs;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs explain -o closure.html examples/fbae/closure.rung";

#[derive(Debug, Args)]
pub(crate) struct Explain {
    /// The page to write, or - for standard output
    #[arg(short, long, value_name = "PAGE.html")]
    output: PathBuf,
    #[command(flatten)]
    viewing: Viewing,
    #[command(flatten)]
    program: ProgramArgs,
}

pub(super) fn run(args: &Explain, out: &mut Output) -> Result<Status> {
    let (job, path) = (args.program.load(out)?, args.output.display());
    if would_lose(&args.output, args.program.input.file.as_deref()) {
        return Err(usage(format!("`{path}` is not a web page, and will not be overwritten")).into());
    }
    // The page may be posted, so it does not say which folder the program was in.
    let name = args.program.input.file.as_deref().and_then(Path::file_name).filter(|name| *name != "-");
    let name = name.map_or("A program".into(), |name| name.to_string_lossy());
    let page =
        rungs_render::page_in(job.view(&args.viewing, false), &job.program, &name, &job.source.text, &job.options);
    if args.output == Path::new("-") {
        out.answer(&page, || json!({"html": page}))?;
    } else {
        fs::write(&args.output, page).with_context(|| format!("cannot write `{path}`"))?;
        out.answer(format_args!("wrote {path}"), || json!({"page": path.to_string()}))?;
    }
    Ok(Status::Fine)
}

/// Whether `output` holds the program, or anything else that is not a page.
fn would_lose(output: &Path, input: Option<&Path>) -> bool {
    let is_the_input =
        input.is_some_and(|input| input.canonicalize().is_ok_and(|it| output.canonicalize().ok() == Some(it)));
    let is_named_as_a_page =
        output.extension().is_some_and(|it| it.eq_ignore_ascii_case("html") || it.eq_ignore_ascii_case("htm"));
    let holds_something_else =
        || fs::read(output).is_ok_and(|old| !old.is_empty() && !old.starts_with(b"<!doctype html>"));
    is_the_input || !is_named_as_a_page && output.is_file() && holds_something_else()
}
