//! `rungs grade FILE|FOLDER`

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use clap::Args;
use rungs_grade::internal::Audit;
use rungs_grade::{Marker, Role, Settings};
use rungs_syntax::Construct;
use serde_json::json;

use super::{Grade, class, progress_bar};
use crate::failure::{Status, usage};
use crate::interrupt;
use crate::output::Output;
use crate::selection::constructor;
use crate::source::Source;

#[derive(Debug, Args)]
#[command(next_help_heading = "Haskell, Racket and OCaml files")]
#[group(conflicts_with = "command")]
pub(super) struct Flags {
    /// The teacher's solution, which says what functions there are and what each should give
    #[arg(long, value_name = "FILE")]
    reference: Option<PathBuf>,
    /// The functions that are the homework, as in eval,typeof; no other is marked [default: guessed]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    exercises: Vec<String>,
    /// Ask for the very error that the solution gives [default: any error will do]
    #[arg(long)]
    compare_errors: bool,
    /// Print the assignment that is guessed from the solution, as TOML to correct, and mark nobody
    #[arg(long, conflicts_with_all = ["out", "format"])]
    draft: bool,
    /// Plant slips in the solution, list those that keep full marks, and mark nobody
    #[arg(long, conflicts_with_all = ["draft", "paths", "out", "format"])]
    audit: bool,
    /// Mark by this assignment, which --draft made
    #[arg(long, value_name = "FILE")]
    assignment: Option<PathBuf>,
    /// Pass an option to the compiler, as in --compiler-option=-XLambdaCase
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    compiler_option: Vec<String>,
    /// What each function is worth, as in eval=60,typeof=40; the others then count for nothing [default: 1 each]
    #[arg(long, value_name = "NAME=N", value_delimiter = ',', value_parser = points)]
    points: Vec<(String, f64)>,
    /// Say what a function is: evaluator, dynamic, checker, elaborator, optimiser, subst, stepper, function or none
    #[arg(long, value_name = "NAME=ROLE", value_delimiter = ',', value_parser = role)]
    role: Vec<(String, Option<Role>)>,
    /// Say what a constructor is, as in Sum=Plus, or Sum=none
    #[arg(long, value_name = "NAME=OURS", value_delimiter = ',', value_parser = meaning)]
    map: Vec<(String, Option<Construct>)>,
}

fn pair<T>(text: &str, read: impl Fn(&str) -> Result<T, String>) -> Result<(String, T), String> {
    let (name, value) = text.rsplit_once('=').ok_or("expected a name, `=` and a value")?;
    Ok((name.trim().into(), read(value.trim())?))
}

fn points(text: &str) -> Result<(String, f64), String> {
    pair(text, |it| {
        it.parse().ok().filter(|n: &f64| (0.0..1e9).contains(n)).ok_or("expected a number of points, from 0 up".into())
    })
}

fn role(text: &str) -> Result<(String, Option<Role>), String> {
    pair(text, |it| match it {
        "evaluator" => Ok(Some(Role::Evaluator)),
        "dynamic" => Ok(Some(Role::DynamicEvaluator)),
        "checker" => Ok(Some(Role::Checker)),
        "elaborator" => Ok(Some(Role::Elaborator)),
        "optimiser" | "optimizer" => Ok(Some(Role::Optimiser)),
        "subst" => Ok(Some(Role::Subst)),
        "stepper" => Ok(Some(Role::Stepper)),
        "function" => Ok(Some(Role::Other)),
        "none" => Ok(None),
        _ => Err("the roles are evaluator, dynamic, checker, elaborator, optimiser, subst, stepper, function and none"
            .into()),
    })
}

fn meaning(text: &str) -> Result<(String, Option<Construct>), String> {
    pair(text, |it| (it != "none").then(|| constructor(it)).transpose())
}

pub(super) fn run(args: &Grade, out: &mut Output) -> Result<Status> {
    if args.files.draft {
        return draft(args, out).map(|()| Status::Fine);
    }
    if args.files.audit {
        return audit(args, out).map(|()| Status::Fine);
    }
    class::run(args, out, |mut download, interrupt| {
        let marker = marker(args, interrupt)?;
        marker.sift(&mut download)?;
        let bar = progress_bar(download.count())?;
        let class = marker.mark_download(&download, |_| bar.inc(1));
        bar.finish_and_clear();
        Ok(class)
    })
}

fn marker(args: &Grade, interrupt: &Arc<AtomicBool>) -> Result<Marker> {
    let (marker, reference) = (Marker::new(settings(args, interrupt))?, args.files.reference.as_deref());
    Ok(match (&args.files.assignment, reference) {
        (Some(path), _) => {
            let source = Source::open(path)?;
            marker.with_assignment(path, reference).map_err(|error| source.blame(error))?
        }
        (None, Some(path)) => marker.with_reference(path)?,
        (None, None) => marker,
    })
}

/// Prints the draft of a solution; or a stored assignment again, with the coverage that it now has.
fn draft(args: &Grade, out: &mut Output) -> Result<()> {
    let interrupt = interrupt::by_anyone()?;
    let toml = match (&args.files.assignment, args.files.reference.as_ref(), &args.paths[..]) {
        (Some(_), ..) => marker(args, &interrupt)?.assignment().unwrap_or_default(),
        (None, Some(solution), _) | (None, None, [solution]) => {
            Marker::new(settings(args, &interrupt))?.draft(solution)?
        }
        _ => return Err(usage("`--draft` needs one solution: give it with `--reference FILE`").into()),
    };
    out.answer(&toml, || json!({"assignment": toml}))
}

fn audit(args: &Grade, out: &mut Output) -> Result<()> {
    let marker = marker(args, &interrupt::by_anyone()?)?;
    for warning in if out.json || out.quiet { &[][..] } else { marker.warnings() } {
        out.aside(format_args!("warning: {warning}"))?;
    }
    let bar = progress_bar(Audit::TRIES)?;
    let audit = marker.audit(|| bar.inc(1));
    bar.finish_and_clear();
    let audit = audit?;
    out.answer(&audit, || json!({"audit": audit.to_json(), "warnings": marker.warnings()}))
}

fn settings(args: &Grade, interrupt: &Arc<AtomicBool>) -> Settings {
    let (flags, selection, mut settings) = (&args.files, &args.selection, Settings::default());
    (settings.allowed, settings.forbidden, settings.points) =
        (args.allow.clone(), args.forbid.clone(), flags.points.clone());
    (settings.roles, settings.constructors) = (flags.role.clone(), flags.map.clone());
    (settings.minus, settings.scope, settings.strategy) =
        (selection.semantics.minus, selection.semantics.scope, selection.semantics.strategy);
    let is_left_out = |it: &Construct| {
        let is_named = selection.only.is_empty() || selection.only.contains(it);
        !is_named || selection.without.contains(it) || selection.semantics.stage.is_some_and(|stage| it.stage() > stage)
    };
    settings.without = Construct::ALL.iter().copied().filter(is_left_out).collect();
    (settings.seed, settings.timeout) = (selection.seed, args.timeout.min(std::time::Duration::from_secs(86_400)));
    settings.count = args.count.map_or(settings.count, |count| count as usize);
    (settings.exercises, settings.compares_errors) = (flags.exercises.clone(), flags.compare_errors);
    settings.compiler_options = flags.compiler_option.clone();
    settings.interrupt = Arc::clone(interrupt);
    settings
}
