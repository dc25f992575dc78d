//! Chapter 5, typed FBAE: the types of names and functions.
//!
//! Read `docs/course/5-typed.md`, fill in each `todo!()` in the order of the exercises, and run `cargo test -p rungs-course`.
//! To run the test at the end of this file, or one of your own, add `--test typed`.

use std::rc::Rc;

use Type::*;
use TypedFbae::*;
use Value::*;

/// A term. `Rc` is a pointer that can be shared, so a clone copies only the top node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TypedFbae {
    /// `5`
    Num(u64),
    /// `l + r`
    Plus(Rc<TypedFbae>, Rc<TypedFbae>),
    /// `l - r`
    Minus(Rc<TypedFbae>, Rc<TypedFbae>),
    /// `l * r`
    Mult(Rc<TypedFbae>, Rc<TypedFbae>),
    /// `true` or `false`
    Boolean(bool),
    /// `l && r`
    And(Rc<TypedFbae>, Rc<TypedFbae>),
    /// `l <= r`
    Leq(Rc<TypedFbae>, Rc<TypedFbae>),
    /// `isZero a`
    IsZero(Rc<TypedFbae>),
    /// `if test then yes else no`
    If(Rc<TypedFbae>, Rc<TypedFbae>, Rc<TypedFbae>),
    /// `x`
    Id(String),
    /// `bind x = a in body`
    Bind(String, Rc<TypedFbae>, Rc<TypedFbae>),
    /// `lambda x:D in body`
    Lambda(String, Type, Rc<TypedFbae>),
    /// `f a`
    App(Rc<TypedFbae>, Rc<TypedFbae>),
    /// `fix f`. In `fix (lambda g in body)`, the name `g` stands for that whole `fix`.
    Fix(Rc<TypedFbae>),
}

/// A type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// Numbers.
    TNum,
    /// Booleans.
    TBool,
    /// `D -> R`: functions from the domain `D` to the range `R`.
    TFun(Rc<Type>, Rc<Type>),
}

/// Whether `t` has an `x` that nothing in `t` binds.
pub fn is_free(x: &str, t: &TypedFbae) -> bool {
    match t {
        Num(_) | Boolean(_) => false,
        Plus(l, r) | Minus(l, r) | Mult(l, r) | And(l, r) | Leq(l, r) | App(l, r) => is_free(x, l) || is_free(x, r),
        If(test, yes, no) => is_free(x, test) || is_free(x, yes) || is_free(x, no),
        IsZero(a) | Fix(a) => is_free(x, a),
        Id(y) => y == x,
        Bind(y, a, body) => is_free(x, a) || (y != x && is_free(x, body)),
        Lambda(y, _, body) => y != x && is_free(x, body),
    }
}

/// `[x → v]t`: the term `t` with `v` in place of each free `x`.
pub fn subst(x: &str, v: &TypedFbae, t: &TypedFbae) -> TypedFbae {
    let inside = |t| Rc::new(subst(x, v, t));
    match t {
        Num(n) => Num(*n),
        Plus(l, r) => Plus(inside(l), inside(r)),
        Minus(l, r) => Minus(inside(l), inside(r)),
        Mult(l, r) => Mult(inside(l), inside(r)),
        Boolean(b) => Boolean(*b),
        And(l, r) => And(inside(l), inside(r)),
        Leq(l, r) => Leq(inside(l), inside(r)),
        IsZero(a) => IsZero(inside(a)),
        If(test, yes, no) => If(inside(test), inside(yes), inside(no)),
        Id(y) if y == x => v.clone(),
        Id(y) => Id(y.clone()),
        Bind(y, a, body) => {
            let (y, body) = subst_under(x, v, y, body);
            Bind(y, inside(a), Rc::new(body))
        }
        Lambda(y, domain, body) => {
            let (y, body) = subst_under(x, v, y, body);
            Lambda(y, domain.clone(), Rc::new(body))
        }
        App(f, a) => App(inside(f), inside(a)),
        Fix(f) => Fix(inside(f)),
    }
}

/// `[x → v]` of a `body` in which `y` is bound. Gives the binder, renamed if it would capture, and the body.
fn subst_under(x: &str, v: &TypedFbae, y: &str, body: &TypedFbae) -> (String, TypedFbae) {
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

/// `t ⇓ v`: the value of `t`, by substitution. These are the rules of ABE and FBAE, in short. They ignore types.
pub fn evals(t: &TypedFbae) -> Option<TypedFbae> {
    let number = |t| if let Num(n) = evals(t)? { Some(n) } else { None };
    let boolean = |t| if let Boolean(b) = evals(t)? { Some(b) } else { None };
    match t {
        Num(_) | Boolean(_) | Lambda(..) => Some(t.clone()),
        Plus(l, r) => Some(Num(number(l)?.checked_add(number(r)?)?)),
        Minus(l, r) => Some(Num(number(l)?.checked_sub(number(r)?)?)),
        Mult(l, r) => Some(Num(number(l)?.checked_mul(number(r)?)?)),
        // Unlike `&&`, Rust's `&` evaluates both sides.
        And(l, r) => Some(Boolean(boolean(l)? & boolean(r)?)),
        Leq(l, r) => Some(Boolean(number(l)? <= number(r)?)),
        IsZero(a) => Some(Boolean(number(a)? == 0)),
        If(test, yes, no) => evals(if boolean(test)? { yes } else { no }),
        Id(_) => None,
        Bind(x, a, body) => evals(&subst(x, &evals(a)?, body)),
        App(f, a) => {
            let (Lambda(x, _, body), v) = (evals(f)?, evals(a)?) else { return None };
            evals(&subst(&x, &v, &body))
        }
        Fix(f) => {
            let Lambda(g, domain, body) = evals(f)? else { return None };
            let again = Fix(Rc::new(Lambda(g.clone(), domain, body.clone())));
            evals(&subst(&g, &again, &body))
        }
    }
}

/// What `eval` gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A number.
    NumV(u64),
    /// A boolean.
    BooleanV(bool),
    /// `lambda x:D in body`, with the environment where it was written.
    ClosureV(String, Type, Rc<TypedFbae>, Env),
}

/// What a name stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binding {
    /// A value.
    Value(Value),
    /// A `fix`, and the environment in which to evaluate it again at each use.
    Delayed(TypedFbae, Env),
}

/// Names with a `T` each, newest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List<T>(pub(crate) Option<Rc<(String, T, List<T>)>>);

/// The substitutions that have been put off.
pub type Env = List<Binding>;

/// `Γ`: the types of the names in scope. It is to `type_of` what the environment is to `eval`.
pub type Context = List<Type>;

impl<T: Clone> List<T> {
    /// The empty list: `[]`.
    pub fn new() -> List<T> {
        List(None)
    }

    /// One more name. The old list is shared as the tail, and is left as it was.
    pub fn bind(&self, x: &str, item: T) -> List<T> {
        List(Some(Rc::new((x.to_string(), item, self.clone()))))
    }

    /// The item of the newest `x`, which shadows any older one.
    pub fn lookup(&self, x: &str) -> Option<&T> {
        let (y, item, rest) = self.0.as_deref()?;
        if y == x { Some(item) } else { rest.lookup(x) }
    }
}

/// `env ⊢ t ⇓ v`: the value of `t` in an environment. It ignores types too.
pub fn eval(env: &Env, t: &TypedFbae) -> Option<Value> {
    let number = |t| if let NumV(n) = eval(env, t)? { Some(n) } else { None };
    let boolean = |t| if let BooleanV(b) = eval(env, t)? { Some(b) } else { None };
    match t {
        Num(n) => Some(NumV(*n)),
        Plus(l, r) => Some(NumV(number(l)?.checked_add(number(r)?)?)),
        Minus(l, r) => Some(NumV(number(l)?.checked_sub(number(r)?)?)),
        Mult(l, r) => Some(NumV(number(l)?.checked_mul(number(r)?)?)),
        Boolean(b) => Some(BooleanV(*b)),
        And(l, r) => Some(BooleanV(boolean(l)? & boolean(r)?)),
        Leq(l, r) => Some(BooleanV(number(l)? <= number(r)?)),
        IsZero(a) => Some(BooleanV(number(a)? == 0)),
        If(test, yes, no) => eval(env, if boolean(test)? { yes } else { no }),
        Id(x) => match env.lookup(x)? {
            Binding::Value(v) => Some(v.clone()),
            Binding::Delayed(fix, saved) => eval(saved, fix),
        },
        Bind(x, a, body) => eval(&env.bind(x, Binding::Value(eval(env, a)?)), body),
        Lambda(x, domain, body) => Some(ClosureV(x.clone(), domain.clone(), body.clone(), env.clone())),
        App(f, a) => {
            let (ClosureV(x, _, body, saved), v) = (eval(env, f)?, eval(env, a)?) else { return None };
            eval(&saved.bind(&x, Binding::Value(v)), &body)
        }
        Fix(f) => {
            let ClosureV(g, domain, body, saved) = eval(env, f)? else { return None };
            let again = Fix(Rc::new(Lambda(g.clone(), domain, body.clone())));
            eval(&saved.bind(&g, Binding::Delayed(again, saved.clone())), &body)
        }
    }
}

/// `Γ ⊢ t : T`: the type of `t`. Every parameter has its type written, so nothing needs to be inferred.
pub fn type_of(context: &Context, t: &TypedFbae) -> Option<Type> {
    let type_here = |t| type_of(context, t);
    let only_if = |holds, ty| if holds { Some(ty) } else { None };
    match t {
        Num(_) => Some(TNum),
        Plus(l, r) | Minus(l, r) | Mult(l, r) => only_if(type_here(l)? == TNum && type_here(r)? == TNum, TNum),
        Boolean(_) => Some(TBool),
        And(l, r) => only_if(type_here(l)? == TBool && type_here(r)? == TBool, TBool),
        Leq(l, r) => only_if(type_here(l)? == TNum && type_here(r)? == TNum, TBool),
        IsZero(a) => only_if(type_here(a)? == TNum, TBool),
        If(test, yes, no) => {
            let ty = type_here(yes)?;
            only_if(type_here(test)? == TBool && type_here(no)? == ty, ty)
        }
        // Exercise 18. The rules are:
        //     If the newest x in Γ has the type T, then Γ ⊢ x : T.
        //     If Γ ⊢ a : A and Γ, x:A ⊢ body : T, then Γ ⊢ bind x = a in body : T.
        Id(x) => todo!(),
        Bind(x, a, body) => todo!(),
        // Exercise 19. The rules are:
        //     If Γ, x:D ⊢ body : R, then Γ ⊢ lambda x:D in body : D -> R.
        //     If Γ ⊢ f : D -> R and Γ ⊢ a : D, then Γ ⊢ f a : R.
        // If `range` is an `Rc<Type>`, then `Type::clone(&range)` is the type in it.
        Lambda(x, domain, body) => todo!(),
        App(f, a) => todo!(),
        // Exercise 20. The rule is:
        //     If Γ ⊢ f : T -> T, then Γ ⊢ fix f : T.
        Fix(f) => todo!(),
    }
}

#[test]
fn a_call_has_the_type_of_its_value() {
    // (lambda x:TNum in isZero x) 1
    let t = App(Lambda("x".into(), TNum, IsZero(Id("x".into()).into()).into()).into(), Num(1).into());
    assert_eq!(type_of(&Context::new(), &t), Some(TBool));
    assert_eq!((evals(&t), eval(&Env::new(), &t)), (Some(Boolean(false)), Some(BooleanV(false))));
}
