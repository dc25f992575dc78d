//! `try` and `raise`. A `try` has no instruction. A `raise` in its body is a jump to the handler. Each call in its body
//! goes into a table, where the handler is looked up if the callee raises.

use rungs_syntax::Result;

use super::{Emitter, Goal};
use crate::code::{Handler, Op, Pc, Reg};
use crate::code::{Known, Place};
use crate::convert::{Id, Var};

/// A `try` whose body is being compiled. Its `jumps` and `calls` still need the address of the handler.
pub(super) struct OpenTry {
    /// Receives the value that is raised.
    register: Reg,
    jumps: Vec<Pc>,
    pub(super) calls: Vec<Pc>,
}

impl Emitter<'_> {
    #[inline(never)]
    pub(super) fn try_catch(&mut self, id: Id, body: Id, x: Var, handler: Id, goal: Goal) -> Result<()> {
        let register = self.next_register;
        self.tries.push(OpenTry { register, jumps: Vec::new(), calls: Vec::new() });
        // The body may make no tail call, which would discard the frame that has the handler.
        self.term(body, if goal == Goal::Return { Goal::Register(register) } else { goal })?;
        let open = self.tries.pop().expect("each `try` in the body has been closed");
        let past_the_handler = self.emit(if goal == Goal::Return { Op::Return(register) } else { Op::Jump(0) }, id)?;

        for jump in open.jumps {
            self.patch_jump(jump);
        }
        let entry = self.here();
        self.code.handlers.extend(open.calls.into_iter().map(|call| (call, Handler { entry, register })));
        self.next_register = register + 1;
        self.variables.insert(x, (Place::Register(register), Known::Nothing));
        self.term(handler, goal)?;
        self.next_register = register;
        self.patch_jump(past_the_handler);
        Ok(())
    }

    pub(super) fn raise(&mut self, id: Id, a: Id) -> Result<()> {
        let (mark, value) = (self.next_register, self.operand(a)?);
        match self.tries.last().map(|open| open.register) {
            Some(register) => {
                self.deliver(value, Goal::Register(register), id)?;
                let jump = self.emit(Op::Jump(0), id)?;
                if let Some(open) = self.tries.last_mut() {
                    open.jumps.push(jump);
                }
            }
            None => drop(self.emit(Op::Raise(value), id)?),
        }
        self.next_register = mark;
        Ok(())
    }
}
