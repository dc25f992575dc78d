//! Free names: those that no enclosing binder covers.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::summary::FreeNameFilter;
use crate::limits::stack::deep;
use crate::limits::tricks::Trick;
use crate::{Expr, Name, Node};

impl Expr {
    /// The free names, in order of first use.
    ///
    /// ```
    /// let t = rungs_syntax::parse("bind x = x + 5 in y - x")?;
    /// assert_eq!(t.free_names(), ["x", "y"]);
    /// # Ok::<(), rungs_syntax::Error>(())
    /// ```
    #[inline]
    pub fn free_names(&self) -> Vec<Name> {
        if self.summary().free_names.get().is_empty() { Vec::new() } else { self.search_for_free_names() }
    }

    /// Whether it has no free names.
    pub fn is_closed(&self) -> bool {
        self.free_names().is_empty()
    }

    /// Whether `x` occurs free.
    pub fn has_free(&self, x: impl Into<Name>) -> bool {
        let x = x.into();
        self.may_have_free(x) && self.free_names().contains(&x)
    }

    /// A quick test that is never false when `x` is free.
    #[inline]
    pub(crate) fn may_have_free(&self, x: Name) -> bool {
        self.summary().free_names.get().may_contain(x)
    }

    fn search_for_free_names(&self) -> Vec<Name> {
        let mut search = Search::default();
        match self.node() {
            // Each unfolding makes a new `fix` of the same lambda, so it is the lambda that should remember.
            Node::Fix(f) if f.is_value() => search.free = f.free_names(),
            _ => search.visit(self),
        }
        // Remember the answer: a closed value is then skipped by every later substitution.
        let exact = search.free.iter().fold(FreeNameFilter::default(), |all, &x| all.with(FreeNameFilter::of(x)));
        self.summary().free_names.set(exact);
        search.free
    }
}

/// A tree this large may be the same few nodes shared over and over, so it is searched once and its answer kept.
const HUGE: usize = 1 << 24;

#[derive(Default)]
struct Search {
    free: Vec<Name>,
    /// How many binders of each name are around this point. A name found free counts as bound from then on.
    binders: FxHashMap<Name, usize>,
    searched: FxHashMap<usize, Vec<Name>>,
}

impl Search {
    fn visit(&mut self, t: &Expr) {
        if t.summary().free_names.get().is_empty() {
            return;
        }
        if t.weight() >= HUGE {
            Trick::SharedFreeNames.note();
            for x in self.free_in_shared(t) {
                self.note_use(x);
            }
            return;
        }
        if let Node::Id(x) = t.node() {
            return self.note_use(*x);
        }
        t.node().for_each(|subterm, binder| {
            if let Some(x) = binder {
                *self.binders.entry(x).or_default() += 1;
            }
            deep(|| self.visit(subterm));
            if let Some(x) = binder {
                *self.binders.entry(x).or_default() -= 1;
            }
        });
    }

    fn note_use(&mut self, x: Name) {
        let binders = self.binders.entry(x).or_default();
        if *binders == 0 {
            *binders = 1;
            self.free.push(x);
        }
    }

    /// The rule from the textbook, bottom up: the free names of the subterms, less the name bound around each.
    fn free_in_shared(&mut self, t: &Expr) -> Vec<Name> {
        if let Some(free) = self.searched.get(&t.address()) {
            return free.clone();
        }
        let (mut free, mut seen) = (Vec::new(), FxHashSet::default());
        t.node().for_each(|subterm, binder| {
            let below =
                if subterm.weight() < HUGE { subterm.free_names() } else { deep(|| self.free_in_shared(subterm)) };
            free.extend(below.into_iter().filter(|&x| Some(x) != binder && seen.insert(x)));
        });
        self.searched.insert(t.address(), free.clone());
        free
    }
}
