//! `rungs rules`

use anyhow::Result;
use clap::Args;
use rungs_engines::{Engine, Stage};
use rungs_render::Rule;
use serde_json::{Value as Json, json};

use super::derive::Format;
use crate::failure::{Status, usage};
use crate::flags::{engines, named};
use crate::output::Output;

pub(super) const EXAMPLES: &str = "\
Examples:
  rungs rules --stage bae
  rungs rules --stage bae --engine step
  rungs rules Beta --engine env
  rungs rules --types --stage fbae --format latex > rules.tex";

#[derive(Debug, Args)]
pub(crate) struct Rules {
    /// Only the rules with these names, as traces and trees give them
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// The language [default: all]
    #[arg(long, value_parser = named(Stage::ALL, Stage::name))]
    stage: Option<Stage>,
    /// Whose rules: `step` has those that `trace` names [default: subst]
    #[arg(long, value_parser = engines())]
    engine: Option<Engine>,
    /// The type checker's
    #[arg(long, conflicts_with = "engine")]
    types: bool,
    /// How to draw them
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
}

pub(super) fn run(args: &Rules, out: &mut Output) -> Result<Status> {
    let mut all = match args.engine {
        _ if args.types => Rule::of_typing(),
        None if !args.names.is_empty() => {
            [Rule::of_evaluation(Engine::Subst), Rule::of_evaluation(Engine::Step), Rule::of_typing()].concat()
        }
        engine => Rule::of_evaluation(engine.unwrap_or(Engine::Subst)),
    };
    all.retain(|it| args.stage.is_none_or(|stage| it.stage <= stage));
    let is_called = |rule: &Rule, name: &str| rule.name.eq_ignore_ascii_case(name.trim_matches(['[', ']']));
    if let Some(name) = args.names.iter().find(|name| !all.iter().any(|it| is_called(it, name))) {
        let mut near: Vec<_> =
            all.iter().map(|it| &*it.name).filter(|it| it.to_lowercase().contains(&name.to_lowercase())).collect();
        near.dedup();
        let help = if near.is_empty() {
            "`rungs rules` shows those of `derive`; add `--engine step` for those of `trace`, or `--types`".into()
        } else {
            format!("there are {}", near.join(", "))
        };
        return Err(usage(format!("there is no rule called `{}` here", name.escape_debug())).with_help(help).into());
    }
    all.retain(|it| args.names.is_empty() || args.names.iter().any(|name| is_called(it, name)));
    let text = match args.format {
        Format::Text => Rule::text(&all),
        Format::Latex => Rule::latex(&all),
        Format::Svg => Rule::svg(&all),
    };
    let rule = |it: &Rule| json!({"name": it.name, "stage": it.stage.name(), "premises": it.premises, "conclusion": it.conclusion});
    out.answer(text, || json!({"rules": Json::from_iter(all.iter().map(rule))}))?;
    Ok(Status::Fine)
}
