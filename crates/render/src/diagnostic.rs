//! An error with the lines of the program that it is about.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use rungs_syntax::{Error, Span, Warning};

use crate::Colour;

/// A program longer than this is not handed to the renderer whole: each place gets an excerpt of its own.
const WHOLE: usize = 20_000;
/// How many bytes of its line an excerpt keeps on each side of a place, and of the place itself.
const MARGIN: usize = 60;

/// `error` in the manner of rustc: the cause, the place in `source` (which is called `name`), notes and a hint.
pub fn diagnostic(error: &Error, name: &str, source: &str, colour: Colour) -> String {
    let kind = error.kind().to_string();
    let title = Group::with_title(Level::ERROR.primary_title(error.message()).id(&kind));
    let notes = error.notes().map(|(span, note)| (AnnotationKind::Context, span, note));
    draw(
        title,
        [(AnnotationKind::Primary, error.span(), "")].into_iter().chain(notes),
        error.help(),
        name,
        source,
        colour,
    )
}

/// `warning`, set out as a [`diagnostic`] is.
pub fn warning(warning: &Warning, name: &str, source: &str, colour: Colour) -> String {
    let title = Group::with_title(Level::WARNING.primary_title(warning.message()));
    draw(title, [(AnnotationKind::Primary, warning.span(), "")].into_iter(), Some(warning.help()), name, source, colour)
}

fn draw<'a>(
    mut group: Group<'a>,
    places: impl Iterator<Item = (AnnotationKind, Span, &'a str)>,
    help: Option<&'a str>,
    name: &'a str,
    source: &'a str,
    colour: Colour,
) -> String {
    let places: Vec<_> = places
        .filter(|(_, span, _)| *span != Span::NONE && source.is_char_boundary(span.range().start))
        .map(|(kind, span, note)| (kind, widened(source, span), note))
        .collect();
    let mark =
        |kind: AnnotationKind, range, note| kind.span(range).label(Some(note).filter(|note: &&str| !note.is_empty()));
    if source.len() > WHOLE {
        for &(kind, span, note) in &places {
            let (text, range) = excerpt(source, span.range());
            let position = span.position(source);
            let origin = format!("at {name}:{}:{}", position.line, position.column);
            let shown = Snippet::source(text).line_start(position.line).annotation(mark(kind, range, note));
            group = group.element(shown).element(Level::NOTE.message(origin));
        }
    } else if !places.is_empty() {
        let marks = places.iter().map(|&(kind, span, note)| mark(kind, span.range(), note));
        group = group.element(Snippet::source(source).path(name).annotations(marks));
    }
    let group = group.elements(help.map(|help| Level::HELP.message(help)));
    let text = if colour == Colour::On { Renderer::styled() } else { Renderer::plain() }.render(&[group]);
    // With no text to show, the margin's bar would stand alone.
    let is_a_lone_bar = |row: &str| places.is_empty() && row.contains('|') && !row.contains(':');
    text.lines()
        .enumerate()
        .filter(|&(n, row)| n != 1 || !is_a_lone_bar(row))
        .map(|(_, row)| row)
        .collect::<Vec<_>>()
        .join("\n")
}

/// The start of `place` with a little of its line around it, and where the place is in that.
fn excerpt(source: &str, place: Range<usize>) -> (&str, Range<usize>) {
    let boundary = |offset: usize| (0..=offset.min(source.len())).rfind(|&n| source.is_char_boundary(n)).unwrap_or(0);
    let line_start = source[..place.start].rfind('\n').map_or(0, |n| n + 1);
    let line_end = source[place.start..].find('\n').map_or(source.len(), |n| place.start + n);
    let start = boundary(place.start.saturating_sub(MARGIN)).max(line_start);
    let end = boundary(place.start + MARGIN).min(line_end);
    (&source[start..end], place.start - start..place.end.min(end) - start)
}

/// A span that ends inside a word or a character is stretched to the end of it.
fn widened(source: &str, span: Span) -> Span {
    let Range { start, end } = span.range();
    let word = if end == start + 1 { source[start..].find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(0) } else { 0 };
    Span::new(
        start,
        (end.max(start + word)..source.len()).find(|&n| source.is_char_boundary(n)).unwrap_or(source.len()),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_with_no_place_has_no_bar() {
        let error = Error::new(rungs_syntax::ErrorKind::Usage, "no").with_help("a | b");
        assert_eq!(diagnostic(&error, "", "", Colour::Off), "error[usage]: no\n = help: a | b");
    }
}
