//! What the hosts share in reading source.

use std::ops::{Range, RangeInclusive};

use tree_sitter::{Language, Node, Parser};

use crate::tree::Word;

/// An operator or a primitive's name is no longer than this.
const LONGEST_WORD: usize = 10;

pub(super) fn parse(language: impl Into<Language>, code: &str) -> Option<tree_sitter::Tree> {
    let mut parser = Parser::new();
    parser.set_language(&language.into()).ok()?;
    parser.parse(code, None)
}

pub(super) fn children(node: Node<'_>) -> Vec<Node<'_>> {
    node.children(&mut node.walk()).collect()
}

/// The children that are neither punctuation nor comments.
pub(super) fn parts(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|part| !part.kind().ends_with("comment")).collect()
}

/// `node` and all below it, in the order of the source.
pub(super) fn descendants(node: Node<'_>) -> Vec<Node<'_>> {
    let (mut all, mut waiting) = (Vec::new(), vec![node]);
    while let Some(next) = waiting.pop() {
        all.push(next);
        waiting.extend(children(next).into_iter().rev());
    }
    all
}

/// The lines of some nodes, counted from 1.
pub(super) fn lines(first: Node<'_>, last: Node<'_>) -> RangeInclusive<usize> {
    first.start_position().row + 1..=last.end_position().row + 1
}

/// Adds a text of the source to those that may be operators.
pub(super) fn note_word(words: &mut Vec<Word>, word: &str) {
    let is_plain = !word.contains(|c: char| c.is_whitespace() || c.is_control() || "\\\"".contains(c));
    if is_plain && (1..=LONGEST_WORD).contains(&word.len()) && !words.contains(&word.into()) {
        words.push(word.into());
    }
}

/// Whether a text is what a template leaves for the student to replace.
pub(super) fn is_a_placeholder(text: &str) -> bool {
    ["todo", "tbd", "implement", "fill", "change", "unwritten"].iter().any(|sign| text.to_lowercase().contains(sign))
}

/// One item at the top of a file, in a language that runs those in turn.
pub(super) struct Item {
    pub(super) bytes: Range<usize>,
    pub(super) defines: Vec<String>,
    pub(super) mentions: Vec<String>,
    /// Whether loading it calls a function, as a test does.
    pub(super) runs: bool,
}

/// `code` less the items that run and that nothing needs, with its lines where they were. So a file's own tests cannot print,
/// fail, exit or hang. An item may need a later one only if the language `looks_ahead`.
pub(super) fn without_its_tests(
    code: &str,
    items: &[Item],
    looks_ahead: bool,
    is_needed: &dyn Fn(&str) -> bool,
) -> String {
    let mut is_kept: Vec<_> =
        items.iter().map(|item| !item.runs || item.defines.iter().any(|name| is_needed(name))).collect();
    let mut waiting: Vec<_> = (0..items.len()).filter(|index| is_kept[*index]).collect();
    while let Some(user) = waiting.pop() {
        for (index, item) in items.iter().enumerate().filter(|(index, _)| looks_ahead || *index < user) {
            if !is_kept[index] && item.defines.iter().any(|name| items[user].mentions.contains(name)) {
                is_kept[index] = true;
                waiting.push(index);
            }
        }
    }
    let mut bytes = code.as_bytes().to_vec();
    for (item, _) in items.iter().zip(is_kept).filter(|(_, is_kept)| !is_kept) {
        bytes[item.bytes.clone()].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
