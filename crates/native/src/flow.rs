//! Liveness analysis. It finds the instructions that can be reached from an entry, and the registers that are live at
//! each: those that may be read before they are next written. Only these need to be spilled when the code suspends.

use std::collections::{BTreeMap, BTreeSet};

use rungs_vm::internal::{Code, FunctionId, Op, Pc, Place, Reg};

/// Code beyond these would take longer to compile than it is likely to run, and stays on the vm.
const MAX_INSTRUCTIONS: usize = 3000;
const MAX_TOTAL_LIVE: usize = 40_000;
const MAX_PARAMETERS: u32 = 64;

/// The registers that are live just before each reachable instruction.
pub(crate) type Liveness = BTreeMap<Pc, BTreeSet<Reg>>;

/// The function whose code starts at `entry`. Functions are laid out in the order of their numbers.
pub(crate) fn function_at(code: &Code, entry: Pc) -> Option<FunctionId> {
    code.functions.binary_search_by_key(&entry, |function| function.entry).ok().map(|id| id as FunctionId)
}

pub(crate) fn analyse(code: &Code, entry: Pc) -> Option<Liveness> {
    let successors = |pc: Pc| code.ops[pc as usize].successors(pc).into_iter().flatten();
    let (mut flow, mut worklist) = (Liveness::new(), vec![entry]);
    while let Some(pc) = worklist.pop() {
        if flow.insert(pc, BTreeSet::new()).is_none() {
            worklist.extend(successors(pc).chain(code.handlers.get(&pc).map(|handler| handler.entry)));
        }
    }
    let has_too_many = function_at(code, entry).is_some_and(|id| code.functions[id as usize].arity > MAX_PARAMETERS);
    if flow.len() > MAX_INSTRUCTIONS || has_too_many {
        return None;
    }

    // Backwards, until nothing changes. A second pass carries what is live round a loop.
    let (backwards, mut total) = (flow.keys().rev().copied().collect::<Vec<_>>(), 0);
    loop {
        let before = total;
        for &pc in &backwards {
            let op = code.ops[pc as usize];
            let after = successors(pc).flat_map(|next| &flow[&next]).copied();
            let live: BTreeSet<_> = after
                .filter(|r| Some(*r) != op.registers().0)
                .chain(reads(code, op))
                .chain(live_in_handler(code, &flow, pc))
                .collect();
            total += live.len() - flow[&pc].len();
            flow.insert(pc, live);
            if total > MAX_TOTAL_LIVE {
                return None;
            }
        }
        if total == before {
            return Some(flow);
        }
    }
}

/// The registers that must outlast the call at `pc`, in case it raises.
pub(crate) fn live_in_handler<'a>(code: &'a Code, flow: &'a Liveness, pc: Pc) -> impl Iterator<Item = Reg> + 'a {
    code.handlers
        .get(&pc)
        .into_iter()
        .flat_map(|handler| flow[&handler.entry].iter().copied().filter(|it| *it != handler.register))
}

fn reads(code: &Code, op: Op) -> Vec<Reg> {
    let unnamed: Vec<Reg> = match op {
        Op::Closure(_, id) => {
            let register = |place| if let Place::Register(register) = place { register } else { 0 };
            code.functions[id as usize].captures.iter().map(|(place, _)| register(*place)).collect()
        }
        Op::CallKnown(to, _, entry) => {
            let arity = function_at(code, entry).map_or(0, |id| code.functions[id as usize].arity);
            (to + 1..=to + arity).collect()
        }
        Op::TailCallKnown(first, count, _) => (first..first + count).collect(),
        _ => Vec::new(),
    };
    op.registers().1.into_iter().flatten().chain(unnamed).collect()
}
