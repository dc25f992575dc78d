//! Chapter 2, ABE: booleans, `if`, and types.
//!
//! Read `docs/course/2-abe.md`, fill in each `todo!()` in the order of the exercises, and run `cargo test -p rungs-course`.
//! To run the test at the end of this file, or one of your own, add `--test abe`.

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
        // Exercise 4. Evaluate every operand, and give `None` if one is of the wrong kind.
        //     b ⇓ b.
        //     If l ⇓ the boolean a and r ⇓ the boolean b, then l && r ⇓ whether both hold.
        //     If l ⇓ the number a and r ⇓ the number b, then l <= r ⇓ whether a is at most b.
        //     If a ⇓ the number n, then isZero a ⇓ whether n is 0.
        Boolean(b) => todo!(),
        And(l, r) => todo!(),
        Leq(l, r) => todo!(),
        IsZero(a) => todo!(),
        // Exercise 5. The rules are:
        //     If test ⇓ true and yes ⇓ v, then if test then yes else no ⇓ v.
        //     If test ⇓ false and no ⇓ v, then if test then yes else no ⇓ v.
        // Neither rule has a premise about the other branch.
        If(test, yes, no) => todo!(),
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
        // Exercise 6. The rules of exercises 4 and 5 again, with `env` handed to each recursive call.
        Boolean(b) => todo!(),
        And(l, r) => todo!(),
        Leq(l, r) => todo!(),
        IsZero(a) => todo!(),
        If(test, yes, no) => todo!(),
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
        // Exercise 7. Find the type without calling an evaluator.
        //     n : TNum.        b : TBool.
        //     If l : TNum and r : TNum, then l + r : TNum, l - r : TNum and l <= r : TBool.
        //     If l : TBool and r : TBool, then l && r : TBool.        If a : TNum, then isZero a : TBool.
        //     If test : TBool, yes : T and no : T, then if test then yes else no : T.
        Num(_) => todo!(),
        Plus(l, r) | Minus(l, r) => todo!(),
        Boolean(_) => todo!(),
        And(l, r) => todo!(),
        Leq(l, r) => todo!(),
        IsZero(a) => todo!(),
        If(test, yes, no) => todo!(),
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
