//! `rungs normalize`

use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Args;
use rungs_engines::Engine;
use rungs_lambda::{File, Limits, Steps, Strategy, Term, eta_reduce, normalize};
use serde_json::json;

use crate::failure::Status;
use crate::flags::{Bounds, amount, one_of};
use crate::output::Output;
use crate::source::Input;

pub(super) const EXAMPLES: &str = r"Examples:
  rungs normalize -e '(\x. \y. x y) y'
  rungs normalize --trace --strategy value -e '(\x. x x) ((\y. y) z)'
  rungs normalize --decode examples/lambda/numerals.lam
  rungs normalize --letters --de-bruijn -e '(λnfx.f(nfx)) 2'";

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
    /// Read each letter as a name, as in λxy.yx
    #[arg(long)]
    letters: bool,
    /// Take eta steps too: \x. f x is f
    #[arg(long)]
    eta: bool,
    /// Print de Bruijn indices, from 0, in place of bound names
    #[arg(long, alias = "debruijn")]
    de_bruijn: bool,
    #[command(flatten)]
    bounds: Bounds,
}

pub(super) fn run(args: &Normalize, out: &mut Output) -> Result<Status> {
    let (source, began, all) = (args.input.read()?, Instant::now(), args.bounds.limits());
    let strategy = args.strategy.or((args.trace || args.engine == Some(Engine::Subst)).then_some(Strategy::Normal));
    let file = if args.letters { File::read_letters(&source.text) } else { File::read(&source.text) };
    let file = file.map_err(|error| source.blame(error))?;
    out.warn(&source, || file.warnings.clone())?;
    let (mut traces, mut names, mut failure) = (Vec::new(), Vec::new(), None);
    out.stream("terms")?;
    for (t, span) in &file.terms {
        // The time limit is for the whole file.
        let mut limits = all.clone();
        limits.time = all.time.map(|time| time.saturating_sub(Duration::from_secs(began.elapsed().as_secs())));
        if args.trace
            && let Some(strategy) = strategy
        {
            traces.push(trace(t, strategy, &limits, args, out)?);
        }
        let normal =
            strategy.map_or_else(|| normalize(t, &limits), |strategy| Steps::new(t, strategy, &limits).finish());
        match normal
            .and_then(|normal| Ok((if args.eta { eta_reduce(&normal, &limits)? } else { normal.clone() }, normal)))
        {
            Ok((result, normal)) => {
                let data = if args.decode { decoded(&normal) } else { None };
                let text = data.unwrap_or_else(|| args.show(&result));
                let equal: Vec<_> = file.names_of(&normal).into_iter().map(|name| name.as_str()).collect();
                let comment = if equal.is_empty() { String::new() } else { format!("    -- {}", equal.join(", ")) };
                out.item(format_args!("{text}{comment}"), || text.as_str().into())?;
                names.push(equal);
            }
            Err(error) => {
                let help = match (error.is_endless(), strategy) {
                    (true, None | Some(Strategy::Normal)) => "the term has no normal form",
                    (true, _) => "it may end under `--strategy normal`, which finds a normal form if there is one",
                    _ => "the term may have no normal form, or none by this strategy",
                };
                failure = Some(source.blame(error.at(*span).with_help(help)));
                break;
            }
        }
    }
    let mut fields = if args.trace { json!({"steps": traces}) } else { json!({}) };
    if names.iter().any(|equal| !equal.is_empty()) {
        fields["names"] = names.into();
    }
    out.end_stream(fields, failure)
}

impl Normalize {
    fn show(&self, t: &Term) -> String {
        if self.de_bruijn { t.to_de_bruijn() } else { t.to_string() }
    }
}

/// Prints the steps of `t`, or for `--json` gives them. A term of great size ends the showing too.
fn trace(t: &Term, strategy: Strategy, limits: &Limits, args: &Normalize, out: &mut Output) -> Result<Vec<String>> {
    let (mut limits, mut kept) = (limits.clone(), Vec::new());
    (limits.size, limits.time) = (limits.size.min(20_000), limits.time.map(|time| time / 8));
    if !out.json {
        out.line(format_args!("   {}", args.show(t)))?;
    }
    for (next, count) in Steps::new(t, strategy, &limits).zip(0..) {
        match next {
            Ok(next) if count < args.steps && out.json => kept.push(args.show(&next)),
            Ok(next) if count < args.steps => out.line(format_args!("=> {}", args.show(&next)))?,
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
