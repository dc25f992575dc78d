//! Listening to a run, and building its tree.

use rungs_core::internal::Observer;
use rungs_core::{Env, Options, Scope, types};
use rungs_stateful_fbae::rules::StatefulFbae;
use rungs_syntax::{Error, Expr, Result, Stage};

use super::{Derivation, Proof};
use crate::show::{self, Show};

pub(super) const FAILED: char = '✗';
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
            let proof = self.0.remove(top);
            self.0[top - 1].premises.push(proof);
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

    fn finish(mut self, error: Option<Error>) -> Derivation {
        self.close(1);
        Derivation { root: self.0.pop().unwrap_or_default(), error }
    }
}

pub(super) struct Recorder {
    scope: Scope,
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
}

impl Recorder {
    pub(super) fn new(scope: Scope, most: usize) -> Recorder {
        let (branch, starts, rules_left) = (Branch::default(), Vec::new(), most.max(1));
        Recorder {
            scope,
            rules_left,
            branch,
            starts,
            unrecorded: 0,
            has_lapsed: false,
            has_store: false,
            has_failed: false,
        }
    }

    pub(super) fn finish(self, error: Option<Error>) -> Derivation {
        self.branch.finish(error)
    }

    fn with_store(&self, text: String, store: &[impl Show]) -> String {
        if self.has_store { format!("{text} | {}", show::store(store, self.scope, 200)) } else { text }
    }
}

impl<V: Show> Observer<V> for Recorder {
    fn enter(&mut self, env: Option<&Env>, t: &Expr, store: &[V], tail: bool) -> Result<()> {
        if self.unrecorded > 0 || self.has_lapsed || self.rules_left == 0 || self.branch.0.len() == HEIGHT {
            self.branch.elide();
            self.has_lapsed |= tail && self.unrecorded == 0;
            self.unrecorded += usize::from(!tail);
            return Ok(());
        }
        self.rules_left -= 1;
        self.has_store |= t.stage() == Stage::Stateful;
        self.starts.extend((!tail).then_some(self.branch.0.len()));
        let context = env.map_or(String::new(), |env| format!("{} ⊢ ", show::env(env, self.scope, ROOM)));
        let term = self.with_store(show::term(t, ROOM), store);
        self.branch.0.push(Proof { rule: show::rule(t, "E"), context, term, ..Proof::default() });
        Ok(())
    }

    fn leave(&mut self, result: &Result<V>, store: &[V]) {
        if self.unrecorded > 0 {
            return self.unrecorded -= 1;
        }
        let Some(start) = self.starts.pop() else { return };
        let outcome = result.as_ref().map_or("?".into(), |value| self.with_store(value.show(self.scope, ROOM), store));
        self.branch.0[start..].iter_mut().for_each(|proof| proof.outcome = format!(" ⇓ {outcome}"));
        if let (Err(error), Some(proof), false) = (result, self.branch.0.last_mut(), self.has_failed) {
            (proof.outcome, self.has_failed) = (format!(" ⇓ {FAILED} {}", error.message()), true);
        }
        self.has_lapsed = false;
        self.branch.close(start);
    }
}

pub(super) fn typing(t: &Expr, options: &Options, most: usize) -> Derivation {
    let most = most.max(1);
    let (result, judgements) = types::record::<StatefulFbae>(t, options, most.saturating_add(1));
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
        let assumed = assumed.iter().map(|(x, ty)| format!("{x}:{}", show(ty))).chain(has_more.then(|| "…".into()));
        let outcome = match (&judgement.ty, &result) {
            (Some(ty), _) => format!(" : {}", show(ty)),
            (None, Err(error)) if Some(n) == at_fault => format!(" : {FAILED} {}", error.message()),
            _ => " : ?".into(),
        };
        let context = format!("[{}] ⊢ ", assumed.collect::<Vec<_>>().join(", "));
        let (rule, term) = (show::rule(&judgement.term, "T"), show::term(&judgement.term, ROOM));
        branch.0.push(Proof { rule, context, term, outcome, premises: Vec::new() });
    }
    branch.finish(result.err())
}
