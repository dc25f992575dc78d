//! Parsing, printing and conversions for the terms of `textbook.rs`, kept here so that it stays short.

use crate::textbook::Ae;

rungs_core::textbook! {
    Ae { Num(n), Plus(l, r), Minus(l, r) }
}
