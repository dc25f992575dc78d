//! The instructions. A function's registers are a window on one stack: `r0` is its own closure and, when it returns,
//! its result; its parameters come next. A call slides the window up to a register that the caller names.

use rungs_syntax::{Arith, Error, Expr, Num, Span};
use rustc_hash::FxHashMap;

use crate::convert::LambdaId;

pub type Reg = u32;
pub type Pc = u32;
pub type FunctionId = u32;

/// A comparison, as the set of outcomes that make it true: a bit each for less, equal and greater.
#[derive(Clone, Copy, Debug)]
pub struct Test(pub u8);

impl Test {
    pub const LESS: Test = Test(1);
    pub const EQUAL: Test = Test(2);
    pub const GREATER: Test = Test(4);

    pub fn opposite(self) -> Test {
        Test(self.0 ^ 7)
    }

    #[inline(always)]
    pub fn holds<T: Ord>(self, a: T, b: T) -> bool {
        self.0 >> (u8::from(a >= b) + u8::from(a > b)) & 1 == 1
    }
}

/// An instruction. If it has a result, that goes to its first register. An `i32` is a constant, encoded as a word.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Move(Reg, Reg),
    Constant(Reg, i64),
    /// Loads a number, by its index in [`Code::numbers`].
    BigConstant(Reg, u32),
    /// Builds a large pair or list, by its index in [`Code::data`].
    Data(Reg, u32),
    /// Loads a slot of the running function's closure.
    Captured(Reg, u32),

    Add(Reg, Reg, Reg),
    Sub(Reg, Reg, Reg),
    Mul(Reg, Reg, Reg),
    Div(Reg, Reg, Reg),
    Mod(Reg, Reg, Reg),
    Exp(Reg, Reg, Reg),
    AddConstant(Reg, Reg, i32),
    SubConstant(Reg, Reg, i32),
    MulConstant(Reg, Reg, i32),
    DivConstant(Reg, Reg, i32),
    ModConstant(Reg, Reg, i32),

    Compare(Test, Reg, Reg, Reg),
    /// Whether they are equal, or with `false` whether they are not.
    Equal(bool, Reg, Reg, Reg),
    And(Reg, Reg, Reg),
    Or(Reg, Reg, Reg),
    Not(Reg, Reg),

    Jump(Pc),
    /// A jump backwards, which costs fuel.
    Again(Pc),
    JumpIf(bool, Reg, Pc),
    JumpIfCompare(Test, Reg, Reg, Pc),
    JumpIfCompareConstant(Test, Reg, i32, Pc),
    JumpIfEqual(bool, Reg, Reg, Pc),
    JumpIfEqualConstant(bool, Reg, i32, Pc),

    Pair(Reg, Reg, Reg),
    Cons(Reg, Reg, Reg),
    Fst(Reg, Reg),
    Snd(Reg, Reg),
    Head(Reg, Reg),
    Tail(Reg, Reg),

    Closure(Reg, FunctionId),
    /// Calls any function with one argument: the result, the function, the argument.
    Call(Reg, Reg, Reg),
    TailCall(Reg, Reg),
    /// Calls a function that is known at compile time: the result, the closure, the entry. The arguments are in the
    /// registers after the result's. Until the code has been laid out, the last field is the function's number.
    CallKnown(Reg, Reg, Pc),
    /// The same as a tail call: the first register, a count, the entry. That many registers (the closure and the
    /// arguments) are moved down to `r0` onwards.
    TailCallKnown(Reg, u32, Pc),
    /// `fix` of any function. It is a tail call if `true`.
    Fix(bool, Reg, Reg),
    Return(Reg),
    Halt,

    /// A cell on the heap.
    New(Reg, Reg),
    /// A cell that is never collected, for a run whose store is wanted.
    NewInStore(Reg, Reg),
    /// Uses up the number of a location, for a cell that is kept in a register.
    SkipLocation,
    Deref(Reg, Reg),
    /// The location, and its new content.
    Set(Reg, Reg),
    /// Fails with an error, by its index in [`Code::errors`].
    Fail(u32),
    /// A `raise` that is outside every `try` of its own function. Inside one, it is compiled to a jump.
    Raise(Reg),
}

impl Op {
    pub(crate) fn arithmetic(op: Arith) -> fn(Reg, Reg, Reg) -> Op {
        match op {
            Arith::Plus => Op::Add,
            Arith::Minus => Op::Sub,
            Arith::Mult => Op::Mul,
            Arith::Div => Op::Div,
            Arith::Mod => Op::Mod,
            _ => Op::Exp,
        }
    }

    pub(crate) fn arithmetic_with_constant(op: Arith) -> Option<fn(Reg, Reg, i32) -> Op> {
        Some(match op {
            Arith::Plus => Op::AddConstant,
            Arith::Minus => Op::SubConstant,
            Arith::Mult => Op::MulConstant,
            Arith::Div => Op::DivConstant,
            Arith::Mod => Op::ModConstant,
            _ => return None,
        })
    }

    /// The register that it writes, and those that it reads. Closures and known calls read more than are listed here.
    pub fn registers(self) -> (Option<Reg>, [Option<Reg>; 2]) {
        use Op::*;
        match self {
            Constant(to, _) | BigConstant(to, _) | Data(to, _) | Closure(to, _) => (Some(to), [None; 2]),
            Captured(to, _) => (Some(to), [Some(0), None]),
            Move(to, a) | Not(to, a) | Fst(to, a) | Snd(to, a) | Head(to, a) | Tail(to, a) => {
                (Some(to), [Some(a), None])
            }
            New(to, a) | NewInStore(to, a) | Deref(to, a) | CallKnown(to, a, _) | Fix(_, to, a) => {
                (Some(to), [Some(a), None])
            }
            AddConstant(to, a, _)
            | SubConstant(to, a, _)
            | MulConstant(to, a, _)
            | DivConstant(to, a, _)
            | ModConstant(to, a, _) => (Some(to), [Some(a), None]),
            Add(to, a, b) | Sub(to, a, b) | Mul(to, a, b) | Div(to, a, b) | Mod(to, a, b) | Exp(to, a, b) => {
                (Some(to), [Some(a), Some(b)])
            }
            Compare(_, to, a, b) | Equal(_, to, a, b) | And(to, a, b) | Or(to, a, b) => (Some(to), [Some(a), Some(b)]),
            Pair(to, a, b) | Cons(to, a, b) | Call(to, a, b) => (Some(to), [Some(a), Some(b)]),
            JumpIf(_, a, _)
            | JumpIfCompareConstant(_, a, ..)
            | JumpIfEqualConstant(_, a, ..)
            | Return(a)
            | Raise(a) => (None, [Some(a), None]),
            JumpIfCompare(_, a, b, _) | JumpIfEqual(_, a, b, _) | TailCall(a, b) | Set(a, b) => {
                (None, [Some(a), Some(b)])
            }
            TailCallKnown(first, count, _) => (None, [Some(first), Some(first + count - 1)]),
            Jump(_) | Again(_) | Halt | SkipLocation | Fail(_) => (None, [None; 2]),
        }
    }

    /// What may run after this instruction, if it is at `pc`: the next instruction, and the target of its jump.
    pub fn successors(mut self, pc: Pc) -> [Option<Pc>; 2] {
        match self {
            Op::Jump(to) | Op::Again(to) => [None, Some(to)],
            Op::TailCall(..)
            | Op::TailCallKnown(..)
            | Op::Fix(true, ..)
            | Op::Return(_)
            | Op::Fail(_)
            | Op::Raise(_)
            | Op::Halt => [None; 2],
            _ => [Some(pc + 1), self.target().copied()],
        }
    }

    /// The target of a forward jump, so that it can be patched.
    pub(crate) fn target(&mut self) -> Option<&mut Pc> {
        match self {
            Op::Jump(to) | Op::JumpIf(.., to) | Op::JumpIfCompare(.., to) | Op::JumpIfCompareConstant(.., to) => {
                Some(to)
            }
            Op::JumpIfEqual(.., to) | Op::JumpIfEqualConstant(.., to) => Some(to),
            _ => None,
        }
    }
}

#[derive(Debug, Default)]
pub struct Code {
    pub ops: Vec<Op>,
    /// For each instruction, the source span of the term that it came from.
    pub spans: Vec<Span>,
    pub functions: Vec<Function>,
    pub numbers: Vec<Num>,
    pub data: Vec<Expr>,
    pub errors: Vec<Error>,
    /// The handler for each call inside a `try`, by the call's address. Entering a `try` is free; a `raise` looks here.
    pub handlers: FxHashMap<Pc, Handler>,
    /// Whether the program has a `raise` anywhere.
    pub has_raise: bool,
    /// The most registers that any function uses.
    pub registers: usize,
}

/// Where a function continues if one of its calls raises.
#[derive(Clone, Copy, Debug)]
pub struct Handler {
    pub entry: Pc,
    /// Receives the value that was raised.
    pub register: Reg,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub entry: Pc,
    pub arity: u32,
    pub(crate) lambda: LambdaId,
    /// Where the code for `fix` of it starts, once that has been compiled.
    pub unfolding: Option<Pc>,
    /// For each slot of its closure: where the function that makes the closure has that variable, and what is known of it.
    pub captures: Vec<(Place, Known)>,
}

#[derive(Clone, Copy, Debug)]
pub enum Place {
    Register(Reg),
    Captured(u32),
}

/// What the compiler knows of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    Nothing,
    /// It is a closure of this function.
    Function(FunctionId),
    /// The same, but it is the `g` of `fix (lambda g in …)`, by which the function calls itself. It prints as that
    /// `fix`.
    Recursive(FunctionId),
    /// It holds some function, and stands for `fix` of that, which is evaluated at each use.
    Unfolds,
    /// It names a cell that is kept in a register, so it holds the cell's content.
    Cell,
    /// It names a loop, so a use of it is a jump to this address.
    Loop(Pc),
}
