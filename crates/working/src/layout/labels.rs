//! Labels such as `2.`, `(b)` and `Exercise 3`, and the bullets of a list.

use crate::clean::{Row, blank, indent, text_of};
use crate::notation::{PROSE, is_among};

/// Blanks the label that starts `row`, and gives it. It may be in a comment or a heading.
pub(super) fn take_label(row: &mut Row, is_in_a_bracket: bool) -> Option<String> {
    let (at, text) = (indent(row)?, text_of(row));
    let label = &text.trim()[..length_of_label(text.trim())];
    if is_in_a_bracket && label.ends_with(')') {
        return None;
    }
    blank(&mut row[at..at + label.chars().count()]);
    (!label.is_empty()).then(|| label.trim_matches(|c: char| !c.is_alphanumeric()).into())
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

fn length_of_label(row: &str) -> usize {
    let bare = row.trim_start_matches(['-', '#', ' ']);
    let mut words = bare.split(' ');
    let (first, second) = (words.next().unwrap_or(""), words.next().unwrap_or(""));
    if ["Exercise", "Problem", "Question"].contains(&first) && is_a_number(second) {
        return if bare.len() < row.len() { row.len() } else { first.len() + 1 + second.len() };
    }
    let is_a_label = match first.as_bytes() {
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
        && (!second.starts_with(|c: char| c.is_alphanumeric() || "(\\".contains(c))
            || ["in", "then", "else"].contains(&second));
    if is_a_label && !closes_a_bracket && bare.len() == row.len() { first.len() } else { 0 }
}
