//! What each node remembers about the tree beneath it, so that the common questions take no walk.

use std::cell::Cell;

use crate::{Name, Node, Stage};

/// There is a derived form in it.
pub(crate) const DERIVED: u8 = 1;
/// Some lambda has a type annotation.
pub(crate) const ANNOTATED: u8 = 2;
/// There is a construct of a user's own in it.
pub(crate) const EXTENDED: u8 = 4;
/// The printer may have to rename or quote some name, because it is a keyword or has odd characters.
pub(crate) const NEEDS_ESCAPING: u8 = 8;
/// Outside any lambda there is something to evaluate.
pub(crate) const UNEVALUATED: u8 = 16;
/// Outside any lambda there is a negative literal.
pub(crate) const NEGATIVE: u8 = 32;
/// There is a thunk in it.
pub(crate) const HAS_THUNKS: u8 = 64;

#[derive(Debug, Default)]
pub(crate) struct Summary {
    /// Narrowed whenever a walk finds the free names exactly.
    pub(crate) free_names: Cell<FreeNameFilter>,
    /// About how many nodes it has.
    pub(crate) weight: u32,
    /// The first stage that has all its constructs.
    pub(crate) stage: Stage,
    pub(crate) flags: u8,
}

impl Summary {
    #[inline(always)]
    pub(crate) fn of(node: &Node) -> Summary {
        let construct = node.construct();
        // A form belongs to no stage, and must not make its term look stateful.
        let own_stage = if matches!(node, Node::Form(_)) { Stage::Ae } else { construct.stage() };
        let (mut stage, mut weight, mut free_names) = (own_stage, 1_usize, FreeNameFilter::default());
        let mut flags = if construct.is_derived() { DERIVED } else { 0 };
        node.for_each(|t, _| {
            let below = t.summary();
            stage = stage.max(below.stage);
            weight = weight.saturating_add(below.weight as usize);
            free_names = free_names.with(below.free_names.get());
            flags |= below.flags;
        });
        let mut spell = |x: Name| {
            weight = weight.saturating_add(x.as_str().len() / 16);
            if x.is_writable() && x.word().is_none() && x != "if0" { 0 } else { NEEDS_ESCAPING }
        };
        match node {
            Node::Num(n) => {
                weight += n.bits() / 64;
                flags |= if n.is_negative() { NEGATIVE } else { 0 };
            }
            Node::Id(x) => {
                flags |= UNEVALUATED | spell(*x);
                free_names = FreeNameFilter::of(*x);
            }
            Node::Lambda(x, annotation, _) => {
                flags = flags & !(UNEVALUATED | NEGATIVE) | spell(*x);
                if let Some(ty) = annotation {
                    flags |= ANNOTATED;
                    stage = stage.max(ty.stage());
                    weight = weight.saturating_add(ty.size());
                }
            }
            Node::Boolean(_) | Node::Nil | Node::Skip | Node::Loc(_) | Node::Pair(..) | Node::Cons(..) => {}
            // These bring keywords of their own, which a name elsewhere in the term may clash with.
            Node::Extension(..) | Node::Form(_) => flags |= UNEVALUATED | EXTENDED | NEEDS_ESCAPING,
            Node::Thunk(_) => flags |= UNEVALUATED | HAS_THUNKS,
            Node::Try(..) | Node::Raise(_) | Node::Match(..) | Node::Unpair(..) => {
                flags |= UNEVALUATED | NEEDS_ESCAPING
            }
            _ => flags |= UNEVALUATED | node.binder().map_or(0, spell),
        }
        Summary { free_names: Cell::new(free_names), weight: u32::try_from(weight).unwrap_or(u32::MAX), stage, flags }
    }
}

/// The free names of a tree, as a small Bloom filter: it may say that a name is free when it is not, but never the reverse.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FreeNameFilter {
    /// A name sets the bit whose number is its id modulo 32.
    bits: u32,
    /// The lowest id. Names are numbered as they are first read, so this rules out those bound further up the text.
    oldest: u32,
}

impl Default for FreeNameFilter {
    fn default() -> FreeNameFilter {
        FreeNameFilter { bits: 0, oldest: u32::MAX }
    }
}

impl FreeNameFilter {
    #[inline]
    pub(crate) fn of(x: Name) -> FreeNameFilter {
        FreeNameFilter { bits: 1 << (x.id() % 32), oldest: x.id() }
    }

    #[inline]
    pub(crate) fn with(self, other: FreeNameFilter) -> FreeNameFilter {
        FreeNameFilter { bits: self.bits | other.bits, oldest: self.oldest.min(other.oldest) }
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.bits == 0
    }

    #[inline]
    pub(crate) fn may_contain(self, x: Name) -> bool {
        self.bits & FreeNameFilter::of(x).bits != 0 && self.oldest <= x.id()
    }
}
