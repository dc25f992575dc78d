//! The flags that choose random programs, for `gen` and `grade`.

use clap::Args;
use rungs_laws::{Grader, Judge, Programs};
use rungs_syntax::{Construct, Dialect, Notation, Result, Stage};

use crate::failure::usage;
use crate::flags::{Semantics, one_of};

const NANO: [Construct; 21] = {
    use Construct::*;
    [
        Num, Plus, Minus, Mult, Boolean, And, Or, Eq, Neq, Lt, Leq, If, Id, Bind, BindRec, Lambda, App, Nil, Cons,
        Head, Tail,
    ]
};
/// The language with `with` and `fun` that the Racket courses build.
const FWAE: [Construct; 7] = {
    use Construct::*;
    [Num, Plus, Minus, Id, Bind, Lambda, App]
};

#[derive(Debug, Args)]
#[command(next_help_heading = "Programs")]
pub(crate) struct Selection {
    /// Use only these constructors, as in Num,Plus,Bind,Id [default: all of the stage's except shorthands]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = constructor)]
    pub(crate) only: Vec<Construct>,
    /// Leave out these constructors
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = constructor)]
    pub(crate) without: Vec<Construct>,
    /// Leave out free names
    #[arg(long)]
    closed: bool,
    /// Leave out programs that have no type
    #[arg(long)]
    well_typed: bool,
    /// Give every lambda a type annotation, as at the typed stage
    #[arg(long, alias = "annotated", alias = "annotations")]
    annotate: bool,
    /// Whether the answer to a program is its value or its type
    #[arg(long, value_parser = one_of(&[("value", Judge::Value), ("type", Judge::Type)]), default_value = "value")]
    pub(crate) judge: Judge,
    /// Aim at programs of up to about this many nodes
    #[arg(long, value_name = "N", default_value = "48")]
    size: usize,
    /// Choose other programs
    #[arg(long, value_name = "S", default_value = "1")]
    pub(crate) seed: u64,
    #[command(flatten)]
    pub(crate) semantics: Semantics,
}

pub(crate) fn constructor(name: &str) -> Result<Construct, String> {
    name.trim().parse().map_err(|error: rungs_syntax::Error| error.message().into())
}

/// A course's language is chosen by leaving the rest out, since `only` would insist that each of its constructs is sent.
fn all_but(kept: &[Construct]) -> impl Iterator<Item = Construct> {
    Construct::ALL.iter().copied().filter(|it| !kept.contains(it))
}

impl Selection {
    /// For programs that will be written in `notation`.
    pub(crate) fn grader(&self, count: usize, notation: Notation) -> Result<Grader> {
        self.programs(notation).map(|programs| self.grader_of(&programs, count))
    }

    pub(crate) fn programs(&self, notation: Notation) -> Result<Programs> {
        let needed = self.only.iter().map(|construct| construct.stage()).max();
        let stage = self.semantics.stage.or(needed).unwrap_or(Stage::Fbae);
        if let Some(late) = self.only.iter().find(|construct| construct.stage() > stage) {
            return Err(usage(format!("stage `{stage}` has no `{late}`; it arrives in stage `{}`", late.stage())));
        }
        let all = Programs::at(if self.annotate && stage == Stage::Fbae { Stage::Typed } else { stage });
        let all = match &self.only[..] {
            [] if self.semantics.dialect == Some(Dialect::Nano) => all.without(all_but(&NANO)),
            [] if notation == Notation::Plai && self.semantics.stage.is_none() => all.without(all_but(&FWAE)),
            [] => all.without_derived_forms(),
            only => all.only(only.iter().copied()),
        };
        let is_left =
            |literal| (self.only.is_empty() || self.only.contains(&literal)) && !self.without.contains(&literal);
        if !(is_left(Construct::Num) || is_left(Construct::Boolean) && stage > Stage::Ae) {
            return Err(usage("a program needs some literal: keep `Num` or `Boolean`"));
        }
        let mut programs = all.without(self.without.iter().copied()).with_size(self.size);
        programs = programs.with_annotations(self.annotate || stage == Stage::Typed);
        programs = if self.closed { programs.closed() } else { programs };
        Ok(if self.well_typed { programs.well_typed() } else { programs })
    }

    pub(crate) fn grader_of(&self, programs: &Programs, count: usize) -> Grader {
        Grader::new(programs)
            .with_options(self.semantics.options())
            .with_judge(self.judge)
            .with_seed(self.seed)
            .with_count(count)
    }
}
