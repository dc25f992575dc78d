//! The instructions. A function's registers are a window on one stack: `r0` is its own closure and, when it returns,
//! its result; its parameters come next. A call slides the window up to a register that the caller names.

use rungs_syntax::{Arith, Error, Expr, Num, Span};
use rustc_hash::FxHashMap;

use crate::convert::LambdaId;

pub type Reg = u32;
pub type Pc = u32;
pub type FunctionId = u32;

/// A set of the ways in which two numbers may compare: a bit each for less, equal and greater.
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

/// The first register is the one written. An `i32` is a small constant, as a word.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Move(Reg, Reg),
    Constant(Reg, i64),
    /// A number of [`Code::numbers`].
    BigConstant(Reg, u32),
    /// A large pair or list of [`Code::data`].
    Data(Reg, u32),
    /// A slot of the running function's closure.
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
    /// Any function, with one argument.
    Call(Reg, Reg, Reg),
    TailCall(Reg, Reg),
    /// A function whose code is known, with all its arguments in the registers after the first. Until the code has been
    /// placed, the last field is the function's number.
    CallKnown(Reg, Reg, Pc),
    /// The same in place of the running function: so many registers, from this one on, become the first.
    TailCallKnown(Reg, u32, Pc),
    /// `fix` of any function; in place of the running one if `true`.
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
    /// An error of [`Code::errors`].
    Fail(u32),
    /// A `raise` that no `try` of its own function is around. Inside one it is a jump.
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

    /// The register that it writes, and those that it names to read. Closures and known calls read others too.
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

    /// Where its function may go on, if it stands at `pc`: to the next instruction, and by a jump.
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

    /// Where it may jump forward to.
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
    /// Of the term that each instruction came from.
    pub spans: Vec<Span>,
    pub functions: Vec<Function>,
    pub numbers: Vec<Num>,
    pub data: Vec<Expr>,
    pub errors: Vec<Error>,
    /// By the place of each call that is inside a `try`. To enter a `try` costs nothing; a `raise` looks here.
    pub handlers: FxHashMap<Pc, Handler>,
    /// Whether the program has a `raise` anywhere.
    pub has_raise: bool,
    /// The most registers that any function uses.
    pub registers: usize,
}

/// Where a function goes on if a call raises.
#[derive(Clone, Copy, Debug)]
pub struct Handler {
    pub entry: Pc,
    /// For the value that was raised.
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
    /// The same, under the name that the function's own `fix` gave it. It prints as that `fix`.
    Recursive(FunctionId),
    /// It holds some function, and stands for `fix` of that, which is evaluated at each use.
    Unfolds,
    /// It holds what its cell would.
    Cell,
    /// To use it is to go here.
    Loop(Pc),
}
