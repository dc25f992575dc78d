//! BAE as the lecture writes it: AE, with names and `bind`.
//!
//! There are two ways to give a name its value. `evals` substitutes: it writes the value into the body at once. `eval`
//! puts that off: it notes the value in an environment, and looks it up when it reaches the name. The first defines the
//! language, the second is how it is implemented, and the law is that they agree.
//!
//! ```
//! use rungs_bae::textbook::{Bae, Env, eval, evals};
//!
//! let t: Bae = "bind x = 5 in bind x = 6 + x in x + x".parse()?;
//! assert_eq!(evals(&t), Some(Bae::Num(22)));
//! assert_eq!(eval(&Env::new(), &t), evals(&t));
//! # Ok::<(), rungs_bae::Error>(())
//! ```
//!
//! This file needs only `std`. Copy it, change it, and try it with `rustc --test textbook.rs && ./textbook`. A copy has no
//! parser, so build its terms as the test at the end does, where `.into()` makes each `Rc` and `String`.
//!
//! Nothing limits a run, and `None` does not say what went wrong or where. A sum past `u64` has no value, and a very deep
//! term overflows the stack. The crate's own `eval` and `evals`, outside this module, have none of those gaps.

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
    let inside = |t| Rc::new(subst(x, v, t));
    match t {
        Num(n) => Num(*n),
        Plus(l, r) => Plus(inside(l), inside(r)),
        Minus(l, r) => Minus(inside(l), inside(r)),
        Id(y) if y == x => v.clone(),
        Id(y) => Id(y.clone()),
        // An inner x shadows ours in its body. The bound term is outside its scope, so ours still reaches that.
        Bind(y, a, body) if y == x => Bind(y.clone(), inside(a), body.clone()),
        Bind(y, a, body) => Bind(y.clone(), inside(a), inside(body)),
    }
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
        // Had anything bound this name, it would have been replaced by now.
        Id(_) => None,
        // If a ⇓ v and [x → v]body ⇓ w, then bind x = a in body ⇓ w.
        Bind(x, a, body) => {
            let v = evals(a)?;
            evals(&subst(x, &v, body))
        }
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
        Env(Some(Rc::new((x.to_string(), v, self.clone()))))
    }

    /// The value of the newest `x`, which shadows any older one.
    pub fn lookup(&self, x: &str) -> Option<&Bae> {
        // The empty list gives `None` here.
        let (y, v, rest) = self.0.as_deref()?;
        if y == x { Some(v) } else { rest.lookup(x) }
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
        // If the newest x in env is v, then env ⊢ x ⇓ v.
        Id(x) => env.lookup(x).cloned(),
        // If env ⊢ a ⇓ v and env, x:v ⊢ body ⇓ w, then env ⊢ bind x = a in body ⇓ w.
        Bind(x, a, body) => {
            let v = eval(env, a)?;
            eval(&env.bind(x, v), body)
        }
    }
}

#[test]
fn both_evaluators_give_the_answer() {
    // bind x = 1 in x + 2
    let t = Bind("x".into(), Num(1).into(), Plus(Id("x".into()).into(), Num(2).into()).into());
    assert_eq!(evals(&t), Some(Num(3)));
    assert_eq!(eval(&Env::new(), &t), evals(&t));
}
