//! Chapter 7, exceptions: `raise` and `try`.
//!
//! Read `docs/course/7-control.md`, fill in each `todo!()` in the order of the exercises, and run `cargo test -p rungs-course`.
//! To run the test at the end of this file, or one of your own, add `--test control`.

use std::rc::Rc;

use Abort::*;
use ControlFbae::*;
use Value::*;

/// A term. `Rc` is a pointer that can be shared, so a clone copies only the top node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ControlFbae {
    /// `5`
    Num(u64),
    /// `l + r`
    Plus(Rc<ControlFbae>, Rc<ControlFbae>),
    /// `l - r`
    Minus(Rc<ControlFbae>, Rc<ControlFbae>),
    /// `l * r`
    Mult(Rc<ControlFbae>, Rc<ControlFbae>),
    /// `if0 test then yes else no`
    If0(Rc<ControlFbae>, Rc<ControlFbae>, Rc<ControlFbae>),
    /// `x`
    Id(String),
    /// `bind x = a in body`
    Bind(String, Rc<ControlFbae>, Rc<ControlFbae>),
    /// `lambda x in body`
    Lambda(String, Rc<ControlFbae>),
    /// `f a`
    App(Rc<ControlFbae>, Rc<ControlFbae>),
    /// `fix f`. In `fix (lambda g in body)`, the name `g` stands for that whole `fix`.
    Fix(Rc<ControlFbae>),
    /// `raise a`
    Raise(Rc<ControlFbae>),
    /// `try a catch x -> handler`. The scope of `x` is `handler`.
    Try(Rc<ControlFbae>, String, Rc<ControlFbae>),
}

/// Whether `t` has an `x` that nothing in `t` binds.
pub fn is_free(x: &str, t: &ControlFbae) -> bool {
    match t {
        Num(_) => false,
        Plus(l, r) | Minus(l, r) | Mult(l, r) | App(l, r) => is_free(x, l) || is_free(x, r),
        If0(test, yes, no) => is_free(x, test) || is_free(x, yes) || is_free(x, no),
        Fix(a) | Raise(a) => is_free(x, a),
        Id(y) => y == x,
        Bind(y, a, body) | Try(a, y, body) => is_free(x, a) || (y != x && is_free(x, body)),
        Lambda(y, body) => y != x && is_free(x, body),
    }
}

/// `[x → v]t`: the term `t` with `v` in place of each free `x`.
pub fn subst(x: &str, v: &ControlFbae, t: &ControlFbae) -> ControlFbae {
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
        Raise(a) => Raise(inside(a)),
        Try(a, y, handler) => {
            let (y, handler) = subst_under(x, v, y, handler);
            Try(inside(a), y, Rc::new(handler))
        }
    }
}

/// `[x → v]` of a `body` in which `y` is bound. Gives the binder, renamed if it would capture, and the body.
fn subst_under(x: &str, v: &ControlFbae, y: &str, body: &ControlFbae) -> (String, ControlFbae) {
    if y == x {
        (y.to_string(), body.clone())
    } else if is_free(y, v) {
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

/// The two ways in which a term can fail to have a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Abort<V> {
    /// It raised this value, which a `try` can catch.
    Raised(V),
    /// No rule applies. This was `None` until now, and nothing catches it.
    Stuck,
}

/// `t ⇓ v`: the value of `t`, by substitution. It is a `Num` or a `Lambda`.
pub fn evals(t: &ControlFbae) -> Result<ControlFbae, Abort<ControlFbae>> {
    match t {
        Num(n) => Ok(Num(*n)),
        Plus(l, r) => {
            let (Num(a), Num(b)) = (evals(l)?, evals(r)?) else { return Err(Stuck) };
            Ok(Num(a.checked_add(b).ok_or(Stuck)?))
        }
        Minus(l, r) => {
            let (Num(a), Num(b)) = (evals(l)?, evals(r)?) else { return Err(Stuck) };
            if a >= b { Ok(Num(a - b)) } else { Err(Stuck) }
        }
        Mult(l, r) => {
            let (Num(a), Num(b)) = (evals(l)?, evals(r)?) else { return Err(Stuck) };
            Ok(Num(a.checked_mul(b).ok_or(Stuck)?))
        }
        If0(test, yes, no) => {
            let Num(n) = evals(test)? else { return Err(Stuck) };
            if n == 0 { evals(yes) } else { evals(no) }
        }
        Id(_) => Err(Stuck),
        Bind(x, a, body) => evals(&subst(x, &evals(a)?, body)),
        Lambda(..) => Ok(t.clone()),
        App(f, a) => {
            let (Lambda(x, body), v) = (evals(f)?, evals(a)?) else { return Err(Stuck) };
            evals(&subst(&x, &v, &body))
        }
        Fix(f) => {
            let Lambda(g, body) = evals(f)? else { return Err(Stuck) };
            let again = Fix(Rc::new(Lambda(g.clone(), body.clone())));
            evals(&subst(&g, &again, &body))
        }
        // Exercise 24. `t ⇑ v` is `Err(Raised(v))`.
        //     If a ⇓ v, then raise a ⇑ v.
        //     If a ⇑ v, then try a catch x -> handler does what [x → v]handler does.
        //     Otherwise it does what a does, even if that is to be stuck.
        Raise(a) => todo!(),
        Try(a, x, handler) => todo!(),
    }
}

/// What `eval` gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A number.
    NumV(u64),
    /// `lambda x in body`, with the environment where it was written: the substitutions still owed to its body.
    ClosureV(String, Rc<ControlFbae>, Env),
}

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binding {
    /// A value.
    Value(Value),
    /// A `fix`, and the environment in which to evaluate it again at each use.
    Delayed(ControlFbae, Env),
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
    pub fn delay(&self, x: &str, t: ControlFbae) -> Env {
        Env(Some(Rc::new((x.to_string(), Binding::Delayed(t, self.clone()), self.clone()))))
    }

    /// The binding of the newest `x`, which shadows any older one.
    pub fn lookup(&self, x: &str) -> Option<&Binding> {
        let (y, binding, rest) = self.0.as_deref()?;
        if y == x { Some(binding) } else { rest.lookup(x) }
    }
}

/// `env ⊢ t ⇓ v`: the value of `t` in an environment, with static scope.
pub fn eval(env: &Env, t: &ControlFbae) -> Result<Value, Abort<Value>> {
    match t {
        Num(n) => Ok(NumV(*n)),
        Plus(l, r) => {
            let (NumV(a), NumV(b)) = (eval(env, l)?, eval(env, r)?) else { return Err(Stuck) };
            Ok(NumV(a.checked_add(b).ok_or(Stuck)?))
        }
        Minus(l, r) => {
            let (NumV(a), NumV(b)) = (eval(env, l)?, eval(env, r)?) else { return Err(Stuck) };
            if a >= b { Ok(NumV(a - b)) } else { Err(Stuck) }
        }
        Mult(l, r) => {
            let (NumV(a), NumV(b)) = (eval(env, l)?, eval(env, r)?) else { return Err(Stuck) };
            Ok(NumV(a.checked_mul(b).ok_or(Stuck)?))
        }
        If0(test, yes, no) => {
            let NumV(n) = eval(env, test)? else { return Err(Stuck) };
            if n == 0 { eval(env, yes) } else { eval(env, no) }
        }
        Id(x) => match env.lookup(x).ok_or(Stuck)? {
            Binding::Value(v) => Ok(v.clone()),
            Binding::Delayed(fix, saved) => eval(saved, fix),
        },
        Bind(x, a, body) => eval(&env.bind(x, eval(env, a)?), body),
        Lambda(x, body) => Ok(ClosureV(x.clone(), body.clone(), env.clone())),
        App(f, a) => {
            let (ClosureV(x, body, saved), v) = (eval(env, f)?, eval(env, a)?) else { return Err(Stuck) };
            eval(&saved.bind(&x, v), &body)
        }
        Fix(f) => {
            let ClosureV(g, body, saved) = eval(env, f)? else { return Err(Stuck) };
            let again = Fix(Rc::new(Lambda(g.clone(), body.clone())));
            eval(&saved.delay(&g, again), &body)
        }
        // Exercise 25. The same, with no `subst`.
        //     If env ⊢ a ⇑ v, then in env, try a catch x -> handler does what handler does in env, x:v.
        Raise(a) => todo!(),
        Try(a, x, handler) => todo!(),
    }
}

#[test]
fn a_raise_abandons_what_was_waiting() {
    // try 1 + raise 5 catch x -> x
    let t = Try(Plus(Num(1).into(), Raise(Num(5).into()).into()).into(), "x".into(), Id("x".into()).into());
    assert_eq!((evals(&t), eval(&Env::new(), &t)), (Ok(Num(5)), Ok(NumV(5))));
}
