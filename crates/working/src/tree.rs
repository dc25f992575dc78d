//! A derivation tree that has been read, and is to be judged.

use rungs_syntax::internal::working::{Insert, Shown};
use rungs_syntax::{Expr, Name, Span, Type};

use crate::exercise::Doubt;
use crate::read::types::Scheme;

/// Its root is the first node.
#[derive(Debug)]
pub(crate) struct Tree {
    pub(crate) relation: Relation,
    pub(crate) nodes: Vec<Node>,
    pub(crate) doubt: Option<Doubt>,
}

/// What a tree derives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    /// `t ⇓ v`
    BySubstitution,
    /// `env ⊢ t ⇓ v`
    InAnEnvironment,
    /// `Γ ⊢ t : T`
    Typing,
    /// `t → t'`
    OneStep,
}

#[derive(Debug)]
pub(crate) struct Node {
    pub(crate) span: Span,
    pub(crate) rule: Option<(Span, String)>,
    /// Whether a bar or a rule's name says that these are all its premises.
    pub(crate) is_derived: bool,
    /// By their indices.
    pub(crate) premises: Vec<usize>,
    pub(crate) conditions: Vec<(Span, Condition)>,
    /// `None` if not even a turnstile is written.
    pub(crate) environment: Option<Environment>,
    pub(crate) term: Expr,
    pub(crate) result: Conclusion,
    /// The words of the result, to compare with those of a binding.
    pub(crate) result_text: String,
    /// Before and after, if they are written.
    pub(crate) stores: [Option<Store>; 2],
    pub(crate) inserts: Vec<Insert>,
}

/// Each cell's number or variable, and what it holds.
pub(crate) type Store = Vec<(String, Expr)>;

/// An environment or a context. Each list has the newest binding first.
#[derive(Debug, Default)]
pub(crate) struct Environment {
    /// The `Γ` of `Γ, x : T`, if that is not defined.
    pub(crate) base: Option<String>,
    /// Each name, and the words of what it is bound to.
    pub(crate) texts: Vec<(Name, String)>,
    /// In an evaluation.
    pub(crate) values: Option<Shown>,
    /// In a typing.
    pub(crate) types: Vec<(Name, Scheme)>,
}

#[derive(Debug)]
pub(crate) enum Conclusion {
    /// A value, or the term after a step.
    Term(Expr),
    Raised(Expr),
    Error,
    Type(Type),
}

/// A side condition.
#[derive(Debug)]
pub(crate) enum Condition {
    /// `3 plus 4 is 7`, as `3 + 4` and `7`.
    Equal(Expr, Expr),
    /// `x : T ∈ Γ`, with the words of the `T`, and the bindings of the `Γ` if they are written.
    Bound(Name, Option<String>, Vec<(Name, String)>),
    /// `v value`
    IsAValue(Expr),
}

impl Node {
    /// Whether its rule goes by one of this project's names, such as `PlusE`, and so is this project's rule.
    pub(crate) fn our_rule(&self) -> Option<rungs_syntax::Construct> {
        let (_, name) = self.rule.as_ref()?;
        let stem = name.trim_end_matches('+').strip_suffix(['E', 'T'])?;
        rungs_syntax::Construct::ALL.iter().copied().find(|construct| construct.name() == stem)
    }
}
