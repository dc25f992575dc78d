//! A tree as an indented list, with its root first or last.

use rungs_syntax::Construct;

use super::forest::{Forest, has_a_sign, without_rule};
use super::roles;
use crate::clean::{Glyph, Row, starts_with, text_of};
use crate::notation::{BRANCHES, MARGINS, OUR_RULES, is_among};
use crate::words::{Role, Word, pair_brackets, span_of, words_of};

/// Where `rungs derive` has run out of room to indent, it starts again after this sign and the depth that it has come to.
const RESTART: char = '⋯';

struct Item {
    /// A premise is further in than its conclusion.
    indent: usize,
    has_a_branch: bool,
    words: Vec<Word>,
}

fn items(block: &[Row]) -> Vec<Item> {
    // In this project's outlines a `|` comes before a store.
    let bar_is_a_margin =
        !block.first().and_then(|row| item(row, true)).is_some_and(|first| starts_with_our_rule(&first.words));
    // Elsewhere `and` is a function, as in `and T F → F`.
    let starts_with_and = |row: &Row| text_of(row).trim_start().starts_with("and ");
    let is_a_reason = |row: &Row| words_of(row, 0).iter().any(|word| word.is("because ⇓ ⊢ evalto"));
    if block.iter().any(starts_with_and) && !block.iter().any(is_a_reason) {
        return Vec::new();
    }
    block.iter().filter_map(|row| item(row, bar_is_a_margin)).collect()
}

/// `None` if the row has only a margin.
fn item(row: &[Glyph], bar_is_a_margin: bool) -> Option<Item> {
    let (mut at, mut hidden, mut branch) = (0, 0, None);
    if row.first()?.c == RESTART {
        at = 1 + row[1..].iter().take_while(|glyph| glyph.c.is_ascii_digit()).count();
        hidden = 2 * text_of(&row[1..at]).parse::<usize>().ok().filter(|depth| *depth < usize::from(u16::MAX))?;
    }
    let start = at;
    while let Some(glyph) = row.get(at) {
        let rest = &row[at..];
        if let Some(mark) = BRANCHES.iter().find(|mark| starts_with(rest, mark)) {
            branch = Some(at);
            at += mark.chars().count();
            at += row[at..].iter().take_while(|glyph| glyph.c == '─' || glyph.c == '-' && mark.ends_with('-')).count();
        } else if MARGINS.contains(glyph.c)
            && (glyph.c != '|' || bar_is_a_margin && rest.get(1).is_none_or(|glyph| glyph.c == ' '))
        {
            at += 1;
        } else {
            break;
        }
    }
    let words = words_of(&row[at..], at);
    // A branch is one level further in than the text that it hangs from, even where that starts in its column.
    let indent = hidden + branch.map_or(at, |column| column + 1) - start;
    (!words.is_empty()).then_some(Item { indent, has_a_branch: branch.is_some(), words })
}

/// Whether the block has branches drawn, or judgements that are indented under one another.
pub(super) fn is_one(block: &[Row]) -> bool {
    let mut items = items(block);
    for item in &mut items {
        pair_brackets(&mut item.words);
        roles::assign(&mut item.words);
    }
    let indents = Vec::from_iter(items.iter().filter(|item| is_a_judgement(&item.words)).map(|item| item.indent));
    let goes_on_with_a_chain = items.iter().any(|item| item.words[0].is("== =*> =~> eval"));
    let is_indented = indents.iter().any(|indent| *indent != indents[0]) && !goes_on_with_a_chain;
    let has_branches = items.len() > 1 && items.iter().any(|item| item.has_a_branch && has_a_sign(&item.words));
    has_branches
        || is_indented
        || items.first().is_some_and(|first| starts_with_our_rule(&first.words))
        || has_arrows_for_premises(&items)
}

/// Whether the words are a judgement that no chain would have for a row.
fn is_a_judgement(words: &[Word]) -> bool {
    let is_in_an_environment =
        words[0].is("⟨") && words.get(words[0].extent + 1).is_some_and(|word| word.role == Role::Link);
    let claims =
        words[1..].iter().any(|word| word.role == Role::Colon || word.role == Role::Link && word.is("⇓ evalto"));
    (words.iter().any(|word| word.is("⊢")) || is_in_an_environment || claims) && words[0].role != Role::Link
}

/// Rows of the form `t → u` could be a chain too. They are a tree if the second is indented, and is about a part of the first.
fn has_arrows_for_premises(items: &[Item]) -> bool {
    let before_its_arrow = |item: &Item| match Vec::from_iter(item.words.split(|word| word.role == Role::Link))[..] {
        [left @ [_, ..], [_, ..]] => Some(Vec::from_iter(left.iter().map(|word| word.text.clone()))),
        _ => None,
    };
    let lefts: Option<Vec<_>> = items.iter().map(before_its_arrow).collect();
    let Some([whole, part, ..]) = lefts.as_deref() else { return false };
    items[1].indent > items[0].indent && part.len() < whole.len() && whole.windows(part.len()).any(|run| run == part)
}

pub(super) fn lay_out(block: &[Row], mut name: Option<String>, forest: &mut Forest) {
    let mut items = joined(items(block));
    let least = items.iter().map(|item| item.indent).min().unwrap_or(0);
    if items.first().is_some_and(|first| first.indent > least) {
        items.reverse();
    }
    let mut open: Vec<(usize, usize)> = Vec::new();
    for Item { indent, words, .. } in items {
        // The result of a judgement may stand after its premises.
        if words[0].is("⇓ => evalto :") {
            let lacks_one = |&(_, node): &(usize, usize)| {
                forest.nodes[node].words.last().is_some_and(|word| word.text == words[0].text)
            };
            let Some(n) = open.iter().rposition(lacks_one) else {
                forest.faults.push((span_of(&words), "no judgement before this is waiting for its result".into()));
                continue;
            };
            let node = open[n].1;
            open.truncate(n);
            let mut whole = std::mem::take(&mut forest.nodes[node].words);
            whole.extend_from_slice(&words[1..]);
            let (words, rule) = without_rule(whole);
            let finished = forest.add(words, &rule, None);
            let premises = std::mem::take(&mut forest.nodes[node].premises);
            forest.nodes[finished].premises.extend(premises);
            forest.nodes.swap_remove(node);
            continue;
        }
        while open.pop_if(|(above, _)| *above >= indent).is_some() {}
        let (words, rule) = without_rule(words);
        let node = forest.add(words, &rule, None);
        match open.last() {
            Some(&(_, conclusion)) => forest.nodes[conclusion].premises.push(node),
            None => forest.roots.push((node, name.take())),
        }
        open.push((indent, node));
    }
}

/// As each row does that `rungs derive` writes.
pub(super) fn starts_with_our_rule(words: &[Word]) -> bool {
    let stem = &words[0].text;
    let is_ours =
        |stem: &str| is_among(stem, OUR_RULES) || Construct::ALL.iter().any(|construct| construct.name() == stem);
    // A name such as `Add-L` is three words, and two spaces follow it.
    let is_set_off = words.iter().take(4).skip(1).any(|word| word.gap == 2);
    is_set_off && (is_ours(stem) || stem.strip_suffix(['E', 'T']).is_some_and(is_ours))
}

fn paired(words: &[Word]) -> Vec<Word> {
    let mut words = words.to_vec();
    pair_brackets(&mut words);
    words
}

/// The items, with each that goes on over several rows as one.
fn joined(rows: Vec<Item>) -> Vec<Item> {
    let has_branches =
        rows.iter().any(|row| row.has_a_branch) || rows.first().is_some_and(|first| starts_with_our_rule(&first.words));
    let is_root_first = rows.first().is_some_and(|first| !first.has_a_branch);
    let mut items: Vec<Item> = Vec::new();
    for row in rows {
        let is_a_judgement = has_a_sign(&row.words)
            || row.words.iter().any(|word| word.is("< <= > >= /= value val"))
            || row.words.len() == 1;
        let goes_on = |before: &Item| {
            let last = &before.words[before.words.len() - 1];
            let is_only_an_environment = row.words[0].is("⊢")
                && !before.words.iter().any(|word| word.is("⊢"))
                && crate::read::environment::Environment::of(&paired(&before.words)).is_some();
            let waits_for_premises = last.is("⇓ => evalto") && has_a_sign(&row.words);
            let is_a_result = row.words[0].is("⇓ => evalto :")
                && has_a_sign(&before.words)
                && before.words.iter().any(|word| word.text == row.words[0].text);
            match has_branches {
                true => !row.has_a_branch && is_root_first && row.indent > 0,
                false => {
                    !is_a_result
                        && !waits_for_premises
                        && (!is_a_judgement
                            || !last.ends_a_term() && !last.is(", ; .")
                            || row.words[0].is("⇓ => evalto : in")
                            || is_only_an_environment)
                }
            }
        };
        match items.last_mut() {
            Some(before) if goes_on(before) => before.words.extend(row.words.into_iter().map(|word| Word {
                gap: word.gap + usize::from(word.starts_a_row),
                starts_a_row: false,
                ..word
            })),
            _ => items.push(row),
        }
    }
    items
}
