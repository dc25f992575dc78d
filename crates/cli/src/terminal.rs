//! What depends on who is reading.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use rungs_render::Colour;

use crate::spinner;

/// Colour only on a terminal, and never under `NO_COLOR`.
pub(crate) fn colour_for(stream: &impl IsTerminal) -> Colour {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    if stream.is_terminal() && !refused && !dumb { Colour::On } else { Colour::Off }
}

/// Writes to standard error. If that is closed there is nobody left to tell.
pub(crate) fn complain(text: impl Display) {
    let text = text.to_string();
    let _ = spinner::pausing(|| writeln!(io::stderr(), "{text}"));
}
