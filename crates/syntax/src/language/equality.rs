//! When two terms are the same: to the letter, or up to the renaming of bound names.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::limits::stack::deep;
use crate::{Expr, Name, Node};

impl Expr {
    /// Whether the two differ at most in what their bound names are called.
    ///
    /// ```
    /// use rungs_syntax::parse;
    ///
    /// assert!(parse("lambda x in x + z")?.alpha_eq(&parse("lambda y in y + z")?));
    /// assert!(!parse("lambda x in x + z")?.alpha_eq(&parse("lambda z in z + z")?));
    /// # Ok::<(), rungs_syntax::Error>(())
    /// ```
    pub fn alpha_eq(&self, other: &Expr) -> bool {
        Comparison { renaming: true, ..Comparison::default() }.same(self, other)
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        Comparison::default().same(self, other)
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for t in self.walk() {
            t.node().construct().hash(state);
            match t.node() {
                Node::Num(n) => n.hash(state),
                Node::Boolean(b) => b.hash(state),
                Node::Id(x) => x.hash(state),
                _ => {}
            }
        }
    }
}

/// A bound name is known by the depth of its binder, and a free one by its spelling.
#[derive(Default)]
struct Comparison {
    renaming: bool,
    depth: usize,
    left: FxHashMap<Name, Option<usize>>,
    right: FxHashMap<Name, Option<usize>>,
    /// Closed pairs found equal, so that shared subterms are compared once.
    known_equal: FxHashSet<(usize, usize)>,
}

impl Comparison {
    fn same(&mut self, a: &Expr, b: &Expr) -> bool {
        let pair = (a.address(), b.address());
        let worth_caching = a.weight() > 64 && [a, b].iter().all(|t| t.summary().free_names.get().is_empty());
        if worth_caching && self.known_equal.contains(&pair) {
            return true;
        }
        let same = self.same_top(a.node(), b.node()) && deep(|| self.same_subterms(a.node(), b.node()));
        if same && worth_caching {
            self.known_equal.insert(pair);
        }
        same
    }

    fn same_top(&self, a: &Node, b: &Node) -> bool {
        let binders_fit = self.renaming || a.binder() == b.binder();
        match (a, b) {
            (Node::Num(m), Node::Num(n)) => m == n,
            (Node::Boolean(p), Node::Boolean(q)) => p == q,
            (Node::Loc(k), Node::Loc(l)) => k == l,
            (Node::Id(x), Node::Id(y)) => {
                let depths = (self.left.get(x).copied().flatten(), self.right.get(y).copied().flatten());
                depths.0 == depths.1 && (depths.0.is_some() || x == y)
            }
            (Node::Lambda(_, s, _), Node::Lambda(_, t, _)) => binders_fit && s == t,
            (Node::Extension(v, s), Node::Extension(w, t)) => v == w && s.len() == t.len(),
            (Node::Form(s), Node::Form(t)) => binders_fit && s.form == t.form,
            (Node::Thunk(s), Node::Thunk(t)) => s.address() == t.address(),
            (Node::Extension(..) | Node::Form(_) | Node::Thunk(_), _) | (_, Node::Thunk(_)) => false,
            _ => binders_fit && a.construct() == b.construct(),
        }
    }

    fn same_subterms(&mut self, a: &Node, b: &Node) -> bool {
        let (mut same, mut others) = (true, b.subterms().into_iter());
        a.for_each(|s, binder| {
            if same && let Some(t) = others.next() {
                same = match (binder, b.binder()) {
                    (Some(x), Some(y)) => self.same_under(x, s, y, t),
                    _ => self.same(s, t),
                };
            }
        });
        same
    }

    fn same_under(&mut self, x: Name, s: &Expr, y: Name, t: &Expr) -> bool {
        self.depth += 1;
        let outer = (self.left.insert(x, Some(self.depth)), self.right.insert(y, Some(self.depth)));
        let same = self.same(s, t);
        self.left.insert(x, outer.0.flatten());
        self.right.insert(y, outer.1.flatten());
        self.depth -= 1;
        same
    }
}
