//! The syntax tree.

use crate::language::summary::{self, Summary};
use crate::limits::memory::Shared;
use crate::{Construct, Error, ErrorKind, Node, Result, Span, Stage};

/// A term of any stage, with the place that it was read from. Trees are immutable and shared, so a clone is cheap.
///
/// `==` compares names and shapes and ignores places; [`Expr::alpha_eq`] also ignores what bound names are called.
///
/// ```
/// use rungs_syntax::{Arith, Expr, Node, parse};
///
/// let one = Expr::from(Node::Num(1.into()));
/// let sum = Expr::from(Node::Arith(Arith::Plus, one.clone(), one));
/// assert_eq!(sum, parse("(1) + 1")?);
/// assert_eq!(sum.size(), 3);
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone)]
pub struct Expr(Shared<Tree>);

#[derive(Debug, Default)]
struct Tree {
    node: Node,
    span: Span,
    summary: Summary,
}

impl Expr {
    /// A term at a place.
    #[inline(always)]
    pub fn new(node: Node, span: Span) -> Expr {
        Expr(Shared::new(Tree { summary: Summary::of(&node), node, span }))
    }

    /// The top of the term.
    #[inline]
    pub fn node(&self) -> &Node {
        &self.0.node
    }

    /// Where it was read from.
    #[inline]
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// A term that stands for this one: another node, at the same place.
    #[inline(always)]
    pub fn with_node(&self, node: Node) -> Expr {
        Expr::new(node, self.span())
    }

    /// The first stage that has all its constructs.
    pub fn stage(&self) -> Stage {
        self.summary().stage
    }

    /// Whether it is a literal, a lambda, a location, or a pair or list of such.
    #[inline]
    pub fn is_value(&self) -> bool {
        !self.has(summary::UNEVALUATED)
    }

    /// Whether some lambda in it has a type annotation.
    pub fn has_annotations(&self) -> bool {
        self.has(summary::ANNOTATED)
    }

    /// Whether it holds any [derived form](Construct::is_derived).
    pub fn has_derived_forms(&self) -> bool {
        self.has(summary::DERIVED)
    }

    /// Whether it holds any [`Node::Extension`] or [`Node::Form`].
    pub fn has_extensions(&self) -> bool {
        self.has(summary::EXTENDED)
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.walk().count()
    }

    /// This term and every term inside it, each before its subterms and left to right.
    pub fn walk(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let t = pending.pop()?;
            let first = pending.len();
            t.node().for_each(|subterm, _| pending.push(subterm));
            pending[first..].reverse();
            Some(t)
        })
    }

    /// Succeeds if `stage` has all its constructs, and otherwise points at the first that it lacks.
    ///
    /// ```
    /// let error = rungs_syntax::parse("1 + true")?.check_stage(rungs_syntax::Stage::Ae).unwrap_err();
    /// assert_eq!(error.message(), "stage `ae` has no booleans; they arrive in stage `abe`");
    /// # Ok::<(), rungs_syntax::Error>(())
    /// ```
    pub fn check_stage(&self, stage: Stage) -> Result<()> {
        let is_beyond = |t: &&Expr| t.stage() > stage || t.has_extensions();
        let mut offender = Some(self).filter(is_beyond);
        while let Some(t) = offender {
            if let Some(message) = why_not_a_word(t, stage).or_else(|| why_not_in_stage(t.node(), stage)) {
                return Err(Error::new(ErrorKind::Stage, message).at(t.span()));
            }
            offender = t.node().subterms().into_iter().find(is_beyond);
        }
        Ok(())
    }

    /// About how long it is when written out: its size, with extra for long numbers, names and types. Takes no walk.
    #[doc(hidden)]
    pub fn weight(&self) -> usize {
        self.summary().weight as usize
    }

    /// Whether a negative literal stands outside every lambda.
    #[doc(hidden)]
    #[inline]
    pub fn shows_a_negative(&self) -> bool {
        self.has(summary::NEGATIVE)
    }

    /// An identity, which no other live one has; a clone has the same.
    #[doc(hidden)]
    #[inline]
    pub fn address(&self) -> usize {
        self.0.address()
    }

    #[inline]
    pub(crate) fn summary(&self) -> &Summary {
        &self.0.summary
    }

    #[inline]
    pub(crate) fn has(&self, flag: u8) -> bool {
        self.summary().flags & flag != 0
    }
}

/// Why `stage` does not have `t`, if that is a word such as `tail` with no operand. It was probably meant as a name.
fn why_not_a_word(t: &Expr, stage: Stage) -> Option<String> {
    let construct = match t.node() {
        // The parser makes a function of a lone word, all at the place of that word.
        Node::Lambda(_, None, body) if body.span() == t.span() => body.node().construct(),
        node @ (Node::Skip | Node::Bang) => node.construct(),
        _ => return None,
    };
    if stage < Stage::Bae || !construct.is_word() || t.span() == Span::NONE {
        return None;
    }
    Some(format!(
        "stage `{stage}` has no `{}` on its own; it arrives in stage `{}`. To use the word as a name, bind it or put it in backticks",
        construct.spelling(),
        t.stage()
    ))
}

/// Why `stage` does not have this one node, if it does not.
fn why_not_in_stage(node: &Node, stage: Stage) -> Option<String> {
    let construct = node.construct();
    let (first, what) = match node {
        Node::Extension(word, _) => return Some(format!("`{word}` belongs to no stage of the ladder")),
        Node::Form(it) => return Some(format!("`{}` belongs to no stage of the ladder", it.form.first_word())),
        Node::Lambda(_, Some(ty), _) if ty.stage() == Stage::Typed => (Stage::Typed, "type annotations"),
        Node::Lambda(_, Some(ty), _) => (ty.stage(), "`TUnit` or `TLoc` types"),
        Node::Id(_) => (Stage::Bae, "names"),
        _ => match construct {
            Construct::Boolean => (Stage::Abe, "booleans"),
            Construct::Lambda | Construct::App => (Stage::Fbae, "functions"),
            Construct::Pair | Construct::Fst | Construct::Snd => (Stage::Fbae, "pairs"),
            Construct::Nil | Construct::Cons => (Stage::Fbae, "lists"),
            Construct::Try | Construct::Raise => (Stage::Control, "exceptions"),
            _ => (construct.stage(), ""),
        },
    };
    (first > stage).then(|| match what {
        "" => format!("stage `{stage}` has no `{}`; it arrives in stage `{first}`", construct.spelling()),
        _ => format!("stage `{stage}` has no {what}; they arrive in stage `{first}`"),
    })
}

impl From<Node> for Expr {
    #[inline]
    fn from(node: Node) -> Expr {
        Expr::new(node, Span::NONE)
    }
}

impl AsRef<Expr> for Expr {
    fn as_ref(&self) -> &Expr {
        self
    }
}
