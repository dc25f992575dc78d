//! The inner loop. An instruction either does all its work here, or changes nothing and leaves it to `slow`.

use super::cursor::Cursor;
use super::word::{CELL, CLOSURE, CONS, PAIR, PARTIAL};
use super::{Frame, Machine, Word};
use crate::code::{Op, Place};

impl Machine {
    /// Runs until an instruction needs the slow path, and returns `false`. With `STOP_AT_ENTRY`, it also stops just
    /// after a call or a jump back to the head of a loop, and then returns `true`.
    #[inline(never)]
    pub fn fast<const STOP_AT_ENTRY: bool>(&mut self) -> bool {
        let code = &mut self.program.code;
        let (functions, window, heap) = (&code.functions[..], code.registers, &mut self.heap.words[..]);
        assert!(self.pc < code.ops.len() && self.base + window <= self.stack.len());
        assert!(self.depth > 0 || matches!(code.ops[self.pc], Op::Halt), "the program has returned");
        // SAFETY: the code has passed `cursor::check`, and the loop below moves these only as `cursor.rs` argues that it may.
        #[allow(unsafe_code)]
        let (mut ops, mut r, mut frames) = unsafe {
            let ops = Cursor::new(&mut code.ops, self.pc);
            (ops, Cursor::new(&mut self.stack, self.base), Cursor::new(&mut self.frames, self.depth))
        };
        let (mut free, mut fuel) = (self.heap.free, self.fuel);
        let minimum = if self.program.minus == rungs_core::Minus::Int { i64::MIN } else { 0 };

        let is_at_entry = 'run: loop {
            macro_rules! guard {
                ($condition:expr) => {
                    if !$condition {
                        cold();
                        break 'run false;
                    }
                };
            }
            // Dispatch (the big `match`) costs more than most instructions do. So an instruction may test for the ones
            // that often follow it, and run them directly.
            macro_rules! next {
                ($($likely:pat => $work:expr),* $(,)?) => {{
                    ops.advance(1);
                    look_for!($($likely => $work),*)
                }};
            }
            macro_rules! look_for {
                ($($likely:pat => $work:expr),* $(,)?) => {{
                    $(if let $likely = ops[0] { $work })*
                    continue 'run;
                }};
            }
            macro_rules! arithmetic {
                ($to:expr, $left:expr, $right:expr, $operation:expr) => {{
                    let (Word(a), Word(b)) = ($left, $right);
                    guard!((a | b) & 1 == 0);
                    let result: Option<i64> = $operation(a, b);
                    guard!(result.is_some());
                    r[$to] = Word(result.unwrap_or(0));
                }};
            }
            macro_rules! jump_if {
                ($condition:expr, $to:expr) => {{
                    if $condition {
                        ops.go_to($to);
                        continue 'run;
                    }
                    next!(Op::Return(a) => return_with!(r[a]))
                }};
            }
            macro_rules! jump_if_compare {
                ($test:expr, $left:expr, $right:expr, $to:expr) => {{
                    let (Word(a), Word(b)) = ($left, $right);
                    guard!((a | b) & 1 == 0);
                    jump_if!($test.holds(a, b), $to)
                }};
            }
            macro_rules! jump_if_equal {
                ($wanted:expr, $left:expr, $right:expr, $to:expr) => {{
                    let (a, b) = ($left, $right);
                    guard!(a.is_immediate() || b.is_immediate());
                    jump_if!((a == b) == $wanted, $to)
                }};
            }
            // Enters a function or the next turn of a loop, for one unit of fuel; the caller has checked that there is
            // some. The first instruction there is usually a test.
            macro_rules! enter {
                ($to:expr) => {{
                    fuel -= 1;
                    ops.go_to($to);
                    if STOP_AT_ENTRY {
                        break 'run true;
                    }
                    look_for! {
                        Op::JumpIfCompareConstant(test, a, k, to) => jump_if_compare!(test, r[a], small(k), to),
                        Op::JumpIfEqualConstant(wanted, a, k, to) => jump_if!((r[a] == small(k)) == wanted, to),
                        Op::JumpIfCompare(test, a, b, to) => jump_if_compare!(test, r[a], r[b], to),
                    }
                }};
            }
            macro_rules! again {
                ($to:expr) => {{
                    guard!(fuel > 0);
                    enter!($to)
                }};
            }
            macro_rules! allocate {
                ($tag:expr, $($word:expr),+) => {{
                    let words = [$($word),+];
                    guard!(free + words.len() <= heap.len());
                    heap[free..free + words.len()].copy_from_slice(&words);
                    free += words.len();
                    Word::tagged($tag, free - words.len())
                }};
            }
            macro_rules! part {
                ($to:expr, $a:expr, $tag:expr, $offset:expr) => {{
                    guard!(r[$a].tag() == $tag);
                    r[$to] = heap[r[$a].index() + $offset];
                }};
            }
            macro_rules! push_frame {
                ($slide:expr) => {{
                    guard!(frames.has(1) && r.has($slide as usize + window));
                    frames[0] = Frame { pc: ops.position() as u32 + 1, slide: $slide };
                    frames.advance(1);
                    r.advance($slide);
                }};
            }
            macro_rules! call_known {
                ($to:expr, $f:expr, $entry:expr) => {{
                    guard!(fuel > 0);
                    let f = r[$f];
                    push_frame!($to);
                    r[0] = f;
                    enter!($entry)
                }};
            }
            macro_rules! return_with {
                ($result:expr) => {{
                    r[0] = $result;
                    frames.retreat(1);
                    ops.go_to(frames[0].pc);
                    r.retreat(frames[0].slide);
                    continue 'run;
                }};
            }
            // Gives the function in `$f` one more argument. If that is its last, the function is entered, after
            // `$make_room`. Otherwise the value is a partial application.
            macro_rules! apply {
                ($f:expr, $a:expr, $make_room:expr) => {{
                    let (mut f, a) = (r[$f], r[$a]);
                    guard!(fuel > 0 && f.is_function());
                    let (id, missing) = heap[f.index()].function_and_missing();
                    if missing == 1 {
                        let function = &functions[id as usize];
                        $make_room;
                        r[function.arity] = a;
                        for parameter in (1..function.arity).rev() {
                            (r[parameter], f) = (heap[f.index() + 2], heap[f.index() + 1]);
                        }
                        r[0] = f;
                        enter!(function.entry);
                    }
                    allocate!(PARTIAL, Word::header(id, missing - 1), f, a)
                }};
            }

            let subtract = |a: i64, b| a.checked_sub(b).filter(|n| *n >= minimum);
            match ops[0] {
                Op::Move(to, a) => {
                    r[to] = r[a];
                    next! {
                        Op::CallKnown(to, f, entry) => call_known!(to, f, entry),
                        Op::Again(to) => again!(to),
                        Op::Move(to, a) => { r[to] = r[a]; next!() },
                    }
                }
                Op::Constant(to, word) => r[to] = Word(word),
                Op::Captured(to, slot) => r[to] = heap[r[0].index() + 1 + slot as usize],

                Op::Add(to, a, b) => {
                    arithmetic!(to, r[a], r[b], i64::checked_add);
                    next! {
                        Op::Return(a) => return_with!(r[a]),
                        Op::JumpIfEqual(wanted, a, b, to) => jump_if_equal!(wanted, r[a], r[b], to),
                    }
                }
                Op::Sub(to, a, b) => {
                    arithmetic!(to, r[a], r[b], subtract);
                    next!(Op::JumpIfEqualConstant(wanted, a, k, to) => jump_if!((r[a] == small(k)) == wanted, to))
                }
                Op::Mul(to, a, b) => {
                    arithmetic!(to, r[a], r[b], multiply);
                    next! {
                        Op::Add(to, a, b) => { arithmetic!(to, r[a], r[b], i64::checked_add); next!() },
                        Op::JumpIfCompare(test, a, b, to) => jump_if_compare!(test, r[a], r[b], to),
                    }
                }
                // Without `%`, programs write `a - a / b * b` and `a / b * b = a`.
                Op::Div(to, a, b) => {
                    arithmetic!(to, r[a], r[b], divide);
                    next!(Op::Mul(to, a, b) => {
                        arithmetic!(to, r[a], r[b], multiply);
                        next! {
                            Op::Sub(to, a, b) => { arithmetic!(to, r[a], r[b], subtract); next!() },
                            Op::JumpIfEqual(wanted, a, b, to) => jump_if_equal!(wanted, r[a], r[b], to),
                        }
                    })
                }
                Op::DivConstant(to, a, k) => {
                    arithmetic!(to, r[a], small(k), divide);
                    next!(Op::MulConstant(to, a, k) => {
                        arithmetic!(to, r[a], small(k), multiply);
                        next! {
                            Op::Sub(to, a, b) => { arithmetic!(to, r[a], r[b], subtract); next!() },
                            Op::JumpIfEqual(wanted, a, b, to) => jump_if_equal!(wanted, r[a], r[b], to),
                        }
                    })
                }
                Op::Mod(to, a, b) => {
                    arithmetic!(to, r[a], r[b], remainder);
                    next!(Op::JumpIfEqualConstant(wanted, a, k, to) => jump_if!((r[a] == small(k)) == wanted, to))
                }
                Op::ModConstant(to, a, k) => arithmetic!(to, r[a], small(k), remainder),
                Op::AddConstant(to, a, k) => {
                    arithmetic!(to, r[a], small(k), i64::checked_add);
                    next!(Op::Again(to) => again!(to))
                }
                Op::SubConstant(to, a, k) => {
                    arithmetic!(to, r[a], small(k), subtract);
                    next!(Op::CallKnown(to, f, entry) => call_known!(to, f, entry))
                }
                Op::MulConstant(to, a, k) => arithmetic!(to, r[a], small(k), multiply),

                Op::Compare(test, to, a, b) => {
                    arithmetic!(to, r[a], r[b], |a, b| Some(Word::boolean(test.holds(a, b)).0))
                }
                Op::Equal(wanted, to, a, b) => {
                    guard!(r[a].is_immediate() || r[b].is_immediate());
                    r[to] = Word::boolean((r[a] == r[b]) == wanted);
                }
                Op::And(to, a, b) => {
                    guard!(r[a].is_boolean() && r[b].is_boolean());
                    r[to] = Word(r[a].0 & r[b].0);
                }
                Op::Or(to, a, b) => {
                    guard!(r[a].is_boolean() && r[b].is_boolean());
                    r[to] = Word(r[a].0 | r[b].0);
                }
                Op::Not(to, a) => {
                    guard!(r[a].is_boolean());
                    r[to] = Word::boolean(r[a] == Word::FALSE);
                }

                Op::Jump(to) => {
                    ops.go_to(to);
                    continue;
                }
                Op::Again(to) => again!(to),
                Op::JumpIf(wanted, a, to) => {
                    guard!(r[a].is_boolean());
                    jump_if!(r[a] == Word::boolean(wanted), to)
                }
                Op::JumpIfCompare(test, a, b, to) => jump_if_compare!(test, r[a], r[b], to),
                Op::JumpIfCompareConstant(test, a, k, to) => jump_if_compare!(test, r[a], small(k), to),
                Op::JumpIfEqual(wanted, a, b, to) => jump_if_equal!(wanted, r[a], r[b], to),
                Op::JumpIfEqualConstant(wanted, a, k, to) => jump_if!((r[a] == small(k)) == wanted, to),

                Op::Pair(to, a, b) => r[to] = allocate!(PAIR, r[a], r[b]),
                Op::Cons(to, a, b) => r[to] = allocate!(CONS, r[a], r[b]),
                Op::Fst(to, a) => part!(to, a, PAIR, 0),
                Op::Snd(to, a) => part!(to, a, PAIR, 1),
                Op::Head(to, a) => part!(to, a, CONS, 0),
                Op::Tail(to, a) => {
                    part!(to, a, CONS, 1);
                    next!(Op::Again(to) => again!(to))
                }

                Op::Closure(to, id) => {
                    let function = &functions[id as usize];
                    guard!(free + function.captures.len() < heap.len());
                    heap[free] = Word::header(id, function.arity);
                    for (slot, (place, _)) in (free + 1..).zip(&function.captures) {
                        heap[slot] = match *place {
                            Place::Register(register) => r[register],
                            Place::Captured(slot) => heap[r[0].index() + 1 + slot as usize],
                        };
                    }
                    (r[to], free) = (Word::tagged(CLOSURE, free), free + 1 + function.captures.len());
                }
                Op::Call(to, f, a) => r[to] = apply!(f, a, push_frame!(to)),
                Op::TailCall(f, a) => return_with!(apply!(f, a, {})),
                Op::CallKnown(to, f, entry) => call_known!(to, f, entry),
                Op::TailCallKnown(from, count, entry) => {
                    guard!(fuel > 0);
                    (0..count).for_each(|n| r[n] = r[from + n]);
                    enter!(entry)
                }
                Op::Fix(is_tail, to, f) => {
                    let f = r[f];
                    guard!(fuel > 0 && f.tag() == CLOSURE);
                    let Some(entry) = functions[heap[f.index()].function_and_missing().0 as usize].unfolding else {
                        break false;
                    };
                    if !is_tail {
                        push_frame!(to);
                    }
                    (r[0], r[1]) = (f, f);
                    enter!(entry)
                }
                Op::Return(a) => return_with!(r[a]),

                Op::New(to, a) => {
                    r[to] = allocate!(CELL, r[a], Word(self.next_location << 1));
                    self.next_location += 1;
                }
                Op::SkipLocation => self.next_location += 1,
                Op::Deref(to, l) => part!(to, l, CELL, 0),
                Op::Set(l, a) => {
                    guard!(r[l].tag() == CELL);
                    heap[r[l].index()] = r[a];
                }
                Op::BigConstant(..)
                | Op::Data(..)
                | Op::Exp(..)
                | Op::NewInStore(..)
                | Op::Fail(_)
                | Op::Raise(_)
                | Op::Halt => {
                    break false;
                }
            }
            ops.advance(1);
        };
        (self.pc, self.base, self.depth) = (ops.position(), r.position(), frames.position());
        (self.heap.free, self.fuel) = (free, fuel);
        is_at_entry
    }
}

#[inline(always)]
fn small(k: i32) -> Word {
    Word(k.into())
}

/// Both operands are doubled, so one is halved first.
#[inline(always)]
fn multiply(a: i64, b: i64) -> Option<i64> {
    (a >> 1).checked_mul(b)
}

/// Both are doubled, which cancels out. Rounding down a negative quotient is left to the slow path.
#[inline(always)]
fn divide(a: i64, b: i64) -> Option<i64> {
    (a >= 0 && b > 0).then(|| if b & (b - 1) == 0 { a >> b.trailing_zeros() } else { a / b } << 1)
}

/// Both are doubled, and so the remainder is too.
#[inline(always)]
fn remainder(a: i64, b: i64) -> Option<i64> {
    (a >= 0 && b > 0).then(|| a % b)
}

/// Tells the compiler which way a branch seldom goes.
#[cold]
fn cold() {}
