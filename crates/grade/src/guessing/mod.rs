//! What can be guessed of a file from its declarations, before any of it is run.

mod candidates;
mod sorts;

pub(crate) use candidates::{Candidate, ToldRole, candidates};
pub(crate) use sorts::Sorts;
