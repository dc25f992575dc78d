//! Mistakes about environments.

use rungs_core::Scope;
use rungs_syntax::Construct::*;
use rungs_syntax::{Node, Stage};

use super::{COMPOUND, EVALUATOR_DEFAULTS, Mistake};
use crate::model::{At, Env, Kind, Marked, Outcome, Rule, Standing, Stop, Value};
use crate::names;

/// Evaluates a `bind` or a call. The body runs in the environment that `scope` builds from three: the current one, the
/// closure's, and the new binding alone.
fn binding(mut at: At<'_, '_>, scope: fn(&Env, &Env, Env) -> Env) -> Outcome<Value> {
    let (f, v) = match at.t.node() {
        Node::Bind(x, _, body) => {
            (Value::Closure(Node::Lambda(*x, None, body.clone()).into(), at.env.clone()), at.eval(0)?)
        }
        _ => (at.eval(0)?, at.eval(1)?),
    };
    let (x, body, closure_env) = f.function()?;
    let closure_env = if at.run.model.options.scope == Scope::Dynamic { at.env } else { closure_env };
    at.run.eval(&scope(at.env, closure_env, Env::default().with(x, v)), body)
}

pub(super) const DROPS_THE_ENVIRONMENT: Mistake = Mistake {
    name: "drops-the-environment",
    kind: Kind::Environments,
    stage: Stage::Bae,
    explanation: "An operand is worked on in the empty environment, so it sees no names.\nEach premise has the environment of its conclusion, with any new binding added.",
    sites: COMPOUND,
    ways: 4,
    rule: Rule::Rewrite(|t, way| {
        let operands = if way == 0 { 0..t.node().subterms().len() } else { way - 1..way };
        operands.into_iter().try_fold(t.clone(), |t, n| Marked::Closed.on(&t, n))
    }),
    ..EVALUATOR_DEFAULTS
};

pub(super) const ALL: &[Mistake] = &[
    Mistake {
        name: names::DYNAMIC_SCOPE,
        kind: Kind::Environments,
        stage: Stage::Fbae,
        explanation: "Dynamic scope: a function's body runs in the caller's environment.\nKeep the environment of the lambda in a closure, and extend that one.",
        sites: &[App],
        ways: 3,
        rule: Rule::Value(|at| match at.way {
            // With no closures, the usual `fix` pastes itself into its body. The second way keeps the right `fix`.
            0 | 1 => binding(at, |here, _, new| here.extended_by(&new)),
            _ => binding(at, |here, closure_env, new| closure_env.extended_by(here).extended_by(&new)),
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "caller-leaks-in",
        kind: Kind::Environments,
        stage: Stage::Fbae,
        explanation: "A name that a closure lacks is looked up in the caller's environment.\nA body sees its closure's environment and its parameter, and nothing else.",
        sites: &[App],
        rule: Rule::Value(|at| binding(at, |here, closure_env, new| here.extended_by(closure_env).extended_by(&new))),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "oldest-binding",
        kind: Kind::Environments,
        stage: Stage::Bae,
        explanation: "Lookup finds the oldest binding of a name.\nThe newest shadows the others: put a new binding where lookup will meet it first.",
        sites: &[Id, Bind, App],
        rule: Rule::Value(|at| match at.t.node() {
            Node::Id(x) => at.run.force(at.env.all(*x).next()),
            _ => binding(at, |_, closure_env, new| new.extended_by(closure_env)),
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "binding-is-lost",
        kind: Kind::Environments,
        stage: Stage::Bae,
        explanation: "A name is never added to the environment of its body.\nEvaluate the body in the environment extended with the new binding.",
        sites: &[Bind, App],
        rule: Rule::Value(|at| binding(at, |_, closure_env, _| closure_env.clone())),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "outer-bindings-are-lost",
        kind: Kind::Environments,
        stage: Stage::Bae,
        explanation: "A body sees its own name and no other.\nAdd the binding to the environment; for a function, to the one that its closure keeps.",
        sites: &[Bind, App],
        rule: Rule::Value(|at| binding(at, |_, _, new| new)),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "binding-outlives-its-scope",
        kind: Kind::Environments,
        stage: Stage::Bae,
        explanation: "A binding leaks: it is still there after the body of its `bind`.\nExtend a copy of the environment, or undo the change when the body ends.",
        sites: &[Bind],
        rule: Rule::Value(|mut at| {
            let (x, v) = (at.t.node().binder().ok_or(Stop::Error)?, at.eval(0)?);
            at.run.leaked = at.run.leaked.with(x, v);
            at.eval(1)
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: names::RECURSIVE_BIND,
        kind: Kind::Environments,
        standing: Standing::RequiredChoice,
        stage: Stage::Fbae,
        explanation: "A function that `bind` names can see its own name.\nThe name is in scope only after `in`; recursion needs `fix`.",
        sites: &[Bind],
        rule: Rule::Value(|at| {
            let (f, a) = (at.t.node().binder().ok_or(Stop::Error)?, at.operand(0));
            match a.node() {
                Node::Lambda(..) => {
                    let knot = Node::Fix(Node::Lambda(f, None, a.clone()).into()).into();
                    let function = at.run.correct_rule(at.env, &knot)?;
                    at.with([function])
                }
                _ if at.run.model.is_wary && a.has_free(f) => Err(Stop::Unsure),
                _ => at.next_rule(),
            }
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "argument-in-closure-environment",
        kind: Kind::Environments,
        stage: Stage::Fbae,
        explanation: "An argument is evaluated in the environment of the closure.\nIt was written at the call, so it belongs to the caller's.",
        sites: &[App],
        rule: Rule::Value(|mut at| {
            let f = at.eval(0)?;
            let v = at.run.eval(f.function()?.2, at.operand(1))?;
            at.with([f, v])
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "unbound-name-is-zero",
        kind: Kind::FreeNames,
        stage: Stage::Bae,
        explanation: "A name with no binding is taken for 0.\nReaching a free name is an error.",
        sites: &[Id],
        rule: Rule::Value(|at| match at.t.node() {
            Node::Id(x) if at.env.all(*x).next().is_none() => Ok(Value::Num(0.into())),
            _ => at.next_rule(),
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: names::CAPTURING_FIX,
        kind: Kind::Capture,
        standing: Standing::OptionalChoice,
        stage: Stage::Fbae,
        explanation: "`fix` pastes itself into its body, where an inner binding captures its free names.\nBind the function's parameter in the closure's environment instead.",
        sites: &[Fix],
        rule: Rule::Value(|mut at| {
            let f = at.eval(0)?;
            at.run.unfold_fix(&f, f.function()?.2)
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "fix-drops-the-environment",
        kind: Kind::Environments,
        stage: Stage::Fbae,
        explanation: "`fix` runs its function's body without the environment of its closure.\nAs in a call, the body belongs to the place where the lambda was written.",
        sites: &[Fix],
        ways: 2,
        rule: Rule::Value(|mut at| {
            let (f, empty) = (at.eval(0)?, Env::default());
            at.run.unfold_fix(&f, if at.way == 0 { at.env } else { &empty })
        }),
        ..EVALUATOR_DEFAULTS
    },
    DROPS_THE_ENVIRONMENT,
];
