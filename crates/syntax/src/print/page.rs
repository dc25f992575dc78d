//! Where a printer writes: one line of text, with the places marked where `pretty` may break it.

use std::fmt::{Display, Write};
use std::ops::Range;

use pretty::{Arena, DocAllocator};

use crate::limits::stack::deep;
use crate::{Expr, Span};

/// Groups nested deeper than this stay on one line, or indentation would make the text quadratic in the term.
const MAX_GROUP_DEPTH: usize = 40;

#[derive(Clone, Copy, Debug)]
enum Event {
    /// Starts a group with this indent. Either all of a group's breaks become new lines, or none do.
    Open(isize),
    Close,
    /// A space that may become a new line.
    Break,
}

#[derive(Debug, Default)]
pub(super) struct Page {
    text: String,
    /// Each at its offset in `text`; `None` if the text will stay on one line.
    events: Option<Vec<(usize, Event)>>,
    depth: usize,
    /// The number of characters after which the text is cut short.
    cut: Option<usize>,
    /// The span of the subterm to look for.
    mark: Option<Span>,
    /// Where in `text` that subterm was written.
    marked: Option<Range<usize>>,
}

impl Page {
    pub(super) fn new(wrapping: bool, cut: Option<usize>, mark: Option<Span>) -> Page {
        Page { events: (wrapping && cut.is_none()).then(Vec::new), cut, mark, ..Page::default() }
    }

    pub(super) fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }

    pub(super) fn show(&mut self, item: impl Display) {
        write!(self.text, "{item}").expect("a string takes any text");
    }

    pub(super) fn space(&mut self) {
        self.record(Event::Break);
        self.text.push(' ');
    }

    pub(super) fn open(&mut self, indent: isize) {
        self.depth += 1;
        self.record(Event::Open(indent));
    }

    pub(super) fn close(&mut self) {
        self.record(Event::Close);
        self.depth -= 1;
    }

    fn record(&mut self, event: Event) {
        if let Some(events) = &mut self.events
            && self.depth <= MAX_GROUP_DEPTH
        {
            events.push((self.text.len(), event));
        }
    }

    /// Whether the text is certainly longer than `cut` characters. It counts bytes, of which a character has at most
    /// four.
    pub(super) fn is_full(&self) -> bool {
        self.cut.is_some_and(|cut| self.text.len() / 4 > cut)
    }

    /// Whether nothing but opening brackets has been written.
    pub(super) fn is_at_start(&self) -> bool {
        self.text.bytes().rev().all(|byte| byte == b'(')
    }

    pub(super) fn is_marked(&self, t: &Expr) -> bool {
        self.mark == Some(t.span())
    }

    /// Calls `write` to write `t`, with room on the stack, unless the page is full. If `t` is the marked subterm,
    /// records where it was written.
    pub(super) fn term(&mut self, t: &Expr, write: impl FnOnce(&mut Page)) {
        let start = self.text.len();
        if !self.is_full() {
            deep(|| write(self));
        }
        if self.is_marked(t) && self.marked.as_ref().is_none_or(|earlier| earlier.start >= start) {
            self.marked = Some(start..self.text.len());
        }
    }

    fn cut_at(&self) -> Option<usize> {
        Some(self.text.char_indices().nth(self.cut?)?.0)
    }

    pub(super) fn marked(&self) -> Option<Range<usize>> {
        let end = self.cut_at().unwrap_or(self.text.len());
        self.marked.as_ref().map(|range| range.start.min(end)..range.end.min(end))
    }

    pub(super) fn finish(self, width: Option<usize>) -> String {
        match (self.cut_at(), self.events.as_deref().zip(width)) {
            (Some(end), _) => format!("{}…", &self.text[..end]),
            (None, Some((events, width))) if self.text.len() > width => wrap(&self.text, events, width),
            _ => self.text,
        }
    }
}

fn wrap(text: &str, events: &[(usize, Event)], width: usize) -> String {
    let arena = Arena::<()>::new();
    // Each open group's indent and its parts so far. Parts are joined from the right, which `pretty` walks in order.
    let mut groups = vec![(0, Vec::new())];
    let mut written = 0;
    for &(offset, event) in events.iter().chain(&[(text.len(), Event::Close)]) {
        let Some((_, parts)) = groups.last_mut() else { break };
        if offset > written {
            parts.push(arena.text(&text[written..offset]).into_doc());
        }
        written = offset;
        match event {
            Event::Open(indent) => groups.push((indent, Vec::new())),
            Event::Break => {
                parts.push(arena.line().into_doc());
                written += 1;
            }
            Event::Close => {
                let Some((indent, parts)) = groups.pop() else { break };
                let joined = parts
                    .into_iter()
                    .rev()
                    .fold(arena.nil(), |rest, part| pretty::DocBuilder(&arena, part.into()).append(rest));
                let group = joined.nest(indent).group().into_doc();
                match groups.last_mut() {
                    Some((_, outer)) => outer.push(group),
                    None => return group.pretty(width.min(1 << 16)).to_string(),
                }
            }
        }
    }
    text.to_owned()
}
