//! Matching what a file declares to what we know: its constructors to our constructs, and its functions to their roles.

mod calls;
mod language;
mod names;

pub(crate) use calls::{Call, Leaf, guess_role};
pub(crate) use language::{Field, Language, Languages, Spelling, TypeForm};
