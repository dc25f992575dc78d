//! Mistakes in type checkers.

use rungs_core::step::with_subterm;
use rungs_core::types::{Assumption, Ty};
use rungs_syntax::Construct::*;
use rungs_syntax::{Expr, Node, Stage};

use super::evaluation::{MISSING_CLAUSE, REPEATED_OPERAND};
use super::scope::DROPS_THE_ENVIRONMENT;
use super::{CHECKER_DEFAULTS, Mistake};
use crate::model::{Kind, Marked, Model, Rule, Standing, Stop, signature};
use crate::names;
use crate::{Answer, Judge};

/// `t` with the operand at `index` allowed to have any type. If `is_visited`, errors inside the operand are still
/// found; if not, it is never looked at.
fn unchecked(t: &Expr, index: usize, is_visited: bool) -> Option<Expr> {
    if is_visited {
        Marked::Unchecked.on(t, index)
    } else if index < t.node().subterms().len() {
        Some(with_subterm(t, index, &Node::Bang.into()))
    } else {
        None
    }
}

fn other(ty: Ty) -> Ty {
    if ty == Ty::NUM { Ty::BOOL } else { Ty::NUM }
}

pub(super) const ALL: &[Mistake] = &[
    Mistake { judge: Judge::Type, ..MISSING_CLAUSE },
    Mistake {
        name: "unsound-if",
        kind: Kind::Typing,
        stage: Stage::Abe,
        explanation: "`if` takes the type of one branch, whatever the other's is.\nEither may run, so both must have the same type.",
        sites: &[If, If0],
        ways: 4,
        rule: Rule::Rewrite(|t, way| unchecked(t, if way < 2 { 2 } else { 1 }, way % 2 == 0)),
        ..CHECKER_DEFAULTS
    },
    Mistake {
        name: "unchecked-test",
        kind: Kind::Typing,
        stage: Stage::Abe,
        explanation: "The test of an `if` may have any type.\nIt must be `TBool`.",
        sites: &[If, If0],
        ways: 2,
        rule: Rule::Rewrite(|t, way| unchecked(t, 0, way == 0)),
        ..CHECKER_DEFAULTS
    },
    Mistake {
        name: "unchecked-argument",
        kind: Kind::Typing,
        stage: Stage::Typed,
        explanation: "A call does not compare its argument's type with the parameter's.\n`f a : R` needs `f : D -> R` and `a : D`, with the same D.",
        sites: &[App],
        ways: 2,
        rule: Rule::Rewrite(|t, way| unchecked(t, 1, way == 0)),
        ..CHECKER_DEFAULTS
    },
    Mistake {
        name: "set-ignores-the-cell",
        kind: Kind::Typing,
        stage: Stage::Stateful,
        explanation: "`set` may store a value of any type.\nA cell keeps one type for life: compare the value's with the cell's.",
        sites: &[Set],
        ways: 4,
        rule: Rule::Type(|mut at| {
            let content = at.run.c.fresh();
            let cell = at.run.c.loc(content);
            at.check(0, cell)?;
            let value = at.infer(1)?;
            Ok([cell, at.run.c.loc(value), value, content][at.way])
        }),
        ..CHECKER_DEFAULTS
    },
    Mistake {
        name: "unchecked-operand",
        kind: Kind::Typing,
        stage: Stage::Abe,
        explanation: "An operand is not checked, or may have any type.\nEvery operand needs a premise of its own, even one whose value is dropped.",
        sites: &[
            Plus, Minus, Mult, Div, Exp, Inc, And, Or, Not, IsZero, Eq, Neq, Lt, Leq, Gt, Geq, Between, Unless, Seq,
            Set, Deref, New,
        ],
        ways: 8,
        rule: Rule::Rewrite(|t, way| {
            let operands = if way < 6 { way / 2..way / 2 + 1 } else { 0..t.node().subterms().len() };
            operands.into_iter().try_fold(t.clone(), |t, n| unchecked(&t, n, way % 2 == 0))
        }),
        ..CHECKER_DEFAULTS
    },
    Mistake {
        name: "wrong-operand-type",
        kind: Kind::Typing,
        stage: Stage::Abe,
        explanation: "An operator demands the wrong type of its operands.\nA comparison and `isZero` take `TNum`, though they give `TBool`.",
        sites: &[Leq, Lt, Gt, Geq, IsZero, Between, And, Or, Not, Plus, Minus, Mult, Div, Exp, If, If0],
        ways: 3,
        rule: Rule::Type(|mut at| {
            let Some((operand, result)) = signature(at.t.node().construct()) else {
                let operands: Vec<_> = at.t.node().subterms().into_iter().cloned().collect();
                let swapped = Node::build(if at.t.node().construct() == If { If0 } else { If }, None, &operands);
                return at.run.infer(at.context, &swapped.ok_or(Stop::Error)?.into());
            };
            let way = at.way;
            let demanded = |n| if way == 0 || way == n + 1 { other(operand) } else { operand };
            for n in 0..at.t.node().subterms().len() {
                at.check(n, demanded(n))?;
            }
            Ok(result)
        }),
        ..CHECKER_DEFAULTS
    },
    Mistake {
        name: "wrong-result-type",
        kind: Kind::Typing,
        stage: Stage::Abe,
        explanation: "A rule checks its operands, and then gives the wrong type.\nRead the conclusion of the rule again: it is often not the type of an operand.",
        sites: &[
            Leq, Lt, Gt, Geq, IsZero, Between, Eq, Neq, And, Or, Not, Plus, Minus, Mult, Div, Exp, Num, Boolean,
            Lambda, App, Bind, Seq, Deref, New,
        ],
        ways: 2,
        rule: Rule::Type(|mut at| {
            let right = at.next_rule()?;
            match at.t.node() {
                Node::Lambda(_, Some(ty), _) => {
                    let d = at.run.c.annotated(ty);
                    let r = at.body(Assumption::Is(d))?;
                    Ok(if at.way == 0 { at.run.c.function(r, d) } else { r })
                }
                Node::App(..) if at.way == 0 => at.infer(1),
                Node::App(..) | Node::Bind(..) | Node::Seq(..) | Node::Deref(_) | Node::New(_) => at.infer(0),
                Node::Eq(..) | Node::Neq(..) => Ok(Ty::NUM),
                node => Ok(signature(node.construct()).map_or(right, |(_, result)| other(result))),
            }
        }),
        ..CHECKER_DEFAULTS
    },
    Mistake {
        name: "checker-evaluates",
        kind: Kind::Typing,
        stage: Stage::Ae,
        explanation: "The checker runs the evaluator, and refuses a program that fails.\nA type says nothing of values: `0 - 1` and `1 / 0` are both `TNum`.",
        sites: &[Minus, Div],
        rule: Rule::Type(|mut at| {
            let value = Model::new(&Default::default(), at.run.model.is_wary).answer(at.t, Judge::Value);
            match (at.next_rule()?, value) {
                _ if at.run.model.is_wary && !at.t.is_closed() => Err(Stop::Unsure),
                (_, Some(Answer::Error)) => Err(Stop::Error),
                (ty, _) => Ok(ty),
            }
        }),
        ..CHECKER_DEFAULTS
    },
    Mistake {
        name: "unsound-fix",
        kind: Kind::Typing,
        standing: Standing::OptionalChoice,
        stage: Stage::Typed,
        explanation: "`fix f` is given the type R for any `f : D -> R`.\nThe result is passed back in as the argument, so D must be R.",
        sites: &[Fix],
        rule: Rule::Type(|mut at| at.function(0).map(|(_, r)| r)),
        ..CHECKER_DEFAULTS
    },
    Mistake {
        name: names::POLYMORPHIC_REFERENCES,
        kind: Kind::Typing,
        stage: Stage::Stateful,
        explanation: "`bind` generalises any term, so one cell can be written at one type and read at another.\nGeneralise only syntactic values.",
        sites: &[Bind],
        rule: Rule::Type(|mut at| {
            let (since, ty) = (at.run.c.now(), at.infer(0)?);
            at.body(Assumption::ForAll(since, ty))
        }),
        ..CHECKER_DEFAULTS
    },
    Mistake {
        name: names::MONOMORPHIC_BIND,
        kind: Kind::Typing,
        stage: Stage::Fbae,
        explanation: "`bind` never generalises, so a function can be used at only one type.\nGive each use of a bound value fresh type variables.",
        sites: &[Bind],
        rule: Rule::Type(|mut at| at.infer(0).and_then(|ty| at.body(Assumption::Is(ty)))),
        ..CHECKER_DEFAULTS
    },
    Mistake { judge: Judge::Type, ..REPEATED_OPERAND },
    Mistake { judge: Judge::Type, ..DROPS_THE_ENVIRONMENT },
];
