//! A sign of life on the terminal, for a command that has said nothing for a second.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(1);
const WIPE: &str = "\r\x1b[K";

struct Pulse {
    /// When the command last said or heard something; `None` until it is started.
    since: Option<Instant>,
    is_showing: bool,
    /// Whether the cursor is after some output, which showing would wipe.
    is_mid_line: bool,
}

static PULSE: Mutex<Pulse> = Mutex::new(Pulse { since: None, is_showing: false, is_mid_line: false });

fn pulse() -> MutexGuard<'static, Pulse> {
    PULSE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts watching, if standard error is a terminal.
pub(crate) fn start() {
    if io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb") {
        pulse().since = Some(Instant::now());
        drop(thread::Builder::new().spawn(|| {
            loop {
                ['|', '/', '-', '\\'].into_iter().for_each(beat)
            }
        }));
    }
}

fn beat(spoke: char) {
    thread::sleep(PATIENCE / 8);
    let mut pulse = pulse();
    if let Some(waited) = pulse.since.map(|since| since.elapsed()).filter(|it| *it >= PATIENCE && !pulse.is_mid_line) {
        let _ = write!(io::stderr(), "{WIPE}{spoke} still running after {} s; Ctrl-C stops it", waited.as_secs());
        pulse.is_showing = true;
    }
}

/// Does some `talk` with the user. The sign is wiped first, and kept away until a second after.
pub(crate) fn pausing<T>(talk: impl FnOnce() -> T) -> T {
    let mut pulse = pulse();
    if std::mem::take(&mut pulse.is_showing) {
        let _ = write!(io::stderr(), "{WIPE}");
    }
    let result = talk();
    pulse.since = pulse.since.map(|_| Instant::now());
    result
}

/// Wipes the sign for good.
pub(crate) fn stop() {
    pausing(|| ());
    pulse().since = None;
}

/// A stream that may share the terminal with the sign.
#[derive(Debug)]
pub(crate) struct Beside<W>(pub(crate) W);

impl<W: Write + IsTerminal> Write for Beside<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        pausing(|| self.0.write_all(bytes).and_then(|()| self.0.flush()))?;
        pulse().is_mid_line = !bytes.ends_with(b"\n") && self.0.is_terminal();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
