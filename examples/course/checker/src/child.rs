//! Running one exercise in a process of its own, so that an endless loop or a stack overflow ends only that.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, thread};

use crate::Work;
use crate::exercises::exercises;

/// Set for the child, to the number of its exercise.
const EXERCISE: &str = "RUNGS_COURSE_EXERCISE";

/// What the child says. Each is one line, which starts with a character that a student will not print.
pub(crate) enum Message {
    /// It starts on this function.
    Function(String),
    /// It is about to make this call.
    Trying(String),
    /// That call reached the `todo!()` on this line.
    NotWritten(String),
    /// That call gave this.
    Wrong(String),
    Mistake(String),
    Done,
}

const START: char = '\u{1e}';
const NEW_LINE: &str = "\u{1f}";

impl Message {
    pub(crate) fn send(self) {
        let (kind, text) = match self {
            Message::Function(text) => ('F', text),
            Message::Trying(text) => ('T', text),
            Message::NotWritten(text) => ('N', text),
            Message::Wrong(text) => ('W', text),
            Message::Mistake(text) => ('M', text),
            Message::Done => ('D', String::new()),
        };
        println!("{START}{kind}{}", text.replace('\n', NEW_LINE));
    }

    fn read(line: &str) -> Option<Message> {
        let (kind, text) = line.split_at_checked(1)?;
        let text = text.replace(NEW_LINE, "\n");
        Some(match kind {
            "F" => Message::Function(text),
            "T" => Message::Trying(text),
            "N" => Message::NotWritten(text),
            "W" => Message::Wrong(text),
            "M" => Message::Mistake(text),
            "D" => Message::Done,
            _ => return None,
        })
    }
}

#[derive(Debug)]
pub enum Verdict {
    Done,
    /// The line of the `todo!()` that was reached.
    NotWritten(usize),
    Wrong(Failure),
    /// The trouble is ours, and this is what is known of it.
    CouldNotTell(String),
}

#[derive(Debug, Default)]
pub struct Failure {
    pub function: String,
    /// The call, and what was expected of it, on a few lines.
    pub asked: String,
    pub got: String,
    /// Its name, a colon, and its explanation.
    pub mistake: Option<String>,
    /// The first lines that the student's code printed during that call.
    pub printed: Vec<String>,
}

/// How long the child is waited for.
#[derive(Clone, Copy, Debug)]
pub struct Timeouts {
    /// One call of the student's, which should take microseconds.
    pub call: Duration,
    /// The search for a known mistake.
    pub naming: Duration,
}

/// If this process is such a child, checks its exercise and exits.
pub fn serve_if_child(work: &Work) {
    if let Ok(number) = env::var(EXERCISE) {
        let exercise = exercises().into_iter().find(|it| it.number.to_string() == number);
        crate::check::check(&exercise.expect("the parent gives the number of an exercise"), work);
        std::process::exit(0);
    }
}

/// The verdict on one exercise, from a copy of this program that has these environment variables too.
pub fn verdict(exercise: usize, variables: &[(&str, String)], timeouts: Timeouts) -> Verdict {
    run(exercise, variables, timeouts).unwrap_or_else(|error| Verdict::CouldNotTell(error.to_string()))
}

fn run(exercise: usize, variables: &[(&str, String)], timeouts: Timeouts) -> io::Result<Verdict> {
    let (output, input) = io::pipe()?;
    let mut child = Command::new(env::current_exe()?)
        .env(EXERCISE, exercise.to_string())
        .envs(variables.iter().cloned())
        .stdin(Stdio::null())
        .stdout(input.try_clone()?)
        .stderr(input)
        .spawn()?;
    let (sender, lines) = mpsc::sync_channel(1024);
    thread::spawn(move || {
        let mut output = BufReader::new(output);
        loop {
            // An endless loop may print a line that never ends.
            let mut line = Vec::new();
            let has_ended = !matches!(output.by_ref().take(1 << 20).read_until(b'\n', &mut line), Ok(1..));
            if has_ended || sender.send(String::from_utf8_lossy(&line).trim_end().to_string()).is_err() {
                break;
            }
        }
    });
    let verdict = listen(&lines, timeouts);
    child.kill()?;
    child.wait()?;
    Ok(verdict)
}

fn listen(lines: &mpsc::Receiver<String>, timeouts: Timeouts) -> Verdict {
    // Our own work between two functions, such as making the programs, is given longer than a call is.
    let own_work = 20 * timeouts.call;
    let (mut failure, mut deadline, mut has_overflowed) = (Failure::default(), Instant::now() + own_work, false);
    let ending = loop {
        let Some(left) = deadline.checked_duration_since(Instant::now()) else { break RecvTimeoutError::Timeout };
        let line = match lines.recv_timeout(left) {
            Ok(line) => line,
            Err(ending) => break ending,
        };
        let (printed, message) = line.split_once(START).unwrap_or((&line, ""));
        has_overflowed |= printed.contains("overflowed its stack");
        if !printed.is_empty() && !has_overflowed && failure.got.is_empty() && failure.printed.len() < 6 {
            failure.printed.push(printed.chars().take(120).collect());
        }
        match Message::read(message) {
            None => {}
            Some(Message::Done) => return Verdict::Done,
            Some(Message::NotWritten(line)) => return Verdict::NotWritten(line.parse().unwrap_or(1)),
            Some(Message::Function(function)) => {
                (failure, deadline) = (Failure { function, ..Failure::default() }, Instant::now() + own_work);
            }
            Some(Message::Trying(asked)) => {
                (failure.asked, failure.printed, deadline) = (asked, Vec::new(), Instant::now() + timeouts.call);
            }
            Some(Message::Wrong(got)) => (failure.got, deadline) = (got, Instant::now() + timeouts.naming),
            Some(Message::Mistake(mistake)) => failure.mistake = Some(mistake),
        }
    };
    if failure.asked.is_empty() {
        return Verdict::CouldNotTell("the checker stopped before it had called your code".into());
    }
    if failure.got.is_empty() {
        failure.got = match ending {
            _ if has_overflowed => "a stack overflow. Does each recursive call get something smaller to do?".into(),
            RecvTimeoutError::Timeout => format!("no answer in {:?}. Is there a loop that cannot end?", timeouts.call),
            RecvTimeoutError::Disconnected => "no answer: the process ended during this call".into(),
        };
    }
    Verdict::Wrong(failure)
}
