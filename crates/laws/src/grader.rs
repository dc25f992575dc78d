//! Grading: ask many programs, shrink one wrong answer of each sort, and see which known mistake gives the same answers.

use std::collections::BTreeSet;

use rungs_core::Options;
use rungs_syntax::{Construct, Error, ErrorKind, Expr, Result};

use crate::corners::corners;
use crate::diagnosis::{Seen, diagnose};
use crate::exam::Exam;
use crate::shrink::{complexity, simpler};
use crate::{Answer, Failure, Judge, Programs, Report, Subject};

/// How many programs are sent together.
const BATCH: usize = 125;
/// How many wrong answers are shrunk, and how many rounds each may take.
const SHRINKS: usize = 10;
const ROUNDS: usize = 150;
/// Each hang costs a timeout. After the first few, programs like them are passed over; after this many, all are.
const HANGS: usize = 15;

/// A seeded test of an interpreter, or of a type checker.
///
/// ```
/// use rungs_laws::{Expr, Grader, Mistake, Options, Programs, Stage};
///
/// let dynamic = Mistake::named("dynamic-scope").unwrap();
/// let mut subject = |t: &Expr| dynamic.answer(t, &Options::new());
/// let report = Grader::new(&Programs::at(Stage::Fbae)).with_count(200).grade(&mut subject)?;
/// assert_eq!(report.diagnosis.mistake(), Some(dynamic));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Grader {
    pub(crate) exam: Exam,
    seed: u64,
    count: usize,
}

impl Grader {
    /// Asks a thousand of `programs` for their values under the default semantics, from seed 1.
    pub fn new<T>(programs: &Programs<T>) -> Grader {
        Grader {
            exam: Exam { set: programs.set.clone(), options: Options::new(), judge: Judge::Value },
            seed: 1,
            count: 1000,
        }
    }

    /// Expects these semantics. The limits on a program are the grader's own.
    pub fn with_options(mut self, options: Options) -> Grader {
        self.exam.options = options;
        self
    }

    /// Asks for values, or for types.
    pub fn with_judge(mut self, judge: Judge) -> Grader {
        self.exam.judge = judge;
        // A checker mostly goes wrong by letting too much through.
        self.exam.set.mistyped = if judge == Judge::Type { 70 } else { self.exam.set.mistyped };
        self
    }

    /// Asks other programs.
    pub fn with_seed(self, seed: u64) -> Grader {
        Grader { seed, ..self }
    }

    /// Asks this many.
    pub fn with_count(self, count: usize) -> Grader {
        Grader { count, ..self }
    }

    /// The random programs that it asks after a few fixed ones, with the right answers. Each ends soon, and its numbers
    /// fit in 31 bits throughout.
    pub fn questions(&self) -> impl Iterator<Item = (Expr, Answer)> + use<> {
        self.exam.questions(self.seed).take(self.count)
    }

    /// Grades `subject`. It is an error if it cannot be asked, or if it answers nothing at all.
    pub fn grade(&self, subject: &mut impl Subject) -> Result<Report> {
        self.grade_with_progress(subject, |_| {})
    }

    /// [`Grader::grade`], telling `progress` how many programs have been answered.
    pub fn grade_with_progress(&self, subject: &mut impl Subject, progress: impl FnMut(usize)) -> Result<Report> {
        self.require_signs_of_life(subject)?;
        self.examine(subject, progress)
    }

    fn require_signs_of_life(&self, subject: &mut impl Subject) -> Result<()> {
        let mut easy: Vec<_> =
            self.exam.questions(1).take(60).filter(|(_, right)| *right != Answer::Error).map(|(t, _)| t).collect();
        easy.sort_by_key(complexity);
        let (mut first, mut hangs) = (None, 0);
        for t in easy.iter().take(12) {
            let got = subject.considered_answer(t, self.exam.judge)?;
            if !matches!(got, Answer::Error | Answer::Hang | Answer::Unreadable(_)) {
                return Ok(());
            }
            hangs += usize::from(got == Answer::Hang);
            first.get_or_insert((t, got));
            if hangs == 2 {
                break;
            }
        }
        let Some((t, got)) = first else { return Ok(()) };
        let said = subject.last_words().map_or(String::new(), |words| format!(", and said: {words}"));
        let message = format!("the interpreter fails on every program: to `{t}` it gave {got}{said}");
        let help = "it should read one term a line, in the notation of `--send`, and print one line for each; `rungs gen` shows such terms";
        Err(Error::new(ErrorKind::Invalid, message).with_help(help))
    }

    pub(crate) fn examine(&self, subject: &mut impl Subject, mut progress: impl FnMut(usize)) -> Result<Report> {
        let mut sitting = Sitting { exam: &self.exam, subject, seen: Vec::new(), failures: Vec::new() };
        let fixed = corners()
            .filter(|t| self.exam.set.contains(t))
            .filter_map(|t| self.exam.expected(&t).map(|right| (t, right)));
        let mut questions =
            fixed.take(self.count / 4).chain(self.exam.questions(self.seed).take(self.count.saturating_mul(5)));
        let (mut answered, mut batch, mut hangs) = (Vec::new(), Vec::new(), 0);
        while answered.len() < self.count && hangs < HANGS {
            let room = BATCH.min(self.count - answered.len()) - batch.len();
            batch.extend(questions.by_ref().filter(|(t, _)| !sitting.is_sure_to_hang(t)).take(room));
            if batch.is_empty() {
                break;
            }
            // A subject that crashes on an error must be started again after each, so those go last.
            batch.sort_by_key(|(_, right)| *right == Answer::Error);
            answered.extend(sitting.ask(&mut batch)?);
            progress(answered.len());
            if let Some(last) = answered.last().filter(|last| last.got == Answer::Hang) {
                hangs += 1;
                if hangs % 5 == 2 {
                    sitting.pursue(last.clone())?;
                    batch.retain(|(t, _)| !sitting.is_sure_to_hang(t));
                }
            }
        }
        let mut wrong: Vec<_> = answered.iter().filter(|it| it.is_wrong()).cloned().collect();
        wrong.sort_by_key(|it| complexity(&it.program));
        let count = wrong.len();
        sitting.pursue_each_sort(wrong)?;
        let diagnosis = diagnose(&self.exam, &sitting.seen);
        let mut failures: Vec<_> = sitting.failures.into_iter().map(|(_, failure)| failure).collect();
        // One mistake that explains every answer is one fault, however many faces it has.
        failures.sort_by_key(|failure| complexity(&failure.program));
        failures.truncate(if diagnosis.mistake().is_some() { 1 } else { SHRINKS });
        Ok(Report { tested: answered.len(), wrong: count, failures, diagnosis })
    }
}

/// One subject's run, and all that it has answered.
struct Sitting<'a, S> {
    exam: &'a Exam,
    subject: &'a mut S,
    seen: Vec<Seen>,
    /// Each with the constructs that it takes.
    failures: Vec<(BTreeSet<Construct>, Failure)>,
}

impl<S: Subject> Sitting<'_, S> {
    /// Asks `questions`, and leaves in it those that a hang kept from being answered.
    fn ask(&mut self, questions: &mut Vec<(Expr, Answer)>) -> Result<Vec<Seen>> {
        let programs: Vec<_> = questions.iter().map(|(t, _)| t.clone()).collect();
        let answers = self.subject.answers(&programs, self.exam.judge)?;
        if answers.is_empty() {
            return Err(Error::new(
                ErrorKind::Usage,
                "a subject must answer at least the first program that it is asked",
            ));
        }
        let asked = questions.drain(..answers.len().min(questions.len()));
        let seen: Vec<_> =
            asked.zip(answers).map(|((program, expected), got)| Seen { program, expected, got }).collect();
        self.seen.extend(seen.iter().cloned());
        Ok(seen)
    }

    fn is_sure_to_hang(&self, t: &Expr) -> bool {
        let hangs = self.failures.iter().filter(|(needed, failure)| failure.got == Answer::Hang && !needed.is_empty());
        hangs.into_iter().any(|(needed, _)| needed.is_subset(&constructs(t)))
    }

    /// A wrong answer is taken for a known fault if its program has all that the fault takes.
    fn is_known(&self, wrong: &Seen) -> bool {
        let (has, hangs) = (constructs(&wrong.program), wrong.got == Answer::Hang);
        self.failures.iter().any(|(needed, failure)| needed.is_subset(&has) && (failure.got == Answer::Hang) == hangs)
    }

    fn pursue_each_sort(&mut self, wrong: Vec<Seen>) -> Result<()> {
        let mut shrinks = 0;
        for wrong in wrong {
            if shrinks < SHRINKS && !self.is_known(&wrong) {
                shrinks += 1;
                self.pursue(wrong)?;
            }
        }
        Ok(())
    }

    fn pursue(&mut self, wrong: Seen) -> Result<()> {
        let smallest = self.shrink(wrong)?;
        if !self.is_known(&smallest) {
            let alone = self.subject.considered_answer(&smallest.program, self.exam.judge)?;
            let (needed, crash) = (constructs(&smallest.program), self.subject.last_words());
            self.failures.push((needed, Failure::new(self.exam, smallest, &alone, crash)));
        }
        Ok(())
    }

    fn shrink(&mut self, mut wrong: Seen) -> Result<Seen> {
        for _ in 0..ROUNDS {
            let exam = self.exam;
            let mut candidates =
                simpler(&exam.set, &wrong.program).filter_map(|t| exam.expected(&t).map(|right| (t, right)));
            let hangs = wrong.got == Answer::Hang;
            let (mut batch, mut size) = (Vec::new(), 8);
            let found = loop {
                batch.extend(candidates.by_ref().filter(|(t, _)| hangs || !self.is_sure_to_hang(t)).take(size));
                if batch.is_empty() {
                    return Ok(wrong);
                }
                if let Some(found) = self.ask(&mut batch)?.into_iter().find(Seen::is_wrong) {
                    break found;
                }
                size = BATCH.min(4 * size);
            };
            wrong = found;
        }
        Ok(wrong)
    }
}

/// The constructs of `t`, but for literals.
fn constructs(t: &Expr) -> BTreeSet<Construct> {
    t.walk().map(|t| t.node().construct()).filter(|it| !matches!(it, Construct::Num | Construct::Boolean)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Mistake;

    /// For each of 20 seeds: how many programs it takes to expose `mistake`, and the size of that program once shrunk.
    fn exposures(mistake: &Mistake) -> Vec<(usize, usize)> {
        let grader = Grader::new(&Programs::at(mistake.stage()).without_derived_forms()).with_judge(mistake.judge());
        let mut subject = |t: &Expr| mistake.answer(t, &Options::new());
        let expose = |seed| {
            let questions = grader.clone().with_seed(seed).questions();
            let mut seen =
                questions.map(|(program, expected)| Seen { got: subject(&program), program, expected }).enumerate();
            let (before, wrong) =
                seen.find(|(_, it)| it.is_wrong()).unwrap_or_else(|| panic!("seed {seed} misses {mistake:?}"));
            let mut sitting =
                Sitting { exam: &grader.exam, subject: &mut subject, seen: Vec::new(), failures: Vec::new() };
            let smallest = sitting.shrink(wrong).unwrap().program;
            assert!(smallest.size() <= 25, "{mistake:?} shrinks only to {smallest}");
            (before + 1, smallest.size())
        };
        (1..=20).map(expose).collect()
    }

    /// With `UPDATE_MANUAL=1` the table is rewritten.
    #[test]
    fn every_mistake_is_exposed_within_1000_programs_and_shrunk_to_25_nodes_as_the_manual_says() {
        let row = |mistake: &Mistake| {
            let mut found = exposures(mistake);
            found.sort_unstable();
            let nodes = found.iter().map(|(_, nodes)| *nodes).max().unwrap();
            let what = mistake.explanation().lines().next().unwrap();
            format!(
                "| `{}` | {what} | `{}` | {} | {} | {nodes} |\n",
                mistake.name(),
                mistake.stage(),
                found[10].0,
                found[19].0
            )
        };
        let table: String = std::thread::scope(|scope| {
            let rows: Vec<_> = Mistake::all().map(|mistake| scope.spawn(move || row(mistake))).collect();
            rows.into_iter().map(|row| row.join().unwrap()).collect()
        });
        // A packaged crate has no manual beside it.
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/mistakes.md");
        let Ok(page) = std::fs::read_to_string(path) else { return };
        let updated = format!("{}--:|\n{table}", page.rsplit_once("--:|\n").unwrap().0);
        if std::env::var_os("UPDATE_MANUAL").is_some() {
            std::fs::write(path, &updated).unwrap();
        }
        assert!(page == updated, "the table is now:\n{table}");
    }
}
