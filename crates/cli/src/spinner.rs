//! A sign of life on the terminal, for a command that has said nothing for a second.

use std::io::{self, IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(1);
const WIPE: &str = "\r\x1b[K";

struct Spinner {
    /// When the command last said or heard something; `None` until it is started.
    since: Option<Instant>,
    is_showing: bool,
    /// Whether the cursor is after some output, which showing would wipe.
    is_mid_line: bool,
}

static SPINNER: Mutex<Spinner> = Mutex::new(Spinner { since: None, is_showing: false, is_mid_line: false });

fn spinner() -> MutexGuard<'static, Spinner> {
    SPINNER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Starts watching, if standard error is a terminal.
pub(crate) fn start() {
    if io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb") {
        spinner().since = Some(Instant::now());
        drop(thread::Builder::new().spawn(|| {
            loop {
                ['|', '/', '-', '\\'].into_iter().for_each(beat)
            }
        }));
    }
}

fn beat(spoke: char) {
    thread::sleep(PATIENCE / 8);
    let mut spinner = spinner();
    if let Some(waited) =
        spinner.since.map(|since| since.elapsed()).filter(|it| *it >= PATIENCE && !spinner.is_mid_line)
    {
        let _ = write!(io::stderr(), "{WIPE}{spoke} still running after {} s; Ctrl-C stops it", waited.as_secs());
        spinner.is_showing = true;
    }
}

/// Does some `talk` with the user. The sign is wiped first, and kept away until a second after.
pub(crate) fn pausing<T>(talk: impl FnOnce() -> T) -> T {
    let mut spinner = spinner();
    if std::mem::take(&mut spinner.is_showing) {
        let _ = write!(io::stderr(), "{WIPE}");
    }
    let result = talk();
    spinner.since = spinner.since.map(|_| Instant::now());
    result
}

/// Wipes the sign for good.
pub(crate) fn stop() {
    pausing(|| ());
    spinner().since = None;
}

/// A stream that may share the terminal with the sign.
#[derive(Debug)]
pub(crate) struct Beside<W>(pub(crate) W);

impl<W: Write + IsTerminal> Write for Beside<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        pausing(|| self.0.write_all(bytes).and_then(|()| self.0.flush()))?;
        spinner().is_mid_line = !bytes.ends_with(b"\n") && self.0.is_terminal();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
