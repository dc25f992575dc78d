//! Terms with de Bruijn indices. A lambda keeps the name that its author gave it, but only to be printed by.

use std::hash::{Hash, Hasher};

use rungs_syntax::internal::memory::Shared;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Error, ErrorKind, Name};
use rustc_hash::FxHashSet;

/// A term. A clone is cheap, and `==` holds up to the renaming of bound names.
///
/// ```
/// use rungs_lambda::parse;
///
/// assert_eq!(parse(r"\x y. x")?, parse("fun a -> λb. a")?);
/// # Ok::<(), rungs_lambda::Error>(())
/// ```
#[derive(Clone)]
pub struct Term(Shared<Tree>);

/// The top of a term. The calculus will never have more.
#[derive(Clone, Debug)]
pub enum Node {
    /// The parameter of the lambda that is this many lambdas further out than the nearest.
    Bound(u32),
    /// A name that nothing binds.
    Free(Name),
    /// `\x. body`
    Lambda(Name, Term),
    /// `f a`
    App(Term, Term),
}

/// A node, and what is known of the tree beneath it without a walk.
#[derive(Debug)]
struct Tree {
    node: Node,
    /// Of the shape, so the same for terms that differ only in bound names.
    hash: u32,
    size: u32,
    /// How many lambdas must be around it for every index in it to be bound.
    reach: u32,
    is_normal: bool,
}

impl Default for Tree {
    fn default() -> Tree {
        Tree { node: Node::Bound(0), hash: 0, size: 1, reach: 1, is_normal: true }
    }
}

impl Term {
    #[inline]
    pub(crate) fn new(node: Node) -> Term {
        let mix = |a: u32, b: u32| (a.rotate_left(13) ^ b).wrapping_mul(0x9e37_79b1).wrapping_add(a >> 7);
        let (hash, below, reach, is_normal) = match &node {
            Node::Bound(index) => (mix(1, *index), 0, index + 1, true),
            Node::Free(x) => (mix(2, x.id()), x.as_str().len() as u32 / 16, 0, true),
            Node::Lambda(_, body) => {
                (mix(3, body.0.hash), body.0.size, body.0.reach.saturating_sub(1), body.0.is_normal)
            }
            Node::App(Term(f), Term(a)) => {
                let is_normal = f.is_normal && a.is_normal && !matches!(f.node, Node::Lambda(..));
                (mix(f.hash, a.hash), f.size.saturating_add(a.size), f.reach.max(a.reach), is_normal)
            }
        };
        Term(Shared::new(Tree { node, hash, size: below.saturating_add(1), reach, is_normal }))
    }

    /// The top of the term.
    #[inline]
    pub fn node(&self) -> &Node {
        &self.0.node
    }

    /// Whether it has no redex anywhere.
    #[inline]
    pub fn is_normal(&self) -> bool {
        self.0.is_normal
    }

    /// The `n` of the Church numeral `\f x. f (… (f x))`.
    pub fn as_numeral(&self) -> Option<usize> {
        let mut rest = self.under_two_lambdas()?;
        for n in 0.. {
            match rest.node() {
                Node::App(f, a) if matches!(f.node(), Node::Bound(1)) => rest = a,
                end => return matches!(end, Node::Bound(0)).then_some(n),
            }
        }
        None
    }

    /// The Church boolean: `\a b. a` is true, and `\a b. b`, which is also 0, is false.
    pub fn as_boolean(&self) -> Option<bool> {
        if let Node::Bound(index @ (0 | 1)) = self.under_two_lambdas()?.node() { Some(*index == 1) } else { None }
    }

    fn under_two_lambdas(&self) -> Option<&Term> {
        self.body()?.body()
    }

    pub(crate) fn body(&self) -> Option<&Term> {
        if let Node::Lambda(_, body) = self.node() { Some(body) } else { None }
    }

    /// `f a1 … an` as `f`, and its arguments from the last to the first.
    pub(crate) fn spine(&self) -> (&Term, Vec<&Term>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Node::App(f, a) = head.node() {
            arguments.push(a);
            head = f;
        }
        (head, arguments)
    }

    /// About its number of nodes, when written out.
    pub(crate) fn size(&self) -> usize {
        self.0.size as usize
    }

    #[inline]
    pub(crate) fn reach(&self) -> u32 {
        self.0.reach
    }

    pub(crate) fn address(&self) -> usize {
        self.0.address()
    }

    /// Hashes every node. The summary that `Hash` uses is too short to take for the term.
    pub(crate) fn hash_in_full(&self, hasher: &mut impl Hasher) {
        std::mem::discriminant(self.node()).hash(hasher);
        deep(|| match self.node() {
            Node::Bound(index) => index.hash(hasher),
            Node::Free(x) => x.hash(hasher),
            Node::Lambda(_, body) => body.hash_in_full(hasher),
            Node::App(f, a) => [f, a].into_iter().for_each(|t| t.hash_in_full(hasher)),
        });
    }

    /// Whether the two are the same in their bound names too.
    pub(crate) fn is_exactly(&self, other: &Term) -> bool {
        self.same(other, true, &mut FxHashSet::default())
    }

    /// Large pairs that have been `met` are passed over, so that shared subterms are compared once.
    fn same(&self, other: &Term, with_names: bool, met: &mut FxHashSet<(usize, usize)>) -> bool {
        let pair = (self.0.address(), other.0.address());
        match (self.node(), other.node()) {
            _ if self.0.hash != other.0.hash => false,
            _ if pair.0 == pair.1 || self.size() > 256 && !met.insert(pair) => true,
            (Node::Bound(i), Node::Bound(j)) => i == j,
            (Node::Free(x), Node::Free(y)) => x == y,
            (Node::Lambda(x, a), Node::Lambda(y, b)) => (x == y || !with_names) && deep(|| a.same(b, with_names, met)),
            (Node::App(f, a), Node::App(g, b)) => deep(|| f.same(g, with_names, met) && a.same(b, with_names, met)),
            _ => false,
        }
    }
}

#[cold]
pub(crate) fn dangling() -> Error {
    Error::new(ErrorKind::Unbound, "this term was taken from under a lambda whose parameter it uses")
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.same(other, false, &mut FxHashSet::default())
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash.hash(state);
    }
}
