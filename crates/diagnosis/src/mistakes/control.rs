//! Mistakes about exceptions, and about call by need.

use rungs_syntax::Construct::*;
use rungs_syntax::{Name, Stage};

use super::{EVALUATOR_DEFAULTS, Mistake};
use crate::model::{At, Kind, Outcome, Rule, Stop, Value};

/// The rule for `try`, with `handle` for what it does once its body has raised.
fn catching(mut at: At<'_, '_>, handle: impl FnOnce(At<'_, '_>, Name) -> Outcome<Value>) -> Outcome<Value> {
    let x = at.t.node().binder().ok_or(Stop::Error)?;
    match at.eval(0) {
        Err(Stop::Raised) => handle(at, x),
        outcome => outcome,
    }
}

pub(super) const ALL: &[Mistake] = &[
    Mistake {
        name: "handler-catches-its-own-raise",
        kind: Kind::Evaluation,
        stage: Stage::Control,
        explanation: "A handler is still in force while it runs, and catches what it raises itself.\nRemove it first: a `raise` in a handler goes to the next `try` out.",
        sites: &[Try],
        rule: Rule::Value(|at| {
            catching(at, |at, x| {
                loop {
                    match at.run.bind(at.env, x, at.run.raised.0.clone(), at.operand(1)) {
                        Err(Stop::Raised) => {}
                        outcome => return outcome,
                    }
                }
            })
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "handler-in-the-wrong-environment",
        kind: Kind::Environments,
        stage: Stage::Control,
        explanation: "A handler runs in the environment of the `raise`.\nIt belongs where it was written: keep the environment of the `try` with it.",
        sites: &[Try],
        rule: Rule::Value(|at| {
            catching(at, |at, x| {
                let (value, env) = at.run.raised.clone();
                at.run.bind(&env, x, value, at.operand(1))
            })
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "store-rolled-back",
        kind: Kind::Store,
        stage: Stage::Control,
        explanation: "A handler starts from the store that its `try` started from.\nEffects before the `raise` stand: carry the store out with the value.",
        sites: &[Try],
        rule: Rule::Value(|at| {
            let before = at.run.store.clone();
            catching(at, |at, x| {
                at.run.store = before;
                at.run.bind(at.env, x, at.run.raised.0.clone(), at.operand(1))
            })
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "try-catches-errors",
        kind: Kind::Evaluation,
        stage: Stage::Control,
        explanation: "`try` catches every failure, such as a division by zero, as if it had been raised.\nOnly a `raise` is caught: keep raised values apart from errors, and pass an error on.",
        sites: &[Try],
        ways: 2,
        rule: Rule::Value(|mut at| {
            let x = at.t.node().binder().ok_or(Stop::Error)?;
            let caught = match at.eval(0) {
                Err(Stop::Raised) => at.run.raised.0.clone(),
                // An error carries no value. The handler gets 0, or else the host's own error, which it cannot compute with.
                Err(Stop::Error) if at.way == 0 => Value::Num(0.into()),
                Err(Stop::Error) => Value::Failed,
                outcome => return outcome,
            };
            at.run.bind(at.env, x, caught, at.operand(1))
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "thunk-not-kept",
        kind: Kind::Sharing,
        stage: Stage::Stateful,
        explanation: "By need, a thunk is evaluated again at each use, which is call by name.\nKeep the first value in a cell that every use of the name shares.",
        sites: &[Bind, App],
        usual_sites: 2,
        rule: Rule::Value(super::evaluation::by_name),
        is_by_name: true,
        ..EVALUATOR_DEFAULTS
    },
];
