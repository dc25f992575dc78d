//! Whether an `=` or an `==` in the middle of a row is a link or a comparison. A chain keeps its type and binds no name across a
//! link, so in `2 * 3 => 6 = 6` it is a link, and in `1 = 1 => true` a comparison.

use std::ops::Range;

use rungs_core::types;
use rungs_syntax::internal::working::Claim;
use rungs_syntax::{Expr, Node};
use rungs_top::{Options, Top};

use super::Reading;
use super::links::judgement_arrow;
use crate::notation::OUR_ARROWS;
use crate::words::{Role, Word};

impl Reading {
    /// Gives each word whose role is [`Role::Equals`] another.
    pub(super) fn settle_equals(&mut self, words: &mut [Word]) {
        for n in 0..words.len() {
            if judgement_arrow(&words[n..]).is_some() {
                words[n].role = Role::Link;
            }
        }
        let has = |words: &[Word], role| words.iter().any(|word| word.role == role);
        for n in 0..words.len() {
            // No operand follows, or what does is written on the sign.
            let is_a_link = words.get(n + 1).is_some_and(|word| {
                word.starts_a_row || word.touches() && (word.text.starts_with('_') || word.is("α β η"))
            });
            if words[n].role == Role::Equals && is_a_link {
                words[n].role = Role::Link;
            }
        }
        if !has(words, Role::Link) && !has(words, Role::Colon) {
            let sign = if words.iter().any(|word| word.role == Role::Equals && word.is("==")) { "==" } else { "=" };
            words
                .iter_mut()
                .filter(|word| word.role == Role::Equals && word.is(sign))
                .for_each(|word| word.role = Role::Link);
        }
        if !has(words, Role::Equals) {
            return;
        }
        let lines = between(words, 0..words.len(), Role::Link);
        let plain_lines: Vec<_> =
            lines.iter().filter(|line| !has(&words[(*line).clone()], Role::Equals)).cloned().collect();
        let is_a_calculus = self.conventions.is_pure && !words.iter().any(|word| word.is(OUR_ARROWS));
        for line in lines.into_iter().filter(|line| !plain_lines.contains(line)) {
            let witness = plain_lines.iter().rfind(|plain| plain.end <= line.start).or(plain_lines.first());
            let links = self.links(words, line.clone(), witness.cloned(), is_a_calculus);
            for word in words[line].iter_mut().filter(|word| word.role == Role::Equals) {
                word.role = if links { Role::Link } else { Role::Part };
            }
            if links {
                self.choose(
                    "an equals sign in a row is a link, since as a comparison it would change the chain's type",
                );
            }
        }
    }

    /// Whether the equals signs of `line` are links. The `witness` is a line that has none.
    fn links(
        &mut self,
        words: &[Word],
        line: Range<usize>,
        witness: Option<Range<usize>>,
        is_a_calculus: bool,
    ) -> bool {
        let sides: Option<Vec<_>> =
            between(words, line.clone(), Role::Equals).into_iter().map(|side| self.trial(&words[side])).collect();
        let (Some(sides), whole) = (sides, self.trial(&words[line.clone()])) else { return false };
        let Some(whole) = whole else { return true };
        if sides.iter().flat_map(Expr::free_names).any(|x| !whole.has_free(x)) {
            return false;
        }
        // An ill-typed term can step to a typed one, so a later line's type is used only if this whole line parses as `a = b`.
        let witness = witness.filter(|plain| plain.end <= line.start || matches!(whole.node(), Node::Eq(..)));
        let witness = witness.and_then(|plain| self.trial(&words[plain]));
        is_a_calculus
            || witness.is_some_and(|t| !have_one_type(&t, &whole) && sides.iter().all(|side| have_one_type(&t, side)))
    }

    /// The term that `words` are, if they are one.
    fn trial(&mut self, words: &[Word]) -> Option<Expr> {
        let is_on_the_link = |word: &&Word| word.is("* ^ α β η δ") || word.touches() && word.text.starts_with('_');
        let claim = self.claim(&words[words.iter().take_while(is_on_the_link).count()..]);
        (self.parts.inserts, self.substitution, self.has_unfolded) = Default::default();
        if let Ok(Claim::Term(t)) = claim { Some(t) } else { None }
    }
}

/// The runs of `range` between the words that have this `role`.
fn between(words: &[Word], range: Range<usize>, role: Role) -> Vec<Range<usize>> {
    let mut start = range.start;
    let ends = range.clone().filter(|&n| words[n].role == role).chain([range.end]);
    ends.map(|end| std::mem::replace(&mut start, end + 1)..end).collect()
}

/// Whether they could be the two branches of an `if`, with any types for their free names.
fn have_one_type(a: &Expr, b: &Expr) -> bool {
    let either = Expr::from(Node::If(Node::Boolean(true).into(), a.clone(), b.clone()));
    let closed = either.free_names().into_iter().fold(either, |body, x| Node::Lambda(x, None, body).into());
    types::run_with::<Top>(&closed, &Options::new()).is_ok()
}
