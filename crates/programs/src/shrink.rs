//! Making a failing program smaller. Shrinking the tree, and not the random choices behind it, can lift any subterm to
//! the top and inline a binding, so what is left is close to what a person would write.

use proptest::strategy::ValueTree;
use rungs_core::Options;
use rungs_core::step::with_subterm;
use rungs_syntax::{Expr, Node};

use crate::set::Set;

/// The members of `set` that are one edit simpler than `t`, simplest first.
pub fn simpler(set: &Set, t: &Expr) -> impl Iterator<Item = Expr> + use<> {
    let (set, now, t) = (set.clone(), complexity(t), t.clone());
    let in_order = move |found: Vec<Expr>| {
        let mut found: Vec<_> = found.into_iter().map(|t| (complexity(&t), t)).filter(|(new, _)| *new < now).collect();
        found.sort_by_key(|(complexity, _)| *complexity);
        found.dedup();
        found.into_iter().map(|(_, t)| t)
    };
    let usual = in_order(edits(&t, &|t| replacements(&set, t)).into_iter().chain(all_lowered(&t)).collect());
    // There are many grafts, so they are made only if the usual edits run out, and only for a program of middling size.
    let last_resort =
        std::iter::once_with(move || in_order(if (22..40).contains(&now.0) { edits(&t, &grafts) } else { Vec::new() }));
    usual.chain(last_resort.flatten()).filter(move |t| set.contains(t))
}

/// The measure that shrinking lowers: the number of nodes, and then how far the numbers are from 0. Every edit that is
/// kept lowers it, so shrinking ends.
pub fn complexity(t: &Expr) -> (usize, u64) {
    let cost = |t: &Expr| match t.node() {
        Node::Num(n) => n.to_i64().map_or(u64::MAX, |n| n.unsigned_abs().saturating_mul(2) | u64::from(n < 0)),
        _ => 5,
    };
    t.walk().fold((0, 0), |(nodes, sum), t| (nodes + 1, sum.saturating_add(cost(t))))
}

/// `t` with one subterm replaced, in every way.
fn edits(t: &Expr, replace: &impl Fn(&Expr) -> Vec<Expr>) -> Vec<Expr> {
    let mut all = replace(t);
    for (hole, subterm) in t.node().subterms().into_iter().enumerate() {
        all.extend(edits(subterm, replace).into_iter().map(|new| with_subterm(t, hole, &new)));
    }
    all
}

/// Replacements for a call: any compound term inside it, with one operand replaced by any such term. This puts side by
/// side two pieces that otherwise meet only when the call runs.
fn grafts(t: &Expr) -> Vec<Expr> {
    if !matches!(t.node(), Node::App(..)) {
        return Vec::new();
    }
    let pieces: Vec<_> = t.walk().filter(|piece| piece.size() > 1).collect();
    let holes = pieces.iter().flat_map(|parent| (0..parent.node().subterms().len()).map(move |hole| (parent, hole)));
    holes.flat_map(|(parent, hole)| pieces.iter().map(move |piece| with_subterm(parent, hole, piece))).collect()
}

/// `t` with all its numbers lowered together, which keeps equal ones equal.
fn all_lowered(t: &Expr) -> [Expr; 2] {
    fn lowered(t: &Expr, lower: fn(i64) -> i64) -> Expr {
        match t.node() {
            Node::Num(n) => Node::Num(n.to_i64().map_or(0, lower).into()).into(),
            node => node.map(|t, _| lowered(t, lower)).into(),
        }
    }
    [lowered(t, |n| n / 2), lowered(t, |n| n - n.signum())]
}

/// What might stand in place of `t` as a whole.
fn replacements(set: &Set, t: &Expr) -> Vec<Expr> {
    let number = |n: i64| Expr::from(Node::Num(n.into()));
    let mut all = vec![number(0), number(1)];
    match t.node() {
        Node::Num(n) => all.extend(n.to_i64().into_iter().flat_map(nearer_to_zero).map(number)),
        Node::Bind(x, a, body) | Node::BindNow(x, a, body) | Node::Var(x, a, body) => all.push(body.subst(x, a)),
        Node::Form(_) | Node::Try(..) => {
            // A body can stand alone once something is put for its name.
            t.node().for_each(|body, binder| {
                if let Some(x) = binder {
                    all.push(body.subst(x, &number(0)));
                }
            });
        }
        Node::Match(whole, ..) | Node::Unpair(whole, _) => {
            // So can the body of a pattern, with its names replaced by 0 or by the parts that they match.
            if let Some((x, y, body)) = t.node().pattern() {
                all.push(body.subst(y, &number(0)).subst(x, &number(0)));
                if let Node::Cons(a, b) | Node::Pair(a, b) = whole.node() {
                    all.push(body.subst(y, b).subst(x, a));
                    all.push(Node::Bind(x, a.clone(), body.subst(y, b)).into());
                    all.push(Node::Bind(y, b.clone(), body.subst(x, a)).into());
                }
                all.extend([x, y].map(|name| Node::Bind(name, number(0), body.clone()).into()));
            }
        }
        Node::App(f, a) => {
            if let Node::Lambda(x, _, body) = f.node() {
                all.extend([body.subst(x, a), Node::Bind(*x, a.clone(), body.clone()).into()]);
            }
        }
        _ => {}
    }
    let subterms = t.node().subterms();
    if !subterms.is_empty() {
        all.extend([Node::Boolean(true), Node::Boolean(false), Node::Nil, Node::Skip].map(Expr::from));
        all.extend(subterms.iter().flat_map(|t| t.node().subterms()).chain(subterms.iter().copied()).cloned());
        if let Some(rules) = set.rules
            && let Ok(value) = (rules.evals)(t, &Options::new().with_fuel(500))
        {
            all.push(value.to_term());
        }
    }
    all
}

/// Numbers to try in place of `n`: half way to 0, then a quarter of the way, and so on. It is a binary search for the
/// smallest number that still fails.
fn nearer_to_zero(n: i64) -> impl Iterator<Item = i64> {
    std::iter::successors(Some(n / 2), |step| Some(step / 2)).take_while(|step| *step != 0).map(move |step| n - step)
}

/// A program that proptest is shrinking. It calls `simplify` if the candidate fails the test, and `complicate` if it
/// passes.
pub(crate) struct Shrinking<T> {
    set: Set,
    wrap: fn(Expr) -> T,
    /// The simplest program that is known to fail. `candidate` is the one being tested.
    failing: Expr,
    candidate: Expr,
    untried: Box<dyn Iterator<Item = Expr>>,
    /// Whether everything simpler than `failing` has been tried.
    is_minimal: bool,
}

impl<T> Shrinking<T> {
    pub(crate) fn new(set: Set, wrap: fn(Expr) -> T, t: Expr) -> Self {
        Shrinking {
            set,
            wrap,
            failing: t.clone(),
            candidate: t,
            untried: Box::new(std::iter::empty()),
            is_minimal: false,
        }
    }
}

impl<T: std::fmt::Debug> ValueTree for Shrinking<T> {
    type Value = T;

    fn current(&self) -> T {
        (self.wrap)(self.candidate.clone())
    }

    fn simplify(&mut self) -> bool {
        if self.is_minimal {
            return false;
        }
        self.failing = self.candidate.clone();
        self.untried = Box::new(simpler(&self.set, &self.failing));
        self.complicate()
    }

    /// Going back to the last failure is a change too, and proptest must be told of it.
    fn complicate(&mut self) -> bool {
        let next = self.untried.next();
        if next.is_none() && self.failing.address() != self.candidate.address() {
            self.is_minimal = true;
        }
        let before = std::mem::replace(&mut self.candidate, next.unwrap_or_else(|| self.failing.clone()));
        before.address() != self.candidate.address()
    }
}
