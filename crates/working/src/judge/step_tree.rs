//! A tree of one small step. It has one branch: the rules that lead from the whole term in to the redex.

use rungs_syntax::{Expr, Result};
use rungs_top::internal::{Names, Walk, congruences};

use super::Judge;
use super::shown::Matcher;
use super::trees::{Remarks, lacking, surplus};
use crate::calculus::{Reduction, is_pure};
use crate::exercise::Contraction;
use crate::outcome::{invalid, show};
use crate::tree::{Conclusion, Node, Tree};

pub(super) fn check(judge: Judge<'_>, tree: &Tree) -> Result<Remarks> {
    let t = judge.given(&tree.nodes[0].term);
    let mut walk = Walk::new(&rungs_top::term(t.clone())?, Names::of(&t), judge.options)?;
    let (before, names) = (walk.steps.term(), walk.names.clone());
    let branch = match any_beta_step(judge, tree) {
        Some(branch) => branch,
        None => match walk.step() {
            Ok(Some(step)) => congruences(&before, &step),
            Ok(None) => return Err(invalid(format!("`{}` is a value, and takes no step", show(&t)))),
            Err(error) => return Err(invalid(format!("`{}` is stuck: {}", show(&t), error.message()))),
        },
    };
    let is_the_code = |node: &Node, written: &Expr, real: &Expr| {
        Matcher { inserts: &node.inserts, names: &names, options: judge.options }
            .is_the_code(&judge.given(written), real)
    };
    let (mut remarks, mut nodes) = (Remarks::default(), vec![&tree.nodes[0]]);
    for depth in 1.. {
        let node = nodes[depth - 1];
        let premises: Vec<_> = node.premises.iter().map(|&premise| &tree.nodes[premise]).collect();
        match (branch.get(depth), &premises[..]) {
            (Some((part, _)), [premise]) if is_the_code(premise, &premise.term, part) => nodes.push(premise),
            (None, []) => break,
            (Some(_), []) if !node.is_derived => {
                remarks.underived.push(node.span);
                break;
            }
            (None, [premise, ..]) | (_, [_, premise, ..]) => return Err(surplus(node, premise)),
            (Some((part, _)), _) => {
                return Err(lacking(node, &format!("{} → …", show(&names.fold(part))), premises.first().copied()));
            }
        }
    }
    for (node, (before, after)) in nodes.iter().zip(&branch).rev() {
        judge.check_conditions(node, before)?;
        if !matches!(&node.result, Conclusion::Term(t) if is_the_code(node, t, after)) {
            return Err(
                invalid(format!("`{}` steps to `{}`", show(&node.term), show(&names.fold(after)))).at(node.span)
            );
        }
    }
    Ok(remarks)
}

/// In the lambda calculus, the branch to whichever redex the premises lead to; `None` if they lead to none.
fn any_beta_step(judge: Judge<'_>, tree: &Tree) -> Option<Vec<(Expr, Expr)>> {
    let mut node = Some(&tree.nodes[0]).filter(|root| is_pure(&root.term) && !judge.fixes_the_order)?;
    let mut path = Vec::new();
    while let [premise] = node.premises[..]
        && path.len() < tree.nodes.len()
    {
        let (premise, parts) = (&tree.nodes[premise], node.term.node().subterms());
        // Of two parts that are alike, the one that steps is the one that the result has changed.
        let is_kept = |n: usize| matches!(&node.result, Conclusion::Term(t) if t.node().subterms().get(n).is_some_and(|t| t.alpha_eq(parts[n])));
        path.push((
            &node.term,
            (0..parts.len()).filter(|&n| parts[n].alpha_eq(&premise.term)).min_by_key(|&n| is_kept(n))?,
        ));
        node = premise;
    }
    let mut branch =
        vec![(node.term.clone(), Reduction::new(&[Contraction::Beta], judge.options).contract(&node.term)?)];
    for (t, n) in path.into_iter().rev() {
        branch.push((t.clone(), rungs_core::step::with_subterm(t, n, &branch[branch.len() - 1].1)));
    }
    branch.reverse();
    Some(branch)
}
