//! Checking a chain of steps that somebody worked out by hand, against the real small-step run.

use rungs_core::step::Rule;
use rungs_syntax::{Error, ErrorKind, Expr, Link, Result};
use rungs_top::internal::{Names, StepSize, Walk};
use rungs_top::{Options, Strategy};

use crate::outcome::{ENTRIES_SHOWN, State, invalid, require_comparable, runnable, show, undecided};
use crate::symbols;

/// A wrong step is told how many steps it would take, if that is under this. Further on, it is no slip of counting.
const FURTHEST_HINT: usize = 100;
/// A message names only the innermost so many rules of a step.
pub(crate) const RULES_SHOWN: usize = 20;

/// What became of a chain of steps.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Every link holds.
    Ok,
    /// This link, counted from 1, is the first that does not. The error points at its term, and says what is right.
    Invalid(usize, Error),
    /// A limit was reached while this link was being checked.
    Limit(usize, Error),
}

/// Checks that `first` leads to each term of `links` in turn. Terms match up to renaming and elaboration.
///
/// ```
/// use rungs_top::Options;
/// use rungs_working::{Verdict, check_chain};
///
/// let (first, links) = rungs_syntax::Reader::new().read_chain("1 + 2 + 3 => 1 + 5")?;
/// let Verdict::Invalid(1, why) = check_chain(&first, &links, &Options::new())? else { panic!() };
/// assert_eq!(why.message(), "`1 + 2 + 3` steps to `3 + 3`, by Add-L Add");
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn check_chain(first: &Expr, links: &[(Link, Expr)], options: &Options) -> Result<Verdict> {
    let mut chain = Chain::new(first, options)?;
    for (n, (link, t)) in links.iter().enumerate() {
        rungs_top::term(t.clone())?;
        match chain.follow(*link, t) {
            Ok(_) => {}
            Err(why) if why.kind() == ErrorKind::Limit => {
                return Ok(Verdict::Limit(n + 1, why.unplaced().at(t.span())));
            }
            Err(why) => return Ok(Verdict::Invalid(n + 1, why.at(t.span()))),
        }
    }
    Ok(Verdict::Ok)
}

/// A chain, as far as it has held.
pub(crate) struct Chain<'o> {
    walk: Walk,
    /// Its last term, as that was written.
    written: Expr,
    options: &'o Options,
}

impl<'o> Chain<'o> {
    pub(crate) fn new(first: &Expr, options: &'o Options) -> Result<Chain<'o>> {
        Ok(Chain {
            walk: Walk::new(&rungs_top::term(first.clone())?, Names::of(first), options)?,
            written: first.clone(),
            options,
        })
    }

    /// Goes on to `t`, and gives the rules of the step if the link claims one. The error is `invalid`, or a limit.
    pub(crate) fn follow(&mut self, link: Link, t: &Expr) -> Result<Vec<Rule>> {
        // Writing a derived form out may be shown as a step of its own.
        let is_elaboration = link == Link::Step && self.written.has_derived_forms() && !t.alpha_eq(&self.written);
        let mut rules = Vec::new();
        match link {
            _ if is_elaboration && self.walk.steps.term().alpha_eq(&runnable(t, self.options)) => {}
            Link::Step => rules = self.one_step(t)?,
            Link::Steps => self.some_steps(t)?,
            Link::Same => self.same_outcome(t)?,
            _ => self.all_steps(t)?,
        }
        self.written = t.clone();
        Ok(rules)
    }

    /// Where the run has come to, with no function going by its name.
    pub(crate) fn term(&self) -> Expr {
        self.walk.steps.term()
    }

    /// `BOOM`: that the term is stuck, or after any link but a single step that it will be.
    pub(crate) fn fail(&mut self, link: Link) -> Result<()> {
        let before = self.shown();
        let result = if link == Link::Step { self.walk.stride().map(drop) } else { self.walk.steps.finish().map(drop) };
        match result {
            Err(error) => stuck(error).map(drop),
            Ok(()) => Err(invalid(format!("`{before}` does not fail here: it comes to `{}`", self.shown()))),
        }
    }

    /// That the store has just these cells, each by its number or its variable.
    pub(crate) fn require_store(&self, written: &[(String, Expr)]) -> Result<()> {
        let cells: Vec<_> = self.walk.steps.store().cells().iter().map(|cell| cell.to_term()).collect();
        let is_at =
            |place: &str, l: usize| place == l.to_string() || self.walk.names.variable(l).is_some_and(|x| x == place);
        let mut is_right = written.len() == cells.len();
        for (place, content) in written {
            let Some(l) = (0..cells.len()).find(|&l| is_at(place, l)) else {
                return Err(
                    undecided(format!("we know no cell `{place}`")).with_help("number the cells from 0, as in `{0:5}`")
                );
            };
            is_right &= cells[l].alpha_eq(&runnable(content, self.options))
                || self.walk.names.fold(&cells[l]).alpha_eq(content);
        }
        let shown: Vec<_> =
            cells.iter().take(ENTRIES_SHOWN).enumerate().map(|(l, t)| format!("{l}:{}", t.brief())).collect();
        if is_right {
            Ok(())
        } else {
            Err(invalid(format!("here the store is `{{{}}}`", shown.join(", "))).with_help("mend the note"))
        }
    }

    /// Whether the run has come to `claim`.
    fn is_at(&mut self, claim: &Expr) -> bool {
        let is_there = self.shows(claim);
        if is_there || self.options.strategy != Strategy::Need {
            return is_there;
        }
        // A thunk that raises keeps nothing, so its other copies go back to how they began. Finding the next redex puts them
        // back, and a line may show them either way.
        self.walk.steps.redex();
        self.shows(claim)
    }

    /// Whether the term is `claim`, which may call functions and variables by their names.
    fn shows(&self, claim: &Expr) -> bool {
        let (t, names) = (self.walk.steps.term(), &self.walk.names);
        t.alpha_eq(&runnable(claim, self.options))
            || !claim.is_closed()
                && (names.fold(&t).alpha_eq(claim)
                    || names.fold_marked(&t, Default::default(), false).alpha_eq(claim)
                    || names.rolled(&t).alpha_eq(&names.rolled(&names.unfold(&runnable(claim, self.options)))))
    }

    fn shown(&self) -> String {
        show(&self.walk.names.fold_marked(&self.walk.steps.term(), Default::default(), false))
    }

    fn one_step(&mut self, claim: &Expr) -> Result<Vec<Rule>> {
        let (before, mut rules, mut is_over) = (self.shown(), Vec::new(), false);
        while !is_over {
            let (step, pace) = match self.walk.paced_step() {
                Ok(Some(step)) => step,
                Ok(None) => return Err(invalid(format!("`{before}` is a value, and takes no step"))),
                Err(error) => return Err(invalid(format!("`{before}` is stuck: {}", stuck(error)?))),
            };
            let is_there = self.is_at(claim);
            rules.extend(step.rules.iter().filter(|_| pace != StepSize::Silent || is_there));
            if is_there {
                return Ok(rules);
            }
            is_over = pace == StepSize::Whole;
        }
        let rules: Vec<_> = rules[rules.len().saturating_sub(RULES_SHOWN)..].iter().map(ToString::to_string).collect();
        let why = invalid(format!("`{before}` steps to `{}`, by {}", self.shown(), rules.join(" ")));
        let later = (2..FURTHEST_HINT)
            .map_while(|n| self.walk.stride().ok().flatten().map(|_| (n, self.is_at(claim))))
            .find(|trial| trial.1);
        Err(later.into_iter().fold(why, |why, (n, _)| {
            why.with_help(format!("this takes {n} steps; this arrow claims one, and `=*>` any number"))
        }))
    }

    fn some_steps(&mut self, claim: &Expr) -> Result<()> {
        let first = self.shown();
        // Meeting a landmark again shows a loop. Each is kept twice as long as the last, so any loop is found.
        let mut landmark = (self.walk.steps.term(), self.walk.steps.store());
        for count in 1_u64.. {
            if self.is_at(claim) {
                break;
            }
            let end = match self.walk.step() {
                Ok(Some(step)) => (step.term.alpha_eq(&landmark.0) && self.walk.steps.store() == landmark.1)
                    .then_some("loops through"),
                Err(error) => Some(stuck(error).map(|_| "gets stuck at")?),
                Ok(None) => Some("ends at"),
            };
            if let Some(end) = end {
                return Err(invalid(format!("`{first}` never becomes this: it {end} `{}`", self.shown())));
            }
            if count.is_power_of_two() {
                landmark = (self.walk.steps.term(), self.walk.steps.store());
            }
        }
        Ok(())
    }

    /// A stuck term takes no step, so it is a normal form too.
    fn all_steps(&mut self, claim: &Expr) -> Result<()> {
        let first = self.shown();
        match self.walk.steps.finish().err().map(stuck).transpose()? {
            _ if self.is_at(claim) => Ok(()),
            None => Err(invalid(format!("the normal form of `{first}` is `{}`", self.shown()))),
            Some(reason) => Err(invalid(format!("`{first}` gets stuck at `{}`: {reason}", self.shown()))),
        }
    }

    /// The run goes on from `claim`.
    fn same_outcome(&mut self, claim: &Expr) -> Result<()> {
        let here = State { store: self.walk.steps.store(), ..State::of(self.walk.steps.term()) };
        let there = State::of(runnable(claim, self.options));
        let (left, right) = (here.outcome(self.options)?, there.outcome(self.options)?);
        if symbols::are_needed(&here, [&left, &right], self.options) {
            symbols::require_equal(&here, &there, self.options)?;
        } else if left != right {
            require_comparable(&left, &right)?;
            return Err(invalid(format!("`{}` {left}, but this {right}", self.shown())));
        }
        *self = Chain::new(claim, self.options)?;
        Ok(())
    }
}

/// Why a term is stuck. A limit says nothing either way.
fn stuck(error: Error) -> Result<String> {
    if error.kind() == ErrorKind::Limit { Err(error) } else { Ok(error.message().into()) }
}
