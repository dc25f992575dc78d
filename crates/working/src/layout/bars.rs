//! Premises over a bar, and the conclusion under it. What belongs to what is told by columns.

use std::ops::Range;

use super::forest::{Forest, has_a_sign, name_of, without_rule};
use crate::clean::{Glyph, Row};
use crate::notation::{BARS, CLOSERS, JUDGEMENTS, OPENERS};
use crate::words::{Word, span_of, words_of};

/// Two dashes start a comment.
const SHORTEST_BAR: usize = 3;
/// How many rows a premise may stand above its bar.
const REACH: usize = 8;

/// A bar with its rule's name, or a judgement.
struct Cell {
    columns: Range<usize>,
    is_a_bar: bool,
    words: Vec<Word>,
    /// Of a bar.
    premises: Vec<usize>,
}

fn bars(row: &[Glyph]) -> Vec<Range<usize>> {
    let (mut all, mut at) = (Vec::new(), 0);
    while at < row.len() {
        let length = row[at..].iter().take_while(|glyph| BARS.contains(glyph.c)).count();
        let is_an_arrow = row.get(at + length).is_some_and(|glyph| glyph.c == '>');
        let is_a_branch = at > 0 && "├└┌|`<".contains(row[at - 1].c);
        all.extend((length >= SHORTEST_BAR && !is_an_arrow && !is_a_branch).then_some(at..at + length));
        at += length.max(1);
    }
    all
}

/// Whether some bar of the block has a judgement under it, and no row goes on with a chain.
pub(super) fn is_one(block: &[Row]) -> bool {
    let is_a_judgement = |row: &Row| {
        let words = words_of(row, 0);
        words.iter().any(|word| word.is(JUDGEMENTS) || word.is("⊢ : ::"))
            && !words.iter().any(|word| word.is("== =*> =~>"))
            || words.iter().any(|word| word.is("⊢ ⇓"))
    };
    let starts_with_a_link = |row: &Row| words_of(row, 0).first().is_some_and(|word| word.is("=> -> --> == = =*> =~>"));
    let has_a_bar =
        |row: &Row| bars(row).first().is_some_and(|bar| !crate::clean::text_of(&row[..bar.start]).contains("-- "));
    block.windows(2).any(|rows| has_a_bar(&rows[0]) && is_a_judgement(&rows[1]))
        && !block.iter().any(starts_with_a_link)
}

pub(super) fn lay_out(block: &[Row], mut name: Option<String>, forest: &mut Forest) {
    let mut rows: Vec<_> = block.iter().map(|row| cells(row)).collect();
    for level in 0..rows.len() {
        for n in 0..rows[level].len() {
            let (columns, is_a_bar) = (rows[level][n].columns.clone(), rows[level][n].is_a_bar);
            if is_a_bar {
                if rows.get(level + 1).and_then(|row| overlapping(row, &columns, false)).is_none() {
                    let bar = &block[level][columns];
                    forest
                        .faults
                        .push((bar[0].span.to(bar[bar.len() - 1].span), "this bar has no conclusion under it".into()));
                }
                continue;
            }
            let mut words = std::mem::take(&mut rows[level][n].words);
            if words.is_empty() {
                continue;
            }
            let last = join_next_rows(&mut rows, level, &columns, &mut words);
            let (words, mut rule) = without_rule(words);
            let over = level.checked_sub(1).and_then(|above| Some((above, own_bar(&rows[above], &rows[level], n)?)));
            let premises = over.map(|(above, bar)| {
                rule.append(&mut rows[above][bar].words);
                std::mem::take(&mut rows[above][bar].premises)
            });
            let node = forest.add(words, &rule, premises);
            match bar_below(&rows, last, &columns) {
                Some((below, bar)) => rows[below][bar].premises.push(node),
                None => forest.roots.push((node, name.take())),
            }
        }
    }
    // Such premises would otherwise go unchecked.
    for &premise in rows.iter().flatten().filter_map(|cell| cell.premises.first()) {
        let why = "the bar under this has no conclusion of its own".into();
        forest.faults.push((span_of(&forest.nodes[premise].words), why));
    }
}

/// The bar over the `n`th cell of `row`, unless that is more over another.
fn own_bar(above: &[Cell], row: &[Cell], n: usize) -> Option<usize> {
    overlapping(above, &row[n].columns, true).filter(|&bar| overlapping(row, &above[bar].columns, false) == Some(n))
}

/// A long judgement may go on in the rows under it. This adds their words, and gives the last of them.
fn join_next_rows(rows: &mut [Vec<Cell>], mut level: usize, columns: &Range<usize>, words: &mut Vec<Word>) -> usize {
    while let Some(row) = rows.get_mut(level + 1).filter(|row| overlapping(row, columns, true).is_none())
        && let Some(n) = overlapping(row, columns, false)
        && goes_on(words, &row[n].words)
    {
        words.append(&mut row[n].words);
        level += 1;
    }
    level
}

fn bar_below(rows: &[Vec<Cell>], level: usize, columns: &Range<usize>) -> Option<(usize, usize)> {
    // A bar is often drawn shorter than its premises.
    let end = |bar: &Cell| bar.words.last().map_or(0, |word| word.column + word.text.len()).max(bar.columns.end);
    let distance = |bar: &Cell| bar.columns.start.saturating_sub(columns.end) + columns.start.saturating_sub(end(bar));
    let nearest = || {
        rows.get(level + 1)?
            .iter()
            .enumerate()
            .filter(|(_, cell)| cell.is_a_bar)
            .min_by_key(|(_, cell)| distance(cell))
            .map(|(n, _)| (level + 1, n))
    };
    let within = |below: usize, columns| Some((below, overlapping(rows.get(below)?, columns, true)?));
    let under = (level + 1..=level + REACH).find_map(|below| within(below, columns));
    let is_stacked = rows.get(level + 1).is_some_and(|row| overlapping(row, columns, false).is_some());
    within(level + 1, columns).or_else(|| if is_stacked { under } else { nearest().or(under) })
}

/// The bar, or the judgement, of `row` that has most of these `columns`.
fn overlapping(row: &[Cell], columns: &Range<usize>, is_a_bar: bool) -> Option<usize> {
    let first = row.partition_point(|cell| cell.columns.end <= columns.start);
    let near =
        (first..row.len()).take_while(|&n| row[n].columns.start < columns.end).filter(|&n| row[n].is_a_bar == is_a_bar);
    near.max_by_key(|&n| row[n].columns.end.min(columns.end) - row[n].columns.start.max(columns.start))
}

/// Whether `next` is more of the judgement that `words` start, and not one of its own.
fn goes_on(words: &[Word], next: &[Word]) -> bool {
    let (Some(last), Some(first)) = (words.last(), next.first()) else { return false };
    let count = |brackets| words.iter().filter(|word| word.is(brackets)).count();
    let is_whole = |words: &[Word]| has_a_sign(words) || words.iter().any(|word| word.is("< <= > >= /= value val"));
    let is_only_a_context = first.is("⊢") && !words.iter().any(|word| word.is("⊢ ⇓"));
    let starts_one = first.starts_a_term() || first.is("⊢ ∅ · < - .");
    let is_a_rule = first.is("( [") && !is_whole(next) && name_of(next).is_none_or(|word| word.text.len() > 2);
    count(OPENERS) > count(CLOSERS)
        || !last.ends_a_term() && !last.is(",")
        || !starts_one
        || is_only_a_context && name_of(words).is_none_or(|word| !word.text.starts_with('D'))
        || is_a_rule
        || !is_whole(words) && name_of(words).is_none()
}

fn cells(row: &[Glyph]) -> Vec<Cell> {
    let (mut cells, mut at, mut left_label) = (Vec::<Cell>::new(), 0, Vec::new());
    let bars = bars(row);
    for bar in bars.iter().cloned().map(Some).chain([None]) {
        let end = bar.as_ref().map_or(row.len(), |bar| bar.start);
        let words = words_of(&row[at..end], at);
        for words in words.chunk_by(|_, next| next.gap < 2) {
            let last = &words[words.len() - 1];
            let columns = words[0].column..last.column + last.text.chars().count();
            let (to_the_left, to_the_right) = (columns.start - at, end.saturating_sub(columns.end));
            let is_a_label = !bars.is_empty()
                && (!has_a_sign(words)
                    || at > 0
                        && words.iter().all(|word| !word.is(JUDGEMENTS) && !word.is("⊢ :"))
                        && words[words.len() - 1].is(") ]")
                    || to_the_left < 2 && at > 0 && (words[0].is("( [") || words[1..].iter().all(Word::touches)));
            match cells.last_mut() {
                Some(cell) if is_a_label && cell.is_a_bar && (bar.is_none() || to_the_left <= to_the_right) => {
                    cell.words.extend_from_slice(words)
                }
                _ if is_a_label && bar.is_some() => left_label.extend_from_slice(words),
                Some(cell) if !cell.is_a_bar && goes_on(&cell.words, words) => {
                    cell.columns.end = columns.end;
                    cell.words.extend(words.iter().map(|word| Word { starts_a_row: false, ..word.clone() }));
                }
                _ => cells.push(Cell { columns, is_a_bar: false, words: words.to_vec(), premises: Vec::new() }),
            }
        }
        if let Some(columns) = bar {
            at = columns.end;
            cells.push(Cell { columns, is_a_bar: true, words: std::mem::take(&mut left_label), premises: Vec::new() });
        }
    }
    for cell in cells.iter_mut().filter(|cell| !cell.is_a_bar) {
        cell.words.pop_if(|last| last.is(","));
    }
    // A rule's name may stand over its bar.
    let is_a_name = |words: &[Word]| {
        words.len() > 3 && words[0].is("[ (") && words.iter().all(|word| word.is_a_name() || word.is("[ ] ( ) -"))
    };
    cells.retain(|cell| cell.is_a_bar || !is_a_name(&cell.words));
    cells
}
