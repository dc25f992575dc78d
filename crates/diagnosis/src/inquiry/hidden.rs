//! Looking past a fault that has no name. Setting aside all programs with `new` in them would hide every fault about the
//! store, though the one in `new` may spoil few of them.

use rungs_syntax::{Construct, Result};

use super::{Finding, Inquiry, Seen, constructs};
use crate::model::Mutation;

/// How many programs of each construct are tried.
const TRIED: usize = 80;

impl Inquiry<'_> {
    /// Asks the probes that were set aside. The fault that is known may be what spoils one. So a finding needs a known
    /// mistake that accounts for all of its construct's probes.
    pub(super) fn look_past_faults(&mut self) -> Result<()> {
        if self.findings.iter().all(|finding| finding.mutation.is_some())
            || !Mutation::all().any(|mutation| (self.is_possible)(&mutation))
        {
            return Ok(());
        }
        let is_at_fault =
            |construct: Construct| self.findings.iter().any(|f| f.construct == Some(construct) && f.mutation.is_none());
        let probes = self.probes.iter().flatten().filter(|(aim, t)| !is_at_fault(*aim) && self.is_set_aside(t));
        let mut hidden: Vec<(Construct, Vec<_>)> =
            Construct::ALL.iter().map(|construct| (*construct, Vec::new())).collect();
        for (aim, t) in probes {
            hidden
                .iter_mut()
                .filter(|(construct, all)| construct == aim && all.len() < TRIED)
                .for_each(|(_, all)| all.push(t.clone()));
        }
        let (aside, known) = (std::mem::take(&mut self.aside), self.seen.len());
        let all = hidden.iter().flat_map(|(aim, all)| all.iter().map(|t| (Some(*aim), t.clone())));
        self.ask_aimed(all.collect(), false)?;
        let seen_of =
            |all: &[_]| Vec::from_iter(all.iter().filter_map(|t| Some(self.seen[*self.index.get(t)?].clone())));
        let hidden: Vec<(Construct, Vec<Seen>)> = hidden.iter().map(|(aim, all)| (*aim, seen_of(all))).collect();
        let all = || hidden.iter().flat_map(|(_, all)| all);
        let is_narrow = 8 * all().filter(|seen| self.disagrees(seen)).count() < all().count();
        for (aim, all) in hidden.iter().filter(|_| is_narrow) {
            let Some(wrong) = all.iter().filter(|seen| self.disagrees(seen)).min_by_key(|seen| seen.program.size())
            else {
                continue;
            };
            let fits = |mutation: &Mutation| {
                let model = self.model.with(*mutation);
                all.iter().all(|seen| model.gives(&seen.program, self.judge, &seen.got) != Some(false))
            };
            let mutation =
                self.best_mutations(wrong).into_iter().find(|mutation| mutation.at == *aim && fits(mutation));
            if let Some(mutation) = mutation.filter(|_| constructs(&wrong.program).contains(aim)) {
                self.model = self.model.with(mutation);
                let seen = wrong.clone();
                self.findings.push(Finding {
                    seen,
                    construct: Some(*aim),
                    mutation: Some(mutation),
                    alike: Vec::new(),
                });
            }
        }
        for seen in self.seen.drain(known..) {
            self.index.remove(&seen.program);
        }
        self.aside = aside;
        Ok(())
    }
}
