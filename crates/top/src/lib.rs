//! The highest stage, under a name that does not change. A lower stage's program means the same there, so the engines,
//! the views and the graders all use its rules, and adding a stage changes only this crate.
//!
//! ```
//! let t = rungs_top::term("try raise 1 catch x -> x".parse()?)?;
//! assert_eq!(t.to_string(), "try raise 1 catch x -> x");
//! # Ok::<(), rungs_syntax::Error>(())
//! ```

mod names;
mod walk;

/// Plumbing that the other rungs crates share. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::names::Names;
    pub use crate::walk::{StepSize, Walk, congruences};
}

#[doc(hidden)]
pub use rungs_control_fbae::rules::ControlFbae as Top;
#[doc(hidden)]
pub use rungs_core::elab::Target;
#[doc(hidden)]
pub use rungs_core::step::Steps;
#[doc(hidden)]
pub use rungs_core::{Env, Minus, Options, Scope, Store, Strategy, Value};
use rungs_core::{elab, eval, evals, types};
#[doc(hidden)]
pub use rungs_syntax::{Error, ErrorKind, Limits, Result};
use rungs_syntax::{Expr, Stage, Type};

/// A program of any stage, as the engines and the views take it.
///
/// This is the stateful stage's `Term`, because that was the highest stage when those functions were released. A term
/// made by [`term`] may have constructs of a later stage; the stateful stage's own functions reject it with a `stage`
/// error.
pub use rungs_stateful_fbae::Term;

/// `t` as a [`Term`].
///
/// # Errors
///
/// A `stage` error if it has a construct from outside the ladder.
pub fn term(t: Expr) -> Result<Term> {
    t.check_stage(Stage::TOP)?;
    Ok(Term::unchecked(t))
}

#[doc(hidden)]
pub fn elab_with(t: &Term, target: Target, options: &Options) -> Term {
    Term::unchecked(elab::run::<Top>(t, target, options.strategy))
}

#[doc(hidden)]
pub fn evals_in(store: &mut Store, t: &Term, options: &Options) -> Result<Value> {
    evals::run::<Top>(store, &elab_with(t, Target::Runnable, options), options)
}

#[doc(hidden)]
pub fn eval_in(env: &Env, store: &mut Store, t: &Term, options: &Options) -> Result<Value> {
    eval::run::<Top>(env, store, &elab_with(t, Target::Runnable, options), options)
}

#[doc(hidden)]
pub fn steps(t: &Term, options: &Options) -> Result<Steps> {
    Steps::new::<Top>(&Store::new(), &elab_with(t, Target::Runnable, options), options)
}

#[doc(hidden)]
pub fn type_of_with(t: &Term, options: &Options) -> Result<Type> {
    types::run_with::<Top>(t, options)
}
