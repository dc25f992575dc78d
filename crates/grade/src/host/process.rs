//! Talking to a host's process, a line at a time. Whatever the student's code prints is passed over, since only the
//! harness starts a line with [`MARK`].

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use rungs_laws::internal::{ProcessGroup, printable};
use rungs_syntax::{Error, ErrorKind, Result};

use crate::quoting;

pub(super) const MARK: &str = "\u{1}rungs ";
/// Output with no end must not fill the memory.
const LONGEST_LINE: u64 = 1 << 17;
const MOST_TEXT: usize = 1 << 22;
/// How often an interrupt is looked for.
const TICK: Duration = Duration::from_millis(20);

pub(super) struct Process {
    input: Sender<String>,
    output: Receiver<String>,
    errors: Receiver<String>,
    interrupt: Arc<AtomicBool>,
    _group: ProcessGroup,
}

/// What came before a marked line, and what that line said.
pub(super) struct Output {
    pub(super) before: String,
    /// `None` if the time ran out, or the process ended.
    pub(super) marked: Option<String>,
}

impl Process {
    /// It works in `folder`. It is ended without warning, so what it leaves must lie where that is cleared away.
    pub(super) fn start(command: &mut Command, folder: &Path, interrupt: &Arc<AtomicBool>) -> Result<Process> {
        let mut group = ProcessGroup::of(command.current_dir(folder).env("TMPDIR", folder)).map_err(|error| {
            Error::new(ErrorKind::Usage, format!("cannot start `{}`: {error}", command.get_program().display()))
        })?;
        limit_memory(&group.0);
        let (output, errors) = (lines_of(group.0.stdout.take(), true), lines_of(group.0.stderr.take(), false));
        let ((input, typed), stdin) = (mpsc::channel::<String>(), group.0.stdin.take());
        thread::spawn(move || {
            stdin.map(|mut stdin| typed.iter().try_for_each(|text| stdin.write_all(text.as_bytes())))
        });
        Ok(Process { input, output, errors, interrupt: Arc::clone(interrupt), _group: group })
    }

    /// If the process has ended, that shows in what is read back.
    pub(super) fn send(&self, text: String) {
        let _ = self.input.send(text);
    }

    /// Its output, up to the next marked line.
    pub(super) fn listen(&self, timeout: Duration) -> Result<Output> {
        self.up_to_the_mark(&self.output, timeout)
    }

    /// Likewise for its standard error.
    pub(super) fn listen_for_errors(&self, timeout: Duration) -> Result<Output> {
        self.up_to_the_mark(&self.errors, timeout)
    }

    /// Drops what it has said on standard error so far.
    pub(super) fn forget_errors(&self) {
        while self.errors.try_recv().is_ok() {}
    }

    fn up_to_the_mark(&self, stream: &Receiver<String>, timeout: Duration) -> Result<Output> {
        let (mut before, deadline) = (String::new(), Instant::now() + timeout);
        loop {
            if self.interrupt.load(Ordering::Relaxed) {
                return Err(Error::interrupt());
            }
            match stream.recv_timeout(TICK) {
                Ok(line) => match line.split_once(MARK) {
                    Some((_, said)) => return Ok(Output { before, marked: Some(said.trim_end().to_owned()) }),
                    None if before.len() < MOST_TEXT => before += &line,
                    None => {}
                },
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(Output { before, marked: None }),
            }
            if Instant::now() > deadline {
                return Ok(Output { before, marked: None });
            }
        }
    }
}

/// A host's own limit is looked at only now and then, and one huge allocation can pass it by gigabytes. Gradescope gives 768 MB.
fn limit_memory(_child: &std::process::Child) {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Pid, Resource, Rlimit, prlimit};
        const BYTES: Option<u64> = Some(600 << 20);
        // It fails only if the process has ended, or has a lower limit already.
        let _ = prlimit(Some(Pid::from_child(_child)), Resource::Data, Rlimit { current: BYTES, maximum: BYTES });
    }
}

/// The lines of `stream`, cut to a length. Unless they are `all` wanted, those that nobody has taken are dropped.
fn lines_of(stream: Option<impl Read + Send + 'static>, all: bool) -> Receiver<String> {
    // The channel is bounded, so that a process which prints without end waits and does not fill the memory.
    let (sender, receiver) = mpsc::sync_channel(4096);
    thread::spawn(move || -> Option<()> {
        let mut stream = BufReader::new(stream?);
        loop {
            let mut line = Vec::new();
            stream.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).ok().filter(|length| *length > 0)?;
            let line = String::from_utf8_lossy(&line).into_owned();
            if all { sender.send(line).ok()? } else { drop(sender.try_send(line)) }
        }
    });
    receiver
}

/// What a command prints, if it ends well; or else what it said. It works in `folder`, where anything that it leaves is cleared away.
pub(super) fn run(command: &mut Command, folder: &Path) -> std::io::Result<Result<String, String>> {
    let output = command.current_dir(folder).env("TMPDIR", folder).stdin(Stdio::null()).output()?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ok(if output.status.success() {
        Ok(text(&output.stdout))
    } else {
        Err(text(&[output.stderr, output.stdout].concat()))
    })
}

/// What a compiler prints when it is run with these arguments. It is an error of the machine's, and of no submission's, if it
/// is not there or fails.
pub(super) fn output_of(program: &str, arguments: &[&str], language: &str, advice: &str) -> Result<String> {
    let usage = |message: String| Error::new(ErrorKind::Usage, message);
    match run(Command::new(program).args(arguments), super::scratch()?.path()) {
        Ok(Ok(printed)) => Ok(printable(printed.trim(), quoting::PHRASE)),
        Ok(Err(said)) => {
            let said = printable(said.trim(), quoting::PARAGRAPH);
            Err(usage(format!("`{program}` does not work on this computer, so nobody has been marked:\n{said}")))
        }
        Err(_) => {
            Err(usage(format!("grading {language} needs `{program}`, and there is none on the path")).with_help(advice))
        }
    }
}
