//! What a function is for, and what its name says of that.

use std::fmt;

use crate::words::{says, words};

/// What a function is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It gives a term's value, perhaps after checking, elaborating or optimising it.
    Evaluator,
    /// An evaluator that is meant to have dynamic scope.
    DynamicEvaluator,
    /// It gives a term's type.
    Checker,
    /// It writes a term without its derived forms.
    Elaborator,
    /// It gives a simpler term that means the same.
    Optimiser,
    /// It puts a value for a name.
    Subst,
    /// It takes one small step.
    Stepper,
    /// Any other function of a term. Only a solution can say what it should give.
    Other,
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Role::Evaluator | Role::DynamicEvaluator => "evaluator",
            Role::Checker => "type checker",
            Role::Elaborator => "elaborator",
            Role::Optimiser => "optimiser",
            Role::Subst => "subst",
            Role::Stepper => "small step",
            Role::Other => "function",
        })
    }
}

/// How the names of functions start that only show or test the others.
const NO_EXERCISES: &str = "test prop show print pretty pp ppr main parse parser unparse lexer scan tokenize render display repl example demo arbitrary shrink gen";

pub(crate) fn is_for_show(name: &str) -> bool {
    let stem = |word: &'_ str| word.trim_end_matches(|c: char| c.is_ascii_digit() || c == 's').to_owned();
    words(name).iter().any(|word| NO_EXERCISES.split(' ').any(|known| stem(word) == known))
}

/// The role that a name suggests.
pub(crate) fn role_by_name(name: &str) -> Option<Role> {
    let lower = name.to_lowercase();
    let has = |parts: &str| parts.split(' ').any(|part| lower.contains(part));
    let is = |word: &str| words(name).first().is_some_and(|first| first == word);
    let evaluates = has("eval interp calc exec bigstep big_step big-step valueof value_of value-of")
        || says(name, "run reduce denot meaning")
        || is("sem");
    Some(
        if (has("step advance") || evaluates && (lower.ends_with('1') || says(name, "once small one"))) && !has("big") {
            Role::Stepper
        } else if (has("subst") || lower == "sub" || lower == "replace") && !evaluates {
            Role::Subst
        } else if has("dyn") || lower.ends_with("_d") {
            Role::DynamicEvaluator
        } else if evaluates {
            Role::Evaluator
        } else if has("elab desugar translat lower expand") {
            Role::Elaborator
        } else if has("optim simpl") || says(name, "opt") || has("fold") && has("const") {
            Role::Optimiser
        } else if has("typeof type_of type-of infer typecheck type_check type-check tcheck") || is("tc") {
            Role::Checker
        } else {
            return None;
        },
    )
}
