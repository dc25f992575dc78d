//! Taking turns with the vm. Whenever the vm has made a call or begun a turn of a loop, compiled code takes over from
//! there; whenever that suspends, the vm does.

use rungs_vm::internal::Machine;
use rungs_vm::internal::word::Word;
use rungs_vm::{Result, Value};

use crate::context::{Exit, Site};
use crate::enter::{Compiled, STACK};
use crate::jit::Jit;

/// The size of the spill buffer. Its pages cost no memory until they are written.
const SPILL_BUFFER_WORDS: usize = 8 << 20;

/// When to compile.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    /// The fuel that the program must use first.
    pub(crate) warm_up: u64,
    /// How often the vm must then reach a function or a loop before it is compiled.
    pub(crate) visits: u32,
    /// For tests of the collector.
    pub(crate) spare: Option<usize>,
}

impl Policy {
    pub(crate) const EAGER: Policy = Policy { warm_up: 0, visits: 0, spare: None };
    pub(crate) const WHEN_HOT: Policy = Policy { warm_up: 60_000, visits: 50, spare: None };
}

enum EntryState {
    Visited(u32),
    Compiled(Compiled),
    LeftToTheVm,
}

pub(crate) fn run(machine: &mut Machine, policy: Policy) -> Result<Value> {
    while machine.spent() < policy.warm_up {
        machine.fast::<false>();
        if let Some(value) = machine.slow_step()? {
            return Ok(value);
        }
    }
    match Jit::new(machine.has_integers()) {
        Ok(jit) => stacker::grow(STACK, || take_turns(machine, jit, policy)),
        Err(_) if policy.warm_up > 0 => machine.run(),
        Err(error) => Err(error),
    }
}

fn take_turns(machine: &mut Machine, mut jit: Jit, policy: Policy) -> Result<Value> {
    machine.reserve(policy.spare)?;
    let (mut entry_states, mut spill_buffer, mut is_at_entry) =
        (Vec::new(), vec![0; SPILL_BUFFER_WORDS], machine.pc() == 1);
    loop {
        if is_at_entry {
            entry_states.resize_with(machine.code().ops.len(), || EntryState::Visited(0));
            let entry_state = &mut entry_states[machine.pc() as usize];
            match entry_state {
                EntryState::Visited(visits) if *visits < policy.visits => *visits += 1,
                EntryState::Visited(_) => match jit.compile(machine.code(), machine.pc()) {
                    // A system may forbid generated code. That is an error only if the caller asked for native code
                    // from the start; otherwise the vm finishes the run.
                    Err(_) if policy.warm_up > 0 => return machine.run(),
                    compiled => *entry_state = compiled?.map_or(EntryState::LeftToTheVm, EntryState::Compiled),
                },
                _ => {}
            }
            if let EntryState::Compiled(compiled) = entry_state {
                match jit.run(compiled, machine.code().functions.len(), machine.state_mut(), &mut spill_buffer) {
                    Exit::Suspended(length) => resume(machine, &jit.sites, &spill_buffer[..length])?,
                    Exit::Returned(result) => machine.return_with(result),
                    Exit::Raised(value, origin) => machine.unwind(value, origin)?,
                }
            }
        }
        is_at_entry = machine.fast::<true>();
        if !is_at_entry && let Some(value) = machine.slow_step()? {
            return Ok(value);
        }
    }
}

/// Gives the vm a frame for each function that has suspended. The innermost spilled first, so the buffer is read
/// backwards.
fn resume(machine: &mut Machine, sites: &[Site], mut spill_buffer: &[i64]) -> Result<()> {
    while let Some((&site, rest)) = spill_buffer.split_last() {
        let Site { pc, registers, waits_for } = &sites[site as usize];
        let values;
        (spill_buffer, values) = rest.split_at(rest.len() - registers.len());
        machine.restore_frame(*pc, registers.iter().copied().zip(values.iter().map(|&value| Word(value))));
        if let Some(to) = *waits_for {
            machine.push_frame(to)?;
        }
    }
    Ok(())
}
