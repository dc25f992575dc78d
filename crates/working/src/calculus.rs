//! Reduction as the lambda calculus has it: any redex may be contracted, under a lambda too, and a free name is a symbol.

use std::collections::{HashSet, VecDeque};

use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Error, ErrorKind, Expr, Name, Node, Result};
use rungs_top::Options;

use crate::exercise::Contraction;
use crate::outcome::State;

/// The nodes that one search may visit in all. It is under a second's work, and far more than a page of working needs.
const WORK: usize = 2_000_000;

/// Whether `t` has only names, lambdas and calls.
pub(crate) fn is_pure(t: &Expr) -> bool {
    t.walk().all(|t| matches!(t.node(), Node::Id(_) | Node::Lambda(..) | Node::App(..)))
}

/// One search among the reducts of a term.
pub(crate) struct Reduction<'a> {
    kinds: &'a [Contraction],
    options: &'a Options,
    work: usize,
}

impl<'a> Reduction<'a> {
    /// By these `kinds` of step.
    pub(crate) fn new(kinds: &'a [Contraction], options: &'a Options) -> Reduction<'a> {
        Reduction { kinds, options, work: 0 }
    }

    /// The same search with a fiftieth of the work left: for a hint, which is not worth waiting for.
    pub(crate) fn briefly(self) -> Reduction<'a> {
        Reduction { work: WORK - WORK / 50, ..self }
    }

    fn spend(&mut self, on: &Expr) -> Result<()> {
        self.work = self.work.saturating_add(on.weight());
        if self.work > WORK { Err(too_many_steps()) } else { Ok(()) }
    }

    /// What `t` becomes if it is itself a redex.
    pub(crate) fn contract(&self, t: &Expr) -> Option<Expr> {
        let has = |kind| self.kinds.contains(&kind);
        match t.node() {
            Node::App(f, a) => match f.node() {
                Node::Lambda(x, _, body) if has(Contraction::Beta) => Some(body.subst(*x, a)),
                _ => None,
            },
            Node::Bind(x, a, body) | Node::BindNow(x, a, body) => has(Contraction::Beta).then(|| body.subst(*x, a)),
            Node::Lambda(x, _, body) => match body.node() {
                Node::App(f, a)
                    if has(Contraction::Eta) && matches!(a.node(), Node::Id(y) if y == x) && !f.has_free(*x) =>
                {
                    Some(f.clone())
                }
                _ => None,
            },
            _ if !has(Contraction::Delta) => None,
            Node::Fst(pair) | Node::Snd(pair) => match (t.node(), pair.node()) {
                (Node::Fst(_), Node::Pair(side, _)) | (Node::Snd(_), Node::Pair(_, side)) => Some(side.clone()),
                _ => None,
            },
            // Unfolding would never end.
            Node::Fix(_) => None,
            // The real stepper knows the built-in operations. A step by one rule alone is at the top of its term.
            node if node.subterms().first().is_some_and(|t| t.is_value()) => {
                let step = State::of(t.clone()).steps(self.options)?.next()?.ok()?;
                (step.rules.len() == 1).then_some(step.term)
            }
            _ => None,
        }
    }

    /// The first `most` terms that are one step from `t`, by its leftmost outermost redex first.
    pub(crate) fn reducts(&mut self, t: &Expr, most: usize) -> Result<Vec<Expr>> {
        let mut all = Vec::from_iter(self.contract(t));
        for (n, part) in t.node().subterms().into_iter().enumerate() {
            if all.len() < most {
                let reducts = deep(|| self.reducts(part, most - all.len()))?;
                self.work += reducts.len();
                all.extend(reducts.iter().map(|reduct| rungs_core::step::with_subterm(t, n, reduct)));
            }
        }
        self.spend(&Node::Skip.into()).map(|()| all)
    }

    /// Whether one step leads from `from` to `to`.
    pub(crate) fn is_one_step(&mut self, from: &Expr, to: &Expr) -> bool {
        self.reducts(from, usize::MAX).is_ok_and(|all| all.iter().any(|t| t.alpha_eq(to)))
    }

    /// The error is a limit, as it is for a term that has none.
    pub(crate) fn normal_form(&mut self, t: &Expr) -> Result<Expr> {
        let mut t = t.clone();
        while let Some(next) = self.reducts(&t, 1)?.pop() {
            self.spend(&next)?;
            // As Ω does. There is no need to spend the whole search on it.
            if next.alpha_eq(&t) {
                return Err(too_many_steps());
            }
            t = next;
        }
        Ok(t)
    }

    /// The fewest steps from `from` to `to`; `None` if there is no way. The error is a limit.
    pub(crate) fn distance(&mut self, from: &Expr, to: &Expr) -> Result<Option<usize>> {
        let (mut seen, mut waiting) = (HashSet::new(), VecDeque::from([(from.clone(), 0)]));
        while let Some((t, steps)) = waiting.pop_front() {
            if t.alpha_eq(to) {
                return Ok(Some(steps));
            }
            for next in self.reducts(&t, usize::MAX)? {
                self.spend(&next)?;
                waiting.extend(seen.insert(nameless(&next, &mut Vec::new())).then_some((next, steps + 1)));
            }
        }
        Ok(None)
    }

    /// Whether some steps lead from `from` to `to`. The error is a limit.
    pub(crate) fn reaches(&mut self, from: &Expr, to: &Expr) -> Result<bool> {
        let fresh = || Reduction::new(self.kinds, self.options);
        // Reduction is confluent, so two terms on one path have one normal form, or none.
        match (fresh().normal_form(from), fresh().normal_form(to)) {
            (Ok(a), Ok(b)) if !a.alpha_eq(&b) => Ok(false),
            (Ok(a), _) if a.alpha_eq(to) => Ok(true),
            _ => Ok(self.distance(from, to)?.is_some()),
        }
    }
}

pub(crate) fn too_many_steps() -> Error {
    Error::new(ErrorKind::Limit, "this takes more steps than we search through")
}

/// `t` with each binder named by its depth, so that terms which differ only in those are equal.
fn nameless(t: &Expr, bound: &mut Vec<Name>) -> Expr {
    let name = |depth: usize| Name::from(format!("`{depth}"));
    if let Node::Id(x) = t.node() {
        return bound.iter().rposition(|y| y == x).map_or(t.clone(), |depth| Node::Id(name(depth)).into());
    }
    let depth = bound.len();
    let node = t.node().map(|part, binder| {
        bound.extend(binder);
        let part = deep(|| nameless(part, bound));
        bound.truncate(depth);
        part
    });
    if node.binder().is_some() { node.with_binder(name(depth)) } else { node }.into()
}

/// The step of a pure term by value or by name, where a free name counts as a value.
pub(crate) fn weak_step(t: &Expr, is_eager: bool) -> Option<Expr> {
    let Node::App(f, a) = t.node() else { return None };
    let step = |t| deep(|| weak_step(t, is_eager));
    let in_the_function = || Some(Node::App(step(f)?, a.clone()).into());
    let in_the_argument = || Some(Node::App(f.clone(), is_eager.then(|| step(a))??).into());
    let here = || if let Node::Lambda(x, _, body) = f.node() { Some(body.subst(*x, a)) } else { None };
    in_the_function().or_else(in_the_argument).or_else(here)
}
