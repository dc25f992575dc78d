//! The flags that mean the same in every command.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use rungs_core::{Minus, Options, Scope, Strategy};
use rungs_engines::Engine;
use rungs_render::View;
use rungs_syntax::{Dialect, Limits, Notation, Reader, Result, Stage};

use crate::failure::usage;
use crate::source::Source;

pub(crate) const MINUSES: &[(&str, Minus)] = &[("error", Minus::Error), ("zero", Minus::Zero), ("int", Minus::Int)];
pub(crate) const STRATEGIES: &[(&str, Strategy)] =
    &[("value", Strategy::Value), ("name", Strategy::Name), ("need", Strategy::Need)];
pub(crate) const SCOPES: &[(&str, Scope)] =
    &[("static", Scope::Static), ("lexical", Scope::Static), ("dynamic", Scope::Dynamic)];
pub(crate) const DIALECTS: &[(&str, Dialect)] = &[("notes", Dialect::Notes), ("nano", Dialect::Nano)];
pub(crate) const NOTATIONS: &[(&str, Notation)] = &[
    ("notes", Notation::Notes),
    ("nano", Notation::Nano),
    ("ml", Notation::Ml),
    ("lambda", Notation::Lambda),
    ("haskell", Notation::Haskell),
    ("sexp", Notation::Sexp),
    ("json", Notation::Json),
    ("plai", Notation::Plai),
];

/// The parser of a flag that takes one of a few words.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &[(&'static str, T)],
) -> impl TypedValueParser<Value = T> + use<T> {
    let choices = choices.to_vec();
    PossibleValuesParser::new(choices.iter().map(|(word, _)| word)).try_map(move |given| {
        choices.iter().find(|(word, _)| *word == given).map(|(_, choice)| *choice).ok_or("no such choice")
    })
}

pub(crate) fn word_for<T: PartialEq>(choices: &[(&'static str, T)], chosen: T) -> &'static str {
    choices.iter().find(|(_, choice)| *choice == chosen).map_or("", |(word, _)| word)
}

/// [`one_of`] for things that know their own names.
pub(crate) fn named<T: Copy + Send + Sync + 'static>(
    all: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T> {
    one_of(&all.iter().map(|&choice| (name(choice), choice)).collect::<Vec<_>>())
}

/// `native` is a choice even where it is not built, so that the error can say how to get it.
pub(crate) fn engines() -> impl TypedValueParser<Value = Engine> {
    named(&[Engine::ALL, &[Engine::Native]].concat(), Engine::name)
}

#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Semantics")]
pub(crate) struct Semantics {
    /// The language [default: the first that has all the program's constructs]
    #[arg(long, value_parser = named(Stage::ALL, Stage::name))]
    pub(crate) stage: Option<Stage>,
    /// The evaluator [default: for `run` the fastest, for `trace` step, and for `derive` subst]
    #[arg(long, value_parser = engines())]
    pub(crate) engine: Option<Engine>,
    /// What subtraction does below zero [default: error, or int in Nano]
    #[arg(long, value_parser = one_of(MINUSES))]
    pub(crate) minus: Option<Minus>,
    /// When an argument is evaluated [default: value]
    #[arg(long, value_parser = one_of(STRATEGIES))]
    pub(crate) strategy: Option<Strategy>,
    /// Where a function looks for its free names [default: static]
    #[arg(long, value_parser = one_of(SCOPES))]
    pub(crate) scope: Option<Scope>,
    /// The course language Nano has integers and a recursive `let` [default: nano for a program in a .nano or .hs file]
    #[arg(long, value_parser = one_of(DIALECTS))]
    pub(crate) dialect: Option<Dialect>,
    #[command(flatten)]
    pub(crate) bounds: Bounds,
}

impl Semantics {
    pub(crate) fn options(&self) -> Options {
        let minus = self.minus.unwrap_or(if self.dialect == Some(Dialect::Nano) { Minus::Int } else { Minus::Error });
        Options::new()
            .with_minus(minus)
            .with_strategy(self.strategy.unwrap_or_default())
            .with_scope(self.scope.unwrap_or_default())
            .with_generalising(self.dialect == Some(Dialect::Nano))
            .with_limits(self.bounds.limits())
    }

    /// The engine that was asked for, if it has the semantics that were.
    pub(crate) fn engine(&self) -> Result<Option<Engine>> {
        let options = self.options();
        match self.engine {
            Some(engine) if !engine.offers(&options) => {
                let lack = if options.scope == Scope::Dynamic {
                    "dynamic scope".into()
                } else {
                    format!("call by {}", options.strategy.name())
                };
                Err(usage(format!("the `{engine}` engine has no {lack}"))
                    .with_help("`--engine env` has every semantics"))
            }
            Some(engine) if !Engine::built().any(|built| built == engine) => {
                Err(usage(format!("this `rungs` was built without the `{engine}` engine"))
                    .with_help("in the project's folder, run `cargo install --path crates/cli --features native`"))
            }
            chosen => Ok(chosen),
        }
    }

    pub(crate) fn reader(&self) -> Reader {
        let reader = Reader::new().with_dialect(self.dialect.unwrap_or_default()).with_limits(self.bounds.limits());
        self.stage.into_iter().fold(reader, Reader::with_stage)
    }

    /// These semantics, with the dialect that the name of a file implies.
    pub(crate) fn for_source(&self, source: &Source) -> Semantics {
        let is_nano = [".nano", ".hs"].iter().any(|ending| source.name.to_lowercase().ends_with(ending));
        Semantics { dialect: self.dialect.or(is_nano.then_some(Dialect::Nano)), ..self.clone() }
    }
}

#[derive(Clone, Debug, Default, Args)]
pub(crate) struct Viewing {
    /// The notation to show terms in [default: that of the dialect]
    #[arg(long, value_name = "NOTATION", value_parser = one_of(NOTATIONS))]
    to: Option<Notation>,
    /// Write out named functions and derived forms, as the evaluator has them
    #[arg(long)]
    unfold: bool,
}

impl Viewing {
    pub(crate) fn view(&self, dialect: Option<Dialect>) -> View {
        let mut view = View::default();
        view.notation = self.to.or((dialect == Some(Dialect::Nano)).then_some(Notation::Nano)).unwrap_or_default();
        view.unfolds = self.unfold;
        view
    }
}

#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct Bounds {
    /// Stop after this much work, and not by the clock
    #[arg(long, value_name = "N|unlimited", value_parser = amount)]
    pub(crate) fuel: Option<u64>,
    /// How many evaluations may wait on one another
    #[arg(long, value_name = "N", value_parser = amount)]
    max_depth: Option<u64>,
    /// How much memory a run may hold
    #[arg(long, value_name = "MIB", value_parser = amount)]
    max_memory: Option<u64>,
    /// How many bits a number may have
    #[arg(long, value_name = "N", value_parser = amount)]
    max_bits: Option<u64>,
    /// How many nodes a result or a type may have
    #[arg(long, value_name = "N", value_parser = amount)]
    max_size: Option<u64>,
}

impl Bounds {
    pub(crate) fn limits(&self) -> Limits {
        let mut limits = self.fuel.map_or_else(Limits::default, |fuel| Limits::default().with_fuel(fuel));
        let set = |limit: &mut usize, given: Option<u64>| {
            *limit = given.map_or(*limit, |n| n.try_into().unwrap_or(usize::MAX))
        };
        set(&mut limits.depth, self.max_depth);
        set(&mut limits.memory, self.max_memory.map(|mib| mib.saturating_mul(1 << 20)));
        set(&mut limits.bits, self.max_bits);
        set(&mut limits.size, self.max_size);
        limits
    }
}

pub(crate) fn amount(text: &str) -> Result<u64, &'static str> {
    if text == "unlimited" {
        Ok(u64::MAX)
    } else {
        text.replace('_', "").parse().or(Err("expected a whole number or `unlimited`"))
    }
}
