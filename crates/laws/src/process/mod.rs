//! An interpreter in any language: one term a line on its standard input, one answer a line on its standard output.
//!
//! Many terms are sent at once and the input is then closed, so the program need not flush. But then a crash or a hang
//! may swallow answers that were still in its buffer. So the blame falls only on a term that was sent alone.

pub(crate) mod child;
pub(crate) mod complaint;

use std::cell::OnceCell;
use std::ffi::OsString;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use rungs_syntax::internal::Setting;
use rungs_syntax::{Error, ErrorKind, Expr, Notation, Printer, Result, parse};

use crate::{Answer, Judge, Subject};
use child::{Ending, Timeouts, run_batch};

/// A program that shows whether a command can read a function type.
const ARROW_PROBE: &str = "lambda f:TNum -> TNum in f";

/// A command to be graded.
///
/// ```no_run
/// use rungs_laws::{Grader, Notation, Process, Programs, Stage};
///
/// let mut subject = Process::new(["python3", "interpreter.py"], Notation::Json);
/// println!("{}", Grader::new(&Programs::at(Stage::Bae).without_derived_forms()).grade(&mut subject)?);
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Process {
    command: Vec<OsString>,
    notation: Notation,
    printer: Printer,
    /// How long one term may take, over the time that the command takes to start.
    timeout: Duration,
    interrupt: Arc<AtomicBool>,
    /// The longest that it has taken to give its first answer.
    startup: Option<Duration>,
    /// Whether it has hung once. After that the timeout is cut to a tenth, since more hangs are likely.
    has_hung: bool,
    /// Whether it has ended without a crash and with answers missing, so that they cannot be matched to their terms.
    skips_answers: bool,
    /// Whether it has been asked yet which way it reads a function type.
    knows_arrow_syntax: bool,
    last_words: Option<String>,
}

impl Process {
    /// The program and arguments of `command`, to be sent terms in `notation`.
    pub fn new(command: impl IntoIterator<Item = impl Into<OsString>>, notation: Notation) -> Process {
        Process {
            command: command.into_iter().map(Into::into).collect(),
            notation,
            printer: Printer::new().with_notation(notation).without_list_brackets(),
            timeout: Duration::from_secs(2),
            interrupt: Arc::default(),
            startup: None,
            has_hung: false,
            skips_answers: false,
            knows_arrow_syntax: false,
            last_words: None,
        }
    }

    /// Lets one term take this long before it counts as a hang; 2 s by default.
    pub fn with_timeout(self, timeout: Duration) -> Process {
        Process { timeout: timeout.min(Duration::from_secs(86_400)), ..self }
    }

    /// Ends the command, and the grading, soon after `flag` is set.
    pub fn with_interrupt(self, flag: Arc<AtomicBool>) -> Process {
        Process { interrupt: flag, ..self }
    }

    /// Haskell's derived `Read` takes `A :->: B` or `(:->:) A B`, according to how the type was declared.
    fn detect_arrow_syntax(&mut self, programs: &[Expr], judge: Judge) -> Result<()> {
        if !self.must_detect_arrow_syntax(programs) {
            return Ok(());
        }
        self.knows_arrow_syntax = true;
        let (probe, prefix) = ([parse(ARROW_PROBE)?], self.printer);
        for printer in [prefix, prefix.with_infix_arrows()] {
            self.printer = printer;
            if self
                .send(&probe, self.line_timeout(true), judge)?
                .0
                .first()
                .is_some_and(|answer| *answer != Answer::Error)
            {
                return Ok(());
            }
        }
        self.printer = prefix;
        Ok(())
    }

    fn must_detect_arrow_syntax(&self, programs: &[Expr]) -> bool {
        !self.knows_arrow_syntax && self.notation == Notation::Haskell && programs.iter().any(Expr::has_annotations)
    }

    /// How long to wait for an answer: the time for one term, and the time for the command to start.
    fn line_timeout(&self, use_full_timeout: bool) -> Duration {
        let per_term = if use_full_timeout || !self.has_hung { self.timeout } else { self.timeout / 10 };
        // The first start may have a compiler to run.
        per_term + self.startup.map_or(3 * self.timeout, |startup| 2 * startup)
    }

    fn send(&mut self, programs: &[Expr], timeout: Duration, judge: Judge) -> Result<(Vec<Answer>, Ending)> {
        match self.run(programs, Timeouts { first: timeout, later: timeout }, judge, &|_| {})? {
            (_, Ending::Interrupted) => Err(Error::interrupt()),
            outcome => Ok(outcome),
        }
    }

    fn run(
        &self,
        programs: &[Expr],
        timeouts: Timeouts,
        judge: Judge,
        progress: &dyn Fn(usize),
    ) -> Result<(Vec<Answer>, Ending)> {
        let input = programs.iter().map(|t| self.printer.print(t) + "\n").collect();
        let (lines, ending) = run_batch(&self.command, input, programs.len(), timeouts, &self.interrupt, progress)?;
        Ok((lines.iter().map(|line| Answer::read(line, judge)).collect(), ending))
    }

    /// The leading answers of one run that can safely be matched to its programs by position.
    fn aligned_answers(&mut self, mut answers: Vec<Answer>, ending: &Ending) -> Vec<Answer> {
        self.skips_answers = matches!(ending, Ending::Stopped(_)) && !answers.is_empty();
        // An unreadable line may be one too many, which would put every later answer out of step.
        let stray = answers.iter().position(|answer| matches!(answer, Answer::Unreadable(_)));
        answers.truncate(if self.skips_answers { 0 } else { stray.unwrap_or(answers.len()) });
        answers
    }

    /// Sends all of `programs` in one run, which also shows how long the command takes to start.
    fn send_all(&mut self, programs: &[Expr], judge: Judge, progress: &dyn Fn(usize)) -> Result<Vec<Answer>> {
        let (began, startup) = (Instant::now(), OnceCell::new());
        let timed_progress = |lines| {
            startup.get_or_init(|| began.elapsed());
            progress(lines);
        };
        let timeouts = Timeouts { first: self.line_timeout(true), later: self.timeout };
        let (answers, ending) = self.run(programs, timeouts, judge, &timed_progress)?;
        self.startup = self.startup.max(startup.into_inner());
        Ok(self.aligned_answers(answers, &ending))
    }

    /// Sends one program in a run of its own. Gives its answer, and whether the command printed one.
    fn send_alone(&mut self, program: &Expr, use_full_timeout: bool, judge: Judge) -> Result<(Answer, bool)> {
        self.detect_arrow_syntax(std::slice::from_ref(program), judge)?;
        let began = Instant::now();
        let (mut answers, ending) =
            self.send(std::slice::from_ref(program), self.line_timeout(use_full_timeout), judge)?;
        let is_answered = !answers.is_empty();
        if ending == Ending::Hung {
            (self.has_hung, self.last_words) = (true, None);
            return Ok((Answer::Hang, false));
        }
        self.startup = self.startup.max(Some(began.elapsed()));
        self.last_words = if let Ending::Crashed(words) | Ending::Stopped(words) = ending { Some(words) } else { None };
        if self.last_words.as_ref().is_some_and(|words| words.contains("read: no parse")) {
            let message = format!("the interpreter cannot read `{}`", self.printer.with_cut(200).print(program));
            let help = "ask only about the constructors that it has; or grade the Haskell file itself";
            return Err(Error::new(ErrorKind::Usage, message).with_help(help).with_setting(Setting::Only));
        }
        Ok((answers.pop().unwrap_or(Answer::Error), is_answered))
    }
}

impl Subject for Process {
    fn answers(&mut self, programs: &[Expr], judge: Judge) -> Result<Vec<Answer>> {
        self.detect_arrow_syntax(programs, judge)?;
        let (mut answers, mut size) = (Vec::new(), programs.len());
        while let rest @ [next, ..] = &programs[answers.len()..]
            && answers.last() != Some(&Answer::Hang)
        {
            if size == 1 || self.skips_answers {
                let (answer, is_answered) = self.send_alone(next, false, judge)?;
                answers.push(answer);
                size = if is_answered { 4 } else { 1 };
                continue;
            }
            // A short timeout will do: if the batch seems to hang, its programs are sent again, starting with one
            // alone.
            let timeout = self.line_timeout(false).min(self.timeout / 4 + 2 * self.startup.unwrap_or(self.timeout));
            let batch = &rest[..size.min(rest.len())];
            let (some, ending) = self.send(batch, timeout, judge)?;
            let some = self.aligned_answers(some, &ending);
            size = if ending == Ending::Answered && some.len() >= batch.len() { 4 * size } else { 1 };
            answers.extend(some);
        }
        Ok(answers)
    }

    fn answers_in_one_run(&mut self, programs: &[Expr], judge: Judge, progress: &dyn Fn(usize)) -> Result<Vec<Answer>> {
        if !self.must_detect_arrow_syntax(programs) {
            return self.send_all(programs, judge, progress);
        }
        // The question about arrows goes first in the same run, to spare a start.
        let (programs, prefix) = ([&[parse(ARROW_PROBE)?], programs].concat(), self.printer);
        for printer in [prefix, prefix.with_infix_arrows()] {
            self.printer = printer;
            let answers = self.send_all(&programs, judge, &|lines| progress(lines - 1))?;
            if let Some((first, rest)) = answers.split_first()
                && *first != Answer::Error
            {
                self.knows_arrow_syntax = true;
                return Ok(rest.to_vec());
            }
        }
        self.printer = prefix;
        Ok(Vec::new())
    }

    fn considered_answer(&mut self, program: &Expr, judge: Judge) -> Result<Answer> {
        Ok(self.send_alone(program, true, judge)?.0)
    }

    fn line_for(&self, program: &Expr) -> Option<String> {
        Some(self.printer.print(program))
    }

    fn last_words(&self) -> Option<String> {
        self.last_words.clone()
    }
}
