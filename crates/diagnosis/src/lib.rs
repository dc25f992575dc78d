//! The known mistakes of interpreters, and the search for those that one of them makes.
//!
//! It is mutation testing in reverse: we change a right interpreter, a rule at a time, until it answers as the one under
//! test does. The changes are then that one's faults. No source code is read, so any language will do; the cost is that a
//! fault can be named only if it is in our catalogue. To grade an interpreter, use `rungs-laws`.
//!
//! | term | meaning |
//! |---|---|
//! | [subject](Subject) | the interpreter or type checker under test |
//! | [mistake](Mistake) | an entry of the catalogue: a rule as people are known to miswrite it, such as dynamic scope |
//! | choice | an entry on which courses differ, such as whether `&&` short-circuits |
//! | mutation | a mistake or a choice, made in one way in the rule for one construct |
//! | model | our own interpreter and checker, with any number of mutations |
//! | probe | a small fixed program that is aimed at the rule for one construct |
//! | corner | a fixed program that chance seldom finds, such as `0 ^ 0` |
//! | finding | one way in which the subject differs from the right rules, with the smallest program that shows it |
//! | to name, to place | to find the mutation behind a finding; or, failing that, the construct whose rule is wrong |
//! | to set aside | to ask no more programs that touch a fault with no name, since the model cannot foresee their answers |
//! | examination | what a subject is to be asked, and what it is allowed |
//! | account | the outcome: the final model, the findings, and every answer |
//!
//! There is one entry, `internal::diagnose`, which takes a subject and an examination and gives an account.

mod account;
mod answer;
mod apparent;
mod corners;
mod diagnosis;
mod examination;
mod inquiry;
mod mistakes;
mod model;
#[doc(hidden)]
pub mod names;
mod panics;
mod probes;
mod subject;

pub use answer::{Answer, Judge};
pub use diagnosis::Diagnosis;
pub use model::Mistake;
pub use subject::Subject;

/// What the graders build on. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::account::{Account, Ending, Finding, Seen};
    pub use crate::apparent::{apparent_type, scope_in};
    pub use crate::corners::corners;
    pub use crate::examination::Examination;
    pub use crate::inquiry::diagnose;
    pub use crate::mistakes::known_name;
    pub use crate::model::{Action, Event, Kind, Model, Mutation, Standing, constructs};
    pub use crate::probes::{probes_of, probes_of_recursion};
}
