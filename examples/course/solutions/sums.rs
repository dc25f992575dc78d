//! Sums: a value that is one thing or another, and `case` to find out which.
//!
//! A new kind of value touches every part of a language: its terms, substitution, both evaluators, its types, and the
//! generator that tests them. This file has all of those, for the smallest typed language with functions.

use std::rc::Rc;

use proptest::prelude::*;
use proptest::strategy::Union;

use Sums::*;
use Type::*;
use Value::*;

/// A term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Sums {
    /// `5`
    Num(u64),
    /// `l + r`
    Plus(Rc<Sums>, Rc<Sums>),
    /// `x`
    Id(String),
    /// `lambda x:D in body`
    Lambda(String, Type, Rc<Sums>),
    /// `f a`
    App(Rc<Sums>, Rc<Sums>),
    /// `inl a as T`: `a`, tagged as the left choice of the sum type `T`.
    Inl(Rc<Sums>, Type),
    /// `inr a as T`: `a`, tagged as the right choice.
    Inr(Rc<Sums>, Type),
    /// `case sum of inl x -> left | inr y -> right`. The scope of `x` is `left`, and that of `y` is `right`.
    Case(Rc<Sums>, String, Rc<Sums>, String, Rc<Sums>),
}

/// A type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    /// Numbers.
    TNum,
    /// `D -> R`
    TFun(Rc<Type>, Rc<Type>),
    /// `A + B`: an `A` that is tagged left, or a `B` that is tagged right.
    TSum(Rc<Type>, Rc<Type>),
}

/// `[x → v]t`. Only programs with no free name are run here, so `v` has none for a binder to capture.
pub fn subst(x: &str, v: &Sums, t: &Sums) -> Sums {
    let inside = |t| Rc::new(subst(x, v, t));
    let under = |y: &str, body: &Rc<Sums>| if y == x { body.clone() } else { Rc::new(subst(x, v, body)) };
    match t {
        Num(n) => Num(*n),
        Plus(l, r) => Plus(inside(l), inside(r)),
        Id(y) if y == x => v.clone(),
        Id(y) => Id(y.clone()),
        Lambda(y, domain, body) => Lambda(y.clone(), domain.clone(), under(y, body)),
        App(f, a) => App(inside(f), inside(a)),
        Inl(a, ty) => Inl(inside(a), ty.clone()),
        Inr(a, ty) => Inr(inside(a), ty.clone()),
        Case(sum, y, left, z, right) => Case(inside(sum), y.clone(), under(y, left), z.clone(), under(z, right)),
    }
}

/// `t ⇓ v`, by substitution. A value is a number, a lambda, or a value with a tag.
pub fn evals(t: &Sums) -> Option<Sums> {
    match t {
        Num(_) | Lambda(..) => Some(t.clone()),
        Plus(l, r) => {
            let (Num(a), Num(b)) = (evals(l)?, evals(r)?) else { return None };
            Some(Num(a.checked_add(b)?))
        }
        Id(_) => None,
        App(f, a) => {
            let (Lambda(x, _, body), v) = (evals(f)?, evals(a)?) else { return None };
            evals(&subst(&x, &v, &body))
        }
        Inl(a, ty) => Some(Inl(Rc::new(evals(a)?), ty.clone())),
        Inr(a, ty) => Some(Inr(Rc::new(evals(a)?), ty.clone())),
        Case(sum, x, left, y, right) => match evals(sum)? {
            Inl(v, _) => evals(&subst(x, &v, left)),
            Inr(v, _) => evals(&subst(y, &v, right)),
            _ => None,
        },
    }
}

/// What `eval` gives. A run needs no types, so these have none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A number.
    NumV(u64),
    /// A parameter and a body, with the environment where they were written.
    ClosureV(String, Rc<Sums>, Env),
    /// A value that is tagged left.
    InlV(Rc<Value>),
    /// A value that is tagged right.
    InrV(Rc<Value>),
}

/// Names with a `T` each, newest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List<T>(Option<Rc<(String, T, List<T>)>>);

/// The values of the names in scope.
pub type Env = List<Value>;

/// `Γ`: the types of the names in scope.
pub type Context = List<Type>;

impl<T: Clone> List<T> {
    /// The empty list.
    pub fn new() -> List<T> {
        List(None)
    }

    /// One more name. The old list is left as it was.
    pub fn bind(&self, x: &str, item: T) -> List<T> {
        List(Some(Rc::new((x.to_string(), item, self.clone()))))
    }

    /// The item of the newest `x`.
    pub fn lookup(&self, x: &str) -> Option<&T> {
        let (y, item, rest) = self.0.as_deref()?;
        if y == x { Some(item) } else { rest.lookup(x) }
    }
}

/// `env ⊢ t ⇓ v`, in an environment.
pub fn eval(env: &Env, t: &Sums) -> Option<Value> {
    match t {
        Num(n) => Some(NumV(*n)),
        Plus(l, r) => {
            let (NumV(a), NumV(b)) = (eval(env, l)?, eval(env, r)?) else { return None };
            Some(NumV(a.checked_add(b)?))
        }
        Id(x) => env.lookup(x).cloned(),
        Lambda(x, _, body) => Some(ClosureV(x.clone(), body.clone(), env.clone())),
        App(f, a) => {
            let (ClosureV(x, body, saved), v) = (eval(env, f)?, eval(env, a)?) else { return None };
            eval(&saved.bind(&x, v), &body)
        }
        Inl(a, _) => Some(InlV(Rc::new(eval(env, a)?))),
        Inr(a, _) => Some(InrV(Rc::new(eval(env, a)?))),
        Case(sum, x, left, y, right) => match eval(env, sum)? {
            InlV(v) => eval(&env.bind(x, Value::clone(&v)), left),
            InrV(v) => eval(&env.bind(y, Value::clone(&v)), right),
            _ => None,
        },
    }
}

/// `Γ ⊢ t : T`
pub fn type_of(context: &Context, t: &Sums) -> Option<Type> {
    let type_here = |t| type_of(context, t);
    let only_if = |holds, ty| if holds { Some(ty) } else { None };
    match t {
        Num(_) => Some(TNum),
        Plus(l, r) => only_if(type_here(l)? == TNum && type_here(r)? == TNum, TNum),
        Id(x) => context.lookup(x).cloned(),
        Lambda(x, domain, body) => {
            let range = type_of(&context.bind(x, domain.clone()), body)?;
            Some(TFun(Rc::new(domain.clone()), Rc::new(range)))
        }
        App(f, a) => {
            let TFun(domain, range) = type_here(f)? else { return None };
            only_if(type_here(a)? == *domain, Type::clone(&range))
        }
        Inl(a, ty) => {
            let TSum(left, _) = ty else { return None };
            only_if(type_here(a)? == **left, ty.clone())
        }
        Inr(a, ty) => {
            let TSum(_, right) = ty else { return None };
            only_if(type_here(a)? == **right, ty.clone())
        }
        Case(sum, x, left, y, right) => {
            let TSum(a, b) = type_here(sum)? else { return None };
            let ty = type_of(&context.bind(x, Type::clone(&a)), left)?;
            only_if(type_of(&context.bind(y, Type::clone(&b)), right)? == ty, ty)
        }
    }
}

/// So few that one often shadows another.
const NAMES: [&str; 2] = ["x", "y"];

fn some_name() -> impl Strategy<Value = &'static str> {
    prop::sample::select(&NAMES)
}

fn some_type() -> impl Strategy<Value = Type> {
    let num = || Rc::new(TNum);
    prop::sample::select(vec![TNum, TNum, TFun(num(), num()), TSum(num(), num())])
}

/// Random terms that have the type `ty` in `context`. Each choice is a typing rule, read from its conclusion to its premises.
/// `depth` says how many more calls and `case`s may be nested.
pub fn term_of(context: &Context, ty: &Type, depth: u32) -> BoxedStrategy<Sums> {
    let mut choices = vec![introduction(context, ty, depth)];
    for x in NAMES {
        if context.lookup(x) == Some(ty) {
            choices.push(Just(Id(x.to_string())).boxed());
        }
    }
    if depth > 0 {
        choices.push(call(context.clone(), ty.clone(), depth - 1));
        choices.push(case(context.clone(), ty.clone(), depth - 1));
    }
    Union::new(choices).boxed()
}

/// Random terms whose top construct makes a `ty`.
fn introduction(context: &Context, ty: &Type, depth: u32) -> BoxedStrategy<Sums> {
    match ty {
        TNum if depth == 0 => (0..10_u64).prop_map(Num).boxed(),
        TNum => {
            let operand = term_of(context, &TNum, depth - 1);
            (operand.clone(), operand).prop_map(|(l, r)| Plus(l.into(), r.into())).boxed()
        }
        TFun(domain, range) => lambda(context.clone(), Type::clone(domain), Type::clone(range), depth),
        TSum(a, b) => {
            let (of_left, of_right) = (ty.clone(), ty.clone());
            let left = term_of(context, a, depth).prop_map(move |t| Inl(t.into(), of_left.clone()));
            let right = term_of(context, b, depth).prop_map(move |t| Inr(t.into(), of_right.clone()));
            prop_oneof![left, right].boxed()
        }
    }
}

/// Random terms `lambda x:domain in body`. `prop_flat_map` lets the body depend on the name that was drawn.
fn lambda(context: Context, domain: Type, range: Type, depth: u32) -> BoxedStrategy<Sums> {
    let parts = some_name().prop_flat_map(move |x| {
        let body = term_of(&context.bind(x, domain.clone()), &range, depth);
        (Just(x), Just(domain.clone()), body)
    });
    parts.prop_map(|(x, domain, body)| Lambda(x.into(), domain, body.into())).boxed()
}

/// Random terms `f a` of the type `ty`. The conclusion does not say what the type of `a` is, so that is drawn first.
fn call(context: Context, ty: Type, depth: u32) -> BoxedStrategy<Sums> {
    let parts = some_type().prop_flat_map(move |domain| {
        let function = TFun(domain.clone().into(), ty.clone().into());
        (term_of(&context, &function, depth), term_of(&context, &domain, depth))
    });
    parts.prop_map(|(f, a)| App(f.into(), a.into())).boxed()
}

/// Random terms `case sum of inl x -> left | inr y -> right` of the type `ty`.
fn case(context: Context, ty: Type, depth: u32) -> BoxedStrategy<Sums> {
    let parts = (some_name(), some_type(), some_name(), some_type()).prop_flat_map(move |(x, a, y, b)| {
        let sum = term_of(&context, &TSum(a.clone().into(), b.clone().into()), depth);
        let left = term_of(&context.bind(x, a), &ty, depth);
        let right = term_of(&context.bind(y, b), &ty, depth);
        (sum, Just(x), left, Just(y), right)
    });
    parts.prop_map(|(sum, x, left, y, right)| Case(sum.into(), x.into(), left.into(), y.into(), right.into())).boxed()
}

#[test]
fn a_program_of_the_type_tnum_gives_the_same_number_both_ways() {
    use proptest::strategy::ValueTree;
    let mut runner = prop::test_runner::TestRunner::deterministic();
    // Shallow programs come first, so that a failure is short.
    for depth in 0..=3 {
        for _ in 0..200 {
            let t = term_of(&Context::new(), &TNum, depth).new_tree(&mut runner).unwrap().current();
            assert_eq!(type_of(&Context::new(), &t), Some(TNum), "{t:?}");
            let Some(Num(n)) = evals(&t) else { panic!("it has a type, and yet it went wrong: {t:?}") };
            assert_eq!(eval(&Env::new(), &t), Some(NumV(n)), "{t:?}");
        }
    }
}
