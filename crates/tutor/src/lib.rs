//! Questions on which a misconception shows, and the marking of their answers.
//!
//! A question is a *pattern*, which is a short program with holes, filled with random names and numbers. The real engines give
//! its answer. The model of the mistake, from `rungs-diagnosis`, gives the wrong one, and a filling on which the two agree is
//! thrown away. The cost of patterns is that somebody must write them; random programs need no author, but even when shrunk they
//! are nothing that a teacher would set.
//!
//! | file | has |
//! |---|---|
//! | `topics/` | the patterns, and each misconception in a student's words |
//! | `pattern.rs` | the filling of holes |
//! | `sheet.rs` | a run of questions from one seed |
//! | `question.rs` | a question, and its right and wrong answers |
//! | `reply.rs`, `mark.rs` | reading what a student says, and judging it |
//! | `parting.rs` | where the right run and the mistaken one part |
//!
//! This crate serves `rungs gen --questions` and the playground. None of it is part of the stable API.

mod mark;
mod parting;
mod pattern;
mod question;
mod reply;
mod sheet;
mod topics;

/// What the command and the playground build on.
#[doc(hidden)]
pub mod internal {
    pub use crate::mark::{Correction, Mark};
    pub use crate::parting::{Moment, Parting};
    pub use crate::question::{Ask, Outcome, Question};
    pub use crate::sheet::Sheet;
    pub use crate::topics::{Lesson, TOPICS, Topic};
}
