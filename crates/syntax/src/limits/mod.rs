//! How much one run may use, and the machinery that holds it to that.

pub(crate) mod cycles;
pub(crate) mod memory;
pub(crate) mod meter;
pub(crate) mod stack;
pub(crate) mod tricks;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

/// The bounds on one run. Reaching one is an [`ErrorKind::Limit`](crate::ErrorKind::Limit) that names it.
///
/// ```
/// let mut limits = rungs_syntax::Limits::default().with_fuel(10_000);
/// limits.depth = 100;
/// assert_eq!(limits.time, None);
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Units of work: one for each rule applied or node rebuilt, and more for arithmetic on big numbers.
    pub fuel: u64,
    /// Time on the clock, since a unit of fuel costs more on some engines than on others.
    pub time: Option<Duration>,
    /// How many evaluations may wait on one another, beyond the nesting of the program's own text.
    pub depth: usize,
    /// Bytes of terms, values, environments, store and stack.
    pub memory: usize,
    /// Bits in one number.
    pub bits: usize,
    /// Nodes in a result or a type once it is written out, beyond the program's own.
    pub size: usize,
    /// A flag that stops the run soon after another thread, or a signal handler, sets it.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            fuel: 2_000_000_000,
            time: Some(Duration::from_secs(24)),
            depth: 2_000_000,
            memory: 1 << 30,
            bits: 1 << 22,
            size: 5_000_000,
            interrupt: None,
        }
    }
}

/// Two limits have the same flag only if it is the very same one, or if neither has any.
impl PartialEq for Limits {
    fn eq(&self, other: &Limits) -> bool {
        let parts = |&Limits { fuel, time, depth, memory, bits, size, ref interrupt }: &Limits| {
            (fuel, time, depth, memory, bits, size, interrupt.as_ref().map(Arc::as_ptr))
        };
        parts(self) == parts(other)
    }
}

impl Eq for Limits {}

impl Limits {
    /// Sets the fuel and stops the clock, so that the outcome is the same on every computer. `u64::MAX` is unlimited.
    #[must_use]
    pub fn with_fuel(self, fuel: u64) -> Limits {
        Limits { fuel, time: None, ..self }
    }

    /// No bounds at all.
    pub fn none() -> Limits {
        const ALL: usize = usize::MAX;
        Limits { fuel: u64::MAX, time: None, depth: ALL, memory: ALL, bits: ALL, size: ALL, interrupt: None }
    }
}
