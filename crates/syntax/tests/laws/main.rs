//! The laws of syntax alone: what is printed reads back, and substitution never captures.

mod printing;
mod reading_back;
mod substitution;
