//! Cutting a chain at its links, and what each of those claims.

use std::ops::Range;

use rungs_syntax::Link;

use super::environment::Environment;
use crate::exercise::{Contraction, Tie};
use crate::notation::{CONTRACTIONS, LINKS, look_up};
use crate::words::{Kind, Role, Word, first_atom, inside, outermost};

/// A line of a chain that has not been read yet.
#[derive(Clone, Debug)]
pub(super) struct UnreadLine {
    pub(super) tie: Tie,
    pub(super) by: Option<Contraction>,
    /// As in `→_cbv` or `→^2`.
    pub(super) has_an_unknown_label: bool,
    /// The words of its link, and its own.
    pub(super) link: Range<usize>,
    pub(super) words: Range<usize>,
}

pub(super) fn cut(words: &[Word]) -> Vec<UnreadLine> {
    let mut cuts =
        vec![UnreadLine { tie: Tie::Start, by: None, has_an_unknown_label: false, link: 0..0, words: 0..words.len() }];
    let mut n = 0;
    while n < words.len() {
        let is_a_premise =
            n > 0 && words[n].is("eval") && words[n].starts_a_row && words[n - 1].ends_a_term() && words[0].is("eval");
        let (tie, by, length) = match judgement_arrow(&words[n..]) {
            Some(length) => (Tie::Evaluates, None, length),
            None if words[n].role == Role::Link => link(&words[n..]),
            None if is_a_premise => (Tie::Premise, None, 0),
            None => {
                n += 1;
                continue;
            }
        };
        cuts.last_mut().into_iter().for_each(|last| last.words.end = n);
        let is_a_label = |word: &Word| word.text.starts_with('_') || word.kind == Kind::Number;
        let has_an_unknown_label = by.is_none() && tie != Tie::Evaluates && words[n..n + length].iter().any(is_a_label);
        cuts.push(UnreadLine { tie, by, has_an_unknown_label, link: n..n + length, words: n + length..words.len() });
        n += length.max(1);
    }
    for cut in &mut cuts[1..] {
        let noted = [cut.link.end, cut.words.end].into_iter().find_map(|end| noted_contraction(&words[end - 1]));
        cut.by = cut.by.or(noted.filter(|_| cut.tie == Tie::Link(Link::Step)));
    }
    cuts
}

/// With no link at all, each row that is a whole term claims the outcome of the one before.
/// Lambda terms may be listed under the first.
pub(super) fn cut_at_rows(words: &[Word], is_pure: bool) -> Vec<UnreadLine> {
    let margin = words
        .iter()
        .filter(|word| word.starts_a_row)
        .take(if is_pure { 2 } else { 1 })
        .map(|word| word.column)
        .max()
        .unwrap_or(0);
    let (mut cuts, mut open) = (
        vec![UnreadLine { tie: Tie::Start, by: None, has_an_unknown_label: false, link: 0..0, words: 0..words.len() }],
        0,
    );
    for n in outermost(words) {
        let word = &words[n];
        if n > 0
            && open <= 0
            && word.starts_a_row
            && word.column <= margin
            && word.starts_a_term()
            && words[n - 1].ends_a_term()
        {
            cuts.last_mut().into_iter().for_each(|last| last.words.end = n);
            cuts.push(UnreadLine {
                tie: Tie::Link(Link::Same),
                by: None,
                has_an_unknown_label: false,
                link: n..n,
                words: n..words.len(),
            });
        }
        open += i32::from(word.is("let bind var if lambda")) - i32::from(word.is("in else"));
    }
    cuts
}

/// The length of `=[x:17]=>`, if it starts here.
pub(super) fn judgement_arrow(words: &[Word]) -> Option<usize> {
    let (_, rest) =
        words.split_first().filter(|(first, rest)| first.is("=") && rest.first().is_some_and(Word::touches))?;
    let environment = first_atom(rest);
    inside(environment, "[").and_then(Environment::of)?;
    rest.get(environment.len()).filter(|word| word.is("=>") && word.touches()).map(|_| environment.len() + 2)
}

/// What the link that starts here claims, and its length with all that is written on it.
fn link(words: &[Word]) -> (Tie, Option<Contraction>, usize) {
    let (mut tie, mut by, mut n) = (look_up(LINKS, &words[0].text).copied().unwrap_or(Tie::Start), None, 1);
    while let Some(word) = words.get(n).filter(|word| !word.starts_a_row) {
        let label = word.text.trim_start_matches('_');
        let contraction = look_up(CONTRACTIONS, &label.to_lowercase()).copied();
        // A Latin letter is on the arrow only if a term follows that it is not the start of.
        let is_set_off = words[0].gap > 0 || words[0].starts_a_row;
        let is_a_letter = word.touches()
            && is_set_off
            && words.get(n + 1).is_some_and(|word| word.gap > 0 && word.starts_a_term())
            && words.iter().filter(|other| other.text == word.text).count()
                == words.windows(2).filter(|pair| pair[0].role == Role::Link && pair[1].text == word.text).count();
        match () {
            () if word.is("* +") && (word.touches() || word.is("*")) => {
                tie = if tie == Tie::Link(Link::Step) { Tie::Link(Link::Steps) } else { tie };
            }
            () if word.is("^") && word.touches() => {}
            // `→^2`
            () if word.kind == Kind::Number && word.touches() && words[n - 1].is("^") => {
                tie = if tie == Tie::Link(Link::Step) { Tie::Link(Link::Steps) } else { tie };
            }
            () if word.touches() && word.text.starts_with('_') => by = contraction.or(by),
            () if contraction.is_some() && (!label.is_ascii() || is_a_letter || word.touches() && label.len() > 1) => {
                by = contraction
            }
            () => break,
        }
        n += 1;
    }
    (tie, by, n)
}

/// A note may say that a step only renames, or is an eta step. Any other note changes nothing.
fn noted_contraction(word: &Word) -> Option<Contraction> {
    let note = word.comment.as_ref()?.1.to_lowercase();
    let words = note.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 1);
    let named: Vec<_> = words.filter_map(|word| look_up(CONTRACTIONS, word).copied()).collect();
    named.first().copied().filter(|first| {
        matches!(first, Contraction::Alpha | Contraction::Eta) && named.iter().all(|contraction| contraction == first)
    })
}
