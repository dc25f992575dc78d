//! Renames or quotes the names that would not parse back as the same names.
//!
//! A bound name is renamed if it is reserved, if it would shadow a built-in word used in its scope (`lambda head in …`
//! around the built-in `head`), or if Nano would take its `let` for recursive. A free name goes between backticks. Nano
//! has no `rec`, so a `bind rec` that Nano's plain `let` cannot express is written with `fix`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Notation;
use crate::language::summary::NEEDS_ESCAPING;
use crate::limits::stack::deep;
use crate::{Construct, Expr, Name, Node};

pub(super) fn readable(t: &Expr, notation: Notation, is_part: bool) -> Expr {
    let nano = notation == Notation::Nano;
    if !nano && !t.has(NEEDS_ESCAPING) {
        return t.clone();
    }
    let mut renamer = Renamer { nano, is_part, ..Renamer::default() };
    let t = &if nano { with_plain_lets(t) } else { t.clone() };
    renamer.collect_names(t, &mut Vec::new());
    renamer.rename(t)
}

fn with_plain_lets(t: &Expr) -> Expr {
    if !t.has_derived_forms() {
        return t.clone();
    }
    t.with_node(match t.node().map(|t, _| deep(|| with_plain_lets(t))) {
        Node::BindRec(f, a, body) if !a.has_free(f) => Node::Bind(f, a, body),
        Node::BindRec(f, a, body) if !matches!(a.node(), Node::Lambda(..)) => {
            Node::Bind(f, Node::Fix(Node::Lambda(f, None, a).into()).into(), body)
        }
        node => node,
    })
}

#[derive(Default)]
struct Renamer {
    nano: bool,
    /// Whether the free names are bound further out, and so need no backticks.
    is_part: bool,
    /// With no `if0` form in the text, `if0` reads as a name.
    has_if0: bool,
    /// The words that are keywords only because of some construct that the term has.
    extra_keywords: FxHashSet<&'static str>,
    taken: FxHashSet<Name>,
    /// The built-in words that are used somewhere under a binder of the same name.
    shadowed_words: FxHashSet<Construct>,
    /// Two fresh names for each name that must change, so that an inner binder can always differ from the outer one.
    replacements: FxHashMap<Name, [Name; 2]>,
    /// How each name in scope is spelt.
    scope: FxHashMap<Name, Option<Name>>,
}

impl Renamer {
    /// The first pass: collects the names in `t`, and the keywords and built-in words that they could clash with.
    fn collect_names(&mut self, t: &Expr, bound_words: &mut Vec<Construct>) {
        if let Node::Id(x) = t.node() {
            self.taken.insert(*x);
        } else if let Some(x) = t.node().binder() {
            self.taken.insert(x);
        }
        self.has_if0 |= matches!(t.node(), Node::If0(..));
        match t.node() {
            Node::Try(..) | Node::Raise(_) => self.extra_keywords.extend(["try", "catch", "with", "raise"]),
            Node::Match(..) => self.extra_keywords.extend(["match", "with"]),
            Node::Extension(word, _) => self.extra_keywords.extend([word.as_str()]),
            Node::Form(it) => self.extra_keywords.extend(it.form.words().chain([it.form.constructor()])),
            _ => {}
        }
        let printed_with = match t.node() {
            Node::Assign(l, _) if !matches!(l.node(), Node::Id(_)) => [Construct::Set, Construct::Skip],
            node => [node.construct(); 2],
        };
        self.shadowed_words.extend(printed_with.into_iter().filter(|word| bound_words.contains(word)));
        t.node().for_each(|subterm, binder| {
            let outside = bound_words.len();
            if let Some(word) = binder.and_then(Name::word)
                && !bound_words.contains(&word)
            {
                bound_words.push(word);
            }
            deep(|| self.collect_names(subterm, bound_words));
            bound_words.truncate(outside);
        });
    }

    /// The second pass: rebuilds `t` with names that are safe to print.
    fn rename(&mut self, t: &Expr) -> Expr {
        if let Node::Id(x) = t.node() {
            let free = || {
                if self.is_writable(*x) && (x.word().is_none() || self.is_part) { *x } else { format!("`{x}`").into() }
            };
            return t.with_node(Node::Id(self.spelling(*x).unwrap_or_else(free)));
        }
        let spelling = t.node().binder().map(|x| self.choose_binder_name(x, t.node()));
        let node = t.node().map(|subterm, binder| {
            let outer = binder.map(|x| (x, self.scope.insert(x, spelling).flatten()));
            let subterm = deep(|| self.rename(subterm));
            if let Some((x, outer_spelling)) = outer {
                self.scope.insert(x, outer_spelling);
            }
            subterm
        });
        t.with_node(match spelling {
            Some(x) => node.with_binder(x),
            None => node,
        })
    }

    fn is_writable(&self, x: Name) -> bool {
        x.is_writable() && !(self.has_if0 && x == "if0") && !self.extra_keywords.contains(x.as_str())
    }

    fn spelling(&self, x: Name) -> Option<Name> {
        self.scope.get(&x).copied().flatten()
    }

    fn choose_binder_name(&mut self, x: Name, node: &Node) -> Name {
        let looks_recursive = match node {
            Node::Bind(_, a, _) if self.nano => {
                x.word().is_some() && matches!(a.node(), Node::Lambda(..)) || a.has_free(x)
            }
            _ => false,
        };
        if self.is_writable(x) && !looks_recursive && !x.word().is_some_and(|word| self.shadowed_words.contains(&word))
        {
            return x;
        }
        let outer = self.spelling(x);
        let replacements = self.replacements.entry(x).or_insert_with(|| {
            [(); 2].map(|()| {
                let fresh = x.fresh(|name| self.taken.contains(&name));
                self.taken.insert(fresh);
                fresh
            })
        });
        replacements[usize::from(looks_recursive && outer == Some(replacements[0]))]
    }
}
