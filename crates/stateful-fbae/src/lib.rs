//! Stateful FBAE, the sixth rung: a store, sequencing, variables and loops.
//!
//! An environment follows the text: a binding ends with its scope. The store follows time: each premise starts from
//! the store that the one before it left. The machine carries it, so the rules below this stage need not mention it.
//!
//! To read the interpreter, start with [`textbook`]. To run programs, use the functions here.
//!
//! ```
//! use rungs_stateful_fbae::{Env, Options, Store, eval_in, evals_in, parse};
//!
//! let t = parse("var x := 1 in while x < 100 do x := x * 2 ; x")?;
//! let (mut left, mut right, options) = (Store::new(), Store::new(), Options::new());
//! assert_eq!(eval_in(&Env::new(), &mut left, &t, &options)?, evals_in(&mut right, &t, &options)?);
//! assert_eq!(left, right);
//! assert_eq!(left.to_string(), "{0:128}");
//! # Ok::<(), rungs_stateful_fbae::Error>(())
//! ```

pub mod build;
mod elab;
mod eval;
mod evals;
mod step;
pub mod textbook;
mod textbook_syntax;
mod types;

rungs_core::stage! {
    StatefulFbae is Stateful in "rungs_stateful_fbae" above [rungs_ae, rungs_abe, rungs_bae, rungs_fbae, rungs_typed_fbae];
    example "bind l = new 5 in set l 6 ; deref l" gives "6" of type "TNum";
}
rungs_core::stage!(names of StatefulFbae in "rungs_stateful_fbae");
rungs_analyses::analyses!(rungs_bae::rules::Bae, in "rungs_stateful_fbae");
rungs_core::stage!(store of StatefulFbae in "rungs_stateful_fbae");

impl Term {
    /// Wraps `t` without checking its stage. The engines' public functions take this type, so it has to carry terms of
    /// later stages too.
    #[doc(hidden)]
    pub fn unchecked(t: Expr) -> Term {
        Term::new(t)
    }
}
