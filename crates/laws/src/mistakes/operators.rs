//! Mistakes about numbers, booleans, and what is evaluated.

use rungs_core::{Data, Minus};
use rungs_stateful_fbae::{Term, eval_with, rules};
use rungs_syntax::{Arith, Construct, Logic, Node, Order, Stage};

use super::{Mistake, number, variant, with_subterms};

const SWAPPED: [&[Construct]; 9] = {
    use Construct::*;
    [&[Minus], &[Div], &[Exp], &[Leq], &[Lt], &[Gt], &[Geq], &[Minus, Div], &[Minus, Div, Exp]]
};

const BOUNDARIES: [(Order, Order); 4] =
    [(Order::Leq, Order::Lt), (Order::Lt, Order::Leq), (Order::Geq, Order::Gt), (Order::Gt, Order::Geq)];

pub(super) const ALL: &[Mistake] = &[
    Mistake {
        name: "underflow",
        stage: Stage::Ae,
        explanation: "Subtraction lets a negative result through.\nNumbers are naturals: check before subtracting, or grade with `--minus int`.",
        variants: 1,
        run: |t, options| {
            eval_with(&Default::default(), &Term::try_from(t.clone())?, &options.clone().with_minus(Minus::Int))
                .map(Into::into)
        },
    },
    Mistake {
        name: "minus-stops-at-zero",
        stage: Stage::Ae,
        explanation: "Subtraction gives 0 where it would go below zero.\nThat is right only under `--minus zero`.",
        variants: 1,
        run: |t, options| {
            eval_with(&Default::default(), &Term::try_from(t.clone())?, &options.clone().with_minus(Minus::Zero))
                .map(Into::into)
        },
    },
    Mistake {
        name: "swapped-operands",
        stage: Stage::Ae,
        explanation: "An operator takes its operands the wrong way round.\n`a - b` takes b from a; check `/`, `^` and the comparisons too.",
        variants: SWAPPED.len(),
        run: evals!(|m, t| {
            Node::Arith(_, l, r) | Node::Order(_, l, r) if SWAPPED[variant()].contains(&t.node().construct()) => {
                let (a, b) = (m.eval(l)?, m.eval(r)?);
                rules::evals(m, &with_subterms(t, [b, a]))?
            }
        }),
    },
    Mistake {
        name: "division-by-zero",
        stage: Stage::Ae,
        explanation: "Dividing by zero gives 0.\nIt has no answer, so it must be an error.",
        variants: 1,
        run: evals!(|m, t| {
            Node::Arith(Arith::Div, l, r) => {
                let (a, b) = (m.eval(l)?, m.eval(r)?);
                if a.number().and(b.number())?.is_zero() { Next::Value(number(0)) } else { rules::evals(m, &with_subterms(t, [a, b]))? }
            }
        }),
    },
    Mistake {
        name: "off-by-one-comparison",
        stage: Stage::Abe,
        explanation: "A comparison is wrong when its two sides are equal.\n`<=` and `>=` hold of equal numbers; `<` and `>` do not.",
        variants: BOUNDARIES.len(),
        run: evals!(|m, t| {
            Node::Order(op, l, r) if *op == BOUNDARIES[variant()].0 => {
                rules::evals(m, &Node::Order(BOUNDARIES[variant()].1, l.clone(), r.clone()).into())?
            }
        }),
    },
    Mistake {
        name: "if-evaluates-both-branches",
        stage: Stage::Abe,
        explanation: "`if` evaluates both branches and then picks a value.\nEvaluate the test, and then only the branch that it chooses.",
        variants: 1,
        run: evals!(|m, t| {
            Node::If(c, yes, no) => {
                let (c, yes, no) = (m.eval(c)?, m.eval(yes)?, m.eval(no)?);
                Next::Value(if c.boolean()? { yes } else { no })
            }
        }),
    },
    Mistake {
        name: "short-circuit",
        stage: Stage::Abe,
        explanation: "And and or skip the right operand when the left decides.\nThey are strict here: both operands run, and both must be booleans.",
        variants: 2,
        run: evals!(|m, t| {
            Node::Logic(op, l, r) if variant() == 0 || *op == Logic::And => {
                let a = m.eval(l)?;
                if a.boolean()? == (*op == Logic::Or) { Next::Value(a) } else { rules::evals(m, &with_subterms(t, [a, r.clone()]))? }
            }
        }),
    },
    Mistake {
        name: "truthy-numbers",
        stage: Stage::Abe,
        explanation: "`if` takes a number for a boolean, as the host language does.\nA test that is not `true` or `false` is an error.",
        variants: 1,
        run: evals!(|m, t| {
            Node::If(c, yes, no) => {
                let c = m.eval(c)?;
                Next::Tail(if c.boolean().unwrap_or(c != number(0)) { yes } else { no }.clone())
            }
        }),
    },
    Mistake {
        name: "by-name",
        stage: Stage::Bae,
        explanation: "Call by name: an argument or a bound term is passed on unevaluated.\nBy value it is evaluated once, before the body, even if it is never used.",
        variants: 3,
        run: evals!(|m, t| {
            Node::Bind(x, a, body) if variant() != 1 => Next::Tail(m.subst(*x, a, body)?),
            Node::App(f, a) if variant() != 2 => {
                let f = m.eval(f)?;
                let (x, body) = rungs_core::evals::function(&f)?;
                Next::Tail(m.subst(x, a, body)?)
            }
        }),
    },
];
