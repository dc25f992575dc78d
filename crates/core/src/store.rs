//! The store: numbered cells that outlive the scopes which made them.

use std::fmt;

use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::memory::Tally;
use rungs_syntax::{Error, ErrorKind, Result};

use crate::Value;

/// The cells of one run, or of several runs in a row.
///
/// A location is an index and not a pointer, so a program that ties a cycle through the store leaks nothing.
///
/// ```
/// use rungs_core::{Store, Value};
///
/// let store: Store = [Value::from(5), Value::loc(0)].into_iter().collect();
/// assert_eq!(store.to_string(), "{0:5, 1:<loc 0>}");
/// ```
pub struct Store<V = Value> {
    cells: Vec<V>,
    held: Tally,
}

impl Store {
    /// The store with no cells.
    pub fn new() -> Store {
        Store::default()
    }
}

impl<V> Store<V> {
    /// What each cell holds, by location.
    pub fn cells(&self) -> &[V] {
        &self.cells
    }

    /// Adds a cell, within the limit on memory.
    #[doc(hidden)]
    #[inline]
    pub fn allocate(&mut self, content: V, meter: &Meter) -> Result<usize> {
        if self.cells.len() == self.cells.capacity() {
            self.grow(meter)?;
        }
        self.cells.push(content);
        Ok(self.cells.len() - 1)
    }

    #[cold]
    fn grow(&mut self, meter: &Meter) -> Result<()> {
        let more = self.cells.len() / 2 + 8;
        meter.check_memory(more * size_of::<V>())?;
        self.cells.reserve_exact(more);
        self.held = Tally::new(self.cells.capacity() * size_of::<V>());
        Ok(())
    }

    /// The cell at `l`. Only a location brought in from another run can be missing.
    #[doc(hidden)]
    #[inline]
    pub fn cell(&mut self, l: usize) -> Result<&mut V> {
        self.cells.get_mut(l).ok_or_else(|| Error::new(ErrorKind::Mismatch, format!("this store has no <loc {l}>")))
    }
}

impl<V> Default for Store<V> {
    fn default() -> Self {
        Store { cells: Vec::new(), held: Tally::default() }
    }
}

impl<V> FromIterator<V> for Store<V> {
    fn from_iter<I: IntoIterator<Item = V>>(cells: I) -> Self {
        let cells = Vec::from_iter(cells);
        Store { held: Tally::new(cells.capacity() * size_of::<V>()), cells }
    }
}

impl<V: Clone> Clone for Store<V> {
    fn clone(&self) -> Self {
        self.cells.iter().cloned().collect()
    }
}

impl<V: PartialEq> PartialEq for Store<V> {
    fn eq(&self, other: &Self) -> bool {
        self.cells == other.cells
    }
}

impl<V: Eq> Eq for Store<V> {}

impl<V: fmt::Display> fmt::Display for Store<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (l, content) in self.cells.iter().enumerate() {
            write!(f, "{}{l}:{content}", if l == 0 { "" } else { ", " })?;
        }
        f.write_str("}")
    }
}

impl<V: fmt::Debug> fmt::Debug for Store<V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.cells.iter().enumerate()).finish()
    }
}
