//! Examining one file: which of its functions are exercises, and what is wrong with each.

mod exercise;
mod faults;
mod merging;
mod paper;
mod policy;
mod rewrites;
mod rules;
mod second_look;
mod standard;
mod subst;

use std::path::{Path, PathBuf};

use rungs_syntax::Result;

use crate::files::Workspace;
use crate::ghc::Ghci;
use crate::harness::Harness;
use crate::recognise::{Language, Languages};
use crate::{Function, Role, Settings, Submission};
use exercise::{Exercise, Outcome};
pub(crate) use policy::OWN_MISTAKES;
pub(crate) use standard::Standard;

/// Adds what is in `file` to `submission`, and gives what each function would ask of others as a reference.
pub(crate) fn examine(
    file: &Path,
    others: &[PathBuf],
    brief: &Brief<'_>,
    submission: &mut Submission,
) -> Result<Vec<Standard>> {
    let workspace = Workspace::of(file, others)?;
    let ghci = Ghci::start(&workspace, brief.settings)?;
    let declarations = ghci.load()?;
    submission.compiled = true;
    let languages = Languages::of(&declarations, brief.settings);
    submission.recognised.extend(languages.terms.iter().map(described));
    for language in languages.terms.iter().filter(|it| !it.extras.is_empty()) {
        submission.left_alone.push(format!(
            "`{}` of `{}`: no construct of ours",
            language.extras.join("`, `"),
            language.ty.name()
        ));
    }
    if languages.terms.is_empty() {
        return Ok(Vec::new());
    }
    let (candidates, calls) = exercise::candidates(&declarations, &languages, brief);
    let mut harness = Harness::start(ghci, &workspace, &languages, &calls)?;
    let exercises =
        exercise::choose(candidates, &declarations, &workspace, brief, &mut harness, &mut submission.left_alone)?;

    // A function comes after those that it calls, so that their faults are known for theirs.
    let mut done: Vec<Outcome> = Vec::new();
    while let waiting @ [first, ..] =
        &Vec::from_iter(exercises.iter().filter(|it| done.iter().all(|done| done.function.name != it.name)))[..]
    {
        let is_ready = |it: &&&Exercise<'_>| {
            let comes_first = |other: &&Exercise<'_>| {
                it.callees.contains(&other.name) || it.role == Role::Optimiser && other.is_plain_evaluator()
            };
            !waiting.iter().any(comes_first)
        };
        let exercise = waiting.iter().find(is_ready).unwrap_or(first);
        let mut outcome = match exercise.role {
            Role::Subst => subst::examine(exercise, brief, &mut harness)?,
            _ => rules::examine(exercise, brief, &done, &mut harness)?,
        };
        outcome.standard.constructs = exercise.constructs(brief);
        // To delete a constructor is no way to earn its marks.
        if let Some((share, remark)) = brief.standard(&exercise.name).map(|it| it.coverage(exercise.language)) {
            outcome.function.score *= share;
            submission.message = submission.message.take().or(remark);
        }
        done.push(outcome);
    }
    done.sort_by_key(|it| exercises.iter().position(|exercise| exercise.name == it.function.name));
    let (functions, standards): (Vec<Function>, _) = done.into_iter().map(|it| (it.function, it.standard)).unzip();
    submission.functions.extend(functions);
    Ok(standards)
}

/// What a file is examined under.
pub(crate) struct Brief<'a> {
    pub(crate) settings: &'a Settings,
    /// The reference's functions, if there is one.
    pub(crate) standards: Option<&'a [Standard]>,
    pub(crate) is_reference: bool,
}

impl Brief<'_> {
    fn standard(&self, name: &str) -> Option<&Standard> {
        self.standards?.iter().find(|it| it.name == name)
    }
}

/// `Expr: Num Add=Plus Let=Bind`
fn described(language: &Language) -> String {
    let spelt = language.spellings.iter().map(|it| match it.key() {
        key if key == it.construct.name() => key.to_owned(),
        key => format!("{key}={}", it.construct),
    });
    format!("{}: {}", language.ty.name(), spelt.collect::<Vec<_>>().join(" "))
}
