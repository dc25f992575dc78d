//! Tests for the forms that chance does not reach, as their operands must each be of one particular kind.

use rungs_syntax::Result;

use super::maker::SuiteMaker;
use crate::assignment::{Field, Form, NAMES};
use crate::tree::{Path, Tree, Word};
use crate::words::says;

/// How many ways to fill a form's operands are asked, and how many of those that work are looked into.
const TRIES: usize = 400;
const LOOKED_INTO: usize = 30;

impl SuiteMaker<'_> {
    /// Fills the operands of each form that is still untested with terms of every kind of answer, its names, and calls of them.
    pub(super) fn plant_the_stubborn(&mut self) -> Result<()> {
        for (index, form) in self.forms.marked() {
            let Some((node, holes)) = self.with_holes(form).filter(|_| !self.is_tested(index)) else { continue };
            let pools: Vec<_> = holes.iter().map(|(_, sort)| self.fillings(sort)).collect();
            let mut tests = Vec::new();
            for _ in 0..TRIES {
                let mut filled = node.clone();
                for ((path, _), pool) in holes.iter().zip(&pools) {
                    filled = self.dice.pick(pool).map_or(filled.clone(), |filling| filled.with(path, filling));
                }
                tests.extend(self.builder.test_with(&filled, &form.sort));
            }
            self.ask(&tests)?;
            tests.retain(|test| self.expected(test).takes_work(test));
            self.keep_all(&tests)?;
            // In the larger ones, more of the operands do something.
            tests.sort_by_cached_key(|test| (std::cmp::Reverse(test.complexity()), test.clone()));
            tests.dedup();
            let step = tests.len().div_ceil(LOOKED_INTO).max(1);
            self.consider_each(tests.into_iter().step_by(step).collect::<Vec<_>>())?;
        }
        Ok(())
    }

    /// The smallest node of a form, with no two names in a row alike; and the place and sort of each of its operands.
    fn with_holes(&self, form: &Form) -> Option<(Tree, Vec<(Path, Word)>)> {
        let mut node = self.builder.smallest_of(form).filter(|_| !form.is_leaf())?;
        let (mut holes, mut names) = (Vec::new(), [0, 1, 2, 1].into_iter().cycle());
        let sites = self.forms.sites_of(&node, &form.sort)?;
        for site in sites.iter().filter(|site| site.parent.is_some_and(|(above, _)| above == 0)) {
            match site.field.sort() {
                Some(sort) if site.form.is_some_and(|form| self.forms.all[form].is_marked) => {
                    holes.push((site.path.clone(), sort.clone()))
                }
                _ if *site.field == Field::NAME => node = node.with(&site.path, Tree::text(NAMES[names.next()?])),
                _ => {}
            }
        }
        Some((node, holes))
    }

    fn fillings(&self, sort: &Word) -> Vec<Tree> {
        let variables: Vec<_> = NAMES.iter().filter_map(|name| self.builder.variable(sort, name)).collect();
        let forms = self.forms.of_sort(sort).map(|(_, form)| form);
        let calls = forms.filter(|form| says(&form.name, "app call") && form.operands.len() == 2);
        let calls = calls.flat_map(|call| {
            variables
                .iter()
                .filter_map(|tree| Some(self.builder.smallest_of(call)?.with(&[call.operands[0]], tree.clone())))
        });
        [self.replacements[sort].clone(), calls.collect(), variables].concat()
    }
}
