//! Which programs are meant: what the generator draws from, and what shrinking stays within.

use std::collections::BTreeSet;

use rungs_core::internal::StageRules;
use rungs_syntax::{Construct, Expr, Form, Node, Stage};

use crate::signature::{Signature, with_calls_for_forms};

/// The constraints behind a [`Programs`](crate::Programs).
#[derive(Clone, Debug)]
pub struct Set {
    /// The stage that they belong to.
    pub stage: Stage,
    /// What they may be made of.
    pub constructs: BTreeSet<Construct>,
    /// The constructs that were asked for by name. A test is incomplete if one of them is in none of its programs.
    pub named: BTreeSet<Construct>,
    /// Whether none may have a free name.
    pub closed: bool,
    /// Whether each must have a type.
    pub well_typed: bool,
    /// Whether every lambda states the type of its parameter, or none does.
    pub annotated: bool,
    /// Whether a literal may be negative.
    pub negatives: bool,
    /// About how many nodes the largest have.
    pub size: usize,
    /// The percentage of programs in which the generator may write a subterm of the wrong type.
    pub mistyped: usize,
    /// The user's own constructs that they may have.
    pub forms: Vec<Signature>,
    /// The evaluator and type checker that shrinking and `well_typed` use.
    pub rules: Option<StageRules>,
}

impl Set {
    /// The programs of `stage`, without the constructs that were added after its first release.
    pub(crate) fn at(stage: Stage, rules: Option<StageRules>) -> Set {
        let writable = |c: &Construct| c.stage() <= stage && (*c < Construct::Loc || c.stage() == Stage::Control);
        let constructs = Construct::ALL.iter().copied().filter(writable).collect();
        let annotated = stage == Stage::Typed;
        Set {
            stage,
            constructs,
            named: BTreeSet::new(),
            closed: false,
            well_typed: false,
            annotated,
            negatives: false,
            size: 48,
            mistyped: 16,
            forms: Vec::new(),
            rules,
        }
    }

    /// Whether they may use `construct`.
    pub fn has(&self, construct: Construct) -> bool {
        self.constructs.contains(&construct)
    }

    /// Whether `t` uses only the syntax that the set allows. Unlike `contains`, it ignores free names and types.
    pub fn spells(&self, t: &Expr) -> bool {
        // A pattern is stored as two nested lambdas, which do not count as uses of `Lambda`.
        let patterns = t.walk().filter(|t| t.node().pattern().is_some()).filter_map(|t| t.node().subterms().pop());
        let of_patterns: Vec<_> = patterns.flat_map(|lambda| [lambda, lambda.node().subterms()[0]]).collect();
        t.walk().filter(|t| !of_patterns.iter().any(|it| std::ptr::eq(*it, *t))).all(|t| match t.node() {
            Node::Lambda(_, annotation, _) if annotation.is_some() != self.annotated => false,
            Node::Num(n) if n.is_negative() && !self.negatives => false,
            node if !node.is_well_formed() => false,
            Node::Form(_) => self.forms.iter().any(|it| Form::of(t).is_some_and(|(form, ..)| form == it.form)),
            node => self.has(node.construct()),
        })
    }

    /// Whether `t` is one of them, whatever its size.
    pub fn contains(&self, t: &Expr) -> bool {
        self.spells(t) && (!self.closed || t.is_closed()) && (!self.well_typed || self.has_a_type(t))
    }

    pub(crate) fn has_a_type(&self, t: &Expr) -> bool {
        let t = if t.has_extensions() { with_calls_for_forms(t) } else { t.clone() };
        let forms: Vec<_> =
            self.forms.iter().filter_map(|it| Some((Signature::name(it.form), it.ty().ok()?))).collect();
        self.rules.is_some_and(|rules| (rules.type_of)(&t, &forms).is_ok())
    }
}
