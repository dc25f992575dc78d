//! `rungs free`

use std::collections::HashMap;

use anyhow::Result;
use clap::Args;
use rungs_render::{Occurrence, occurrences};
use rungs_syntax::Span;
use serde_json::json;

use crate::failure::Status;
use crate::job::ProgramArgs;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs free --each -e 'bind x = x + 5 in y - x'
  rungs free --json -e 'lambda x in f (g x)'";

#[derive(Debug, Args)]
pub(crate) struct Free {
    /// Mark each occurrence of a name as free, bound or binding
    #[arg(long)]
    each: bool,
    #[command(flatten)]
    program: ProgramArgs,
}

pub(super) fn run(args: &Free, out: &mut Output) -> Result<Status> {
    let job = args.program.load(out)?;
    let (t, source) = (job.program.term(), &job.source.text);
    let free: Vec<_> = t.free_names().into_iter().map(|x| x.as_str()).collect();
    let (names, size) = (if free.is_empty() { "(none)".into() } else { free.join(" ") }, t.size());
    let (mut text, mut json) = (format!("free: {names}\nsize: {size}"), json!({"free": free, "size": size}));
    if args.each {
        let all = occurrences(t, source);
        let places = places(&all, source);
        let place = |span: Span| places.get(&span.range().start).copied();
        let mut marked = Vec::new();
        for (it, (line, column)) in all.iter().filter_map(|it| Some((it, place(it.span)?))) {
            let binder = if it.kind() == "bound" { it.binder.and_then(place) } else { None };
            let at = binder.map_or(String::new(), |(line, column)| format!(" at {line}:{column}"));
            text += &format!("\n{:<8}{} is {}{at}", format!("{line}:{column} "), it.name, it.kind());
            marked.push(json!({"name": it.name.as_str(), "kind": it.kind(), "line": line, "column": column}));
        }
        json["occurrences"] = marked.into();
    }
    out.answer(text, || json)?;
    Ok(Status::Fine)
}

/// The line and column of each occurrence by its offset, in one pass over the text.
fn places(all: &[Occurrence], source: &str) -> HashMap<usize, (usize, usize)> {
    let (mut at, mut place) = (0, (1, 1));
    let next = |start: usize| {
        let passed = source[std::mem::replace(&mut at, start)..start].chars();
        place = passed.fold(place, |(line, column), c| if c == '\n' { (line + 1, 1) } else { (line, column + 1) });
        (start, place)
    };
    all.iter().map(|it| it.span.range().start).map(next).collect()
}
