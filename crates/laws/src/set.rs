//! Which programs are meant: what the generator draws from, and what shrinking stays within.

use std::collections::BTreeSet;

use rungs_core::types;
use rungs_stateful_fbae::rules::StatefulFbae;
use rungs_syntax::{Construct, Expr, Limits, Node, Stage};

#[derive(Clone, Debug)]
pub(crate) struct Set {
    pub(crate) stage: Stage,
    pub(crate) constructs: BTreeSet<Construct>,
    pub(crate) closed: bool,
    pub(crate) well_typed: bool,
    pub(crate) annotated: bool,
    pub(crate) negatives: bool,
    pub(crate) size: usize,
    /// The percentage of programs in which the generator may write a subterm of the wrong type.
    pub(crate) mistyped: usize,
}

impl Set {
    pub(crate) fn has(&self, construct: Construct) -> bool {
        self.constructs.contains(&construct)
    }

    /// Whether `t` uses no construct from outside.
    pub(crate) fn spells(&self, t: &Expr) -> bool {
        t.walk().all(|t| match t.node() {
            Node::Lambda(_, annotation, _) if annotation.is_some() != self.annotated => false,
            Node::Num(n) if n.is_negative() && !self.negatives => false,
            Node::Assign(x, _) if !matches!(x.node(), Node::Id(_)) => false,
            node => self.has(node.construct()),
        })
    }

    pub(crate) fn contains(&self, t: &Expr) -> bool {
        self.spells(t)
            && (!self.closed || t.is_closed())
            && (!self.well_typed || types::run::<StatefulFbae>(t, &Limits::default()).is_ok())
    }
}
