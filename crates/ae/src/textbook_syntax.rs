//! What would interrupt the textbook: parsing, printing, and converting its terms.

use crate::textbook::Ae;

rungs_core::textbook! {
    Ae { Num(n), Plus(l, r), Minus(l, r) }
}
