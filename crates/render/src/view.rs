//! How a run is shown.

use rungs_engines::internal::Names;
use rungs_syntax::{Expr, Notation};

/// How a trace, a tree or a page writes its terms. By default, as the program's writer would.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct View {
    /// The notation of its terms.
    pub notation: Notation,
    /// Whether functions and derived forms are written out, as the evaluator has them.
    pub unfolds: bool,
    /// How many `bind`s at the start of the program only give its environment, and so are passed over.
    pub given: usize,
    pub(crate) is_for_programs: bool,
}

impl View {
    /// The view that JSON has, which never changes: unfolded, in the notes' notation, and with one rule a construct.
    pub fn for_programs() -> View {
        View { unfolds: true, is_for_programs: true, ..View::default() }
    }

    pub(crate) fn names(self, program: &Expr) -> Names {
        if self.unfolds { Names::default() } else { Names::of(program) }
    }
}
