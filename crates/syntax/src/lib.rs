//! What programs look like: one syntax tree for every stage of the ladder, and what can be said of a tree without
//! running it.
//!
//! ```
//! use rungs_syntax::{Stage, parse};
//!
//! let t = parse(r"let y = 1 in \x -> (x + y) + z")?;
//! assert_eq!(t.to_string(), "bind y = 1 in lambda x in x + y + z");
//! assert_eq!(t.stage(), Stage::Fbae);
//! assert_eq!(t.free_names(), ["z"]);
//!
//! // Substitution renames a binder rather than capture.
//! assert_eq!(t.subst("z", &parse("x")?).to_string(), "bind y = 1 in lambda x' in x' + y + x");
//! # Ok::<(), rungs_syntax::Error>(())
//! ```
//!
//! Nothing here overflows the stack, however deep the tree: that goes for `Drop`, `==` and `Display` too.

mod error;
mod language;
mod limits;
mod notations;
mod parse;
mod print;
mod warnings;

pub use error::span::{Position, Span};
pub use error::{Error, ErrorKind, Result};
pub use language::construct::Construct;
pub use language::expr::Expr;
pub use language::form::{Form, FormUse, Piece};
pub use language::name::Name;
pub use language::node::{Arith, Logic, Node, Order};
pub use language::num::Num;
pub use language::stage::Stage;
pub use language::types::{Type, TypeNode};
pub use limits::Limits;
pub use notations::dialect::Dialect;
pub use parse::source::{decode, read_file};
pub use parse::{Link, Reader, parse};
pub use print::{Notation, Printer};
pub use warnings::Warning;

/// Plumbing that the other rungs crates share. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "serde")]
    pub use serde;

    pub use crate::error::cause::Cause;
    pub use crate::error::setting::Setting;
    pub use crate::language::subst::Substitution;
    pub use crate::limits::tricks::Trick;
    pub use crate::parse::source::read_bytes_and_text;
    pub use crate::parse::type_with_variables;
    pub use crate::warnings::{ml_and, never_ends};

    /// Terms that are shared under call by need.
    pub mod sharing {
        pub use crate::language::thunk::{Thunk, Unsharing, own_name};
    }

    /// What holds a run to its limits.
    pub mod budget {
        pub use crate::limits::cycles::CycleDetector;
        pub use crate::limits::meter::{Instant, Meter};
    }

    /// Counting what is allocated, and freeing it with no recursion.
    pub mod memory {
        pub use crate::limits::memory::{Shared, Tally, in_use};
    }

    /// Recursion that cannot overflow.
    pub mod stack {
        pub use crate::limits::stack::{StackFloor, deep, on_new_segment};
    }

    /// What the side languages build their parsers from.
    pub mod tokens {
        pub use crate::parse::lex::{Fault, Kind, Lexer, Lexicon, Parsed, Token, fail};
    }

    /// Working by hand, as it is read.
    #[cfg(feature = "working")]
    pub mod working {
        pub use crate::parse::working::{Claim, Insert, PartReader, Shown, continues_name, is_built_in, is_reserved};
    }
}
