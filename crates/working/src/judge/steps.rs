//! Working with arrows. Each line is where the evaluator's small steps have come to or, in the lambda calculus, where any beta
//! steps have.

use rungs_syntax::internal::working::Claim;
use rungs_syntax::{Error, ErrorKind, Expr, Link, Result, Warning};
use rungs_top::Scope;

use super::chains::Mode;
use super::{Checked, Judge, comments};
use crate::calculus::{Reduction, too_many_steps, weak_step};
use crate::chain::Chain;
use crate::exercise::{Contraction, Line, Substitution, Tie};
use crate::outcome::{Outcome, State, invalid, show, undecided};

/// A message lists so many of the right next lines.
const REDUCTS_SHOWN: usize = 3;

const BETA: &[Contraction] = &[Contraction::Beta];

pub(super) fn check(judge: Judge<'_>, mode: Mode, lines: &[Line], warnings: &mut Vec<Warning>) -> Checked {
    if judge.options.scope == Scope::Dynamic {
        let why = "small steps substitute, so they have no dynamic scope; write `==`, or show the environments";
        return Err((0, Error::new(ErrorKind::Usage, why)));
    }
    let first = lines[0].term().ok_or((0, invalid("a chain starts with a term".into())))?;
    let chain = Chain::new(&judge.given(first), judge.options).map_err(|error| (0, error))?;
    let mut stepper =
        Stepper { judge, chain, is_pure: mode.is_pure, is_open: !judge.given(first).is_closed(), warnings };
    let mut has_the_store = true;
    for (n, line) in lines.iter().enumerate().skip(1) {
        stepper.follow(&lines[n - 1], line).map_err(|error| (n, error))?;
        has_the_store &= line.tie != Tie::Link(Link::Same);
        if let Some(store) = line.store.as_ref().filter(|_| has_the_store) {
            stepper.chain.require_store(store).map_err(|error| (n, error))?;
        }
    }
    Ok(())
}

struct Stepper<'a> {
    judge: Judge<'a>,
    chain: Chain<'a>,
    is_pure: bool,
    is_open: bool,
    warnings: &'a mut Vec<Warning>,
}

impl Stepper<'_> {
    fn follow(&mut self, before: &Line, line: &Line) -> Result<()> {
        let link = if let Tie::Link(link) = line.tie { link } else { Link::Normal };
        let (a, b) = match (&before.claim, &line.claim) {
            _ if line.tie == Tie::Renaming || line.by == Some(Contraction::Alpha) => {
                return self.judge.renames(before, line);
            }
            (Claim::Term(a), Claim::Term(b)) => (self.judge.given(a), self.judge.given(b)),
            (Claim::Term(_), _) if matches!(line.by, Some(Contraction::Beta | Contraction::Eta)) => {
                return Err(undecided("a beta or an eta step gives a term, and this is an error".into())
                    .with_help("write a plain arrow"));
            }
            (Claim::Term(_), _) => return self.chain.fail(link),
            _ => return Err(invalid("nothing follows an error".into())),
        };
        // Doing a substitution that the line before shows may be given an arrow of its own.
        if before.substitution != Substitution::None && a.alpha_eq(&b) && link != Link::Normal {
            return Ok(());
        }
        // So may putting a body for its name, or the name for the body.
        let is_rewritten = self.judge.quote(before.span) != self.judge.quote(line.span);
        if (before.has_a_defined_name || line.has_a_defined_name)
            && is_rewritten
            && a.alpha_eq(&b)
            && link != Link::Normal
        {
            return Ok(());
        }
        // So may writing its brackets out.
        if link == Link::Step && !line.has_our_arrow && line.by.is_none() && a == b && is_rewritten {
            self.warnings.push(Warning::new(
                line.span,
                "this is the term before it, and no step",
                "write `=` before it",
            ));
            return Ok(());
        }
        let is_ordered = self.judge.fixes_the_order || line.has_our_arrow && !self.is_open;
        let checked = match line.by {
            Some(kind) if !(self.judge.fixes_the_order && kind == Contraction::Beta) => {
                self.contracts(&[kind], link, &a, &b)
            }
            _ if self.is_pure && (!is_ordered || link == Link::Same && !self.judge.fixes_the_order) => {
                self.contracts(BETA, link, &a, &b)
            }
            _ if self.is_pure && self.is_open => self.steps_weakly(link, &a, &b),
            _ if self.is_open && link != Link::Same && self.meets_a_free_name(link, &self.chain.term()) => {
                self.contracts(&[Contraction::Beta, Contraction::Delta], link, &self.chain.term(), &b)
            }
            _ => {
                let rules =
                    self.chain.follow(link, &b).map_err(|why| self.explained(why, link, (before, &a), (line, &b)))?;
                self.warnings.extend(comments::wrong_rule(line, &rules));
                return Ok(());
            }
        };
        checked.map_err(|why| self.explained(why, link, (before, &a), (line, &b)))?;
        self.chain = Chain::new(&b, self.judge.options)?;
        Ok(())
    }

    /// Whether the evaluator would be stuck at one, where a person would go on.
    fn meets_a_free_name(&self, link: Link, t: &Expr) -> bool {
        let steps = State::of(t.clone()).steps(self.judge.options).into_iter().flatten();
        let error = steps.take(if link == Link::Step { 1 } else { usize::MAX }).find_map(Result::err);
        error.is_some_and(|error| error.kind() == ErrorKind::Unbound)
    }

    fn explained(&self, why: Error, link: Link, (before, a): (&Line, &Expr), (line, b): (&Line, &Expr)) -> Error {
        let is_a_beta_step = || Reduction::new(BETA, self.judge.options).is_one_step(a, b);
        let is_rewritten = || a.alpha_eq(b) && self.judge.quote(before.span) != self.judge.quote(line.span);
        match why.kind() {
            ErrorKind::Invalid if link == Link::Step && self.is_pure && line.by.is_none() && is_a_beta_step() => {
                let message = format!(
                    "this is a beta step, but not that of call by {}: {}",
                    self.judge.options.strategy.name(),
                    why.message()
                );
                invalid(message)
            }
            // Some courses give an arrow to a renaming.
            ErrorKind::Invalid
                if link == Link::Step
                    && (!line.has_our_arrow || before.comment.is_some())
                    && line.by.is_none()
                    && is_rewritten() =>
            {
                undecided("this is the term before it, with a name changed, and an arrow claims a step".into())
                    .with_help("write `=` or `→α`")
            }
            _ => why,
        }
    }

    /// By steps of these `kinds`, anywhere in the term.
    fn contracts(&self, kinds: &[Contraction], link: Link, a: &Expr, b: &Expr) -> Result<()> {
        let reduction = || Reduction::new(kinds, self.judge.options);
        let wrong = |what: String| Err(invalid(format!("`{}` {what}", show(a))));
        match link {
            Link::Step => {
                let reducts = reduction().reducts(a, usize::MAX)?;
                if reducts.iter().any(|t| t.alpha_eq(b)) {
                    return Ok(());
                }
                let shown =
                    Vec::from_iter(reducts.iter().take(REDUCTS_SHOWN).map(|t| format!("`{}`", show(t)))).join(" or ");
                let why = wrong(if reducts.is_empty() {
                    "has no redex for such a step".into()
                } else {
                    format!("steps to {shown}")
                });
                match reduction().briefly().distance(a, b) {
                    Ok(Some(steps @ 2..)) => why.map_err(|why| {
                        why.with_help(format!("this takes {steps} steps; this arrow claims one, and `->*` any number"))
                    }),
                    _ => why,
                }
            }
            Link::Steps if reduction().reaches(a, b)? => Ok(()),
            Link::Steps => wrong("never becomes this".into()),
            Link::Same => self.converts(kinds, a, b),
            _ => match reduction().normal_form(a)? {
                normal if normal.alpha_eq(b) => Ok(()),
                normal => wrong(format!("has the normal form `{}`", show(&normal))),
            },
        }
    }

    /// That steps, forwards or backwards, lead from one to the other.
    fn converts(&self, kinds: &[Contraction], a: &Expr, b: &Expr) -> Result<()> {
        let kinds = [kinds, &[Contraction::Beta, Contraction::Delta]].concat();
        let reduction = || Reduction::new(&kinds, self.judge.options);
        if a.alpha_eq(b) || reduction().is_one_step(a, b) || reduction().is_one_step(b, a) {
            return Ok(());
        }
        let is_endless = |t: &Expr| State::of(t.clone()).glance(self.judge.options) == Some(Outcome::Endless);
        // With finitely many reducts and none of them normal, a term has no normal form.
        let has_none = |t: &Expr, normal: &Expr| reduction().distance(t, normal).is_ok_and(|steps| steps.is_none());
        let leads_to = |a, b| reduction().distance(a, b).is_ok_and(|steps| steps.is_some());
        match (reduction().normal_form(a), reduction().normal_form(b)) {
            (Ok(x), Ok(y)) if x.alpha_eq(&y) => Ok(()),
            (Ok(x), Ok(y)) => {
                Err(invalid(format!("`{}` comes to `{}`, but this to `{}`", show(a), show(&x), show(&y))))
            }
            (Err(_), Ok(normal)) if has_none(a, &normal) => {
                Err(invalid(format!("`{}` has no normal form, and this has", show(a))))
            }
            (Ok(normal), Err(_)) if has_none(b, &normal) => {
                Err(invalid(format!("`{}` comes to `{}`, and this has no normal form", show(a), show(&normal))))
            }
            (Err(_), Err(_)) if leads_to(a, b) || leads_to(b, a) => Ok(()),
            // Two terms with no normal form need not be equal: `Ω` and `Ω y` are not.
            (Err(_), Err(_)) if is_endless(a) && is_endless(b) => {
                Err(undecided("neither side ends, and neither was seen to reduce to the other".into())
                    .with_help("write the steps between them"))
            }
            (Err(limit), _) | (_, Err(limit)) => Err(limit),
        }
    }

    /// By the strategy, in a pure term with free names.
    fn steps_weakly(&self, link: Link, a: &Expr, b: &Expr) -> Result<()> {
        /// No term on a page has more nodes, nor a chain more steps.
        const MOST: usize = 10_000;
        let step = |t: &Expr| weak_step(t, self.judge.options.strategy.is_eager());
        match (link, step(a)) {
            (Link::Same, _) => return self.converts(BETA, a, b),
            (Link::Step, Some(next)) if next.alpha_eq(b) => return Ok(()),
            (Link::Step, Some(next)) => return Err(invalid(format!("`{}` steps to `{}`", show(a), show(&next)))),
            (Link::Step, None) => return Err(invalid(format!("`{}` takes no step", show(a)))),
            _ => {}
        }
        for t in std::iter::successors(Some(a.clone()), step).take(MOST).take_while(|t| t.weight() < MOST) {
            let has_ended = step(&t).is_none();
            if t.alpha_eq(b) && (has_ended || link == Link::Steps) {
                return Ok(());
            }
            if has_ended {
                return Err(invalid(format!("`{}` ends at `{}`", show(a), show(&t))));
            }
        }
        Err(too_many_steps())
    }
}
