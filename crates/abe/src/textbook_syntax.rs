//! Parsing, printing and conversions for the terms of `textbook.rs`, kept here so that it stays short.

use crate::TypeNode;
use crate::textbook::{Abe, Type};

rungs_core::textbook! {
    Abe {
        Num(n), Plus(l, r), Minus(l, r),
        Boolean(b), And(l, r), Leq(l, r), IsZero(a), If(test, yes, no),
    }
}

impl From<&Type> for crate::Type {
    fn from(ty: &Type) -> crate::Type {
        Self::from(match ty {
            Type::TNum => TypeNode::Num,
            Type::TBool => TypeNode::Bool,
        })
    }
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        crate::Type::from(self).fmt(f)
    }
}
