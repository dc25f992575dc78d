//! Finding where each chain starts and ends, in rows that hold no tree.

use super::notes::{self, KnownNames};
use super::roles;
use crate::notation::TICKS;
use crate::read::environment::starts_pairs;
use crate::words::{Role, Word, joined, pair_brackets};

/// The words of a row, and whether an empty row or a label comes before it.
#[derive(Clone)]
pub(super) struct WordRow {
    pub(super) words: Vec<Word>,
    pub(super) follows_a_gap: bool,
    pub(super) label: Option<String>,
}

/// The words of each chain, with their roles, and with no notes.
pub(super) fn chains(mut rows: Vec<WordRow>) -> Vec<Vec<Word>> {
    let scope = KnownNames::of_binders(rows.iter().flat_map(|row| &row.words));
    let mut has_gap = false;
    rows.retain_mut(|row| {
        let is_a_remark = scope.is_a_remark(&row.words);
        row.follows_a_gap |= has_gap;
        has_gap = is_a_remark && (row.follows_a_gap || row.label.is_some());
        !is_a_remark
    });
    let mut chains: Vec<OpenChain> = Vec::new();
    for block in rows.chunk_by(|_, next| !next.follows_a_gap) {
        let block_claims = block.iter().any(|row| row.words.iter().any(|word| word.is("=> == -> --> = ⇓ ⊢")));
        let mut words: Vec<_> = block.iter().flat_map(|row| row.words.clone()).collect();
        assign_roles(&mut words, block);
        let (mut rest, mut known) = (&words[..], KnownNames::of_binders(words.iter()));
        for row in block {
            let words;
            (words, rest) = rest.split_at(row.words.len());
            let bare = &words[..notes::end_of_terms(words, &mut known, row.follows_a_gap || row.label.is_some())];
            // Numbers down the side of one chain are no labels of exercises.
            let is_labelled = row.label.is_some() && words[0].role != Role::Link && (block_claims || row.follows_a_gap);
            match chains.last_mut() {
                Some(chain) if !is_labelled && !chain.ends_before(bare, row.follows_a_gap, block_claims) => {
                    chain.push(words, bare)
                }
                _ => chains.push(OpenChain::of(words, bare)),
            }
        }
    }
    // The question may be written out before its working.
    let restates = |question: &OpenChain, next: &OpenChain| {
        !question.has_claimed && next.has_claimed && joined(&next.words).starts_with(&joined(&question.words))
    };
    let is_kept: Vec<_> =
        (0..chains.len()).map(|n| chains.get(n + 1).is_none_or(|next| !restates(&chains[n], next))).collect();
    chains.into_iter().zip(is_kept).filter(|(_, is_kept)| *is_kept).map(|(chain, _)| chain.finish()).collect()
}

/// What is left open in one exercise must not reach into the next.
fn assign_roles(mut words: &mut [Word], block: &[WordRow]) {
    for rows in block.chunk_by(|_, next| next.label.is_none()) {
        let part;
        (part, words) = words.split_at_mut(rows.iter().map(|row| row.words.len()).sum());
        pair_brackets(part);
        roles::assign(part);
    }
}

#[derive(Default)]
struct OpenChain {
    words: Vec<Word>,
    /// Its last two words that are in no note.
    end: Vec<Word>,
    has_claimed: bool,
    /// Brackets, and bindings that wait for their `in`.
    open: isize,
    lets: isize,
    whole_rows: usize,
}

fn claims(word: &Word) -> bool {
    word.role != Role::Part || word.is("⊢")
}

impl OpenChain {
    fn of(row: &[Word], bare: &[Word]) -> OpenChain {
        let mut chain = OpenChain::default();
        chain.push(row, bare);
        chain
    }

    /// `bare` is the `row` less its note.
    fn push(&mut self, row: &[Word], bare: &[Word]) {
        // In `t → β` at the end of a row, the letter is on the arrow.
        let bare = match bare {
            [.., link, letter]
                if link.role == Role::Link && (letter.is("β α η δ *") || letter.text.starts_with('_')) =>
            {
                &bare[..bare.len() - 1]
            }
            [.., _, tick] if tick.is(TICKS) => &bare[..bare.len() - 1],
            _ => bare,
        };
        self.end = bare[bare.len().saturating_sub(2)..].to_vec();
        for word in bare {
            self.has_claimed |= claims(word);
            self.open += isize::from(word.is("( [ { ⟨")) - isize::from(word.is(") ] } ⟩"));
            self.lets += isize::from(word.is("let bind var")) - isize::from(word.is("in"));
        }
        self.whole_rows += usize::from(self.open <= 0 && self.lets <= 0 && bare[bare.len() - 1].ends_a_term());
        self.words.extend_from_slice(row);
    }

    /// A chain that has made a claim ends at an empty row, or at a row that plainly starts another.
    fn ends_before(&self, row: &[Word], follows_a_gap: bool, block_claims: bool) -> bool {
        let (last, first) = (&self.end[self.end.len() - 1], &row[0]);
        if !last.ends_a_term() && !last.is(".") || !first.starts_a_term() && !first.is("⊢ ∅ ·") {
            return false;
        }
        let follows_an_answer = self.end.len() > 1 && claims(&self.end[0]);
        let is_another = first.column <= self.words[0].column
            && self.open <= 0
            && !starts_pairs(row)
            && (row.iter().any(claims) && !claims(&row[row.len() - 1]) || follows_an_answer);
        let is_whole = self.whole_rows > 1 || self.whole_rows == 1 && block_claims && self.open <= 0 && self.lets <= 0;
        self.has_claimed && is_another || follows_a_gap && (self.has_claimed || is_whole)
    }

    fn finish(mut self) -> Vec<Word> {
        pair_brackets(&mut self.words);
        roles::assign(&mut self.words);
        let mut words = notes::strip(self.words);
        if words.len() > 1 && words[words.len() - 1].is(". , ;;") {
            words.pop();
        }
        pair_brackets(&mut words);
        roles::assign(&mut words);
        words
    }
}
