//! IMP as its rules have it: `H, s -> H', s'`, with one heap and nothing else. A function is only its text.

use std::hash::Hash;

use rungs_core::internal::check_printable;
use rungs_core::internal::primitives::arithmetic;
use rungs_core::{Data, Env, Minus, Value};
use rungs_syntax::internal::budget::{CycleDetector, Meter};
use rungs_syntax::internal::memory::in_use;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Expr, Limits, Name, Node, Result};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::print::{Functions, brief};
use crate::{Calls, Heap, Listener, Step, heed};

/// What is left to do, last first.
enum Work {
    Run(Expr),
    PutBack(Name, Value),
}

struct Machine {
    calls: Calls,
    heap: FxHashMap<Name, Value>,
    work: Vec<Work>,
    meter: Meter,
}

pub(crate) fn run(program: &Expr, calls: Calls, limits: &Limits, mut listener: Option<Listener<'_>>) -> Result<Heap> {
    let (mut seen, functions) = (FxHashSet::default(), Functions::of(program));
    let mentioned =
        program.walk().filter_map(|t| if let Node::Id(x) = t.node() { Some(*x) } else { t.node().binder() });
    let names: Vec<Name> = mentioned.filter(|&x| seen.insert(x)).collect();
    let (heap, meter) = (names.iter().map(|&x| (x, 0.into())).collect(), Meter::for_program(limits, program.weight()));
    let mut m = Machine { calls, heap, work: vec![Work::Run(program.clone())], meter };
    let mut cycles = CycleDetector::default();
    while let Some(work) = m.work.pop() {
        if let Work::Run(s) = &work
            && matches!(s.node(), Node::While(..) | Node::App(..))
        {
            let looked =
                cycles.check(m.meter.spent(), |hasher, most| m.state(most).map(|it| (s.address(), it).hash(hasher)));
            looked.map_err(|error| error.at(s.span()))?;
        }
        match &work {
            Work::Run(s) => m.statement(s).map_err(|error| error.at(s.span()))?,
            Work::PutBack(x, old) => drop(m.heap.insert(*x, old.clone())),
        }
        let Some(listen) = &mut listener else { continue };
        let statement = match work {
            Work::Run(s) if matches!(s.node(), Node::Assign(..) | Node::App(..)) => brief(&s),
            Work::Run(_) => continue,
            Work::PutBack(x, _) => format!("put {x} back"),
        };
        heed(listen(Step { statement, heap: Heap::brief(names.iter().map(|x| (*x, &m.heap[x])), &functions) }))?;
    }
    check_printable(&m.heap.values().cloned().collect::<Vec<_>>().into(), &mut m.meter)?;
    Ok(Heap::whole(names.iter().map(|x| (*x, &m.heap[x])), &functions))
}

impl Machine {
    /// All that the rest of the run depends on, if that has no more than about `most` nodes.
    fn state(&self, most: usize) -> Option<Vec<(usize, Expr)>> {
        let bound = |x: &Name, v: &Value| (x.id() as usize, v.to_term());
        let work = self.work.iter().map(|work| match work {
            Work::Run(s) => (s.address(), Node::Skip.into()),
            Work::PutBack(x, old) => bound(x, old),
        });
        let is_small = in_use() / 256 + self.work.len() <= most;
        let state: Vec<_> = is_small.then(|| work.chain(self.heap.iter().map(|(x, v)| bound(x, v))).collect())?;
        (state.iter().map(|(_, t)| t.weight()).fold(0, usize::saturating_add) <= 4 * most).then_some(state)
    }

    fn statement(&mut self, s: &Expr) -> Result<()> {
        self.meter.spend(1).and_then(|()| self.meter.check_depth(self.work.len()))?;
        match s.node() {
            // H, x = e -> H[x ↦ v], skip
            Node::Assign(x, e) => {
                let v = self.expression(e)?;
                self.heap.extend(if let Node::Id(x) = x.node() { Some((*x, v)) } else { None });
            }
            Node::Seq(a, b) => self.work.extend([Work::Run(b.clone()), Work::Run(a.clone())]),
            Node::If(test, yes, no) => {
                let branch = if self.holds(test)? { yes } else { no };
                self.work.push(Work::Run(branch.clone()));
            }
            // H, while e { s } -> H, s; while e { s }, if e holds
            Node::While(test, body) => {
                let turn = self.holds(test)?.then(|| [Work::Run(s.clone()), Work::Run(body.clone())]);
                self.work.extend(turn.into_iter().flatten());
            }
            // H, f(v) -> H, x = v; s, where f is fun x { s }; and to restore, x = the old x after that
            Node::App(f, a) => {
                let (f, v) = (self.expression(f)?, self.expression(a)?);
                let (x, body, _) = f.function()?.open();
                let old = self.heap.insert(x, v);
                if self.calls == Calls::Restore
                    && let Some(old) = old
                {
                    self.work.push(Work::PutBack(x, old));
                }
                self.work.push(Work::Run(body));
            }
            _ => {}
        }
        Ok(())
    }

    fn holds(&mut self, test: &Expr) -> Result<bool> {
        Ok(*self.expression(test)?.number()? > 0.into())
    }

    /// `H; e => v`
    fn expression(&mut self, e: &Expr) -> Result<Value> {
        self.meter.spend(1)?;
        let value = deep(|| match e.node() {
            Node::Num(n) => Ok(n.clone().into()),
            Node::Id(x) => Ok(self.heap[x].clone()),
            Node::Arith(op, a, b) => {
                let (a, b) = (self.expression(a)?, self.expression(b)?);
                Ok(arithmetic(*op, a.number()?, b.number()?, Minus::Int, &mut self.meter)?.into())
            }
            Node::Pair(a, b) => Ok((self.expression(a)?, self.expression(b)?).into()),
            Node::Fst(p) => Ok(self.expression(p)?.sides()?.0.clone()),
            Node::Snd(p) => Ok(self.expression(p)?.sides()?.1.clone()),
            _ => Value::closure(e, Env::new()),
        });
        value.map_err(|error| error.at(e.span()))
    }
}
