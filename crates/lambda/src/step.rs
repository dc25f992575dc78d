//! By substitution, one beta step at a time. The search for the next redex goes on from the last, not from the root.

use rungs_syntax::internal::budget::{CycleDetector, Meter};
use rungs_syntax::{Limits, Name, Result};

use crate::subst::beta;
use crate::{Node, Term};

/// Which redex is next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// The leftmost outermost. If there is a normal form, this finds it.
    #[default]
    Normal,
    /// The leftmost innermost.
    Applicative,
    /// As `Normal`, but only at the head, and never under a lambda.
    Name,
    /// As `Applicative`, but never under a lambda.
    Value,
}

/// The reduction of a term. As an iterator it gives the whole term after each step.
///
/// ```
/// use rungs_lambda::{Limits, Steps, Strategy, parse};
///
/// let t = parse(r"(\x. \y. x y) y")?;
/// let steps: Vec<_> = Steps::new(&t, Strategy::Name, &Limits::default()).collect::<Result<_, _>>()?;
/// assert_eq!(steps[0].to_string(), r"\y'. y y'");
/// # Ok::<(), rungs_lambda::Error>(())
/// ```
#[derive(Debug)]
pub struct Steps {
    strategy: Strategy,
    meter: Meter,
    /// What is around the focus, outermost first.
    path: Vec<Around>,
    focus: Term,
    is_over: bool,
}

#[derive(Debug)]
enum Around {
    /// `□ a`
    AppliedTo(Term),
    /// `f □`
    ArgumentOf(Term),
    /// `\x. □`
    BodyOf(Name),
}

impl Around {
    fn plug(&self, t: Term) -> Term {
        Term::new(match self {
            Around::AppliedTo(a) => Node::App(t, a.clone()),
            Around::ArgumentOf(f) => Node::App(f.clone(), t),
            Around::BodyOf(x) => Node::Lambda(*x, t),
        })
    }
}

impl Steps {
    /// Prepares to reduce `t`.
    pub fn new(t: &Term, strategy: Strategy, limits: &Limits) -> Steps {
        Steps {
            strategy,
            meter: Meter::for_program(limits, t.size()),
            path: Vec::new(),
            focus: t.clone(),
            is_over: false,
        }
    }

    /// Takes all the remaining steps, and gives the term at which the strategy stops.
    pub fn finish(&mut self) -> Result<Term> {
        let mut cycles = CycleDetector::default();
        while self.step()? {
            cycles.check(self.meter.spent(), |hasher, most| {
                let t = (self.path.len() <= most).then(|| self.plugged())?;
                (t.size() <= 4 * most).then(|| t.hash_in_full(hasher))
            })?;
        }
        self.whole()
    }

    fn plugged(&self) -> Term {
        self.path.iter().rfold(self.focus.clone(), |t, around| around.plug(t))
    }

    fn whole(&mut self) -> Result<Term> {
        let t = self.plugged();
        self.meter
            .poll_limits(self.path.len() as u64)
            .and_then(|()| self.meter.check_size("the term", t.size()))
            .map(|()| t)
    }

    /// Contracts the next redex, if there is one.
    fn step(&mut self) -> Result<bool> {
        let is_outermost = matches!(self.strategy, Strategy::Normal | Strategy::Name);
        let enters_lambdas = matches!(self.strategy, Strategy::Normal | Strategy::Applicative);
        while !self.is_over {
            self.meter.spend(1).and_then(|()| self.meter.check_depth(self.path.len()))?;
            let (around, inner) = match (self.focus.node(), self.path.last()) {
                (Node::Lambda(_, body), Some(Around::AppliedTo(a))) if is_outermost => {
                    self.focus = beta(body, a, &mut self.meter)?;
                    self.path.pop();
                    return Ok(true);
                }
                (Node::App(f, a), _) if !self.focus.is_normal() => (Around::AppliedTo(a.clone()), f.clone()),
                (Node::Lambda(x, body), _) if enters_lambdas && !body.is_normal() => (Around::BodyOf(*x), body.clone()),
                _ => match self.climb()? {
                    true => return Ok(true),
                    false => continue,
                },
            };
            self.path.push(around);
            self.focus = inner;
        }
        Ok(false)
    }

    /// The focus is finished. Goes up as far as the next argument to work on, or an innermost redex, which it contracts.
    fn climb(&mut self) -> Result<bool> {
        while let Some(around) = self.path.pop() {
            match around {
                Around::AppliedTo(a) if self.strategy != Strategy::Name => {
                    self.path.push(Around::ArgumentOf(std::mem::replace(&mut self.focus, a)));
                    return Ok(false);
                }
                Around::ArgumentOf(f) if f.body().is_some() => {
                    self.focus = beta(f.body().unwrap_or(&f), &self.focus, &mut self.meter)?;
                    return Ok(true);
                }
                _ => self.focus = around.plug(self.focus.clone()),
            }
        }
        self.is_over = true;
        Ok(false)
    }
}

impl Iterator for Steps {
    type Item = Result<Term>;

    fn next(&mut self) -> Option<Result<Term>> {
        let next = self.step().and_then(|has_stepped| has_stepped.then(|| self.whole()).transpose()).transpose();
        self.is_over |= matches!(next, Some(Err(_)));
        next
    }
}
