//! What a mistake is. The known ones are in `mistakes`.

use std::fmt;

use rungs_core::Strategy;
use rungs_syntax::{Construct, Stage};

use super::Rule;
use crate::Judge;

/// A way in which interpreters are known to go wrong, as an interpreter that can be run.
///
/// ```
/// use rungs_core::Options;
/// use rungs_diagnosis::{Answer, Mistake};
///
/// let t = "bind x = 1 in bind x = 2 in x".parse()?;
/// assert_eq!(Mistake::named("oldest-binding").unwrap().answer(&t, &Options::new()), Answer::from(1));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub struct Mistake {
    pub(crate) name: &'static str,
    pub(crate) stage: Stage,
    pub(crate) explanation: &'static str,
    pub(crate) judge: Judge,
    pub(crate) kind: Kind,
    pub(crate) standing: Standing,
    /// The constructs in whose rules it can be made.
    pub(crate) sites: &'static [Construct],
    /// How many of `sites`, from the first, have it in a typical interpreter that makes this mistake.
    pub(crate) usual_sites: usize,
    /// How many ways there are to make it in one rule. The first is the usual one.
    pub(crate) ways: usize,
    pub(crate) rule: Rule,
    /// Whether it passes terms on unevaluated, as call by name does.
    pub(crate) is_by_name: bool,
}

/// What a mistake is about. A grader goes by it to rule out those that a subject has no means to make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A construct has no rule.
    MissingClause,
    /// The wrong subterms are evaluated, or at the wrong time.
    Evaluation,
    /// A term is taken for a value as it is written.
    Unevaluated,
    /// An error that nothing needs is skipped.
    Laziness,
    /// A failure is thrown in the host language, where it could be returned.
    HostThrows,
    /// What an operator or a literal gives, or accepts.
    Operators,
    /// Which bindings a term sees. It takes an environment to make one.
    Environments,
    /// What becomes of a name that nothing binds.
    FreeNames,
    /// Which subterms `subst` goes into.
    Substitution,
    /// A binder captures a free name of a term that is put under it.
    Capture,
    /// Locations, and the order of effects.
    Store,
    /// Whether a thunk keeps its value. Only call by need has any.
    Sharing,
    /// The typing rules, and whether they are applied before a run.
    Typing,
}

/// Whether a departure from the right rules is wrong in every course.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It is.
    Mistake,
    /// Courses differ, and one that makes this choice asks the same of everyone.
    RequiredChoice,
    /// Courses differ by an accident of the lecture or of Haskell, so whoever avoids this choice does no wrong.
    OptionalChoice,
}

impl Mistake {
    /// What it is called.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Two lines: what is wrong, and what would be right.
    pub fn explanation(&self) -> &'static str {
        self.explanation
    }

    /// The first stage at which it shows.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// Whether it is an evaluator or a type checker.
    pub fn judge(&self) -> Judge {
        self.judge
    }

    /// What it is about.
    #[doc(hidden)]
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// Whether some courses take it for right.
    #[doc(hidden)]
    pub fn standing(&self) -> Standing {
        self.standing
    }

    /// The strategy that it is a mistake of.
    #[doc(hidden)]
    pub fn strategy(&self) -> Strategy {
        if self.kind == Kind::Sharing { Strategy::Need } else { Strategy::Value }
    }

    /// Call by name is reported as `thunk-not-kept` where call by need is meant, and as `by-name` otherwise.
    pub(crate) fn applies_under(&self, strategy: Strategy) -> bool {
        !self.is_by_name || (strategy == Strategy::Need) == (self.kind == Kind::Sharing)
    }

    pub(crate) fn checks_first(&self) -> bool {
        matches!(self.rule, Rule::ChecksFirst)
    }

    pub(crate) fn is_lazy(&self) -> bool {
        self.kind == Kind::Laziness
    }
}

impl PartialEq for Mistake {
    fn eq(&self, other: &Mistake) -> bool {
        self.name == other.name
    }
}

impl Eq for Mistake {}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.explanation)
    }
}

impl fmt::Debug for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}
