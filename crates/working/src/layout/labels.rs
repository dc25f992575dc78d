//! Labels such as `2.`, `(b)` and `Exercise 3`, and the bullets of a list.

use rungs_syntax::Span;

use super::Found;
use crate::clean::{Row, blank, indent, text_of};
use crate::notation::{PROSE, is_among};
use crate::outcome::undecided;

pub(super) struct Label {
    pub(super) text: String,
    pub(super) span: Span,
}

impl Label {
    /// `Exercise 2` is over `2.`, and that over `(b)`. `None` if it numbers nothing, as `Proof:` does not.
    fn rank(&self) -> Option<usize> {
        match self.text.as_bytes() {
            [b'0'..=b'9', ..] => Some(1),
            [_] => Some(0),
            text => text.iter().any(u8::is_ascii_digit).then_some(2),
        }
    }
}

/// Each exercise has the last label between it and the one before. A label with no exercise under it becomes one, so that it is
/// not passed over.
pub(super) fn give(exercises: &mut Vec<Found>, labels: &[Label]) {
    let start = |label: &Label| label.span.range().start;
    let (mut end, mut ranks_in_use) = (0, vec![Some(2)]);
    for found in exercises.iter_mut() {
        let earlier = &labels[..labels.partition_point(|label| start(label) < found.span.range().start)];
        let label = earlier.last().filter(|label| start(label) >= end);
        // A numbered list of remarks has no exercise under any of its numbers.
        ranks_in_use.extend(label.map(Label::rank).filter(|rank| rank.is_some() && !ranks_in_use.contains(rank)));
        (found.label, end) = (label.map(|label| label.text.clone()), found.span.range().end);
    }
    let mut empty = Vec::new();
    for (n, label) in labels.iter().enumerate().filter(|(_, label)| ranks_in_use.contains(&label.rank())) {
        let end = labels[n + 1..].iter().find(|next| next.rank() >= label.rank()).map_or(usize::MAX, start);
        let after = exercises.partition_point(|found| found.span.range().end <= start(label));
        if !exercises.is_empty() && exercises.get(after).is_none_or(|found| found.span.range().start >= end) {
            let why = undecided("there is no working under this label".into());
            let why = why.with_help("write the steps, as in `1 + 1 => 2`; a sentence claims nothing");
            empty.push(Found { label: Some(label.text.clone()), ..Found::unchecked(why, label.span) });
        }
    }
    exercises.extend(empty);
    exercises.sort_by_key(|found| found.span.range().start);
}

/// Blanks the label that starts `row`, and gives it. It may be in a comment or a heading.
pub(super) fn take_label(row: &mut Row, is_in_a_bracket: bool, follows_a_whole_row: bool) -> Option<Label> {
    let (at, text) = (indent(row)?, text_of(row));
    let label = &text.trim()[..length_of_label(text.trim(), follows_a_whole_row)];
    if label.is_empty() || is_in_a_bracket && label.ends_with(')') {
        return None;
    }
    let glyphs = &mut row[at..at + label.chars().count()];
    blank(glyphs);
    let span = glyphs[0].span.to(glyphs[glyphs.len() - 1].span);
    Some(Label { text: label.trim_matches(|c: char| !c.is_alphanumeric()).into(), span })
}

/// Blanks the bullets of a block that is a list. Elsewhere a `-` at the start of a row subtracts.
pub(super) fn blank_bullets(block: &mut [Row]) {
    let bullet = |row: &Row| {
        indent(row).filter(|&at| "-*+•".contains(row[at].c) && row.get(at + 1).is_some_and(|glyph| glyph.c == ' '))
    };
    if block.first().and_then(bullet).is_some()
        || block.len() > 2 && block[1..].iter().all(|row| bullet(row).is_some_and(|at| row[at].c == '-'))
    {
        for row in block {
            bullet(row).into_iter().for_each(|at| blank(&mut row[at..=at]));
        }
    }
}

fn is_a_number(word: &str) -> bool {
    let word = word.trim_end_matches(['.', ':', ')']);
    word.len() <= 5
        && word.starts_with(|c: char| c.is_ascii_digit())
        && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '.')
}

fn length_of_label(row: &str, follows_a_whole_row: bool) -> usize {
    let bare = row.trim_start_matches(['-', '#', ' ']);
    let mut words = bare.split(' ');
    let (first, second) = (words.next().unwrap_or(""), words.next().unwrap_or(""));
    if ["Exercise", "Problem", "Question"].contains(&first) && is_a_number(second) {
        return if bare.len() < row.len() { row.len() } else { first.len() + 1 + second.len() };
    }
    let stands_alone = first == row && follows_a_whole_row;
    let is_a_label = match first.as_bytes() {
        [b'Q', b'0'..=b'9', ..] if stands_alone => is_a_number(&first[1..]),
        [b'0'..=b'9', .., b'.' | b')'] => {
            first[..first.len() - 1].bytes().all(|c| c.is_ascii_digit()) && is_a_number(first)
        }
        [b'a'..=b'z', b')'] | [b'a'..=b'h', b'.'] | [b'Q', b'0'..=b'9', .., b'.' | b':'] => true,
        // `(a)` could be a function, but would then be met again.
        [b'(', letter @ b'a'..=b'h', b')'] => {
            !row[first.len()..].split(|c: char| !c.is_ascii_alphabetic()).any(|run| run.as_bytes() == [*letter])
        }
        [b'(', b'1'..=b'9', b')'] => true,
        // `2N:` or `Proof:`, but not the start of a typing or of a context.
        [start, .., b':'] if !second.is_empty() && first.len() > 2 => {
            let name = &first[..first.len() - 1];
            let is_a_word =
                is_among(&name.to_lowercase(), PROSE) || start.is_ascii_digit() && name.ends_with(char::is_alphabetic);
            is_a_word && name.chars().all(char::is_alphanumeric)
        }
        _ => false,
    };
    // A row that closes a bracket may start the same way, and goes on with an operator or nothing.
    let closes_a_bracket = first.ends_with(')')
        && !stands_alone
        && (!second.starts_with(|c: char| c.is_alphanumeric() || "(\\".contains(c))
            || ["in", "then", "else"].contains(&second));
    if is_a_label && !closes_a_bracket && bare.len() == row.len() { first.len() } else { 0 }
}
