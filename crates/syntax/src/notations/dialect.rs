//! Whose conventions a text follows.

/// Conventions of a course that change what a text means, not only how it is spelt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Only `bind rec` is recursive.
    #[default]
    Notes,
    /// A `let` of a function is recursive, and a leading `name =` is skipped.
    Nano,
}
