//! Parsing, printing and conversions for the terms of `textbook.rs`, kept here so that it stays short.

use crate::textbook::Bae;

rungs_core::textbook! {
    Bae { Num(n), Plus(l, r), Minus(l, r), Id(x), Bind(x, a, body) }
}
