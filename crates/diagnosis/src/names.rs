//! The names of the mistakes and choices that other code asks after. The catalogue uses these too, so that the compiler catches
//! a misspelling, and a search finds every place that treats one of them specially.

pub const CAPTURING_FIX: &str = "capturing-fix";
pub const DYNAMIC_SCOPE: &str = "dynamic-scope";
pub const IF_EVALUATES_BOTH_BRANCHES: &str = "if-evaluates-both-branches";
pub const LAZINESS: &str = "laziness";
pub const MINUS_STOPS_AT_ZERO: &str = "minus-stops-at-zero";
pub const MISSING_CLAUSE: &str = "missing-clause";
pub const MONOMORPHIC_BIND: &str = "monomorphic-bind";
pub const POLYMORPHIC_REFERENCES: &str = "polymorphic-references";
pub const RECURSIVE_BIND: &str = "recursive-bind";
pub const SHORT_CIRCUIT: &str = "short-circuit";
pub const STRICT_EQUALITY: &str = "strict-equality";
pub const SUBST_CAPTURES: &str = "subst-captures";
pub const THROWS: &str = "throws";
pub const UNDERFLOW: &str = "underflow";
pub const UNTYPED_CELLS: &str = "untyped-cells";
