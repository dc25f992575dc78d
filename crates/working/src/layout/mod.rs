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
mod surroundings;
pub(crate) mod tags;

use std::ops::Range;

use rungs_syntax::{Error, ErrorKind, Span};

use crate::clean::{self, Row, indent, latex};
use crate::notation::{BARS, LAMBDAS};
use crate::outcome::undecided;
use crate::words::{Role, Word, joined, pair_brackets, span_of, words_of};
use chains::WordRow;
use definitions::Definition;
use forest::{Forest, definition};
use labels::Label;
use surroundings::Surroundings;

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
    /// What looks like a claim and cannot be checked, such as a tree whose layout could not be followed.
    Unchecked(Error),
}

impl Found {
    fn unchecked(why: Error, span: Span) -> Found {
        Found { label: None, shape: Shape::Unchecked(why.at(span)), span }
    }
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
        let (mut rows, mut broken) = (clean::rows_of(&glyphs), take_faults(&mut forest, 0));
        let surroundings = Surroundings::of(&rows);
        let answers = take_answers(&mut rows, &surroundings);
        let mut labels = Vec::new();
        let blocks = blocks(rows, &surroundings, &mut labels);
        broken.extend(blocks.windows(2).filter_map(|pair| stray_bar(&pair[0], &pair[1])));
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
        for answer in answers {
            give_answer(&mut exercises, answer, &labels, &forest);
        }
        labels::give(&mut exercises, &labels);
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
    vec![Found::unchecked(Error::new(ErrorKind::Syntax, why), span)]
}

/// Blanks each row that gives a final answer, and gives their terms.
fn take_answers(rows: &mut [Row], surroundings: &Surroundings) -> Vec<Vec<Word>> {
    let mut answers = Vec::new();
    for (n, row) in rows.iter_mut().enumerate() {
        if let Some(answer) = surroundings.final_answer(n) {
            clean::blank(row);
            answers.push(answer);
        }
    }
    answers
}

/// A final answer claims the outcome of the exercise that it ends.
fn give_answer(exercises: &mut Vec<Found>, answer: Vec<Word>, labels: &[Label], forest: &Forest) {
    let span = span_of(&answer);
    let n = exercises.partition_point(|found| found.span.range().start < span.range().start);
    let Some(found) = exercises[..n].last_mut() else { return };
    let between = found.span.range().end..span.range().start;
    if between.is_empty() || labels.iter().any(|label| between.contains(&label.span.range().start)) {
        return;
    }
    match &mut found.shape {
        Shape::Chain(words) => {
            words.push(Word { role: Role::Link, starts_a_row: true, ..answer[0].respelt("==") });
            words.extend(answer);
            pair_brackets(words);
        }
        Shape::Tree(root) if !joined(&forest.nodes[*root].words).ends_with(&format!(" {}", joined(&answer))) => {
            let why = undecided("this answer is not what the tree before it ends with".into());
            exercises.insert(n, Found::unchecked(why.with_help("write the same in both"), span));
        }
        _ => {}
    }
}

/// A bar with an empty row between it and a judgement could be a tree's, or could only part two exercises.
fn stray_bar(block: &Block, next: &Block) -> Option<Found> {
    /// Markdown parts a page with three dashes.
    const SHORTEST: usize = 4;
    let row = block.rows.last()?;
    let bar = &row[indent(row)?..=row.iter().rposition(|glyph| glyph.c != ' ')?];
    let is_a_bar = bar.len() >= SHORTEST && bar.iter().all(|glyph| BARS.contains(glyph.c));
    let is_a_conclusion = next.layout.is_none()
        && next.labels[0].is_none()
        && words_of(&next.rows[0], 0).iter().any(|word| word.is("⇓ ⊢ evalto"));
    let why = undecided("this may be the bar of a tree, but has an empty row under it".into());
    let why = why.with_help("write a tree with no empty rows in it, and part exercises by labels such as `2.`");
    (is_a_bar && is_a_conclusion && !block.has_a_heading)
        .then(|| Found::unchecked(why, bar[0].span.to(bar[bar.len() - 1].span)))
}

struct Block {
    rows: Vec<Row>,
    /// The label that each row had.
    labels: Vec<Option<String>>,
    /// Whether a row has been passed over as one. A bar under it only underlines it.
    has_a_heading: bool,
    /// `None` if it is no tree.
    layout: Option<TreeLayout>,
}

/// It adds each label to `labels`, with where that stands.
fn blocks(mut all: Vec<Row>, surroundings: &Surroundings, labels: &mut Vec<Label>) -> Vec<Block> {
    let (mut blocks, mut open_braces, mut start) = (Vec::<Block>::new(), 0, 0);
    for rows in all.split_mut(|row| indent(row).is_none()) {
        let numbers = start..;
        start += rows.len() + 1;
        if rows.is_empty() {
            continue;
        }
        labels::blank_bullets(rows);
        let (mut labelled, mut open_brackets) = (Vec::new(), 0);
        let (mut has_a_heading, mut has_working, mut is_whole) = (false, open_braces > 0, true);
        for (n, row) in numbers.zip(rows.iter_mut()) {
            let label = labels::take_label(row, open_brackets > 0, is_whole);
            has_working &= label.is_none();
            has_a_heading |= label.is_some() && indent(row).is_none();
            labelled.push(label.as_ref().map(|label| label.text.clone()));
            labels.extend(label);
            let words = words_of(row, 0);
            if !has_working && definition(&words).is_none() && surroundings.is_a_heading(n, &words) {
                clean::blank(row);
                has_a_heading = true;
            } else if let Some(last) = words.last() {
                (has_working, is_whole) = (true, last.ends_a_term() || last.is(". :"));
                open_brackets +=
                    words.iter().map(|word| i64::from(word.is("(")) - i64::from(word.is(")"))).sum::<i64>();
            }
        }
        let goes_on = open_braces > 0;
        open_braces = if goes_on || braces::is_one(rows) { open_braces + braces::left_open(rows) } else { 0 };
        match blocks.last_mut().filter(|_| goes_on) {
            Some(block) => {
                block.rows.extend_from_slice(rows);
                block.labels.extend(labelled);
            }
            None => {
                blocks.push(Block { rows: rows.to_vec(), labels: labelled, has_a_heading, layout: tree_layout(rows) })
            }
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
