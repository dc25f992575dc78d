//! A tree as Igarashi's book CoPL writes it: `judgement by RULE { premise; premise }`.

use super::forest::Forest;
use crate::clean::Row;
use crate::words::{Word, span_of, words_of};

/// No rule's name has more words: `E`, `-` and `Var1` are three.
const LONGEST_NAME: usize = 8;

/// The length of `by RULE {`, if it starts here.
fn opening(words: &[Word]) -> Option<usize> {
    let (_, rest) = words
        .split_first()
        .filter(|(by, rest)| by.is("by") && rest.first().is_some_and(|word| word.is_a_name() || word.is("(")))?;
    let name = rest.iter().take(LONGEST_NAME + 1).position(|word| word.is("{"))?;
    (rest[0].is("(") || rest[1..name].iter().all(Word::touches)).then_some(name + 2)
}

pub(super) fn is_one(block: &[Row]) -> bool {
    let has_one = |words: Vec<Word>| {
        words.iter().any(|word| word.is("evalto ⊢ is :")) && (0..words.len()).any(|n| opening(&words[n..]).is_some())
    };
    has_one(block.iter().flat_map(|row| words_of(row, 0)).collect())
}

/// How many more braces the block opens than it closes. Such a tree may have empty rows in it.
pub(super) fn left_open(block: &[Row]) -> isize {
    block
        .iter()
        .flat_map(|row| words_of(row, 0))
        .map(|word| isize::from(word.is("{")) - isize::from(word.is("}")))
        .sum()
}

pub(super) fn lay_out(block: &[Row], mut name: Option<String>, forest: &mut Forest) {
    let words: Vec<_> = block.iter().flat_map(|row| words_of(row, 0)).collect();
    let (mut open, mut start, mut n) = (Vec::<usize>::new(), 0, 0);
    while n < words.len() {
        if let Some(length) = opening(&words[n..]) {
            let node = forest.add(words[start..n].to_vec(), &words[n..n + length], Some(Vec::new()));
            match open.last() {
                Some(&conclusion) => forest.nodes[conclusion].premises.push(node),
                None => forest.roots.push((node, name.take())),
            }
            open.push(node);
            (start, n) = (n + length, n + length);
        } else if n == start && (words[n].is("; ;;") || words[n].is("}") && open.pop().is_some()) {
            (start, n) = (n + 1, n + 1);
        } else if words[n].is(";") && !open.is_empty() {
            return forest.faults.push((span_of(&words[start..n]), "this judgement has no `by RULE { … }`".into()));
        } else {
            n += 1;
        }
    }
    if start < words.len() {
        forest.faults.push((span_of(&words[start..]), "this judgement has no `by RULE { … }`".into()));
    } else if let Some(&node) = open.last() {
        forest.faults.push((span_of(&forest.nodes[node].words), "the `{` after this is never closed".into()));
    }
}
