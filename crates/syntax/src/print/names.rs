//! Respells the names that would not read back as they stand.
//!
//! A bound name is renamed if it is reserved, if it would hide a word used in its scope (`lambda head in …` around
//! the built-in `head`), or if Nano would take its `let` for recursive. A free one goes between backticks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Notation;
use crate::memory::deep;
use crate::summary::AWKWARD;
use crate::{Construct, Expr, Name, Node};

pub(super) fn readable(t: &Expr, notation: Notation) -> Expr {
    let nano = notation == Notation::Nano;
    if !nano && !t.has(AWKWARD) {
        return t.clone();
    }
    let mut speller = Speller { nano, ..Speller::default() };
    speller.survey(t, &mut Vec::new());
    speller.respell(t)
}

#[derive(Default)]
struct Speller {
    nano: bool,
    taken: FxHashSet<Name>,
    /// The words that are used as words somewhere under a binder of their name.
    hidden: FxHashSet<Construct>,
    /// Two fresh names for each that needs one, so that an inner binder can always differ from the outer.
    spares: FxHashMap<Name, [Name; 2]>,
    /// How each name in scope is spelt.
    scope: FxHashMap<Name, Option<Name>>,
}

impl Speller {
    fn survey(&mut self, t: &Expr, bound_words: &mut Vec<Construct>) {
        self.taken.extend(if let Node::Id(x) = t.node() { Some(*x) } else { t.node().binder() });
        let printed_with = match t.node() {
            Node::Assign(l, _) if !matches!(l.node(), Node::Id(_)) => [Construct::Set, Construct::Skip],
            node => [node.construct(); 2],
        };
        self.hidden.extend(printed_with.into_iter().filter(|word| bound_words.contains(word)));
        t.node().for_each(|subterm, binder| {
            let outside = bound_words.len();
            bound_words.extend(binder.and_then(Name::word).filter(|word| !bound_words.contains(word)));
            deep(|| self.survey(subterm, bound_words));
            bound_words.truncate(outside);
        });
    }

    fn respell(&mut self, t: &Expr) -> Expr {
        if let Node::Id(x) = t.node() {
            let free = || if x.is_writable() && x.word().is_none() { *x } else { format!("`{x}`").into() };
            return t.with_node(Node::Id(self.spelling(*x).unwrap_or_else(free)));
        }
        let spelling = t.node().binder().map(|x| self.choose(x, t.node()));
        let node = t.node().map(|subterm, binder| {
            let outer = binder.map(|x| (x, self.scope.insert(x, spelling).flatten()));
            let subterm = deep(|| self.respell(subterm));
            self.scope.extend(outer);
            subterm
        });
        t.with_node(spelling.into_iter().fold(node, Node::with_binder))
    }

    fn spelling(&self, x: Name) -> Option<Name> {
        self.scope.get(&x).copied().flatten()
    }

    fn choose(&mut self, x: Name, node: &Node) -> Name {
        let looks_recursive = match node {
            Node::Bind(_, a, _) if self.nano && matches!(a.node(), Node::Lambda(..)) => {
                x.word().is_some() || a.has_free(x)
            }
            _ => false,
        };
        if x.is_writable() && !looks_recursive && !x.word().is_some_and(|word| self.hidden.contains(&word)) {
            return x;
        }
        let outer = self.spelling(x);
        let spares = self.spares.entry(x).or_insert_with(|| {
            [(); 2].map(|()| {
                let fresh = x.fresh(|name| self.taken.contains(&name));
                self.taken.insert(fresh);
                fresh
            })
        });
        spares[usize::from(looks_recursive && outer == Some(spares[0]))]
    }
}
