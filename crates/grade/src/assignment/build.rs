//! Making trees of a grammar: the smallest ones, and random ones.

use rungs_programs::internal::Dice;
use rustc_hash::FxHashMap;

use crate::assignment::{Field, Form, Forms};
use crate::tree::{Label, Path, Tree, Word};

/// With so few names, chance often makes one shadow another.
pub(crate) const NAMES: [&str; 3] = ["x", "y", "z"];
/// Small enough that operands are often equal, or zero, and that no host's integers overflow.
pub(crate) const NUMBERS: [i64; 5] = [1, 2, 0, 3, 7];
/// How many sorts may lie between a test's top and the one that is wanted.
const DEEPEST: usize = 6;

pub(crate) struct Builder<'f> {
    pub(crate) forms: &'f Forms,
    smallest: FxHashMap<Word, Tree>,
}

impl<'f> Builder<'f> {
    pub(crate) fn new(forms: &'f Forms) -> Builder<'f> {
        let mut builder = Builder { forms, smallest: FxHashMap::default() };
        // A literal is best, since a variable alone fails; and a number is the literal that most operators take.
        let rank = |form: &Form, tree: &Tree| {
            (
                form.is_variable,
                tree.size() > 2,
                !tree.walk().any(|tree| matches!(tree.label, Label::Number(_))),
                tree.size(),
            )
        };
        loop {
            let mut found: FxHashMap<Word, (_, Tree)> = FxHashMap::default();
            for form in forms.all.iter().filter(|form| !builder.smallest.contains_key(&form.sort)) {
                let Some(tree) = builder.smallest_of(form) else { continue };
                if found.get(&form.sort).is_none_or(|(best, _)| rank(form, &tree) < *best) {
                    found.insert(form.sort.clone(), (rank(form, &tree), tree));
                }
            }
            if found.is_empty() {
                return builder;
            }
            builder.smallest.extend(found.into_iter().map(|(sort, (_, tree))| (sort, tree)));
        }
    }

    pub(crate) fn smallest(&self, field: &Field) -> Option<Tree> {
        Some(match field {
            Field::Sort(sort) => self.smallest.get(sort)?.clone(),
            Field::Text { words, is_open } => {
                Tree::text(words.first().filter(|_| !is_open).map_or(NAMES[0], |word| word))
            }
            Field::Int | Field::Real => Tree::number(NUMBERS[0]),
            Field::Bool => Tree::leaf(Label::Truth(true)),
            Field::Char => Tree::leaf(Label::Char('a')),
            Field::List(_) => Tree::leaf(Label::List),
            Field::Option(_) => Tree::leaf(Label::Option),
            Field::Tuple(parts) => {
                Tree::tuple(parts.iter().map(|part| self.smallest(part)).collect::<Option<Vec<_>>>()?)
            }
            Field::Function | Field::Unknown => return None,
        })
    }

    /// Like [`Builder::smallest`], but with the `nth` of the numbers, and a table has all the names, with the next ones.
    pub(crate) fn sample(&self, field: &Field, nth: usize) -> Option<Tree> {
        let Some(entry) = field.named_entry() else {
            return Some(with_number(&self.smallest(field)?, NUMBERS[nth % NUMBERS.len()]));
        };
        let row = |(at, name): (usize, &str)| Some(Tree::tuple([Tree::text(name), self.sample(entry, nth + at)?]));
        Some(Tree::new(Label::List, NAMES.into_iter().enumerate().map(row).collect::<Option<Vec<_>>>()?))
    }

    /// A test with the `nth` sample in each of its parts.
    pub(crate) fn setting(&self, nth: usize) -> Option<Tree> {
        self.forms.takes.iter().map(|field| self.sample(field, nth)).collect::<Option<Vec<_>>>().map(Tree::tuple)
    }

    pub(crate) fn smallest_of(&self, form: &Form) -> Option<Tree> {
        form.build(&mut |field| self.smallest(field))
    }

    /// A few of each literal of a sort, the first of every form before the second of any.
    pub(crate) fn literals(&self, sort: &str, most_of_each: usize) -> Vec<Tree> {
        let mut all = Vec::new();
        for nth in 0..most_of_each {
            for (_, form) in self.forms.of_sort(sort).filter(|(_, form)| form.is_literal()) {
                let literal = form.build(&mut |field| match field {
                    Field::Int | Field::Real => Some(Tree::number(*NUMBERS.get(nth)?)),
                    Field::Bool => Some(Tree::leaf(Label::Truth(nth == 0))),
                    Field::Text { .. } => Some(Tree::text(NAMES[nth.min(1)])),
                    Field::Char => Some(Tree::leaf(Label::Char(if nth == 0 { 'a' } else { 'b' }))),
                    _ => self.smallest(field),
                });
                all.extend(literal.filter(|literal| !all.contains(literal)));
            }
        }
        all
    }

    /// Each form that holds a list of terms, with lists of several lengths in which no two are alike.
    pub(crate) fn with_lists(&self) -> Vec<Tree> {
        let mut all = Vec::new();
        for form in self.forms.all.iter().filter(|form| form.fields.iter().any(|field| matches!(field, Field::List(_))))
        {
            for length in 1..NUMBERS.len() {
                let node = form.build(&mut |field| match field {
                    Field::List(element) => {
                        let elements = (0..length).map(|nth| self.sample(element, [1, 3, 4, 0][nth]));
                        Some(Tree::new(Label::List, elements.collect::<Option<Vec<_>>>()?))
                    }
                    _ => self.smallest(field),
                });
                all.extend(node.and_then(|node| self.test_with(&node, &form.sort)));
            }
        }
        all
    }

    /// A variable of this sort. A de Bruijn index is the position of `name` among the names.
    pub(crate) fn variable(&self, sort: &str, name: &str) -> Option<Tree> {
        let (_, form) = self.forms.of_sort(sort).find(|(_, form)| form.is_variable)?;
        let index = NAMES.iter().position(|known| *known == name).unwrap_or(0);
        let named = |node: Tree| match node.label {
            Label::Text(_) => Tree::text(name),
            Label::Number(_) => Tree::number(index as i64),
            _ => node,
        };
        Some(self.smallest_of(form)?.map(&mut { named }))
    }

    /// A small test that has `node`, which is of this sort, in its last part that can.
    pub(crate) fn test_with(&self, node: &Tree, sort: &Word) -> Option<Tree> {
        let whole = Field::Tuple(self.forms.takes.clone());
        let (test, path) = (0..DEEPEST).find_map(|depth| self.reaching(&whole, sort, depth))?;
        Some(test.with(&path, node.clone()))
    }

    fn reaching(&self, field: &Field, sort: &Word, depth: usize) -> Option<(Tree, Path)> {
        let among = |outer: Tree, fields: &[Field], depth: usize| {
            let mut last_first = fields.iter().enumerate().rev();
            let (index, (inner, path)) = last_first.find_map(|(at, it)| Some((at, self.reaching(it, sort, depth)?)))?;
            Some((outer.with(&[index], inner), [vec![index], path].concat()))
        };
        match field {
            Field::Sort(own) if own == sort => Some((self.smallest(field)?, Vec::new())),
            Field::Sort(own) if depth > 0 => {
                self.forms.of_sort(own).find_map(|(_, form)| among(self.smallest_of(form)?, &form.fields, depth - 1))
            }
            Field::Tuple(parts) => among(self.smallest(field)?, parts, depth),
            Field::List(inner) | Field::Option(inner) => {
                let outer = Tree::new(self.smallest(field)?.label, [self.smallest(inner)?]);
                among(outer, std::slice::from_ref(inner), depth)
            }
            _ => None,
        }
    }

    /// Something random for `field`. Wherever that needs a tree of some sort, `of_sort` gives it.
    pub(crate) fn random(
        &self,
        field: &Field,
        dice: &mut Dice,
        of_sort: &mut dyn FnMut(&Word, &mut Dice) -> Option<Tree>,
    ) -> Option<Tree> {
        let mut several = |label: Label, count: usize, inner: &Field, dice: &mut Dice| {
            Some(Tree::new(label, (0..count).map(|_| self.random(inner, dice, of_sort)).collect::<Option<Vec<_>>>()?))
        };
        match field {
            Field::List(element) => {
                several(Label::List, dice.weighted(&[(1, 0), (4, 1), (4, 2), (1, 3)])?, element, dice)
            }
            Field::Option(content) => several(Label::Option, dice.below(2), content, dice),
            Field::Tuple(parts) => Some(Tree::tuple(
                parts.iter().map(|part| self.random(part, dice, of_sort)).collect::<Option<Vec<_>>>()?,
            )),
            Field::Sort(sort) => of_sort(sort, dice),
            Field::Text { words, is_open: false } => dice.pick(words).map(|word| Tree::text(&word)),
            Field::Text { .. } => Some(Tree::text(random_name(dice))),
            Field::Int | Field::Real => dice.weighted(&[(4, 0), (4, 1), (3, 2), (2, 3), (1, 7)]).map(Tree::number),
            Field::Bool => Some(Tree::leaf(Label::Truth(dice.percent(50)))),
            Field::Char => dice.pick(&['a', 'b']).map(|c| Tree::leaf(Label::Char(c))),
            Field::Function | Field::Unknown => None,
        }
    }
}

/// The first name is the likeliest, so that a variable and a binder that are drawn apart often agree.
pub(crate) fn random_name(dice: &mut Dice) -> &'static str {
    NAMES[dice.weighted(&[(5, 0), (3, 1), (1, 2)]).unwrap_or(0)]
}

/// `tree` with `n` for each of its numbers.
pub(crate) fn with_number(tree: &Tree, n: i64) -> Tree {
    tree.map(&mut |node| if matches!(node.label, Label::Number(_)) { Tree::number(n) } else { node })
}
