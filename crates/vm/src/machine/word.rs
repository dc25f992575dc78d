//! A value in 64 bits. An even word is a small number, doubled; the low four bits of an odd one say what it is, and the
//! rest where. Words are copied freely, since it is the collector that finds out what is still in use.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Word(pub(crate) i64);

/// On the heap: its two sides.
pub(super) const PAIR: i64 = 1;
pub(super) const CONS: i64 = 3;
/// On the heap: the number of its function, then what it captured.
pub(super) const CLOSURE: i64 = 5;
/// A function that still lacks arguments. On the heap: how many, what it was before its last argument, and that one.
pub(super) const PARTIAL: i64 = 7;
/// In the table of big numbers.
pub(super) const BIG: i64 = 9;
/// In the store.
pub(super) const LOCATION: i64 = 11;
const CONSTANT: i64 = 13;
/// What the collector leaves in an object that it has moved.
pub(super) const MOVED: i64 = 15;

impl Word {
    pub(crate) const FALSE: Word = Word::tagged(CONSTANT, 0);
    pub(crate) const TRUE: Word = Word::tagged(CONSTANT, 1);
    pub(crate) const UNIT: Word = Word::tagged(CONSTANT, 2);
    pub(crate) const NIL: Word = Word::tagged(CONSTANT, 3);

    #[inline(always)]
    pub(super) const fn tagged(tag: i64, index: usize) -> Word {
        Word((index as i64) << 4 | tag)
    }

    /// `None` if it is too large to be small.
    pub(crate) fn number(n: i64) -> Option<Word> {
        n.checked_mul(2).map(Word)
    }

    /// A count that is kept on the heap, where the collector must take it for a number.
    #[inline(always)]
    pub(super) fn count(n: u32) -> Word {
        Word(i64::from(n) << 1)
    }

    #[inline(always)]
    pub(crate) fn boolean(b: bool) -> Word {
        Word::tagged(CONSTANT, b.into())
    }

    pub(crate) fn location(l: usize) -> Word {
        Word::tagged(LOCATION, l.min(usize::MAX >> 5))
    }

    #[inline(always)]
    pub(crate) fn is_small(self) -> bool {
        self.0 & 1 == 0
    }

    /// Whether it equals just the same word, and no other.
    #[inline(always)]
    pub(super) fn is_immediate(self) -> bool {
        self.is_small() || self.tag() >= LOCATION
    }

    #[inline(always)]
    pub(super) fn is_boolean(self) -> bool {
        self.0 | Word::TRUE.0 ^ Word::FALSE.0 == Word::TRUE.0
    }

    #[inline(always)]
    pub(super) fn tag(self) -> i64 {
        self.0 & 15
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        (self.0 >> 4) as usize
    }

    /// The small number or count that it is.
    #[inline(always)]
    pub(crate) fn value(self) -> i64 {
        self.0 >> 1
    }
}
