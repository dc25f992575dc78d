//! Where courses differ, and neither side is a fault. Some of these are known mistakes too, for a course that has chosen.

use std::mem::discriminant;

use rungs_core::types::{Assumption, Ty};
use rungs_syntax::Construct::*;
use rungs_syntax::{Node, Stage};

use super::{EVALUATOR_DEFAULTS, Mistake};
use crate::Judge;
use crate::model::{At, Kind, Outcome, Rule, Standing, Stop, TypingAt, Value};
use crate::names;

/// Lazy evaluation: an operand that fails is an error only if its value is needed.
fn lazily(mut at: At<'_, '_>) -> Outcome<Value> {
    let lazy = |at: &mut At<'_, '_>, n| {
        at.eval(n).or_else(|stop| if stop == Stop::Error { Ok(Value::Failed) } else { Err(stop) })
    };
    match at.t.node() {
        Node::Bind(..) => at.with_argument(|at| lazy(at, 0)),
        Node::App(..) => at.with_argument(|at| lazy(at, 1)),
        node => {
            let values = (0..node.subterms().len()).map(|n| lazy(&mut at, n)).collect::<Outcome<Vec<_>>>()?;
            match (node.construct(), &values[..]) {
                (Exp, [_, Value::Num(n)]) if n.is_zero() => Ok(Value::Num(1.into())),
                (And, [Value::Bool(false), Value::Failed]) => Ok(Value::Bool(false)),
                (Or, [Value::Bool(true), Value::Failed]) => Ok(Value::Bool(true)),
                (Between, [Value::Num(a), Value::Num(b), _]) if a >= b => Ok(Value::Bool(false)),
                (Between, [_, Value::Num(b), Value::Num(c)]) if b >= c => Ok(Value::Bool(false)),
                _ => at.with(values),
            }
        }
    }
}

fn typing_lazily(mut at: TypingAt<'_, '_>) -> Outcome<Ty> {
    match at.infer(0) {
        Err(Stop::Error) if at.t.node().construct() == Bind => {
            let (since, any) = (at.run.c.now(), at.run.c.fresh());
            at.body(Assumption::ForAll(since, any))
        }
        _ => at.next_rule(),
    }
}

fn is_negative(node: &Node) -> bool {
    matches!(node, Node::Num(n) if n.is_negative())
}

/// With a bare `TLoc`, courses let a cell hold only numbers, or give what it holds a type of their own making.
fn untyped_cell(mut at: TypingAt<'_, '_>) -> Outcome<Ty> {
    let (cell, construct) = (at.run.c.loc(Ty::NUM), at.t.node().construct());
    if construct != New {
        at.check(0, cell)?;
    }
    if construct == Deref {
        return Err(Stop::Unsure);
    }
    let content = at.infer(usize::from(construct == Set))?;
    at.run.c.expect(at.t, content, Ty::NUM).or(Err(Stop::Unsure))?;
    at.next_rule()
}

const LAZINESS: Mistake = Mistake {
    name: names::LAZINESS,
    kind: Kind::Laziness,
    standing: Standing::OptionalChoice,
    stage: Stage::Ae,
    explanation: "An error that nothing needs is skipped.\nBy value every operand is evaluated, and its error counts.",
    sites: &[Bind, App, Exp, Between, Cons, Pair, New, Seq, And, Or],
    rule: Rule::Value(lazily),
    ..EVALUATOR_DEFAULTS
};

const NO_NEGATIVE_LITERALS: Mistake = Mistake {
    name: "no-negative-literals",
    kind: Kind::Operators,
    standing: Standing::RequiredChoice,
    stage: Stage::Ae,
    explanation: "A negative literal is an error.\nWhere that is not the rule, a literal is its own value.",
    sites: &[Num],
    rule: Rule::Value(|at| if is_negative(at.t.node()) { Err(Stop::Error) } else { at.next_rule() }),
    ..EVALUATOR_DEFAULTS
};

const STRICT_EQUALITY: Mistake = Mistake {
    name: names::STRICT_EQUALITY,
    kind: Kind::Operators,
    standing: Standing::RequiredChoice,
    stage: Stage::Abe,
    explanation: "Equality fails on two kinds of value, or on anything but numbers.\nWhere that is not the rule, values of two kinds are simply unequal.",
    sites: &[Eq, Neq],
    ways: 3,
    rule: Rule::Value(|mut at| match (at.eval(0)?, at.eval(1)?) {
        (a @ (Value::Nil | Value::Cons(_)), b @ (Value::Nil | Value::Cons(_))) if at.way < 2 => at.with([a, b]),
        (Value::Num(_), Value::Bool(_)) | (Value::Bool(_), Value::Num(_)) => Err(Stop::Error),
        (a, b) if at.way > 0 && (a.number().is_err() || b.number().is_err()) => Err(Stop::Error),
        // Which of the other values are of one kind depends on how the host holds them.
        (a, b) if discriminant(&a) != discriminant(&b) => Err(Stop::Unsure),
        (a, b) => at.with([a, b]),
    }),
    ..EVALUATOR_DEFAULTS
};

pub(super) const ALL: &[Mistake] = &[
    Mistake {
        name: names::THROWS,
        kind: Kind::HostThrows,
        explanation: "It throws an exception, though its result can say that it failed.\nGive `Nothing` or `Left`, and pass on an operand's.",
        sites: &[Plus, Minus, Mult, Div, Exp, Inc, And, Or, Not, IsZero, Eq, Neq, Lt, Leq, Gt, Geq, Between],
        // In a lazy language the exception is thrown only when the value is needed, so the answer cannot be predicted.
        rule: Rule::Value(|mut at| {
            let values = (0..at.t.node().subterms().len()).map(|n| at.eval(n)).collect::<Outcome<Vec<_>>>()?;
            at.with(values).map_err(|stop| if stop == Stop::Error { Stop::Unsure } else { stop })
        }),
        ..EVALUATOR_DEFAULTS
    },
    LAZINESS,
    NO_NEGATIVE_LITERALS,
    STRICT_EQUALITY,
    Mistake {
        name: "checks-first",
        kind: Kind::Typing,
        standing: Standing::RequiredChoice,
        stage: Stage::Abe,
        explanation: "Types are checked before the run.\nWhere that is not the rule, only what is evaluated can fail.",
        sites: &[Num],
        rule: Rule::ChecksFirst,
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: names::UNTYPED_CELLS,
        kind: Kind::Typing,
        standing: Standing::OptionalChoice,
        stage: Stage::Stateful,
        explanation: "`TLoc` says nothing of what a cell holds.\nWhere it does, `new t` has the type `TLoc T`.",
        sites: &[New, Set, Deref],
        rule: Rule::Type(untyped_cell),
        judge: Judge::Type,
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "set-returns-the-value",
        kind: Kind::Store,
        standing: Standing::RequiredChoice,
        stage: Stage::Stateful,
        explanation: "`set` returns the value that it stored.\nIt returns the location, so `deref (set l 1)` is 1.",
        sites: &[Set],
        rule: Rule::Type(|mut at| {
            at.next_rule()?;
            at.infer(1)
        }),
        judge: Judge::Type,
        ..EVALUATOR_DEFAULTS
    },
    Mistake { judge: Judge::Type, sites: &[Bind], rule: Rule::Type(typing_lazily), ..LAZINESS },
    Mistake {
        judge: Judge::Type,
        rule: Rule::Type(|mut at| if is_negative(at.t.node()) { Err(Stop::Error) } else { at.next_rule() }),
        ..NO_NEGATIVE_LITERALS
    },
    Mistake {
        judge: Judge::Type,
        ways: 1,
        rule: Rule::Type(|mut at| {
            at.check(0, Ty::NUM)?;
            at.next_rule()
        }),
        ..STRICT_EQUALITY
    },
];
