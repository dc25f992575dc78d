//! The search itself, whose terms are defined at the top of the crate.
//!
//! Take a small program on which the model and the subject disagree. If a known mutation explains it, and fits the
//! other answers, add that mutation to the model. If none does, work out whose rule is wrong, and set aside the
//! programs that use it. Repeat until the model and the subject agree.

mod endless;
mod hidden;
mod naming;
mod placing;

use std::collections::HashMap;

use rungs_programs::internal::{Set, complexity, set_of, simpler};
use rungs_syntax::{Construct, Error, ErrorKind, Expr, Node, Result};

use crate::account::{Account, Ending, Excluded, Finding, Seen};
use crate::examination::Examination;
use crate::model::{Model, Mutation, constructs};
use crate::names;
use crate::probes::{Probe, probes, recursive_bind};
use crate::{Answer, Judge, Subject};

/// Each round of shrinking asks the subject again, so there are at most so many.
const MAX_SHRINKING_ROUNDS: usize = 150;
/// How many programs are sent together.
const BATCH_SIZE: usize = 125;
/// Each hang costs a timeout, so after this many nothing more is asked.
const MAX_HANGS: usize = 40;
/// After this many findings, the other wrong answers go unexplained.
const MAX_FINDINGS: usize = 60;
/// Before a random program is explained, about this many probes are asked for each of its constructs, since probes make
/// clearer examples.
const PROBES_FOR_A_FAULT: usize = 40;

/// Examines `subject`, and accounts for each answer that it gets wrong.
///
/// It is an error if the subject cannot be asked. An interrupt is not an error: see [`Account::ending`].
pub fn diagnose(subject: &mut dyn Subject, examination: &Examination<'_>) -> Result<Account> {
    crate::panics::show_next_panic();
    let is_possible = |mutation: &Mutation| {
        mutation.mistake.applies_under(examination.start.options.strategy) && (examination.is_possible)(mutation)
    };
    let mut inquiry = Inquiry { is_possible: &is_possible, ..Inquiry::new(subject, examination) };
    let ending = match inquiry.run(examination) {
        Ok(()) if inquiry.is_given_up() || inquiry.findings.len() >= MAX_FINDINGS => Ending::GivenUp,
        Ok(()) => Ending::Complete,
        Err(error) if error.is_interrupt() => Ending::Interrupted,
        Err(error) => return Err(error),
    };
    let Inquiry { model, findings, seen, answered, judge, aside, .. } = inquiry;
    let right = model.keeping(examination.is_allowed);
    Ok(Account { model, findings, seen, answered, ending, judge, right, aside })
}

/// An examination under way. Its fields are those of the [`Examination`] and of the [`Account`] so far.
struct Inquiry<'a> {
    subject: &'a mut dyn Subject,
    set: Set,
    judge: Judge,
    is_possible: &'a dyn Fn(&Mutation) -> bool,
    is_allowed: &'a dyn Fn(&Mutation) -> bool,
    is_fair: &'a dyn Fn(&Expr) -> bool,
    suspects: &'a [Construct],
    model: Model,
    findings: Vec<Finding>,
    seen: Vec<Seen>,
    answered: Vec<Expr>,
    aside: Vec<Excluded>,
    /// Made when they are first needed, since a right subject may need none.
    probes: Option<Vec<Probe>>,
    /// Where each program is in `seen`.
    index: HashMap<Expr, usize>,
    /// How many of `seen` are known to agree with the model.
    agreed: usize,
    /// How many mutations have been taken back.
    reconsidered: usize,
    hangs: usize,
    /// If the subject cannot be stopped.
    guard: Option<endless::HangGuard>,
}

impl<'a> Inquiry<'a> {
    fn new(subject: &'a mut dyn Subject, examination: &'a Examination<'_>) -> Inquiry<'a> {
        Inquiry {
            subject,
            set: set_of(&examination.programs).clone(),
            judge: examination.judge,
            is_possible: examination.is_possible,
            is_allowed: examination.is_allowed,
            is_fair: examination.is_fair,
            suspects: &examination.suspects,
            model: examination.start.clone(),
            findings: Vec::new(),
            seen: Vec::new(),
            answered: Vec::new(),
            aside: examination.set_aside.iter().map(|construct| Excluded::Constructs([*construct].into())).collect(),
            probes: None,
            index: HashMap::new(),
            agreed: 0,
            reconsidered: 0,
            hangs: 0,
            guard: None,
        }
    }

    fn run(&mut self, examination: &Examination<'_>) -> Result<()> {
        self.ask_whether_bind_is_recursive(examination.asks_all_probes)?;
        if !examination.can_be_stopped {
            self.probe_safest_first()?;
        } else if examination.asks_all_probes {
            self.probe(|_| true, usize::MAX)?;
            self.explain_all()?;
        }
        self.ask_further(examination)?;
        self.explain_all()?;
        if examination.asks_all_probes {
            self.look_past_faults()?;
        }
        Ok(())
    }

    /// A recursive `bind` loops on many programs, so that is found out first, wherever it is allowed or will be probed.
    fn ask_whether_bind_is_recursive(&mut self, asks_all_probes: bool) -> Result<()> {
        let recursive = Mutation::all().find(|mutation| mutation.mistake.name() == names::RECURSIVE_BIND);
        let recursive = recursive
            .filter(|mutation| (self.is_possible)(mutation) && (asks_all_probes || (self.is_allowed)(mutation)));
        let (Some(mutation), Some(t), Judge::Value) = (recursive, recursive_bind(&self.set), self.judge) else {
            return Ok(());
        };
        self.ask([t])?;
        if let Some(seen) =
            self.seen.first().filter(|seen| seen.got == Answer::Function && self.disagrees(seen)).cloned()
        {
            self.model = self.model.with(mutation);
            let (construct, mutation) = (Some(Construct::Bind), Some(mutation));
            self.findings.push(Finding { seen, construct, mutation, alike: Vec::new() });
        }
        Ok(())
    }

    /// Asks the examination's own programs, until enough have been answered.
    fn ask_further(&mut self, examination: &Examination<'_>) -> Result<()> {
        let mut further = (examination.further)();
        let planned = further.by_ref().filter(|t| self.may_ask(t)).take(examination.count).collect();
        let mut programs = self.ask_in_one_run(planned, examination.progress)?.into_iter().chain(further);
        while self.answered.len() < examination.count && !self.is_given_up() {
            let mut batch: Vec<_> =
                programs.by_ref().take(BATCH_SIZE.min(examination.count - self.answered.len())).collect();
            if batch.is_empty() {
                break;
            }
            // A subject that crashes on an error must be started again after each, so those go last.
            batch.sort_by_cached_key(|t| self.expected(t) == Some(Answer::Error));
            let outcome = self.ask(batch.iter().cloned());
            self.answered.extend(batch.into_iter().filter(|t| self.index.contains_key(t)));
            outcome?;
            if self.guard.is_some() {
                self.explain_all()?;
            }
            (examination.progress)(self.answered.len());
        }
        Ok(())
    }

    /// Offers the subject all of `planned` at once, so that a right one is started only once. Gives back the unanswered.
    fn ask_in_one_run(&mut self, planned: Vec<Expr>, progress: &dyn Fn(usize)) -> Result<Vec<Expr>> {
        let mut programs: Vec<_> = planned.iter().filter(|t| !self.index.contains_key(t)).cloned().collect();
        // A crash on an error ends the run, so those go last.
        programs.sort_by_cached_key(|t| self.expected(t) == Some(Answer::Error));
        let answers = self.subject.answers_in_one_run(&programs, self.judge, progress)?;
        for (program, got) in programs.into_iter().zip(answers) {
            self.index.insert(program.clone(), self.seen.len());
            self.seen.push(Seen { program, got, aim: None });
        }
        let unanswered;
        (self.answered, unanswered) = planned.into_iter().partition(|t| self.index.contains_key(t));
        if !self.answered.is_empty() {
            progress(self.answered.len());
        }
        Ok(unanswered)
    }

    fn is_set_aside(&self, t: &Expr) -> bool {
        self.aside.iter().any(|excluded| excluded.covers(t))
    }

    /// Whether the subject has hung so often that it is asked no more.
    fn is_given_up(&self) -> bool {
        self.hangs >= MAX_HANGS
    }

    /// Asks a sample of the probes of the wanted constructs, about `most` for each.
    fn probe(&mut self, is_wanted: impl Fn(Construct) -> bool, most: usize) -> Result<()> {
        let all = self.probes.take().unwrap_or_else(|| probes(&self.set));
        let aimed_at = |construct| all.iter().filter(move |(aim, _)| *aim == construct);
        let strides: HashMap<_, _> = Construct::ALL
            .iter()
            .map(|&construct| (construct, aimed_at(construct).count().div_ceil(most).max(1)))
            .collect();
        let wanted =
            all.iter().enumerate().filter(|(n, (construct, _))| is_wanted(*construct) && n % strides[construct] == 0);
        let wanted: Vec<_> = wanted.map(|(_, (aim, t))| (Some(*aim), t.clone())).collect();
        self.probes = Some(all);
        self.ask_aimed(wanted, true)
    }

    /// Asks those of `programs` that are fair and new. Every second hang is explained at once, so that later programs
    /// can avoid its cause.
    fn ask(&mut self, programs: impl IntoIterator<Item = Expr>) -> Result<()> {
        self.ask_aimed(programs.into_iter().map(|t| (None, t)).collect(), true)
    }

    fn ask_aimed(&mut self, mut rest: Vec<(Option<Construct>, Expr)>, explains_hangs: bool) -> Result<()> {
        rest.reverse();
        while !rest.is_empty() && !self.is_given_up() {
            let mut batch = rest.split_off(rest.len().saturating_sub(BATCH_SIZE));
            batch.reverse();
            self.rule_out_mutations();
            batch.retain(|(_, t)| !self.index.contains_key(t) && self.may_ask(t) && !self.may_hang(t));
            let programs: Vec<_> = batch.iter().map(|(_, t)| t.clone()).collect();
            let answers = if programs.is_empty() { continue } else { self.subject.answers(&programs, self.judge)? };
            if answers.is_empty() {
                return Err(Error::new(
                    ErrorKind::Usage,
                    "a subject must answer at least the first program that it is asked",
                ));
            }
            rest.extend(batch.split_off(answers.len().min(batch.len())).into_iter().rev());
            for ((aim, program), got) in batch.into_iter().zip(answers) {
                self.index.insert(program.clone(), self.seen.len());
                self.seen.push(Seen { program, got, aim });
            }
            if let Some(last) = self.seen.last().filter(|last| last.got == Answer::Hang).cloned() {
                self.hangs += 1;
                if !explains_hangs {
                    break;
                } else if self.disagrees(&last) && self.hangs.is_multiple_of(2) {
                    self.explain(last)?;
                }
            }
        }
        Ok(())
    }

    /// The right answer must fit on a line, and the model must not foresee a hang.
    fn may_ask(&self, t: &Expr) -> bool {
        let is_plain = |answer: Answer| !matches!(answer, Answer::Hang | Answer::OpenType | Answer::Unreadable(_));
        let is_faulty = self.model.mutations().iter().any(|mutation| !(self.is_allowed)(mutation));
        !self.is_set_aside(t)
            && (self.is_fair)(t)
            && self.expected(t).is_some_and(is_plain)
            && (!is_faulty || self.model.answer(t, self.judge) != Some(Answer::Hang))
    }

    /// The right answer to `t`, under the choices that the subject makes.
    fn expected(&self, t: &Expr) -> Option<Answer> {
        self.model.keeping(self.is_allowed).answer(t, self.judge)
    }

    fn disagrees(&self, seen: &Seen) -> bool {
        self.model.gives(&seen.program, self.judge, &seen.got) == Some(false) && !self.is_set_aside(&seen.program)
    }

    /// Accounts for every answer so far. Probes are taken in their own order, and then other programs by size.
    fn explain_all(&mut self) -> Result<()> {
        while self.findings.len() < MAX_FINDINGS {
            let wrong = self.seen.iter().enumerate().skip(self.agreed).filter(|(_, seen)| self.disagrees(seen));
            let order =
                |(n, seen): &(usize, &Seen)| if seen.aim.is_some() { (0, *n) } else { (1, seen.program.size()) };
            let Some((_, first)) = wrong.min_by_key(order) else { break };
            self.explain(first.clone())?;
        }
        self.agreed = self.seen.len();
        self.drop_redundant_mutations();
        self.prefer_closed_examples();
        self.drop_duplicate_findings();
        Ok(())
    }

    /// Changes the model or the findings so that `wrong` is accounted for. Each `try_` does so if it can, and says whether it did.
    fn explain(&mut self, wrong: Seen) -> Result<()> {
        let seen = self.shrink(wrong)?;
        if seen.aim.is_none() && seen.got != Answer::Hang {
            let constructs = constructs(&seen.program);
            let before = self.findings.len();
            self.probe(|construct| constructs.contains(&construct), PROBES_FOR_A_FAULT)?;
            if self.findings.len() > before {
                return Ok(());
            }
            // Shrinking can stop short of a program that a probe has.
            let smaller = self
                .seen
                .iter()
                .filter(|earlier| earlier.program.size() < seen.program.size() && self.disagrees(earlier));
            // Going from an expansion back to its derived form would never end.
            let is_expanded = |seen: &Seen| self.model.expansions(&seen.program, self.judge).is_empty();
            let smaller = smaller.filter(|earlier| is_expanded(earlier) || !is_expanded(&seen));
            if let Some(smallest) = smaller.min_by_key(|seen| complexity(&seen.program)) {
                return self.explain(smallest.clone());
            }
        }
        self.agreed = 0;
        if self.try_the_expansion(&seen)? {
            return Ok(());
        }
        // Where the subject is right and the model is not, a mutation was taken on too soon.
        let overreaches = |mutation: &Mutation| {
            self.model.keeping(|other| other != mutation).gives(&seen.program, self.judge, &seen.got) == Some(true)
        };
        let premature = self.findings.iter().position(|finding| finding.mutation.as_ref().is_some_and(overreaches));
        // Replacing a mutation with one that scored the same is a simpler explanation than adding a finding.
        if premature.is_some() && self.try_a_tied_mutation(&seen) {
            return Ok(());
        }
        let mutations = self.best_mutations(&seen);
        if mutations.is_empty() && (self.try_a_tied_mutation(&seen) || self.try_more_laziness(&seen)) {
            return Ok(());
        }
        match (mutations.split_first(), premature) {
            (Some((mutation, alike)), _) => {
                self.model = self.model.with(*mutation);
                self.findings.push(Finding {
                    seen,
                    construct: Some(mutation.at),
                    mutation: Some(*mutation),
                    alike: alike.to_vec(),
                });
            }
            (None, Some(n)) => self.reconsider(n, &seen)?,
            (None, None) => {
                let construct = self.place_fault(&seen)?;
                self.set_aside_for(construct, &seen.program);
                self.findings.push(Finding { seen, construct, mutation: None, alike: Vec::new() });
            }
        }
        Ok(())
    }

    /// If the subject is wrong in the same way on the expansion of `wrong`, its derived forms are not at fault. The
    /// expansion is explained in its place.
    fn try_the_expansion(&mut self, wrong: &Seen) -> Result<bool> {
        for expansion in self.model.expansions(&wrong.program, self.judge) {
            if !self.set.contains(&expansion) || !(self.is_fair)(&expansion) || self.may_hang(&expansion) {
                continue;
            }
            // It is asked directly, since it may have been set aside for the very fault that shows here.
            let got = self.subject.answers(std::slice::from_ref(&expansion), self.judge)?.pop();
            if got.as_ref() != Some(&wrong.got) {
                continue;
            }
            if self.is_set_aside(&expansion) {
                let forms = constructs(&wrong.program).into_iter().filter(|construct| construct.is_derived());
                self.aside.push(Excluded::Constructs(forms.collect()));
                return Ok(true);
            }
            if let Some(seen) = self.first_disagreement(vec![expansion])? {
                self.explain(seen)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn set_aside_for(&mut self, construct: Option<Construct>, t: &Expr) {
        let is_new = !self.findings.iter().any(|finding| finding.construct == construct && finding.mutation.is_none());
        self.aside.push(match construct {
            Some(_) if is_new && matches!(t.node(), Node::Num(_) | Node::Boolean(_)) => Excluded::Literal(t.clone()),
            // A name that nothing binds says nothing of those that something does.
            Some(Construct::Id) if t.size() == 1 && is_new => Excluded::Open,
            Some(construct) if constructs(t).contains(&construct) => Excluded::Constructs([construct].into()),
            _ => Excluded::Constructs(constructs(t)),
        });
    }

    /// The first of `programs` on which the model and the subject disagree.
    fn first_disagreement(&mut self, programs: Vec<Expr>) -> Result<Option<Seen>> {
        self.ask_aimed(programs.iter().map(|t| (None, t.clone())).collect(), false)?;
        Ok(programs
            .iter()
            .filter_map(|t| Some(&self.seen[*self.index.get(t)?]))
            .find(|seen| self.disagrees(seen))
            .cloned())
    }

    /// The simplest program near `wrong` that is wrong too.
    fn shrink(&mut self, mut wrong: Seen) -> Result<Seen> {
        'smaller: for _ in 0..MAX_SHRINKING_ROUNDS {
            let (mut candidates, mut size) = (simpler(&self.set, &wrong.program), 8);
            while let batch @ [_, ..] = &candidates.by_ref().take(size).collect::<Vec<_>>()[..] {
                if let Some(found) = self.first_disagreement(batch.to_vec())? {
                    let aim = wrong.aim.filter(|aim| constructs(&found.program).contains(aim));
                    wrong = Seen { aim, ..found };
                    continue 'smaller;
                }
                size = BATCH_SIZE.min(4 * size);
            }
            break;
        }
        Ok(wrong)
    }
}
