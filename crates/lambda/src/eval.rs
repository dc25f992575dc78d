//! By environments: normalisation by evaluation. `eval` takes a term to a closure, or to a name applied to arguments,
//! and `quote` reads that back by applying each closure to a fresh name. An argument is a thunk, evaluated when it is
//! first needed and then shared, so this ends whenever normal order does.

use std::cell::RefCell;

use rungs_syntax::internal::{Meter, Shared, Tally, deep};
use rungs_syntax::{Limits, Name, Result};

use crate::{Node, Term};

/// The normal form of `t`; a `limit` error if it has none.
///
/// ```
/// use rungs_lambda::{Limits, normalize, parse};
///
/// let t = parse(r"(\x. \y. y) ((\x. x x) (\x. x x))")?;
/// assert_eq!(normalize(&t, &Limits::default())?.to_string(), r"\y. y");
/// # Ok::<(), rungs_lambda::Error>(())
/// ```
pub fn normalize(t: &Term, limits: &Limits) -> Result<Term> {
    let mut machine =
        Machine { meter: Meter::for_program(limits, t.size()), waiting: Vec::new(), held: Tally::default(), quoted: 0 };
    let value = machine.eval(t.clone(), Env::default())?;
    machine.quote(&value, 0)
}

#[derive(Clone)]
enum Value {
    Closure(Term, Env),
    Stuck(Shared<Stuck>),
}

enum Stuck {
    /// The parameter of the lambda that is this many from the top.
    Level(u32),
    Free(Name),
    App(Shared<Stuck>, Thunk),
}

#[derive(Clone, Default)]
struct Env(Option<Shared<Frame>>);

#[derive(Default)]
struct Frame(Option<Thunk>, Env);

type Thunk = Shared<RefCell<State>>;

#[derive(Default)]
enum State {
    Delayed(Term, Env),
    Done(Value),
    /// It is being evaluated, and nothing that it needs can need it.
    #[default]
    Busy,
}

/// What is to be done with the value in hand.
enum Waiting {
    ApplyTo(Thunk),
    Update(Thunk),
}

struct Machine {
    meter: Meter,
    waiting: Vec<Waiting>,
    held: Tally,
    quoted: usize,
}

impl Machine {
    fn eval(&mut self, mut t: Term, mut env: Env) -> Result<Value> {
        loop {
            self.meter.spend(1)?;
            let mut value = match t.node() {
                Node::App(f, a) => {
                    let a = self.delay(a, &env)?;
                    self.wait(Waiting::ApplyTo(a))?;
                    t = f.clone();
                    continue;
                }
                Node::Lambda(..) => Value::Closure(t, env),
                Node::Free(x) => Value::Stuck(Shared::new(Stuck::Free(*x))),
                Node::Bound(index) => {
                    let thunk = self.lookup(&env, *index)?;
                    match self.open(&thunk)? {
                        Ok(value) => value,
                        Err(delayed) => {
                            (t, env) = delayed;
                            continue;
                        }
                    }
                }
            };
            (t, env) = loop {
                value = match (self.waiting.pop(), value) {
                    (None, value) => return Ok(value),
                    (Some(Waiting::ApplyTo(a)), Value::Closure(lambda, env)) => break enter(&lambda, env, a),
                    (Some(Waiting::ApplyTo(a)), Value::Stuck(f)) => Value::Stuck(Shared::new(Stuck::App(f, a))),
                    (Some(Waiting::Update(thunk)), value) => {
                        thunk.replace(State::Done(value.clone()));
                        value
                    }
                };
            };
        }
    }

    /// The term for `value`, under `depth` lambdas.
    fn quote(&mut self, value: &Value, depth: u32) -> Result<Term> {
        self.quoted += 1;
        self.meter.spend(1).and_then(|()| self.meter.check_size("the normal form", self.quoted))?;
        let node = deep(|| -> Result<Node> {
            Ok(match value {
                Value::Closure(lambda, env) => {
                    let parameter = Shared::new(State::Done(Value::Stuck(Shared::new(Stuck::Level(depth)))).into());
                    let (body, env) = enter(lambda, env.clone(), parameter);
                    let (body, Node::Lambda(x, _)) = (self.eval(body, env)?, lambda.node()) else {
                        unreachable!("a closure is of a lambda")
                    };
                    Node::Lambda(*x, self.quote(&body, depth + 1)?)
                }
                Value::Stuck(stuck) => match &**stuck {
                    Stuck::Level(level) => Node::Bound(depth - level - 1),
                    Stuck::Free(x) => Node::Free(*x),
                    Stuck::App(f, a) => {
                        let (f, a) = (self.quote(&Value::Stuck(f.clone()), depth)?, self.force(a)?);
                        Node::App(f, self.quote(&a, depth)?)
                    }
                },
            })
        });
        node.map(Term::new)
    }

    #[inline(never)]
    fn force(&mut self, thunk: &Thunk) -> Result<Value> {
        self.open(thunk)?.or_else(|(t, env)| self.eval(t, env))
    }

    /// The value of `thunk`; or else what to evaluate, with a note left to update it.
    #[inline(always)]
    fn open(&mut self, thunk: &Thunk) -> Result<Result<Value, (Term, Env)>> {
        if let State::Done(value) = &*thunk.borrow() {
            return Ok(Ok(value.clone()));
        }
        let State::Delayed(t, env) = thunk.take() else {
            unreachable!("with no recursive binding, no thunk needs itself")
        };
        self.wait(Waiting::Update(thunk.clone())).map(|()| Err((t, env)))
    }

    #[inline(always)]
    fn delay(&mut self, t: &Term, env: &Env) -> Result<Thunk> {
        Ok(match t.node() {
            Node::Bound(index) => self.lookup(env, *index)?,
            Node::Lambda(..) => Shared::new(State::Done(Value::Closure(t.clone(), env.clone())).into()),
            _ => Shared::new(State::Delayed(t.clone(), env.clone()).into()),
        })
    }

    /// A subterm, taken out of its term, may have an index that is bound by nothing.
    #[inline(always)]
    fn lookup(&mut self, env: &Env, index: u32) -> Result<Thunk> {
        if index > 64 {
            self.meter.idle(u64::from(index) / 16)?;
        }
        let frame = (0..index).fold(env.0.as_ref(), |frame, _| frame?.1.0.as_ref());
        frame.and_then(|frame| frame.0.clone()).ok_or_else(crate::term::dangling)
    }

    #[inline(always)]
    fn wait(&mut self, waiting: Waiting) -> Result<()> {
        if self.waiting.len() == self.waiting.capacity() {
            self.meter.check_depth(self.waiting.len())?;
            self.held = Tally::new(2 * size_of_val(&self.waiting[..]));
        }
        self.waiting.push(waiting);
        Ok(())
    }
}

/// The body of `lambda`, and the environment in which its parameter is `a`.
#[inline(always)]
fn enter(lambda: &Term, env: Env, a: Thunk) -> (Term, Env) {
    (lambda.body().unwrap_or(lambda).clone(), Env(Some(Shared::new(Frame(Some(a), env)))))
}

impl Default for Stuck {
    fn default() -> Stuck {
        Stuck::Level(0)
    }
}
