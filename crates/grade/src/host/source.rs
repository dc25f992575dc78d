//! Where a function's clauses are, in words that do not depend on the host language.

use std::ops::RangeInclusive;

use crate::tree::{Label, Word};

/// The text of one top-level function or constant.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) file: String,
    pub(crate) lines: RangeInclusive<usize>,
    /// The names that it uses and does not bind.
    pub(crate) mentions: Vec<String>,
    /// Its equations and the alternatives of its `case`s, in order.
    pub(crate) clauses: Vec<Clause>,
    /// The indices of the parameters that it takes apart.
    pub(crate) inspected: Vec<usize>,
    /// Whether it is still only a placeholder, such as `undefined`.
    pub(crate) is_stub: bool,
    /// The same for two definitions that differ only in layout, comments and the names of their variables.
    pub(crate) fingerprint: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub(crate) lines: RangeInclusive<usize>,
    pub(crate) patterns: Vec<Pattern>,
    /// The index of the clause that it is inside.
    pub(crate) within: Option<usize>,
    pub(crate) mentions: Vec<String>,
    pub(crate) is_stub: bool,
    pub(crate) fingerprint: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Pattern {
    Any,
    /// It may have fewer parts than the node that it matches.
    Node(Label, Vec<Pattern>),
}

impl Default for Definition {
    fn default() -> Definition {
        Definition {
            file: String::new(),
            lines: 0..=0,
            mentions: Vec::new(),
            clauses: Vec::new(),
            inspected: Vec::new(),
            is_stub: false,
            fingerprint: 0,
        }
    }
}

impl Clause {
    pub(crate) fn line(&self) -> usize {
        *self.lines.start()
    }

    /// Its patterns that start with a constructor or a word, once any tuples and lists around them are opened.
    pub(crate) fn heads(&self) -> Vec<&Pattern> {
        let (mut heads, mut waiting) = (Vec::new(), self.patterns.iter().rev().collect::<Vec<_>>());
        while let Some(pattern) = waiting.pop() {
            match pattern {
                Pattern::Node(Label::Tuple | Label::List, parts) => waiting.extend(parts.iter().rev()),
                Pattern::Node(..) => heads.push(pattern),
                Pattern::Any => {}
            }
        }
        heads
    }
}

impl Pattern {
    /// The constructor or the word at its top.
    pub(crate) fn name(&self) -> Option<&Word> {
        if let Pattern::Node(Label::Constructor(name) | Label::Text(name), _) = self { Some(name) } else { None }
    }

    pub(crate) fn parts(&self) -> &[Pattern] {
        if let Pattern::Node(_, parts) = self { parts } else { &[] }
    }
}
