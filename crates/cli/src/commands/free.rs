//! `rungs free`

use anyhow::Result;
use serde_json::json;

use crate::failure::Status;
use crate::job::ProgramArgs;
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs free -e 'bind x = x + 5 in y - x'
  rungs free --json -e 'lambda x in f (g x)'";

pub(super) fn run(args: &ProgramArgs, out: &mut Output) -> Result<Status> {
    let job = args.load(out)?;
    let t = job.program.term();
    let free: Vec<_> = t.free_names().into_iter().map(|x| x.as_str()).collect();
    let (names, size) = (if free.is_empty() { "(none)".into() } else { free.join(" ") }, t.size());
    out.answer(format_args!("free: {names}\nsize: {size}"), || json!({"free": free, "size": size}))?;
    Ok(Status::Fine)
}
