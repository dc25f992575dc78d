//! The association list of the lectures: newest binding first, tails shared.
//!
//! A plain list would make a long chain of binds quadratic. So a search that has walked a good way without success
//! leaves an index of everything further down, which later searches use. Ordinary programs never build one.

use std::cell::OnceCell;
use std::fmt;

use rpds::RedBlackTreeMap;
use rungs_syntax::Name;
use rungs_syntax::internal::Trick;
use rungs_syntax::internal::memory::{Shared, Tally};

/// How many bindings a search walks before it looks for an index, and how far apart indexes are.
const NEAR: usize = 32;

/// Names with a `T` each. A newer binding shadows an older one.
#[derive(Default)]
pub struct Bindings<T: Default + 'static>(Option<Shared<Frame<T>>>);

#[derive(Default)]
struct Frame<T: Default + 'static> {
    name: Option<Name>,
    item: T,
    rest: Bindings<T>,
    /// An index of `rest`, if a long search has built one here.
    index: OnceCell<Box<(Index<T>, Tally)>>,
}

type Index<T> = RedBlackTreeMap<u32, Bindings<T>>;

impl<T: Default> Bindings<T> {
    /// These bindings, and a newer one.
    #[inline(always)]
    pub fn with(self, name: Name, item: T) -> Self {
        Bindings(Some(Shared::new(Frame { name: Some(name), item, rest: self, index: OnceCell::new() })))
    }

    /// The newest binding, and the rest.
    #[inline]
    pub fn newest(&self) -> Option<(Name, &T, &Self)> {
        let frame = self.0.as_ref()?;
        Some((frame.name?, &frame.item, &frame.rest))
    }

    /// What `x` is bound to.
    #[inline]
    pub fn get(&self, x: Name) -> Option<&T> {
        Some(&self.starting_at(x)?.0.as_ref()?.item)
    }

    /// The bindings from the newest of `x` on.
    #[inline(always)]
    pub fn starting_at(&self, x: Name) -> Option<&Self> {
        let mut here = self;
        for _ in 0..NEAR {
            let frame = here.0.as_ref()?;
            if frame.name == Some(x) {
                return Some(here);
            }
            here = &frame.rest;
        }
        here.search_far(x)
    }

    /// The bindings from each one on, newest first.
    pub fn tails(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |here| Some(&here.0.as_ref()?.rest)).filter(|here| here.0.is_some())
    }

    /// An identity, which no other live one has; 0 if there are none.
    pub fn address(&self) -> usize {
        self.0.as_ref().map_or(0, Shared::address)
    }

    #[cold]
    fn search_far(&self, x: Name) -> Option<&Self> {
        for (walked, here) in self.tails().enumerate() {
            let frame = here.0.as_ref()?;
            if frame.name == Some(x) {
                return Some(here);
            }
            if walked == NEAR {
                self.build_indexes();
                return self.search_far(x);
            }
            if let Some(index) = frame.index.get() {
                Trick::Index.note();
                return index.0.get(&x.id());
            }
        }
        None
    }

    /// Gives an index to this frame and every `NEAR`th below it, down to one that has an index already.
    fn build_indexes(&self) {
        let (mut index, mut unindexed) = (Index::new(), Vec::new());
        for (here, frame) in self.tails().filter_map(|here| Some((here, here.0.as_ref()?))) {
            unindexed.push((here, frame));
            if let Some(built) = frame.index.get() {
                index = built.0.clone();
                break;
            }
        }
        for (distance, (here, frame)) in unindexed.into_iter().enumerate().rev() {
            if distance % NEAR == 0 {
                frame.index.get_or_init(|| Box::new((index.clone(), Tally::new(NEAR * 128))));
            }
            if let Some(name) = frame.name {
                index.insert_mut(name.id(), here.clone());
            }
        }
    }
}

impl<T: Default> Clone for Bindings<T> {
    #[inline]
    fn clone(&self) -> Self {
        Bindings(self.0.clone())
    }
}

impl<T: Default> fmt::Debug for Bindings<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.tails().filter_map(|here| Some(here.newest()?.0))).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn far_searches_find_what_walking_the_list_finds() {
        let names: Vec<Name> = (0..150).map(|n| format!("v{n}").into()).collect();
        let all = (0..1000).fold(Bindings::default(), |rest, n| rest.with(names[n * n % 149], n));
        let tails: Vec<_> = all.tails().collect();
        // The middle first, so that later searches meet indexes both below and above where they start.
        for here in tails[500..].iter().chain(&tails[..500]).step_by(7) {
            for &x in &names {
                let walked = here.tails().filter_map(Bindings::newest).find(|(name, ..)| *name == x);
                assert_eq!(here.get(x), walked.map(|(_, item, _)| item));
            }
        }
    }
}
