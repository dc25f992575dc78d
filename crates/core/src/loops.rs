//! Detects an infinite loop of tail calls.
//!
//! Any other endless run gets deeper and deeper, and so reaches the limit on depth. A loop of tail calls does not, so now and
//! then its state is hashed. If it has been in that state before, it will go round for ever.

use std::hash::Hash;

use rungs_syntax::internal::Trick;
use rungs_syntax::internal::memory::in_use;
use rungs_syntax::{Expr, Node, Result};

use crate::readback::{filled, terms_of};
use crate::{Data, Env, Machine, Scope, Strategy, Value};

/// Counts the tail calls of one evaluation.
#[derive(Default)]
pub(crate) struct TailCalls {
    /// Since the last check.
    count: u32,
    /// Tells this loop from every other of the run. It is the fuel that had been spent at its first check, and 0 before that.
    loop_id: u64,
}

impl TailCalls {
    /// Counts one, and says whether to check for a cycle before `t`. A loop must pass through a call, a `fix` or a name.
    #[inline(always)]
    pub(crate) fn should_check(&mut self, t: &Expr) -> bool {
        self.count += 1;
        // A prime, so that the checks do not keep falling at one point of a short loop.
        self.count >= 61 && matches!(t.node(), Node::App(..) | Node::Fix(_) | Node::Id(_))
    }
}

impl<L, V: Data> Machine<'_, L, V> {
    /// Fails if the loop has been in this state before. `state` writes the state out as terms, or gives `None` if it cannot.
    fn check_state(
        &mut self,
        tail_calls: &mut TailCalls,
        t: &Expr,
        state: impl FnOnce(&Self) -> Option<Vec<Expr>>,
    ) -> Result<()> {
        let (spent, mut cycles) = (self.meter.spent(), std::mem::take(&mut self.cycles));
        tail_calls.count = 0;
        if tail_calls.loop_id == 0 {
            tail_calls.loop_id = spent;
        }
        let checked = cycles.check(spent, |hasher, max_nodes| {
            // Terms do not show which copies share one thunk, and that matters once there are effects.
            let hides_sharing = self.strategy() == Strategy::Need && !self.store.cells().is_empty();
            // Writing the state out may visit all that is in memory, so skip it if that is far more than we may hash.
            if hides_sharing || in_use() / 256 > max_nodes {
                return None;
            }
            let terms: Vec<_> = state(self)?.iter().map(Expr::unshared).collect();
            let nodes = terms.iter().map(Expr::weight).fold(0, usize::saturating_add);
            // A user's own construct may have state that we cannot see.
            if nodes > 4 * max_nodes || terms.iter().any(Expr::has_extensions) {
                return None;
            }
            (tail_calls.loop_id, terms).hash(hasher);
            Some(())
        });
        self.cycles = cycles;
        checked.map_err(|error| error.at(self.place_of(t)))
    }
}

impl<L> Machine<'_, L, Expr> {
    /// By substitution, the state is the store and the `pending` term, in which `t` is evaluated next.
    #[cold]
    pub(crate) fn check_for_cycle(
        &mut self,
        tail_calls: &mut TailCalls,
        t: &Expr,
        pending: impl FnOnce() -> Expr,
    ) -> Result<()> {
        self.check_state(tail_calls, t, |m| Some([&[pending()], m.store.cells()].concat()))
    }
}

impl<L> Machine<'_, L, Value> {
    /// With environments, the state is the store, and `t` with each free name replaced by what it is bound to.
    ///
    /// Under dynamic scope every binding is part of the state, since a callee may use any. `env` would also grow with every
    /// call, so now and then its shadowed bindings are dropped.
    #[cold]
    pub(crate) fn check_for_cycle(&mut self, tail_calls: &mut TailCalls, env: &mut Env, t: &Expr) -> Result<()> {
        let is_dynamic = self.scope() == Scope::Dynamic;
        if is_dynamic {
            self.until_sweep = self.until_sweep.saturating_sub(tail_calls.count as usize);
            if self.until_sweep == 0 {
                Trick::DynamicSweep.note();
                (*env, self.until_sweep) = env.without_shadowed();
            }
        }
        self.check_state(tail_calls, t, |m| {
            let mut state = [&[filled(t, env)], terms_of(&m.store).cells()].concat();
            if is_dynamic {
                if !m.strategy().is_eager() {
                    return None;
                }
                let (visible, _) = env.without_shadowed();
                for (x, _) in visible.iter() {
                    state.extend([Node::Id(x).into(), env.get(x)?.to_term()]);
                }
            }
            Some(state)
        })
    }
}
