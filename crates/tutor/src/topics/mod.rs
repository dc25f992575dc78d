//! The patterns of the questions, by topic. `pattern.rs` says what their holes stand for.
//!
//! A seed must give next year's class the same sheet, so a pattern that has been released is not changed, moved or added to.

mod effects;
mod functions;
mod names;
mod slips;
mod types;

use std::collections::HashSet;

use rungs_diagnosis::Mistake;
use rungs_programs::internal::Dice;
use rungs_syntax::{Expr, Node, Stage, parse};

use crate::pattern::Filling;

pub(crate) use slips::SLIPS;

/// Some misconceptions that a course meets in the same week.
#[derive(Debug)]
pub struct Topic {
    /// What the command calls it.
    pub name: &'static str,
    /// What the page calls it.
    pub title: &'static str,
    /// Its misconceptions.
    pub lessons: &'static [Lesson],
}

/// One misconception, as it is told to a student, with the questions that bring it out. Backticks mark code.
#[derive(Debug)]
pub struct Lesson {
    /// Its name among the known mistakes.
    pub mistake: &'static str,
    /// What is wrongly believed. It follows "that is the answer if".
    pub belief: &'static str,
    /// What is so.
    pub truth: &'static str,
    /// Programs to which it gives another value, or another type.
    pub(crate) programs: &'static [&'static str],
    /// Programs, each with the wrong first step that it takes.
    pub(crate) steps: &'static [(&'static str, &'static str)],
}

/// In the order of a course.
pub static TOPICS: [Topic; 9] = [
    names::SCOPE,
    names::SHADOWING,
    functions::STRATEGY,
    functions::CLOSURES,
    functions::RECURSION,
    effects::ALIASING,
    effects::ORDER,
    effects::EXCEPTIONS,
    types::TYPES,
];

pub(crate) fn lessons() -> impl Iterator<Item = &'static Lesson> {
    TOPICS.iter().flat_map(|topic| topic.lessons)
}

/// What a lesson may be about, as tests of a program.
const SUBJECTS: [fn(&Expr) -> bool; 4] = [
    binds_a_name_twice,
    |t| t.walk().any(|t| matches!(t.node(), Node::Lambda(..))),
    |t| t.walk().any(|t| t.node().construct().stage() == Stage::Stateful),
    |t| t.stage() == Stage::Control,
];

fn binds_a_name_twice(t: &Expr) -> bool {
    let mut seen = HashSet::new();
    t.walk().filter_map(|t| t.node().binder()).any(|x| !seen.insert(x))
}

impl Lesson {
    /// Whether `program` has all that this lesson's own programs have in common. A mistake may change the answer of one that
    /// has not, and its lesson would then explain nothing.
    pub(crate) fn fits(&self, program: &Expr) -> bool {
        let filling = Filling::new(&mut Dice::new(0));
        let own: Vec<_> = self.programs.iter().filter_map(|pattern| parse(&filling.fill(pattern)).ok()).collect();
        SUBJECTS.iter().all(|has| has(program) || !own.iter().all(has))
    }

    pub(crate) fn mistake(&self) -> &'static Mistake {
        Mistake::named(self.mistake).expect("every lesson is tested, and names a known mistake")
    }
}
