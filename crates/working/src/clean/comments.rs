//! Work that stands in a comment of a source file, and comments that stand in work.

use super::{Glyph, Row, blank, indent, starts_with};

/// Each before those that it starts with.
const ROW_MARKS: [&str; 13] = ["-- |", "--", "///", "//!", "//", ";;;", ";;", ";", "#", "%%", "%", ">", "*"];
const BLOCKS: [(&str, &str); 6] =
    [("<!--", "-->"), ("(**", "*)"), ("(*", "*)"), ("{-", "-}"), ("/*", "*/"), ("#|", "|#")];

/// Takes off the marks, if all of the text is commented out. Otherwise its comments are remarks on the work, and stay so.
pub(super) fn uncomment(rows: &mut [Row]) {
    let mut rows: Vec<&mut Row> = rows.iter_mut().filter(|row| indent(row).is_some() && !is_a_fence(row)).collect();
    for (open, close) in BLOCKS {
        take_off_block(&mut rows, open, close);
    }
    for mark in ROW_MARKS {
        if rows.iter().all(|row| indent(row).is_none_or(|at| starts_with(&row[at..], mark)))
            && !starts_with_an_arrow(&rows)
        {
            for row in &mut rows {
                // A bar is its own mark.
                indent(row)
                    .filter(|&at| !starts_with(&row[at..], "---"))
                    .into_iter()
                    .for_each(|at| blank(&mut row[at..at + mark.len()]));
            }
        }
    }
    // The stars down the side of a block comment do not start its first row.
    if let [_, rest @ ..] = &mut rows[..]
        && rest.iter().all(|row| indent(row).is_none_or(|at| at == 1 && row[at].c == '*'))
    {
        rest.iter_mut().filter_map(|row| row.get_mut(1..2)).for_each(blank);
    }
}

pub(super) fn is_a_fence(row: &[Glyph]) -> bool {
    indent(row).is_some_and(|at| starts_with(&row[at..], "```"))
}

fn starts_with_an_arrow(rows: &[&mut Row]) -> bool {
    rows.first().and_then(|row| Some(&row[indent(row)?..])).is_some_and(|text| starts_with(text, "-->"))
}

fn take_off_block(rows: &mut [&mut Row], open: &str, close: &str) {
    let closers = |row: &&mut Row| (0..row.len()).filter(|&at| starts_with(&row[at..], close)).count();
    let start = |row: &Row| indent(row).filter(|&at| starts_with(&row[at..], open));
    let end = |row: &Row| {
        let at = (row.iter().rposition(|glyph| glyph.c != ' ')? + 1).checked_sub(close.len())?;
        starts_with(&row[at..], close).then_some(at)
    };
    let is_one_a_row = rows.iter().all(|row| start(row).is_some() && end(row).is_some() && closers(row) == 1);
    let is_one_in_all = rows.first().is_some_and(|row| start(row).is_some())
        && rows.last().is_some_and(|row| end(row).is_some())
        && rows.iter().map(closers).sum::<usize>() == 1;
    for row in rows.iter_mut().filter(|_| is_one_a_row || is_one_in_all) {
        end(row).into_iter().for_each(|at| blank(&mut row[at..at + close.len()]));
        start(row).into_iter().for_each(|at| blank(&mut row[at..at + open.len()]));
    }
}

/// Blanks each `(* … *)` and `{- … -}`, which nest. One that is never closed is left for the grammar to refuse.
pub(super) fn blank_block_comments(glyphs: &mut [Glyph]) {
    let mut at = 0;
    while at < glyphs.len() {
        let rest = &glyphs[at..];
        let is_a_row_comment =
            starts_with(rest, "-- ") && (at == 0 || glyphs[at - 1].c != '-') || starts_with(rest, "#");
        let block = [("(*", "*)"), ("{-", "-}")].into_iter().find(|(open, _)| starts_with(rest, open));
        let is_a_negative_term = starts_with(rest, "{-") && rest.get(2).is_some_and(|glyph| glyph.c.is_ascii_digit());
        at += match block {
            _ if is_a_row_comment => rest.iter().position(|glyph| glyph.c == '\n').unwrap_or(rest.len()),
            Some((open, close)) if !starts_with(rest, "(*)") && !is_a_negative_term => {
                let Some(length) = length_of_block(rest, open, close) else { return };
                blank(&mut glyphs[at..at + length]);
                length
            }
            _ => 1,
        };
    }
}

fn length_of_block(glyphs: &[Glyph], open: &str, close: &str) -> Option<usize> {
    let (mut depth, mut length) = (1, open.len());
    while depth > 0 {
        (depth, length) = match &glyphs[length..] {
            [] => return None,
            rest if starts_with(rest, close) => (depth - 1, length + close.len()),
            rest if starts_with(rest, open) => (depth + 1, length + open.len()),
            _ => (depth, length + 1),
        };
    }
    Some(length)
}
