//! Chapter 4, FBAE: functions, closures and recursion.
//!
//! Read `docs/course/4-fbae.md`, fill in each `todo!()` in the order of the exercises, and run `cargo test -p rungs-course`.
//! To run the test at the end of this file, or one of your own, add `--test fbae`.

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
        // Exercise 12. A name is free if no binder around it binds it.
        // `bind y = a in body` and `lambda y in body` each bind y in body, and nowhere else.
        Id(y) => todo!(),
        Bind(y, a, body) => todo!(),
        Lambda(y, body) => todo!(),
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
    // Exercise 13. `subst` calls this for each binder y with its body. There are three cases:
    //     y is x: it shadows, and nothing changes.
    //     y is free in v: it would capture. Rename y, in the binder and in the body, and then substitute.
    //         The new name must not be x, nor free in v, nor free in the body. Try y', y'', and so on.
    //     Otherwise: substitute in the body.
    todo!()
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
        // Exercise 14. The rules are:
        //     lambda x in body ⇓ itself.
        //     If f ⇓ lambda x in body, a ⇓ v and [x → v]body ⇓ w, then f a ⇓ w.
        Lambda(..) => todo!(),
        App(f, a) => todo!(),
        // Exercise 17. In `evals`:
        //     If f ⇓ lambda g in body and [g → fix (lambda g in body)]body ⇓ w, then fix f ⇓ w.
        Fix(f) => todo!(),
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
        // Exercise 16. A lambda saves the environment where it was written, and a call extends that one.
        //     env ⊢ lambda x in body ⇓ <env, lambda x in body>.
        //     If env ⊢ f ⇓ <saved, lambda x in body>, env ⊢ a ⇓ v and saved, x:v ⊢ body ⇓ w, then env ⊢ f a ⇓ w.
        Lambda(x, body) => todo!(),
        App(f, a) => todo!(),
        // Exercise 17. In `eval`, put that substitution off too. `saved.delay(g, term)` binds a name to a term.
        //     If env ⊢ f ⇓ <saved, lambda g in body> and saved, g:fix (lambda g in body) ⊢ body ⇓ w, then env ⊢ fix f ⇓ w.
        Fix(f) => todo!(),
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
        // Exercise 15. Put the substitution off, in the obvious way. A lambda is just its parameter and its body, so give
        // `ClosureV` the empty environment, and ignore that field in a call.
        //     env ⊢ lambda x in body ⇓ lambda x in body.
        //     If env ⊢ f ⇓ lambda x in body, env ⊢ a ⇓ v and env, x:v ⊢ body ⇓ w, then env ⊢ f a ⇓ w.
        Lambda(x, body) => todo!(),
        App(f, a) => todo!(),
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
