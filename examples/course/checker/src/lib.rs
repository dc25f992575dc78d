//! What checks the course. It is a crate apart from the chapters only so that it is not compiled again each time that one is saved.
//!
//! `exercises` lists what is checked, `check` compares a function with its solution on the programs of `cases`, `child` keeps
//! that in a process of its own, and `screen` tells the student.

#![allow(missing_docs, reason = "nothing here is for use outside the course")]

mod cases;
mod check;
pub mod child;
pub mod exercises;
mod naming;
mod print;
mod screen;
mod solutions;
pub mod tree;
mod work;

use std::time::Instant;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

pub use screen::main;
use tree::{ToTree, Tree};
pub use work::{Function, Work};

/// What a chapter's generator gives for this seed.
pub fn draw(generator: impl Strategy<Value: ToTree>, seed: u64) -> Tree {
    let rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
    let drawn = generator.new_tree(&mut TestRunner::new_with_rng(Config::default(), rng));
    drawn.unwrap_or_else(|why| panic!("{why}")).current().to_tree()
}

/// The least time that `run` takes, of a few tries.
pub fn nanoseconds(run: &dyn Fn() -> bool) -> Tree {
    let mut least = u64::MAX;
    for _ in 0..7 {
        let began = Instant::now();
        std::hint::black_box(run());
        least = least.min(began.elapsed().as_nanos() as u64);
    }
    Tree::Number(least)
}
