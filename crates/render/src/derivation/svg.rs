//! A proof tree as a picture. Each text is stretched to its columns, so the lines fit whichever font is found.

use unicode_width::UnicodeWidthStr;

use super::Proof;
use super::layout::{Placed, lay_out};
use super::parts::split;

/// In pixels.
const COLUMN: usize = 9;
const LEVEL: usize = 32;
const MARGIN: usize = 18;

/// The widest picture, and the columns for each of the three parts of a judgement in it.
const WIDTH: usize = 1600;
const ROOM: usize = 50;

pub(crate) fn write(roots: &[Proof]) -> String {
    let (mut body, mut width, mut top) = (String::new(), 0, MARGIN);
    for (name, tree) in roots.iter().flat_map(|root| split(root, ROOM, (WIDTH - 2 * MARGIN) / COLUMN)) {
        if let Some(name) = name {
            body += &format!("<text x=\"{MARGIN}\" y=\"{}\" font-weight=\"bold\">{name} =</text>\n", top + 14);
            top += MARGIN;
        }
        let (placed, columns) = lay_out(&tree, ROOM);
        let levels = placed.iter().map(|it| it.level + 1).max().unwrap_or(1);
        body += &draw(&placed, top + (levels - 1) * LEVEL);
        (width, top) = (width.max(columns * COLUMN + 2 * MARGIN), top + levels * LEVEL + MARGIN);
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{top}\" viewBox=\"0 0 {width} {top}\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"15\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>"
    )
}

/// One tree, whose root's row starts at the height `bottom`.
fn draw(placed: &[Placed<'_>], bottom: usize) -> String {
    let mut svg = String::new();
    for it in placed {
        let (x, bar) = (|column| MARGIN + column * COLUMN, bottom - it.level * LEVEL + 6);
        let ink = if it.proof.has_failed() { "#b3261e" } else { "#1c1b1a" };
        let (text, length) = (escape(&it.judgement), it.judgement.width() * COLUMN);
        svg += &format!(
            "<text x=\"{}\" y=\"{}\" textLength=\"{length}\" fill=\"{ink}\">{text}</text>\n",
            x(it.column),
            bar + 20
        );
        if !it.proof.rule.is_empty() {
            let (from, to, rule) = (x(it.bar.start), x(it.bar.end), &it.proof.rule);
            svg += &format!("<path d=\"M{from} {bar}.5H{to}\" stroke=\"{ink}\"/>\n");
            svg +=
                &format!("<text x=\"{}\" y=\"{}\" font-size=\"12\" fill=\"#1f5fa8\">{rule}</text>\n", to + 5, bar + 4);
        }
    }
    svg
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
