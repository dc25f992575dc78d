//! Runs a command once on a batch of input, and kills whatever is left of it afterwards.

use std::collections::VecDeque;
use std::ffi::OsString;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use rungs_syntax::{Error, ErrorKind, Result};

use super::complaint::complaint;

/// A longer line is cut off here. Its start is enough to tell what the answer is.
const MAX_LINE_BYTES: u64 = 4096;
const POLL_INTERVAL: Duration = Duration::from_millis(10);

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Answered,
    /// It exited with success, but with answers missing. The text is the error line from its standard error.
    Stopped(String),
    Crashed(String),
    Hung,
    Interrupted,
}

/// How long to wait for a line.
#[derive(Clone, Copy)]
pub(super) struct Timeouts {
    /// For the first, which comes only once the command has started.
    pub(super) first: Duration,
    pub(super) later: Duration,
}

/// Gives `input` to the command, and reads `wanted` lines, telling `progress` how many have come.
pub(super) fn run_batch(
    command: &[OsString],
    input: String,
    wanted: usize,
    timeouts: Timeouts,
    interrupt: &AtomicBool,
    progress: &dyn Fn(usize),
) -> Result<(Vec<String>, Ending)> {
    let mut group = ProcessGroup::start(command)?;
    let (stdout, stderr) = (lines_of(group.0.stdout.take(), true), lines_of(group.0.stderr.take(), false));
    if let Some(mut stdin) = group.0.stdin.take() {
        // A failed write is ignored: it means that the command has ended, which shows as missing answers.
        thread::spawn(move || stdin.write_all(input.as_bytes()));
    }
    let (mut lines, mut deadline, mut status) = (Vec::new(), Instant::now() + timeouts.first, None);
    // A last line with no newline may be a whole answer, or one that a crash cut short. The exit status will tell.
    let is_done = |lines: &[String]| lines.len() >= wanted && lines.last().is_none_or(|last| last.ends_with('\n'));
    while !is_done(&lines) {
        if interrupt.load(Ordering::Relaxed) {
            return Ok((without_partial_line(lines, false), Ending::Interrupted));
        }
        match (stdout.recv_timeout(POLL_INTERVAL), status) {
            (Ok(line), _) => {
                lines.push(line);
                progress(lines.len());
                deadline = Instant::now() + timeouts.later;
            }
            (Err(RecvTimeoutError::Disconnected), Some(_)) => break,
            _ if Instant::now() > deadline => break,
            (Err(waiting), None) => {
                status = group.status();
                if waiting == RecvTimeoutError::Disconnected && status.is_none() {
                    thread::sleep(POLL_INTERVAL / 20);
                }
            }
            _ => {}
        }
    }
    drop(group);
    let is_short = |status: &ExitStatus| lines.len() < wanted || !is_done(&lines) && !status.success();
    let Some(status) = status.filter(is_short) else {
        let ending = if lines.len() < wanted { Ending::Hung } else { Ending::Answered };
        return Ok((without_partial_line(lines, ending == Ending::Answered), ending));
    };
    let said =
        stderr.recv_timeout(10 * POLL_INTERVAL).map_or_else(|_| format!("nothing ({status})"), |said| complaint(&said));
    Ok((
        without_partial_line(lines, status.success()),
        if status.success() { Ending::Stopped(said) } else { Ending::Crashed(said) },
    ))
}

/// A run that was cut short may have written half a line.
fn without_partial_line(mut lines: Vec<String>, has_ended_well: bool) -> Vec<String> {
    lines.pop_if(|last| !has_ended_well && !last.ends_with('\n'));
    lines
}

/// The lines of `stream` as they come; or, if not `all`, the last few, as one text at the end.
fn lines_of(stream: Option<impl Read + Send + 'static>, all: bool) -> Receiver<String> {
    let (sender, receiver) = mpsc::sync_channel(256);
    thread::spawn(move || {
        let (mut stream, mut last) = (BufReader::new(stream?), VecDeque::new());
        loop {
            let mut line = Vec::new();
            match stream.by_ref().take(MAX_LINE_BYTES).read_until(b'\n', &mut line).ok()? {
                0 if last.is_empty() => return None,
                0 => return sender.send(last.into_iter().collect()).ok(),
                length if length as u64 == MAX_LINE_BYTES && !line.ends_with(b"\n") => {
                    stream.skip_until(b'\n').ok()?;
                    line.push(b'\n');
                }
                _ => {}
            }
            match String::from_utf8_lossy(&line).into_owned() {
                line if all => sender.send(line).ok()?,
                line if line.trim().is_empty() => {}
                line => last.push_back(line),
            }
            last.drain(..last.len().saturating_sub(2000));
        }
    });
    receiver
}

/// A child and its own children, which are all ended when this is dropped.
#[derive(Debug)]
pub struct ProcessGroup(pub Child);

impl ProcessGroup {
    fn start(words: &[OsString]) -> Result<ProcessGroup> {
        let (program, arguments) =
            words.split_first().ok_or_else(|| Error::new(ErrorKind::Usage, "there is no command to grade"))?;
        // Not needed, but a hang is found sooner when the answers before it have arrived.
        ProcessGroup::of(Command::new(program).args(arguments).env("PYTHONUNBUFFERED", "1"))
            .map_err(|error| Error::new(ErrorKind::Usage, format!("cannot start `{}`: {error}", program.display())))
    }

    /// Starts `command` in a process group of its own, with pipes for its three streams.
    pub fn of(command: &mut Command) -> std::io::Result<ProcessGroup> {
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(command, 0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().map(ProcessGroup)
    }

    /// How the child ended, if it has. Its own children are then ended, as they may be holding its output open.
    fn status(&mut self) -> Option<ExitStatus> {
        self.0.try_wait().ok().flatten().inspect(|_| self.end_group())
    }

    /// Kills the whole group. That fails only if they have all ended already, so the error is ignored.
    fn end_group(&self) {
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        #[cfg(windows)]
        let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &self.0.id().to_string()]).output();
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        self.end_group();
        if self.0.kill().is_ok() {
            let _ = self.0.wait();
        }
    }
}
