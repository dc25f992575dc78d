//! How many characters are quoted of what a compiler or a submission says, since either may go on without end.

/// An exception's message, or a name, which must fit in a sentence of the feedback.
pub(crate) const PHRASE: usize = 300;
/// Why a program would not start: enough for its cause, without the stack trace.
pub(crate) const PARAGRAPH: usize = 1000;
/// What a compiler says of a file: a screenful, which holds its first few errors.
pub(crate) const SCREEN: usize = 3000;
/// The longest path that Linux takes.
pub(crate) const PATH: usize = 4096;
