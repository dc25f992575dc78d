//! What can be known of a value.

use std::fmt;

use rungs_core::{Shape, Value};

use super::Domain;

/// What is known of a program's value, if it has one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Prediction<D> {
    /// It is a number, and this is true of it.
    Number(D),
    /// It is this boolean.
    Boolean(bool),
    /// It may be anything.
    #[default]
    Unknown,
}

impl<D: Domain> Prediction<D> {
    /// Whether a run that gave `value` would bear this out.
    pub fn allows(&self, value: &Value) -> bool {
        match (self, value.shape()) {
            (Prediction::Number(fact), Shape::Num(n)) => fact.contains(n),
            (Prediction::Boolean(predicted), Shape::Bool(b)) => *predicted == b,
            _ => matches!(self, Prediction::Unknown),
        }
    }

    /// What is known of a value that is one or the other.
    pub(super) fn join(self, other: Self) -> Self {
        match (self, other) {
            (Prediction::Number(a), Prediction::Number(b)) => Prediction::Number(a.join(&b)),
            (Prediction::Boolean(a), Prediction::Boolean(b)) if a == b => Prediction::Boolean(a),
            _ => Prediction::Unknown,
        }
    }
}

impl<D: fmt::Display> fmt::Display for Prediction<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Prediction::Number(fact) => fact.fmt(f),
            Prediction::Boolean(b) => b.fmt(f),
            Prediction::Unknown => f.write_str("unknown"),
        }
    }
}
