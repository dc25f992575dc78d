//! What stands round the working: a heading or a sentence before it, and a final answer after it.

use std::collections::HashSet;

use rungs_syntax::Construct;
use rungs_syntax::internal::working::is_built_in;

use super::outline::starts_with_our_rule;
use crate::clean::Row;
use crate::notation::{JUDGEMENTS, LINKS, PROSE, look_up};
use crate::words::{Kind, Word, words_of};

fn has_a_claim(row: &[Word]) -> bool {
    row.iter().any(|word| word.is(JUDGEMENTS) || word.is("⊢ :=") || look_up(LINKS, &word.text).is_some())
}

/// The words of a text's rows, by which its headings are told from its terms.
pub(super) struct Surroundings {
    rows: Vec<Vec<Word>>,
    /// The names in the rows that claim something.
    names: HashSet<String>,
}

impl Surroundings {
    pub(super) fn of(rows: &[Row]) -> Surroundings {
        let rows: Vec<_> = rows.iter().map(|row| words_of(row, 0)).collect();
        let claims = rows.iter().filter(|row| has_a_claim(row)).flatten();
        let names = claims.filter(|word| word.is_a_name() && !word.is(PROSE)).map(|word| word.text.clone()).collect();
        Surroundings { rows, names }
    }

    /// Whether row `n`, which has these `words` and no working above it in its block, is no part of the working below it.
    pub(super) fn is_a_heading(&self, n: usize, words: &[Word]) -> bool {
        /// So that a text of headings does not take quadratic time.
        const REACH: usize = 30;
        let Some(first) = words.iter().find(|word| word.kind != Kind::Sign) else { return false };
        let later = || self.rows[n + 1..].iter().take(REACH);
        let block_below = || later().skip_while(|row| row.is_empty()).take_while(|row| !row.is_empty());
        let goes_on = block_below().next().is_some_and(|next| !next[0].starts_a_term() && !next[0].is("⊢ ∅ · ─ ━"));
        let ends_with_a_colon = words[words.len() - 1].is(":");
        if goes_on || words[0].kind == Kind::Sign && !words[0].is("( [") || has_a_claim(words) && !ends_with_a_colon {
            return false;
        }
        // `b:` is a label, unless the working uses `b`. Then it may start a list or a context.
        if ends_with_a_colon
            && words.len() == 2
            && words[1].touches()
            && first.is_a_name()
            && !self.names.contains(&first.text)
        {
            return true;
        }
        let is_set_off = later().next().is_none_or(Vec::is_empty);
        let leads_to_a_claim = block_below().any(|row| has_a_claim(row) || row.iter().any(|word| word.is(": ::")));
        let is_new = first.is_a_name() && (ends_with_a_colon || !self.names.contains(&first.text));
        let mut letters = first.text.chars();
        if letters.next().is_some_and(char::is_uppercase) && letters.next().is_some_and(char::is_alphabetic) {
            let is_a_construct = Construct::ALL.iter().any(|construct| construct.name() == first.text);
            // A judgement that starts with its rule, such as `ConsE`, may have its sign on a later row.
            let is_a_term = is_a_construct && !ends_with_a_colon || starts_with_our_rule(words);
            return is_new
                && !is_a_term
                && (leads_to_a_claim || later().any(|row| has_a_claim(row)) || is_set_off || ends_with_a_colon)
                && !is_a_typing(words);
        }
        // A name in small letters could be a function, with its arguments indented under it.
        let is_wordy = is_new
            && first.text.len() + words.len() > 3
            && first.text.len() > 1
            && !is_built_in(&first.text)
            && !first.is("eval try match if0");
        let is_a_list =
            |row: &Vec<Word>| row.first().is_some_and(|word| word.is("[")) && !row.iter().any(|word| word.is("⊢"));
        let heads_a_list = ends_with_a_colon && later().next().is_some_and(is_a_list);
        let is_a_number = first.kind == Kind::Number && words[1..].iter().all(Word::touches) && !heads_a_list;
        let is_level = block_below().next().is_some_and(|next| next[0].column <= words[0].column);
        let has_no_operator = words.iter().all(|word| word.kind != Kind::Sign || word.is(", . : - / !"));
        (leads_to_a_claim || is_a_number && words.len() > 4 && later().any(|row| has_a_claim(row)))
            && (is_set_off || is_level || is_a_number)
            && has_no_operator
            && (is_wordy || is_a_number)
            && !is_a_typing(words)
    }

    /// The term of `Final answer: 9` or `So the result is 9.`, if row `n` is such a row and ends its block.
    pub(super) fn final_answer(&self, n: usize) -> Option<Vec<Word>> {
        let is = |word: &Word, texts| crate::notation::is_among(&word.text.to_lowercase(), texts);
        let row = &self.rows[n];
        let length = row
            .iter()
            .take_while(|word| is(word, "so thus hence therefore , the my final answer result is : ="))
            .count();
        let (opening, mut answer) = (&row[..length], row[length..].to_vec());
        answer.pop_if(|last| last.is(". ! ✓ ✔ ∎"));
        let is_a_term = |word: &Word| {
            !word.is_a_name() || word.text.len() < 3 && !word.is(PROSE) || self.names.contains(&word.text)
        };
        let is_last = self
            .rows
            .get(n + 1)
            .is_none_or(|next| next.first().is_none_or(|word| word.is("Exercise Problem Question")));
        let has_a_link =
            answer.iter().any(|word| word.is("= ⊢") || look_up(LINKS, &word.text).is_some() && !word.is("->"));
        let lambdas = answer.iter().filter(|word| word.is("\\ fun")).count();
        let is_one = opening.iter().any(|word| is(word, "answer result")) && opening.last()?.is("is : =") && is_last;
        let is_one_term = !has_a_link && answer.iter().filter(|word| word.is("->")).count() <= lambdas;
        (is_one && is_one_term && answer.last()?.ends_a_term() && answer.iter().all(is_a_term)).then_some(answer)
    }
}

fn is_a_typing(words: &[Word]) -> bool {
    (1..words.len()).any(|n| words[n - 1].is(": ::") && crate::read::types::is_plainly_next(&words[n..]))
}
