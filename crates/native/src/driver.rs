//! Taking turns with the vm. Whenever the vm has made a call or begun a turn of a loop, compiled code takes over from
//! there; whenever that suspends, the vm does.

use rungs_vm::internal::Machine;
use rungs_vm::internal::word::Word;
use rungs_vm::{Result, Value};

use crate::context::{Exit, Site};
use crate::enter::{Compiled, STACK};
use crate::jit::Jit;

/// The words that suspending functions may write. They cost no memory until they are written.
const NOTES: usize = 8 << 20;

/// When to compile.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    /// The fuel that the program must use first.
    pub(crate) warm_up: u64,
    /// How often the vm must then have come to a place.
    pub(crate) visits: u32,
    /// For tests of the collector.
    pub(crate) spare: Option<usize>,
}

impl Policy {
    pub(crate) const EAGER: Policy = Policy { warm_up: 0, visits: 0, spare: None };
    pub(crate) const WHEN_HOT: Policy = Policy { warm_up: 60_000, visits: 50, spare: None };
}

enum Place {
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
    let (mut places, mut notes, mut has_arrived) = (Vec::new(), vec![0; NOTES], machine.pc() == 1);
    loop {
        if has_arrived {
            places.resize_with(machine.code().ops.len(), || Place::Visited(0));
            let place = &mut places[machine.pc() as usize];
            match place {
                Place::Visited(visits) if *visits < policy.visits => *visits += 1,
                Place::Visited(_) => match jit.compile(machine.code(), machine.pc()) {
                    // A system may forbid new machine code, and only one who asked for it need know.
                    Err(_) if policy.warm_up > 0 => return machine.run(),
                    compiled => *place = compiled?.map_or(Place::LeftToTheVm, Place::Compiled),
                },
                _ => {}
            }
            if let Place::Compiled(compiled) = place {
                match jit.run(compiled, machine.code().functions.len(), machine.state_mut(), &mut notes) {
                    Exit::Suspended(length) => resume(machine, &jit.sites, &notes[..length])?,
                    Exit::Returned(result) => machine.return_with(result),
                    Exit::Raised(value, origin) => machine.unwind(value, origin)?,
                }
            }
        }
        has_arrived = machine.fast::<true>();
        if !has_arrived && let Some(value) = machine.slow_step()? {
            return Ok(value);
        }
    }
}

/// Gives the vm a frame for each function that has suspended. The innermost wrote first, so the notes are read backwards.
fn resume(machine: &mut Machine, sites: &[Site], mut notes: &[i64]) -> Result<()> {
    while let Some((&site, rest)) = notes.split_last() {
        let Site { pc, registers, waits_for } = &sites[site as usize];
        let values;
        (notes, values) = rest.split_at(rest.len() - registers.len());
        machine.restore_frame(*pc, registers.iter().copied().zip(values.iter().map(|&value| Word(value))));
        waits_for.map_or(Ok(()), |to| machine.push_frame(to))?;
    }
    Ok(())
}
