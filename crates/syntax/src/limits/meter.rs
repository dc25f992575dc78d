//! Holds a run to its [`Limits`]. Fuel is handed out in chunks, so that the usual step costs one subtraction. The clock and
//! the memory are looked at between two chunks, and after a stretch of work that costs no fuel.

use std::sync::atomic::Ordering;
#[cfg(not(feature = "js"))]
pub use std::time::Instant;

#[cfg(feature = "js")]
pub use web_time::Instant;

use crate::error::setting::Setting;
use crate::limits::memory::in_use;
use crate::{Error, ErrorKind, Limits, Result};

const FUEL_CHUNK: u64 = 1 << 12;

/// What one run has used so far.
#[derive(Debug)]
pub struct Meter {
    limits: Limits,
    /// The fuel that may be spent before the next check.
    fuel_chunk: u64,
    /// The rest of the fuel.
    reserve: u64,
    /// Work since the last check that cost time but no fuel.
    unpolled_work: u64,
    /// See [`Meter::charge_memory`].
    charged_bytes: usize,
    /// The bytes that were in use before the run, which do not count against its limit.
    memory_at_start: usize,
    /// Read at the first check, so that a short run never asks for the time.
    started: Option<Instant>,
}

impl Meter {
    /// Starts a run.
    pub fn new(limits: &Limits) -> Meter {
        let fuel_chunk = FUEL_CHUNK.min(limits.fuel);
        let reserve = limits.fuel - fuel_chunk;
        Meter {
            limits: limits.clone(),
            fuel_chunk,
            reserve,
            unpolled_work: 0,
            charged_bytes: 0,
            memory_at_start: in_use(),
            started: None,
        }
    }

    /// Starts a run of a program with this many nodes. A program may always be as deep and as large as its own text.
    pub fn for_program(limits: &Limits, nodes: usize) -> Meter {
        let mut meter = Meter::new(limits);
        meter.limits.depth = limits.depth.saturating_add(nodes);
        meter.memory_at_start = in_use().saturating_add(nodes.saturating_mul(64).min(limits.memory / 2));
        meter.limits.size = limits.size.saturating_add(nodes);
        meter
    }

    /// The limits in force.
    #[inline]
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The fuel used so far.
    pub fn spent(&self) -> u64 {
        self.limits.fuel - self.reserve - self.fuel_chunk
    }

    /// Uses up some fuel.
    #[inline]
    pub fn spend(&mut self, fuel: u64) -> Result<()> {
        match self.fuel_chunk.checked_sub(fuel) {
            Some(left) => self.fuel_chunk = left,
            None => self.next_chunk(fuel)?,
        }
        Ok(())
    }

    /// Uses up some fuel, unless that would need a check.
    #[inline(always)]
    pub fn try_to_spend(&mut self, fuel: u64) -> bool {
        let Some(left) = self.fuel_chunk.checked_sub(fuel) else { return false };
        self.fuel_chunk = left;
        true
    }

    /// Takes back fuel that was spent ahead of time, and not used.
    pub fn refund(&mut self, fuel: u64) {
        self.reserve += fuel;
    }

    /// Notes work that costs no fuel. After enough of it, checks the clock and the memory.
    #[inline]
    pub fn poll_limits(&mut self, work: u64) -> Result<()> {
        self.unpolled_work += work;
        if self.unpolled_work > FUEL_CHUNK { self.check() } else { Ok(()) }
    }

    /// Counts bytes that the run keeps in a table of its own until it ends, where [`in_use`] does not see them.
    #[inline]
    pub fn charge_memory(&mut self, bytes: usize) -> Result<()> {
        self.charged_bytes += bytes;
        self.poll_limits(1 + bytes as u64 / 64)
    }

    #[cold]
    fn next_chunk(&mut self, fuel: u64) -> Result<()> {
        let Some(left) = (self.reserve + self.fuel_chunk).checked_sub(fuel) else {
            let fuel = self.limits.fuel;
            return Err(reached(format!("out of fuel after {fuel} units of work"), "fuel", Setting::Fuel));
        };
        self.fuel_chunk = FUEL_CHUNK.min(left);
        self.reserve = left - self.fuel_chunk;
        self.check()
    }

    /// Looks at the interrupt flag, the clock and the memory now.
    #[cold]
    pub fn check(&mut self) -> Result<()> {
        self.unpolled_work = 0;
        if self.limits.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::interrupt());
        }
        if let Some(time) = self.limits.time
            && self.started.get_or_insert_with(Instant::now).elapsed() > time
        {
            return Err(reached(format!("still running after {time:?}"), "time", Setting::Fuel));
        }
        self.check_memory(0)
    }

    /// Fails if `more` bytes would be over the memory limit.
    pub fn check_memory(&self, more: usize) -> Result<()> {
        if (in_use() + self.charged_bytes).saturating_sub(self.memory_at_start).saturating_add(more)
            <= self.limits.memory
        {
            return Ok(());
        }
        Err(reached(format!("over {} MiB of memory in use", self.limits.memory >> 20), "memory", Setting::Memory))
    }

    /// Fails if this many evaluations are too many to wait on one another.
    #[inline]
    pub fn check_depth(&self, depth: usize) -> Result<()> {
        if depth <= self.limits.depth { Ok(()) } else { Err(too_deep(depth)) }
    }

    /// Fails if a number of this many bits is too large.
    pub fn check_bits(&self, bits: usize) -> Result<()> {
        if bits <= self.limits.bits {
            return Ok(());
        }
        Err(reached(format!("a number has grown past {} bits", self.limits.bits), "bits", Setting::Bits))
    }

    /// Fails if `what`, with this many nodes, is too large to write out.
    pub fn check_size(&self, what: &str, nodes: usize) -> Result<()> {
        if nodes <= self.limits.size {
            return Ok(());
        }
        Err(reached(
            format!("{what} is too large to write out: over {} nodes", self.limits.size),
            "size",
            Setting::Size,
        ))
    }
}

#[cold]
fn too_deep(depth: usize) -> Error {
    reached(format!("too deep: {depth} evaluations are waiting on one another"), "depth", Setting::Depth)
}

#[cold]
fn reached(what: String, limit: &str, setting: Setting) -> Error {
    Error::new(ErrorKind::Limit, format!("{what} (the {limit} limit)")).with_setting(setting)
}
