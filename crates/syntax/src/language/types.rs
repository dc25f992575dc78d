//! Types, as annotations write them and as the checker reports them.

use std::fmt;
use std::hash::{Hash, Hasher};

use crate::Stage;
use crate::limits::memory::Shared;
use crate::limits::stack::deep;

/// A type. A clone is cheap.
///
/// ```
/// use rungs_syntax::{Type, TypeNode};
///
/// let ty: Type = "(Int -> Bool) -> [Int]".parse()?;
/// assert_eq!(ty.to_string(), "(TNum -> TBool) -> [TNum]");
/// assert!(matches!(ty.node(), TypeNode::Fun(..)));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone)]
pub struct Type(Shared<Tree>);

#[derive(Debug, Default)]
struct Tree {
    node: TypeNode,
    size: usize,
    stage: Stage,
}

/// The top of a type.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TypeNode {
    /// `TNum`
    #[default]
    Num,
    /// `TBool`
    Bool,
    /// `TUnit`
    Unit,
    /// `A -> B`
    Fun(Type, Type),
    /// `(A, B)`
    Pair(Type, Type),
    /// `[A]`
    List(Type),
    /// `TLoc A`
    Loc(Type),
    /// A type that inference left open; 0 prints as `a`, 1 as `b`.
    Var(usize),
}

impl Type {
    /// The top of the type.
    pub fn node(&self) -> &TypeNode {
        &self.0.node
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// The first stage in which it can be an annotation.
    pub(crate) fn stage(&self) -> Stage {
        self.0.stage
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, bracketed: bool) -> fmt::Result {
        deep(|| match self.node() {
            _ if bracketed => write!(f, "({self})"),
            TypeNode::Num => f.write_str("TNum"),
            TypeNode::Bool => f.write_str("TBool"),
            TypeNode::Unit => f.write_str("TUnit"),
            TypeNode::Fun(from, to) => {
                from.write(f, matches!(from.node(), TypeNode::Fun(..)))?;
                write!(f, " -> {to}")
            }
            TypeNode::Pair(a, b) => write!(f, "({a}, {b})"),
            TypeNode::List(element) => write!(f, "[{element}]"),
            TypeNode::Loc(content) => {
                f.write_str("TLoc ")?;
                content.write(f, matches!(content.node(), TypeNode::Fun(..) | TypeNode::Loc(_)))
            }
            TypeNode::Var(n @ ..26) => write!(f, "{}", char::from(b'a' + *n as u8)),
            TypeNode::Var(n) => write!(f, "{}{}", Type::from(TypeNode::Var(n % 26)), n / 26),
        })
    }
}

impl From<TypeNode> for Type {
    fn from(node: TypeNode) -> Type {
        let (below, stage) = match &node {
            TypeNode::Fun(a, b) | TypeNode::Pair(a, b) => (a.size().saturating_add(b.size()), a.stage().max(b.stage())),
            TypeNode::List(a) => (a.size(), a.stage()),
            TypeNode::Loc(a) => (a.size(), Stage::Stateful),
            TypeNode::Unit => (0, Stage::Stateful),
            TypeNode::Num | TypeNode::Bool | TypeNode::Var(_) => (0, Stage::Typed),
        };
        Type(Shared::new(Tree { node, size: below.saturating_add(1), stage }))
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Type) -> bool {
        self.0.address() == other.0.address() || deep(|| self.node() == other.node())
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        deep(|| self.node().hash(state));
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, false)
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, false)
    }
}
