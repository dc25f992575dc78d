//! `rungs check`

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use rungs_lambda::{Error, ErrorKind, Span, Warning, check_proofs, elsa_warnings, looks_like_proofs};
use rungs_syntax::Notation;
use rungs_working::{Checker, Marked};
use serde_json::{Value as Json, json};

use crate::failure::{Failure, Status};
use crate::flags::{NOTATIONS, Semantics, one_of};
use crate::given::Given;
use crate::output::Output;
use crate::source::Source;

pub(super) const EXAMPLES: &str = "\
Between two terms, `=>` claims one step, `=*>` any number, `=~>` all of them, and `==` the same answer.

Examples:
  rungs check -e '(1 + 2) + (4 + 5) => 3 + (4 + 5) =~> 12'
  rungs check -e 'bind x = 5 in x + x == 5 + 5 == 10'
  rungs check examples/working/a.txt
  rungs trace -e 'bind x = 2 in x * x' | rungs check -
  rungs check examples/lambda/*.lc";

#[derive(Debug, Args)]
pub(crate) struct Check {
    /// The files to check, or - for standard input. A folder of them gives one table.
    #[arg(required_unless_present = "program", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The text itself, in place of a file
    #[arg(short = 'e', value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "files")]
    program: Option<String>,
    /// Also print each exercise as it was understood
    #[arg(long)]
    show: bool,
    /// Ask that each chain reach a value or a normal form, and that each tree be derived to its leaves
    #[arg(long)]
    finished: bool,
    /// Read terms as S-expressions, JSON or PLAI's curly notation; any other notation is detected automatically
    #[arg(long, value_name = "NOTATION", value_parser = one_of(NOTATIONS))]
    from: Option<Notation>,
    #[command(flatten)]
    given: Given,
    #[command(flatten)]
    semantics: Semantics,
}

/// The verdict on one exercise or proof.
#[derive(Default)]
struct Mark {
    file: String,
    name: String,
    verdict: String,
    why: Option<Failure>,
    /// And no proof.
    is_working: bool,
    choices: Vec<String>,
    understood: Option<String>,
}

impl Mark {
    fn new(source: &Source, name: &str, why: Option<Error>) -> Mark {
        let verdict = why.as_ref().map_or("ok".into(), |why| why.kind().to_string());
        Mark {
            file: source.name.clone(),
            name: name.into(),
            verdict,
            why: why.map(|why| source.blame(why)),
            ..Mark::default()
        }
    }
}

pub(super) fn run(args: &Check, out: &mut Output) -> Result<Status> {
    let is_a_class = args.files.iter().any(|it| it.is_dir());
    let files = args.files.iter().map(|it| files_at(it)).collect::<Result<Vec<_>, _>>()?.concat();
    let sources = files.iter().map(|path| Source::open(path)).chain(args.program.as_deref().map(Source::typed).map(Ok));
    out.outlasts_its_reader = true;
    let (is_alone, mut marks) = (files.len() < 2 && !is_a_class, Vec::new());
    for (n, source) in sources.enumerate() {
        // One file that cannot be read must not keep the rest of a class from being marked.
        let new = match source.map_err(Failure::from).and_then(|source| mark(&source, args, out)) {
            Ok(new) => new,
            Err(failure) if is_alone => return Err(failure.into()),
            Err(why) => {
                let file = files[n].display().to_string();
                vec![Mark {
                    name: "the file".into(),
                    file,
                    verdict: why.error.kind().to_string(),
                    why: Some(why),
                    ..Mark::default()
                }]
            }
        };
        for mark in if out.json || is_a_class { &[][..] } else { &new } {
            let file = if is_alone { String::new() } else { format!("{}: ", mark.file) };
            out.line(format_args!("{file}{}: {}", mark.name, mark.verdict))?;
            mark.choices.iter().try_for_each(|choice| out.line(format_args!("  read so: {choice}")))?;
            mark.understood.iter().flat_map(|it| it.lines()).try_for_each(|row| out.line(format_args!("    {row}")))?;
            mark.why.iter().try_for_each(|why| out.aside(why))?;
        }
        if new.is_empty() {
            let file = files.get(n).map_or("the text".into(), |path| path.to_string_lossy());
            out.aside(format_args!("{file} has no proofs in it"))?;
        }
        marks.extend(new);
    }
    if is_a_class && !out.json {
        out.line(table(&marks))?;
    }
    let status = marks.iter().filter_map(|mark| mark.why.as_ref()).map(Failure::status).max().unwrap_or(Status::Fine);
    if out.json {
        out.object(json!({"ok": status == Status::Fine, "results": Json::from_iter(marks.iter().map(json_of))}))?;
    }
    Ok(status)
}

/// `path`; or, if it is a folder, the files in it.
fn files_at(path: &Path) -> Result<Vec<PathBuf>, Error> {
    let refused = |why: String| Error::new(ErrorKind::File, format!("cannot read `{}`: {why}", path.display()));
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let entries = std::fs::read_dir(path).map_err(|error| refused(error.to_string()))?.flatten();
    let shown = entries.filter(|it| !it.file_name().to_string_lossy().starts_with('.'));
    let mut files: Vec<_> = shown.map(|it| it.path()).filter(|it| it.is_file()).collect();
    files.sort();
    if files.is_empty() { Err(refused("it has no files in it".into())) } else { Ok(files) }
}

fn mark(source: &Source, args: &Check, out: &mut Output) -> Result<Vec<Mark>, Failure> {
    let semantics = args.semantics.for_source(source);
    // If the warnings cannot be written, nor can the verdicts, and that is reported.
    let mut warn = |warnings: &dyn Fn() -> Vec<Warning>| drop(out.warn(source, warnings));
    if source.name.to_lowercase().ends_with(".lc") || looks_like_proofs(&source.text) {
        let marks = check_proofs(&source.text, &semantics.bounds.limits()).map_err(|error| source.blame(error))?;
        let saved =
            |oddity| Warning::new(Span::NONE, format!("Elsa refuses a file with {oddity}"), "save it as plain UTF-8");
        warn(&|| source.oddity.map(saved).into_iter().chain(elsa_warnings(&source.text)).collect());
        return Ok(marks.into_iter().map(|mark| Mark::new(source, mark.name.as_str(), mark.verdict.err())).collect());
    }
    let (reader, options) = (semantics.reader().with_notation(args.from.unwrap_or_default()), semantics.options());
    let mut checker = Checker::new(&reader, &options).with_env(&args.given.env(&semantics.reader(), &options)?);
    checker = semantics.stage.into_iter().fold(checker, Checker::with_stage);
    checker = checker.with_fixed_order(semantics.strategy.is_some()).with_finish_required(args.finished);
    checker = checker.with_fixed_minus(semantics.minus.is_some());
    let all = checker.check(&source.text).map_err(|error| source.blame(error))?;
    warn(&|| Warning::first_few(all.iter().flat_map(|it| it.warnings.clone()).collect()));
    let mark = |it: Marked| Mark {
        is_working: true,
        choices: it.choices,
        understood: args.show.then_some(it.understood),
        ..Mark::new(source, &it.name, it.verdict.err())
    };
    Ok(all.into_iter().map(mark).collect())
}

/// The `3` of `Exercise 3`, `Q3` and `3`; or else the whole name.
fn number(mark: &Mark) -> &str {
    let words = ["Exercise ", "exercise ", "Problem ", "Question ", "Q"];
    words.iter().find_map(|word| mark.name.strip_prefix(word)).unwrap_or(&mark.name)
}

/// Whether each of the exercises has a name of its own.
fn are_labelled<'m>(mut marks: impl Iterator<Item = &'m Mark>) -> bool {
    let mut seen = std::collections::HashSet::from(["chain", "tree", "the file"]);
    marks.all(|mark| seen.insert(number(mark)))
}

/// A row for each file and a column for each exercise, with the line of each first slip.
fn table(marks: &[Mark]) -> String {
    let files: Vec<_> = marks.chunk_by(|a, b| a.file == b.file).collect();
    // Exercises go by their numbers, since one may have been left out, and `3.` is `Exercise 3`.
    let mut columns = Vec::<&Mark>::new();
    for file in files.iter().copied().max_by_key(|it| it.len()).into_iter().chain(files.iter().copied()) {
        if columns.is_empty() || are_labelled(file.iter()) && are_labelled(columns.iter().copied()) {
            let new: Vec<_> =
                file.iter().filter(|it| columns.iter().all(|column| number(column) != number(it))).collect();
            columns.extend(new);
        }
    }
    if are_labelled(columns.iter().copied()) {
        columns.sort_by_key(|column| number(column).parse::<u64>().ok());
    }
    let cell = |it: &Mark| match it.why.as_ref().filter(|why| why.error.span() != Span::NONE) {
        Some(why) => format!("{} at line {}", it.verdict, why.error.span().position(&why.source.text).line),
        None => it.verdict.clone(),
    };
    let row = |file: &&[Mark]| {
        let goes_by_numbers = are_labelled(file.iter()) && are_labelled(columns.iter().copied());
        let find = |(n, column): (usize, &&Mark)| {
            if goes_by_numbers { file.iter().find(|it| number(it) == number(column)) } else { file.get(n) }
        };
        let right = format!("{} of {}", file.iter().filter(|it| it.why.is_none()).count(), columns.len());
        let cells = columns.iter().enumerate().map(find).map(|it| it.map_or("-".into(), cell));
        [file[0].file.replace(char::is_control, "?"), right].into_iter().chain(cells).collect()
    };
    let heading = ["file".into(), "right".into()].into_iter().chain(columns.iter().map(|it| it.name.clone())).collect();
    let rows: Vec<Vec<String>> = [heading].into_iter().chain(files.iter().map(row)).collect();
    let widths: Vec<_> =
        (0..rows[0].len()).map(|n| rows.iter().map(|row| row[n].chars().count()).max().unwrap_or(0)).collect();
    let line = |row: &Vec<String>| {
        row.iter()
            .zip(&widths)
            .map(|(cell, width)| format!("{cell:width$}  "))
            .collect::<String>()
            .trim_end()
            .to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn json_of(mark: &Mark) -> Json {
    let mut json = json!({"name": mark.name, "verdict": mark.verdict, "file": mark.file});
    // Programs count on this field for a wrong line.
    if mark.verdict == "invalid" && json.get("help").is_none() && mark.is_working {
        json["help"] = "`--show` prints how it was read".into();
    }
    if !mark.choices.is_empty() {
        json["choices"] = mark.choices.clone().into();
    }
    if let Some(understood) = &mark.understood {
        json["understood"] = understood.clone().into();
    }
    if let Some(Json::Object(why)) = mark.why.as_ref().map(Failure::json) {
        why.into_iter().filter(|(field, _)| field != "kind").for_each(|(field, value)| json[field] = value);
    }
    json
}
