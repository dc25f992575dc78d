//! The language itself: terms, types, names and numbers, with free names and substitution. Start at `node.rs`.

pub(crate) mod construct;
pub(crate) mod equality;
pub(crate) mod expr;
pub(crate) mod form;
pub(crate) mod free;
pub(crate) mod name;
pub(crate) mod node;
pub(crate) mod num;
pub(crate) mod stage;
pub(crate) mod subst;
pub(crate) mod summary;
pub(crate) mod thunk;
pub(crate) mod types;
