//! The known mistakes. Each is a real interpreter or checker: a rule or two written wrongly, over the right ones.

/// An evaluator by substitution with these arms before the right ones.
macro_rules! evals {
    (|$m:ident, $t:ident| { $($arms:tt)* }) => {
        |t, options| {
            use rungs_core::evals::{Machine, Next, Rules};
            struct Wrong;
            impl Rules for Wrong {
                fn rule($m: &mut Machine<impl Rules>, $t: &rungs_syntax::Expr) -> rungs_syntax::Result<Next> {
                    Ok(match $t.node() { $($arms)* _ => return rungs_stateful_fbae::rules::evals($m, $t) })
                }
            }
            rungs_core::evals::run::<Wrong>(&mut Default::default(), &super::runnable(t, options), options).map(Into::into)
        }
    };
}

/// An evaluator with environments, with these arms before the right ones.
macro_rules! eval {
    (|$m:ident, $env:ident, $t:ident| { $($arms:tt)* }) => {
        |t, options| {
            use rungs_core::eval::{Machine, Next, Rules};
            struct Wrong;
            impl Rules for Wrong {
                #[inline(never)]
                fn rule($m: &mut Machine<impl Rules>, $env: &rungs_core::Env, $t: &rungs_syntax::Expr) -> rungs_syntax::Result<Next> {
                    Ok(match $t.node() { $($arms)* _ => return rungs_stateful_fbae::rules::eval($m, $env, $t) })
                }
            }
            let t = super::runnable(t, options);
            rungs_core::eval::run::<Wrong>(&Default::default(), &mut Default::default(), &t, options).map(Into::into)
        }
    };
}

/// A type checker with these arms before the right ones.
macro_rules! types {
    (|$c:ident, $context:ident, $t:ident| { $($arms:tt)* }) => {
        |t, options| {
            use rungs_core::types::{Checker, Context, Rules, Ty};
            struct Wrong;
            impl Rules for Wrong {
                fn rule($c: &mut Checker<impl Rules>, $context: &Context, $t: &rungs_syntax::Expr) -> rungs_syntax::Result<Ty> {
                    Ok(match $t.node() { $($arms)* _ => return rungs_stateful_fbae::rules::types($c, $context, $t) })
                }
            }
            rungs_core::types::run::<Wrong>(t, &options.limits).map(Into::into)
        }
    };
}

mod operators;
mod scope;
mod store;
mod substitution;
mod typing;

use std::cell::Cell;
use std::fmt;

use rungs_core::Options;
use rungs_core::elab::{self, Target};
use rungs_stateful_fbae::rules::StatefulFbae;
use rungs_syntax::{ErrorKind, Expr, Node, Result, Stage};

use crate::{Answer, Judge};

/// A way in which interpreters are known to go wrong, as an interpreter that can be run.
///
/// ```
/// use rungs_laws::{Answer, Mistake, Options};
///
/// let t = "bind x = 1 in bind x = 2 in x".parse()?;
/// assert_eq!(Mistake::named("oldest-binding").unwrap().answer(&t, &Options::new()), Answer::from(1));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub struct Mistake {
    name: &'static str,
    stage: Stage,
    explanation: &'static str,
    /// How many ways there are to make it; `run` asks [`variant`] which is meant. The first is the usual one.
    pub(crate) variants: usize,
    run: fn(&Expr, &Options) -> Result<Answer>,
}

thread_local! {
    /// Rules are functions with no state of their own, so this is how one learns which way to be wrong.
    static VARIANT: Cell<usize> = const { Cell::new(0) };
}

fn variant() -> usize {
    VARIANT.get()
}

fn runnable(t: &Expr, options: &Options) -> Expr {
    elab::run::<StatefulFbae>(t, Target::Runnable, options.strategy)
}

/// `t` over other subterms, as many as are given.
fn with_subterms(t: &Expr, subterms: impl IntoIterator<Item = Expr>) -> Expr {
    let mut subterms = subterms.into_iter();
    t.with_node(t.node().map(|old, _| subterms.next().unwrap_or_else(|| old.clone())))
}

fn number(n: i64) -> Expr {
    Node::Num(n.into()).into()
}

impl Mistake {
    /// The whole catalogue.
    pub fn all() -> impl Iterator<Item = &'static Mistake> {
        [operators::ALL, scope::ALL, substitution::ALL, store::ALL, typing::ALL].into_iter().flatten()
    }

    /// The one with this name.
    pub fn named(name: &str) -> Option<&'static Mistake> {
        Mistake::all().find(|mistake| mistake.name == name)
    }

    /// What it is called.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Two lines: what is wrong, and what would be right.
    pub fn explanation(&self) -> &'static str {
        self.explanation
    }

    /// The first stage at which it shows.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// Whether it is an evaluator or a type checker.
    pub fn judge(&self) -> Judge {
        if typing::ALL.contains(self) { Judge::Type } else { Judge::Value }
    }

    /// What it makes of `t`. A run of over 30,000 rules counts as a hang.
    pub fn answer(&self, t: &Expr, options: &Options) -> Answer {
        self.variant_answer(0, t, options)
    }

    /// Whether it makes `other` too, and so says nothing more where both fit. Each mistake in `subst` may also capture.
    pub(crate) fn includes(&self, other: &Mistake) -> bool {
        self == other || substitution::ALL.contains(self) && other.name == "subst-captures"
    }

    pub(crate) fn variant_answer(&self, variant: usize, t: &Expr, options: &Options) -> Answer {
        let mut options = options.clone().with_fuel(30_000);
        (options.limits.bits, options.limits.depth) = (1 << 14, 1000);
        VARIANT.set(variant);
        (self.run)(t, &options)
            .unwrap_or_else(|error| if error.kind() == ErrorKind::Limit { Answer::Hang } else { Answer::Error })
    }
}

impl PartialEq for Mistake {
    fn eq(&self, other: &Mistake) -> bool {
        self.name == other.name
    }
}

impl Eq for Mistake {}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.explanation)
    }
}

impl fmt::Debug for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
