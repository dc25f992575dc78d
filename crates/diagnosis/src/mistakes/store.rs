//! Mistakes that only effects can show.

use rungs_syntax::Construct::*;
use rungs_syntax::{Node, Stage};

use super::{EVALUATOR_DEFAULTS, Mistake};
use crate::model::{Kind, Marked, Outcome, Rule, Standing, Value};

pub(super) const ALL: &[Mistake] = &[
    Mistake {
        name: "right-to-left",
        kind: Kind::Store,
        stage: Stage::Stateful,
        explanation: "Operands are evaluated in the wrong order, right to left.\nThe left one comes first, and the right one sees its effects.",
        sites: &[Plus, Minus, Mult, Div, Exp, And, Or, Eq, Neq, Lt, Leq, Gt, Geq, Between, Pair, Cons, App, Set],
        usual_sites: 5,
        rule: Rule::Value(|mut at| {
            let values = (0..at.t.node().subterms().len()).rev().map(|n| at.eval(n)).collect::<Outcome<Vec<_>>>()?;
            at.with(values.into_iter().rev())
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "store-not-passed-on",
        kind: Kind::Store,
        stage: Stage::Stateful,
        explanation: "The store that an operand leaves is dropped, and its effects are lost.\nEach premise starts from the store that the one before it ended with.",
        sites: &[
            Plus, Minus, Mult, Div, Exp, And, Or, Eq, Neq, Lt, Leq, Gt, Geq, Between, Pair, Cons, App, Set, Seq, Bind,
            If, If0, New, Deref, Not, IsZero, Inc, Fix, Fst, Snd, Head, Tail,
        ],
        usual_sites: 5,
        ways: 6,
        rule: Rule::Rewrite(|t, way| {
            // Only one branch of a conditional sees what its test did.
            if let (4.., [test, ..]) = (way, &t.node().subterms()[..]) {
                if !matches!(t.node().construct(), If | If0) {
                    return None;
                }
                let branch = t.node().subterms().get(way - 3).copied()?;
                let after_the_test = Node::Seq((*test).clone(), branch.clone()).into();
                return Marked::EffectsDropped.on(&rungs_core::step::with_subterm(t, way - 3, &after_the_test), 0);
            }
            let operands = if way < 3 { way..way + 1 } else { 0..t.node().subterms().len() };
            operands.into_iter().try_fold(t.clone(), |t, n| Marked::EffectsDropped.on(&t, n))
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "set-returns-the-value",
        kind: Kind::Store,
        standing: Standing::RequiredChoice,
        stage: Stage::Stateful,
        explanation: "`set` returns the value that it stored.\nIt returns the location, so `deref (set l 1)` is 1.",
        sites: &[Set],
        rule: Rule::Value(|mut at| {
            let (l, v) = (at.eval(0)?, at.eval(1)?);
            at.with([l, v.clone()]).map(|_| v)
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "set-changes-nothing",
        kind: Kind::Store,
        stage: Stage::Stateful,
        explanation: "`set` leaves the cell as it was.\nGive back the changed store, and see that a lookup finds the new content first.",
        sites: &[Set],
        rule: Rule::Value(|mut at| {
            let (l, _) = (at.eval(0)?, at.eval(1)?);
            let old = at.run.cell(&l)?.clone();
            at.with([l, old])
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "aliasing-by-copy",
        kind: Kind::Store,
        stage: Stage::Stateful,
        explanation: "Binding a name to a location makes a copy of the cell.\nThe two names are aliases of one cell: a `set` through either shows in both.",
        sites: &[Bind, App],
        usual_sites: 2,
        rule: Rule::Value(|at| {
            at.with_argument(|at| match at.eval(usize::from(at.t.node().construct() == App))? {
                l @ Value::Loc(_) => {
                    let content = at.run.cell(&l)?.clone();
                    at.run.store.push(content);
                    Ok(Value::Loc(at.run.store.len() - 1))
                }
                v => Ok(v),
            })
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "new-reuses-a-location",
        kind: Kind::Store,
        stage: Stage::Stateful,
        explanation: "`new` gives the same location every time.\nEach must make a cell that no other has.",
        sites: &[New],
        rule: Rule::Value(|mut at| {
            at.run.store = vec![at.eval(0)?];
            Ok(Value::Loc(0))
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "sequence-skips-its-first",
        kind: Kind::Store,
        stage: Stage::Stateful,
        explanation: "`a ; b` never evaluates a, as happens when a lazy host ignores its result.\nIts value is dropped, but its effects and errors count.",
        sites: &[Seq],
        rule: Rule::Value(|mut at| at.eval(1)),
        ..EVALUATOR_DEFAULTS
    },
];
