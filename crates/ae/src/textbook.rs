//! AE as the lecture writes it: numbers, `+` and `-`.
//!
//! A program is a tree, and an interpreter is a function with one arm for each kind of node. Numbers are naturals, so
//! `1 - 2` has no value, and the result is an `Option`: Haskell's `Maybe`. If a part has no value, `?` gives `None` for the whole.
//!
//! ```
//! use rungs_ae::textbook::{Ae, Env, eval, evals};
//!
//! let t: Ae = "5 - (1 + 2)".parse()?;
//! assert_eq!(evals(&t), Some(Ae::Num(2)));
//! assert_eq!(eval(&Env::new(), &t), evals(&t));
//! assert_eq!(evals(&"1 - 2".parse()?), None);
//! # Ok::<(), rungs_ae::Error>(())
//! ```
//!
//! This file needs only `std`. Copy it, change it, and try it with `rustc --test textbook.rs && ./textbook`. A copy has no
//! parser, so build its terms as the test at the end does, where `.into()` makes each `Rc`.
//!
//! Nothing limits a run, and `None` does not say what went wrong or where. A sum past `u64` has no value, and a very deep
//! term overflows the stack. The crate's own `eval` and `evals`, outside this module, have none of those gaps.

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
        // n ⇓ n.
        Num(n) => Some(Num(*n)),
        // If l ⇓ a and r ⇓ b, then l + r ⇓ their sum.
        Plus(l, r) => {
            let (Num(a), Num(b)) = (evals(l)?, evals(r)?) else { return None };
            Some(Num(a.checked_add(b)?))
        }
        // If l ⇓ a and r ⇓ b and a ≥ b, then l - r ⇓ their difference.
        Minus(l, r) => {
            let (Num(a), Num(b)) = (evals(l)?, evals(r)?) else { return None };
            if a >= b { Some(Num(a - b)) } else { None }
        }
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
    match t {
        Num(n) => Some(Num(*n)),
        Plus(l, r) => {
            let (Num(a), Num(b)) = (eval(env, l)?, eval(env, r)?) else { return None };
            Some(Num(a.checked_add(b)?))
        }
        Minus(l, r) => {
            let (Num(a), Num(b)) = (eval(env, l)?, eval(env, r)?) else { return None };
            if a >= b { Some(Num(a - b)) } else { None }
        }
    }
}

#[test]
fn both_evaluators_give_the_answer() {
    // 5 - (1 + 2)
    let t = Minus(Num(5).into(), Plus(Num(1).into(), Num(2).into()).into());
    assert_eq!(evals(&t), Some(Num(2)));
    assert_eq!(eval(&Env::new(), &t), evals(&t));
}
