//! All that the inner loop leaves. Numbers and errors go through the same functions as in `eval`, so they are the same.

use rungs_core::Data;
use rungs_core::internal::{arithmetic, mismatch};
use rungs_syntax::internal::Tally;
use rungs_syntax::{Arith, Error, ErrorKind, Num, Result};

use super::word::{CLOSURE, CONS, PAIR, PARTIAL};
use super::{Frame, Machine, Word};
use crate::code::{Op, Pc, Reg, Test};

impl Machine {
    /// Either carries `op` out, or makes it possible for the inner loop to.
    pub(super) fn slow(&mut self, op: Op) -> Result<()> {
        let r = |register: Reg| self.stack[self.base + register as usize];
        let small = |k: i32| Word(k.into());
        match op {
            Op::Add(to, a, b) => self.arithmetic(Arith::Plus, to, r(a), r(b)),
            Op::Sub(to, a, b) => self.arithmetic(Arith::Minus, to, r(a), r(b)),
            Op::Mul(to, a, b) => self.arithmetic(Arith::Mult, to, r(a), r(b)),
            Op::Div(to, a, b) => self.arithmetic(Arith::Div, to, r(a), r(b)),
            Op::Exp(to, a, b) => self.arithmetic(Arith::Exp, to, r(a), r(b)),
            Op::AddConstant(to, a, k) => self.arithmetic(Arith::Plus, to, r(a), small(k)),
            Op::SubConstant(to, a, k) => self.arithmetic(Arith::Minus, to, r(a), small(k)),
            Op::MulConstant(to, a, k) => self.arithmetic(Arith::Mult, to, r(a), small(k)),
            Op::DivConstant(to, a, k) => self.arithmetic(Arith::Div, to, r(a), small(k)),
            Op::BigConstant(to, n) => self.give_number(to, self.program.code.numbers[n as usize].clone()),

            Op::Compare(test, to, a, b) => {
                self.compare(test, r(a), r(b)).map(|holds| self.give(to, Word::boolean(holds)))
            }
            Op::JumpIfCompare(test, a, b, to) => self.compare(test, r(a), r(b)).map(|holds| self.jump_if(holds, to)),
            Op::JumpIfCompareConstant(test, a, k, to) => {
                self.compare(test, r(a), small(k)).map(|holds| self.jump_if(holds, to))
            }
            Op::Equal(wanted, to, a, b) => {
                self.equal(r(a), r(b)).map(|equal| self.give(to, Word::boolean(equal == wanted)))
            }
            Op::JumpIfEqual(wanted, a, b, to) => self.equal(r(a), r(b)).map(|equal| self.jump_if(equal == wanted, to)),

            // These are here only to fail.
            Op::And(_, a, b) | Op::Or(_, a, b) => self.top(r(a)).boolean().and(self.top(r(b)).boolean()).map(drop),
            Op::Not(_, a) | Op::JumpIf(_, a, _) => self.top(r(a)).boolean().map(drop),
            Op::Fst(_, a) | Op::Snd(_, a) => self.top(r(a)).sides().map(drop),
            Op::Head(_, a) | Op::Tail(_, a) => self.top(r(a)).uncons().map(drop),
            Op::Deref(_, l) | Op::Set(l, _) => {
                let l = self.top(r(l)).location()?;
                Err(Error::new(ErrorKind::Mismatch, format!("this store has no <loc {l}>")))
            }
            Op::Fail(error) => Err(self.program.code.errors[error as usize].clone()),
            Op::Call(_, f, _) | Op::TailCall(f, _) | Op::Fix(_, _, f) if ![CLOSURE, PARTIAL].contains(&r(f).tag()) => {
                Err(mismatch("a function", &self.top(r(f))))
            }

            Op::Fix(is_last, to, f) => self.fix(is_last, to, r(f)),
            Op::Call(to, ..) => self.make_room_to_call(to).and_then(|()| self.make_room(3)),
            Op::CallKnown(to, ..) => self.make_room_to_call(to),
            Op::Closure(_, function) => {
                self.make_room(1 + self.program.code.functions[function as usize].captures.len())
            }
            Op::New(..) => self.grow_store(),
            Op::Pair(..) | Op::Cons(..) => self.make_room(2),
            _ => self.refuel().and_then(|()| self.make_room(3)),
        }
    }

    fn give(&mut self, to: Reg, word: Word) {
        self.stack[self.base + to as usize] = word;
        self.pc += 1;
    }

    fn jump_if(&mut self, is_taken: bool, to: Pc) {
        self.pc = if is_taken { to as usize } else { self.pc + 1 };
    }

    fn give_number(&mut self, to: Reg, n: Num) -> Result<()> {
        let word = self.heap.number(n);
        self.give(to, word);
        self.make_room(0)
    }

    fn arithmetic(&mut self, op: Arith, to: Reg, a: Word, b: Word) -> Result<()> {
        let (a, b) = (self.top(a), self.top(b));
        self.free_fuel();
        let n = arithmetic(op, a.number()?, b.number()?, self.program.minus, &mut self.meter)?;
        self.give_number(to, n)
    }

    fn compare(&mut self, test: Test, a: Word, b: Word) -> Result<bool> {
        let (a, b) = (self.top(a), self.top(b));
        let (a, b) = (a.number()?, b.number()?);
        self.meter.idle(a.bits() as u64 / 1024).map(|()| test.holds(a, b))
    }

    fn equal(&mut self, mut a: Word, mut b: Word) -> Result<bool> {
        let mut later = Vec::new();
        self.free_fuel();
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

    /// Calls the unfolding of `f`, with `f` itself after the arguments that it has.
    fn fix(&mut self, is_last: bool, to: Reg, f: Word) -> Result<()> {
        let mut closure = f;
        let mut given = 0;
        while closure.tag() == PARTIAL {
            (closure, given) = (self.heap.words[closure.index() + 1], given + 1);
        }
        let entry = self.program.unfolding(self.heap.function(closure), given, &mut self.meter)?;
        self.make_room_to_call(to)?;
        if !is_last {
            self.frames[self.depth] = Frame { pc: self.pc as Pc + 1, slide: to };
            (self.depth, self.base) = (self.depth + 1, self.base + to as usize);
        }
        let (registers, mut partial) = (&mut self.stack[self.base..][..given as usize + 2], f);
        (registers[0], registers[given as usize + 1]) = (closure, f);
        for register in registers[1..=given as usize].iter_mut().rev() {
            (*register, partial) = (self.heap.words[partial.index() + 2], self.heap.words[partial.index() + 1]);
        }
        (self.pc, self.ticks) = (entry as usize, self.ticks - 1);
        Ok(())
    }

    /// Fuel is bought for many calls at a time, but for fewer if the code between two of them may be long.
    fn refuel(&mut self) -> Result<()> {
        if self.ticks == 0 {
            let left = self.meter.limits().fuel - self.meter.spent();
            self.ticks = left.min((1 << 22) / self.program.code.ops.len() as u64).clamp(1, 1 << 12);
            self.meter.spend(self.ticks).and_then(|()| self.meter.check())?;
        }
        Ok(())
    }

    /// Near the end of the fuel, what was bought for calls may be needed for other work.
    fn free_fuel(&mut self) {
        if self.meter.limits().fuel - self.meter.spent() < 1 << 28 {
            self.meter.refund(std::mem::take(&mut self.ticks));
        }
    }

    fn make_room_to_call(&mut self, slide: Reg) -> Result<()> {
        self.refuel()?;
        let needed = self.base + slide as usize + self.program.code.registers;
        if self.depth < self.frames.len() && needed <= self.stack.len() {
            return Ok(());
        }
        self.meter.check_depth(self.depth)?;
        let frames = (2 * self.depth + 16).min(self.meter.limits().depth.saturating_add(1)).max(self.frames.len());
        let words = (needed + needed / 2 + 256).max(self.stack.len());
        self.hold(8 * (frames + words - self.frames.len() - self.stack.len()))?;
        self.frames.resize(frames, Frame::default());
        self.stack.resize(words, Word::default());
        Ok(())
    }

    fn grow_store(&mut self) -> Result<()> {
        let more = self.store.len() / 2 + 8;
        self.hold(16 * more)?;
        self.store.reserve_exact(more);
        self.locations.reserve_exact(more);
        Ok(())
    }

    /// Counts so many more bytes against the memory limit.
    fn hold(&mut self, more: usize) -> Result<()> {
        self.meter.check_memory(more)?;
        self.held = Tally::new(8 * (self.stack.len() + self.frames.len()) + 16 * self.store.capacity() + more);
        Ok(())
    }

    /// Collects garbage if the heap has no room for so many words.
    fn make_room(&mut self, words: usize) -> Result<()> {
        if self.heap.has_room(words) {
            return Ok(());
        }
        // What lies above the running function is dead, and must not be mistaken later for something that was moved.
        let top = self.stack.len().min(self.base + self.program.code.registers);
        self.stack.truncate(top);
        let (roots, spare) = ([&mut self.stack[..], &mut self.store[..]], words + top);
        self.heap.collect(roots, &self.program.code.functions, spare, &mut self.meter)
    }
}
