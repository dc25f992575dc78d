//! Working about types: judgements, and chains that work a type out from the inside.

use std::collections::HashMap;

use rungs_core::types::{self, Judgement};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::internal::working::{Claim, Shown};
use rungs_syntax::{Error, ErrorKind, Expr, Name, Node, Result, Type, TypeNode};
use rungs_top::Top;

use super::Judge;
use crate::exercise::Line;
use crate::outcome::{invalid, undecided};

/// The judgements that are kept of a term's parts. A term that is written by hand has far fewer.
const MOST_PARTS: usize = 5000;

pub(crate) fn is_about_types(lines: &[Line]) -> bool {
    let has_a_type = |shown: &Shown| shown.entries.iter().any(|(_, claim)| matches!(claim, Claim::Type(_)));
    lines.iter().any(|line| {
        line.ty.is_some() || matches!(line.claim, Claim::Type(_)) || line.env.iter().chain(&line.asides).any(has_a_type)
    })
}

/// A line with a `:` is a judgement of its own. Any other has the type of some part of the first, and the last that of
/// the whole. A line with no context is in that of the line before.
pub(super) fn check(judge: Judge<'_>, lines: &[Line]) -> Result<()> {
    let (mut context, mut whole, mut parts) = (Vec::new(), None, Vec::new());
    for (n, line) in lines.iter().enumerate() {
        let wrong = |why: String| Err(invalid(why).at(line.span));
        context = line.env.as_ref().map_or(Ok(context), assumptions)?;
        let (found, judgements) = match &line.claim {
            Claim::Term(t) => infer(judge, &context, t),
            Claim::Type(ty) => (Ok(ty.clone()), Vec::new()),
            Claim::Boom => (Err(invalid("it is an error".into())), Vec::new()),
        };
        let found = match found {
            Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
            found => found,
        };
        parts = if n == 0 { judgements } else { parts };
        let is_assumed = |(x, ty): &(Name, Type)| {
            parts.iter().any(|judgement: &Judgement| {
                judgement.context.0.iter().any(|assumed| assumed.name == *x && is_an_instance(ty, &assumed.ty))
            })
        };
        for shown in &line.asides {
            if let Some((x, ty)) = assumptions(shown)?.into_iter().find(|assumption| !is_assumed(assumption)) {
                return Err(invalid(format!("the checker never assumes that `{x}` has the type `{ty}`")).at(shown.span));
            }
        }
        let first = whole.get_or_insert(found.clone());
        let is_a_part = |ty: &Type| {
            n + 1 < lines.len()
                && parts
                    .iter()
                    .any(|judgement| judgement.ty.as_ref().is_some_and(|of_the_part| is_an_instance(ty, of_the_part)))
        };
        match (&line.ty, found, first) {
            // Under rows with contexts beside them, it is about the last row.
            (Some(claimed), Ok(_), _) if !line.asides.is_empty() && is_a_part(claimed) => {}
            (Some(claimed), Ok(ty), _) if !is_an_instance(claimed, &ty) => {
                return wrong(format!("this term has the type `{ty}`, not `{claimed}`"));
            }
            // Inference may have chosen a type for a variable of the context.
            (Some(claimed), Ok(_), _) if line.term().is_some_and(|t| !has_the_type(judge, &context, t, claimed)) => {
                return wrong(format!(
                    "this term does not have the type `{claimed}` for every choice of the context's variables"
                ));
            }
            (Some(_), Err(error), _) => return Err(no_type("this term", &error).at(line.span)),
            (None, Ok(ty), Ok(first)) if !is_an_instance(&ty, first) && !is_a_part(&ty) => {
                return wrong(format!("`{}` has the type `{first}`, not `{ty}`", judge.quote(lines[0].span)));
            }
            (None, Ok(ty), Err(error)) if !is_a_part(&ty) => return Err(no_type("the first line", error).at(line.span)),
            (None, Err(_), Ok(first)) => {
                return wrong(format!("`{}` has the type `{first}`, but this has none", judge.quote(lines[0].span)));
            }
            _ if n > 0 && line.term().is_some_and(|t| is_another_term(t, &lines[0])) => {
                let why = undecided("this working is about types, so we do not check that two terms are equal".into());
                return Err(why.with_help("make each judgement an exercise of its own").at(line.span));
            }
            _ => {}
        }
    }
    Ok(())
}

/// Whether `t` is neither a part of the `first` line, nor a term with types in the place of its parts.
fn is_another_term(t: &Expr, first: &Line) -> bool {
    let is_a_part = first.term().is_some_and(|whole| whole.walk().any(|part| part.alpha_eq(t)));
    !is_a_part && stand_ins(t).next().is_none()
}

/// In `TNum + TNum`, a type stands for any term that has it.
fn stand_ins(t: &Expr) -> impl Iterator<Item = (Name, Type)> {
    t.free_names().into_iter().filter_map(|x| Some((x, x.as_str().parse().ok()?)))
}

fn no_type(what: &str, error: &Error) -> Error {
    invalid(format!("{what} has no type: {}", error.message())).with_note(error.span(), "here")
}

fn assumptions(shown: &Shown) -> Result<Vec<(Name, Type)>> {
    let assumption = |(x, claim): &(Name, Claim)| match claim {
        Claim::Type(ty) => Ok((*x, ty.clone())),
        _ => Err(invalid(format!("in a context, `{x}` needs a type, such as `TNum`")).at(shown.span)),
    };
    shown.entries.iter().map(assumption).collect()
}

/// The type of `t`, and the judgements about its parts.
pub(super) fn infer(judge: Judge<'_>, context: &[(Name, Type)], t: &Expr) -> (Result<Type>, Vec<Judgement>) {
    let context: Vec<_> = context.iter().cloned().chain(stand_ins(t)).collect();
    let function =
        context.iter().fold(t.clone(), |body, (x, ty)| t.with_node(Node::Lambda(*x, Some(ty.clone()), body)));
    let (ty, judgements) = types::record::<Top>(&judge.given(&function), judge.options, MOST_PARTS);
    let result = |ty: Type, _| if let TypeNode::Fun(_, result) = ty.node() { result.clone() } else { ty };
    (ty.map(|ty| context.iter().fold(ty, result)), judgements)
}

/// Whether `context ⊢ t : ty`, where a variable stands for one unknown type throughout.
pub(super) fn has_the_type(judge: Judge<'_>, context: &[(Name, Type)], t: &Expr, ty: &Type) -> bool {
    let abstracted = |(body, ty): (Expr, Type), (x, assumed): (Name, Type)| {
        (Node::Lambda(x, None, body).into(), TypeNode::Fun(assumed, ty).into())
    };
    let (function, claimed) = context.iter().cloned().chain(stand_ins(t)).fold((t.clone(), ty.clone()), abstracted);
    types::run_with::<Top>(&judge.given(&function), judge.options)
        .is_ok_and(|general| is_an_instance(&claimed, &general))
}

/// Whether `ty` is `general` with types for some of its variables.
pub(super) fn is_an_instance(ty: &Type, general: &Type) -> bool {
    choices(ty, general).is_some()
}

/// The types that make `ty` of `general`, by the variables that they are for.
pub(super) fn choices(ty: &Type, general: &Type) -> Option<HashMap<usize, Type>> {
    fn fits(ty: &Type, general: &Type, chosen: &mut HashMap<usize, Type>) -> bool {
        deep(|| match (ty.node(), general.node()) {
            (_, TypeNode::Var(n)) => chosen.entry(*n).or_insert(ty.clone()) == ty,
            (TypeNode::Fun(a, b), TypeNode::Fun(c, d)) | (TypeNode::Pair(a, b), TypeNode::Pair(c, d)) => {
                fits(a, c, chosen) && fits(b, d, chosen)
            }
            (TypeNode::List(a), TypeNode::List(b)) | (TypeNode::Loc(a), TypeNode::Loc(b)) => fits(a, b, chosen),
            _ => ty == general,
        })
    }
    let mut chosen = HashMap::new();
    fits(ty, general, &mut chosen).then_some(chosen)
}
