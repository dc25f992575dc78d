//! Listening to a run, and building its tree.

use rungs_core::internal::Observer;
use rungs_core::types::{self, Assumed};
use rungs_core::{Env, Options};
use rungs_engines::Term;
use rungs_top::internal::{Walk, congruences};

use rungs_syntax::{Error, ErrorKind, Expr, Node, Result, Stage};

use super::{Derivation, Proof};
use crate::View;
use crate::show::{Pen, Show};

const FAILED: char = '✗';
/// Characters in each part of a judgement.
const ROOM: usize = 1000;
/// Rules on one branch. It lets everything that walks a tree recurse, our own code and a user's JSON reader alike.
const HEIGHT: usize = 150;

/// The rules that have begun and not ended, root first.
#[derive(Default)]
struct Branch(Vec<Proof>);

impl Branch {
    /// Ends rules until `height` are left, or only the root.
    fn close(&mut self, height: usize) {
        for top in (height.max(1)..self.0.len()).rev() {
            match self.0.remove(top) {
                proof if proof.is_plumbing && !proof.has_failed() => self.0[top - 1].premises.extend(proof.premises),
                proof => self.0[top - 1].premises.push(proof),
            }
        }
    }

    /// Notes that the latest rule has premises which were not recorded.
    fn elide(&mut self) {
        if let Some(proof) =
            self.0.last_mut().filter(|proof| proof.premises.last().is_none_or(|last| !last.rule.is_empty()))
        {
            proof.premises.push(Proof { term: "⋮".into(), ..Proof::default() });
        }
    }

    fn finish(mut self, view: View, error: Option<Error>) -> Derivation {
        self.close(1);
        let mut root = self.0.pop().unwrap_or_default();
        for _ in 0..view.given {
            root = root.premises.pop_if(|body| !body.rule.is_empty()).unwrap_or(root);
        }
        Derivation { root, error }
    }
}

pub(super) struct Recorder<V> {
    pen: Pen,
    /// For each rule of the branch, its term and the values of its premises so far.
    open: Vec<(Expr, Vec<V>)>,
    rules_begun: usize,
    rules_left: usize,
    branch: Branch,
    /// For each evaluation that is being recorded, the height at which it began.
    starts: Vec<usize>,
    /// How many unrecorded evaluations are open above those.
    unrecorded: usize,
    /// Whether the latest recorded evaluation has gone on to a last premise that is not recorded.
    has_lapsed: bool,
    has_store: bool,
    has_failed: bool,
    /// What the evaluation that is about to end has raised.
    raised: Option<V>,
}

impl<V: Show> Recorder<V> {
    pub(super) fn new(pen: Pen, most: usize) -> Recorder<V> {
        let (branch, starts, rules_left) = (Branch::default(), Vec::new(), most.max(1));
        Recorder {
            pen,
            open: Vec::new(),
            rules_begun: 0,
            rules_left,
            branch,
            starts,
            unrecorded: 0,
            has_lapsed: false,
            has_store: false,
            has_failed: false,
            raised: None,
        }
    }

    pub(super) fn finish(self, error: Option<Error>) -> Derivation {
        self.branch.finish(self.pen.view, error)
    }

    fn with_store(&self, text: String, store: &[V]) -> String {
        if self.has_store { format!("{text} | {}", self.pen.store(store, 200)) } else { text }
    }

    /// By substitution a function loses its name, so it is noted as it is bound.
    fn learn(&mut self, t: &Expr, tail: bool) {
        if let Some((bind, premises)) = self.open.last().filter(|(it, _)| tail && it.node().binder().is_some()) {
            let v = premises.last().map_or(bind.node().subterms().first().copied(), Show::as_term);
            v.into_iter().for_each(|v| self.pen.names.learn(bind, v, &|_| true));
        }
        if matches!(t.node(), Node::Fix(_)) {
            self.pen.names.learn(t, t, &|_| true);
        }
    }
}

impl<V: Show> Observer<V> for Recorder<V> {
    fn enter(&mut self, env: Option<&Env>, t: &Expr, store: &[V], tail: bool) -> Result<()> {
        self.rules_begun += 1;
        if self.unrecorded > 0 || self.has_lapsed || self.rules_left == 0 || self.branch.0.len() == HEIGHT {
            self.branch.elide();
            self.has_lapsed |= tail && self.unrecorded == 0;
            self.unrecorded += usize::from(!tail);
            return Ok(());
        }
        self.rules_left -= 1;
        self.has_store |= !store.is_empty()
            || match t.stage() {
                Stage::Control => {
                    self.rules_begun == 1 && t.walk().any(|t| t.node().construct().stage() == Stage::Stateful)
                }
                stage => stage == Stage::Stateful,
            };
        self.starts.extend((!tail).then_some(self.branch.0.len()));
        if env.is_none() {
            self.learn(t, tail);
        }
        let context = env.map_or(String::new(), |env| format!("{} ⊢ ", self.pen.env(env, ROOM)));
        let is_plumbing = self.open.last().is_some_and(|(before, _)| self.pen.names.is_plumbing(before, t));
        let ((term, argument), rule) = (with_its_argument(&self.pen, t), self.pen.rule(t, &[] as &[V]));
        let (length, term) = (term.len(), self.with_store(term, store));
        let kept = argument + term.len() - length;
        self.branch.0.push(Proof {
            begun_as: rule.replace("CatchE", "TryE"),
            rule,
            number: self.rules_begun,
            context,
            term,
            kept,
            is_plumbing,
            ..Proof::default()
        });
        self.open.push((t.clone(), Vec::new()));
        Ok(())
    }

    fn raising(&mut self, value: &V) {
        self.raised = Some(value.clone());
    }

    fn leave(&mut self, result: &Result<V>, store: &[V]) {
        let raised = self.raised.take();
        if self.unrecorded > 0 {
            return self.unrecorded -= 1;
        }
        let Some(start) = self.starts.pop() else { return };
        let (arrow, value) = if raised.is_some() { ('⇑', raised.as_ref()) } else { ('⇓', result.as_ref().ok()) };
        let outcome = value.map_or("?".into(), |value| self.with_store(value.show(&self.pen, ROOM), store));
        self.branch.0[start..].iter_mut().for_each(|proof| proof.outcome = format!(" {arrow} {outcome}"));
        if let (Err(error), Some(proof), false) =
            (result, self.branch.0.last_mut(), self.has_failed || raised.is_some())
        {
            proof.outcome = format!(" ⇓ {FAILED} {}", error.message());
            (proof.has_failed, self.has_failed) = (true, true);
        }
        if let (Some((t, premises)), Some(proof)) = (self.open.last(), self.branch.0.last_mut()) {
            proof.rule = match t.node() {
                Node::Raise(_) if premises.len() == 1 => "RaiseE".into(),
                _ if raised.is_some() => "UnwindE".into(),
                // It has not come to its handler.
                Node::Try(..) => "TryE".into(),
                _ => self.pen.rule(t, premises),
            };
        }
        self.has_lapsed = false;
        self.branch.close(start);
        self.open.truncate(start);
        self.open.last_mut().into_iter().for_each(|(_, premises)| premises.extend(result.iter().cloned()));
    }
}

/// The text of `t`, and how many bytes at its end are the argument of a call. If it must be cut, the function is.
fn with_its_argument(pen: &Pen, t: &Expr) -> (String, usize) {
    let text = pen.term(t, ROOM);
    match t.node() {
        Node::App(_, a) if !pen.view.is_for_programs => {
            let argument = pen.term(a, ROOM);
            let argument = if argument.contains(' ') { format!(" ({argument})") } else { format!(" {argument}") };
            (if text.ends_with('…') { text + &argument } else { text }, argument.len() + 1)
        }
        _ => (text, 0),
    }
}

pub(super) fn typing<L: types::Rules>(view: View, t: &Expr, options: &Options, most: usize) -> Derivation {
    let (most, pen) = (most.max(1), Pen::new(&Node::Skip.into(), view, options));
    let (result, judgements) = types::record::<L>(t, options, most.saturating_add(1));
    // Those with no type are the branch that leads to the error, so the last of them is where it arose.
    let at_fault = judgements.iter().take(most).rposition(|judgement| judgement.ty.is_none());
    let mut branch = Branch::default();
    for (n, judgement) in judgements.iter().enumerate() {
        branch.close(judgement.depth);
        if n == most || judgement.depth >= HEIGHT {
            branch.elide();
            continue;
        }
        let show = |ty: &rungs_syntax::Type| if ty.size() < ROOM { ty.to_string() } else { "…".into() };
        let (assumed, has_more) = &judgement.context;
        let scheme = |Assumed { name, quantified, ty }: &Assumed| {
            if quantified.is_empty() || view.is_for_programs || ty.size() >= ROOM {
                return format!("{name}:{}", show(ty));
            }
            format!("{name}:∀{}. {}", quantified.iter().map(show).collect::<Vec<_>>().join(" "), show(ty))
        };
        let assumed = assumed.iter().map(scheme).chain(has_more.then(|| "…".into()));
        let outcome = match (&judgement.ty, &result) {
            (Some(ty), _) => format!(" : {}", show(ty)),
            (None, Err(error)) if Some(n) == at_fault => format!(" : {FAILED} {}", error.message()),
            _ => " : ?".into(),
        };
        let context = format!("[{}] ⊢ ", assumed.collect::<Vec<_>>().join(", "));
        let (rule, (term, kept)) =
            (format!("{}T", judgement.term.node().constructor()), with_its_argument(&pen, &judgement.term));
        let has_failed = judgement.ty.is_none() && result.is_err() && Some(n) == at_fault;
        branch.0.push(Proof { rule, context, term, kept, outcome, has_failed, ..Proof::default() });
    }
    branch.finish(view, result.err())
}

/// The rules of the first small step, each over the one that needs it.
pub(super) fn step(view: View, t: &Term, options: &Options) -> Result<Derivation> {
    let mut pen = Pen::new(t, view, options);
    let mut walk = Walk::new(t, pen.names.clone(), options)?;
    (0..view.given).try_for_each(|_| walk.step().map(drop))?;
    let before = walk.steps.term();
    pen.names.clone_from(&walk.names);
    let step = walk
        .step()?
        .ok_or_else(|| Error::new(ErrorKind::Invalid, "this is a value, and takes no step").at(t.span()))?;
    let mut branch = Branch::default();
    for (rule, (before, after)) in step.rules.iter().zip(congruences(&before, &step)).take(HEIGHT) {
        let ((term, kept), outcome) = (with_its_argument(&pen, &before), format!(" => {}", pen.term(&after, ROOM)));
        branch.0.push(Proof { rule: rule.to_string(), term, kept, outcome, ..Proof::default() });
    }
    if step.rules.len() > HEIGHT {
        branch.elide();
    }
    Ok(branch.finish(View::default(), None))
}
