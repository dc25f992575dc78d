//! The heap, and its copying collector (Cheney's). Allocation just advances an index, and garbage costs nothing: a
//! collection copies what can be reached into a second space, and the two spaces swap roles.

use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::memory::Tally;
use rungs_syntax::{Num, Result};

use super::Word;
use super::word::{BIG, CELL, CLOSURE, CONS, MOVED, PAIR, PARTIAL};
use crate::code::{Function, FunctionId};

#[derive(Debug)]
pub(super) struct Heap {
    /// In use up to `free`.
    pub(super) words: Vec<Word>,
    pub(super) free: usize,
    to_space: Vec<Word>,
    pub(super) numbers: Vec<Num>,
    /// How many more words of big numbers may be made before a collection.
    numbers_room: isize,
    /// The words that a collection leaves free at the least, once the heap has warmed up.
    pub(super) nursery: usize,
    /// For tests: exactly how many words a collection leaves free, beyond those asked for.
    pub(super) spare: Option<usize>,
    tally: Tally,
}

impl Default for Heap {
    fn default() -> Heap {
        let (words, to_space, numbers) = (Vec::new(), Vec::new(), Vec::new());
        // This nursery fits the fastest caches.
        Heap {
            words,
            free: 0,
            to_space,
            numbers,
            numbers_room: 0,
            nursery: 1 << 13,
            spare: None,
            tally: Tally::default(),
        }
    }
}

impl Heap {
    pub(super) fn function(&self, closure: Word) -> FunctionId {
        self.words[closure.index()].function_and_missing().0
    }

    /// The words of the object that `word` points to, leaving out a cell's location. Empty if it is not on the heap.
    pub(super) fn parts(&self, word: Word, functions: &[Function]) -> &[Word] {
        let count = match word.tag() {
            CELL => 1,
            PAIR | CONS => 2,
            PARTIAL => 3,
            CLOSURE => 1 + functions[self.function(word) as usize].captures.len(),
            _ => return &[],
        };
        &self.words[word.index()..][..count]
    }

    pub(super) fn number(&mut self, n: Num) -> Word {
        n.to_i64().and_then(Word::number).unwrap_or_else(|| {
            self.numbers_room -= words_of(&n) as isize;
            self.numbers.push(n);
            Word::tagged(BIG, self.numbers.len() - 1)
        })
    }

    pub(super) fn has_room(&self, words: usize) -> bool {
        self.free + words <= self.words.len() && self.numbers_room >= 0
    }

    /// Keeps what `roots` can reach, and leaves at least `needed` words free.
    pub(super) fn collect(
        &mut self,
        roots: [&mut [Word]; 2],
        functions: &[Function],
        needed: usize,
        meter: &mut Meter,
    ) -> Result<()> {
        let (old_size, old_to_space_size) = (self.words.len(), self.to_space.len());
        meter.check_memory(8 * self.free.saturating_sub(old_to_space_size))?;
        self.to_space.resize(old_to_space_size.max(self.free), Word::default());
        let moved_numbers = vec![None; self.numbers.len()];
        let mut copier = Copier { from: self, functions, free: 0, numbers: Vec::new(), moved_numbers };
        let scanned: usize = roots.iter().map(|roots| roots.len()).sum();
        roots.into_iter().flatten().for_each(|root| *root = copier.copy(*root));
        let mut scan = 0;
        while scan < copier.free {
            copier.from.to_space[scan] = copier.copy(copier.from.to_space[scan]);
            scan += 1;
        }
        (self.free, self.numbers) = (copier.free, copier.numbers);
        std::mem::swap(&mut self.words, &mut self.to_space);

        // Room in proportion to the work just done keeps the cost of each allocation constant.
        let work = self.free + scanned + self.numbers.len();
        let room = needed + self.spare.unwrap_or(2 * work + self.nursery.min(4 * old_size + 64));
        self.numbers_room = (room + self.numbers.iter().map(words_of).sum::<usize>()) as isize;
        let wanted = (self.free + room).max(if self.spare.is_some() { 0 } else { self.words.len() });
        self.tally = Tally::new(8 * (self.words.len() + self.to_space.len() + 3 * self.numbers.len()));
        meter.poll_limits(work as u64)?;
        meter.check_memory(8 * wanted.saturating_sub(self.words.len()))?;
        self.words.resize(wanted, Word::default());
        self.tally = Tally::new(8 * (wanted + self.to_space.len() + 3 * self.numbers.len()));
        Ok(())
    }
}

fn words_of(n: &Num) -> usize {
    8 + n.bits() / 64
}

struct Copier<'h> {
    from: &'h mut Heap,
    functions: &'h [Function],
    free: usize,
    numbers: Vec<Num>,
    moved_numbers: Vec<Option<Word>>,
}

impl Copier<'_> {
    /// Moves the object that `word` points to, unless it has moved already, and gives the new pointer. Pointers inside
    /// the object are copied as they are, and updated later by the scan.
    #[inline]
    fn copy(&mut self, word: Word) -> Word {
        let (Heap { words, to_space, numbers, .. }, at) = (&mut *self.from, word.index());
        let size = match word.tag() {
            PAIR | CONS | CELL | CLOSURE | PARTIAL if words[at].tag() == MOVED => {
                return Word::tagged(word.tag(), words[at].index());
            }
            PAIR | CONS | CELL => 2,
            PARTIAL => 3,
            CLOSURE => 1 + self.functions[words[at].function_and_missing().0 as usize].captures.len(),
            BIG => {
                return *self.moved_numbers[at].get_or_insert_with(|| {
                    self.numbers.push(std::mem::take(&mut numbers[at]));
                    Word::tagged(BIG, self.numbers.len() - 1)
                });
            }
            _ => return word,
        };
        if size == 2 {
            (to_space[self.free], to_space[self.free + 1]) = (words[at], words[at + 1]);
        } else {
            to_space[self.free..][..size].copy_from_slice(&words[at..][..size]);
        }
        words[at] = Word::tagged(MOVED, self.free);
        self.free += size;
        Word::tagged(word.tag(), self.free - size)
    }
}
