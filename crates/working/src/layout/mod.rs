//! Layout: finding the exercises in a text, and in each its links, notes and bars, by the look of it.
//!
//! A block is a run of rows with no empty one among them. It is a tree in one of three layouts, or else a part of some chains.

mod bars;
mod braces;
mod chains;
pub(crate) mod definitions;
pub(crate) mod forest;
mod labels;
mod macros;
mod notes;
mod outline;
pub(crate) mod roles;

use std::ops::Range;

use rungs_syntax::Span;

use crate::clean::{self, Row, indent, latex};
use crate::notation::LAMBDAS;
use crate::words::{Word, span_of, words_of};
use chains::WordRow;
use definitions::Definition;
use forest::{Forest, definition};

/// The exercises of a text, in its order. None has been read yet.
pub(crate) struct Layout {
    pub(crate) exercises: Vec<Found>,
    pub(crate) forest: Forest,
    pub(crate) definitions: Vec<Definition>,
}

pub(crate) struct Found {
    /// What its writer called it.
    pub(crate) label: Option<String>,
    pub(crate) shape: Shape,
    span: Span,
}

pub(crate) enum Shape {
    Chain(Vec<Word>),
    /// By its root in the forest.
    Tree(usize),
    /// A tree whose layout could not be followed, and why.
    Broken(Span, String),
}

/// How one layout adds a block to the forest, perhaps under a name.
type TreeLayout = fn(&[Row], Option<String>, &mut Forest);

fn tree_layout(block: &[Row]) -> Option<TreeLayout> {
    match () {
        () if braces::is_one(block) => Some(braces::lay_out),
        () if bars::is_one(block) => Some(bars::lay_out),
        () if outline::is_one(block) => Some(outline::lay_out),
        () => None,
    }
}

impl Layout {
    pub(crate) fn of(source: &str) -> Layout {
        let (mut glyphs, mut forest) = (clean::unwrapped(source), Forest::default());
        if latex::is_latex(&glyphs) {
            glyphs = latex::typeset(&macros::take_trees(&glyphs, &mut forest));
        }
        let (mut labels, broken) = (Vec::new(), take_faults(&mut forest, 0));
        let blocks = blocks(clean::rows_of(&glyphs), &mut labels);
        let has_trees = !forest.nodes.is_empty() || blocks.iter().any(|block| block.layout.is_some());
        let mut sorter = Sorter { forest, broken, rows_of_chains: Vec::new(), name: None };
        blocks.iter().for_each(|block| sorter.add(block, has_trees));
        let Sorter { mut forest, broken, mut rows_of_chains, .. } = sorter;
        let definitions = definitions::take(&mut rows_of_chains);
        forest.graft();
        let trees = forest.roots.iter().map(|&(root, _)| {
            let spans = forest
                .below(root)
                .into_iter()
                .map(|node| span_of(&forest.nodes[node].words))
                .filter(|span| *span != Span::NONE);
            let span = spans.reduce(|a, b| if a.range().start < b.range().start { a.to(b) } else { b.to(a) });
            Found { label: None, shape: Shape::Tree(root), span: span.unwrap_or_default() }
        });
        let chains = chains::chains(rows_of_chains).into_iter().map(|words| Found {
            label: None,
            span: span_of(&words),
            shape: Shape::Chain(words),
        });
        let mut exercises: Vec<_> = trees.chain(chains).chain(broken).collect();
        exercises.sort_by_key(|found| found.span.range().start);
        give_labels(&mut exercises, &labels);
        Layout { exercises, forest, definitions }
    }
}

/// Sorts the rows of a text into trees, definitions and the rows of chains.
struct Sorter {
    forest: Forest,
    broken: Vec<Found>,
    rows_of_chains: Vec<WordRow>,
    /// What a row such as `D1 =` has called the tree that comes next.
    name: Option<String>,
}

impl Sorter {
    /// Among trees, a row may be a definition. Each of those cuts its block in two.
    fn add(&mut self, block: &Block, has_trees: bool) {
        let mut start = 0;
        for end in (0..block.rows.len()).filter(|_| has_trees) {
            let words = words_of(&block.rows[end], 0);
            let Some((x, meaning)) = definition(&words) else { continue };
            // A row over a bar is a premise, whatever it looks like.
            let is_over_a_bar = bars::is_one(&block.rows[end..block.rows.len().min(end + 3)]);
            if is_over_a_bar && !meaning.is_empty() && !words[0].is("let Let where Where") {
                continue;
            }
            self.add_rows(block, start..end);
            match meaning {
                [] => self.name = Some(x.text.clone()),
                _ => {
                    self.forest.definitions.push((x.clone(), meaning.to_vec()));
                    // A chain may use it too.
                    if meaning[0].is(LAMBDAS) {
                        self.rows_of_chains.push(WordRow { words, follows_a_gap: true, label: None });
                    }
                }
            }
            start = end + 1;
        }
        self.add_rows(block, start..block.rows.len());
    }

    fn add_rows(&mut self, block: &Block, range: Range<usize>) {
        let (rows, known) = (&block.rows[range.clone()], self.forest.roots.len());
        match block.layout.or_else(|| self.name.is_some().then_some(outline::lay_out as TreeLayout)) {
            _ if rows.is_empty() => {}
            Some(lay_out) => lay_out(rows, self.name.take(), &mut self.forest),
            None => self.rows_of_chains.extend(words_of_block(rows, &block.labels[range])),
        }
        self.broken.extend(take_faults(&mut self.forest, known));
    }
}

/// If a layout has met a fault, the trees that it has added since there were `known` are not to be trusted.
fn take_faults(forest: &mut Forest, known: usize) -> Vec<Found> {
    let Some((span, why)) = std::mem::take(&mut forest.faults).into_iter().next() else { return Vec::new() };
    forest.roots.truncate(known);
    vec![Found { label: None, shape: Shape::Broken(span, why), span }]
}

/// Each exercise has the last label between it and the one before.
fn give_labels(exercises: &mut [Found], labels: &[(usize, String)]) {
    let mut end = 0;
    for found in exercises {
        let earlier = &labels[..labels.partition_point(|(at, _)| *at < found.span.range().start)];
        found.label = earlier.last().filter(|(at, _)| *at >= end).map(|(_, label)| label.clone());
        end = found.span.range().end;
    }
}

struct Block {
    rows: Vec<Row>,
    /// The label that each row had.
    labels: Vec<Option<String>>,
    /// `None` if it is no tree.
    layout: Option<TreeLayout>,
}

/// It adds each label to `labels`, with where that stands.
fn blocks(mut rows: Vec<Row>, labels: &mut Vec<(usize, String)>) -> Vec<Block> {
    let (mut blocks, mut open_braces) = (Vec::<Block>::new(), 0);
    for rows in rows.split_mut(|row| indent(row).is_none()).filter(|rows| !rows.is_empty()) {
        labels::blank_bullets(rows);
        let mut open_brackets = 0;
        let take_label = |row: &mut Row| {
            let at = indent(row).map_or(0, |column| row[column].span.range().start);
            let label = labels::take_label(row, open_brackets > 0);
            open_brackets += row.iter().map(|glyph| i64::from(glyph.c == '(') - i64::from(glyph.c == ')')).sum::<i64>();
            labels.extend(label.clone().map(|label| (at, label)));
            label
        };
        let labelled: Vec<_> = rows.iter_mut().map(take_label).collect();
        let goes_on = open_braces > 0;
        open_braces = if goes_on || braces::is_one(rows) { open_braces + braces::left_open(rows) } else { 0 };
        match blocks.last_mut().filter(|_| goes_on) {
            Some(block) => {
                block.rows.extend_from_slice(rows);
                block.labels.extend(labelled);
            }
            None => blocks.push(Block { rows: rows.to_vec(), labels: labelled, layout: tree_layout(rows) }),
        }
    }
    blocks
}

/// The rows that have words. A label on a row of its own goes with the next.
fn words_of_block(block: &[Row], labels: &[Option<String>]) -> Vec<WordRow> {
    let (mut rows, mut label) = (Vec::new(), None);
    for (row, its_label) in block.iter().zip(labels) {
        label = its_label.clone().or(label);
        let words = words_of(row, 0);
        if !words.is_empty() {
            rows.push(WordRow { words, follows_a_gap: rows.is_empty(), label: label.take() });
        }
    }
    rows
}
