//! Cycle detection. A machine that comes back to an earlier state will go round for ever, so now and then a run's state
//! is hashed, and the hash looked for among the earlier ones.

use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hasher};

use crate::limits::tricks::Trick;
use crate::{Error, Result};

/// The fuel between two checks, at the least and at the most.
const MIN_INTERVAL: u64 = 1 << 16;
const MAX_INTERVAL: u64 = 1 << 24;
/// The fuel that a run must use for each node that is hashed, so that checking costs it next to nothing.
const FUEL_PER_HASHED_NODE: u64 = 1 << 9;
/// With so few hashes of 64 bits, the odds that two are alike by chance are under one in a hundred billion.
const MAX_STATES: usize = 1 << 14;

/// The states that one run has been seen in.
#[derive(Debug)]
pub struct CycleDetector {
    seen: BTreeSet<u64>,
    interval: u64,
    due: u64,
}

impl Default for CycleDetector {
    fn default() -> CycleDetector {
        CycleDetector { seen: BTreeSet::new(), interval: MIN_INTERVAL, due: MIN_INTERVAL }
    }
}

impl CycleDetector {
    /// Fails if the run, having `spent` so much fuel, is in an earlier state. Most calls return at once, as no check is due.
    ///
    /// `hash` must hash all that the rest of the run depends on. It is told how many nodes it may visit, and gives `None` if it
    /// needs more. The next check then comes later, and allows more.
    #[inline]
    pub fn check(&mut self, spent: u64, hash: impl FnOnce(&mut DefaultHasher, usize) -> Option<()>) -> Result<()> {
        if spent < self.due {
            return Ok(());
        }
        let mut hasher = DefaultHasher::new();
        let state = hash(&mut hasher, (self.interval / FUEL_PER_HASHED_NODE) as usize).map(|()| hasher.finish());
        self.record(spent, state)
    }

    #[cold]
    fn record(&mut self, spent: u64, state: Option<u64>) -> Result<()> {
        self.interval = if state.is_some() { self.interval - self.interval / 8 } else { 2 * self.interval };
        self.interval = self.interval.clamp(MIN_INTERVAL, MAX_INTERVAL);
        // The intervals are uneven. So in a loop of n states, two checks see the same one after about √n (the birthday paradox).
        self.due = spent.saturating_add(self.interval + (spent.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48));
        if self.seen.len() == MAX_STATES {
            self.seen.clear();
        }
        let Some(state) = state else { return Ok(()) };
        Trick::CycleCheck.note();
        if self.seen.insert(state) { Ok(()) } else { Err(Error::endless()) }
    }
}
