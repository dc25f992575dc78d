//! Trees as OCaml, for people, and as blocks of memory, for the harness. `rungs_harness.ml` is the other end.

use std::fmt::Write;

use super::types::{Ty, Types, Variant};
use crate::host::server::write_text;
use crate::tree::{Label, Tree, Word};

/// The data types of a submission, each with its constructors. Their order gives their tags.
pub(super) struct Wire(Vec<(Ty, Vec<Variant>)>);

impl Wire {
    pub(super) fn new(types: &Types) -> Wire {
        Wire(types.sorts.iter().map(|(_, ty)| (ty.clone(), types.variants(ty))).collect())
    }

    fn variants(&self, ty: &Ty) -> &[Variant] {
        self.0.iter().find(|(known, _)| known == ty).map_or(&[], |(_, variants)| variants)
    }

    /// Adds the words for `tree` to `line`; `None` if it is not of this type. Anything else would break the toplevel's memory.
    pub(super) fn write(&self, tree: &Tree, ty: &Ty, line: &mut String) -> Option<()> {
        let block = |tag: usize, types: &[Ty], line: &mut String| {
            (types.len() == tree.children.len()).then_some(())?;
            if types.is_empty() { write!(line, " i{tag}") } else { write!(line, " b{tag} {}", types.len()) }.ok()?;
            tree.children.iter().zip(types).try_for_each(|(child, ty)| self.write(child, ty, line))
        };
        match (ty.parts(), &tree.label) {
            (("int", _), Label::Number(n)) => write!(line, " i{n}").ok(),
            (("float", _), Label::Number(n)) => write!(line, " d{n}").ok(),
            (("bool", _), Label::Truth(truth)) => write!(line, " i{}", u8::from(*truth)).ok(),
            (("char", _), Label::Char(c)) => write!(line, " i{}", u8::try_from(*c).ok()?).ok(),
            (("string", _), Label::Text(text)) => {
                write_text('s', text, line);
                Some(())
            }
            (("list", [element]), Label::List) => {
                for child in &tree.children {
                    line.push_str(" b0 2");
                    self.write(child, element, line)?;
                }
                write!(line, " i0").ok()
            }
            (("option", content), Label::Option) => block(0, content.get(..tree.children.len())?, line),
            (("ref", [content]), _) => write!(line, " b0 1").ok().and_then(|()| self.write(tree, content, line)),
            (("*", parts), Label::Tuple) => block(0, parts, line),
            (_, Label::Constructor(name)) => {
                let is_alike =
                    |variant: &&Variant| variant.fields.is_empty() == tree.children.is_empty() && !is_flat(variant);
                let (tag, variant) =
                    self.variants(ty).iter().filter(is_alike).enumerate().find(|(_, variant)| variant.name == *name)?;
                block(tag, &variant.fields, line)
            }
            _ => None,
        }
    }

    /// How the harness is to read a value of this type.
    pub(super) fn shape(&self, ty: &Ty) -> String {
        match ty.parts() {
            ("int", _) => "Int".into(),
            ("float", _) => "Real".into(),
            ("bool", _) => "Bool".into(),
            ("char", _) => "Char".into(),
            ("string", _) => "Text".into(),
            ("->", _) => "Function".into(),
            ("list", [element]) => format!("List ({})", self.shape(element)),
            ("option", [content]) => format!("Option ({})", self.shape(content)),
            ("ref", [content]) => format!("Cell ({})", self.shape(content)),
            ("*", parts) => format!("Tuple {}", self.shapes(parts)),
            _ => match self.0.iter().position(|(known, variants)| known == ty && !variants.iter().any(is_flat)) {
                Some(index) => format!("Data {index}"),
                None => "Unknown".into(),
            },
        }
    }

    fn shapes(&self, types: &[Ty]) -> String {
        format!("[{}]", Vec::from_iter(types.iter().map(|ty| self.shape(ty))).join("; "))
    }

    /// The harness's table of data types. The fields of the `opaque` constructors are not read.
    pub(super) fn table(&self, opaque: &[Word]) -> String {
        let data = |(_, variants): &(Ty, Vec<Variant>)| {
            let (constants, blocks): (Vec<_>, Vec<_>) = variants.iter().partition(|variant| variant.fields.is_empty());
            let constants = Vec::from_iter(constants.iter().map(|variant| format!("{:?}", &*variant.name))).join("; ");
            let block = |variant: &&Variant| {
                let fields = if opaque.contains(&variant.name) { &[][..] } else { &variant.fields };
                format!("({:?}, {})", &*variant.name, self.shapes(fields))
            };
            let blocks = Vec::from_iter(blocks.iter().map(block)).join("; ");
            format!("{{ constants = [|{constants}|]; blocks = [|{blocks}|] }}")
        };
        format!("[|{}|]", Vec::from_iter(self.0.iter().map(data)).join("; "))
    }

    /// `tree` as OCaml. It is in brackets if it `is_an_argument` and needs them.
    pub(super) fn print(&self, tree: &Tree, ty: &Ty, is_an_argument: bool) -> String {
        let bracketed = |text: String| if is_an_argument { format!("({text})") } else { text };
        let variant =
            tree.constructor().and_then(|name| self.variants(ty).iter().find(|variant| variant.name == *name));
        let unknown = Ty::plain("_");
        let child = |(at, child): (usize, &Tree)| {
            let inner = variant.map_or(&ty.1, |variant| &variant.fields).get(if ty.0 == "list" { 0 } else { at });
            let is_applied = tree.children.len() == 1 && matches!(tree.label, Label::Constructor(_) | Label::Option);
            self.print(child, inner.unwrap_or(&unknown), is_applied)
        };
        if let ("ref", [content]) = ty.parts() {
            return bracketed(format!("ref {}", self.print(tree, content, true)));
        }
        let children = Vec::from_iter(tree.children.iter().enumerate().map(child));
        match (&tree.label, &children[..]) {
            (Label::Number(n), _) => {
                let digits = format!("{n}{}", if ty.0 == "float" { "." } else { "" });
                if *n < 0 { bracketed(digits) } else { digits }
            }
            (Label::Numeral(digits), _) => digits.to_string(),
            (Label::Truth(truth), _) => truth.to_string(),
            (Label::Char(c), _) => format!("{c:?}"),
            (Label::Text(text), _) => format!("{:?}", &**text),
            (Label::Constructor(name), _) if variant.is_some_and(|variant| !variant.labels.is_empty()) => {
                let labels = variant.iter().flat_map(|variant| &variant.labels);
                let fields = labels.zip(&children).map(|(label, value)| format!("{label} = {value}"));
                let record = format!("{{{}}}", Vec::from_iter(fields).join("; "));
                if name.starts_with(char::is_uppercase) { bracketed(format!("{name} {record}")) } else { record }
            }
            (Label::Constructor(name), []) => name.to_string(),
            (Label::Constructor(name), [only]) => bracketed(format!("{name} {only}")),
            (Label::Constructor(name), _) => bracketed(format!("{name} ({})", children.join(", "))),
            (Label::List, _) => format!("[{}]", children.join("; ")),
            (Label::Tuple, _) => format!("({})", children.join(", ")),
            (Label::Option, []) => "None".into(),
            (Label::Option, _) => bracketed(format!("Some {}", children.concat())),
            (Label::Function, _) => "<function>".into(),
            (Label::Location, _) => "<location>".into(),
            (Label::Error, _) => "<error>".into(),
        }
    }
}

/// A record of nothing but floats is laid out otherwise than any other block.
fn is_flat(variant: &Variant) -> bool {
    !variant.name.starts_with(char::is_uppercase) && variant.fields.iter().all(|field| field.0 == "float")
}
