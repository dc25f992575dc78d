//! What would interrupt the textbook: parsing, printing, and converting its terms.

use crate::textbook::Bae;

rungs_core::textbook! {
    Bae { Num(n), Plus(l, r), Minus(l, r), Id(x), Bind(x, a, body) }
}
