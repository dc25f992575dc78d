//! FBAE as the lecture writes it: BAE, with functions and recursion.
//!
//! A function can be called far from the `bind` that its body mentions. `evals` has replaced that name by then. `eval` has
//! not, so a function must carry its environment along, as a closure. `eval_dynamic` shows what happens if it does not.
//!
//! ```
//! use rungs_fbae::textbook::{Env, Fbae, Value, eval, eval_dynamic, evals};
//!
//! let t: Fbae = "bind n = 1 in bind f = lambda x in x + n in bind n = 2 in f 1".parse()?;
//! assert_eq!(evals(&t), Some(Fbae::Num(2)));
//! assert_eq!(eval(&Env::new(), &t), Some(Value::NumV(2)));
//! assert_eq!(eval_dynamic(&Env::new(), &t), Some(Value::NumV(3)));
//! # Ok::<(), rungs_fbae::Error>(())
//! ```
//!
//! This file needs only `std`. Copy it, change it, and try it with `rustc --test textbook.rs && ./textbook`. A copy has no
//! parser, so build its terms as the test at the end does, where `.into()` makes each `Rc` and `String`.
//!
//! Nothing limits a run, and `None` does not say what went wrong or where. A number past `u64` has no value, and a deep term or
//! an endless recursion overflows the stack. The crate's own `eval` and `evals`, outside this module, have none of those gaps.

use std::rc::Rc;

use Fbae::*;
use Value::*;

/// A term. `Rc` is a pointer that can be shared, so a clone copies only the top node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fbae {
    /// `5`
    Num(u64),
    /// `l + r`
    Plus(Rc<Fbae>, Rc<Fbae>),
    /// `l - r`
    Minus(Rc<Fbae>, Rc<Fbae>),
    /// `l * r`
    Mult(Rc<Fbae>, Rc<Fbae>),
    /// `if0 test then yes else no`, which takes `yes` if `test` is 0.
    If0(Rc<Fbae>, Rc<Fbae>, Rc<Fbae>),
    /// `x`
    Id(String),
    /// `bind x = a in body`
    Bind(String, Rc<Fbae>, Rc<Fbae>),
    /// `lambda x in body`
    Lambda(String, Rc<Fbae>),
    /// `f a`
    App(Rc<Fbae>, Rc<Fbae>),
    /// `fix f`. In `fix (lambda g in body)`, the name `g` stands for that whole `fix`. So the factorial is
    /// `fix (lambda g in lambda n in if0 n then 1 else n * g (n - 1))`.
    Fix(Rc<Fbae>),
}

/// Whether `t` has an `x` that nothing in `t` binds.
pub fn is_free(x: &str, t: &Fbae) -> bool {
    match t {
        Num(_) => false,
        Plus(l, r) | Minus(l, r) | Mult(l, r) | App(l, r) => is_free(x, l) || is_free(x, r),
        If0(test, yes, no) => is_free(x, test) || is_free(x, yes) || is_free(x, no),
        Fix(f) => is_free(x, f),
        Id(y) => y == x,
        Bind(y, a, body) => is_free(x, a) || (y != x && is_free(x, body)),
        Lambda(y, body) => y != x && is_free(x, body),
    }
}

/// `[x → v]t`: the term `t` with `v` in place of each free `x`.
pub fn subst(x: &str, v: &Fbae, t: &Fbae) -> Fbae {
    let inside = |t| Rc::new(subst(x, v, t));
    match t {
        Num(n) => Num(*n),
        Plus(l, r) => Plus(inside(l), inside(r)),
        Minus(l, r) => Minus(inside(l), inside(r)),
        Mult(l, r) => Mult(inside(l), inside(r)),
        If0(test, yes, no) => If0(inside(test), inside(yes), inside(no)),
        Id(y) if y == x => v.clone(),
        Id(y) => Id(y.clone()),
        Bind(y, a, body) => {
            let (y, body) = subst_under(x, v, y, body);
            Bind(y, inside(a), Rc::new(body))
        }
        Lambda(y, body) => {
            let (y, body) = subst_under(x, v, y, body);
            Lambda(y, Rc::new(body))
        }
        App(f, a) => App(inside(f), inside(a)),
        Fix(f) => Fix(inside(f)),
    }
}

/// `[x → v]` of a `body` in which `y` is bound. Gives the binder, which may have a new name, and the body.
fn subst_under(x: &str, v: &Fbae, y: &str, body: &Fbae) -> (String, Fbae) {
    if y == x {
        // This binder shadows our x.
        (y.to_string(), body.clone())
    } else if is_free(y, v) {
        // This binder would capture the y of v. So first give it a name that nothing here uses.
        let mut fresh = format!("{y}'");
        while fresh == x || is_free(&fresh, v) || is_free(&fresh, body) {
            fresh.push('\'');
        }
        let renamed = subst(y, &Id(fresh.clone()), body);
        (fresh, subst(x, v, &renamed))
    } else {
        (y.to_string(), subst(x, v, body))
    }
}

/// `t ⇓ v`: the value of `t`, by substitution. It is a `Num` or a `Lambda`.
pub fn evals(t: &Fbae) -> Option<Fbae> {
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
        Mult(l, r) => {
            let (Num(a), Num(b)) = (evals(l)?, evals(r)?) else { return None };
            Some(Num(a.checked_mul(b)?))
        }
        If0(test, yes, no) => {
            let Num(n) = evals(test)? else { return None };
            if n == 0 { evals(yes) } else { evals(no) }
        }
        Id(_) => None,
        Bind(x, a, body) => evals(&subst(x, &evals(a)?, body)),
        // A lambda is a value. Its body waits for a call.
        Lambda(..) => Some(t.clone()),
        // If f ⇓ lambda x in body, a ⇓ v and [x → v]body ⇓ w, then f a ⇓ w.
        App(f, a) => {
            let (Lambda(x, body), v) = (evals(f)?, evals(a)?) else { return None };
            evals(&subst(&x, &v, &body))
        }
        // If f ⇓ lambda g in body and [g → fix (lambda g in body)]body ⇓ w, then fix f ⇓ w.
        Fix(f) => {
            let Lambda(g, body) = evals(f)? else { return None };
            let again = Fix(Rc::new(Lambda(g.clone(), body.clone())));
            evals(&subst(&g, &again, &body))
        }
    }
}

/// What `eval` gives. A lambda alone is no longer enough, so values get a type of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A number.
    NumV(u64),
    /// `lambda x in body`, with the environment where it was written: the substitutions still owed to its body.
    ClosureV(String, Rc<Fbae>, Env),
}

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binding {
    /// A value.
    Value(Value),
    /// A `fix`, and the environment in which to evaluate it again at each use.
    Delayed(Fbae, Env),
}

/// The substitutions that have been put off: a list of names with their bindings, newest first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Env(pub(crate) Option<Rc<(String, Binding, Env)>>);

impl Env {
    /// The empty environment: `[]`.
    pub fn new() -> Env {
        Env(None)
    }

    /// `env, x:v`. The old environment is shared as the tail, and is left as it was.
    pub fn bind(&self, x: &str, v: Value) -> Env {
        Env(Some(Rc::new((x.to_string(), Binding::Value(v), self.clone()))))
    }

    /// The same, but `x` stands for the term `t` in this environment.
    pub fn delay(&self, x: &str, t: Fbae) -> Env {
        Env(Some(Rc::new((x.to_string(), Binding::Delayed(t, self.clone()), self.clone()))))
    }

    /// The binding of the newest `x`, which shadows any older one.
    pub fn lookup(&self, x: &str) -> Option<&Binding> {
        let (y, binding, rest) = self.0.as_deref()?;
        if y == x { Some(binding) } else { rest.lookup(x) }
    }
}

/// `env ⊢ t ⇓ v`: the value of `t` in an environment, with static scope.
pub fn eval(env: &Env, t: &Fbae) -> Option<Value> {
    match t {
        Num(n) => Some(NumV(*n)),
        Plus(l, r) => {
            let (NumV(a), NumV(b)) = (eval(env, l)?, eval(env, r)?) else { return None };
            Some(NumV(a.checked_add(b)?))
        }
        Minus(l, r) => {
            let (NumV(a), NumV(b)) = (eval(env, l)?, eval(env, r)?) else { return None };
            if a >= b { Some(NumV(a - b)) } else { None }
        }
        Mult(l, r) => {
            let (NumV(a), NumV(b)) = (eval(env, l)?, eval(env, r)?) else { return None };
            Some(NumV(a.checked_mul(b)?))
        }
        If0(test, yes, no) => {
            let NumV(n) = eval(env, test)? else { return None };
            if n == 0 { eval(env, yes) } else { eval(env, no) }
        }
        Id(x) => match env.lookup(x)? {
            Binding::Value(v) => Some(v.clone()),
            Binding::Delayed(fix, saved) => eval(saved, fix),
        },
        Bind(x, a, body) => eval(&env.bind(x, eval(env, a)?), body),
        // env ⊢ lambda x in body ⇓ <env, lambda x in body>.
        Lambda(x, body) => Some(ClosureV(x.clone(), body.clone(), env.clone())),
        // If env ⊢ f ⇓ <saved, lambda x in body>, env ⊢ a ⇓ v and saved, x:v ⊢ body ⇓ w, then env ⊢ f a ⇓ w.
        App(f, a) => {
            let (ClosureV(x, body, saved), v) = (eval(env, f)?, eval(env, a)?) else { return None };
            eval(&saved.bind(&x, v), &body)
        }
        // As by substitution, but [g → fix (lambda g in body)] is put off too.
        Fix(f) => {
            let ClosureV(g, body, saved) = eval(env, f)? else { return None };
            let again = Fix(Rc::new(Lambda(g.clone(), body.clone())));
            eval(&saved.delay(&g, again), &body)
        }
    }
}

/// `eval` without closures. A function finds its free names where it is called: dynamic scope. It disagrees with `evals`.
pub fn eval_dynamic(env: &Env, t: &Fbae) -> Option<Value> {
    match t {
        Num(n) => Some(NumV(*n)),
        Plus(l, r) => {
            let (NumV(a), NumV(b)) = (eval_dynamic(env, l)?, eval_dynamic(env, r)?) else { return None };
            Some(NumV(a.checked_add(b)?))
        }
        Minus(l, r) => {
            let (NumV(a), NumV(b)) = (eval_dynamic(env, l)?, eval_dynamic(env, r)?) else { return None };
            if a >= b { Some(NumV(a - b)) } else { None }
        }
        Mult(l, r) => {
            let (NumV(a), NumV(b)) = (eval_dynamic(env, l)?, eval_dynamic(env, r)?) else { return None };
            Some(NumV(a.checked_mul(b)?))
        }
        If0(test, yes, no) => {
            let NumV(n) = eval_dynamic(env, test)? else { return None };
            if n == 0 { eval_dynamic(env, yes) } else { eval_dynamic(env, no) }
        }
        Id(x) => match env.lookup(x)? {
            Binding::Value(v) => Some(v.clone()),
            Binding::Delayed(..) => None, // Only `eval` makes these.
        },
        Bind(x, a, body) => eval_dynamic(&env.bind(x, eval_dynamic(env, a)?), body),
        // The lambda saves nothing,
        Lambda(x, body) => Some(ClosureV(x.clone(), body.clone(), Env::new())),
        // so its body runs in the environment of the caller.
        App(f, a) => {
            let (ClosureV(x, body, _), v) = (eval_dynamic(env, f)?, eval_dynamic(env, a)?) else { return None };
            eval_dynamic(&env.bind(&x, v), &body)
        }
        // Nothing would save a binding of g either, so the fix is written into the body.
        Fix(f) => {
            let ClosureV(g, body, _) = eval_dynamic(env, f)? else { return None };
            let again = Fix(Rc::new(Lambda(g.clone(), body.clone())));
            eval_dynamic(env, &paste(&g, &again, &body))
        }
    }
}

/// `subst` with no renaming, since under dynamic scope a name is meant to be captured.
fn paste(x: &str, v: &Fbae, t: &Fbae) -> Fbae {
    let inside = |t| Rc::new(paste(x, v, t));
    match t {
        Id(y) if y == x => v.clone(),
        Num(_) | Id(_) => t.clone(),
        Plus(l, r) => Plus(inside(l), inside(r)),
        Minus(l, r) => Minus(inside(l), inside(r)),
        Mult(l, r) => Mult(inside(l), inside(r)),
        If0(test, yes, no) => If0(inside(test), inside(yes), inside(no)),
        Bind(y, a, body) => Bind(y.clone(), inside(a), if y == x { body.clone() } else { inside(body) }),
        Lambda(y, body) => Lambda(y.clone(), if y == x { body.clone() } else { inside(body) }),
        App(f, a) => App(inside(f), inside(a)),
        Fix(f) => Fix(inside(f)),
    }
}

#[test]
fn without_closures_a_function_forgets_its_names() {
    // (bind n = 1 in lambda x in n) 0
    let f = Bind("n".into(), Num(1).into(), Lambda("x".into(), Id("n".into()).into()).into());
    let t = App(f.into(), Num(0).into());
    assert_eq!(evals(&t), Some(Num(1)));
    assert_eq!(eval(&Env::new(), &t), Some(NumV(1)));
    assert_eq!(eval_dynamic(&Env::new(), &t), None);
}
