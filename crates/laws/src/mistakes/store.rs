//! Mistakes that only effects can show.

use rungs_core::Data;
use rungs_stateful_fbae::rules;
use rungs_syntax::{Construct, Node, Result, Stage};

use super::{Mistake, variant, with_subterms};
use Construct::*;

/// First those with two operands, in the order in which an interpreter is likely to treat them alike.
const STRICT: [Construct; 24] = [
    Plus, Minus, Mult, Div, Exp, And, Or, Eq, Neq, Lt, Leq, Gt, Geq, Pair, Cons, App, Set, Seq, Bind, If, New, Deref,
    Not, IsZero,
];
const GROUPS: [usize; 4] = [5, 13, 15, 17];

/// A variant is a group of the first so many constructs, or else one construct alone.
fn is_affected(node: &Node) -> bool {
    let affected =
        GROUPS.get(variant()).map_or_else(|| &STRICT[variant() - GROUPS.len()..][..1], |&count| &STRICT[..count]);
    affected.contains(&node.construct())
}

pub(super) const ALL: &[Mistake] = &[
    Mistake {
        name: "right-to-left",
        stage: Stage::Stateful,
        explanation: "Operands are evaluated in the wrong order, right to left.\nThe left one comes first, and the right one sees its effects.",
        variants: GROUPS.len() + 17,
        run: evals!(|m, t| {
            node if is_affected(node) => {
                let values: Result<Vec<_>> = node.subterms().into_iter().rev().map(|operand| m.eval(operand)).collect();
                rules::evals(m, &with_subterms(t, values?.into_iter().rev()))?
            }
        }),
    },
    Mistake {
        name: "store-not-passed-on",
        stage: Stage::Stateful,
        explanation: "The store that a first operand leaves is dropped, and its effects are lost.\nEach premise starts from the store that the one before it ended with.",
        variants: GROUPS.len() + STRICT.len(),
        run: evals!(|m, t| {
            node if is_affected(node) => {
                let before = m.store().clone();
                let first = m.eval(node.subterms()[0])?;
                *m.store() = before;
                rules::evals(m, &with_subterms(t, [first]))?
            }
        }),
    },
    Mistake {
        name: "set-returns-the-value",
        stage: Stage::Stateful,
        explanation: "`set` returns the value that it stored.\nIt returns the location, so `deref (set l 1)` is 1.",
        variants: 1,
        run: evals!(|m, t| {
            Node::Set(l, a) => {
                let (l, v) = (m.eval(l)?, m.eval(a)?);
                *m.cell(&l)? = v.clone();
                Next::Value(v)
            }
        }),
    },
    Mistake {
        name: "aliasing-by-copy",
        stage: Stage::Stateful,
        explanation: "Binding a name to a location makes a copy of the cell.\nThe two names are aliases of one cell: a `set` through either shows in both.",
        variants: 3,
        run: evals!(|m, t| {
            node @ (Node::Bind(..) | Node::App(..)) if variant() != if node.binder().is_some() { 2 } else { 1 } => {
                let operands = &node.subterms()[..if node.binder().is_some() { 1 } else { 2 }];
                let mut values = operands.iter().map(|operand| m.eval(operand)).collect::<Result<Vec<_>>>()?;
                let copy = values.pop_if(|last| last.location().is_ok()).map(|l| Node::New(Node::Deref(l).into()).into());
                rules::evals(m, &with_subterms(t, values.into_iter().chain(copy)))?
            }
        }),
    },
    Mistake {
        name: "new-reuses-a-location",
        stage: Stage::Stateful,
        explanation: "`new` gives the same location every time.\nEach must make a cell that no other has.",
        variants: 1,
        run: evals!(|m, t| {
            Node::New(a) => {
                let (v, first) = (m.eval(a)?, Node::Loc(0).into());
                m.allocate(v.clone())?;
                *m.cell(&first)? = v;
                Next::Value(first)
            }
        }),
    },
    Mistake {
        name: "sequence-skips-its-first",
        stage: Stage::Stateful,
        explanation: "`a ; b` never evaluates a, as happens when a lazy host ignores its result.\nIts value is dropped, but its effects and errors count.",
        variants: 1,
        run: evals!(|m, t| {
            Node::Seq(_, b) => Next::Tail(b.clone()),
        }),
    },
];
