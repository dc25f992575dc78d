//! The state of `eval` as a hash, for noticing that it has come round again. A thunk counts by what is in it and by when
//! the walk first meets it. Each step gives `None` once the walk has grown too long.

use std::hash::{DefaultHasher, Hash};
use std::mem::discriminant;

use rungs_syntax::internal::stack::deep;
use rustc_hash::FxHashMap;

use crate::Term;
use crate::value::{Env, State, Stuck, Thunk, Value};

pub(crate) struct Snapshot<'h> {
    hasher: &'h mut DefaultHasher,
    left: usize,
    met: FxHashMap<usize, usize>,
}

impl<'h> Snapshot<'h> {
    pub(crate) fn new(hasher: &'h mut DefaultHasher, most: usize) -> Self {
        Snapshot { hasher, left: most, met: FxHashMap::default() }
    }

    pub(crate) fn add(&mut self, part: impl Hash) {
        part.hash(self.hasher);
    }

    /// Every term here is a part of the one that is being normalised, so its address stands for it. Of the environment,
    /// only as much counts as the term can reach.
    pub(crate) fn closure(&mut self, t: &Term, env: &Env) -> Option<()> {
        self.add(t.address());
        let frames = std::iter::successors(env.0.as_ref(), |frame| frame.1.0.as_ref());
        frames.take(t.reach() as usize).try_for_each(|frame| self.thunk(frame.0.as_ref()?))
    }

    pub(crate) fn thunk(&mut self, thunk: &Thunk) -> Option<()> {
        self.left = self.left.checked_sub(1)?;
        let (count, state) = (self.met.len(), thunk.borrow());
        let number = *self.met.entry(thunk.address()).or_insert(count);
        self.add((number, discriminant(&*state)));
        deep(|| match &*state {
            _ if number < count => Some(()),
            State::Delayed(t, env) | State::Done(Value::Closure(t, env)) => self.closure(t, env),
            State::Done(Value::Stuck(stuck)) => self.stuck(stuck),
            State::Busy => Some(()),
        })
    }

    fn stuck(&mut self, stuck: &Stuck) -> Option<()> {
        self.add(discriminant(stuck));
        match stuck {
            Stuck::Level(level) => self.add(level),
            Stuck::Free(x) => self.add(x),
            Stuck::App(f, a) => self.thunk(a).and_then(|()| deep(|| self.stuck(f)))?,
        }
        Some(())
    }
}
