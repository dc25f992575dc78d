//! Letters that are run together, as in `λxy.yx`. They are single names if that binds what would otherwise be free.

use rungs_syntax::internal::working::is_built_in;

use crate::notation::{CLOSERS, FOREIGN_FUNCTIONS, LAMBDAS, OPENERS};
use crate::words::{Role, Word};

/// Only so many of the nearest binders are looked at, so that a text of binders does not take quadratic time.
const NEAREST: usize = 64;
/// Words that the grammar does not reserve, and that are never letters run together.
const KEYWORDS: &str = "fn try catch raise match with skip bang if0 iszero mod hd tl beta alpha eta evalto int bool nat list stuck error foo bar";

/// A longer word is split only if each of its letters is bound.
const SHORT: usize = 3;

pub(super) const CHOICE: &str = "letters that are run together are single names";

/// The words with each run of letters split.
pub(super) fn apart(words: &[Word]) -> Vec<Word> {
    let parts = |word: &Word| {
        let apart = |(n, text)| Word {
            text,
            gap: if n == 0 { word.gap } else { 1 },
            starts_a_row: n == 0 && word.starts_a_row,
            ..word.clone()
        };
        letters(word).into_iter().enumerate().map(apart).collect::<Vec<_>>()
    };
    words.iter().flat_map(parts).collect()
}

/// Each letter, with its primes or its index.
fn letters(word: &Word) -> Vec<String> {
    let is_a_word = word.is(FOREIGN_FUNCTIONS) || is_built_in(&word.text) || word.is(KEYWORDS);
    if !word.is_a_name() || is_a_word || !word.text.starts_with(|c: char| c.is_ascii_lowercase()) {
        return vec![word.text.clone()];
    }
    let mut letters = Vec::<String>::new();
    for c in word.text.chars() {
        match letters.last_mut() {
            Some(letter) if !c.is_alphabetic() || letter.ends_with('_') => letter.push(c),
            _ => letters.push(c.into()),
        }
    }
    letters
}

/// Whether the words give a reason to split them.
pub(super) fn are_run_together(words: &[Word]) -> bool {
    if words.iter().any(|word| word.is("let bind var eval")) {
        return false;
    }
    // The parameters in scope, each with how many brackets were open round its lambda.
    let (mut scope, mut depth, mut is_binding) = (Vec::<(&Word, Vec<String>, usize)>::new(), 0_usize, false);
    for word in words {
        if word.role != Role::Part {
            scope.clear();
        } else if is_binding && word.is_a_name() {
            scope.push((word, letters(word), depth));
        } else if word.is_a_name() {
            let nearest = || scope.iter().rev().take(NEAREST);
            let letters = letters(word);
            let bound = letters.iter().filter(|&x| nearest().any(|(_, its, _)| its.contains(x))).count();
            let is_bound_by_letter = bound == letters.len() || bound > 0 && letters.len() <= SHORT;
            if is_bound_by_letter && nearest().all(|(parameter, ..)| parameter.text != word.text) {
                return true;
            }
        }
        is_binding = word.is(LAMBDAS) || is_binding && word.is_a_name();
        depth = (depth + usize::from(word.is(OPENERS))).saturating_sub(usize::from(word.is(CLOSERS)));
        while scope.pop_if(|(.., at)| *at > depth).is_some() {}
    }
    false
}
