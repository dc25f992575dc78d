//! Protects a subject that cannot be stopped, such as a Rust function, from programs on which it might never end.
//!
//! Every recursive program is endless under some known mistake: under `if-evaluates-both-branches`, for one. So programs
//! that cannot loop are asked first, and their answers rule most mistakes out. A program is then sent only if it ends under
//! each mutation that is left. The cost is one run of the model for each of those.

use rungs_core::elab::{self, Target};
use rungs_syntax::{Construct, Expr, Result};
use rungs_top::Top;

use super::{Inquiry, constructs};
use crate::Answer;
use crate::model::Mutation;
use crate::probes::probes;

/// What is known of a subject that cannot be stopped.
pub(super) struct HangGuard {
    /// The mutations that no answer has ruled out.
    possible: Vec<Mutation>,
    /// How many answers have been checked against them so far.
    considered: usize,
}

/// Larger programs seldom rule out what the probes have not, and take longer to run.
const MAX_EVIDENCE_SIZE: usize = 24;

fn can_loop(t: &Expr) -> bool {
    t.walk().any(|t| {
        matches!(
            t.node().construct(),
            Construct::Lambda | Construct::While | Construct::BindRec | Construct::Exp | Construct::Try
        )
    })
}

impl Inquiry<'_> {
    /// Asks the probes, the safest first, and accounts for the answers of each round before the next.
    pub(super) fn probe_safest_first(&mut self) -> Result<()> {
        let possible = Mutation::all().filter(|mutation| mutation.judge == self.judge).collect();
        self.guard = Some(HangGuard { possible, considered: 0 });
        let all = probes(&self.set);
        let recurs = |t: &Expr| t.walk().any(|t| matches!(t.node().construct(), Construct::Fix | Construct::BindRec));
        // The last round is for those that the one before had to hold back.
        let rounds: [&dyn Fn(&Expr) -> bool; 4] = [&|t| !can_loop(t), &|t| !recurs(t), &|_| true, &|_| true];
        for is_due in rounds {
            let due = all.iter().filter(|(_, t)| is_due(t)).map(|(aim, t)| (Some(*aim), t.clone()));
            self.ask_aimed(due.collect(), true)?;
            self.explain_all()?;
        }
        self.probes = Some(all);
        Ok(())
    }

    /// Drops each mutation that would have changed an answer which the model gets right.
    pub(super) fn rule_out_mutations(&mut self) {
        let Some(guard) = &mut self.guard else { return };
        for seen in self.seen.iter().skip(guard.considered).filter(|seen| seen.program.size() <= MAX_EVIDENCE_SIZE) {
            let gives_it = |model: &crate::model::Model| model.gives(&seen.program, self.judge, &seen.got);
            if gives_it(&self.model) == Some(true) {
                let has = constructs(&seen.program);
                guard.possible.retain(|mutation| {
                    !has.contains(&mutation.at) || gives_it(&self.model.with(*mutation)) != Some(false)
                });
            }
        }
        guard.considered = self.seen.len();
    }

    /// Whether the subject cannot be stopped, and may have a mutation under which `t` never ends.
    pub(super) fn may_hang(&self, t: &Expr) -> bool {
        let Some(guard) = &self.guard else { return false };
        if !can_loop(t) {
            return false;
        }
        let has = &constructs(t) | &constructs(&elab::run::<Top>(t, Target::Core, self.model.options.strategy));
        let mutants = guard
            .possible
            .iter()
            .filter(|mutation| has.contains(&mutation.at))
            .map(|mutation| self.model.with(*mutation));
        mutants.chain([self.model.clone()]).any(|model| model.answer(t, self.judge) == Some(Answer::Hang))
    }
}
