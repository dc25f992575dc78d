//! `rungs derive`

use anyhow::Result;
use clap::{Args, ValueEnum};
use rungs_core::Scope;
use rungs_engines::Engine;
use rungs_render::{Derivation, Proof};
use serde_json::Value as Json;

use crate::failure::Status;
use crate::flags::Viewing;
use crate::job::ProgramArgs;
use crate::output::Output;
use crate::terminal::complain;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs derive -e 'bind x = 5 in x + x'
  rungs derive --engine step -e '(1 + 2) + 5'
  rungs derive --types --format svg -e 'lambda x:TNum in x + 1' > tree.svg
  rungs derive --engine env --format latex examples/fbae/closure.rung > tree.tex";

#[derive(Debug, Args)]
pub(crate) struct Derive {
    /// Derive the program's type, not its value
    #[arg(long)]
    types: bool,
    /// How to draw the tree
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// The columns that text may take [default: the terminal's, or 80]
    #[arg(long, value_name = "N")]
    width: Option<usize>,
    /// Record at most this many rules
    #[arg(long, value_name = "N", default_value = "2000")]
    rules: usize,
    #[command(flatten)]
    viewing: Viewing,
    #[command(flatten)]
    program: ProgramArgs,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Format {
    Text,
    Latex,
    Svg,
}

pub(super) fn run(args: &Derive, out: &mut Output) -> Result<Status> {
    let job = args.program.load(out)?;
    let (t, options) = (job.program.term(), &job.options);
    let usual = if options.scope == Scope::Static { Engine::Subst } else { Engine::Env };
    let (view, engine) = (job.view(&args.viewing, out.json), args.program.semantics.engine.unwrap_or(usual));
    let derivation = match args.types {
        true => Derivation::of_typing_in(view, t, options, args.rules),
        false => {
            Derivation::of_evaluation_in(view, t, engine, options, args.rules).map_err(|error| job.blame(error))?
        }
    };
    let text = || match args.format {
        Format::Text => derivation.text(args.width.unwrap_or_else(terminal_width)),
        Format::Latex => derivation.latex(),
        Format::Svg => derivation.svg(),
    };
    let failure = derivation.error().map(|error| job.blame(error.clone()));
    let status = out.partial_answer(text, || json_of(derivation.root()), failure)?;
    if derivation.is_cut() {
        complain("the tree is cut at each ⋮; `--rules N` records more, up to a height of 150");
    }
    Ok(status)
}

pub(crate) fn terminal_width() -> usize {
    terminal_size::terminal_size_of(std::io::stdout()).map_or(80, |(width, _)| width.0.into())
}

fn json_of(proof: &Proof) -> Json {
    let premises = Json::from_iter(proof.premises().iter().map(json_of));
    Json::from_iter([("rule", proof.rule().into()), ("judgement", proof.judgement().into()), ("premises", premises)])
}
