//! Naming the mistake: which wrong interpreter of ours gives the answers that the subject gave?

use std::fmt;

use crate::Mistake;
use crate::account::Finding;

/// How the answers that were seen compare with the known mistakes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// The mistakes, or choices that were not allowed, that give every answer that was seen, right or wrong. There can be
    /// several: with no functions, a `subst` that ignores shadowing is just a lookup that finds the oldest binding.
    pub fits: Vec<&'static Mistake>,
    /// If none does, one that gives nearly all of them.
    pub nearest: Option<&'static Mistake>,
}

impl Diagnosis {
    /// The first mistake that fits.
    pub fn mistake(&self) -> Option<&'static Mistake> {
        self.fits.first().copied()
    }

    /// The mistakes that these findings have in common.
    #[doc(hidden)]
    pub fn of(findings: &[Finding]) -> Diagnosis {
        let names = |finding: &Finding| {
            finding
                .mutation
                .iter()
                .chain(&finding.alike)
                .map(|mutation| Mistake::named(mutation.mistake.name()).unwrap_or(mutation.mistake))
                .collect::<Vec<_>>()
        };
        let mut fits = findings.first().map(names).unwrap_or_default();
        fits.retain(|mistake| findings.iter().all(|finding| names(finding).contains(mistake)));
        fits.dedup();
        let named = findings.iter().filter_map(|finding| names(finding).first().copied());
        let is_most =
            |mistake: &&Mistake| 5 * named.clone().filter(|other| other == mistake).count() >= 4 * findings.len();
        let nearest = if fits.is_empty() { named.clone().find(is_most) } else { None };
        Diagnosis { fits, nearest }
    }
}

impl fmt::Display for Diagnosis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.fits[..], self.nearest) {
            ([], None) => f.write_str("no known mistake fits"),
            ([], Some(mistake)) => write!(f, "no known mistake fits all the answers; most fit {mistake}"),
            (fits, _) => f.write_str(
                &fits.iter().map(ToString::to_string).collect::<Vec<_>>().join("\nOr, with the same answers, "),
            ),
        }
    }
}
