//! Markdown's marks within a row. Lists are a matter of layout.

use rungs_syntax::internal::working::continues_name;

use super::comments::is_a_fence;
use super::{Glyph, Row, blank, starts_with};

const ENTITIES: [(&str, char); 8] = [
    ("&lambda;", 'λ'),
    ("&rarr;", '→'),
    ("&beta;", 'β'),
    ("&alpha;", 'α'),
    ("&lt;", '<'),
    ("&gt;", '>'),
    ("&amp;", '&'),
    ("&nbsp;", ' '),
];

/// Tags, and what is written for each. A subscript becomes the `_` of LaTeX.
const TAGS: &[(&str, &str)] = &[
    ("<p>", ""),
    ("</p>", ""),
    ("<u>", ""),
    ("</u>", ""),
    ("<b>", ""),
    ("</b>", ""),
    ("***", ""),
    ("<br>", ""),
    ("<br/>", ""),
    ("<br />", ""),
    ("<code>", ""),
    ("</code>", ""),
    ("<pre>", ""),
    ("</pre>", ""),
    ("<sub>", "_"),
    ("</sub>", " "),
    ("<sup>", "^"),
    ("</sup>", " "),
    ("**", ""),
];

pub(super) fn blank_marks(rows: &mut [Row]) {
    rows.iter_mut().filter(|row| is_a_fence(row)).for_each(|row| blank(row));
    // Backticks round one word make a name of it, unless the text has them round terms too.
    let is_a_name = |inside: &[Glyph]| {
        inside.first().is_some_and(|glyph| glyph.c.is_alphabetic() && glyph.c != 'λ')
            && inside.iter().all(|glyph| continues_name(glyph.c))
    };
    let has_code = rows.iter().any(|row| ticks(row).chunks_exact(2).any(|pair| !is_a_name(&row[pair[0] + 1..pair[1]])));
    for row in rows {
        if has_code {
            ticks(row).chunks_exact(2).flatten().for_each(|&at| row[at].c = ' ');
            // It breaks the line.
            row.pop_if(|last| last.c == '\\');
        }
        replace_html(row);
    }
}

fn ticks(row: &[Glyph]) -> Vec<usize> {
    (0..row.len()).filter(|&at| row[at].c == '`').collect()
}

fn replace_html(row: &mut Row) {
    let is_paired = |mark: &str| (0..row.len()).filter(|&at| starts_with(&row[at..], mark)).nth(1).is_some();
    let (has_bold, has_closers) = (is_paired("**"), (0..row.len()).any(|at| starts_with(&row[at..], "</")));
    let (mut plain, mut at) = (Row::new(), 0);
    while let Some(&glyph) = row.get(at) {
        let is_a_tag = |tag: &str| if tag.starts_with('*') { has_bold } else { has_closers || tag.starts_with("<br") };
        let tag = || TAGS.iter().find(|(tag, _)| starts_with(&row[at..], tag) && is_a_tag(tag));
        let entity = || ENTITIES.iter().find(|(entity, _)| starts_with(&row[at..], entity));
        let is_markup = matches!(glyph.c, '<' | '*' | '&');
        let (length, text) = match is_markup.then(|| (tag(), entity())) {
            Some((Some((tag, text)), _)) => (tag.len(), text.chars().next()),
            Some((_, Some((entity, c)))) => (entity.len(), Some(*c)),
            _ => (1, Some(glyph.c)),
        };
        plain.extend(text.map(|c| Glyph { c, span: glyph.span.to(row[at + length - 1].span) }));
        at += length;
    }
    *row = plain;
}
