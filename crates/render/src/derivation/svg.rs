//! A proof tree as a picture. Each text is stretched to its columns, so the lines fit whichever font is found.

use unicode_width::UnicodeWidthStr;

use super::Proof;
use super::layout::lay_out;

/// In pixels.
const COLUMN: usize = 9;
const LEVEL: usize = 32;
const MARGIN: usize = 18;

pub(super) fn write(root: &Proof) -> String {
    let (placed, columns) = lay_out(root, 70);
    let levels = placed.iter().map(|it| it.level + 1).max().unwrap_or(1);
    let (width, height) = (columns * COLUMN + 2 * MARGIN, levels * LEVEL + 2 * MARGIN);
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"15\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n"
    );
    for it in &placed {
        let (x, bar) = (|column| MARGIN + column * COLUMN, MARGIN + (levels - 1 - it.level) * LEVEL + 6);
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
    svg + "</svg>"
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
