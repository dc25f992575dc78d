//! Choosing the known mistake that accounts for the evidence, and thinking again when more comes in.

use rungs_programs::internal::complexity;
use rungs_syntax::Result;

use super::{Finding, Inquiry, Seen, constructs};
use crate::model::{Kind, Model, Mutation};
use crate::{Answer, Judge};

impl Inquiry<'_> {
    /// The mutations that give `wrong` its answer and do best on the other small programs, where few faults can meet.
    pub(super) fn best_mutations(&self, wrong: &Seen) -> Vec<Mutation> {
        let (has, most) = (constructs(&wrong.program), 6 + 2 * wrong.program.size());
        let gives = |model: &Model, seen: &Seen| model.gives(&seen.program, self.judge, &seen.got);
        let checks_first = self.model.mutations().iter().any(|mutation| mutation.mistake.checks_first());
        let could_show = |mutation: &Mutation| {
            (mutation.judge == self.judge || checks_first)
                && (has.contains(&mutation.at) || mutation.mistake.checks_first())
        };
        let candidates = Mutation::all().filter(|mutation| {
            could_show(mutation) && (self.is_possible)(mutation) && !self.model.mutations().contains(mutation)
        });
        let candidates: Vec<_> =
            candidates.filter(|mutation| gives(&self.model.with(*mutation), wrong) == Some(true)).collect();
        let small = self.seen.iter().filter(|seen| {
            !candidates.is_empty() && seen.program.weight() <= most && !self.is_set_aside(&seen.program)
        });
        let evidence: Vec<_> = small.map(|seen| (seen, constructs(&seen.program), gives(&self.model, seen))).collect();
        let score = |mutation: &Mutation| {
            let (model, everywhere) = (
                self.model.with(*mutation),
                mutation.substitutes_everywhere().is_some() || mutation.mistake.checks_first(),
            );
            let (mut mended, mut spoilt, mut spoilt_alone) = (0_i64, 0, 0);
            for (it, uses, before) in evidence.iter().filter(|(_, uses, _)| everywhere || uses.contains(&mutation.at)) {
                let after = gives(&model, it);
                mended += i64::from(*before == Some(false) && after == Some(true));
                let is_spoilt = *before == Some(true) && after == Some(false);
                spoilt += i64::from(is_spoilt);
                spoilt_alone +=
                    i64::from(is_spoilt && it.program.size() <= wrong.program.size() && uses.is_subset(&has));
            }
            (spoilt_alone == 0 && 3 * spoilt <= mended)
                .then_some(2 * (mended - 2 * spoilt) + i64::from((self.is_allowed)(mutation)))
        };
        let scored: Vec<_> = candidates.iter().filter_map(|mutation| Some((*mutation, score(mutation)?))).collect();
        let best = scored.iter().map(|(_, score)| *score).max();
        let mut best: Vec<_> =
            scored.into_iter().filter(|(_, score)| Some(*score) == best).map(|(mutation, _)| mutation).collect();
        // Each mistake in `subst` also captures, so where that is enough they say nothing more.
        let captures = |mutation: &Mutation| mutation.mistake.kind == Kind::Capture;
        if best.iter().any(captures) {
            best.retain(|mutation| captures(mutation) || mutation.substitutes_everywhere().is_none());
        }
        best
    }

    /// Where two mutations did equally well, `seen` may speak for the one that was passed over. Then it takes the other's place.
    pub(super) fn breaks_a_tie(&mut self, seen: &Seen) -> bool {
        for finding in &mut self.findings {
            let without = self.model.keeping(|mutation| Some(*mutation) != finding.mutation);
            let fits = |mutation: &&Mutation| {
                without.with(**mutation).gives(&seen.program, self.judge, &seen.got) == Some(true)
            };
            if let [mutation, alike @ ..] = &Vec::from_iter(finding.alike.iter().filter(fits).copied())[..] {
                (self.model, finding.mutation, finding.construct) =
                    (without.with(*mutation), Some(*mutation), Some(mutation.at));
                finding.alike = alike.to_vec();
                return true;
            }
        }
        false
    }

    /// A later mutation may account for all that an earlier one did.
    pub(super) fn drop_idle_mutations(&mut self) {
        for mutation in Vec::from_iter(self.findings.iter().filter_map(|finding| finding.mutation)) {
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

    /// One slip may go wrong in several ways, of which a known mistake covers only some. So a rule has at most one finding
    /// with no name, and a name that leaves the same kind of wrong answer unexplained is not to be trusted.
    pub(super) fn drop_remainders(&mut self) {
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
            Vec::from_iter(faults().filter(|other| other.0 != fault.0 && other.1.construct == fault.1.construct))
        };
        let lesser = Vec::from_iter(
            faults().filter(|fault| rivals(*fault).into_iter().any(|other| gives_way(*fault, other))).map(|(n, _)| n),
        );
        let mut index = 0..;
        self.findings.retain(|_| index.next().is_some_and(|n| !lesser.contains(&n)));
    }

    /// A subject that is lazy in one rule may be so in several at once. If that accounts for `seen`, the model is too.
    pub(super) fn takes_for_laziness(&mut self, seen: &Seen) -> bool {
        let is_new = |mutation: &Mutation| {
            (self.is_allowed)(mutation) && (self.is_possible)(mutation) && !self.model.mutations().contains(mutation)
        };
        let lazy = Mutation::all()
            .filter(|mutation| mutation.mistake.is_lazy() && mutation.judge == self.judge && is_new(mutation));
        let model = lazy.fold(self.model.clone(), |model, mutation| model.with(mutation));
        let is_so = self.model.mutations().iter().any(|mutation| mutation.mistake.is_lazy())
            && model.gives(&seen.program, self.judge, &seen.got) != Some(false);
        if is_so {
            self.model = model;
        }
        is_so
    }

    /// A free name is only a short way to fail. A wrong value makes a better example, if a program nearly as small gives one.
    pub(super) fn close_examples(&mut self) {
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

    /// Takes back the mutation of the finding at `n`, which `against` tells against. Another may fit both; if none does,
    /// the fault is in that rule still, but has no name.
    pub(super) fn reconsider(&mut self, n: usize, against: &Seen) -> Result<()> {
        let Finding { seen, mutation, .. } = self.findings.remove(n);
        self.model = self.model.keeping(|other| Some(*other) != mutation);
        let fits = |other: &Mutation| {
            Some(*other) != mutation
                && self.model.with(*other).gives(&against.program, self.judge, &against.got) == Some(true)
        };
        let mutation = self.best_mutations(&seen).into_iter().find(fits).filter(|_| self.reconsidered < 8);
        self.reconsidered += 1;
        let construct = mutation.map_or_else(|| self.place(&seen), |mutation| Ok(Some(mutation.at)))?;
        match mutation {
            Some(mutation) => self.model = self.model.with(mutation),
            None => self.set_aside_for(construct, &seen.program),
        }
        self.findings.push(Finding { seen, construct, mutation, alike: Vec::new() });
        Ok(())
    }
}
