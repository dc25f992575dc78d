//! Making a test that goes wrong as small as it can be.

use rungs_syntax::Result;

use super::blame::outermost;
use super::{Examiner, TestResults};
use crate::assignment::{Builder, FormSet, Forms};
use crate::key::{FailureKind, Judgement};
use crate::tree::{Label, Tree};

/// Most tests are near their smallest already. One that never ends is costly to ask, so it is taken only so far.
const MOST_STEPS: usize = 25;
const MOST_STEPS_OF_A_HANG: usize = 2;
const BATCH: usize = 40;

impl Examiner<'_> {
    /// A test that is wrong in the same way as `test`, and from which nothing can be taken.
    pub(super) fn shrunk(&mut self, results: &TestResults<'_>, test: &Tree, kind: FailureKind) -> Result<Tree> {
        let (builder, mut test) = (Builder::new(&results.suite.forms), test.clone());
        // To bring in a literal that is wrong by itself would be to swap this fault for that one.
        let forms = &results.suite.forms;
        let is_a_leaf = |form: &usize| forms.all[*form].is_leaf();
        let wrong_alone: FormSet =
            results.wrong().filter_map(|(_, test)| outermost(forms, &test.input)).filter(is_a_leaf).collect();
        let hangs = self.running.ask_one(results.exercise, &test)?.has_no_end();
        'smaller: for _ in 0..if hangs { MOST_STEPS_OF_A_HANG } else { MOST_STEPS } {
            let (mut candidates, new_trouble) =
                (simpler(forms, &builder, &test), wrong_alone.minus(forms.in_test(&test)));
            candidates.retain(|candidate| !forms.in_test(candidate).meets(new_trouble));
            let mut rest = &candidates[..];
            while !rest.is_empty() {
                let judgements =
                    self.judge_others(results.exercise, &Vec::from_iter(rest.iter().take(BATCH)), &results.leniency)?;
                if let Some(found) = judgements.iter().position(|judgement| *judgement == Judgement::Wrong(kind)) {
                    test = rest[found].clone();
                    continue 'smaller;
                }
                rest = &rest[judgements.len().max(1)..];
            }
            break;
        }
        Ok(test)
    }
}

/// What one step makes of a test, the simplest first: a subterm gives way to one below it or to a literal, a list loses an
/// element, or a number gets smaller.
fn simpler(forms: &Forms, builder: &Builder<'_>, test: &Tree) -> Vec<Tree> {
    let (sites, mut all) = (forms.sites(test).unwrap_or_default(), Vec::new());
    for site in &sites {
        let node = test.at(&site.path);
        let below = sites.iter().filter(|other| other.field == site.field && other.path.starts_with(&site.path));
        let mut others = Vec::from_iter(below.map(|other| test.at(&other.path).clone()));
        others.extend(site.field.sort().map(|sort| builder.literals(sort, 3)).unwrap_or_default());
        match node.label {
            Label::Number(_) => others.extend([0, 1, 2].map(Tree::number)),
            Label::List => {
                let without = |gone: usize| [&node.children[..gone], &node.children[gone + 1..]].concat();
                others.extend((0..node.children.len()).map(|gone| Tree::new(Label::List, without(gone))));
            }
            _ => {}
        }
        all.extend(others.into_iter().map(|other| test.with(&site.path, other)));
    }
    all.retain(|candidate| candidate.complexity() < test.complexity());
    all.sort_by_cached_key(|candidate| (candidate.complexity(), candidate.clone()));
    all.dedup();
    all
}
