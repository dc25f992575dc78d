//! Whether one term reduces to another by any beta steps at all.
//!
//! Trying every redex in turn is hopeless, but by the standardisation theorem it is enough to take some steps at the
//! head and then never touch the head again. So `m` reaches `h a1 … an` just when a head reduct of `m` has the same
//! shape, and its parts reach these parts. The only choice left is which reduct, and they lie along one line.

use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Limits, Result};
use rustc_hash::FxHashMap;

use crate::subst::beta;
use crate::{Node, Term, normalize};

/// A search that runs out gives a `limit` error, never `false`.
pub(super) fn reaches(from: &Term, to: &Term, limits: &Limits) -> Result<bool> {
    let mut search = Search { meter: Meter::new(limits), steps: 4, known: FxHashMap::default() };
    loop {
        if let Some(answer) = search.reaches(from, to)? {
            return Ok(answer);
        }
        // Both have the same normal form, if either has one. Evaluation is the quick way to find it.
        let brief = limits.clone().with_fuel(search.steps.saturating_mul(2000).min(limits.fuel).min(20_000_000));
        match (normalize(from, &brief), normalize(to, &brief)) {
            (Ok(a), Ok(b)) if a != b || to.is_normal() => return Ok(a == b),
            _ => search.steps = search.steps.saturating_mul(4),
        }
        search.known.retain(|_, answer| answer.is_some());
        search.meter.check()?;
    }
}

struct Search {
    meter: Meter,
    /// How far along each line to look.
    steps: u64,
    known: FxHashMap<(Term, Term), Option<bool>>,
}

impl Search {
    /// `None` if some line was not followed to its end.
    fn reaches(&mut self, from: &Term, to: &Term) -> Result<Option<bool>> {
        if from == to || from.is_normal() {
            return Ok(Some(from == to));
        }
        let pair = (from.clone(), to.clone());
        if let Some(answer) = self.known.get(&pair) {
            return Ok(*answer);
        }
        let answer = deep(|| self.along_the_head(from, to))?;
        self.known.insert(pair, answer);
        self.meter.charge_memory(48).map(|()| answer)
    }

    fn along_the_head(&mut self, from: &Term, to: &Term) -> Result<Option<bool>> {
        let (mut t, mut landmark, mut answer, goal) = (from.clone(), from.clone(), Some(false), to.spine());
        for count in 1..=self.steps {
            let (head, mut arguments) = t.spine();
            self.meter.spend(1 + arguments.len() as u64)?;
            match self.parts_reach((head, &arguments), (goal.0, &goal.1))? {
                Some(true) => return Ok(Some(true)),
                parts => answer = answer.and(parts),
            }
            let Some((body, a)) = head.body().zip(arguments.pop()) else { return Ok(answer) };
            t = arguments.into_iter().rfold(beta(body, a, &mut self.meter)?, |f, a| Term::new(Node::App(f, a.clone())));
            if t == landmark {
                return Ok(answer);
            }
            landmark = if count.is_power_of_two() { t.clone() } else { landmark };
        }
        Ok(None)
    }

    fn parts_reach(&mut self, from: (&Term, &[&Term]), to: (&Term, &[&Term])) -> Result<Option<bool>> {
        let bodies = from.0.body().zip(to.0.body());
        if from.1.len() != to.1.len() || bodies.is_none() && from.0 != to.0 {
            return Ok(Some(false));
        }
        let mut answer = Some(true);
        for (from, to) in bodies.into_iter().chain(from.1.iter().copied().zip(to.1.iter().copied())) {
            match self.reaches(from, to)? {
                Some(false) => return Ok(Some(false)),
                part => answer = answer.and(part),
            }
        }
        Ok(answer)
    }
}
