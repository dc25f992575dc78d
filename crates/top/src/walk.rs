//! Small steps as a person would count them. A machine step that changes only what [`Names`] hides is not a step of its
//! own.

use rungs_core::elab;
use rungs_core::step::{Rules, Step};
use rungs_syntax::{Construct, Expr, Node, Result};

use crate::names::Names;
use crate::{Options, Steps, Store, Target, Term, Top};

/// A larger term is assumed to contain whatever is looked for, since searching it at every step would take quadratic
/// time.
const LARGEST_TO_SEARCH: usize = 50_000;

/// A run in small steps, which learns what its parts are called as it goes.
#[derive(Debug)]
pub struct Walk {
    /// The run.
    pub steps: Steps,
    /// The names of the functions and cells met so far.
    pub names: Names,
}

/// How one machine step looks to a person who reads the resugared terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepSize {
    /// It is one visible step.
    Whole,
    /// It only unfolds a recursive function, which is shown by the same name before and after.
    Silent,
    /// It makes or sets a variable's cell. With the next machine step, it makes one visible step.
    Half,
}

impl Walk {
    /// Prepares to step `t`.
    pub fn new(t: &Term, names: Names, options: &Options) -> Result<Walk> {
        Walk::by::<Top>(t, names, options)
    }

    /// Prepares to step `t` by the rules `L`.
    pub fn by<L: Rules + 'static>(t: &Expr, names: Names, options: &Options) -> Result<Walk> {
        let t = elab::run::<Top>(t, Target::Runnable, options.strategy);
        Ok(Walk { steps: Steps::new::<L>(&Store::new(), &t, options)?, names })
    }

    /// One step of the machine.
    pub fn step(&mut self) -> Result<Option<Step>> {
        Ok(self.paced_step()?.map(|(step, _)| step))
    }

    /// One visible step, which may be several steps of the machine.
    pub fn stride(&mut self) -> Result<Option<Step>> {
        loop {
            match self.paced_step()? {
                Some((_, StepSize::Silent)) => {}
                Some((mut step, StepSize::Half)) => {
                    // Merge the two steps. Drop the rule that only stepped into the expansion, and make the whole
                    // derived form the redex.
                    if let Some(rest) = self.step()? {
                        step.rules.remove(step.rules.len() - 2);
                        step.redex = rungs_core::step::with_subterm(&rest.redex, 0, &step.redex);
                        step.term = rest.term;
                    }
                    return Ok(Some(step));
                }
                other => return Ok(other.map(|(step, _)| step)),
            }
        }
    }

    /// One step of the machine, and how much of a visible step it is.
    pub fn paced_step(&mut self) -> Result<Option<(Step, StepSize)>> {
        let Some(step) = self.steps.next().transpose()? else { return Ok(None) };
        let is_alive = |part: &Expr| {
            let contains_part = |t: &Expr| {
                t.weight() > LARGEST_TO_SEARCH
                    || t.walk().any(|t| t.node().construct() == part.node().construct() && t == part)
            };
            contains_part(&step.term) || self.steps.store().cells().iter().any(|cell| contains_part(&cell.to_term()))
        };
        let size = match (step.redex.node(), self.names.form(&step.redex)) {
            (Node::Fix(_), _) if self.names.is_a_recursive_function(&step.redex) => StepSize::Silent,
            (Node::New(_), Some(Construct::Var)) | (Node::Set(..), Some(Construct::Assign)) => StepSize::Half,
            _ => StepSize::Whole,
        };
        match step.redex.node() {
            Node::Bind(_, v, _) | Node::BindNow(_, v, _) => self.names.learn(&step.redex, v, &is_alive),
            Node::Fix(_) => self.names.learn(&step.redex, &step.redex, &is_alive),
            _ => {}
        }
        Ok(Some((step, size)))
    }
}

/// For each rule that `step` used on `before`, outermost first: the subterm that the rule applied to, before and after
/// the step.
pub fn congruences(before: &Expr, step: &Step) -> Vec<(Expr, Expr)> {
    let inner = |(before, after): &(Expr, Expr)| {
        let mut parts = before.node().subterms().into_iter().zip(after.node().subterms());
        let (a, b) = parts.find(|(a, b)| a.address() != b.address()).unwrap_or((before, after));
        Some((a.clone(), b.clone()))
    };
    std::iter::successors(Some((before.clone(), step.term.clone())), inner).take(step.rules.len()).collect()
}
