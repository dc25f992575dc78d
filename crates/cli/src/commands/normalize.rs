//! `rungs normalize`

use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Args;
use rungs_engines::Engine;
use rungs_lambda::{Limits, Steps, Strategy, Term, normalize, parse_all};
use serde_json::json;

use crate::failure::Status;
use crate::flags::{Bounds, amount, one_of};
use crate::output::Output;
use crate::source::Input;

pub(super) const EXAMPLES: &str = r"Examples:
  rungs normalize -e '(\x. \y. x y) y'
  rungs normalize --trace --strategy value -e '(\x. x x) ((\y. y) z)'
  rungs normalize --decode examples/lambda/numerals.lam";

const STRATEGIES: &[(&str, Strategy)] = &[
    ("normal", Strategy::Normal),
    ("applicative", Strategy::Applicative),
    ("name", Strategy::Name),
    ("value", Strategy::Value),
];

#[derive(Debug, Args)]
pub(crate) struct Normalize {
    #[command(flatten)]
    input: Input,
    /// Substitute a step at a time, in this order [default: evaluate lazily, with environments]
    #[arg(long, value_parser = one_of(STRATEGIES))]
    strategy: Option<Strategy>,
    /// `subst` is `--strategy normal`
    #[arg(long, value_parser = one_of(&[("env", Engine::Env), ("subst", Engine::Subst)]))]
    engine: Option<Engine>,
    /// Show each step, in normal order unless a strategy is given
    #[arg(long)]
    trace: bool,
    /// Show at most this many steps of each term
    #[arg(long, value_name = "N|unlimited", value_parser = amount, default_value = "1000")]
    steps: u64,
    /// Print a Church numeral or boolean as what it stands for
    #[arg(long)]
    decode: bool,
    #[command(flatten)]
    bounds: Bounds,
}

pub(super) fn run(args: &Normalize, out: &mut Output) -> Result<Status> {
    let (source, began, all) = (args.input.read()?, Instant::now(), args.bounds.limits());
    let strategy = args.strategy.or((args.trace || args.engine == Some(Engine::Subst)).then_some(Strategy::Normal));
    let terms = parse_all(&source.text).map_err(|error| source.blame(error))?;
    let (mut traces, mut failure) = (Vec::new(), None);
    out.stream("terms")?;
    for (t, span) in terms {
        // The time limit is for the whole file.
        let mut limits = all.clone();
        limits.time = all.time.map(|time| time.saturating_sub(Duration::from_secs(began.elapsed().as_secs())));
        if let Some(strategy) = strategy.filter(|_| args.trace) {
            traces.push(trace(&t, strategy, &limits, args.steps, out)?);
        }
        match strategy.map_or_else(|| normalize(&t, &limits), |strategy| Steps::new(&t, strategy, &limits).finish()) {
            Ok(result) => {
                let text = decoded(&result).filter(|_| args.decode).unwrap_or_else(|| result.to_string());
                out.item(&text, || text.as_str().into())?;
            }
            Err(error) => {
                failure = Some(
                    source
                        .blame(error.at(span).with_help("the term may have no normal form, or none by this strategy")),
                );
                break;
            }
        }
    }
    out.end_stream(if args.trace { json!({"steps": traces}) } else { json!({}) }, failure)
}

/// Prints the steps of `t`, or for `--json` gives them. A term of great size ends the showing too.
fn trace(t: &Term, strategy: Strategy, limits: &Limits, most: u64, out: &mut Output) -> Result<Vec<String>> {
    let (mut limits, mut kept) = (limits.clone(), Vec::new());
    (limits.size, limits.time) = (limits.size.min(20_000), limits.time.map(|time| time / 8));
    if !out.json {
        out.line(format_args!("   {t}"))?;
    }
    for (next, count) in Steps::new(t, strategy, &limits).zip(0..) {
        match next {
            Ok(next) if count < most && out.json => kept.push(next.to_string()),
            Ok(next) if count < most => out.line(format_args!("=> {next}"))?,
            _ => return out.aside(format_args!("the steps after the first {count} are not shown")).map(|()| kept),
        }
    }
    Ok(kept)
}

fn decoded(t: &Term) -> Option<String> {
    match (t.as_numeral(), t.as_boolean()) {
        (Some(n), Some(b)) => Some(format!("{n} or {b}")),
        (n, b) => n.map(|n| n.to_string()).or(b.map(|b| b.to_string())),
    }
}
