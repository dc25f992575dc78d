//! Chapter 1, AE: numbers, `+` and `-`.
//!
//! Read `docs/course/1-ae.md`, fill in each `todo!()` in the order of the exercises, and run `cargo test -p rungs-course`.
//! To run the test at the end of this file, or one of your own, add `--test ae`.

use std::rc::Rc;

use Ae::*;

/// A term. `Rc` is a pointer that can be shared, so a clone copies only the top node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ae {
    /// `5`
    Num(u64),
    /// `l + r`
    Plus(Rc<Ae>, Rc<Ae>),
    /// `l - r`
    Minus(Rc<Ae>, Rc<Ae>),
}

/// `t ⇓ v`, read "`t` evaluates to `v`". A value is a term with nothing left to do, so here it is always a `Num`.
pub fn evals(t: &Ae) -> Option<Ae> {
    match t {
        // Exercise 1. A number is its own value. A sum evaluates both operands, and adds them.
        //     n ⇓ n.        If l ⇓ a and r ⇓ b, then l + r ⇓ the sum of a and b.
        // `let Num(a) = evals(l)? else { return None };` gets at the number. Add with `checked_add`: overflow has no value.
        Num(n) => todo!(),
        Plus(l, r) => todo!(),
        // Exercise 2. Numbers are naturals, so going below zero has no value: give `None`.
        //     If l ⇓ a and r ⇓ b and a ≥ b, then l - r ⇓ their difference.
        Minus(l, r) => todo!(),
    }
}

/// What the names in scope stand for. AE has no names, so there is nothing in it until BAE.
#[derive(Clone, Debug, Default)]
pub struct Env {}

impl Env {
    /// The empty environment.
    pub fn new() -> Env {
        Env {}
    }
}

/// `env ⊢ t ⇓ v`, read "in `env`, `t` evaluates to `v`". With no names to look up, `env` is only passed along.
pub fn eval(env: &Env, t: &Ae) -> Option<Ae> {
    // Exercise 3. Write the whole `match` this time. The rules are those of `evals`, with `env` handed to each recursive call.
    // It does nothing yet. Chapter 3 gives it a job.
    todo!()
}

#[test]
fn both_evaluators_give_the_answer() {
    // 5 - (1 + 2)
    let t = Minus(Num(5).into(), Plus(Num(1).into(), Num(2).into()).into());
    assert_eq!(evals(&t), Some(Num(2)));
    assert_eq!(eval(&Env::new(), &t), evals(&t));
}
