//! Naming the mistake: which wrong interpreter of ours gives the answers that the subject gave?

use std::fmt;

use rungs_syntax::Expr;

use crate::exam::Exam;
use crate::{Answer, Mistake};

/// What a subject answered to one program.
#[derive(Clone, Debug)]
pub(crate) struct Seen {
    pub(crate) program: Expr,
    pub(crate) expected: Answer,
    pub(crate) got: Answer,
}

impl Seen {
    pub(crate) fn is_wrong(&self) -> bool {
        self.got != self.expected
    }
}

/// How the answers that were seen compare with the known mistakes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// The mistakes that give every answer that was seen, right or wrong. There can be several: with no functions, a
    /// `subst` that ignores shadowing is just a lookup that finds the oldest binding.
    pub fits: Vec<&'static Mistake>,
    /// If none does, one that gives nearly all of them.
    pub nearest: Option<&'static Mistake>,
}

impl Diagnosis {
    /// The first mistake that fits.
    pub fn mistake(&self) -> Option<&'static Mistake> {
        self.fits.first().copied()
    }
}

pub(crate) fn diagnose(exam: &Exam, seen: &[Seen]) -> Diagnosis {
    let (wrong, right): (Vec<_>, Vec<_>) = seen.iter().partition(|it| it.is_wrong());
    let (mut diagnosis, mut allowed) = (Diagnosis::default(), wrong.len().div_ceil(5));
    let suspects = Mistake::all().filter(|mistake| mistake.judge() == exam.judge && !wrong.is_empty());
    for (mistake, variant) in suspects.flat_map(|mistake| (0..mistake.variants).map(move |variant| (mistake, variant)))
    {
        let differs = |it: &&&Seen| match mistake.variant_answer(variant, &it.program, &exam.options) {
            // Endless recursion ends in a crash where the stack is small.
            Answer::Hang => !matches!(it.got, Answer::Hang | Answer::Error),
            // There is no agreed way to print a pair, a list or `skip`.
            Answer::Unreadable(_) => !it.is_wrong(),
            answer => answer != it.got,
        };
        match wrong.iter().chain(&right).filter(differs).take(allowed).count() {
            0 => {
                diagnosis.fits.push(mistake);
                (diagnosis.nearest, allowed) = (None, 1);
            }
            misses if misses < allowed => (diagnosis.nearest, allowed) = (Some(mistake), misses),
            _ => {}
        }
    }
    diagnosis.fits.dedup_by(|later, earlier| later.includes(earlier));
    diagnosis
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
