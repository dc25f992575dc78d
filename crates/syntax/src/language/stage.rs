//! The rungs of the ladder.

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind};

/// A language of the ladder. Each has all the constructs of those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Arithmetic.
    #[default]
    Ae,
    /// Booleans and `if`.
    Abe,
    /// Names and `bind`.
    Bae,
    /// Functions, pairs and lists.
    Fbae,
    /// Type annotations.
    Typed,
    /// The store.
    Stateful,
    /// Exceptions.
    Control,
}

impl Stage {
    /// Every stage, lowest first.
    pub const ALL: &[Stage] =
        &[Stage::Ae, Stage::Abe, Stage::Bae, Stage::Fbae, Stage::Typed, Stage::Stateful, Stage::Control];

    /// The stage that has every construct.
    #[doc(hidden)]
    pub const TOP: Stage = Stage::ALL[Stage::ALL.len() - 1];

    /// The name that `--stage` takes.
    pub fn name(self) -> &'static str {
        match self {
            Stage::Ae => "ae",
            Stage::Abe => "abe",
            Stage::Bae => "bae",
            Stage::Fbae => "fbae",
            Stage::Typed => "typed",
            Stage::Stateful => "stateful",
            Stage::Control => "control",
        }
    }
}

impl fmt::Display for Stage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Stage {
    type Err = Error;

    fn from_str(name: &str) -> Result<Stage, Error> {
        let stage = Stage::ALL.iter().find(|stage| stage.name().eq_ignore_ascii_case(name));
        stage.copied().ok_or_else(|| Error::new(ErrorKind::Usage, format!("there is no stage `{name}`")))
    }
}
