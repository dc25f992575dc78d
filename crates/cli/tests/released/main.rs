//! A user of each release: code and scripts that worked with it, and so must work for ever.
//!
//! This crate is only ever added to. If a change needs an edit here, the change breaks somebody. `just semver` checks
//! the rest of the public items.

mod first_api;
mod first_command;
mod second_api;
mod second_command;
mod third_api;
mod third_command;
