//! Whether text may hold the escape codes of a terminal.

/// Whether text is for a terminal that shows colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Colour {
    /// Plain text.
    #[default]
    Off,
    /// With ANSI escape codes.
    On,
}
