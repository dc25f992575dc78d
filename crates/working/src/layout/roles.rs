//! Telling the arrows and equals signs that link lines from those that belong to a term or a type.

use crate::notation::{CLOSERS, LAMBDAS, LINKS, OPENERS, look_up};
use crate::read::types;
use crate::words::{Role, Word};

/// A form that has begun, and has a part still to come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Bracket,
    /// Until its `else`, or its `do`.
    If,
    /// Until its `=`.
    Let,
    /// Until its `in`.
    BoundTerm,
    /// Of a lambda, or the pattern of an arm, until the sign before the body.
    Parameters,
}

/// No type in an exercise has more words. It keeps a long list, with its many colons, from being read over and over.
const LONGEST_TYPE: usize = 400;

/// Sets the role of each word, and respells as `->` each `=>` or `↦` that belongs to a lambda or a type. Roles depend on the words
/// around, so whoever adds, removes or regroups words calls `pair_brackets` and then this again.
pub(crate) fn assign(words: &mut [Word]) {
    respell_type_arrows(words);
    let (mut open, mut row_start, mut type_end, mut has_arms) = (Vec::new(), 0, 0, false);
    for n in 0..words.len() {
        let (word, top) = (&words[n], open.last().copied());
        row_start = if word.starts_a_row { n } else { row_start };
        // After a link, a Greek letter names the step.
        let may_be_a_type = top == Some(Open::Parameters) || words.get(n + 1).is_some_and(|word| word.text.is_ascii());
        let is_within_a_type =
            n < type_end || word.is("->") && may_be_a_type && types::is_plainly_next(&words[n + 1..]);
        let may_link = word.is("=>") || word.starts_a_row || top.is_none();
        let role = match top {
            Some(Open::Parameters) if word.is("->") && is_within_a_type => Role::Part,
            Some(Open::Parameters) if word.is("-> . in => ↦") => {
                open.pop();
                if word.is("=> ↦") {
                    words[n].text = "->".into();
                }
                Role::Part
            }
            Some(Open::Let) if word.is("=") => {
                open.pop();
                open.push(Open::BoundTerm);
                Role::Part
            }
            _ if word.is("= ==") && word.starts_a_row => Role::Link,
            None if word.is("= ==") => Role::Equals,
            // A definition in a list of them has no `in`.
            _ if word.is("==") && open.iter().rev().take(LONGEST_TYPE).all(|rule| *rule == Open::BoundTerm) => {
                Role::Equals
            }
            _ if word.is("= ==") || word.is("-> ↦ ⇓") && !may_link || is_within_a_type => Role::Part,
            _ if look_up(LINKS, &word.text).is_some() => Role::Link,
            None if word.is(": ::") => match type_after(&words[n + 1..]) {
                Some(length) => {
                    type_end = n + 1 + length;
                    Role::Colon
                }
                None => Role::Part,
            },
            None if word.is("⊢") => {
                words[row_start..n].iter_mut().for_each(|word| word.role = Role::Part);
                Role::Part
            }
            _ => {
                // In a note, `with` is only a word.
                has_arms |= word.is("match try");
                if has_arms || !word.is("with catch |") {
                    follow(&mut open, word);
                }
                Role::Part
            }
        };
        words[n].role = role;
        if role == Role::Link {
            open.clear();
        }
    }
}

/// `Bool ⇒ Nat` is a type.
fn respell_type_arrows(words: &mut [Word]) {
    for n in 1..words.len() {
        let follows_a_type = || {
            words[..n]
                .iter()
                .rev()
                .find(|word| !word.is(")"))
                .is_some_and(|word| types::is_plainly_next(std::slice::from_ref(word)))
        };
        if words[n].is("=>") && !words[n].starts_a_row && types::is_plainly_next(&words[n + 1..]) && follows_a_type() {
            words[n].text = "->".into();
        }
    }
}

fn follow(open: &mut Vec<Open>, word: &Word) {
    let mut close = |form| {
        // A bracket closes whatever was left open in it.
        let within = open.iter().rposition(|&rule| rule == form || rule == Open::Bracket);
        within.filter(|&at| open[at] == form).into_iter().for_each(|at| open.truncate(at));
    };
    match () {
        () if word.is(CLOSERS) => close(Open::Bracket),
        () if word.is("else do") => close(Open::If),
        () if word.is("in ;;") => close(Open::BoundTerm),
        () if word.is(OPENERS) => open.push(Open::Bracket),
        () if word.is("if if0 while") => open.push(Open::If),
        () if word.is("let bind") => open.push(Open::Let),
        () if (word.is(LAMBDAS) || word.is("with catch |")) && open.last() != Some(&Open::Parameters) => {
            open.push(Open::Parameters)
        }
        () => {}
    }
}

/// How many of `words` are a type that runs to the end of its row, if it could not as well be a term.
fn type_after(words: &[Word]) -> Option<usize> {
    let row = words.iter().take(LONGEST_TYPE).take_while(|word| !word.starts_a_row && !word.is("== => ⊢")).count();
    let (_, length) = types::longest(&words[..row])?;
    let ends_there = length == row || words[length].gap > 1 || words[length].is(". by");
    (ends_there && types::is_plain(&words[..length])).then_some(length)
}
