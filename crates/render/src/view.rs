//! How a run is shown.

use std::collections::HashSet;

use rungs_core::Scope;
use rungs_syntax::{Expr, Node, Notation};
use rungs_top::internal::Names;

/// How a trace, a tree or a page writes its terms. By default, as the program's writer would.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct View {
    /// The notation of its terms.
    pub notation: Notation,
    /// Whether functions and derived forms are written out, as the evaluator has them.
    pub unfolds: bool,
    /// How many `bind`s at the start of the program only give its environment, and so are passed over.
    pub given: usize,
    pub(crate) is_for_programs: bool,
}

impl View {
    /// The view that JSON has, which never changes: unfolded, in the notes' notation, and with one rule a construct.
    pub fn for_programs() -> View {
        View { unfolds: true, is_for_programs: true, ..View::default() }
    }

    pub(crate) fn names(self, program: &Expr, scope: Scope) -> Names {
        let would_mislead = scope == Scope::Dynamic && has_an_ambiguous_variable(program);
        if self.unfolds || would_mislead { Names::default() } else { Names::of(program) }
    }
}

/// Whether a variable has a name that is used for something else too. Under dynamic scope the two may meet, and then `x`
/// would not show whether it is `deref x`.
fn has_an_ambiguous_variable(program: &Expr) -> bool {
    let (variables, others): (Vec<_>, Vec<_>) =
        program.walk().map(Expr::node).partition(|it| matches!(it, Node::Var(..)));
    let others: HashSet<_> = others.into_iter().filter_map(Node::binder).chain(program.free_names()).collect();
    variables.into_iter().filter_map(Node::binder).any(|x| others.contains(&x))
}
