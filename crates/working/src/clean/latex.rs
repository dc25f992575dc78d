//! LaTeX as the text that it would print. A command that the tables lack is left as it stands, and is refused when it is read.

use rungs_syntax::internal::stack::deep;

use super::{Glyph, starts_with, text_of};
use crate::notation::{LATEX_FONTS, LATEX_SETTINGS, LATEX_SYMBOLS, is_among, plain};

/// Commands that nobody would write as a lambda with that parameter.
const TELLING: &str = "lambda rightarrow longrightarrow Rightarrow Downarrow vdash mapsto begin texttt mathsf mathtt \
     AxiomC UnaryInfC infer inferrule dfrac frac";

/// Whether the text is LaTeX. What its comments say does not count.
pub(crate) fn is_latex(glyphs: &[Glyph]) -> bool {
    let mut dollars = 0;
    for row in glyphs.split(|glyph| glyph.c == '\n') {
        for at in (0..row.len()).take_while(|&at| !starts_with(&row[at..], "-- ") && row[at].c != '#') {
            dollars += usize::from(row[at].c == '$');
            if dollars > 1 || command(&row[at..]).is_some_and(|name| is_among(&name, TELLING)) {
                return true;
            }
        }
    }
    false
}

/// The name of the command that `glyphs` start with, if that is made of letters.
pub(crate) fn command(glyphs: &[Glyph]) -> Option<String> {
    let (_, rest) = glyphs.split_first().filter(|(first, _)| first.c == '\\')?;
    let length = rest.iter().take_while(|glyph| glyph.c.is_ascii_alphabetic()).count();
    (length > 0).then(|| text_of(&rest[..length]))
}

/// What is between the `open` that comes next and its partner, and what follows that.
pub(crate) fn group(glyphs: &[Glyph], open: char) -> Option<(&[Glyph], &[Glyph])> {
    let close = if open == '{' { '}' } else { ']' };
    let start = glyphs.iter().position(|glyph| !glyph.c.is_whitespace()).filter(|&at| glyphs[at].c == open)?;
    let (mut depth, mut at) = (0, start);
    loop {
        match glyphs.get(at)?.c {
            '\\' => at += 1,
            c if c == open => depth += 1,
            c if c == close && depth == 1 => return Some((&glyphs[start + 1..at], &glyphs[at + 1..])),
            c if c == close => depth -= 1,
            _ => {}
        }
        at += 1;
    }
}

/// Past an argument in square brackets, if one comes at once.
pub(crate) fn after_option(glyphs: &[Glyph]) -> &[Glyph] {
    group(glyphs, '[').filter(|_| starts_with(glyphs, "[")).map_or(glyphs, |(_, rest)| rest)
}

/// What `glyphs` print.
pub(crate) fn typeset(mut glyphs: &[Glyph]) -> Vec<Glyph> {
    let mut printed = Vec::new();
    while let Some(&first) = glyphs.first() {
        let (text, rest) = match (command(glyphs), first.c, glyphs.get(1).map(|glyph| glyph.c)) {
            (Some(name), ..) => deep(|| run(&name, &glyphs[1 + name.len()..], first, &mut printed)),
            // Markdown needs the backslash of `\[` doubled.
            (_, '\\', Some('\\'))
                if glyphs.get(2).is_some_and(|glyph| "[]()".contains(glyph.c))
                    && glyphs.get(3).is_none_or(|glyph| !glyph.c.is_ascii_digit() && !".-".contains(glyph.c)) =>
            {
                (String::new(), &glyphs[3..])
            }
            (_, '\\', Some('\\')) => ("\n".into(), past_the_row(after_option(&glyphs[2..]))),
            (_, '\\', Some(' ' | ',' | ';' | ':' | '>' | '\n')) => (" ".into(), &glyphs[2..]),
            (_, '\\', Some('!' | '(' | ')' | '[' | ']')) => (String::new(), &glyphs[2..]),
            (_, '\\', Some(c)) => (c.into(), &glyphs[2..]),
            (_, '%', _) => {
                (String::new(), &glyphs[glyphs.iter().position(|glyph| glyph.c == '\n').unwrap_or(glyphs.len())..])
            }
            (_, '&', Some('&')) => ("    ".into(), &glyphs[2..]),
            (_, '&' | '~', _) => (" ".into(), &glyphs[1..]),
            // What follows a subscript is no part of it.
            (_, '_' | '^', Some('{')) if group(&glyphs[1..], '{').is_some() => {
                let (script, rest) = group(&glyphs[1..], '{').unwrap_or_default();
                printed.push(first);
                printed.extend(deep(|| typeset(script)).into_iter().filter(|glyph| glyph.c != ' '));
                (if rest.first().is_some_and(|glyph| glyph.c.is_alphanumeric()) { " " } else { "" }.into(), rest)
            }
            (_, '$' | '{' | '}', _) => (String::new(), &glyphs[1..]),
            (_, c, _) => (c.into(), &glyphs[1..]),
        };
        let span = first.span.to(glyphs[glyphs.len() - rest.len() - 1].span);
        printed.extend(text.chars().map(|c| Glyph { c, span }));
        glyphs = rest;
    }
    printed
}

/// Past the end of the source's row, if nothing more is on it. Otherwise a `\\` there would make an empty row.
fn past_the_row(glyphs: &[Glyph]) -> &[Glyph] {
    let spaces = glyphs.iter().take_while(|glyph| glyph.c == ' ').count();
    if starts_with(&glyphs[spaces..], "\n") { &glyphs[spaces + 1..] } else { glyphs }
}

/// Does the command `name`, which `rest` follows. It gives a last text to print, and what is left.
fn run<'g>(name: &str, rest: &'g [Glyph], backslash: Glyph, printed: &mut Vec<Glyph>) -> (String, &'g [Glyph]) {
    let argument = group(after_option(rest), '{');
    match (name, argument) {
        ("char", _) => {
            let digits = rest.iter().take_while(|glyph| glyph.c.is_ascii_digit()).count();
            let c = text_of(&rest[..digits]).parse().ok().and_then(char::from_u32).unwrap_or('?');
            // In the typewriter font, that is where the backtick is.
            (if c == '\u{12}' { '`' } else { c }.into(), &rest[digits..])
        }
        ("begin", Some((it, after))) if is_among(&text_of(it), "array tabular alignat alignat*") => {
            (String::new(), group(after, '{').map_or(after, |(_, after)| after))
        }
        (_, Some((_, after))) if is_among(name, LATEX_SETTINGS) => (String::new(), after),
        ("xrightarrow" | "xRightarrow", Some((label, after))) => (format!("→_{} ", label_of(label)), after),
        ("overset" | "stackrel" | "underset", Some((label, after))) => {
            let Some((sign, after)) = group(after, '{') else { return (format!("\\{name}"), rest) };
            (format!("{}_{} ", text_of(&typeset(sign)).trim(), label_of(label)), after)
        }
        (_, Some((inside, after))) if is_among(name, LATEX_FONTS) => {
            printed.extend(typeset(inside));
            let remark = after.get(1..).filter(|_| name.ends_with("brace")).and_then(|rest| group(rest, '{'));
            (String::new(), remark.map_or(after, |(_, after)| after))
        }
        _ => match plain(LATEX_SYMBOLS, name) {
            Some(text) => (text.into(), rest),
            None => {
                printed.push(Glyph { c: UNKNOWN, ..backslash });
                (name.into(), rest)
            }
        },
    }
}

/// Stands for the backslash of a command that we do not know, which must not be read as a lambda.
pub(crate) const UNKNOWN: char = '⧵';

fn label_of(glyphs: &[Glyph]) -> String {
    text_of(&typeset(glyphs)).chars().filter(|&c| c.is_alphanumeric() || c == '*').collect()
}
