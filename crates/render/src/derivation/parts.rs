//! Cutting a tree that is too wide into named parts.

use std::collections::VecDeque;

use super::Proof;
use super::layout::lay_out;

/// What stands for a part, or for a row of them, until they have numbers. Each is as wide as the name will be.
const ONE: &str = "D0000";
const ROW: &str = "D0000 … D0000";
/// A rule with more premises has only their names.
const PREMISES: usize = 8;

/// A tree with gaps, and the parts for each gap from left to right.
struct Part {
    tree: Proof,
    gaps: Vec<Vec<Part>>,
}

/// `root`, and then each part that it names, all at most `columns` wide when a judgement's parts are cut to `room`.
pub(super) fn split(root: &Proof, room: usize, columns: usize) -> Vec<(Option<String>, Proof)> {
    let (mut waiting, mut all, mut count) = (VecDeque::from([(None, fit(root, room, columns))]), Vec::new(), 0);
    while let Some((name, Part { mut tree, gaps })) = waiting.pop_front() {
        let mut names = Vec::new();
        for parts in gaps {
            let (first, is_one) = (count + 1, parts.len() == 1);
            for part in parts {
                count += 1;
                waiting.push_back((Some(format!("D{count}")), part));
            }
            names.push(if is_one { format!("D{first}") } else { format!("D{first} … D{count}") });
        }
        fill(&mut tree, &mut names.into_iter());
        all.push((name, tree));
    }
    all
}

fn gap(term: &str, parts: Vec<Part>) -> Part {
    Part { tree: Proof { context: term.into(), ..Proof::default() }, gaps: vec![parts] }
}

/// The widest premises are named, until the rest fit.
fn fit(proof: &Proof, room: usize, columns: usize) -> Part {
    let mut premises: Vec<_> = proof.premises.iter().map(|it| fit(it, room, columns)).collect();
    if premises.len() > PREMISES {
        premises = vec![gap(ROW, premises)];
    }
    loop {
        let tree = Proof { premises: premises.iter().map(|it| it.tree.clone()).collect(), ..proof.alone() };
        let widths = premises.iter().enumerate().filter(|(_, it)| !it.tree.rule.is_empty());
        let widest = || widths.max_by_key(|(_, it)| lay_out(&it.tree, room).1).map(|(n, _)| n);
        let Some(n) = (lay_out(&tree, room).1 > columns).then(widest).flatten() else {
            return Part { tree, gaps: premises.into_iter().flat_map(|it| it.gaps).collect() };
        };
        let part = premises.remove(n);
        premises.insert(n, gap(ONE, vec![part]));
    }
}

fn fill(tree: &mut Proof, names: &mut impl Iterator<Item = String>) {
    if tree.context == ONE || tree.context == ROW {
        tree.context = names.next().unwrap_or_default();
    }
    tree.premises.iter_mut().for_each(|premise| fill(premise, names));
}
