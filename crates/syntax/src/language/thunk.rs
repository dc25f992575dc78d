//! A term that several places share, and that is replaced by its value when one of them needs it. That is call by need, for an
//! evaluator that substitutes.
//!
//! No text has one. Wherever a term is shown, each thunk is written out as what it holds, so its copies change together.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use crate::language::summary::HAS_THUNKS;
use crate::limits::memory::Shared;
use crate::limits::stack::deep;
use crate::{Expr, Name, Node};

/// What a [`Node::Thunk`] points to. Substitution does not go into it.
#[derive(Clone, Debug)]
pub struct Thunk(Shared<Content>);

#[derive(Debug, Default)]
struct Content {
    /// `None` only while it is dropped.
    term: RefCell<Option<Expr>>,
    is_forced: Cell<bool>,
}

impl Thunk {
    /// One that is yet to be evaluated.
    pub fn new(t: Expr) -> Thunk {
        Thunk(Shared::new(Content { term: RefCell::new(Some(t)), is_forced: Cell::new(false) }))
    }

    /// Its value if it has been forced, and otherwise its term.
    pub fn content(&self) -> Expr {
        self.0.term.borrow().clone().unwrap_or_else(|| Node::Skip.into())
    }

    /// Whether it holds a value.
    pub fn is_forced(&self) -> bool {
        self.0.is_forced.get()
    }

    /// Keeps `value`, unless a use of the thunk in its own evaluation has kept one already. Gives the one that is kept.
    pub fn keep(&self, value: Expr) -> Expr {
        if !self.0.is_forced.replace(true) {
            self.0.term.replace(Some(value));
        }
        self.content()
    }

    /// An identity, which no other live one has.
    pub fn address(&self) -> usize {
        self.0.address()
    }
}

/// Through the store, the value of a thunk can hold that very thunk. It is written as `fix (lambda itself in …)`, and this is that name.
/// `depth` counts the thunks
/// that are being written out around it.
pub fn own_name(depth: usize) -> Name {
    if depth == 0 { "itself".into() } else { format!("itself{depth}").into() }
}

/// Writes thunks out. What was shared stays shared, so that this takes no longer than the run did.
#[derive(Debug, Default)]
pub struct Unsharing {
    /// By the address of a term or a thunk, which is kept alive beside it.
    done: FxHashMap<usize, (Expr, Expr)>,
    /// The thunks that are being written out: how many are around each, and whether it has been met inside itself.
    open: FxHashMap<usize, (usize, bool)>,
    /// A thunk whose content has free names is first written as a placeholder name. The content is then substituted for that, so
    /// that no binder captures it. This maps each placeholder to its content.
    waiting: FxHashMap<Name, Expr>,
}

impl Unsharing {
    /// From now on, `thunk` is written as `t`, which has no thunk in it.
    pub fn set(&mut self, thunk: &Expr, t: Expr) {
        self.done.insert(key(thunk), (thunk.clone(), t));
    }

    /// `t` with each thunk written out.
    pub fn apply(&mut self, t: &Expr) -> Expr {
        if !t.has(HAS_THUNKS) {
            return t.clone();
        }
        let t = self.with_placeholders(t);
        let names = if self.waiting.is_empty() { Vec::new() } else { t.free_names() };
        names.into_iter().fold(t, |t, x| self.waiting.get(&x).map_or(t.clone(), |content| t.subst(x, content)))
    }

    fn with_placeholders(&mut self, t: &Expr) -> Expr {
        if !t.has(HAS_THUNKS) {
            return t.clone();
        }
        let written = match (self.done.get(&key(t)), t.node()) {
            (Some((_, done)), _) => done.clone(),
            (_, Node::Thunk(thunk)) => deep(|| self.content_of(t, thunk)),
            (_, node) => {
                let written = t.with_node(node.map(|t, _| deep(|| self.with_placeholders(t))));
                self.set(t, written.clone());
                written
            }
        };
        if !matches!(t.node(), Node::Thunk(_)) || written.is_closed() {
            return written;
        }
        let placeholder = Name::from(format!("`{}", self.waiting.len()));
        self.waiting.insert(placeholder, written);
        t.with_node(Node::Id(placeholder))
    }

    fn content_of(&mut self, t: &Expr, thunk: &Thunk) -> Expr {
        if let Some((depth, is_recursive)) = self.open.get_mut(&thunk.address()) {
            *is_recursive = true;
            return Node::Id(own_name(*depth)).into();
        }
        self.open.insert(thunk.address(), (self.open.len(), false));
        let content = self.apply(&thunk.content());
        if let Some((depth, true)) = self.open.remove(&thunk.address()) {
            // Some of what has been written has that name free, and means nothing outside this `fix`.
            self.done.clear();
            return Node::Fix(Node::Lambda(own_name(depth), None, content).into()).into();
        }
        self.set(t, content.clone());
        content
    }
}

fn key(t: &Expr) -> usize {
    if let Node::Thunk(thunk) = t.node() { thunk.address() } else { t.address() }
}

impl Expr {
    /// Whether it holds any [`Node::Thunk`].
    #[doc(hidden)]
    #[inline]
    pub fn has_thunks(&self) -> bool {
        self.has(HAS_THUNKS)
    }

    /// The term with each thunk written out as what it holds.
    #[doc(hidden)]
    pub fn unshared(&self) -> Expr {
        Unsharing::default().apply(self)
    }
}
