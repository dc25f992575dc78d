//! What a driver does when one evaluation keeps going on to last premises. Only such a loop can run for ever in a bounded
//! depth, so this is where a run is watched for coming back to a state.

use std::hash::Hash;

use rungs_syntax::internal::Trick;
use rungs_syntax::internal::memory::in_use;
use rungs_syntax::{Expr, Node, Result};

use crate::readback::{filled, terms_of};
use crate::{Data, Env, Machine, Scope, Strategy, Value};

/// The last premises of one evaluation.
#[derive(Default)]
pub(crate) struct TailCalls {
    count: u32,
    /// The fuel that was spent at its first pause, which tells it from every other evaluation.
    mark: u64,
}

impl TailCalls {
    /// Counts one, and says whether to pause at `t`. That is only ever at a call, or a turn of a `fix`.
    #[inline(always)]
    pub(crate) fn should_check(&mut self, t: &Expr) -> bool {
        self.count += 1;
        self.count >= 61 && matches!(t.node(), Node::App(..) | Node::Fix(_) | Node::Id(_))
    }
}

impl<L, V: Data> Machine<'_, L, V> {
    /// Shows the watch a state, as terms. All that is in memory is a bound on the work of making them.
    fn check_state(
        &mut self,
        tail_calls: &mut TailCalls,
        t: &Expr,
        state: impl FnOnce(&Self) -> Option<Vec<Expr>>,
    ) -> Result<()> {
        let (spent, mut cycles) = (self.meter.spent(), std::mem::take(&mut self.cycles));
        *tail_calls = TailCalls { count: 0, mark: if tail_calls.mark == 0 { spent } else { tail_calls.mark } };
        let looked = cycles.check(spent, |hasher, most| {
            // Which copies of a term are one thunk does not show in the terms, and matters once there are effects.
            let is_told_by_terms = self.strategy() != Strategy::Need || self.store.cells().is_empty();
            let terms = (in_use() / 256 <= most && is_told_by_terms).then(|| state(self))??;
            let terms = Vec::from_iter(terms.iter().map(Expr::unshared));
            let weight = terms.iter().map(Expr::weight).fold(0, usize::saturating_add);
            // A construct from outside may have a state of its own.
            let is_whole = !terms.iter().any(Expr::has_extensions);
            (weight <= 4 * most && is_whole).then(|| (tail_calls.mark, terms).hash(hasher))
        });
        self.cycles = cycles;
        looked.map_err(|error| error.at(self.place_of(t)))
    }
}

impl<L> Machine<'_, L, Expr> {
    /// By substitution, the state is the store and the term that is `pending`, in which `t` is next.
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
    /// In an environment, the state is the term with what its names stand for, and the store.
    ///
    /// Under dynamic scope every name counts, since a callee may use any. And `env` would grow with every turn, so now
    /// and then it is swept of the bindings that nothing can see.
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
                let (visible, _) = Some(env.without_shadowed()).filter(|_| m.strategy().is_eager())?;
                for (x, _) in visible.iter() {
                    state.extend([Node::Id(x).into(), env.get(x)?.to_term()]);
                }
            }
            Some(state)
        })
    }
}
