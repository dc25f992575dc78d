//! Every engine behind one call, for tools that take a program of any stage and let their user choose how it runs.
//!
//! ```
//! use rungs_engines::{Engine, Options, Program};
//!
//! let program = Program::new(rungs_syntax::parse("(lambda x:TNum in x + 1) 2")?, None)?;
//! assert_eq!(program.stage().name(), "typed");
//! for &engine in Engine::ALL {
//!     let (ty, value) = program.run(engine, &Options::new())?;
//!     assert_eq!(format!("{value} : {}", ty.unwrap()), "3 : TNum");
//! }
//! # Ok::<(), rungs_syntax::Error>(())
//! ```

mod compare;
mod domain;
mod engine;
mod native;
mod program;
mod session;

pub use compare::{Row, Work};
pub use domain::NamedDomain;
pub use engine::Engine;
pub use program::Program;
pub use rungs_syntax::{Error, ErrorKind, Expr, Limits, Link, Result, Stage, Type};
pub use rungs_top::{Env, Minus, Options, Scope, Store, Strategy, Target, Term, Value};
#[cfg(feature = "working")]
pub use rungs_working::{Marked, Verdict, check_chain, check_working};
pub use session::Session;
