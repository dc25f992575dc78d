//! Where each rule goes when premises stand side by side over a line, in columns of a fixed-width font.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use super::Proof;

const GAP: usize = 3;

pub(super) struct Placed<'p> {
    pub(super) proof: &'p Proof,
    pub(super) judgement: String,
    /// 0 for the root.
    pub(super) level: usize,
    pub(super) column: usize,
    /// The rule's name comes one column after it.
    pub(super) bar: Range<usize>,
}

/// Every rule of the tree with its place, and the width of the whole. Parts of a judgement are cut to `room`.
pub(super) fn lay_out(root: &Proof, room: usize) -> (Vec<Placed<'_>>, usize) {
    let mut placed = Vec::new();
    let width = place(root, room, 0, 0, &mut placed);
    (placed, width)
}

/// Places `proof` from the column `left` on, with its root last, and gives the column after it.
fn place<'p>(proof: &'p Proof, room: usize, level: usize, left: usize, placed: &mut Vec<Placed<'p>>) -> usize {
    let (first, mut right, mut above) = (placed.len(), left, None::<Range<usize>>);
    for premise in &proof.premises {
        right = place(premise, room, level + 1, if above.is_some() { right + GAP } else { left }, placed);
        let last = &placed[placed.len() - 1];
        above = Some(above.map_or(last.column, |above| above.start)..last.column + last.judgement.width());
    }
    let judgement = proof.brief(room);
    let (above, width) = (above.unwrap_or(left..left), judgement.width());
    // The conclusion is centred under its premises, which move right if it would stick out on the left.
    let shift = (2 * left + width).saturating_sub(above.start + above.end).div_ceil(2);
    for premise in &mut placed[first..] {
        (premise.column, premise.bar) = (premise.column + shift, premise.bar.start + shift..premise.bar.end + shift);
    }
    let column = (above.start + above.end + 2 * shift - width) / 2;
    let bar = column.min(above.start + shift)..(column + width).max(above.end + shift);
    let end = (right + shift).max(bar.end + 1 + proof.rule.len());
    placed.push(Placed { proof, judgement, level, column, bar });
    end
}
