//! The names of mistakes, beyond those that the diagnosis knows.

use rungs_diagnosis::internal::known_name;
use rungs_diagnosis::names;
use rungs_syntax::Result;

/// The mistakes that are found in files alone, since no line of output could show them.
pub(crate) const UNSOUND_REWRITE: &str = "unsound-rewrite";
pub(crate) const MISSED_REWRITE: &str = "missed-rewrite";

pub(crate) const OWN_MISTAKES: [(&str, &str); 3] = [
    (
        names::THROWS,
        "It throws an exception, though its result can say that it failed. Give `Nothing` or `Left`, and pass on an operand's.",
    ),
    (UNSOUND_REWRITE, "The rewrite changes the answer. A rule must hold for every operand, 0 and 1 too."),
    (MISSED_REWRITE, "The reference simplifies this further. Is a rule missing, or a call on a subterm?"),
];

/// It is an error if no choice or mistake has this name.
pub(crate) fn require_known(name: &str) -> Result<()> {
    if OWN_MISTAKES.iter().any(|(own, _)| *own == name) { Ok(()) } else { known_name(name).map(drop) }
}
