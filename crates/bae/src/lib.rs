//! BAE, the third rung: names and `bind`.
//!
//! Here the two evaluators part ways. [`evals()`] rewrites the body of each `bind` at once; [`eval()`] notes the
//! binding in an environment and looks it up when the name is reached. They share no code about names, and agree.
//!
//! To read the interpreter, start with [`textbook`]. To run programs, use the functions here.
//!
//! ```
//! use rungs_bae::{Env, eval, evals, parse};
//!
//! let t = parse("bind x = 5 in bind x = 6 + x in x + x")?;
//! assert_eq!(eval(&Env::new(), &t)?, evals(&t)?);
//! assert_eq!(evals(&t)?.to_string(), "22");
//!
//! // An environment is also how a host program passes values in.
//! let env = Env::new().bind("width", 6);
//! assert_eq!(i64::try_from(eval(&env, &parse("width * 7")?)?)?, 42);
//! # Ok::<(), rungs_bae::Error>(())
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
    Bae is Bae in "rungs_bae" above [rungs_ae, rungs_abe];
    example "bind x = 5 in x + x" gives "10" of type "TNum";
}
rungs_core::stage!(step in "rungs_bae");
rungs_core::stage!(names of Bae in "rungs_bae");
rungs_analyses::analyses!(rules::Bae, in "rungs_bae");

/// Whether this `bind` evaluates its bound term at once: always by value, and `bind!` under any strategy.
#[inline(always)]
fn is_eager(strategy: Strategy, bind: &Expr) -> bool {
    strategy.is_eager() || matches!(bind.node(), Node::BindNow(..))
}

/// Kept so that code which uses this path from the first release still compiles.
#[doc(hidden)]
pub mod optimize {
    pub fn run(t: &crate::Expr, options: &crate::Options) -> crate::Expr {
        rungs_analyses::optimize::run::<crate::rules::Bae>(t, options)
    }
}
