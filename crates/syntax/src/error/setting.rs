//! What an error can say of the settings that it arose under, without naming anybody's flags or menus.

use crate::Stage;

/// A setting that would get past an error. A front end tells its user how to change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// A higher limit on fuel, which also stops the clock.
    Fuel,
    /// A higher limit on depth.
    Depth,
    /// A higher limit on memory.
    Memory,
    /// A higher limit on the bits of a number.
    Bits,
    /// A higher limit on the size of a result.
    Size,
    /// Either meaning of minus under which going below zero is no error.
    BelowZero,
    /// Integers, for a negative literal.
    NegativeLiteral,
    /// The semantics that the error's help speaks of: the name of an option, and its value.
    Semantics(&'static str, &'static str),
    /// This stage.
    Stage(Stage),
    /// The engine of this name.
    Engine(&'static str),
    /// Reading PLAI's notation.
    Plai,
    /// Reading each letter of a lambda term as a name.
    Letters,
    /// Asking only about some constructs.
    Only,
    /// Another notation for the programs that a command is sent.
    Send,
}
