//! Growing tests by mutation. Random terms nearly always fail at their first operator, but a small change to a program that
//! works often works too.

use std::collections::BTreeMap;

use rungs_syntax::Result;
use rustc_hash::FxHashSet;

use super::Expected;
use super::kinds::{Kind, kinds};
use super::maker::SuiteMaker;
use super::probes::Binding;
use crate::assignment::{Field, Forms, Site, names_of, random_name};
use crate::tree::{Label, Tree, Word};

/// How many constructors a grown test may have, and a subterm that is used again elsewhere.
const LARGEST: usize = 24;
const LARGEST_PIECE: usize = 7;
const BATCH: usize = 200;
/// Growth ends early after so many batches that add no test.
const IDLE_BATCHES: usize = 12;
/// Or once it has added so many, and every form is tested: each student's file must answer them all.
const MOST_GROWN: usize = 700;

/// What mutations start from.
#[derive(Default)]
pub(super) struct Corpus {
    programs: Vec<Tree>,
    /// For each form, the indices of the programs that have it.
    with_form: BTreeMap<usize, Vec<usize>>,
    /// For each form, some subterms of working programs that have it at their top.
    pieces: BTreeMap<usize, Vec<Tree>>,
    known_pieces: FxHashSet<Tree>,
    met: FxHashSet<Kind>,
    pub(super) bindings: Vec<Binding>,
}

impl Corpus {
    /// Programs that need not work, so that there is something to start from.
    pub(super) fn add_stepping_stones(&mut self, programs: impl IntoIterator<Item = Tree>) {
        self.programs.extend(programs);
    }

    pub(super) fn add(&mut self, forms: &Forms, program: &Tree) {
        for site in forms.sites(program).unwrap_or_default() {
            let (Some(form), piece) = (site.form, program.at(&site.path)) else { continue };
            let having = self.with_form.entry(form).or_default();
            if having.last() != Some(&self.programs.len()) {
                having.push(self.programs.len());
            }
            if piece.size() <= LARGEST_PIECE && self.known_pieces.insert(piece.clone()) {
                self.pieces.entry(form).or_default().push(piece.clone());
            }
        }
        self.programs.push(program.clone());
    }

    /// Adds a working program that is no test, if it has a kind that none has. A function whose body is never run is one
    /// step from a program that calls it.
    pub(super) fn add_if_unusual(&mut self, forms: &Forms, program: &Tree) {
        let (sites, known) = (forms.sites(program).unwrap_or_default(), self.met.len());
        if program.size() <= LARGEST_PIECE {
            self.met.extend((0..sites.len()).flat_map(|site| kinds(forms, program, &sites, site)));
        }
        if self.met.len() > known {
            self.add(forms, program);
        }
    }
}

impl SuiteMaker<'_> {
    /// Tries about so many mutants and their variants.
    pub(super) fn grow(&mut self, budget: usize) -> Result<()> {
        let (end, enough, mut idle) = (self.spent + budget, self.tests.len() + MOST_GROWN, 0);
        while self.spent < end && idle < IDLE_BATCHES {
            let untested: Vec<_> =
                self.forms.marked().map(|(form, _)| form).filter(|form| !self.is_tested(*form)).collect();
            if untested.is_empty() && self.tests.len() >= enough {
                break;
            }
            let mut batch: Vec<_> = (0..BATCH).filter_map(|_| self.mutant(&untested)).collect();
            batch.sort_by_cached_key(Tree::complexity);
            let (tests, spent) = (self.tests.len(), self.spent);
            self.consider(&batch)?;
            // A form with no test yet is worth the whole budget, so long as there is anything left to ask.
            let is_worth_it = self.tests.len() > tests || !untested.is_empty() && self.spent > spent + BATCH / 10;
            idle = if is_worth_it { 0 } else { idle + 1 };
        }
        Ok(())
    }

    /// A test of a predicate tells one bit, and most programs give the same one. So many more are kept, half with each answer.
    pub(super) fn balance(&mut self) -> Result<()> {
        let truth = |expected: &Expected| {
            expected.answer().and_then(|tree| if let Label::Truth(truth) = tree.label { Some(truth) } else { None })
        };
        if self.tests.iter().any(|test| test.expected.answer().is_some() && truth(&test.expected).is_none()) {
            return Ok(());
        }
        let (mut kept, end) = ([0, 0], self.spent + self.budget / 2);
        for _ in 0..self.budget / BATCH {
            let batch: Vec<_> =
                (0..BATCH).filter_map(|_| self.mutant(&[])).filter(|tree| tree.size() <= LARGEST / 2).collect();
            self.ask(&batch)?;
            for test in &batch {
                let (Some(answer), before) = (truth(self.expected(test)).map(usize::from), self.tests.len()) else {
                    continue;
                };
                // Only the rarer answer is bred from. A change to such a program is likely to be a near miss.
                if kept[answer] < MOST_GROWN.min(kept[1 - answer] + BATCH) * 2 && self.keep(test) == Some(before) {
                    kept[answer] += 1;
                    if kept[answer] <= kept[1 - answer] {
                        self.corpus.add(self.forms, test);
                    }
                }
            }
            if self.spent > end || kept.iter().all(|count| *count >= 2 * MOST_GROWN) {
                break;
            }
        }
        Ok(())
    }

    /// A program of the corpus after one to three mutations, often with one of the `untested` forms.
    fn mutant(&mut self, untested: &[usize]) -> Option<Tree> {
        let any = self.dice.below(self.forms.all.len());
        let wanted = if self.dice.percent(60) { self.dice.pick(untested).unwrap_or(any) } else { any };
        // Programs that came early are small, so the lower of two draws leans to those.
        let index = match self.corpus.with_form.get(&wanted).filter(|_| self.dice.percent(50)) {
            Some(having) => having[self.dice.below(having.len()).min(self.dice.below(having.len()))],
            None => self.dice.below(self.corpus.programs.len()).min(self.dice.below(self.corpus.programs.len())),
        };
        let mut program = self.corpus.programs.get(index)?.clone();
        for _ in 0..self.dice.weighted(&[(6, 1), (3, 2), (1, 3)])? {
            program = self.mutated(&program, wanted).unwrap_or(program);
        }
        (program.size() <= LARGEST).then_some(program)
    }

    fn mutated(&mut self, program: &Tree, wanted: usize) -> Option<Tree> {
        let (forms, sites) = (self.forms, self.forms.sites(program)?);
        let mutation = self.dice.below(10);
        let is_fit = |site: &Site<'_>| match mutation {
            0..=3 => site.field.sort() == Some(&forms.all[wanted].sort),
            4 | 5 => site.form.is_none_or(|form| !forms.all[form].is_marked),
            _ => site.form.is_some_and(|form| forms.all[form].is_marked),
        };
        let index = self.dice.pick(&(0..sites.len()).filter(|index| is_fit(&sites[*index])).collect::<Vec<_>>())?;
        let (site, old) = (&sites[index], program.at(&sites[index].path));
        let new = match (mutation, site.field) {
            (0 | 1, _) => self.node(wanted, Some(old))?,
            (2 | 3, _) => self.node(wanted, None)?,
            (4 | 5, Field::List(element)) => self.other_list(old, element)?,
            (4..=6, field) => self.random(field)?,
            (7, Field::Sort(sort)) => {
                let names: Vec<_> = (0..index).flat_map(|earlier| names_of(program, &sites, earlier)).collect();
                let name = self.dice.pick(&names).map_or(random_name(&mut self.dice), |name| name);
                self.builder.variable(sort, name)?
            }
            _ => return self.rescoped(program, &sites, index),
        };
        Some(program.with(&site.path, new))
    }

    /// A random node of a form, with `inside` for one of its operands.
    fn node(&mut self, form: usize, inside: Option<&Tree>) -> Option<Tree> {
        let form = &self.forms.all[form];
        let node = form.build(&mut |field| self.random(field))?;
        let Some(inside) = inside else { return Some(node) };
        let alone = self.forms.sites_of(&node, &form.sort)?;
        let is_an_operand = |site: &&Site<'_>| {
            site.parent.is_some_and(|(parent, _)| parent == 0) && site.field.sort() == Some(&form.sort)
        };
        let hole = self.dice.pick(&alone.iter().filter(is_an_operand).collect::<Vec<_>>());
        Some(hole.map_or(node.clone(), |hole| node.with(&hole.path, inside.clone())))
    }

    fn random(&mut self, field: &Field) -> Option<Tree> {
        let (builder, corpus) = (&self.builder, &self.corpus);
        builder.random(field, &mut self.dice, &mut |sort: &Word, dice| {
            let forms = Vec::from_iter(builder.forms.of_sort(sort));
            let (index, form) = match dice.below(10) {
                0..=3 => dice
                    .pick(&forms.iter().copied().filter(|(_, form)| form.is_literal()).collect::<Vec<_>>())
                    .or(dice.pick(&forms))?,
                4 | 5 => forms.iter().copied().find(|(_, form)| form.is_variable).or(dice.pick(&forms))?,
                _ => dice.pick(&forms)?,
            };
            match corpus.pieces.get(&index).filter(|_| !form.is_leaf() || dice.percent(30)) {
                Some(pieces) => Some(pieces[dice.below(pieces.len()).min(dice.below(pieces.len()))].clone()),
                None => form.build(&mut |field| {
                    builder.random(field, dice, &mut |sort, dice| {
                        dice.pick(&builder.literals(sort, 2)).or_else(|| builder.smallest(&Field::Sort(sort.clone())))
                    })
                }),
            }
        })
    }

    /// A list with one element more or fewer, or with two changing places.
    fn other_list(&mut self, list: &Tree, element: &Field) -> Option<Tree> {
        let (mut list, length) = (list.clone(), list.children.len());
        let (one, other) = (self.dice.below(length), self.dice.below(length));
        match self.dice.below(5) {
            0 if length > 0 => drop(list.children.remove(one)),
            1 if one != other => list.children.swap(one, other),
            _ => list.children.insert(self.dice.below(length + 1), self.random(element)?),
        }
        Some(list)
    }

    /// Names a subterm and binds the name further out; or puts a decoy round it, which binds a name that it may not see.
    fn rescoped(&mut self, program: &Tree, sites: &[Site<'_>], index: usize) -> Option<Tree> {
        let (site, name) = (&sites[index], random_name(&mut self.dice));
        let (sort, old) = (site.field.sort()?, program.at(&site.path));
        let binding =
            self.dice.pick(&self.corpus.bindings.iter().filter(|binding| binding.sort == *sort).collect::<Vec<_>>())?;
        if self.dice.percent(40) {
            let decoy = self.dice.pick(&self.builder.literals(sort, 5))?;
            return Some(program.with(&site.path, binding.around(name, &decoy, old)));
        }
        let above: Vec<_> =
            sites.iter().filter(|other| other.field == site.field && site.path.starts_with(&other.path)).collect();
        let (outer, named) = (self.dice.pick(&above)?, program.with(&site.path, self.builder.variable(sort, name)?));
        Some(named.with(&outer.path, binding.around(name, old, named.at(&outer.path))))
    }
}
