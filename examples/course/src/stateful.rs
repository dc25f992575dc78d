//! Chapter 6, stateful FBAE: a store.
//!
//! Read `docs/course/6-stateful.md`, fill in each `todo!()` in the order of the exercises, and run `cargo test -p rungs-course`.
//! To run the test at the end of this file, or one of your own, add `--test stateful`.

use std::rc::Rc;

use StatefulFbae::*;
use Value::*;

/// A term. `Rc` is a pointer that can be shared, so a clone copies only the top node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum StatefulFbae {
    /// `5`
    Num(u64),
    /// `l + r`
    Plus(Rc<StatefulFbae>, Rc<StatefulFbae>),
    /// `l - r`
    Minus(Rc<StatefulFbae>, Rc<StatefulFbae>),
    /// `l * r`
    Mult(Rc<StatefulFbae>, Rc<StatefulFbae>),
    /// `if0 test then yes else no`
    If0(Rc<StatefulFbae>, Rc<StatefulFbae>, Rc<StatefulFbae>),
    /// `x`
    Id(String),
    /// `bind x = a in body`
    Bind(String, Rc<StatefulFbae>, Rc<StatefulFbae>),
    /// `lambda x in body`
    Lambda(String, Rc<StatefulFbae>),
    /// `f a`
    App(Rc<StatefulFbae>, Rc<StatefulFbae>),
    /// `fix f`. In `fix (lambda g in body)`, the name `g` stands for that whole `fix`.
    Fix(Rc<StatefulFbae>),
    /// `new a`
    New(Rc<StatefulFbae>),
    /// `deref l`
    Deref(Rc<StatefulFbae>),
    /// `set l a`
    Set(Rc<StatefulFbae>, Rc<StatefulFbae>),
    /// `a ; b`
    Seq(Rc<StatefulFbae>, Rc<StatefulFbae>),
    /// A location. No program is written with one, but `evals` needs every value to be a term.
    Loc(usize),
}

/// Whether `t` has an `x` that nothing in `t` binds.
pub fn is_free(x: &str, t: &StatefulFbae) -> bool {
    match t {
        Num(_) | Loc(_) => false,
        Plus(l, r) | Minus(l, r) | Mult(l, r) | App(l, r) | Set(l, r) | Seq(l, r) => is_free(x, l) || is_free(x, r),
        If0(test, yes, no) => is_free(x, test) || is_free(x, yes) || is_free(x, no),
        Fix(a) | New(a) | Deref(a) => is_free(x, a),
        Id(y) => y == x,
        Bind(y, a, body) => is_free(x, a) || (y != x && is_free(x, body)),
        Lambda(y, body) => y != x && is_free(x, body),
    }
}

/// `[x → v]t`: the term `t` with `v` in place of each free `x`.
pub fn subst(x: &str, v: &StatefulFbae, t: &StatefulFbae) -> StatefulFbae {
    let inside = |t| Rc::new(subst(x, v, t));
    match t {
        Num(_) | Loc(_) => t.clone(),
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
        New(a) => New(inside(a)),
        Deref(l) => Deref(inside(l)),
        Set(l, a) => Set(inside(l), inside(a)),
        Seq(a, b) => Seq(inside(a), inside(b)),
    }
}

/// `[x → v]` of a `body` in which `y` is bound. Gives the binder, renamed if it would capture, and the body.
fn subst_under(x: &str, v: &StatefulFbae, y: &str, body: &StatefulFbae) -> (String, StatefulFbae) {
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

/// What each cell holds. A location is an index.
pub type Store<V> = Vec<V>;

/// The sum, difference or product that `t` asks for.
fn arithmetic(t: &StatefulFbae, a: u64, b: u64) -> Option<u64> {
    match t {
        Plus(..) => a.checked_add(b),
        Minus(..) => a.checked_sub(b),
        Mult(..) => a.checked_mul(b),
        _ => unreachable!("this is no operator"),
    }
}

/// The value of `t` by substitution, starting from the empty store.
pub fn evals(t: &StatefulFbae) -> Option<StatefulFbae> {
    Some(evals_in(Store::new(), t)?.0)
}

/// `t, store ⇓ v, store'`. A store is moved into each call, so Rust will not let a rule use a stale one by accident.
pub fn evals_in(store: Store<StatefulFbae>, t: &StatefulFbae) -> Option<(StatefulFbae, Store<StatefulFbae>)> {
    match t {
        Num(_) | Lambda(..) | Loc(_) => Some((t.clone(), store)),
        // Exercise 22. The left operand goes first, and the right starts from the store that it leaves.
        // `arithmetic(t, a, b)` does the sum, the difference or the product.
        Plus(l, r) | Minus(l, r) | Mult(l, r) => todo!(),
        If0(test, yes, no) => {
            let (Num(n), store) = evals_in(store, test)? else { return None };
            evals_in(store, if n == 0 { yes } else { no })
        }
        Id(_) => None,
        Bind(x, a, body) => {
            let (v, store) = evals_in(store, a)?;
            evals_in(store, &subst(x, &v, body))
        }
        // Exercise 22. A call evaluates the function, then the argument, then the body, each from the store of the one before.
        App(f, a) => todo!(),
        Fix(f) => {
            let (Lambda(g, body), store) = evals_in(store, f)? else { return None };
            evals_in(store, &subst(&g, &Fix(Rc::new(Lambda(g.clone(), body.clone()))), &body))
        }
        // Exercise 21. The arm for `Bind` shows how a store is passed in and given back.
        //     new a: evaluate a to v. Add a cell that holds v at the end of the store, and give its location.
        //     deref l: evaluate l to a location, and give what it holds.
        //     set l a: evaluate l to a location, and then a to v. Put v in that cell, and give the location.
        //     a ; b: evaluate a for its store, and then b.
        New(a) => todo!(),
        Deref(l) => todo!(),
        Set(l, a) => todo!(),
        Seq(a, b) => todo!(),
    }
}

/// What `eval` gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A number.
    NumV(u64),
    /// `lambda x in body`, with the environment where it was written. It saves no store.
    ClosureV(String, Rc<StatefulFbae>, Env),
    /// A location.
    LocV(usize),
}

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binding {
    /// A value.
    Value(Value),
    /// A `fix`, and the environment in which to evaluate it again at each use.
    Delayed(StatefulFbae, Env),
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
    pub fn delay(&self, x: &str, t: StatefulFbae) -> Env {
        Env(Some(Rc::new((x.to_string(), Binding::Delayed(t, self.clone()), self.clone()))))
    }

    /// The binding of the newest `x`, which shadows any older one.
    pub fn lookup(&self, x: &str) -> Option<&Binding> {
        let (y, binding, rest) = self.0.as_deref()?;
        if y == x { Some(binding) } else { rest.lookup(x) }
    }
}

/// The value of `t` in an environment, starting from the empty store.
pub fn eval(env: &Env, t: &StatefulFbae) -> Option<Value> {
    Some(eval_in(env, Store::new(), t)?.0)
}

/// `env ⊢ t, store ⇓ v, store'`
pub fn eval_in(env: &Env, store: Store<Value>, t: &StatefulFbae) -> Option<(Value, Store<Value>)> {
    match t {
        Num(n) => Some((NumV(*n), store)),
        // Exercise 23. For arithmetic, the rule of exercise 22, with an environment.
        Plus(l, r) | Minus(l, r) | Mult(l, r) => todo!(),
        If0(test, yes, no) => {
            let (NumV(n), store) = eval_in(env, store, test)? else { return None };
            eval_in(env, store, if n == 0 { yes } else { no })
        }
        Id(x) => match env.lookup(x)? {
            Binding::Value(v) => Some((v.clone(), store)),
            Binding::Delayed(fix, saved) => eval_in(saved, store, fix),
        },
        Bind(x, a, body) => {
            let (v, store) = eval_in(env, store, a)?;
            eval_in(&env.bind(x, v), store, body)
        }
        Lambda(x, body) => Some((ClosureV(x.clone(), body.clone(), env.clone()), store)),
        // Exercise 23. In a call, the body runs in the environment of the closure, but with the store as it is now.
        App(f, a) => todo!(),
        Fix(f) => {
            let (ClosureV(g, body, saved), store) = eval_in(env, store, f)? else { return None };
            eval_in(&saved.delay(&g, Fix(Rc::new(Lambda(g.clone(), body.clone())))), store, &body)
        }
        // Exercise 23. For cells, the rules of exercise 21. A location is now a `LocV`.
        New(a) => todo!(),
        Deref(l) => todo!(),
        Set(l, a) => todo!(),
        Seq(a, b) => todo!(),
        Loc(l) => Some((LocV(*l), store)),
    }
}

#[test]
fn a_cell_holds_what_was_last_put_in_it() {
    // deref (set (new 5) 6)
    let t = Deref(Set(New(Num(5).into()).into(), Num(6).into()).into());
    assert_eq!((evals(&t), eval(&Env::new(), &t)), (Some(Num(6)), Some(NumV(6))));
}
