//! ABE as the lecture writes it: AE, with booleans and `if`.
//!
//! There are now two kinds of value, so a program can go wrong by mixing them up: `1 + true` has no value. `type_of`
//! finds that out without running the program.
//!
//! ```
//! use rungs_abe::textbook::{Abe, Env, Type, eval, evals, type_of};
//!
//! let t: Abe = "if 1 <= 2 then 3 else 4".parse()?;
//! assert_eq!(evals(&t), Some(Abe::Num(3)));
//! assert_eq!(eval(&Env::new(), &t), evals(&t));
//! assert_eq!(type_of(&t), Some(Type::TNum));
//! assert_eq!(type_of(&"1 + true".parse()?), None);
//! # Ok::<(), rungs_abe::Error>(())
//! ```
//!
//! This file needs only `std`. Copy it, change it, and try it with `rustc --test textbook.rs && ./textbook`. A copy has no
//! parser, so build its terms as the test at the end does, where `.into()` makes each `Rc`.
//!
//! Nothing limits a run, and `None` does not say what went wrong or where. A sum past `u64` has no value, and a very deep
//! term overflows the stack. The crate's own `eval` and `evals`, outside this module, have none of those gaps.

use std::rc::Rc;

use Abe::*;
use Type::*;

/// A term. `Rc` is a pointer that can be shared, so a clone copies only the top node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Abe {
    /// `5`
    Num(u64),
    /// `l + r`
    Plus(Rc<Abe>, Rc<Abe>),
    /// `l - r`
    Minus(Rc<Abe>, Rc<Abe>),
    /// `true` or `false`
    Boolean(bool),
    /// `l && r`
    And(Rc<Abe>, Rc<Abe>),
    /// `l <= r`
    Leq(Rc<Abe>, Rc<Abe>),
    /// `isZero a`
    IsZero(Rc<Abe>),
    /// `if test then yes else no`
    If(Rc<Abe>, Rc<Abe>, Rc<Abe>),
}

/// `t ⇓ v`: the value of `t`, which is a `Num` or a `Boolean`.
pub fn evals(t: &Abe) -> Option<Abe> {
    match t {
        Num(n) => Some(Num(*n)),
        Plus(l, r) => {
            let (Num(a), Num(b)) = (evals(l)?, evals(r)?) else { return None };
            Some(Num(a.checked_add(b)?))
        }
        Minus(l, r) => {
            let (Num(a), Num(b)) = (evals(l)?, evals(r)?) else { return None };
            if a >= b { Some(Num(a - b)) } else { None }
        }
        // b ⇓ b.
        Boolean(b) => Some(Boolean(*b)),
        // If l ⇓ a and r ⇓ b, then l && r ⇓ whether both hold. So r is evaluated even when l is false.
        And(l, r) => {
            let (Boolean(a), Boolean(b)) = (evals(l)?, evals(r)?) else { return None };
            Some(Boolean(a && b))
        }
        // If l ⇓ a and r ⇓ b, then l <= r ⇓ whether a is at most b.
        Leq(l, r) => {
            let (Num(a), Num(b)) = (evals(l)?, evals(r)?) else { return None };
            Some(Boolean(a <= b))
        }
        // If a ⇓ n, then isZero a ⇓ whether n is 0.
        IsZero(a) => {
            let Num(n) = evals(a)? else { return None };
            Some(Boolean(n == 0))
        }
        // If test ⇓ true and yes ⇓ v, then the whole ⇓ v; and so for false and no. The other branch is never evaluated.
        If(test, yes, no) => {
            let Boolean(b) = evals(test)? else { return None };
            if b { evals(yes) } else { evals(no) }
        }
    }
}

/// What the names in scope stand for. ABE has no names, so there is nothing in it until BAE.
#[derive(Clone, Debug, Default)]
pub struct Env {}

impl Env {
    /// The empty environment.
    pub fn new() -> Env {
        Env {}
    }
}

/// `env ⊢ t ⇓ v`: the value of `t` in an environment. With no names to look up, `env` is only passed along.
pub fn eval(env: &Env, t: &Abe) -> Option<Abe> {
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
        Boolean(b) => Some(Boolean(*b)),
        And(l, r) => {
            let (Boolean(a), Boolean(b)) = (eval(env, l)?, eval(env, r)?) else { return None };
            Some(Boolean(a && b))
        }
        Leq(l, r) => {
            let (Num(a), Num(b)) = (eval(env, l)?, eval(env, r)?) else { return None };
            Some(Boolean(a <= b))
        }
        IsZero(a) => {
            let Num(n) = eval(env, a)? else { return None };
            Some(Boolean(n == 0))
        }
        If(test, yes, no) => {
            let Boolean(b) = eval(env, test)? else { return None };
            if b { eval(env, yes) } else { eval(env, no) }
        }
    }
}

/// A type: which kind of value a term will have, if it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// Numbers.
    TNum,
    /// Booleans.
    TBool,
}

/// `t : T`: the type of `t`. It has the shape of `evals`, with types in place of values.
pub fn type_of(t: &Abe) -> Option<Type> {
    match t {
        // n : TNum.
        Num(_) => Some(TNum),
        // If l : TNum and r : TNum, then l + r : TNum and l - r : TNum. No type says whether l is the larger.
        Plus(l, r) | Minus(l, r) => {
            let (TNum, TNum) = (type_of(l)?, type_of(r)?) else { return None };
            Some(TNum)
        }
        // b : TBool.
        Boolean(_) => Some(TBool),
        // If l : TBool and r : TBool, then l && r : TBool.
        And(l, r) => {
            let (TBool, TBool) = (type_of(l)?, type_of(r)?) else { return None };
            Some(TBool)
        }
        // If l : TNum and r : TNum, then l <= r : TBool.
        Leq(l, r) => {
            let (TNum, TNum) = (type_of(l)?, type_of(r)?) else { return None };
            Some(TBool)
        }
        // If a : TNum, then isZero a : TBool.
        IsZero(a) => {
            let TNum = type_of(a)? else { return None };
            Some(TBool)
        }
        // If test : TBool, yes : T and no : T, then the whole : T. We cannot know which branch will run.
        If(test, yes, no) => {
            let (TBool, yes, no) = (type_of(test)?, type_of(yes)?, type_of(no)?) else { return None };
            if yes == no { Some(yes) } else { None }
        }
    }
}

#[test]
fn a_program_can_have_a_value_and_no_type() {
    // if true then 1 else false
    let t = If(Boolean(true).into(), Num(1).into(), Boolean(false).into());
    assert_eq!(evals(&t), Some(Num(1)));
    assert_eq!(eval(&Env::new(), &t), evals(&t));
    assert_eq!(type_of(&t), None);
}
