//! The driver of `eval`. What waits for a value is kept in a list, and not on the stack, so a term may be as deep as memory
//! allows. The limits are here too.

use rungs_syntax::internal::budget::{CycleDetector, Meter};
use rungs_syntax::internal::memory::{Shared, Tally};
use rungs_syntax::{Limits, Result};

use crate::snapshot::Snapshot;
use crate::value::{Env, State, Stuck, Thunk, Value, body_of, ready};
use crate::{Node, Term};

/// How a rule ends.
pub(crate) enum Next {
    Value(Value),
    Eval(Term, Env),
}

/// What is to be done with the value in hand.
enum Waiting {
    ApplyTo(Thunk),
    Update(Thunk),
}

pub(crate) struct Machine {
    meter: Meter,
    cycles: CycleDetector,
    waiting: Vec<Waiting>,
    held: Tally,
    /// The nodes of the normal form so far.
    quoted: usize,
}

impl Machine {
    pub(crate) fn new(t: &Term, limits: &Limits) -> Machine {
        let (cycles, waiting, held) = Default::default();
        Machine { meter: Meter::for_program(limits, t.size()), cycles, waiting, held, quoted: 0 }
    }

    /// Applies `rule` until there is a value that nothing waits for.
    #[inline(never)]
    pub(crate) fn run(&mut self, mut next: Next, rule: impl Fn(&mut Self, Term, Env) -> Result<Next>) -> Result<Value> {
        loop {
            let (t, env) = match next {
                Next::Eval(t, env) => (t, env),
                Next::Value(mut value) => loop {
                    match (self.waiting.pop(), value) {
                        (None, value) => return Ok(value),
                        // Beta: the body, where the parameter is the argument.
                        (Some(Waiting::ApplyTo(a)), Value::Closure(f, env)) => break (body_of(&f).1, env.with(a)),
                        (Some(Waiting::ApplyTo(a)), Value::Stuck(f)) => value = Stuck::App(f, a).into(),
                        (Some(Waiting::Update(thunk)), found) => {
                            thunk.replace(State::Done(found.clone()));
                            value = found;
                        }
                    }
                },
            };
            if !self.meter.try_to_spend(1) {
                self.pause(t.clone(), env.clone())?;
            }
            next = rule(self, t, env)?;
        }
    }

    /// Has the next value applied to `a`, which is not evaluated yet.
    #[inline(always)]
    pub(crate) fn wait_to_apply(&mut self, a: &Term, env: &Env) -> Result<()> {
        let thunk = match a.node() {
            Node::Bound(index) => self.lookup(env, *index)?,
            Node::Lambda(..) => ready(Value::Closure(a.clone(), env.clone())),
            _ => Shared::new(State::Delayed(a.clone(), env.clone()).into()),
        };
        self.wait(Waiting::ApplyTo(thunk))
    }

    /// The value of `thunk`; or else what to evaluate, with a note left to update it.
    #[inline(always)]
    pub(crate) fn force(&mut self, thunk: &Thunk) -> Result<Next> {
        if let State::Done(value) = &*thunk.borrow() {
            return Ok(Next::Value(value.clone()));
        }
        let State::Delayed(t, env) = thunk.take() else {
            unreachable!("with no recursive binding, no thunk needs itself")
        };
        self.wait(Waiting::Update(thunk.clone())).map(|()| Next::Eval(t, env))
    }

    /// A subterm, taken out of its term, may have an index that is bound by nothing.
    #[inline(always)]
    pub(crate) fn lookup(&mut self, env: &Env, index: u32) -> Result<Thunk> {
        if index > 64 {
            self.meter.poll_limits(u64::from(index) / 16)?;
        }
        let frame = (0..index).fold(env.0.as_ref(), |frame, _| frame?.1.0.as_ref());
        frame.and_then(|frame| frame.0.clone()).ok_or_else(crate::term::dangling)
    }

    pub(crate) fn count_a_node(&mut self) -> Result<()> {
        self.quoted += 1;
        self.meter.spend(1).and_then(|()| self.meter.check_size("the normal form", self.quoted))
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

    /// Between two rations of fuel, looks whether the run has been here before.
    #[cold]
    fn pause(&mut self, t: Term, env: Env) -> Result<()> {
        self.meter.spend(1)?;
        self.cycles.check(self.meter.spent(), |hasher, most| {
            let mut state = Snapshot::new(hasher, most.checked_sub(self.waiting.len())?);
            state.add((self.quoted, self.waiting.len()));
            state.closure(&t, &env)?;
            self.waiting.iter().try_for_each(|waiting| {
                let (Waiting::ApplyTo(thunk) | Waiting::Update(thunk)) = waiting;
                state.add(std::mem::discriminant(waiting));
                state.thunk(thunk)
            })
        })
    }
}
