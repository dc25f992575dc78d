//! Mistakes about numbers and booleans.

use rungs_core::Minus as Subtraction;
use rungs_syntax::Construct::*;
use rungs_syntax::{Arith, Construct, Logic, Node, Stage};

use super::{EVALUATOR_DEFAULTS, Mistake};
use crate::model::{At, Kind, Outcome, Rule, Standing, Stop, Value};
use crate::names;

const ARITHMETIC: [Arith; 5] = [Arith::Plus, Arith::Minus, Arith::Mult, Arith::Div, Arith::Exp];
const COMPARISONS: [Construct; 6] = [Lt, Leq, Gt, Geq, Eq, Neq];

fn subtract(mut at: At<'_, '_>, minus: Subtraction) -> Outcome<Value> {
    let (a, b) = (at.eval(0)?, at.eval(1)?);
    at.run.arithmetic(Arith::Minus, &a, &b, minus)
}

/// The right rule for `other`, on the same operands.
fn treat_as(at: At<'_, '_>, other: Construct) -> Outcome<Value> {
    let operands: Vec<_> = at.t.node().subterms().into_iter().cloned().collect();
    at.run.correct_rule(at.env, &Node::build(other, None, &operands).ok_or(Stop::Error)?.into())
}

fn wrong_operator(mut at: At<'_, '_>) -> Outcome<Value> {
    match at.t.node() {
        Node::Arith(op, ..) if ARITHMETIC.get(at.way).is_some_and(|other| other != op) => {
            let (a, b) = (at.eval(0)?, at.eval(1)?);
            a.number().and(b.number())?;
            // A copied clause may have the error check of either operator, so if either fails the answer is unknown.
            let mut by = |op| at.run.arithmetic(op, &a, &b, Subtraction::Error).or(Err(Stop::Unsure));
            by(*op).and(by(ARITHMETIC[at.way]))
        }
        Node::Order(..) | Node::Eq(..) | Node::Neq(..) if at.way < COMPARISONS.len() => {
            let other = COMPARISONS[at.way];
            treat_as(at, other)
        }
        Node::Logic(..) => {
            let (a, b) = (at.eval(0)?, at.eval(1)?);
            // The way is a truth table: its four bits are the results for false and false, up to true and true.
            Ok(Value::Bool(at.way >> (2 * usize::from(a.boolean()?) + usize::from(b.boolean()?)) & 1 == 1))
        }
        Node::Not(_) | Node::IsZero(_) if at.way == 0 => Ok(Value::Bool(!at.next_rule()?.boolean()?)),
        _ => at.next_rule(),
    }
}

pub(super) const ALL: &[Mistake] = &[
    Mistake {
        name: "guard-off-by-one",
        kind: Kind::Operators,
        stage: Stage::Ae,
        explanation: "The guard against negative numbers refuses zero too.\nZero is a natural number: fail only below it.",
        sites: &[Minus, Num],
        rule: Rule::Value(|at| {
            at.next_rule().and_then(|v| if v.number()?.is_zero() { Err(Stop::Error) } else { Ok(v) })
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "swapped-operands",
        kind: Kind::Operators,
        stage: Stage::Ae,
        explanation: "An operator takes its operands the wrong way round.\n`a - b` takes b from a; check `/`, `^` and the comparisons too.",
        sites: &[Minus, Div, Exp, Leq, Lt, Gt, Geq, Cons, Pair],
        rule: Rule::Value(|mut at| {
            let (a, b) = (at.eval(0)?, at.eval(1)?);
            at.with([b, a])
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: names::UNDERFLOW,
        kind: Kind::Operators,
        standing: Standing::RequiredChoice,
        stage: Stage::Ae,
        explanation: "Subtraction lets a negative result through.\nNumbers are naturals: check before subtracting, unless the course has integers.",
        sites: &[Minus],
        rule: Rule::Value(|at| subtract(at, Subtraction::Int)),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: names::MINUS_STOPS_AT_ZERO,
        kind: Kind::Operators,
        standing: Standing::RequiredChoice,
        stage: Stage::Ae,
        explanation: "Subtraction gives 0 where it would go below zero.\nThat is right only in a course whose minus stops at zero.",
        sites: &[Minus],
        rule: Rule::Value(|at| subtract(at, Subtraction::Zero)),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "division-by-zero",
        kind: Kind::Operators,
        stage: Stage::Ae,
        explanation: "Dividing by zero gives 0.\nIt has no answer, so it must be an error.",
        sites: &[Div],
        rule: Rule::Value(|mut at| {
            let (a, b) = (at.eval(0)?, at.eval(1)?);
            if a.number().and(b.number())?.is_zero() { Ok(b) } else { at.with([a, b]) }
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "off-by-one-comparison",
        kind: Kind::Operators,
        stage: Stage::Abe,
        explanation: "A comparison is wrong when its two sides are equal.\n`<=` and `>=` hold of equal numbers; `<` and `>` do not.",
        sites: &[Leq, Lt, Geq, Gt, Between],
        ways: 3,
        rule: Rule::Value(|mut at| match at.t.node().construct() {
            Leq => treat_as(at, Lt),
            Lt => treat_as(at, Leq),
            Geq => treat_as(at, Gt),
            Gt => treat_as(at, Geq),
            _ => {
                let values = [at.eval(0)?, at.eval(1)?, at.eval(2)?];
                let (a, b, c) = (values[0].number()?, values[1].number()?, values[2].number()?);
                Ok(Value::Bool((a < b || a == b && at.way != 1) && (b < c || b == c && at.way != 2)))
            }
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "demands-booleans",
        kind: Kind::Operators,
        stage: Stage::Abe,
        explanation: "A comparison demands booleans of its operands.\nIt takes numbers; only its result is a boolean.",
        sites: &[Leq, Lt, Geq, Gt, IsZero],
        rule: Rule::Value(|mut at| {
            let operands =
                (0..at.t.node().subterms().len()).map(|n| Ok(Value::Num(i64::from(at.eval(n)?.boolean()?).into())));
            let values = operands.collect::<Outcome<Vec<_>>>()?;
            at.with(values)
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: names::SHORT_CIRCUIT,
        kind: Kind::Operators,
        standing: Standing::RequiredChoice,
        stage: Stage::Abe,
        explanation: "A logical operator skips its right operand when the left decides.\nHere both operands run, and both must be booleans.",
        sites: &[And, Or],
        usual_sites: 2,
        ways: 4,
        rule: Rule::Value(|mut at| {
            let (evaluates_both, checks_the_right) = (at.way >= 2, at.way % 2 == 0);
            let a = at.eval(0)?;
            let early = if evaluates_both { Some(at.eval(1)?) } else { None };
            if a.boolean()? == matches!(at.t.node(), Node::Logic(Logic::Or, ..)) {
                return Ok(a);
            }
            let b = match early {
                Some(b) => b,
                None => at.eval(1)?,
            };
            if checks_the_right { at.with([a, b]) } else { Ok(b) }
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "wrong-operator",
        kind: Kind::Operators,
        stage: Stage::Abe,
        explanation: "An operator has the wrong table: it computes something else.\nLook for a clause that was copied from another and not changed.",
        sites: &[Or, And, Plus, Minus, Mult, Div, Exp, Lt, Leq, Gt, Geq, Eq, Neq, Not, IsZero],
        ways: 16,
        rule: Rule::Value(wrong_operator),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "truthy-numbers",
        kind: Kind::Operators,
        stage: Stage::Abe,
        explanation: "`if` takes a number for a boolean, as the host language does.\nA test that is not `true` or `false` is an error.",
        sites: &[If],
        rule: Rule::Value(|mut at| {
            let c = at.eval(0)?;
            at.with([Value::Bool(c.boolean().unwrap_or(!c.number().is_ok_and(|n| n.is_zero())))])
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "unchecked-condition",
        kind: Kind::Operators,
        stage: Stage::Abe,
        explanation: "A test that fails, or is of the wrong kind, picks a branch all the same.\nMatch on its value, and fail on any other; do not just compare it with `true` or 0.",
        sites: &[If, If0],
        ways: 4,
        rule: Rule::Value(|mut at| {
            let (takes_first, hides_errors) = (at.way % 2 == 1, at.way >= 2);
            let test = match at.eval(0) {
                Err(Stop::Error) if hides_errors => Value::Failed,
                test => test?,
            };
            let is_first =
                if at.t.node().construct() == If { test.boolean() } else { test.number().map(|n| n.is_zero()) };
            at.eval(if is_first.unwrap_or(takes_first) { 1 } else { 2 })
        }),
        ..EVALUATOR_DEFAULTS
    },
];
