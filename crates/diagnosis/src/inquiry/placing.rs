//! Finding the rule at fault when no known mistake fits.

use rungs_syntax::Construct::*;
use rungs_syntax::{Construct, Expr, Node, Result};

use super::{Inquiry, Seen, constructs};

/// The constructs that give a program its names and its store. A test of one usually needs those after it, so the
/// earlier is blamed first.
const SCAFFOLDING: [Construct; 9] = [Fix, Set, Seq, Deref, New, App, Lambda, Bind, Id];

/// Those that can stand in for one another.
const SIBLINGS: [&[Construct]; 3] = [&[Plus, Mult, Minus, Div, Exp], &[Leq, Lt, Geq, Gt, Eq, Neq], &[And, Or]];

impl Inquiry<'_> {
    /// The construct whose rule is at fault in the shrunk program `wrong`; `None` if the evidence leaves more than one.
    pub(super) fn place_fault(&mut self, wrong: &Seen) -> Result<Option<Construct>> {
        let (t, mut has) = (&wrong.program, constructs(&wrong.program));
        // The program is shrunk, so each subterm is answered rightly alone. If no names or store connect them, the
        // fault is in the top construct.
        if t.size() == 1 || SCAFFOLDING.iter().all(|construct| !has.contains(construct)) {
            return Ok(Some(t.node().construct()));
        }
        if let Some(suspect) = self.suspects.iter().find(|construct| has.contains(construct)) {
            return Ok(Some(*suspect));
        }
        // If a call fails to bind a name just as `bind` does, the fault is in looking it up.
        let is_only_names = has.iter().all(|construct| matches!(construct, Bind | Id | Num | Boolean));
        if is_only_names && has.contains(&Id) && self.is_wrong_without(Bind, t)? {
            return Ok(Some(Id));
        }
        if wrong.aim.is_some() {
            return Ok(wrong.aim);
        }
        let is_involved = |construct: &Construct| {
            t.walk().any(|part| part.node().construct() == *construct && (part == t || !is_plain(part)))
        };
        has.retain(is_involved);
        for construct in has.clone() {
            if self.is_wrong_without(construct, t)? {
                has.remove(&construct);
            }
        }
        let others: Vec<_> = has.iter().copied().filter(|construct| !SCAFFOLDING.contains(construct)).collect();
        Ok(match others[..] {
            _ if has.contains(&Fix) => Some(Fix),
            [] => SCAFFOLDING.into_iter().find(|construct| has.contains(construct)),
            [only] => Some(only),
            _ => None,
        })
    }

    /// Whether `t` is still wrong with something else in the place of `construct`.
    fn is_wrong_without(&mut self, construct: Construct, t: &Expr) -> Result<bool> {
        let siblings = SIBLINGS.into_iter().find(|family| family.contains(&construct)).unwrap_or(&[App]);
        let others = siblings
            .iter()
            .filter(|sibling| **sibling != construct)
            .map(|other| with_construct_replaced(t, construct, *other, self.set.annotated));
        let others = others.filter(|other| other != t && self.set.contains(other)).collect();
        Ok(self.first_disagreement(others)?.is_some())
    }
}

/// Whether `t` needs neither names nor the store.
fn is_plain(t: &Expr) -> bool {
    constructs(t).iter().all(|construct| !SCAFFOLDING.contains(construct))
}

fn with_construct_replaced(t: &Expr, old: Construct, new: Construct, is_annotated: bool) -> Expr {
    match t.node().map(|t, _| with_construct_replaced(t, old, new, is_annotated)) {
        Node::Bind(x, a, body) if old == Bind => {
            Node::App(Node::Lambda(x, is_annotated.then(|| crate::apparent::apparent_type(&a, &[])), body).into(), a)
        }
        node if node.construct() == old && new != App => {
            Node::build(new, None, &node.subterms().into_iter().cloned().collect::<Vec<_>>()).unwrap_or(node)
        }
        node => node,
    }
    .into()
}
