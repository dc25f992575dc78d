//! Grading interpreters as students hand them in, against the teacher's own solution.
//!
//! ```text
//! solution ─draft→ assignment ─generate→ suite ─run→ replies ─compare→ faults ─→ marks ─→ output
//! ```
//!
//! Nothing earns a mark unless a test showed it right, and "not judged" is a [`Verdict`] of its own.
//!
//! | term | meaning | module |
//! |---|---|---|
//! | host | the language that the coursework is written in | `host` |
//! | download | a class as Canvas and the like give it, with whose each file is | `download` |
//! | assignment | plain data: the grammar, the exercises, and how each is called | `assignment`, guessed in `draft` |
//! | exercise | one function that is tested | |
//! | form | a constructor, or a constructor with one of its operators; marks are given by these | |
//! | oracle | what says the right answer: the solution, or with none our own semantics | `key` |
//! | key | the assignment, its oracle and its suites: all that is made once for a class | `key` |
//! | suite | the tests of one exercise | `suite` |
//! | contrast | two tests that differ in one subterm and in their answers, and so show that it matters | `suite` |
//! | lent | a file of the solution's that supplies a module which the student did not hand in | `host` |
//! | sketch | what can be seen of a file without compiling it | `host` |
//! | to join | to only put other exercises together, as an `interp` that checks and then evaluates does | `assignment` |
//! | slip | a small change to the solution, which an audit plants to see whether it is caught | `audit` |
//! | witness | the smallest test that shows a fault | `examine` |
//!
//! This runs the students' code, and is no sandbox. The library takes files and plain folders; the command also opens zips, and
//! knows how services name them.
//!
//! ```no_run
//! use rungs_grade::{Marker, Settings};
//!
//! let marker = Marker::new(Settings::default())?.with_reference("solution.hs".as_ref())?;
//! let class = marker.mark_all(&marker.submissions(&["handed-in".into()])?, |_| {});
//! println!("{}", rungs_grade::summary(&class));
//! # Ok::<(), rungs_syntax::Error>(())
//! ```

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod any_text;
#[cfg(test)]
mod tests;

// Each module uses only those above it.

// Data.
mod quoting;
mod tree;
mod words;

mod mistakes;
mod names;
mod role;

mod assignment;
mod settings;

// Hosts.
mod host;

mod compare;

// Drafting.
mod guessing;

mod running;

mod draft;

// Suites.
mod suite;

mod key;

// Marking.
mod marks;
mod score;

mod examine;

mod preparing;

mod download;
mod marking;

mod marker;

mod audit;
mod commands;

// Output.
mod output;

pub use marker::Marker;
pub use marks::{Fault, Function, Submission, Untested, Verdict};
pub use output::{gradescope, json, summary, warnings, write_folder};
pub use role::Role;
pub use settings::Settings;

/// What the `rungs` command needs besides. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::audit::Audit;
    pub use crate::download::Download;
    pub use crate::output::{Filled, Roster, replace_file};
}
