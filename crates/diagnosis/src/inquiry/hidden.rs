//! Looks for other faults behind one that has no name. If `new` is at fault, every program with `new` in it is set
//! aside. That hides all faults about the store, though the one in `new` may affect few of those programs.

use rungs_syntax::{Construct, Expr, Result};

use super::{Finding, Inquiry, Seen, constructs};
use crate::model::Mutation;

/// How many programs of each construct are tried.
const PROBES_PER_CONSTRUCT: usize = 80;
/// If one answer in this many is wrong, or more, the known fault affects too many programs for another to stand out.
const MIN_ANSWERS_PER_WRONG: usize = 8;

impl Inquiry<'_> {
    /// Asks the probes that were set aside. A wrong answer may be due to the known fault, so a new finding needs a
    /// known mistake that fits all the probes of its construct.
    pub(super) fn look_past_faults(&mut self) -> Result<()> {
        if self.findings.iter().all(|finding| finding.mutation.is_some())
            || !Mutation::all().any(|mutation| (self.is_possible)(&mutation))
        {
            return Ok(());
        }
        let probes = self.hidden_probes();
        // They are asked as if nothing were set aside, and their answers are forgotten afterwards, even on an interrupt.
        let (aside, known) = (std::mem::take(&mut self.aside), self.seen.len());
        let aimed = probes.iter().flat_map(|(aim, all)| all.iter().map(|t| (Some(*aim), t.clone())));
        let asked = self.ask_aimed(aimed.collect(), false);
        if asked.is_ok() {
            self.name_faults_in(&probes);
        }
        for seen in self.seen.drain(known..) {
            self.index.remove(&seen.program);
        }
        self.aside = aside;
        asked
    }

    /// For each construct that is not at fault itself, its first probes that have been set aside.
    fn hidden_probes(&self) -> Vec<(Construct, Vec<Expr>)> {
        let is_at_fault = |construct| {
            self.findings.iter().any(|found| found.construct == Some(construct) && found.mutation.is_none())
        };
        let of = |construct: Construct| {
            let hidden = self.probes.iter().flatten().filter(|(aim, t)| *aim == construct && self.is_set_aside(t));
            (construct, hidden.take(PROBES_PER_CONSTRUCT).map(|(_, t)| t.clone()).collect())
        };
        Construct::ALL.iter().copied().filter(|construct| !is_at_fault(*construct)).map(of).collect()
    }

    fn name_faults_in(&mut self, probes: &[(Construct, Vec<Expr>)]) {
        let seen_of =
            |all: &[Expr]| all.iter().filter_map(|t| Some(self.seen[*self.index.get(t)?].clone())).collect::<Vec<_>>();
        let answers: Vec<(Construct, Vec<Seen>)> = probes.iter().map(|(aim, all)| (*aim, seen_of(all))).collect();
        let all = || answers.iter().flat_map(|(_, all)| all);
        if MIN_ANSWERS_PER_WRONG * all().filter(|seen| self.disagrees(seen)).count() >= all().count() {
            return;
        }
        for (aim, all) in &answers {
            let smallest = all.iter().filter(|seen| self.disagrees(seen)).min_by_key(|seen| seen.program.size());
            let Some(wrong) = smallest.filter(|wrong| constructs(&wrong.program).contains(aim)) else { continue };
            let fits = |mutation: &Mutation| {
                let model = self.model.with(*mutation);
                mutation.at == *aim
                    && all.iter().all(|seen| model.gives(&seen.program, self.judge, &seen.got) != Some(false))
            };
            if let Some(mutation) = self.best_mutations(wrong).into_iter().find(fits) {
                self.model = self.model.with(mutation);
                let (seen, construct) = (wrong.clone(), Some(*aim));
                self.findings.push(Finding { seen, construct, mutation: Some(mutation), alike: Vec::new() });
            }
        }
    }
}
