//! Trees as Racket, for people, and as words, for the harness. `harness.rkt` is the other end.

use std::fmt::Write;

use super::types::{Ty, Types};
use crate::host::server::write_text;
use crate::tree::{Label, Tree};

/// What builds a tuple. These come first among the harness's builders, and the variants follow in their order.
pub(super) const TUPLES: [&str; 3] = ["cons", "list", "vector-immutable"];

/// The types of the children of a tree that is of the type `ty`.
fn inner<'t>(types: &'t Types, tree: &Tree, ty: &'t Ty) -> Vec<&'t Ty> {
    match (tree.constructor().and_then(|name| types.variants.iter().rfind(|variant| variant.name == *name)), ty) {
        (Some(variant), _) => variant.fields.iter().map(|(_, ty)| ty).collect(),
        (_, Ty::List(inner) | Ty::OrFalse(inner)) => vec![inner; tree.children.len()],
        (_, Ty::Tuple(_, parts)) => parts.iter().collect(),
        _ => Vec::new(),
    }
}

/// Adds the words for `tree` to `line`; `None` if it is not of this type.
pub(super) fn write(types: &Types, tree: &Tree, ty: &Ty, line: &mut String) -> Option<()> {
    let (inner, count) = (inner(types, tree, ty), tree.children.len());
    match (&tree.label, ty) {
        _ if inner.len() != count => return None,
        (Label::Number(n), _) => write!(line, " i{n}").ok()?,
        (Label::Truth(truth), _) => write!(line, " b{}", u8::from(*truth)).ok()?,
        (Label::Char(c), _) => write!(line, " h{}", u32::from(*c)).ok()?,
        (Label::Text(text), _) => write_text(if *ty == Ty::String { 's' } else { 'y' }, text, line),
        (Label::List, _) => write!(line, " l {count}").ok()?,
        (Label::Option, _) => line.push_str(if count == 0 { " b0" } else { "" }),
        (Label::Tuple, Ty::Tuple(builder, _)) => {
            write!(line, " c{} {count}", TUPLES.iter().position(|known| known == builder)?).ok()?
        }
        (Label::Constructor(name), _) => {
            let builder = TUPLES.len() + types.variants.iter().rposition(|variant| variant.name == *name)?;
            write!(line, " c{builder} {count}").ok()?;
        }
        _ => return None,
    }
    tree.children.iter().zip(inner).try_for_each(|(child, ty)| write(types, child, ty, line))
}

/// A result as a tree of this type: Racket has no options, and a tuple may be a list.
pub(super) fn typed(types: &Types, tree: Tree, ty: &Ty) -> Tree {
    let (label, children) = match (ty, &tree.label) {
        (Ty::OrFalse(_), Label::Truth(false)) => return Tree::leaf(Label::Option),
        (Ty::OrFalse(content), _) => return Tree::new(Label::Option, [typed(types, tree, content)]),
        (Ty::Tuple(..), Label::List) => (Label::Tuple, inner(types, &tree, ty)),
        (_, label) => (label.clone(), inner(types, &tree, ty)),
    };
    let types_of_children = children.into_iter().chain(std::iter::repeat(&Ty::Unknown));
    Tree::new(label, tree.children.into_iter().zip(types_of_children).map(|(child, ty)| typed(types, child, ty)))
}

pub(super) fn print(types: &Types, tree: &Tree, ty: &Ty) -> String {
    let inner = inner(types, tree, ty).into_iter().chain(std::iter::repeat(&Ty::Unknown));
    let children: Vec<_> = tree.children.iter().zip(inner).map(|(child, ty)| print(types, child, ty)).collect();
    let applied = |name: &str| format!("({})", [&[name.to_owned()], &children[..]].concat().join(" "));
    match (&tree.label, ty) {
        (Label::Number(n), _) => n.to_string(),
        (Label::Numeral(digits), _) => digits.to_string(),
        (Label::Truth(truth), _) => if *truth { "#t" } else { "#f" }.into(),
        (Label::Char(c), _) => format!("#\\{c}"),
        (Label::Text(text), Ty::Symbol) => format!("'{text}"),
        (Label::Text(text), _) => format!("{:?}", &**text),
        (Label::Constructor(name), _) => applied(
            types.variants.iter().rfind(|variant| variant.name == *name).map_or(name, |variant| &variant.builder),
        ),
        (Label::Tuple, Ty::Tuple(builder, _)) => {
            applied(if TUPLES[..2].contains(builder) { builder } else { "values" })
        }
        (Label::Tuple, _) if children.len() == 2 => applied("cons"),
        (Label::List | Label::Tuple, _) => applied("list"),
        (Label::Option, _) => children.first().map_or("#f".into(), String::clone),
        (Label::Function, _) => "<function>".into(),
        (Label::Location, _) => "<location>".into(),
        (Label::Error, _) => "<error>".into(),
    }
}
