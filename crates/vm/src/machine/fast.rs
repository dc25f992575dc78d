//! The inner loop. An instruction either does all its work here, or changes nothing and leaves it to `slow`.

use super::word::{CLOSURE, CONS, LOCATION, PAIR, PARTIAL};
use super::{Frame, Machine, Word};
use crate::code::{Op, Place};

impl Machine {
    #[inline(never)]
    pub(super) fn fast(&mut self) {
        let code = &self.program.code;
        let (ops, functions, window) = (&code.ops[..], &code.functions[..], code.registers);
        let (stack, frames, heap) = (&mut self.stack[..], &mut self.frames[..], &mut self.heap.words[..]);
        let (mut pc, mut base, mut depth, mut free, mut ticks) =
            (self.pc, self.base, self.depth, self.heap.free, self.ticks);
        let floor = if self.program.minus == rungs_core::Minus::Int { i64::MIN } else { 0 };

        'run: loop {
            macro_rules! r {
                ($register:expr) => {
                    stack[base + $register as usize]
                };
            }
            macro_rules! need {
                ($condition:expr) => {
                    if !$condition {
                        cold();
                        break 'run;
                    }
                };
            }
            macro_rules! arithmetic {
                ($to:expr, $a:ident = $left:expr, $b:ident = $right:expr => $result:expr) => {{
                    let (Word($a), Word($b)) = ($left, $right);
                    need!(($a | $b) & 1 == 0);
                    let Some(n) = $result else {
                        cold();
                        break 'run;
                    };
                    r!($to) = Word(n);
                }};
            }
            macro_rules! jump_if {
                ($condition:expr, $to:expr) => {
                    if $condition {
                        pc = $to as usize;
                        continue 'run;
                    }
                };
            }
            macro_rules! allocate {
                ($tag:expr, $($word:expr),+) => {{
                    let words = [$($word),+];
                    let Some(room) = heap.get_mut(free..free + words.len()) else { cold(); break 'run };
                    room.copy_from_slice(&words);
                    free += words.len();
                    Word::tagged($tag, free - words.len())
                }};
            }
            macro_rules! part {
                ($to:expr, $a:expr, $tag:expr, $offset:expr) => {{
                    let a = r!($a);
                    need!(a.tag() == $tag);
                    r!($to) = heap[a.index() + $offset];
                }};
            }
            macro_rules! push_frame {
                ($slide:expr) => {{
                    need!(depth < frames.len() && base + $slide as usize + window <= stack.len());
                    frames[depth] = Frame { pc: pc as u32 + 1, slide: $slide };
                    (depth, base) = (depth + 1, base + $slide as usize);
                }};
            }
            macro_rules! return_with {
                ($result:expr) => {{
                    r!(0) = $result;
                    depth -= 1;
                    (pc, base) = (frames[depth].pc as usize, base - frames[depth].slide as usize);
                    continue 'run;
                }};
            }
            // Gives the function in `$f` one more argument. If that is its last, it is entered, after `$make_room`.
            // Otherwise the value is the function that waits for the rest.
            macro_rules! apply {
                ($f:expr, $a:expr, $make_room:expr) => {{
                    let (mut f, a) = (r!($f), r!($a));
                    need!(ticks > 0);
                    let lacks = if f.tag() == CLOSURE {
                        let function = &functions[heap[f.index()].value() as usize];
                        if function.arity == 1 {
                            $make_room;
                            (r!(0), r!(1), pc, ticks) = (f, a, function.entry as usize, ticks - 1);
                            continue 'run;
                        }
                        function.arity
                    } else {
                        need!(f.tag() == PARTIAL);
                        heap[f.index()].value() as u32
                    };
                    if lacks == 1 {
                        $make_room;
                        let mut closure = f;
                        while closure.tag() == PARTIAL {
                            closure = heap[closure.index() + 1];
                        }
                        let function = &functions[heap[closure.index()].value() as usize];
                        (r!(0), r!(function.arity)) = (closure, a);
                        for parameter in (1..function.arity).rev() {
                            (r!(parameter), f) = (heap[f.index() + 2], heap[f.index() + 1]);
                        }
                        (pc, ticks) = (function.entry as usize, ticks - 1);
                        continue 'run;
                    }
                    allocate!(PARTIAL, Word::count(lacks - 1), f, a)
                }};
            }

            let small = |k: i32| Word(k.into());
            match ops[pc] {
                Op::Move(to, a) => r!(to) = r!(a),
                Op::Constant(to, word) => r!(to) = Word(word),
                Op::Captured(to, slot) => r!(to) = heap[r!(0).index() + 1 + slot as usize],

                Op::Add(to, a, b) => arithmetic!(to, a = r!(a), b = r!(b) => a.checked_add(b)),
                Op::Sub(to, a, b) => arithmetic!(to, a = r!(a), b = r!(b) => a.checked_sub(b).filter(|n| *n >= floor)),
                Op::Mul(to, a, b) => arithmetic!(to, a = r!(a), b = r!(b) => (a >> 1).checked_mul(b)),
                Op::Div(to, a, b) => arithmetic!(to, a = r!(a), b = r!(b) => divide(a, b)),
                Op::AddConstant(to, a, k) => arithmetic!(to, a = r!(a), b = small(k) => a.checked_add(b)),
                Op::SubConstant(to, a, k) => {
                    arithmetic!(to, a = r!(a), b = small(k) => a.checked_sub(b).filter(|n| *n >= floor))
                }
                Op::MulConstant(to, a, k) => arithmetic!(to, a = r!(a), b = small(k) => (a >> 1).checked_mul(b)),
                Op::DivConstant(to, a, k) => arithmetic!(to, a = r!(a), b = small(k) => divide(a, b)),

                Op::Compare(test, to, a, b) => {
                    arithmetic!(to, a = r!(a), b = r!(b) => Some(Word::boolean(test.holds(a, b)).0))
                }
                Op::Equal(wanted, to, a, b) => {
                    let (a, b) = (r!(a), r!(b));
                    need!(a.is_immediate() || b.is_immediate());
                    r!(to) = Word::boolean((a == b) == wanted);
                }
                Op::And(to, a, b) => {
                    need!(r!(a).is_boolean() && r!(b).is_boolean());
                    r!(to) = Word(r!(a).0 & r!(b).0);
                }
                Op::Or(to, a, b) => {
                    need!(r!(a).is_boolean() && r!(b).is_boolean());
                    r!(to) = Word(r!(a).0 | r!(b).0);
                }
                Op::Not(to, a) => {
                    need!(r!(a).is_boolean());
                    r!(to) = Word::boolean(r!(a) == Word::FALSE);
                }

                Op::Jump(to) => jump_if!(true, to),
                Op::Again(to) => {
                    need!(ticks > 0);
                    ticks -= 1;
                    jump_if!(true, to);
                }
                Op::JumpIf(wanted, a, to) => {
                    jump_if!(r!(a) == Word::boolean(wanted), to);
                    need!(r!(a).is_boolean());
                }
                Op::JumpIfCompare(test, a, b, to) => {
                    let (Word(a), Word(b)) = (r!(a), r!(b));
                    need!((a | b) & 1 == 0);
                    jump_if!(test.holds(a, b), to);
                }
                Op::JumpIfCompareConstant(test, a, k, to) => {
                    need!(r!(a).is_small());
                    jump_if!(test.holds(r!(a).0, k.into()), to);
                }
                Op::JumpIfEqual(wanted, a, b, to) => {
                    let (a, b) = (r!(a), r!(b));
                    need!(a.is_immediate() || b.is_immediate());
                    jump_if!((a == b) == wanted, to);
                }
                Op::JumpIfEqualConstant(wanted, a, k, to) => jump_if!((r!(a) == small(k)) == wanted, to),

                Op::Pair(to, a, b) => r!(to) = allocate!(PAIR, r!(a), r!(b)),
                Op::Cons(to, a, b) => r!(to) = allocate!(CONS, r!(a), r!(b)),
                Op::Fst(to, a) => part!(to, a, PAIR, 0),
                Op::Snd(to, a) => part!(to, a, PAIR, 1),
                Op::Head(to, a) => part!(to, a, CONS, 0),
                Op::Tail(to, a) => part!(to, a, CONS, 1),

                Op::Closure(to, function) => {
                    let captures = &functions[function as usize].captures;
                    need!(free + captures.len() < heap.len());
                    heap[free] = Word::count(function);
                    for (slot, (place, _)) in (free + 1..).zip(captures) {
                        heap[slot] = match *place {
                            Place::Register(register) => r!(register),
                            Place::Captured(slot) => heap[r!(0).index() + 1 + slot as usize],
                        };
                    }
                    (r!(to), free) = (Word::tagged(CLOSURE, free), free + 1 + captures.len());
                }
                Op::Call(to, f, a) => r!(to) = apply!(f, a, push_frame!(to)),
                Op::TailCall(f, a) => return_with!(apply!(f, a, {})),
                Op::CallKnown(to, f, entry) => {
                    need!(ticks > 0);
                    let f = r!(f);
                    push_frame!(to);
                    (r!(0), ticks) = (f, ticks - 1);
                    jump_if!(true, entry);
                }
                Op::TailCallKnown(from, count, entry) => {
                    need!(ticks > 0);
                    (0..count).for_each(|n| r!(n) = r!(from + n));
                    ticks -= 1;
                    jump_if!(true, entry);
                }
                Op::Return(a) => return_with!(r!(a)),

                Op::New(to, a) => {
                    need!(self.store.len() < self.store.capacity());
                    self.store.push(r!(a));
                    self.locations.push(self.next_location);
                    self.next_location += 1;
                    r!(to) = Word::tagged(LOCATION, self.store.len() - 1);
                }
                Op::SkipLocation => self.next_location += 1,
                Op::Deref(to, l) => {
                    need!(r!(l).tag() == LOCATION && r!(l).index() < self.store.len());
                    r!(to) = self.store[r!(l).index()];
                }
                Op::Set(l, a) => {
                    need!(r!(l).tag() == LOCATION && r!(l).index() < self.store.len());
                    self.store[r!(l).index()] = r!(a);
                }
                Op::BigConstant(..) | Op::Exp(..) | Op::Fix(..) | Op::Fail(_) | Op::Halt => break,
            }
            pc += 1;
        }
        (self.pc, self.base, self.depth, self.heap.free, self.ticks) = (pc, base, depth, free, ticks);
    }
}

/// Both are doubled, which cancels out. Rounding down a negative quotient is left to the slow path.
#[inline(always)]
fn divide(a: i64, b: i64) -> Option<i64> {
    (a >= 0 && b > 0).then(|| if b & (b - 1) == 0 { a >> b.trailing_zeros() } else { a / b } << 1)
}

/// Tells the compiler which way a branch seldom goes.
#[cold]
fn cold() {}
