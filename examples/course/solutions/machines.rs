//! Continuations: two abstract machines, and `letcc`.
//!
//! A recursive evaluator keeps what it has yet to do on Rust's stack. A machine keeps that as data: a stack of frames, which
//! is called the continuation. So a program can be handed its own. The CK machine substitutes, the CEK machine keeps
//! environments, and the law is again that they agree.

use std::rc::Rc;

use proptest::prelude::*;

use Term::*;
use Value::*;

/// A term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    /// `5`
    Num(u64),
    /// `l + r`
    Plus(Rc<Term>, Rc<Term>),
    /// `x`
    Id(String),
    /// `lambda x in body`
    Lambda(String, Rc<Term>),
    /// `f a`
    App(Rc<Term>, Rc<Term>),
    /// `letcc k in body`, in which `k` stands for the continuation of the whole `letcc`.
    Letcc(String, Rc<Term>),
    /// A continuation that has been captured. No program is written with one, but the CK machine needs every value to be a term.
    Cont(Vec<CkFrame>),
}

/// `[x → v]t`. Only programs with no free name are run here, so `v` has none for a binder to capture.
pub fn subst(x: &str, v: &Term, t: &Term) -> Term {
    let inside = |t| Rc::new(subst(x, v, t));
    match t {
        Id(y) if y == x => v.clone(),
        Lambda(y, _) | Letcc(y, _) if y == x => t.clone(),
        Num(_) | Id(_) | Cont(_) => t.clone(),
        Plus(l, r) => Plus(inside(l), inside(r)),
        Lambda(y, body) => Lambda(y.clone(), inside(body)),
        App(f, a) => App(inside(f), inside(a)),
        Letcc(y, body) => Letcc(y.clone(), inside(body)),
    }
}

/// A term with a hole, `□`, which is waiting for a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CkFrame {
    /// `□ + r`
    PlusLeft(Term),
    /// `v + □`
    PlusRight(Term),
    /// `□ a`
    AppLeft(Term),
    /// `v □`
    AppRight(Term),
}

/// A state of the CK machine: the Control, which is a term, and the Kontinuation, whose top is its last frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ck {
    /// `K ▷ t`: about to evaluate a term.
    Eval(Vec<CkFrame>, Term),
    /// `K ◁ v`: about to give a value to the top frame.
    Return(Vec<CkFrame>, Term),
}

/// `K; frame`
pub fn push<Frame>(mut k: Vec<Frame>, frame: Frame) -> Vec<Frame> {
    k.push(frame);
    k
}

/// The state after `K ▷ t`. Like each of these four functions, it makes no recursive call.
pub fn ck_eval(k: Vec<CkFrame>, t: &Term) -> Option<Ck> {
    match t {
        Id(_) => None,
        Num(_) | Lambda(..) | Cont(_) => Some(Ck::Return(k, t.clone())),
        Plus(l, r) => Some(Ck::Eval(push(k, CkFrame::PlusLeft(Term::clone(r))), Term::clone(l))),
        App(f, a) => Some(Ck::Eval(push(k, CkFrame::AppLeft(Term::clone(a))), Term::clone(f))),
        Letcc(x, body) => Some(Ck::Eval(k.clone(), subst(x, &Cont(k), body))),
    }
}

/// The state after `K; frame ◁ v`. The frame has been taken off `k` already.
pub fn ck_return(k: Vec<CkFrame>, frame: CkFrame, v: Term) -> Option<Ck> {
    match frame {
        CkFrame::PlusLeft(r) => Some(Ck::Eval(push(k, CkFrame::PlusRight(v)), r)),
        CkFrame::PlusRight(left) => {
            let (Num(a), Num(b)) = (left, v) else { return None };
            Some(Ck::Return(k, Num(a.checked_add(b)?)))
        }
        CkFrame::AppLeft(a) => Some(Ck::Eval(push(k, CkFrame::AppRight(v)), a)),
        CkFrame::AppRight(Lambda(x, body)) => Some(Ck::Eval(k, subst(&x, &v, &body))),
        CkFrame::AppRight(Cont(captured)) => Some(Ck::Return(captured, v)),
        CkFrame::AppRight(_) => None,
    }
}

/// Why a machine has no value to give.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stopped {
    /// No rule applies.
    Stuck,
    /// It was still running after all its steps.
    OutOfSteps,
}

/// Runs the CK machine from `[] ▷ t` to `[] ◁ v`, for at most so many steps.
pub fn run_ck(t: &Term, steps: usize) -> Result<Term, Stopped> {
    let mut state = Ck::Eval(Vec::new(), t.clone());
    for _ in 0..steps {
        let next = match state {
            Ck::Eval(k, t) => ck_eval(k, &t),
            Ck::Return(mut k, v) => match k.pop() {
                Some(frame) => ck_return(k, frame, v),
                None => return Ok(v),
            },
        };
        state = next.ok_or(Stopped::Stuck)?;
    }
    Err(Stopped::OutOfSteps)
}

/// What the CEK machine gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A number.
    NumV(u64),
    /// A parameter and a body, with the environment where they were written.
    ClosureV(String, Rc<Term>, Env),
    /// A continuation that has been captured.
    ContV(Vec<CekFrame>),
}

/// Names with their values, newest first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Env(Option<Rc<(String, Value, Env)>>);

impl Env {
    /// The empty environment.
    pub fn new() -> Env {
        Env(None)
    }

    /// `env, x:v`. The old environment is left as it was.
    pub fn bind(&self, x: &str, v: Value) -> Env {
        Env(Some(Rc::new((x.to_string(), v, self.clone()))))
    }

    /// The value of the newest `x`.
    pub fn lookup(&self, x: &str) -> Option<&Value> {
        let (y, v, rest) = self.0.as_deref()?;
        if y == x { Some(v) } else { rest.lookup(x) }
    }
}

/// A frame of the CEK machine. One that holds a term is a kind of closure: it keeps that term's environment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CekFrame {
    /// `□ + r`, with the environment of `r`.
    PlusLeft(Term, Env),
    /// `v + □`
    PlusRight(Value),
    /// `□ a`, with the environment of `a`.
    AppLeft(Term, Env),
    /// `v □`
    AppRight(Value),
}

/// A state of the CEK machine: the Control, its Environment, and the Kontinuation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cek {
    /// `K ▷ env ⊢ t`
    Eval(Vec<CekFrame>, Env, Term),
    /// `K ◁ v`
    Return(Vec<CekFrame>, Value),
}

/// The state after `K ▷ env ⊢ t`.
pub fn cek_eval(k: Vec<CekFrame>, env: Env, t: &Term) -> Option<Cek> {
    match t {
        Cont(_) => None,
        Num(n) => Some(Cek::Return(k, NumV(*n))),
        Id(x) => Some(Cek::Return(k, env.lookup(x)?.clone())),
        Lambda(x, body) => Some(Cek::Return(k, ClosureV(x.clone(), body.clone(), env))),
        Plus(l, r) => Some(Cek::Eval(push(k, CekFrame::PlusLeft(Term::clone(r), env.clone())), env, Term::clone(l))),
        App(f, a) => Some(Cek::Eval(push(k, CekFrame::AppLeft(Term::clone(a), env.clone())), env, Term::clone(f))),
        Letcc(x, body) => Some(Cek::Eval(k.clone(), env.bind(x, ContV(k)), Term::clone(body))),
    }
}

/// The state after `K; frame ◁ v`. The frame has been taken off `k` already.
pub fn cek_return(k: Vec<CekFrame>, frame: CekFrame, v: Value) -> Option<Cek> {
    match frame {
        CekFrame::PlusLeft(r, env) => Some(Cek::Eval(push(k, CekFrame::PlusRight(v)), env, r)),
        CekFrame::PlusRight(left) => {
            let (NumV(a), NumV(b)) = (left, v) else { return None };
            Some(Cek::Return(k, NumV(a.checked_add(b)?)))
        }
        CekFrame::AppLeft(a, env) => Some(Cek::Eval(push(k, CekFrame::AppRight(v)), env, a)),
        CekFrame::AppRight(ClosureV(x, body, saved)) => Some(Cek::Eval(k, saved.bind(&x, v), Term::clone(&body))),
        CekFrame::AppRight(ContV(captured)) => Some(Cek::Return(captured, v)),
        CekFrame::AppRight(NumV(_)) => None,
    }
}

/// Runs the CEK machine from `[] ▷ [] ⊢ t` to `[] ◁ v`, for at most so many steps.
pub fn run_cek(t: &Term, steps: usize) -> Result<Value, Stopped> {
    let mut state = Cek::Eval(Vec::new(), Env::new(), t.clone());
    for _ in 0..steps {
        let next = match state {
            Cek::Eval(k, env, t) => cek_eval(k, env, &t),
            Cek::Return(mut k, v) => match k.pop() {
                Some(frame) => cek_return(k, frame, v),
                None => return Ok(v),
            },
        };
        state = next.ok_or(Stopped::Stuck)?;
    }
    Err(Stopped::OutOfSteps)
}

/// Random programs with no free name, in which `x` starts as a number and `k` as a continuation.
pub fn programs() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![(0..10_u64).prop_map(Num), Just(Id("x".into()))];
    let body = leaf.prop_recursive(4, 24, 2, |term| {
        let bind_x = |(a, body): (Term, Term)| App(Lambda("x".into(), body.into()).into(), a.into());
        prop_oneof![
            (term.clone(), term.clone()).prop_map(|(l, r)| Plus(l.into(), r.into())),
            (term.clone(), term.clone()).prop_map(bind_x),
            term.clone().prop_map(|body| Letcc("k".into(), body.into())),
            term.prop_map(|a| App(Id("k".into()).into(), a.into())),
        ]
    });
    body.prop_map(|body| App(Lambda("x".into(), Letcc("k".into(), body.into()).into()).into(), Num(1).into()))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_two_machines_give_the_same_number(t in programs()) {
        let Ok(Num(n)) = run_ck(&t, 10_000) else { panic!("each of these programs gives a number") };
        prop_assert_eq!(run_cek(&t, 10_000), Ok(NumV(n)));
    }
}
