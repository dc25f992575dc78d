//! Stubs for a build without the feature `working`, in which no text can contain a closure or a call of `eval`.

use super::Grammar;
use crate::Expr;
use crate::parse::lex::{Fault, Parsed, Token};

pub(crate) enum Insert {}

impl<'s> Grammar<'s> {
    pub(super) fn starts_an_insert(&self, _: Token<'s>) -> bool {
        false
    }

    pub(super) fn insert(&self, _: Token<'s>, _: &'s str) -> Parsed<'s, Expr> {
        Err(nom::Err::Error(Fault::Absent))
    }

    pub(super) fn ends_a_closure(&self, _: Token<'s>) -> bool {
        false
    }

    pub(super) fn starts_closure_environment(&self, _: Token<'s>) -> bool {
        false
    }
}
