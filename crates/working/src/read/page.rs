//! The page: a fair copy of an exercise in our own spelling, which is what the grammar reads.

use std::ops::Range;

use rungs_syntax::Span;

use crate::words::{Word, span_of};

#[derive(Debug, Default)]
pub(crate) struct Page {
    pub(crate) text: String,
    /// Each piece of the text, in order, with the part of the source that it stands for.
    origins: Vec<(Range<usize>, Span)>,
}

impl Page {
    /// Copies `words` on to a new row, and gives where they start.
    pub(super) fn write(&mut self, words: &[Word]) -> usize {
        self.text.push('\n');
        let has_rows = words.iter().skip(1).any(|word| word.starts_a_row);
        let mut start = None;
        for word in words {
            if word.starts_a_row && start.is_some() {
                self.text.push('\n');
            }
            let spaces = if has_rows && (word.starts_a_row || start.is_none()) { word.column } else { word.gap.min(1) };
            // The `{-5}` of `eval [] {-5}` starts no comment.
            let spaces = spaces.max(usize::from(word.is("-") && self.text.ends_with('{')));
            self.text.extend(std::iter::repeat_n(' ', spaces));
            start = start.or(Some(self.text.len()));
            self.push(&word.text, word.span);
            // A comment that was meant as an operator draws a warning, so it is copied too.
            if let Some((span, comment)) =
                word.comment.as_ref().filter(|(_, text)| text.trim_start().starts_with(['-', '#']))
            {
                self.push(comment, *span);
                self.text.push('\n');
            }
        }
        start.unwrap_or(self.text.len())
    }

    /// A span that stands for all of `words`.
    pub(super) fn place(&mut self, words: &[Word]) -> Span {
        self.push(" ", span_of(words))
    }

    pub(super) fn push(&mut self, text: &str, origin: Span) -> Span {
        let start = self.text.len();
        self.text += text;
        self.origins.push((start..self.text.len(), origin));
        Span::new(start, self.text.len())
    }

    /// The part of the source that `span` of the page stands for.
    pub(crate) fn origin(&self, span: Span) -> Span {
        let Range { start, end } = span.range();
        let first = self.origins.partition_point(|(piece, _)| piece.end <= start);
        let in_source = |(piece, origin): &(Range<usize>, Span)| match origin.range() {
            // Where a piece was copied as it stood, a part of it has a place too.
            whole if whole.len() == piece.len() => {
                whole.start + start.saturating_sub(piece.start)..whole.end - piece.end.saturating_sub(end)
            }
            whole => whole,
        };
        let pieces = self.origins[first..].iter().take_while(|(piece, _)| piece.start < end).map(in_source);
        match pieces.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)) {
            _ if span == Span::NONE => span,
            Some(range) => Span::new(range.start, range.end),
            None => self.origins[..first]
                .last()
                .map_or(Span::NONE, |(_, span)| Span::new(span.range().end, span.range().end)),
        }
    }
}
