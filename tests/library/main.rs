//! The library as a Rust program meets it, through public items only.

mod embedding;
mod forms;
mod rules_run;
mod storing;
mod textbooks;
mod unguarded;
