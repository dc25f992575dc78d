//! Mistakes about what is evaluated at all.

use rungs_syntax::Construct::*;
use rungs_syntax::{Expr, Node, Stage};

use super::{COMPOUND, EVALUATOR_DEFAULTS, Mistake};
use crate::model::{At, Kind, Marked, Outcome, Rule, Value, with_subterms};
use crate::names;

/// A term that no rule is for.
fn failure() -> Expr {
    Node::Extension("missing".into(), [].into()).into()
}

pub(super) fn by_name(at: At<'_, '_>) -> Outcome<Value> {
    let delayed = Value::Delayed(at.operand(usize::from(at.t.node().construct() == App)).clone(), at.env.clone());
    at.with_argument(|_| Ok(delayed))
}

pub(super) const MISSING_CLAUSE: Mistake = Mistake {
    name: names::MISSING_CLAUSE,
    kind: Kind::MissingClause,
    stage: Stage::Ae,
    explanation: "A construct has no clause, so it always fails.\nEvery constructor needs one; look for a gap, or a catch-all that swallows it.",
    sites: &[
        Plus, Minus, Mult, Div, Exp, Inc, Num, Boolean, And, Or, Not, IsZero, Eq, Neq, Lt, Leq, Gt, Geq, If, If0,
        Between, Unless, Bind, Id, Lambda, App, Fix, Pair, Fst, Snd, Nil, Cons, Head, Tail, Seq, New, Deref, Set, Skip,
        Mod, Try, Raise,
    ],
    rule: Rule::Rewrite(|_, _| Some(failure())),
    ..EVALUATOR_DEFAULTS
};

pub(super) const REPEATED_OPERAND: Mistake = Mistake {
    name: "repeated-operand",
    kind: Kind::Evaluation,
    stage: Stage::Ae,
    explanation: "One operand is used twice, and another not at all.\nEach premise is about an operand of its own; look for an `l` that should be an `r`.",
    sites: &[Plus, Minus, Mult, Div, Exp, And, Or, Eq, Neq, Lt, Leq, Gt, Geq, Between, If, If0, Pair],
    ways: 4,
    rule: Rule::Rewrite(|t, way| {
        let (from, to) = [(0, 1), (1, 0), (1, 2), (2, 1)][way];
        let mut operands: Vec<_> = t.node().subterms().into_iter().cloned().collect();
        *operands.get_mut(to)? = operands.get(from)?.clone();
        Some(with_subterms(t, operands))
    }),
    ..EVALUATOR_DEFAULTS
};

pub(super) const ALL: &[Mistake] = &[
    MISSING_CLAUSE,
    REPEATED_OPERAND,
    Mistake {
        name: names::IF_EVALUATES_BOTH_BRANCHES,
        kind: Kind::Evaluation,
        stage: Stage::Abe,
        explanation: "`if` evaluates both branches and then picks a value.\nEvaluate the test, and then only the branch that it chooses.",
        sites: &[If, If0],
        rule: Rule::Value(|mut at| {
            let values = [at.eval(0)?, at.eval(1)?, at.eval(2)?];
            at.with(values)
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "swapped-branches",
        kind: Kind::Evaluation,
        stage: Stage::Abe,
        explanation: "A conditional takes the wrong branch.\nThe first is for `true`; or, in `if0`, for zero.",
        sites: &[If, If0],
        rule: Rule::Rewrite(|t, _| Some(with_subterms(t, [0, 2, 1].map(|n| t.node().subterms()[n].clone())))),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "unevaluated-branch",
        kind: Kind::Unevaluated,
        stage: Stage::Abe,
        explanation: "A conditional gives back its branch as it is written.\nThe branch is a term like any other, and must be evaluated.",
        sites: &[If, If0],
        ways: 3,
        rule: Rule::Rewrite(|t, way| {
            [&[1, 2][..], &[1], &[2]][way].iter().try_fold(t.clone(), |t, &n| Marked::Unevaluated.on(&t, n))
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "by-name",
        kind: Kind::Evaluation,
        stage: Stage::Bae,
        explanation: "Call by name: an argument or a bound term is passed on unevaluated.\nBy value it is evaluated once, before the body, even if it is never used.",
        sites: &[Bind, App],
        usual_sites: 2,
        rule: Rule::Value(by_name),
        is_by_name: true,
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "unevaluated-argument",
        kind: Kind::Unevaluated,
        stage: Stage::Fbae,
        explanation: "An argument or a bound term is stored as it is written, and later taken for a value.\nEvaluate it first, and bind the name to the result.",
        sites: &[App, Bind],
        rule: Rule::Rewrite(|t, _| Marked::Unevaluated.on(t, usize::from(t.node().construct() == App))),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "literal-function-only",
        kind: Kind::Evaluation,
        stage: Stage::Fbae,
        explanation: "Only a lambda that is written in place can be called, or given to `fix`.\nAny term may give a function: evaluate it, and match on the value.",
        sites: &[App, Fix],
        rule: Rule::Rewrite(
            |t, _| if t.node().subterms()[0].node().construct() == Lambda { None } else { Some(failure()) },
        ),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "unevaluated-operand",
        kind: Kind::Unevaluated,
        stage: Stage::Abe,
        explanation: "An operand is used as it is written, so only a literal will do.\nEvaluate it, and work on the result.",
        sites: COMPOUND,
        ways: 4,
        rule: Rule::Rewrite(|t, way| {
            let has_its_own_entry =
                matches!((t.node().construct(), way), (If | If0, 1..) | (App | Bind | Lambda | Fix, _) | (Seq, 0));
            if has_its_own_entry {
                return None;
            }
            let operands = if way < 3 { way..way + 1 } else { 0..t.node().subterms().len() };
            operands.into_iter().try_fold(t.clone(), |t, n| Marked::Unevaluated.on(&t, n))
        }),
        ..EVALUATOR_DEFAULTS
    },
];
