//! Signals that ask a command to stop what it is doing.

use std::io::{self, IsTerminal};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag::register;

/// A flag that Ctrl-C sets.
pub(crate) fn by_the_user() -> io::Result<Arc<AtomicBool>> {
    let flag = Arc::default();
    register(SIGINT, Arc::clone(&flag)).map(|_| flag)
}

/// A flag that is set by any signal that would have ended the process, so that its children can be ended first.
pub(crate) fn by_anyone() -> io::Result<Arc<AtomicBool>> {
    let flag = by_the_user()?;
    register(SIGTERM, Arc::clone(&flag))?;
    #[cfg(unix)]
    if !outlasts_a_hang_up() {
        register(signal_hook::consts::SIGHUP, Arc::clone(&flag))?;
    }
    Ok(flag)
}

/// Whether it runs under `nohup`. Where the system does not say, `nohup` has at least taken the terminal away.
#[cfg(unix)]
fn outlasts_a_hang_up() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    ignored.map_or_else(|| !io::stderr().is_terminal(), |signals| signals & 1 == 1)
}
