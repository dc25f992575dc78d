//! A value in 64 bits. An even word is a small number, doubled. In an odd word, the low four bits are a tag that says
//! what kind of value it is, and the rest are an index, usually into the heap. Words are copied freely, since the
//! collector finds out what is still in use.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Word(pub i64);

/// On the heap: its two sides.
pub const PAIR: i64 = 1;
pub const CONS: i64 = 3;
/// On the heap: a [header](Word::header), then what it captured.
pub const CLOSURE: i64 = 5;
/// A partial application. On the heap: a header, the function that was applied, and the argument that it was given.
pub const PARTIAL: i64 = 7;
/// In the table of big numbers.
pub const BIG: i64 = 9;
/// On the heap: its content, and the number of its location.
pub const CELL: i64 = 11;
/// The four constants, and after them the locations of cells that are kept in the store.
const CONSTANT: i64 = 13;
/// A forwarding pointer, which the collector leaves in an object that it has moved.
pub const MOVED: i64 = 15;

impl Word {
    pub const FALSE: Word = Word::tagged(CONSTANT, 0);
    pub const TRUE: Word = Word::tagged(CONSTANT, 1);
    pub const UNIT: Word = Word::tagged(CONSTANT, 2);
    pub const NIL: Word = Word::tagged(CONSTANT, 3);

    #[inline(always)]
    pub const fn tagged(tag: i64, index: usize) -> Word {
        Word((index as i64) << 4 | tag)
    }

    /// `None` if it is too large to be small.
    pub fn number(n: i64) -> Option<Word> {
        n.checked_mul(2).map(Word)
    }

    /// The first word of a function on the heap: the function's number, and how many arguments are still missing. It is
    /// even, so the collector takes it for a number.
    #[inline(always)]
    pub const fn header(function: u32, missing: u32) -> Word {
        Word((missing as i64) << 32 | (function as i64) << 1)
    }

    /// Splits a [header](Word::header) into its two parts.
    #[inline(always)]
    pub fn function_and_missing(self) -> (u32, u32) {
        (self.0 as u32 >> 1, (self.0 >> 32) as u32)
    }

    #[inline(always)]
    pub fn is_function(self) -> bool {
        self.0 & (15 ^ CLOSURE ^ PARTIAL) == CLOSURE
    }

    #[inline(always)]
    pub fn boolean(b: bool) -> Word {
        Word::tagged(CONSTANT, b.into())
    }

    pub fn location(l: usize) -> Word {
        Word::tagged(CONSTANT, 4 + l.min(usize::MAX >> 6))
    }

    /// Its index in the store, if it is the location of a cell that is kept there.
    pub fn in_store(self) -> Option<usize> {
        if self.tag() == CONSTANT { self.index().checked_sub(4) } else { None }
    }

    #[inline(always)]
    pub fn is_small(self) -> bool {
        self.0 & 1 == 0
    }

    /// Whether comparing words is enough to decide if this value equals another.
    #[inline(always)]
    pub fn is_immediate(self) -> bool {
        self.is_small() || self.tag() >= CELL
    }

    #[inline(always)]
    pub fn is_boolean(self) -> bool {
        self.0 | Word::TRUE.0 ^ Word::FALSE.0 == Word::TRUE.0
    }

    #[inline(always)]
    pub fn tag(self) -> i64 {
        self.0 & 15
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 >> 4) as usize
    }

    /// Decodes a small number.
    #[inline(always)]
    pub fn value(self) -> i64 {
        self.0 >> 1
    }
}
