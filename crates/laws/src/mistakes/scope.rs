//! Mistakes about environments.

use std::cell::RefCell;

use rungs_core::eval::{Binding, Meaning};
use rungs_core::internal::unbound;
use rungs_core::{Env, Value};
use rungs_syntax::{Node, Stage};

use super::{Mistake, variant};

thread_local! {
    /// The one environment that an interpreter has if it extends it in place.
    static MUTABLE: RefCell<Env> = RefCell::default();
}

pub(super) const ALL: &[Mistake] = &[
    Mistake {
        name: "dynamic-scope",
        stage: Stage::Fbae,
        explanation: "Dynamic scope: a function's body runs in the caller's environment.\nKeep the environment of the lambda in a closure, and extend that one.",
        variants: 3,
        run: eval!(|m, env, t| {
            Node::App(f, a) => {
                let (f, v) = (m.eval(env, f)?, m.eval(env, a)?);
                let (x, body, _) = f.function()?.open();
                Next::Tail(env.bind(x, v), body)
            }
            // With no closures, the usual `fix` pastes itself into its body.
            Node::Fix(f) if variant() != 2 => {
                let f = m.eval(env, f)?.function()?.clone();
                let again = t.with_node(Node::Fix(f.lambda().clone()));
                let (g, body, kept) = f.open();
                Next::Tail(if variant() == 0 { env.clone() } else { kept }, m.paste(g, &again, &body)?)
            }
        }),
    },
    Mistake {
        name: "caller-leaks-in",
        stage: Stage::Fbae,
        explanation: "A name that a closure lacks is looked up in the caller's environment.\nA body sees its closure's environment and its parameter, and nothing else.",
        variants: 1,
        run: eval!(|m, env, t| {
            Node::App(f, a) => {
                let (f, v) = (m.eval(env, f)?, m.eval(env, a)?);
                let (x, body, kept) = f.function()?.open();
                let lacking = body.free_names().into_iter().filter(|&y| kept.lookup(y).is_err());
                let both = lacking.filter_map(|y| Some((y, env.get(y)?))).fold(kept.clone(), |both, (y, v)| both.bind(y, v.clone()));
                Next::Tail(both.bind(x, v), body)
            }
        }),
    },
    Mistake {
        name: "oldest-binding",
        stage: Stage::Bae,
        explanation: "Lookup finds the oldest binding of a name.\nThe newest shadows the others: add bindings at the end where lookup starts.",
        variants: 1,
        run: eval!(|m, env, t| {
            Node::Id(x) => {
                let tails = std::iter::successors(Some(env.clone()), |env| env.iter().next().map(|_| env.older()));
                let oldest = tails.filter(|env| env.iter().next().is_some_and(|(name, _)| name == *x)).last();
                rungs_stateful_fbae::rules::eval(m, &oldest.ok_or_else(|| unbound(*x))?, t)?
            }
        }),
    },
    Mistake {
        name: "binding-outlives-its-scope",
        stage: Stage::Bae,
        explanation: "A binding leaks: it is still there after the body of its `bind`.\nExtend a copy of the environment, or undo the change when the body ends.",
        variants: 1,
        run: |t, options| {
            let run: fn(&_, &_) -> _ = eval!(|m, env, t| {
                Node::Bind(x, a, body) => {
                    let v = m.eval(env, a)?;
                    MUTABLE.set(MUTABLE.take().bind(x, v));
                    Next::Tail(Env::new(), body.clone())
                }
                Node::Id(_) | Node::Lambda(..) | Node::App(..) | Node::Fix(_) => {
                    match rungs_stateful_fbae::rules::eval(m, &MUTABLE.with_borrow(Env::clone), t)? {
                        // A call does start a new environment, and comes back to the caller's.
                        Next::Tail(callees, body) => {
                            let callers = MUTABLE.replace(callees);
                            let result = m.eval(env, &body);
                            MUTABLE.set(callers);
                            Next::Value(result?)
                        }
                        value => value,
                    }
                }
            });
            MUTABLE.take();
            run(t, options)
        },
    },
    Mistake {
        name: "recursive-bind",
        stage: Stage::Fbae,
        explanation: "A function that `bind` names can see its own name.\nThe name is in scope only after `in`; recursion needs `fix`.",
        variants: 1,
        run: eval!(|m, env, t| {
            Node::Bind(f, a, body) if matches!(a.node(), Node::Lambda(..)) => {
                let knot = Binding::Fix(Node::Lambda(*f, None, a.clone()).into());
                Next::Tail(env.clone().with(*f, knot), body.clone())
            }
        }),
    },
    Mistake {
        name: "argument-in-closure-environment",
        stage: Stage::Fbae,
        explanation: "An argument is evaluated in the environment of the closure.\nIt was written at the call, so it belongs to the caller's.",
        variants: 1,
        run: eval!(|m, env, t| {
            Node::App(f, a) => {
                let (x, body, kept) = m.eval(env, f)?.function()?.open();
                Next::Tail(kept.bind(x, m.eval(&kept, a)?), body)
            }
        }),
    },
    Mistake {
        name: "unbound-name-is-zero",
        stage: Stage::Bae,
        explanation: "A name with no binding is taken for 0.\nReaching a free name is an error.",
        variants: 1,
        run: eval!(|m, env, t| {
            Node::Id(x) if !matches!(env.lookup(*x), Ok(Meaning::Value(_) | Meaning::Delayed(..))) => Next::Value(Value::from(0)),
        }),
    },
    Mistake {
        name: "capturing-fix",
        stage: Stage::Fbae,
        explanation: "`fix` pastes itself into its body, where an inner binding captures its free names.\nBind the function's parameter in the closure's environment instead.",
        variants: 1,
        run: eval!(|m, env, t| {
            Node::Fix(f) => {
                let f = m.eval(env, f)?.function()?.clone();
                let again = t.with_node(Node::Fix(f.lambda().clone()));
                let (g, body, kept) = f.open();
                Next::Tail(kept, m.paste(g, &again, &body)?)
            }
        }),
    },
];
