//! Chapter 9, continuations: the CK and CEK machines, and `letcc`.
//!
//! Read `docs/course/9-machines.md`, fill in each `todo!()` in the order of the exercises, and run `cargo test -p rungs-course`.
//! To run the test at the end of this file, or one of your own, add `--test machines`.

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
        // Exercise 30. The rules are:
        //     K ▷ v      =>  K ◁ v
        //     K ▷ l + r  =>  K; □ + r ▷ l
        //     K ▷ f a    =>  K; □ a ▷ f
        // If `r` is an `Rc<Term>`, then `Term::clone(r)` is the term in it.
        Num(_) | Lambda(..) | Cont(_) => todo!(),
        Plus(l, r) => todo!(),
        App(f, a) => todo!(),
        // Exercise 31. `letcc` names the continuation.
        //     K ▷ letcc x in body  =>  K ▷ [x → K]body
        Letcc(x, body) => todo!(),
    }
}

/// The state after `K; frame ◁ v`. The frame has been taken off `k` already.
pub fn ck_return(k: Vec<CkFrame>, frame: CkFrame, v: Term) -> Option<Ck> {
    match frame {
        // Exercise 30. The rules are:
        //     K; □ + r ◁ v                 =>  K; v + □ ▷ r
        //     K; a + □ ◁ b                 =>  K ◁ their sum, if both are numbers and `checked_add` gives one
        //     K; □ a ◁ v                   =>  K; v □ ▷ a
        //     K; (lambda x in body) □ ◁ v  =>  K ▷ [x → v]body
        CkFrame::PlusLeft(r) => todo!(),
        CkFrame::PlusRight(left) => todo!(),
        CkFrame::AppLeft(a) => todo!(),
        CkFrame::AppRight(Lambda(x, body)) => todo!(),
        // Exercise 31. Calling a continuation throws the present one, K, away.
        //     K; K' □ ◁ v  =>  K' ◁ v
        CkFrame::AppRight(Cont(captured)) => todo!(),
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
        // Exercise 32. A number, a name or a lambda returns its value, as in `eval`. A frame that holds a term saves env.
        //     K ▷ env ⊢ l + r  =>  K; □ + (env ⊢ r) ▷ env ⊢ l
        //     K ▷ env ⊢ f a    =>  K; □ (env ⊢ a) ▷ env ⊢ f
        Num(n) => todo!(),
        Id(x) => todo!(),
        Lambda(x, body) => todo!(),
        Plus(l, r) => todo!(),
        App(f, a) => todo!(),
        // Exercise 33. `letcc` names the continuation.
        //     K ▷ env ⊢ letcc x in body  =>  K ▷ env, x:K ⊢ body
        Letcc(x, body) => todo!(),
    }
}

/// The state after `K; frame ◁ v`. The frame has been taken off `k` already.
pub fn cek_return(k: Vec<CekFrame>, frame: CekFrame, v: Value) -> Option<Cek> {
    match frame {
        // Exercise 32. As in the CK machine, but a term goes on in the environment that was saved with it.
        //     K; <saved, lambda x in body> □ ◁ v  =>  K ▷ saved, x:v ⊢ body
        CekFrame::PlusLeft(r, env) => todo!(),
        CekFrame::PlusRight(left) => todo!(),
        CekFrame::AppLeft(a, env) => todo!(),
        CekFrame::AppRight(ClosureV(x, body, saved)) => todo!(),
        // Exercise 33. Calling a continuation throws the present one, K, away.
        //     K; K' □ ◁ v  =>  K' ◁ v
        CekFrame::AppRight(ContV(captured)) => todo!(),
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
