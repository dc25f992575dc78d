//! Places in a program's text.

use std::ops::Range;

/// A range of bytes in the text that a term was read from. A term that was built, not read, has [`Span::NONE`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    start: u32,
    end: u32,
}

/// A line and a column, both counted in characters from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Span {
    /// No place at all.
    pub const NONE: Span = Span { start: 0, end: 0 };

    /// The bytes from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Span {
        let clamp = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Span { start: clamp(start), end: clamp(end.max(start)) }
    }

    /// The bytes, for slicing the text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end.max(self.end) }
    }

    /// Where the span starts in `source`.
    ///
    /// ```
    /// let source = "1 +\n  * 2";
    /// let position = rungs_syntax::parse(source).unwrap_err().span().position(source);
    /// assert_eq!((position.line, position.column), (2, 3));
    /// ```
    pub fn position(self, source: &str) -> Position {
        let mut position = Position { line: 1, column: 1 };
        for (offset, c) in source.char_indices().take_while(|&(offset, _)| offset < self.start as usize) {
            if c == '\n' || c == '\r' && !source[offset..].starts_with("\r\n") {
                position = Position { line: position.line + 1, column: 1 };
            } else {
                position.column += 1;
            }
        }
        position
    }
}
