//! Choosing the known mistake that accounts for the evidence, and thinking again when more comes in.

use rungs_programs::internal::complexity;
use rungs_syntax::Result;

use super::{Finding, Inquiry, Seen, constructs};
use crate::model::{Kind, Model, Mutation};
use crate::{Answer, Judge};

/// After this many mutations have been taken back, no replacement is sought. Otherwise two could replace each other for
/// ever.
const MAX_RECONSIDERATIONS: usize = 8;

/// What a mutation would do to the model's agreement with the answers seen so far.
#[derive(Default)]
struct Effect {
    /// How many of the subject's answers the model matches only with the mutation.
    fixed: i64,
    /// How many it matches only without it.
    broken: i64,
    /// Whether it breaks the match on a program so simple that no second fault in the subject could be the reason.
    is_refuted: bool,
}

impl Effect {
    /// How good the mutation is; `None` if it is rejected. It may break a few matches, since a second fault can mask
    /// it. The ratios were tuned on `laws/tests/grading`: at most one broken for three fixed, and each broken one
    /// counts double.
    fn score(&self) -> Option<i64> {
        if self.is_refuted || 3 * self.broken > self.fixed {
            return None;
        }
        Some(self.fixed - 2 * self.broken)
    }
}

impl Inquiry<'_> {
    /// The mutations that give `wrong` its answer and do best on the other small programs, where few faults can meet.
    pub(super) fn best_mutations(&self, wrong: &Seen) -> Vec<Mutation> {
        let candidates = self.mutations_that_give(wrong);
        if candidates.is_empty() {
            return candidates;
        }
        // Small is about twice the size of `wrong`, with room for a few more nodes round the very smallest.
        let is_small = |seen: &&Seen| seen.program.weight() <= 6 + 2 * wrong.program.size();
        let small = self.seen.iter().filter(is_small).filter(|seen| !self.is_set_aside(&seen.program));
        let evidence: Vec<_> =
            small.map(|seen| (seen, constructs(&seen.program), self.agrees(&self.model, seen))).collect();
        let in_wrong = constructs(&wrong.program);
        let mut scored = Vec::new();
        for mutation in candidates {
            let (model, mut effect) = (self.model.with(mutation), Effect::default());
            let acts_everywhere = mutation.substitutes_everywhere().is_some() || mutation.mistake.checks_first();
            for (seen, uses, before) in
                evidence.iter().filter(|(_, uses, _)| acts_everywhere || uses.contains(&mutation.at))
            {
                match (before, self.agrees(&model, seen)) {
                    (Some(false), Some(true)) => effect.fixed += 1,
                    (Some(true), Some(false)) => {
                        effect.broken += 1;
                        effect.is_refuted |= seen.program.size() <= wrong.program.size() && uses.is_subset(&in_wrong);
                    }
                    _ => {}
                }
            }
            // Of two that do equally well, one that is no fault wins.
            if let Some(score) = effect.score() {
                scored.push((mutation, (score, (self.is_allowed)(&mutation))));
            }
        }
        let top = scored.iter().map(|(_, score)| *score).max();
        let mut best: Vec<_> =
            scored.into_iter().filter(|(_, score)| Some(*score) == top).map(|(mutation, _)| mutation).collect();
        // Every mistake in `subst` also captures names. If capture alone explains the answers, drop those mistakes.
        let captures = |mutation: &Mutation| mutation.mistake.kind == Kind::Capture;
        if best.iter().any(captures) {
            best.retain(|mutation| captures(mutation) || mutation.substitutes_everywhere().is_none());
        }
        best
    }

    /// Each possible mutation that the model lacks, and with which it would answer as the subject did.
    fn mutations_that_give(&self, wrong: &Seen) -> Vec<Mutation> {
        let has = constructs(&wrong.program);
        let checks_first = self.model.mutations().iter().any(|mutation| mutation.mistake.checks_first());
        let could_show = |mutation: &Mutation| {
            (mutation.judge == self.judge || checks_first)
                && (has.contains(&mutation.at) || mutation.mistake.checks_first())
        };
        let is_new = |mutation: &Mutation| (self.is_possible)(mutation) && !self.model.mutations().contains(mutation);
        let gives_it = |mutation: &Mutation| self.agrees(&self.model.with(*mutation), wrong) == Some(true);
        Mutation::all().filter(could_show).filter(is_new).filter(gives_it).collect()
    }

    /// Whether `model` answers as the subject did; `None` if right interpreters may differ there.
    fn agrees(&self, model: &Model, seen: &Seen) -> Option<bool> {
        model.gives(&seen.program, self.judge, &seen.got)
    }

    /// Tries to explain `seen` by replacing the mutation of a finding with one that had scored the same.
    pub(super) fn try_a_tied_mutation(&mut self, seen: &Seen) -> bool {
        for finding in &mut self.findings {
            let without = self.model.keeping(|mutation| Some(*mutation) != finding.mutation);
            let fits = |mutation: &&Mutation| {
                without.with(**mutation).gives(&seen.program, self.judge, &seen.got) == Some(true)
            };
            if let [mutation, alike @ ..] = &finding.alike.iter().filter(fits).copied().collect::<Vec<_>>()[..] {
                (self.model, finding.mutation, finding.construct) =
                    (without.with(*mutation), Some(*mutation), Some(mutation.at));
                finding.alike = alike.to_vec();
                return true;
            }
        }
        false
    }

    /// Drops each mutation that the model no longer needs, because a later one explains all that it did.
    pub(super) fn drop_redundant_mutations(&mut self) {
        for mutation in self.findings.iter().filter_map(|finding| finding.mutation).collect::<Vec<_>>() {
            let without = self.model.keeping(|other| *other != mutation);
            let needs_it = |seen: &Seen| {
                without.gives(&seen.program, self.judge, &seen.got) == Some(false) && !self.is_set_aside(&seen.program)
            };
            let own =
                self.findings.iter().filter(|finding| finding.mutation == Some(mutation)).map(|finding| &finding.seen);
            if !own.chain(&self.seen).any(needs_it)
                && self.findings.iter().any(|finding| finding.mutation.is_some_and(|other| other != mutation))
            {
                let is_hidden = self
                    .findings
                    .iter()
                    .any(|finding| finding.mutation == Some(mutation) && self.is_set_aside(&finding.seen.program));
                if !is_hidden {
                    self.findings.retain(|finding| finding.mutation != Some(mutation));
                    self.model = without;
                }
            }
        }
    }

    /// Drops findings that are probably the same bug as another in the same rule. One bug can give several kinds of
    /// wrong answer, and a known mistake may cover only some. So a rule keeps at most one finding with no name, and
    /// loses a named one that leaves the same kind of wrong answer unexplained.
    pub(super) fn drop_duplicate_findings(&mut self) {
        let should_fail = |finding: &Finding| self.expected(&finding.seen.program) == Some(Answer::Error);
        let kind = |finding: &Finding| (finding.seen.got == Answer::Error, should_fail(finding));
        let is_a_fault = |finding: &Finding| finding.mutation.is_none_or(|mutation| !(self.is_allowed)(&mutation));
        let gives_way =
            |(n, finding): (usize, &Finding), (m, other): (usize, &Finding)| match (finding.mutation, other.mutation) {
                (None, None) => (should_fail(other), m) < (should_fail(finding), n),
                // A rule that does not look at an operand at all seems lazy about it.
                (Some(mutation), _) if mutation.mistake.is_lazy() => true,
                (Some(_), None) => self.judge == Judge::Type || kind(finding) == kind(other),
                (_, Some(_)) => false,
            };
        let faults = || {
            self.findings.iter().enumerate().filter(|(_, finding)| is_a_fault(finding) && finding.construct.is_some())
        };
        let rivals = |fault: (usize, &Finding)| {
            faults().filter(|other| other.0 != fault.0 && other.1.construct == fault.1.construct).collect::<Vec<_>>()
        };
        let lesser: Vec<_> = faults()
            .filter(|fault| rivals(*fault).into_iter().any(|other| gives_way(*fault, other)))
            .map(|(n, _)| n)
            .collect();
        let mut index = 0..;
        self.findings.retain(|_| index.next().is_some_and(|n| !lesser.contains(&n)));
    }

    /// A subject that is lazy in one rule may be lazy in several. If that explains `seen`, adds every allowed laziness
    /// to the model.
    pub(super) fn try_more_laziness(&mut self, seen: &Seen) -> bool {
        let is_new = |mutation: &Mutation| {
            (self.is_allowed)(mutation) && (self.is_possible)(mutation) && !self.model.mutations().contains(mutation)
        };
        let lazy = Mutation::all()
            .filter(|mutation| mutation.mistake.is_lazy() && mutation.judge == self.judge && is_new(mutation));
        let model = lazy.fold(self.model.clone(), |model, mutation| model.with(mutation));
        let explains_it = self.model.mutations().iter().any(|mutation| mutation.mistake.is_lazy())
            && model.gives(&seen.program, self.judge, &seen.got) != Some(false);
        if explains_it {
            self.model = model;
        }
        explains_it
    }

    /// Shrinking often ends at a program with a free name, the shortest way to fail. A closed program with a wrong
    /// value is a clearer example, so this uses one if it is at most two nodes larger.
    pub(super) fn prefer_closed_examples(&mut self) {
        for n in 0..self.findings.len() {
            let Finding { seen, mutation: Some(mutation), .. } = &self.findings[n] else { continue };
            if seen.program.is_closed() {
                continue;
            }
            let without = self.model.keeping(|other| other != mutation);
            let shows_it = |other: &&Seen| {
                other.program.size() <= seen.program.size() + 2
                    && other.program.is_closed()
                    && without.gives(&other.program, self.judge, &other.got) == Some(false)
                    && self.model.gives(&other.program, self.judge, &other.got) == Some(true)
                    && self.expected(&other.program) != Some(Answer::Error)
            };
            if let Some(better) = self.seen.iter().filter(shows_it).min_by_key(|seen| complexity(&seen.program)) {
                self.findings[n].seen = better.clone();
            }
        }
    }

    /// Takes back the mutation of finding `n`, which the answer `against` contradicts. Another mutation may fit both
    /// answers. If none does, the finding stays, as a fault with no name.
    pub(super) fn reconsider(&mut self, n: usize, against: &Seen) -> Result<()> {
        let Finding { seen, mutation, .. } = self.findings.remove(n);
        self.model = self.model.keeping(|other| Some(*other) != mutation);
        let fits = |other: &Mutation| {
            Some(*other) != mutation
                && self.model.with(*other).gives(&against.program, self.judge, &against.got) == Some(true)
        };
        let mutation = if self.reconsidered < MAX_RECONSIDERATIONS {
            self.best_mutations(&seen).into_iter().find(fits)
        } else {
            None
        };
        self.reconsidered += 1;
        let construct = match mutation {
            Some(mutation) => Some(mutation.at),
            None => self.place_fault(&seen)?,
        };
        match mutation {
            Some(mutation) => self.model = self.model.with(mutation),
            None => self.set_aside_for(construct, &seen.program),
        }
        self.findings.push(Finding { seen, construct, mutation, alike: Vec::new() });
        Ok(())
    }
}
