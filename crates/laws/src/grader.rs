//! Grading: ask many programs, and account for each wrong answer.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashSet};

use rungs_core::Options;
use rungs_diagnosis::internal::{
    Ending, Examination, Finding, Kind, Model, Mutation, Standing, corners, diagnose, known_name, probes_of_recursion,
};
use rungs_programs::internal::{complexity, programs_in, set_of};
use rungs_syntax::{Construct, Expr, Result};

use crate::exam::Exam;
use crate::must_answer::MustAnswer;
use crate::{Answer, Diagnosis, Failure, Judge, Mistake, Programs, Report, Subject};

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
    allowed: Vec<&'static str>,
    /// Whether to skip programs whose answer differs between courses in a way that no named choice covers.
    is_wary: bool,
    /// Whether the subject can be stopped if it loops. A process can, but a Rust function cannot.
    pub(crate) can_be_stopped: bool,
}

impl Grader {
    /// Asks a thousand of `programs` for their values under the default semantics, from seed 1.
    pub fn new<T>(programs: &Programs<T>) -> Grader {
        Grader {
            exam: Exam { set: set_of(programs).clone(), options: Options::new(), judge: Judge::Value },
            seed: 1,
            count: 1000,
            allowed: Vec::new(),
            is_wary: false,
            can_be_stopped: true,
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
        // A checker mostly goes wrong by accepting too much, so send it more ill-typed programs.
        if judge == Judge::Type {
            self.exam.set.mistyped = 70;
        }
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

    /// Lets the subject make this [`Mistake`], or this choice of a course's, such as `laziness`.
    pub fn allowing(self, name: &str) -> Result<Grader> {
        // Whoever names a choice has a course of their own, which may differ from ours in other ways too.
        Grader { is_wary: true, ..self }.allowing_by_default(name)
    }

    /// [`Grader::allowing`], for a choice that nobody has asked for. The same programs are asked as without it.
    #[doc(hidden)]
    pub fn allowing_by_default(mut self, name: &str) -> Result<Grader> {
        self.allowed.push(known_name(name)?);
        Ok(self)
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
        self.examine(&mut MustAnswer { subject, exam: &self.exam }, progress)
    }

    pub(crate) fn examine(&self, subject: &mut impl Subject, progress: impl FnMut(usize)) -> Result<Report> {
        let exam = &self.exam;
        let is_allowed = |mutation: &Mutation| self.allowed.contains(&mutation.mistake.name());
        let is_possible = |mutation: &Mutation| is_allowed(mutation) || is_worth_naming(mutation);
        let is_fair = |t: &Expr| exam.expected(t).is_some();
        let mut model = Model::new(&exam.options, self.is_wary);
        (model.may_elaborate, model.lets_rounding_differ) = (true, true);
        let progress = RefCell::new(progress);
        let examination = Examination {
            is_allowed: &is_allowed,
            is_possible: &is_possible,
            is_fair: &is_fair,
            asks_all_probes: false,
            can_be_stopped: self.can_be_stopped,
            further: &|| Box::new(self.fixed_then_random_programs()),
            count: self.count,
            progress: &|answered| progress.borrow_mut()(answered),
            ..Examination::new(programs_in(exam.set.clone()), exam.judge, model)
        };
        let account = diagnose(subject, &examination)?;
        // A subject that cannot be stopped is asked the probes first. They count as tests, since a fault may show only
        // in them.
        let probes = account.seen.iter().map(|it| &it.program);
        let asked: Vec<_> = if self.can_be_stopped { account.answered.iter().collect() } else { probes.collect() };
        let is_interrupted = account.ending == Ending::Interrupted;

        let wrong = account.seen.iter().filter(|it| account.is_wrong(it));
        let programs: HashSet<_> = wrong.clone().map(|it| &it.program).collect();
        let (choices, mut findings): (Vec<_>, Vec<_>) =
            account.findings.iter().cloned().partition(|it| it.mutation.as_ref().is_some_and(is_allowed));
        if findings.is_empty()
            && let Some(seen) = wrong.min_by_key(|it| complexity(&it.program))
        {
            findings.push(Finding { seen: seen.clone(), construct: None, mutation: None, alike: Vec::new() });
        }
        let (wrong, diagnosis) = (asked.iter().filter(|t| programs.contains(*t)).count(), Diagnosis::of(&findings));
        // Drop the findings whose program the subject answers rightly: those only corrected our model of it.
        findings.retain(|it| wrong > 0 && account.expected(&it.seen.program).as_ref() != Some(&it.seen.got));
        // One mistake is one fault, in however many rules it is made.
        findings.sort_by_key(|it| complexity(&it.seen.program));
        let mut named = HashSet::new();
        findings.retain(|it| it.mutation.is_none_or(|mutation| named.insert(mutation.mistake.name())));
        let findings: Vec<_> =
            findings.into_iter().map(|it| (account.expected(&it.seen.program).unwrap_or(Answer::Error), it)).collect();
        let choices: BTreeSet<_> = choices.iter().filter_map(|it| Some(it.mutation?.mistake.name())).collect();

        let mut failures = Vec::new();
        for (expected, finding) in findings {
            let program = &finding.seen.program;
            let alone = if is_interrupted { None } else { subject.considered_answer(program, exam.judge).ok() };
            let (sent, last_words) = (subject.line_for(program), subject.last_words());
            let crash = if alone.is_some() { last_words } else { None };
            failures.push(Failure::new(exam, finding, expected, alone, sent, crash));
        }
        let mut never_sent = &exam.set.constructs | &exam.set.named;
        for t in account.seen.iter().flat_map(|it| it.program.walk()) {
            never_sent.remove(&t.node().construct());
        }
        // We have no right answers for a user's own construct.
        if !exam.set.forms.is_empty() {
            never_sent.insert(Construct::Extension);
        }
        let is_incomplete = !never_sent.is_disjoint(&exam.set.named) || !exam.set.forms.is_empty();
        let (choices, never_sent) = (Vec::from_iter(choices), Box::from_iter(never_sent));
        Ok(Report {
            tested: asked.len(),
            wrong,
            failures,
            diagnosis,
            choices,
            is_interrupted,
            never_sent,
            is_incomplete,
        })
    }

    /// The programs to ask. There are up to five times `count` random ones, since some may be skipped.
    fn fixed_then_random_programs(&self) -> impl Iterator<Item = Expr> {
        let probes = probes_of_recursion(&programs_in(self.exam.set.clone())).into_iter().map(|(_, t)| t);
        let fixed = probes.chain(corners()).filter(|t| self.exam.set.contains(t) && self.exam.expected(t).is_some());
        let random = self.exam.questions(self.seed).map(|(t, _)| t);
        fixed.take(self.count / 4).chain(random.take(self.count.saturating_mul(5)))
    }
}

/// Whether `mutation` may be reported as the cause of a fault, when it is not allowed. A course's choice is reported
/// like any mistake, since programs with an unexplained fault are set aside, and that hides any other fault in them.
fn is_worth_naming(mutation: &Mutation) -> bool {
    use Construct::{And, App, Bind, Or, Seq};
    match mutation.mistake.kind() {
        // In these rules there is a mistake that says more, such as `by-name` or `short-circuit`.
        Kind::Laziness => mutation.judge == Judge::Type || !matches!(mutation.at, Bind | App | And | Or | Seq),
        _ => {
            mutation.mistake.standing() == Standing::RequiredChoice || Mistake::named(mutation.mistake.name()).is_some()
        }
    }
}

#[cfg(test)]
mod tests {
    use rungs_programs::internal::simpler;

    use super::*;

    /// Under each of 20 seeds, one of the default programs shows `mistake`, and that program shrinks well.
    fn assert_exposed(mistake: &Mistake) {
        let grader = Grader::new(&Programs::at(mistake.stage()).without_derived_forms()).with_judge(mistake.judge());
        let options = Options::new().with_strategy(mistake.strategy());
        let (grader, subject) = (grader.with_options(options.clone()), |t: &Expr| mistake.answer(t, &options));
        for seed in 1..=20 {
            let mut questions = grader.clone().with_seed(seed).questions();
            let (wrong, _) = questions
                .find(|(t, right)| subject(t) != *right)
                .unwrap_or_else(|| panic!("seed {seed} misses {mistake:?}"));
            let is_wrong = |t: &Expr| grader.exam.expected(t).is_some_and(|right| subject(t) != right);
            let mut smallest = wrong;
            while let Some(smaller) = simpler(&grader.exam.set, &smallest).find(is_wrong) {
                smallest = smaller;
            }
            assert!(smallest.size() <= 25, "{mistake:?} shrinks only to {smallest}");
        }
    }

    /// With `UPDATE_MANUAL=1` the table is rewritten.
    #[test]
    fn every_mistake_is_exposed_within_1000_programs_and_shrunk_to_25_nodes_as_the_manual_says() {
        let row = |mistake: &Mistake| {
            assert_exposed(mistake);
            let what = mistake.explanation().lines().next().unwrap();
            format!("| `{}` | {what} |\n", mistake.name())
        };
        let table: String = std::thread::scope(|scope| {
            let rows: Vec<_> = Mistake::all().map(|mistake| scope.spawn(move || row(mistake))).collect();
            rows.into_iter().map(|row| row.join().unwrap()).collect()
        });
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/mistakes.md");
        let page = std::fs::read_to_string(path).expect("this test needs the manual, which a packaged crate lacks");
        let updated = format!("{}|---|---|\n{table}", page.rsplit_once("|---|---|\n").unwrap().0);
        if std::env::var_os("UPDATE_MANUAL").is_some() {
            return std::fs::write(path, &updated).unwrap();
        }
        assert!(page == updated, "the table is now:\n{table}");
    }
}
