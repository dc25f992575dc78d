//! A subject that fails on every program gets one message, and no search for its faults.

use rungs_programs::internal::complexity;
use rungs_syntax::internal::Setting;
use rungs_syntax::{Error, ErrorKind, Expr, Result};

use crate::exam::Exam;
use crate::{Answer, Judge, Subject};

/// Wraps a subject. If its first run gives no proper answer, a few of the easiest programs are sent alone. If those get
/// none either, grading stops with an error.
pub(crate) struct MustAnswer<'a, S> {
    pub(crate) subject: &'a mut S,
    pub(crate) exam: &'a Exam,
}

fn is_a_proper_answer(answer: &Answer) -> bool {
    !matches!(answer, Answer::Error | Answer::Hang | Answer::Unreadable(_))
}

impl<S: Subject> MustAnswer<'_, S> {
    fn require_a_proper_answer(&mut self) -> Result<()> {
        let mut easy: Vec<_> =
            self.exam.questions(1).take(60).filter(|(_, right)| *right != Answer::Error).map(|(t, _)| t).collect();
        easy.sort_by_key(complexity);
        let (mut first, mut hangs) = (None, 0);
        for t in easy.iter().take(12) {
            let got = self.subject.considered_answer(t, self.exam.judge)?;
            if is_a_proper_answer(&got) {
                return Ok(());
            }
            hangs += usize::from(got == Answer::Hang);
            first.get_or_insert((t, got));
            if hangs == 2 {
                break;
            }
        }
        let Some((t, got)) = first else { return Ok(()) };
        let said = self.subject.last_words().map_or(String::new(), |words| format!(", and said: {words}"));
        let message = format!("the interpreter fails on every program: to `{t}` it gave {got}{said}");
        let help = "it should read one term a line, in the notation that it is sent, and print one line for each";
        Err(Error::new(ErrorKind::Invalid, message).with_help(help).with_setting(Setting::Send))
    }
}

impl<S: Subject> Subject for MustAnswer<'_, S> {
    fn answers_in_one_run(&mut self, programs: &[Expr], judge: Judge, progress: &dyn Fn(usize)) -> Result<Vec<Answer>> {
        let answers = self.subject.answers_in_one_run(programs, judge, progress)?;
        if !answers.iter().any(is_a_proper_answer) {
            self.require_a_proper_answer()?;
        }
        Ok(answers)
    }

    fn answers(&mut self, programs: &[Expr], judge: Judge) -> Result<Vec<Answer>> {
        self.subject.answers(programs, judge)
    }

    fn considered_answer(&mut self, program: &Expr, judge: Judge) -> Result<Answer> {
        self.subject.considered_answer(program, judge)
    }

    fn line_for(&self, program: &Expr) -> Option<String> {
        self.subject.line_for(program)
    }

    fn last_words(&self) -> Option<String> {
        self.subject.last_words()
    }
}
