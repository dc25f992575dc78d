//! Chapter 3, BAE: names, by substitution and by environment.
//!
//! Read `docs/course/3-bae.md`, fill in each `todo!()` in the order of the exercises, and run `cargo test -p rungs-course`.
//! To run the test at the end of this file, or one of your own, add `--test bae`.

use std::rc::Rc;

use Bae::*;

/// A term. `Rc` is a pointer that can be shared, so a clone copies only the top node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bae {
    /// `5`
    Num(u64),
    /// `l + r`
    Plus(Rc<Bae>, Rc<Bae>),
    /// `l - r`
    Minus(Rc<Bae>, Rc<Bae>),
    /// `x`
    Id(String),
    /// `bind x = a in body`. The scope of `x` is `body`, and not `a`.
    Bind(String, Rc<Bae>, Rc<Bae>),
}

/// `[x → v]t`: the term `t` with `v` in place of each free `x`.
///
/// `v` must have no free names, and a value of BAE has none. FBAE's `subst` shows what to do when it has.
pub fn subst(x: &str, v: &Bae, t: &Bae) -> Bae {
    // Exercise 8. Copy t, with v for each x that is free. Here y is any name other than x.
    //     [x → v]x = v        [x → v]y = y        [x → v]n = n
    //     [x → v](l + r) = [x → v]l + [x → v]r, and so for -
    //     [x → v](bind y = a in body) = bind y = [x → v]a in [x → v]body
    //     [x → v](bind x = a in body) = bind x = [x → v]a in body
    // `Rc::new(…)` makes a subterm, and `.clone()` shares one.
    todo!()
}

/// `t ⇓ v`, read "`t` evaluates to `v`", by substitution. Each `bind` walks its whole body.
pub fn evals(t: &Bae) -> Option<Bae> {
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
        // Exercise 9. The rules are:
        //     If a ⇓ v and [x → v]body ⇓ w, then bind x = a in body ⇓ w.
        // There is no rule for a name. If `evals` meets one, what does that say about it?
        Id(_) => todo!(),
        Bind(x, a, body) => todo!(),
    }
}

/// The substitutions that have been put off: a list of names with their values, newest first.
#[derive(Clone, Debug, Default)]
pub struct Env(Option<Rc<(String, Bae, Env)>>);

impl Env {
    /// The empty environment: `[]`.
    pub fn new() -> Env {
        Env(None)
    }

    /// `env, x:v`. The old environment is shared as the tail, and is left as it was.
    pub fn bind(&self, x: &str, v: Bae) -> Env {
        // Exercise 10. `bind` puts one entry in front of the list: `Env(Some(Rc::new((name, value, rest))))`.
        todo!()
    }

    /// The value of the newest `x`, which shadows any older one.
    pub fn lookup(&self, x: &str) -> Option<&Bae> {
        // Exercise 10. `lookup` gives the value of the newest entry for x, or `None`.
        // `let (y, v, rest) = self.0.as_deref()?;` takes the list apart, and gives `None` if it is empty.
        todo!()
    }
}

/// `env ⊢ t ⇓ v`, read "in `env`, `t` evaluates to `v`". Each `bind` adds one entry, and each name searches the list.
pub fn eval(env: &Env, t: &Bae) -> Option<Bae> {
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
        // Exercise 11. Do not call `subst`.
        //     If the newest x in env is v, then env ⊢ x ⇓ v.
        //     If env ⊢ a ⇓ v and env, x:v ⊢ body ⇓ w, then env ⊢ bind x = a in body ⇓ w.
        Id(x) => todo!(),
        Bind(x, a, body) => todo!(),
    }
}

#[test]
fn both_evaluators_give_the_answer() {
    // bind x = 1 in x + 2
    let t = Bind("x".into(), Num(1).into(), Plus(Id("x".into()).into(), Num(2).into()).into());
    assert_eq!(evals(&t), Some(Num(3)));
    assert_eq!(eval(&Env::new(), &t), evals(&t));
}
