//! Grading Haskell files as students hand them in.
//!
//! GHC says what a file declares (`ghc`). Its constructors are matched to ours and its functions to their roles
//! (`recognise`), a harness is typed into the same GHCi (`harness`), and each function is examined against the laws
//! (`examine`). What comes out is plain data (`marks`), which `output` sets out for people and for other programs.
//!
//! This runs the students' code, and is no sandbox.
//!
//! ```no_run
//! use rungs_grade::{Marker, Settings};
//!
//! let marker = Marker::new(Settings::default())?.with_reference("solution.hs".as_ref())?;
//! let class = marker.mark_all(&marker.submissions(&["handed-in".into()])?, |_| {});
//! println!("{}", rungs_grade::summary(&class));
//! # Ok::<(), rungs_syntax::Error>(())
//! ```

mod clauses;
mod examine;
mod files;
mod ghc;
mod harness;
mod marker;
mod marks;
mod output;
mod recognise;
mod settings;

pub use marker::Marker;
pub use marks::{Fault, Function, Role, Submission};
pub use output::{gradescope, json, summary, write_folder};
pub use settings::Settings;
