//! Tests that are aimed at each operand of each form. Growth has found a small program in which that operand matters, and
//! here it is made to need a name, to fail, to write to the store, or to be each of the literals in turn.

use rungs_syntax::Result;

use super::maker::SuiteMaker;
use super::{Expected, Part};
use crate::assignment::{Field, FormSet, NAMES, Site, names_of, with_number};
use crate::tree::{Label, Path, Tree, Word};

/// The failing tests come smallest first, and so many have one of each sort.
const FAILING_TESTS: usize = 50;
/// Probes go to the oracle in batches, as a round trip costs more than a test.
const BATCH: usize = 100;
/// How many ways to bind a name, to have an effect, and to be rewritten are put in each operand.
const WAYS: usize = 4;
/// The most rows that a table of one form's literal operands has.
const ROWS: usize = 130;
/// A number that no small program comes to by chance.
const TELLTALE: i64 = 77;

/// A way in which the language binds a name, such as `bind x = v in body` or `(lambda x in body) v`.
#[derive(Clone, Debug)]
pub(super) struct Binding {
    pub(super) sort: Word,
    tree: Tree,
    name: Option<Word>,
    value: Path,
    body: Path,
}

impl Binding {
    pub(super) fn around(&self, name: &str, value: &Tree, body: &Tree) -> Tree {
        // Its own name and the wanted one change places, so that any others that it has stay distinct.
        let renamed = self.tree.map(&mut |node| match (node.as_text(), &self.name) {
            (Some(text), Some(own)) if text == own => Tree::text(name),
            (Some(text), Some(own)) if **text == *name => Tree::text(own),
            _ => node,
        });
        renamed.with(&self.value, value.clone()).with(&self.body, body.clone())
    }
}

/// An operand in a test in which it matters.
struct Operand {
    part: Part,
    test: Tree,
    path: Path,
    sort: Word,
    /// The outermost subterm above it of its own sort.
    top: Path,
    /// A term of its sort that lies apart from that, as a program's body does from its functions.
    apart: Option<Path>,
    /// The other operands of the same node and sort that come after it.
    later: Vec<Path>,
    /// Whether that node has only literals for its operands.
    is_among_literals: bool,
}

impl SuiteMaker<'_> {
    pub(super) fn probe(&mut self) -> Result<()> {
        self.find_bindings()?;
        let operands = self.operands();
        let mut probes = self.tables();
        probes.extend(self.of_scope(&operands));
        probes.extend(self.of_effects(&operands));
        probes.extend(self.of_fresh_names());
        probes.extend(self.of_hidden_names());
        probes.extend(self.of_several_names());
        if self.rewrites {
            probes.extend(self.of_rewriting(&operands));
        }
        probes.sort_by_cached_key(Tree::complexity);
        self.keep_all(&probes)?;
        self.of_failure(&operands)?;
        probes.chunks(BATCH).try_for_each(|batch| self.consider(batch))
    }

    fn operands(&self) -> Vec<Operand> {
        let mut all = Vec::new();
        for (part, contexts) in self.contexts.iter().filter(|((_, field), _)| field.is_some()) {
            for (test, path) in contexts {
                let sites = self.forms.sites(test).unwrap_or_default();
                let Some(site) = sites.iter().find(|site| site.path == *path && self.is_marked(site)) else { continue };
                let parent = |site: &Site<'_>| site.parent.map(|(parent, _)| parent);
                let siblings =
                    Vec::from_iter(sites.iter().filter(|other| parent(other) == parent(site) && self.is_marked(other)));
                let top = sites.iter().find(|other| other.field == site.field && path.starts_with(&other.path));
                let is_apart = |other: &&Site<'_>| {
                    other.field == site.field && top.is_some_and(|top| !other.path.starts_with(&top.path))
                };
                all.push(Operand {
                    apart: sites.iter().find(is_apart).map(|other| other.path.clone()),
                    part: *part,
                    test: test.clone(),
                    path: path.clone(),
                    sort: site.field.sort().cloned().unwrap_or_default(),
                    top: top.map_or(path, |top| &top.path).clone(),
                    later: siblings
                        .iter()
                        .filter(|it| it.field == site.field && it.path > *path)
                        .map(|it| it.path.clone())
                        .collect(),
                    is_among_literals: siblings.iter().all(|sibling| self.is_literal(sibling)),
                });
            }
        }
        all
    }

    fn is_marked(&self, site: &Site<'_>) -> bool {
        site.form.is_some_and(|form| self.forms.all[form].is_marked)
    }

    fn is_literal(&self, site: &Site<'_>) -> bool {
        self.is_marked(site) && site.form.is_some_and(|form| self.forms.all[form].is_literal())
    }

    /// A subterm binds a name if it has one variable and a literal, and can be replaced by whatever that literal is.
    fn find_bindings(&mut self) -> Result<()> {
        let mut tests = Vec::from_iter(
            self.tests.iter().filter(|test| test.takes_work()).map(|test| (test.input.clone(), test.forms)),
        );
        tests.sort_by_cached_key(|(test, _)| test.complexity());
        let mut known: Vec<FormSet> = Vec::new();
        for (test, forms) in tests.into_iter().take_while(|(test, _)| test.size() <= 8) {
            let sites = self.forms.sites(&test).unwrap_or_default();
            let variables = Vec::from_iter(
                sites.iter().filter(|site| site.form.is_some_and(|form| self.forms.all[form].is_variable)),
            );
            let binders: FormSet = forms.iter().filter(|form| !self.forms.all[*form].is_leaf()).collect();
            let [variable] = variables[..] else { continue };
            if known.len() == WAYS || known.iter().any(|other| other.is_within(binders)) {
                continue;
            }
            for literal in sites.iter().filter(|site| site.field == variable.field) {
                let telltale = test.at(&literal.path).map(&mut |node| {
                    if matches!(node.label, Label::Number(_)) { Tree::number(TELLTALE) } else { node }
                });
                let shared = variable.path.iter().zip(&literal.path).take_while(|(one, other)| one == other).count();
                let top = sites
                    .iter()
                    .rfind(|site| site.field == variable.field && variable.path[..shared].starts_with(&site.path));
                let Some(top) = top.filter(|_| self.is_literal(literal)) else { continue };
                let (bound, replaced) = (test.with(&literal.path, telltale.clone()), test.with(&top.path, telltale));
                self.ask([&bound, &replaced])?;
                let answer = self.expected(&bound).answer();
                if answer.is_some() && answer == self.expected(&replaced).answer() {
                    known.push(binders);
                    self.corpus.bindings.push(Binding {
                        sort: variable.field.sort().cloned().unwrap_or_default(),
                        tree: test.at(&top.path).clone(),
                        name: test.at(&variable.path).walk().find_map(Tree::as_text).cloned(),
                        value: literal.path[top.path.len()..].to_vec(),
                        body: variable.path[top.path.len()..].to_vec(),
                    });
                    break;
                }
            }
        }
        Ok(())
    }

    /// Each form on every few literals. For a function that rewrites, also with a larger term of the same value for each.
    fn tables(&self) -> Vec<Tree> {
        let mut all = Vec::new();
        for ((form, _), contexts) in self.contexts.iter().filter(|((_, field), _)| field.is_none()) {
            let Some((test, path)) = contexts.first() else { continue };
            let sites = self.forms.sites(test).unwrap_or_default();
            let is_its_operand = |site: &&Site<'_>| site.parent.is_some_and(|(parent, _)| sites[parent].path == *path);
            let holes = Vec::from_iter(sites.iter().filter(|site| {
                is_its_operand(site) && self.is_literal(site) || site.path == *path && self.is_literal(site)
            }));
            let mut rows = vec![test.clone()];
            for hole in &holes {
                let mut literals = self.builder.literals(hole.field.sort().map_or("", |sort| sort), 5);
                literals.truncate((ROWS as f64).powf(1.0 / holes.len() as f64) as usize);
                rows = rows
                    .iter()
                    .flat_map(|row| literals.iter().map(|literal| row.with(&hole.path, literal.clone())))
                    .collect();
            }
            if self.rewrites && !self.forms.all[*form].is_leaf() {
                let disguised =
                    |row: &Tree, hole: &Site<'_>| Some(row.with(&hole.path, self.disguise(row.at(&hole.path))?));
                all.extend(rows.iter().flat_map(|row| holes.iter().filter_map(move |hole| disguised(row, hole))));
            }
            all.extend(rows);
        }
        all
    }

    /// A small term that comes to what `literal` does, and that the oracle leaves as it is if there is such a one.
    fn disguise(&self, literal: &Tree) -> Option<Tree> {
        let answer = self.expected(&Tree::tuple([literal.clone()])).answer()?;
        let alike =
            self.tests.iter().filter(|it| it.expected.answer() == Some(answer) && it.input.size() > literal.size());
        alike.min_by_key(|test| (test.input.size(), test.takes_work())).map(|test| test.input.children[0].clone())
    }

    /// The operand is named, and the name bound further out: alone, under an older binding, and after a binding that has ended.
    fn of_scope(&self, operands: &[Operand]) -> Vec<Tree> {
        let mut all = Vec::new();
        for Operand { test, path, sort, top, apart, later, .. } in operands {
            let old = test.at(path);
            let Some(decoy) = self.builder.literals(sort, 5).into_iter().rfind(|literal| literal != old) else {
                continue;
            };
            let bindings = self.corpus.bindings.iter().filter(|binding| binding.sort == *sort);
            for (binding, name) in bindings.flat_map(|binding| [(binding, NAMES[0]), (binding, NAMES[1])]) {
                let Some(variable) = self.builder.variable(sort, name) else { continue };
                let bound = |test: &Tree, value: &Tree| test.with(top, binding.around(name, value, test.at(top)));
                let named = bound(&test.with(path, variable.clone()), old);
                all.extend([bound(&named, &decoy), named]);
                // Only dynamic scope would let it see a name that is bound there.
                all.extend(apart.iter().map(|place| {
                    test.with(path, variable.clone()).with(place, binding.around(name, old, test.at(place)))
                }));
                for after in later {
                    let ended = test.with(path, binding.around(name, &decoy, old)).with(after, variable.clone());
                    all.push(bound(&ended, test.at(after)));
                }
            }
        }
        all
    }

    /// Where a program has `write ; read`, the write is moved into an operand. The read comes after the whole form, or is a
    /// later operand of it.
    fn of_effects(&self, operands: &[Operand]) -> Vec<Tree> {
        let mut effects = self.effects.clone();
        effects.sort_by_cached_key(|(test, _)| test.complexity());
        let (mut all, mut known) = (Vec::new(), Vec::new());
        for (program, write) in &effects {
            let sites = self.forms.sites(program).unwrap_or_default();
            let Some(site) = sites.iter().find(|site| site.path == *write) else { continue };
            let Some((parent, _)) = site.parent.filter(|(parent, _)| sites[*parent].field == site.field) else {
                continue;
            };
            let is_read = |other: &&Site<'_>| {
                other.parent.is_some_and(|(above, _)| above == parent)
                    && other.field == site.field
                    && other.path > *write
            };
            let Some(read) =
                sites.iter().find(is_read).filter(|_| known.len() < WAYS / 2 && !known.contains(&site.form))
            else {
                continue;
            };
            known.push(site.form);
            let sequence = &sites[parent].path;
            for operand in operands.iter().filter(|operand| Some(&operand.sort) == site.field.sort()) {
                let writing = program.with(&read.path, operand.test.at(&operand.path).clone()).at(sequence).clone();
                let context = operand.test.with(&operand.path, writing);
                all.push(program.with(write, context.at(&operand.top).clone()));
                for after in &operand.later {
                    let reading = context.with(after, program.at(&read.path).clone());
                    all.push(program.with(sequence, reading.at(&operand.top).clone()));
                }
            }
        }
        all
    }

    /// A binding that has lists is made to bind two names, and three, and each of them is looked up in turn.
    fn of_several_names(&self) -> Vec<Tree> {
        let mut all = Vec::new();
        for (binding, count) in self.corpus.bindings.iter().flat_map(|binding| [(binding, 2), (binding, 3)]) {
            let nth = |element: &Tree, at: usize| {
                let named = element.map(&mut |node| node.as_text().map_or(node.clone(), |_| Tree::text(NAMES[at])));
                with_number(&named, TELLTALE + at as i64)
            };
            let widened = |node: Tree| match (&node.label, &node.children[..]) {
                (Label::List, [only]) => Tree::new(Label::List, (0..count).map(|at| nth(only, at))),
                _ => node,
            };
            for variable in NAMES[..count].iter().filter_map(|name| self.builder.variable(&binding.sort, name)) {
                let term = binding.tree.with(&binding.body, variable).map(&mut { widened });
                all.extend(self.builder.test_with(&term, &binding.sort));
            }
        }
        all
    }

    /// A form that binds many names, as one for mutual recursion does, has each hidden from its body by a decoy.
    fn of_hidden_names(&self) -> Vec<Tree> {
        let mut all = Vec::new();
        for test in self.tests.iter().filter(|test| test.takes_work()).map(|test| &test.input) {
            let sites = self.forms.sites(test).unwrap_or_default();
            let Some(binder) = (0..sites.len()).find(|site| names_of(test, &sites, *site).count() > 3) else {
                continue;
            };
            let Some(body) = sites.iter().rfind(|site| site.parent.is_some_and(|(above, _)| above == binder)) else {
                continue;
            };
            let binding = self.corpus.bindings.iter().find(|binding| body.field.sort() == Some(&binding.sort));
            let Some((binding, decoy)) =
                binding.zip(self.builder.smallest(body.field)).filter(|_| test.at(&body.path).size() > 1)
            else {
                continue;
            };
            all.extend(NAMES.map(|name| test.with(&body.path, binding.around(name, &decoy, test.at(&body.path)))));
        }
        all.truncate(WAYS * ROWS);
        all
    }

    /// Where the oracle makes a name up, that name is put in the test, so that it must make up another.
    fn of_fresh_names(&self) -> Vec<Tree> {
        let (mut tests, mut all) = (Vec::from_iter(&self.tests), Vec::new());
        tests.sort_by_cached_key(|test| test.input.complexity());
        for test in tests {
            let is_fresh = |name: &&Word| test.input.walk().all(|node| node.as_text() != Some(name));
            let mut names = test.expected.answer().into_iter().flat_map(Tree::walk).filter_map(Tree::as_text);
            let Some(fresh) = names.find(is_fresh).filter(|_| all.len() < ROWS) else { continue };
            for site in self.forms.sites(&test.input).unwrap_or_default() {
                all.extend(match site.field {
                    Field::Text { is_open: true, .. } => Some(test.input.with(&site.path, Tree::text(fresh))),
                    _ => None,
                });
            }
        }
        all
    }

    /// A term that is rewritten, in each operand.
    fn of_rewriting(&self, operands: &[Operand]) -> Vec<Tree> {
        let mut rewritten = Vec::from_iter(self.tests.iter().filter(|test| test.takes_work() && test.input.size() > 1));
        rewritten.sort_by_cached_key(|test| test.input.complexity());
        let mut answers = std::collections::HashSet::new();
        rewritten.retain(|test| answers.insert(test.expected.answer()));
        let in_each = |redex: &Tree| {
            Vec::from_iter(operands.iter().map(|operand| operand.test.with(&operand.path, redex.clone())))
        };
        let all = rewritten.iter().take(2 * WAYS).filter_map(|test| test.input.children.last()).flat_map(in_each);
        all.filter(|probe| self.forms.sites(probe).is_some()).collect()
    }

    /// A term that fails, in each operand, and in each other operand of the same node.
    fn of_failure(&mut self, operands: &[Operand]) -> Result<()> {
        let mut failing = Vec::from_iter(
            self.tests.iter().filter(|test| test.expected.answer().is_none()).map(|test| test.input.clone()),
        );
        failing.sort_by_cached_key(Tree::complexity);
        let mut probes = Vec::new();
        for operand in operands {
            let of_its_sort = |test: &Tree| {
                let sites = self.forms.sites(test)?;
                let site =
                    sites.iter().find(|site| site.field.sort() == Some(&operand.sort) && !self.is_literal(site))?;
                Some(test.at(&site.path).clone())
            };
            let mut errors = Vec::from_iter(failing.iter().take(FAILING_TESTS).filter_map(of_its_sort));
            errors.dedup_by_key(|error| error.label.clone());
            for error in errors.iter().take(2) {
                let is_chosen = operand.is_among_literals && !self.forms.all[operand.part.0].may_bind();
                for path in [&operand.path].into_iter().chain(&operand.later) {
                    probes.push((operand.test.with(path, error.clone()), is_chosen));
                }
            }
        }
        self.ask(probes.iter().map(|(probe, _)| probe))?;
        for (probe, is_chosen) in &probes {
            // `if true then 1 else error` is 1 by design, but `bind x = error in 1` may be 1 by accident.
            if *is_chosen || !self.may_skip_errors || matches!(self.expected(probe), Expected::Error { .. }) {
                self.keep(probe);
            }
        }
        Ok(())
    }
}
