//! `rungs check`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use rungs_engines::{Verdict, check_chain};
use rungs_lambda::{Error, ErrorKind, Span, Warning, check_proofs, elsa_warnings, looks_like_proofs};
use serde_json::{Value as Json, json};

use crate::failure::{Failure, Status};
use crate::flags::Semantics;
use crate::output::Output;
use crate::source::Source;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs check -e '(1 + 2) + (4 + 5) => 3 + (4 + 5) =~> 12'
  rungs trace -e 'bind x = 2 in x * x' | rungs check -
  rungs check examples/lambda/*.lc";

#[derive(Debug, Args)]
pub(crate) struct Check {
    /// The files to check, or - for standard input
    #[arg(required_unless_present = "program", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The text itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "files")]
    program: Option<String>,
    #[command(flatten)]
    semantics: Semantics,
}

/// The verdict on one chain or proof.
struct Mark {
    file: String,
    name: String,
    verdict: String,
    why: Option<Failure>,
}

impl Mark {
    fn new(source: &Source, name: &str, why: Option<Error>) -> Mark {
        let verdict = why.as_ref().map_or("ok".into(), |why| why.kind().to_string());
        Mark { file: source.name.clone(), name: name.into(), verdict, why: why.map(|why| source.blame(why)) }
    }
}

pub(super) fn run(args: &Check, out: &mut Output) -> Result<Status> {
    let sources =
        args.files.iter().map(|path| Source::open(path)).chain(args.program.as_deref().map(Source::typed).map(Ok));
    out.outlasts_its_reader = true;
    let (is_alone, mut marks) = (args.files.len() < 2, Vec::new());
    for (n, source) in sources.enumerate() {
        // One file that cannot be read must not keep the rest of a class from being marked.
        let new = match source
            .map_err(Failure::from)
            .and_then(|source| mark(&source, &args.semantics.for_source(&source), out))
        {
            Ok(new) => new,
            Err(failure) if is_alone => return Err(failure.into()),
            Err(why) => {
                let file = args.files[n].display().to_string();
                vec![Mark { name: "the file".into(), file, verdict: why.error.kind().to_string(), why: Some(why) }]
            }
        };
        for mark in if out.json { &[][..] } else { &new } {
            let file = if is_alone { String::new() } else { format!("{}: ", mark.file) };
            out.line(format_args!("{file}{}: {}", mark.name, mark.verdict))?;
            mark.why.iter().try_for_each(|why| out.aside(why))?;
        }
        if new.is_empty() {
            out.aside(format_args!(
                "{} has no proofs in it",
                args.files.get(n).map_or("the text".into(), |path| path.to_string_lossy())
            ))?;
        }
        marks.extend(new);
    }
    let status = marks.iter().filter_map(|mark| mark.why.as_ref()).map(Failure::status).max().unwrap_or(Status::Fine);
    if out.json {
        out.object(json!({"ok": status == Status::Fine, "results": Json::from_iter(marks.iter().map(json_of))}))?;
    }
    Ok(status)
}

fn mark(source: &Source, semantics: &Semantics, out: &mut Output) -> Result<Vec<Mark>, Failure> {
    // If the warnings cannot be written, nor can the verdicts, and that is reported.
    let mut warn = |warnings: &dyn Fn() -> Vec<Warning>| drop(out.warn(source, warnings));
    if source.name.to_lowercase().ends_with(".lc") || looks_like_proofs(&source.text) {
        let marks = check_proofs(&source.text, &semantics.bounds.limits()).map_err(|error| source.blame(error))?;
        let saved =
            |oddity| Warning::new(Span::NONE, format!("Elsa refuses a file with {oddity}"), "save it as plain UTF-8");
        warn(&|| source.oddity.map(saved).into_iter().chain(elsa_warnings(&source.text)).collect());
        return Ok(marks.into_iter().map(|mark| Mark::new(source, mark.name.as_str(), mark.verdict.err())).collect());
    }
    let chain = semantics.reader().read_chain(&source.text).and_then(|(first, links)| {
        if links.is_empty() {
            let error = Error::new(ErrorKind::Syntax, "there is no step to check").at(first.span());
            return Err(error.with_help("claim one with `=>` or `==`, as in `1 + 1 == 2`; `rungs run` gives a value"));
        }
        let terms: Vec<_> = [&first].into_iter().chain(links.iter().map(|(_, t)| t)).collect();
        warn(&|| semantics.reader().warnings_of(&source.text, &terms));
        terms.iter().try_for_each(|t| semantics.stage.map_or(Ok(()), |stage| t.check_stage(stage)))?;
        check_chain(&first, &links, &semantics.options())
    });
    let why = match chain.map_err(|error| source.blame(error))? {
        Verdict::Invalid(_, why) | Verdict::Limit(_, why) => Some(why),
        _ => None,
    };
    Ok(vec![Mark::new(source, "chain", why)])
}

fn json_of(mark: &Mark) -> Json {
    let mut json = json!({"name": mark.name, "verdict": mark.verdict, "file": mark.file});
    if let Some(Json::Object(why)) = mark.why.as_ref().map(Failure::json) {
        why.into_iter().filter(|(field, _)| field != "kind").for_each(|(field, value)| json[field] = value);
    }
    json
}
