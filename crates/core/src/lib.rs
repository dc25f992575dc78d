//! What every evaluator needs and no stage owns: values, environments, the store, and the drivers that run rules.
//!
//! To *use* a stage, depend on its crate, which re-exports all that running a program needs. Depend on this one to *write*
//! rules. A set of rules matches the constructs that it cares about and hands the rest to a stage below; subterms go
//! back through the machine, and so through the topmost rules.
//!
//! ```
//! use rungs_core::evals::{self, Machine, Next, Rules};
//! use rungs_core::{Data, Options, Store};
//! use rungs_syntax::{Expr, Node, Result, parse};
//!
//! /// A language of numbers and `not`, in which only 0 is false.
//! struct Tiny;
//!
//! impl Rules for Tiny {
//!     fn rule(m: &mut Machine<impl Rules>, t: &Expr) -> Result<Next> {
//!         Ok(Next::Value(match t.node() {
//!             Node::Not(a) => t.with_node(Node::Num(i64::from(m.eval(a)?.number()?.is_zero()).into())),
//!             _ => t.clone(),
//!         }))
//!     }
//! }
//!
//! let value = evals::run::<Tiny>(&mut Store::new(), &parse("not not 7")?, &Options::new())?;
//! assert_eq!(value.to_string(), "1");
//! # Ok::<(), rungs_syntax::Error>(())
//! ```

mod arithmetic;
mod bindings;
mod convert;
mod data;
pub mod elab;
mod env;
mod errors;
pub mod eval;
pub mod evals;
mod host;
mod host_values;
mod loops;
mod machine;
mod options;
mod readback;
mod stage;
pub mod step;
mod store;
mod textbook;
mod thunk;
pub mod types;
mod value;

pub use data::{Data, Shape};
pub use env::Env;
pub use host::HostFn;
pub use machine::Machine;
pub use options::{Minus, Options, Scope, Strategy};
pub use stage::StageTerm;
pub use store::Store;
pub use value::Value;

/// Plumbing that the other rungs crates share. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use rungs_syntax as syntax;

    pub use crate::bindings::Bindings;
    pub use crate::machine::{Observed, Observer};
    pub use crate::readback::{check_printable, value_of};
    pub use crate::stage::{StageRules, build};

    /// What converts a textbook's terms.
    pub mod textbook {
        pub use crate::textbook::{Field, Parts, Source, Textbook, from_expr};
    }

    /// What the operators do to values, which is the same on every engine.
    pub mod primitives {
        pub use crate::arithmetic::{arithmetic, literal, order};
        pub use crate::data::equal;
    }

    /// The errors of a run that cannot go on.
    pub mod stuck {
        pub use crate::data::mismatch;
        pub use crate::errors::{bang, no_rule, raised, unbound};
    }
}
