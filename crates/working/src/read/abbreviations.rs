//! Names that a tree has for its contexts and its long terms, as in `let Γ1 = x : int`.

use super::environment::Environment;
use crate::words::{Word, pair_brackets};

/// Definitions may use one another, and could otherwise double at each turn.
const MOST_WORDS: usize = 100_000;
const MOST_TURNS: usize = 32;

/// `words`, with what each name abbreviates in its place.
pub(super) fn expanded(words: &[Word], definitions: &[(Word, Vec<Word>)]) -> Vec<Word> {
    let mut words = words.to_vec();
    for _ in 0..MOST_TURNS {
        let (mut new, before) = (Vec::new(), words.len());
        for word in &words {
            match definition(word, definitions).filter(|_| new.len() < MOST_WORDS) {
                Some(meaning) => new.extend(bracketed(word, meaning)),
                None => new.push(word.clone()),
            }
        }
        words = new;
        if words.len() == before {
            break;
        }
    }
    words
}

/// A name may be defined again for each exercise, so the nearest definition holds.
fn definition<'d>(word: &Word, definitions: &'d [(Word, Vec<Word>)]) -> Option<&'d [Word]> {
    let distance = |name: &Word| name.span.range().start.abs_diff(word.span.range().start);
    let nearest = definitions.iter().filter(|(name, _)| name.text == word.text).min_by_key(|(name, _)| distance(name));
    nearest
        .map(|(_, meaning)| &meaning[..meaning.len() - usize::from(meaning.last().is_some_and(|word| word.is(". ,")))])
}

/// Each word of it stands where the `name` does.
fn bracketed(name: &Word, meaning: &[Word]) -> Vec<Word> {
    let mut meaning: Vec<_> = meaning
        .iter()
        .map(|word| Word { span: name.span, starts_a_row: false, comment: None, ..word.clone() })
        .collect();
    pair_brackets(&mut meaning);
    let [open, close] = if Environment::of(&meaning).is_some() { ["{", "}"] } else { ["(", ")"] };
    [name.respelt(open)]
        .into_iter()
        .chain(meaning)
        .chain([Word { starts_a_row: false, ..name.respelt(close) }])
        .collect()
}
