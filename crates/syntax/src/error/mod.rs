//! The one error type of every rungs crate.

pub(crate) mod cause;
pub(crate) mod setting;
pub(crate) mod span;

use std::fmt;

use crate::error::cause::Cause;
use crate::error::setting::Setting;
use crate::{Position, Span};

/// A result whose error is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What sort of thing went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is no program.
    Syntax,
    /// The program uses a construct of a later stage.
    Stage,
    /// A free name was reached at run time or seen by the type checker.
    Unbound,
    /// The type checker rejects the program.
    Type,
    /// At run time, a value was of the wrong kind.
    Mismatch,
    /// Below zero, division by zero, or a negative exponent.
    Arithmetic,
    /// `head []` or `tail []`.
    EmptyList,
    /// The program ran `bang`.
    Bang,
    /// One of the [`Limits`](crate::Limits) was reached.
    Limit,
    /// A step of a chain or a proof does not hold.
    Invalid,
    /// A proof that must end in normal form does not.
    Unfinished,
    /// Two definitions, or two proofs, have one name.
    Duplicate,
    /// The request makes no sense, whatever the program: dynamic scope by substitution, say.
    Usage,
    /// A file could not be read or written.
    File,
    /// A function of the host program failed. The message is the host's own.
    Host,
    /// The program raised a value, and no `try` caught it.
    Raised,
    /// Written work could be read, but we could not tell whether it is right.
    Undecided,
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            ErrorKind::Syntax => "syntax",
            ErrorKind::Stage => "stage",
            ErrorKind::Unbound => "unbound",
            ErrorKind::Type => "type",
            ErrorKind::Mismatch => "mismatch",
            ErrorKind::Arithmetic => "arithmetic",
            ErrorKind::EmptyList => "empty-list",
            ErrorKind::Bang => "bang",
            ErrorKind::Limit => "limit",
            ErrorKind::Invalid => "invalid",
            ErrorKind::Unfinished => "unfinished",
            ErrorKind::Duplicate => "duplicate",
            ErrorKind::Usage => "usage",
            ErrorKind::File => "file",
            ErrorKind::Host => "host",
            ErrorKind::Raised => "raised",
            ErrorKind::Undecided => "undecided",
        })
    }
}

/// An error with a kind, a message and a place.
///
/// Two errors are `==` when they are of the same kind. That is the sense in which two evaluators agree on a failing
/// program, so their results can be compared whole.
///
/// ```
/// let error = rungs_syntax::parse("(1 + 2").unwrap_err();
/// assert_eq!(error.kind(), rungs_syntax::ErrorKind::Syntax);
/// assert_eq!(error.message(), "expected `)`, found the end of the program");
/// ```
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    span: Span,
    position: Option<Position>,
    notes: Vec<(Span, String)>,
    help: Option<String>,
    settings: Vec<Setting>,
    cause: Option<Cause>,
    incomplete: bool,
    is_interrupt: bool,
    is_endless: bool,
}

impl Error {
    /// An error that has no place yet.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        let message = message.into();
        Error(Box::new(Details {
            kind,
            message,
            span: Span::NONE,
            position: None,
            notes: Vec::new(),
            help: None,
            settings: Vec::new(),
            cause: None,
            incomplete: false,
            is_interrupt: false,
            is_endless: false,
        }))
    }

    /// The error of work that was stopped from outside, as by Ctrl-C.
    #[cold]
    #[doc(hidden)]
    pub fn interrupt() -> Error {
        let mut error = Error::new(ErrorKind::Limit, "interrupted");
        error.0.is_interrupt = true;
        error
    }

    /// Whether it was made by [`Error::interrupt`].
    #[doc(hidden)]
    pub fn is_interrupt(&self) -> bool {
        self.0.is_interrupt
    }

    /// The error of a run that has been seen to go round in a circle.
    #[cold]
    pub(crate) fn endless() -> Error {
        let mut error =
            Error::new(ErrorKind::Limit, "this never ends: the run has come back here with nothing changed");
        error.0.is_endless = true;
        error
    }

    /// Whether the run is known never to end. After any other limit, it might have.
    #[doc(hidden)]
    pub fn is_endless(&self) -> bool {
        self.0.is_endless
    }

    /// Says why it arose.
    #[doc(hidden)]
    #[must_use]
    pub fn because(mut self, cause: Cause) -> Error {
        self.0.cause = Some(cause);
        self
    }

    /// Why it arose, if its kind has several causes.
    #[doc(hidden)]
    pub fn known_cause(&self) -> Option<&Cause> {
        self.0.cause.as_ref()
    }

    /// Places the error, unless it has a place already: the innermost term that fails gets the blame.
    #[cold]
    pub fn at(mut self, span: Span) -> Error {
        if self.0.span == Span::NONE {
            self.0.span = span;
        }
        self
    }

    /// Works out the line and column of its place in `source`, which it then prints too. An error from a parser, or from
    /// running what a stage's `parse` gave, has them already.
    ///
    /// ```
    /// let source = "1 +\n  true";
    /// let error = rungs_syntax::parse(source)?.check_stage(rungs_syntax::Stage::Ae).unwrap_err();
    /// assert!(error.with_source(source).to_string().ends_with("at line 2, column 3"));
    /// # Ok::<(), rungs_syntax::Error>(())
    /// ```
    #[must_use]
    pub fn with_source(mut self, source: &str) -> Error {
        if self.0.span != Span::NONE {
            self.0.position = Some(self.0.span.position(source));
        }
        self
    }

    /// Points at a second place that bears on the error.
    pub fn with_note(mut self, span: Span, note: impl Into<String>) -> Error {
        self.0.notes.push((span, note.into()));
        self
    }

    /// Says what to do about the error.
    pub fn with_help(mut self, help: impl Into<String>) -> Error {
        self.0.help = Some(help.into());
        self
    }

    /// The same error, with another cause.
    #[doc(hidden)]
    pub fn reworded(mut self, message: impl Into<String>) -> Error {
        self.0.message = message.into();
        self
    }

    /// Notes a setting that would get past the error.
    #[doc(hidden)]
    pub fn with_setting(mut self, setting: Setting) -> Error {
        self.0.settings.push(setting);
        self
    }

    /// The settings that would get past it.
    #[doc(hidden)]
    pub fn settings(&self) -> &[Setting] {
        &self.0.settings
    }

    /// The same error, for which no setting would be enough.
    #[doc(hidden)]
    pub fn without_settings(mut self) -> Error {
        self.0.settings.clear();
        self
    }

    /// The same error with no place and no notes, so that it can be told of another text.
    #[doc(hidden)]
    pub fn unplaced(mut self) -> Error {
        (self.0.span, self.0.position) = (Span::NONE, None);
        self.without_notes()
    }

    /// The same error, told of a text in which each of its spans has another `place`.
    #[doc(hidden)]
    pub fn moved(mut self, place: impl Fn(Span) -> Span) -> Error {
        (self.0.span, self.0.position) = (place(self.0.span), None);
        self.0.notes.iter_mut().for_each(|(span, _)| *span = place(*span));
        self
    }

    pub(crate) fn without_notes(mut self) -> Error {
        self.0.notes.clear();
        self
    }

    pub(crate) fn incomplete_if(mut self, incomplete: bool) -> Error {
        self.0.incomplete = incomplete;
        self
    }

    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it went wrong.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// Other places that bear on the error.
    pub fn notes(&self) -> impl Iterator<Item = (Span, &str)> {
        self.0.notes.iter().map(|(span, note)| (*span, note.as_str()))
    }

    /// What to do about it, if that is known.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Whether this is a syntax error that more text could mend.
    pub fn is_incomplete(&self) -> bool {
        self.0.incomplete
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Error) -> bool {
        self.kind() == other.kind()
    }
}

impl Eq for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} error: {}", self.kind(), self.message())?;
        if let Some(Position { line, column }) = self.0.position {
            write!(f, ", at line {line}, column {column}")?;
        }
        Ok(())
    }
}

/// As text too, so that `unwrap` reads well.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")?;
        if self.span() != Span::NONE && self.0.position.is_none() {
            write!(f, ", at bytes {:?}", self.span().range())?;
        }
        self.help().map_or(Ok(()), |help| write!(f, "; help: {help}"))
    }
}

impl std::error::Error for Error {}
