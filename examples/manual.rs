//! The Rust code of the README and the manual, run as doctests.

#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/one-program.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/analyses.md")]
#[cfg(doctest)]
struct Manual;
