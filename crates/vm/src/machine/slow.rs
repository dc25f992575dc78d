//! The slow path: every case that the inner loop does not handle. Arithmetic and errors go through the same functions
//! as in `eval`, so the two agree.

use rungs_core::Data;
use rungs_core::internal::primitives::arithmetic;
use rungs_core::internal::stuck::mismatch;
use rungs_syntax::{Arith, Error, ErrorKind, Expr, Node, Num, Result};

use super::word::{CLOSURE, CONS, PAIR, PARTIAL};
use super::{Machine, Word};
use crate::code::{Op, Pc, Reg, Test};

impl Machine {
    /// Either executes `op`, or gets the fuel or memory that the inner loop needs to try it again.
    pub(super) fn slow(&mut self, op: Op) -> Result<()> {
        let r = |register: Reg| self.stack[self.base + register as usize];
        let small = |k: i32| Word(k.into());
        match op {
            Op::Add(to, a, b) => self.arithmetic(Arith::Plus, to, r(a), r(b)),
            Op::Sub(to, a, b) => self.arithmetic(Arith::Minus, to, r(a), r(b)),
            Op::Mul(to, a, b) => self.arithmetic(Arith::Mult, to, r(a), r(b)),
            Op::Div(to, a, b) => self.arithmetic(Arith::Div, to, r(a), r(b)),
            Op::Mod(to, a, b) => self.arithmetic(Arith::Mod, to, r(a), r(b)),
            Op::ModConstant(to, a, k) => self.arithmetic(Arith::Mod, to, r(a), small(k)),
            Op::Raise(a) => self.unwind(r(a), self.pc as Pc),
            Op::Exp(to, a, b) => self.arithmetic(Arith::Exp, to, r(a), r(b)),
            Op::AddConstant(to, a, k) => self.arithmetic(Arith::Plus, to, r(a), small(k)),
            Op::SubConstant(to, a, k) => self.arithmetic(Arith::Minus, to, r(a), small(k)),
            Op::MulConstant(to, a, k) => self.arithmetic(Arith::Mult, to, r(a), small(k)),
            Op::DivConstant(to, a, k) => self.arithmetic(Arith::Div, to, r(a), small(k)),
            Op::BigConstant(to, n) => self.write_number(to, self.program.code.numbers[n as usize].clone()),
            Op::Data(to, n) => self.data(to, self.program.code.data[n as usize].clone()),

            Op::NewInStore(to, a) => {
                let (content, l) = (r(a), Word::location(self.store.len()));
                self.grow_store()?;
                self.store.push(content);
                self.write_result(to, l);
                Ok(())
            }
            Op::Deref(to, l) => self.store_index(r(l)).map(|l| self.write_result(to, self.store[l])),
            Op::Set(l, a) => {
                let (l, content) = (self.store_index(r(l))?, r(a));
                (self.store[l], self.pc) = (content, self.pc + 1);
                Ok(())
            }

            Op::Compare(test, to, a, b) => {
                self.compare(test, r(a), r(b)).map(|holds| self.write_result(to, Word::boolean(holds)))
            }
            Op::JumpIfCompare(test, a, b, to) => self.compare(test, r(a), r(b)).map(|holds| self.jump_if(holds, to)),
            Op::JumpIfCompareConstant(test, a, k, to) => {
                self.compare(test, r(a), small(k)).map(|holds| self.jump_if(holds, to))
            }
            Op::Equal(wanted, to, a, b) => {
                self.equal(r(a), r(b)).map(|equal| self.write_result(to, Word::boolean(equal == wanted)))
            }
            Op::JumpIfEqual(wanted, a, b, to) => self.equal(r(a), r(b)).map(|equal| self.jump_if(equal == wanted, to)),

            // These reach the slow path only when they fail, so all that is left is to make the error.
            Op::And(_, a, b) | Op::Or(_, a, b) => {
                self.shallow_value(r(a)).boolean().and(self.shallow_value(r(b)).boolean()).map(drop)
            }
            Op::Not(_, a) | Op::JumpIf(_, a, _) => self.shallow_value(r(a)).boolean().map(drop),
            Op::Fst(_, a) | Op::Snd(_, a) => self.shallow_value(r(a)).sides().map(drop),
            Op::Head(_, a) | Op::Tail(_, a) => self.shallow_value(r(a)).uncons().map(drop),
            Op::Fail(error) => Err(self.program.code.errors[error as usize].clone()),
            Op::Call(_, f, _) | Op::TailCall(f, _) | Op::Fix(_, _, f) if !r(f).is_function() => {
                Err(mismatch("a function", &self.shallow_value(r(f))))
            }

            Op::Fix(is_tail, to, f) => self.fix(is_tail, to, r(f)),
            Op::Call(to, ..) => {
                self.refuel()?;
                self.make_room_to_call(to)?;
                self.make_room(3)
            }
            Op::CallKnown(to, ..) => {
                self.refuel()?;
                self.make_room_to_call(to)
            }
            Op::Closure(_, function) => {
                self.make_room(1 + self.program.code.functions[function as usize].captures.len())
            }
            Op::Pair(..) | Op::Cons(..) | Op::New(..) => self.make_room(2),
            _ => {
                self.refuel()?;
                self.make_room(3)
            }
        }
    }

    fn write_result(&mut self, to: Reg, word: Word) {
        self.stack[self.base + to as usize] = word;
        self.pc += 1;
    }

    fn jump_if(&mut self, is_taken: bool, to: Pc) {
        self.pc = if is_taken { to as usize } else { self.pc + 1 };
    }

    fn write_number(&mut self, to: Reg, n: Num) -> Result<()> {
        let word = self.heap.number(n);
        self.write_result(to, word);
        self.make_room(0)
    }

    /// The index in the store of the location `l`. Only a literal location in the program can be out of range.
    fn store_index(&self, l: Word) -> Result<usize> {
        let l = self.shallow_value(l).location()?;
        if l < self.store.len() {
            Ok(l)
        } else {
            Err(Error::new(ErrorKind::Mismatch, format!("this store has no <loc {l}>")))
        }
    }

    /// Lays `t` out on the heap, each pair or cons before its parts.
    fn data(&mut self, to: Reg, t: Expr) -> Result<()> {
        self.meter.poll_limits(t.weight() as u64)?;
        self.make_room(t.weight())?;
        let (root, heap) = (self.heap.free, &mut self.heap);
        let mut worklist = vec![(&t, root)];
        heap.free += 1;
        while let Some((t, place)) = worklist.pop() {
            heap.words[place] = match t.node() {
                Node::Pair(a, b) | Node::Cons(a, b) => {
                    worklist.extend([(b, heap.free + 1), (a, heap.free)]);
                    heap.free += 2;
                    Word::tagged(if let Node::Pair(..) = t.node() { PAIR } else { CONS }, heap.free - 2)
                }
                Node::Num(n) => heap.number(n.clone()),
                Node::Boolean(b) => Word::boolean(*b),
                Node::Nil => Word::NIL,
                _ => Word::UNIT,
            };
        }
        self.write_result(to, self.heap.words[root]);
        Ok(())
    }

    fn arithmetic(&mut self, op: Arith, to: Reg, a: Word, b: Word) -> Result<()> {
        let (a, b) = (self.shallow_value(a), self.shallow_value(b));
        self.refund_fuel();
        let n = arithmetic(op, a.number()?, b.number()?, self.program.minus, &mut self.meter)?;
        self.write_number(to, n)
    }

    fn compare(&mut self, test: Test, a: Word, b: Word) -> Result<bool> {
        let (a, b) = (self.shallow_value(a), self.shallow_value(b));
        let (a, b) = (a.number()?, b.number()?);
        self.meter.poll_limits(a.bits() as u64 / 1024)?;
        Ok(test.holds(a, b))
    }

    fn equal(&mut self, mut a: Word, mut b: Word) -> Result<bool> {
        let mut later = Vec::new();
        self.refund_fuel();
        loop {
            let same = match a.tag() {
                _ if a.is_immediate() || a.tag() != b.tag() => a == b,
                PAIR | CONS => {
                    self.meter.spend(1)?;
                    let side = |word: Word, n| self.heap.words[word.index() + n];
                    later.push((side(a, 1), side(b, 1)));
                    (a, b) = (side(a, 0), side(b, 0));
                    continue;
                }
                CLOSURE | PARTIAL => false,
                _ => self.compare(Test::EQUAL, a, b)?,
            };
            match later.pop() {
                Some(next) if same => (a, b) = next,
                _ => return Ok(same),
            }
        }
    }

    /// Runs `fix f`: calls the unfolding of `f` with the arguments that `f` already has, and then `f` itself.
    fn fix(&mut self, is_tail: bool, to: Reg, f: Word) -> Result<()> {
        let mut closure = f;
        let mut given = 0;
        while closure.tag() == PARTIAL {
            (closure, given) = (self.heap.words[closure.index() + 1], given + 1);
        }
        let entry = self.program.unfolding(self.heap.function(closure), given, &mut self.meter)?;
        self.refuel()?;
        self.make_room_to_call(to)?;
        if !is_tail {
            self.push_frame(to)?;
        }
        let (registers, mut partial) = (&mut self.stack[self.base..][..given as usize + 2], f);
        (registers[0], registers[given as usize + 1]) = (closure, f);
        for register in registers[1..=given as usize].iter_mut().rev() {
            (*register, partial) = (self.heap.words[partial.index() + 2], self.heap.words[partial.index() + 1]);
        }
        (self.pc, self.fuel) = (entry as usize, self.fuel - 1);
        Ok(())
    }
}
