//! Tags: words that read as part of a term, but may be remarks. `(1)` or `(see above)` may end a line, and `b:` start the first.

use std::collections::HashMap;

use rungs_syntax::Span;
use rungs_syntax::internal::working::is_built_in;

use super::forest::{Forest, Node};
use crate::notation::LAMBDAS;
use crate::read::types::is_plainly_next;
use crate::words::{Role, Word, equation, inside, outermost, pair_brackets, span_of};

/// In words and signs, between its brackets.
const LONGEST_TAG: usize = 4;

/// The `words` less their first tags, and where each of those stood. No more than `most` are taken.
pub(crate) fn words_without_tags(words: &[Word], most: usize) -> (Vec<Word>, Vec<Span>) {
    let (mut kept, mut tags) = (Vec::new(), Vec::new());
    let mut start = 0;
    while most > 0 && starts_with_a_tag(&words[start..]) {
        start += 2;
    }
    if start > 0 {
        tags.push(span_of(&words[..start]));
    }
    for line in words[start..].chunk_by(|_, next| !next.starts_a_row && next.role != Role::Link) {
        let mut line = line.to_vec();
        pair_brackets(&mut line);
        let end = outermost(&line).find(|&n| n > 0 && line[n - 1].ends_a_term() && is_a_tag(&line[n..]));
        if let Some(end) = end
            && tags.len() < most
        {
            tags.push(span_of(&line.split_off(end)));
        }
        kept.extend(line);
    }
    pair_brackets(&mut kept);
    (kept, tags)
}

/// Likewise for the tree at `root`. In the new forest, its root is the first node.
pub(crate) fn tree_without_tags(forest: &Forest, root: usize, most: usize) -> (Forest, Vec<Span>) {
    let order = forest.below(root);
    let new_index: HashMap<usize, usize> = order.iter().copied().zip(0..).collect();
    let mut tree = Forest { definitions: forest.definitions.clone(), ..Forest::default() };
    let mut tags = Vec::new();
    for node in order.iter().map(|&n| &forest.nodes[n]) {
        let (words, its_tags) = words_without_tags(&node.words, most - tags.len());
        tags.extend(its_tags);
        tree.nodes.push(Node {
            words,
            rule: node.rule.clone(),
            is_derived: node.is_derived,
            premises: node.premises.iter().map(|premise| new_index[premise]).collect(),
        });
    }
    (tree, tags)
}

/// `b:` and `i.`, or `1 -` on a row of its own. Before a type, `x:` starts a context.
fn starts_with_a_tag(words: &[Word]) -> bool {
    let [_, sign, next, ..] = words else { return false };
    let is_a_label = sign.is(": .") && sign.touches() && !next.touches() || sign.is("-") && next.starts_a_row;
    is_a_label && !is_plainly_next(&words[2..])
}

fn is_a_tag(rest: &[Word]) -> bool {
    match (rest, inside(rest, "( [")) {
        _ if rest[0].touches() => false,
        // A term of one word needs no brackets.
        (_, Some([_])) => true,
        // `(x := y)`, `(eq. 1)`
        (_, Some([x, sign, _])) if x.is_a_name() && sign.is("= := .") => true,
        (_, Some(_)) if equation(rest).is_some() => true,
        (_, Some(note)) => note.len() <= LONGEST_TAG && note.iter().any(is_a_word) && !note[0].is(LAMBDAS),
        ([mark, word, ..], _) if mark.is("% ;;") => is_a_word(word),
        ([word], _) => is_a_word(word),
        _ => false,
    }
}

/// A name that could be a word of a remark. One that the file defines is in backquotes, and is not.
fn is_a_word(word: &Word) -> bool {
    let has_a_meaning = word.text.starts_with('`') || is_built_in(&word.text) || word.is("list ref");
    word.is_a_name() && word.text.chars().count() > 2 && !has_a_meaning
}
