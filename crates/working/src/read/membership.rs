//! `Γ ⊢ t ∈ T`, which is how *Software Foundations* writes a typing.

use super::{SPECIAL, types};
use crate::layout::roles;
use crate::words::{Role, Word, find};

/// Makes a `:` of the `∈`, if `words` are one such judgement. They must have their roles, and no notes.
///
/// Any other `∈` is left alone. With no turnstile it may be the side condition `x : T ∈ Γ`, and in an evaluation, or before
/// what is no type, a `:` would be read as building a list.
pub(super) fn respell_as_a_colon(words: &mut [Word]) {
    let Some(n) = find(words, "∈") else { return };
    let (subject, ty) = (&words[..n], &words[n + 1..]);
    let is_an_evaluation = subject.iter().any(|word| word.role == Role::Link || word.is(SPECIAL));
    if find(subject, "⊢").is_some() && !is_an_evaluation && types::scheme(ty).is_some() {
        words[n].text = ":".into();
        // The arrows of the type may have been taken for links.
        roles::assign(words);
    }
}
