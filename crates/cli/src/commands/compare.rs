//! `rungs compare`

use anyhow::Result;
use clap::Args;
use rungs_engines::{Engine, Row};
use serde_json::{Value as Json, json};

use crate::failure::Status;
use crate::flags::{SCOPES, STRATEGIES, word_for};
use crate::job::{Job, ProgramArgs};
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
The columns count the rules applied, the nodes that substitution rebuilt, the names looked up, and the closures made.

Examples:
  rungs compare examples/fbae/closure.rung
  rungs compare --time --scope static --strategy value examples/stateful/collatz.rung";

#[derive(Debug, Args)]
pub(crate) struct Compare {
    /// Time each row too
    #[arg(long)]
    time: bool,
    #[command(flatten)]
    program: ProgramArgs,
}

pub(super) fn run(args: &Compare, out: &mut Output) -> Result<Status> {
    let (job, flags) = (args.program.load(out)?, &args.program.semantics);
    job.program.check(&job.options).map_err(|error| job.blame(error))?;
    let t = job.program.term();
    let rows = Row::all_built(t, &job.options, |engine, options| {
        // But for its time, the row of `native` is that of the vm.
        flags.engine.map_or(engine != Engine::Native || args.time, |it| it == engine)
            && flags.scope.is_none_or(|it| it == options.scope)
            && flags.strategy.is_none_or(|it| it == options.strategy)
    });
    let rows: Vec<_> = rows.into_iter().map(|row| if args.time { row.timed(t) } else { row }).collect();
    out.answer(
        rungs_render::table(&rows),
        || json!({"rows": Json::from_iter(rows.iter().map(|row| json_of(row, &job)))}),
    )?;
    Ok(Status::Fine)
}

fn json_of(row: &Row, job: &Job) -> Json {
    let (scope, strategy) = (word_for(SCOPES, row.options.scope), word_for(STRATEGIES, row.options.strategy));
    let mut json = json!({"engine": row.engine.name(), "scope": scope, "strategy": strategy});
    match &row.result {
        Ok(value) => json["value"] = value.to_string().into(),
        Err(error) => json["error"] = job.source.blame(error.clone()).json(),
    }
    if let Some(work) = row.work {
        let counts =
            [("rules", work.rules), ("rebuilt", work.rebuilt), ("lookups", work.lookups), ("closures", work.closures)];
        counts.into_iter().for_each(|(field, count)| json[field] = count.into());
    }
    row.time.into_iter().for_each(|time| json["seconds"] = time.as_secs_f64().into());
    json
}
