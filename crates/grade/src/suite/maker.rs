//! A suite while it is being made: which tests are kept, and finding out which of their subterms matter.

use rungs_programs::internal::Dice;
use rungs_syntax::{Construct, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use super::grow::Corpus;
use super::kinds::{Kind, kinds};
use super::{Contrast, Expected, Part, Recipe, Test};
use crate::assignment::{Builder, Field, FormSet, Forms, NAMES, NUMBERS, Site, with_number};
use crate::names::meanings_by_name;
use crate::tree::{Label, Path, Tree, Word};

/// A kind is given up on after so many programs in which it did not matter.
const TRIES: u8 = 6;
/// A part keeps several contrasts, made of different forms, so that a fault in one of those does not hide it.
const CONTRASTS_OF_A_PART: usize = 12;
/// A program that never ends takes about as long to ask as so many others.
const COST_OF_NO_END: usize = 60;
/// How many programs are looked into together.
const BATCH: usize = 100;
/// The replacements for a subterm that are tried first. The others are tried if these give no other value.
const FIRST_REPLACEMENTS: usize = 2;
/// A replacement is small, and a function that gives terms has too many kinds of answer to have one for each.
const LARGEST_REPLACEMENT: usize = 4;
const MOST_KINDS_OF_ANSWER: usize = 5;

pub(super) struct SuiteMaker<'a> {
    pub(super) forms: &'a Forms,
    pub(super) builder: Builder<'a>,
    pub(super) dice: Dice,
    pub(super) budget: usize,
    pub(super) may_skip_errors: bool,
    pub(super) rewrites: bool,
    /// How many questions the oracle has been asked.
    pub(super) spent: usize,
    pub(super) tests: Vec<Test>,
    pub(super) corpus: Corpus,
    /// For each part, the simplest tests in which it matters, and where.
    pub(super) contexts: std::collections::BTreeMap<Part, Vec<(Tree, Path)>>,
    /// Subterms that matter by what they do, and not by their value.
    pub(super) effects: Vec<(Tree, Path)>,
    oracle: &'a mut dyn FnMut(&[&Tree]) -> Result<Vec<Expected>>,
    known: FxHashMap<Tree, Expected>,
    kept: FxHashMap<Tree, usize>,
    contrasts: Vec<Contrast>,
    /// For each part, the forms of each of its contrasts.
    contrasted: FxHashMap<Part, Vec<FormSet>>,
    covered: FxHashSet<Kind>,
    tries: FxHashMap<Kind, u8>,
    /// For a field and a replacement, that a test has been kept in which that makes the program fail.
    near_misses: FxHashSet<(Part, Tree)>,
    pub(super) replacements: FxHashMap<Word, Vec<Tree>>,
}

/// One subterm that is being looked into.
struct Trial {
    test: usize,
    path: Path,
    /// Its kinds that are new. With none, it is looked into only to see that it is not idle.
    kinds: Vec<Kind>,
    parts: Vec<Part>,
    variants: Vec<Tree>,
}

impl<'a> SuiteMaker<'a> {
    pub(super) fn new<'r: 'a>(forms: &'a Forms, recipe: Recipe<'r>) -> SuiteMaker<'a> {
        let (builder, mut replacements) = (Builder::new(forms), FxHashMap::default());
        for form in &forms.all {
            replacements.entry(form.sort.clone()).or_insert_with(|| replacements_for(&builder, &form.sort));
        }
        SuiteMaker {
            forms,
            builder,
            replacements,
            dice: Dice::new(recipe.seed),
            budget: recipe.budget,
            may_skip_errors: recipe.may_skip_errors,
            rewrites: recipe.rewrites,
            oracle: recipe.oracle,
            spent: 0,
            tests: Vec::new(),
            corpus: Corpus::default(),
            contexts: Default::default(),
            effects: Vec::new(),
            known: FxHashMap::default(),
            kept: FxHashMap::default(),
            contrasts: Vec::new(),
            contrasted: FxHashMap::default(),
            covered: FxHashSet::default(),
            tries: FxHashMap::default(),
            near_misses: FxHashSet::default(),
        }
    }

    /// Asks the oracle those of `tests` that it has not been asked.
    pub(super) fn ask<'t>(&mut self, tests: impl IntoIterator<Item = &'t Tree>) -> Result<()> {
        let mut met = FxHashSet::default();
        let new = Vec::from_iter(tests.into_iter().filter(|test| !self.known.contains_key(*test) && met.insert(*test)));
        self.spent += new.len();
        let answers = (self.oracle)(&new)?;
        self.spent += COST_OF_NO_END * answers.iter().filter(|answer| **answer == Expected::Endless).count();
        self.known.extend(new.into_iter().cloned().zip(answers));
        Ok(())
    }

    pub(super) fn expected(&self, test: &Tree) -> &Expected {
        self.known.get(test).unwrap_or(&Expected::Unspecified)
    }

    /// Puts a test that has been asked in the suite, if it is fair, and gives its index.
    pub(super) fn keep(&mut self, input: &Tree) -> Option<usize> {
        if let Some(index) = self.kept.get(input) {
            return Some(*index);
        }
        let expected = Some(self.expected(input).clone()).filter(Expected::is_specified)?;
        self.kept.insert(input.clone(), self.tests.len());
        self.tests.push(Test { input: input.clone(), forms: self.forms.in_test(input), expected });
        Some(self.tests.len() - 1)
    }

    pub(super) fn keep_all(&mut self, tests: &[Tree]) -> Result<()> {
        self.ask(tests)?;
        for test in tests {
            self.keep(test);
        }
        Ok(())
    }

    /// Starts from `seeds`, and from the smallest test of each form.
    pub(super) fn plant(&mut self, mut seeds: Vec<Tree>) -> Result<()> {
        for form in &self.forms.all {
            let smallest = self.builder.smallest_of(form).and_then(|node| self.builder.test_with(&node, &form.sort));
            self.corpus.add_stepping_stones(smallest.clone());
            seeds.extend(smallest);
        }

        seeds.extend(self.builder.with_lists());
        seeds.retain(|seed| self.forms.sites(seed).is_some());
        seeds.sort_by_cached_key(Tree::complexity);
        self.keep_all(&seeds)?;
        self.find_replacements();
        self.consider_each(self.builder.loops())?;
        for batch in seeds.chunks(BATCH) {
            self.consider(batch)?;
        }
        Ok(())
    }

    /// Few of `tests` do anything, so each is looked into, however many before it have failed.
    pub(super) fn consider_each(&mut self, tests: Vec<Tree>) -> Result<()> {
        self.ask(&tests)?;
        for test in tests {
            // In a lazy host an operand that does nothing may hide an error, which `consider` looks out for.
            if !self.may_skip_errors || self.forms.takes.len() > 1 {
                self.keep(&test);
            }
            self.tries.clear();
            self.consider(&[test])?;
        }
        Ok(())
    }

    /// Adds the smallest term of each kind of answer to the replacements. With no literal for it, a boolean is a comparison.
    fn find_replacements(&mut self) {
        let [Field::Sort(sort)] = &self.forms.takes[..] else { return };
        let mut kinds = FxHashSet::default();
        for test in self.tests.iter().filter(|test| test.input.size() <= LARGEST_REPLACEMENT) {
            // With no variable to fail, a failing term shows that an operand whose value is dropped is run all the same.
            let failure = self.builder.variable(sort, NAMES[0]).is_none().then_some(Label::Error);
            let Some(label) = test.expected.answer().map(|answer| answer.label.clone()).or(failure) else { continue };
            let (kind, term) = (with_number(&Tree::leaf(label), 0), &test.input.children[0]);
            let known = self.replacements.entry(sort.clone()).or_default();
            if kinds.len() < MOST_KINDS_OF_ANSWER && kinds.insert(kind) && !known.contains(term) {
                known.push(term.clone());
            }
        }
    }

    /// Keeps those of `candidates` in which a subterm is new in kind, and matters.
    pub(super) fn consider(&mut self, candidates: &[Tree]) -> Result<()> {
        let (mut trials, mut claimed) = (Vec::new(), FxHashSet::default());
        let has_news = |candidate: &&Tree| {
            let sites = self.forms.sites(candidate).unwrap_or_default();
            (0..sites.len()).flat_map(|site| kinds(self.forms, candidate, &sites, site)).any(|kind| self.is_new(&kind))
        };
        let candidates = Vec::from_iter(candidates.iter().filter(has_news));
        self.ask(candidates.iter().copied())?;
        for (index, candidate) in candidates.iter().enumerate() {
            if self.expected(candidate).takes_work(candidate) {
                trials.extend(self.trials_of(index, candidate, &mut claimed));
            } else if matches!(
                self.expected(candidate),
                Expected::Value { .. } | Expected::Endless | Expected::Unspecified
            ) {
                self.corpus.add_if_unusual(self.forms, candidate);
            }
        }
        self.ask(trials.iter().flat_map(|trial| trial.variants.iter().take(FIRST_REPLACEMENTS)))?;
        let needs_more = |trial: &&Trial| {
            let is_value = |variant: &&Tree| self.expected(variant).answer().is_some();
            let is_first = trial.parts.iter().any(|part| !self.contrasted.contains_key(part));
            is_first || !self.differing(candidates[trial.test], trial).iter().any(is_value)
        };
        let unsettled = Vec::from_iter(trials.iter().filter(needs_more));
        self.ask(unsettled.into_iter().flat_map(|trial| &trial.variants))?;
        for of_one in trials.chunk_by(|one, other| one.test == other.test) {
            self.conclude(candidates[of_one[0].test], of_one);
        }
        Ok(())
    }

    fn is_new(&self, kind: &Kind) -> bool {
        !self.covered.contains(kind) && self.tries.get(kind).is_none_or(|tries| *tries < TRIES)
    }

    /// The subterms of a test to look into. A kind that is `claimed` is being tried in another test already.
    fn trials_of(&self, index: usize, test: &Tree, claimed: &mut FxHashSet<Kind>) -> Vec<Trial> {
        let (sites, mut trials) = (self.forms.sites(test).unwrap_or_default(), Vec::new());
        let must_all_matter = self.may_skip_errors && !self.kept.contains_key(test);
        for (position, site) in sites.iter().enumerate() {
            let (Some(form), Field::Sort(sort)) = (site.form, site.field) else { continue };
            let mut kinds = kinds(self.forms, test, &sites, position);
            kinds.retain(|kind| self.is_new(kind) && claimed.insert(kind.clone()));
            let may_fail = self.forms.all[form].is_marked && !self.forms.all[form].is_literal();
            if !kinds.is_empty() || must_all_matter && may_fail {
                let of_parent = site.parent.and_then(|(parent, field)| Some((sites[parent].form?, Some(field))));
                let others = self.replacements[sort].iter().filter(|new| *new != test.at(&site.path));
                let variants = others.map(|new| test.with(&site.path, new.clone())).collect();
                let mut parts = Vec::from_iter([(form, None)].into_iter().chain(of_parent));
                // Nothing else can stand where the only form of a sort does, so it matters if something in it does.
                let mut above = site.parent.map(|(parent, _)| &sites[parent]);
                while let Some(Site { form: Some(record), parent, .. }) =
                    above.filter(|site| site.form.is_some_and(|form| self.forms.is_alone(form)))
                {
                    parts.push((*record, None));
                    parts.extend(parent.and_then(|(parent, field)| Some((sites[parent].form?, Some(field)))));
                    above = parent.map(|(parent, _)| &sites[parent]);
                }
                trials.push(Trial { test: index, path: site.path.clone(), kinds, parts, variants });
            }
        }
        if trials.iter().all(|trial| trial.kinds.is_empty()) { Vec::new() } else { trials }
    }

    /// The variants that have been asked, and have another answer than `test`; those with a value first.
    fn differing<'t>(&self, test: &Tree, trial: &'t Trial) -> Vec<&'t Tree> {
        let differs = |variant: &&Tree| {
            let expected = self.expected(variant);
            *expected != Expected::Unspecified && expected.answer() != self.expected(test).answer()
        };
        let mut all = Vec::from_iter(trial.variants.iter().filter(differs));
        all.sort_by_key(|variant| (self.expected(variant).answer().is_none(), !self.expected(variant).is_specified()));
        all
    }

    /// Keeps `test` if its trials have earned that.
    fn conclude(&mut self, test: &Tree, trials: &[Trial]) {
        let is_idle = |trial: &Trial| {
            let is_alike = |variant: &Tree| self.expected(variant).answer() == self.expected(test).answer();
            !self.forms.all[trial.parts[0].0].is_literal()
                && !trial.variants.is_empty()
                && trial.variants.iter().all(is_alike)
        };
        // An idle subterm may hold an error that only a lazy function passes over.
        let is_fair = !self.may_skip_errors || self.kept.contains_key(test) || !trials.iter().any(is_idle);
        let mut is_kept = false;
        for trial in trials.iter().filter(|trial| !trial.kinds.is_empty()) {
            let differing = self.differing(test, trial);
            if differing.is_empty() || !is_fair {
                trial.kinds.iter().for_each(|kind| *self.tries.entry(kind.clone()).or_default() += 1);
                continue;
            }
            is_kept = true;
            self.covered.extend(trial.kinds.iter().cloned());
            self.record(test, trial, &differing);
        }
        if is_kept { self.corpus.add(self.forms, test) } else { self.corpus.add_if_unusual(self.forms, test) }
    }

    fn record(&mut self, test: &Tree, trial: &Trial, differing: &[&Tree]) {
        let Some(index) = self.keep(test) else { return };
        let forms = self.tests[index].forms.union(self.forms.in_test(differing[0]));
        for part in &trial.parts {
            let known = self.contrasted.entry(*part).or_default();
            if known.len() < CONTRASTS_OF_A_PART && !known.iter().any(|other| other.is_within(forms)) {
                known.push(forms);
                // Nobody is held to a gap, so the test then stands alone.
                let variant = self.keep(differing[0]).unwrap_or(index);
                self.contrasts.push(Contrast { part: *part, tests: [index, variant] });
            }
            let contexts = self.contexts.entry(*part).or_default();
            contexts.push((test.clone(), trial.path.clone()));
            contexts.sort_by_cached_key(|(test, _)| test.complexity());
            contexts.truncate(2);
        }
        // A program that only just fails is what tests a check.
        for variant in differing.iter().filter(|variant| self.known[**variant].answer().is_none()).collect::<Vec<_>>() {
            if self.near_misses.insert((trial.parts[1.min(trial.parts.len() - 1)], variant.at(&trial.path).clone())) {
                self.keep(variant);
            }
        }
        if let [one, other, ..] = differing
            && !test.at(&trial.path).children.iter().all(|child| child.size() == 0)
            && self.expected(one).answer().is_some_and(|answer| Some(answer) == self.expected(other).answer())
            && one.at(&trial.path).label == other.at(&trial.path).label
        {
            self.effects.push((test.clone(), trial.path.clone()));
        }
    }

    /// A constant such as `Raise` has no value, so it matters by making a test fail that works with something else in its place.
    pub(super) fn contrast_the_failing(&mut self) -> Result<()> {
        for (index, form) in self.forms.marked().filter(|(_, form)| form.fields.is_empty()) {
            let is_of_its_sort = |(other, field): Part| field.is_none() && self.forms.all[other].sort == form.sort;
            let of_its_sort = self.contexts.iter().filter(|(part, _)| is_of_its_sort(**part));
            let context =
                of_its_sort.flat_map(|(_, contexts)| contexts).min_by_key(|(test, _)| test.complexity()).cloned();
            let Some(((test, path), constant)) =
                context.zip(self.builder.smallest_of(form)).filter(|_| !self.is_tested(index))
            else {
                continue;
            };
            let failing = test.with(&path, constant);
            self.ask([&failing])?;
            if let (Expected::Error { .. }, Some(test), Some(failing)) =
                (self.expected(&failing).clone(), self.keep(&test), self.keep(&failing))
            {
                self.contrasts.push(Contrast { part: (index, None), tests: [test, failing] });
            }
        }
        Ok(())
    }

    /// Whether every part of a form has a contrast.
    pub(super) fn is_tested(&self, form: usize) -> bool {
        let fields = self.forms.all[form].operands.iter().map(|field| Some(*field));
        fields.chain([None]).all(|field| self.contrasted.contains_key(&(form, field)))
    }

    /// The tests, with the simplest first, and the contrasts.
    pub(super) fn finish(mut self) -> (Vec<Test>, Vec<Contrast>) {
        let mut numbered = Vec::from_iter(self.tests.into_iter().enumerate());
        numbered.sort_by_cached_key(|(_, test)| test.input.complexity());
        let mut new_index = vec![0; numbered.len()];
        for (new, (old, _)) in numbered.iter().enumerate() {
            new_index[*old] = new;
        }
        for contrast in &mut self.contrasts {
            contrast.tests = contrast.tests.map(|old| new_index[old]);
        }
        (numbered.into_iter().map(|(_, test)| test).collect(), self.contrasts)
    }
}

/// What a subterm of this sort is replaced by, to see if it matters: two like literals, two others, a variable, which
/// mostly fails, and something larger.
fn replacements_for(builder: &Builder<'_>, sort: &Word) -> Vec<Tree> {
    let smallest = builder.smallest(&Field::Sort(sort.clone()));
    let is_like_it = |literal: &Tree| {
        smallest
            .as_ref()
            .is_some_and(|tree| tree.walk().map(Tree::constructor).eq(literal.walk().map(Tree::constructor)))
    };
    let (like, unlike): (Vec<Tree>, Vec<Tree>) = builder.literals(sort, 3).into_iter().partition(is_like_it);
    let operators = builder.forms.of_sort(sort).filter(|(_, form)| !form.is_leaf());
    let larger = operators.filter_map(|(_, form)| builder.smallest_of(form));
    let mut all = like;
    // Each stand-in costs a question to the oracle, so there are only a few of each kind.
    all.extend(unlike.into_iter().take(3).chain(builder.variable(sort, NAMES[2])));
    all.extend(larger.take(if all.len() < 3 { 3 } else { 1 }));
    // Only another list can stand for the empty one.
    let named = |construct| {
        builder.forms.of_sort(sort).find(|(_, form)| meanings_by_name(&form.name, &[]).contains(&construct))
    };
    if let (Some((_, cons)), Some((_, nil))) = (named(Construct::Cons), named(Construct::Nil))
        && let (Some(list), Some(empty), [_, tail]) =
            (builder.smallest_of(cons), builder.smallest_of(nil), &cons.operands[..])
    {
        all.push(list.with(&[*tail], empty));
    }
    // A sort with no literals, such as a function's definition, can differ only in those that it holds.
    if builder.literals(sort, 1).is_empty() {
        all.extend(smallest.iter().flat_map(|tree| [NUMBERS[1], NUMBERS[2]].map(|n| with_number(tree, n))));
    }
    all
}
