//! A record of a model's run, so that two runs can be laid side by side.

use rungs_syntax::Span;

use crate::Answer;

/// One thing that a run does with the part of the program at `span`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    /// Where the part is written.
    pub span: Span,
    /// What is done with it.
    pub action: Action,
}

/// What a run does with a part of the program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// It starts on it.
    Begins,
    /// It has this value or type for it, or an error.
    Gives(Answer),
    /// The part has raised this value.
    Raises(Answer),
}

#[derive(Default)]
pub(crate) struct Log {
    pub(super) events: Vec<Event>,
    /// Of each part that has been begun and not ended, outermost first.
    open: Vec<Span>,
}

impl Log {
    pub(super) fn begin(&mut self, span: Span) {
        self.note(span, Action::Begins);
        self.open.push(span);
    }

    pub(super) fn end(&mut self, action: Action) {
        if let Some(span) = self.open.pop() {
            self.note(span, action);
        }
    }

    /// Records an event, but only for a term of the source. One that a mutation made has no span, and the parts of an
    /// expanded derived form repeat the span of the form.
    fn note(&mut self, span: Span, action: Action) {
        if span != Span::NONE && self.open.last() != Some(&span) {
            self.events.push(Event { span, action });
        }
    }
}
