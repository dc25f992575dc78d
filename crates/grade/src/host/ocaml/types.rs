//! What a submission declares, from the signatures that the toplevel prints. A tuple's type is called `*`.

use std::collections::BTreeMap;

use tree_sitter::Node;

use crate::assignment::{self, Field, Grammar, Sort, is_reserved};
use crate::host::syntax::{parse, parts};
pub(super) use crate::host::types::Ty;
use crate::tree::Word;

/// Abbreviations are opened so many times at most, as one may hold itself.
const DEEPEST: usize = 12;
const MOST_SORTS: usize = 200;

/// A constructor with its fields. A record is one constructor, which has `labels`.
#[derive(Clone, Debug)]
pub(super) struct Variant {
    pub(super) name: Word,
    pub(super) fields: Vec<Ty>,
    pub(super) labels: Vec<String>,
}

#[derive(Debug)]
enum Body {
    Abbreviation(Ty),
    Data(Vec<Variant>),
}

#[derive(Debug, Default)]
pub(super) struct Types {
    /// Each with its full name, in the order of the source.
    pub(super) values: Vec<(String, Ty)>,
    /// Each with its parameters. One that is abstract has no body.
    declared: BTreeMap<String, (Vec<String>, Option<Body>)>,
    /// The data types that have been met, each with its name in the grammar.
    pub(super) sorts: Vec<(Word, Ty)>,
}

impl Ty {
    /// As the toplevel reads it.
    pub(super) fn written(&self) -> String {
        let arguments: Vec<_> = self.1.iter().map(Ty::written).collect();
        match self.parts() {
            ("*", []) => "unit".into(),
            (sign @ ("*" | "->"), _) => format!("({})", arguments.join(&format!(" {sign} "))),
            (name, []) => name.into(),
            (name, _) => format!("({}) {name}", arguments.join(", ")),
        }
    }
}

/// The module that a name is in, and its last part.
pub(super) fn split(name: &str) -> (&str, &str) {
    name.rsplit_once('.').unwrap_or(("", name))
}

/// Reads the items of one printed signature.
struct Reader<'t> {
    text: &'t str,
    module_types: BTreeMap<&'t str, Node<'t>>,
}

impl<'t> Reader<'t> {
    fn text(&self, node: Node<'_>) -> &'t str {
        self.text.get(node.byte_range()).unwrap_or_default()
    }

    fn read_signature(&mut self, signature: Node<'t>, path: &str, types: &mut Types) {
        let full = |name: &str| if path.is_empty() { name.to_owned() } else { format!("{path}.{name}") };
        for item in parts(signature) {
            match (item.kind(), &parts(item)[..]) {
                ("value_specification", [name, ty]) => {
                    let (name, ty) = (full(self.text(*name)), self.ty(*ty, path, types));
                    types.values.retain(|(known, _)| *known != name);
                    types.values.push((name, ty));
                }
                ("module_type_definition", [name, body]) => drop(self.module_types.insert(self.text(*name), *body)),
                ("module_definition", [binding]) => {
                    // A functor has more parts, and declares nothing until it is applied.
                    let [name, body] = parts(*binding)[..] else { continue };
                    let body = self.module_types.get(split(self.text(body)).1).copied().unwrap_or(body);
                    if path.matches('.').count() < DEEPEST {
                        self.read_signature(body, &full(self.text(name)), types);
                    }
                }
                ("type_definition", bindings) => {
                    let name_of =
                        |binding: &Node<'_>| binding.child_by_field_name("name").map(|name| full(self.text(name)));
                    // They may name one another.
                    types.declared.extend(bindings.iter().filter_map(name_of).map(|name| (name, (Vec::new(), None))));
                    for (name, binding) in bindings.iter().filter_map(|node| Some((name_of(node)?, *node))) {
                        let variables = parts(binding).into_iter().take_while(|node| node.kind() == "type_variable");
                        let variables = variables.map(|node| self.text(node).to_owned()).collect();
                        let body = binding.child_by_field_name("synonym").or(binding.child_by_field_name("body"));
                        let body = body.map(|body| self.body(body, &name, path, types));
                        types.declared.insert(name, (variables, body));
                    }
                }
                _ => {}
            }
        }
    }

    fn body(&self, body: Node<'_>, name: &str, path: &str, types: &Types) -> Body {
        let variant = |name: &str, mut fields: Vec<Node<'_>>| {
            let mut labels = Vec::new();
            if let [record] = fields[..]
                && record.kind() == "record_declaration"
            {
                labels.extend(
                    parts(record).iter().filter_map(|node| node.named_child(0)).map(|node| self.text(node).to_owned()),
                );
                fields = parts(record).iter().filter_map(|node| node.child_by_field_name("type")).collect();
            }
            Variant {
                name: name.into(),
                fields: fields.iter().map(|node| self.ty(*node, path, types)).collect(),
                labels,
            }
        };
        let constructor = |declaration: Node<'_>| {
            let parts = parts(declaration);
            Some(variant(self.text(*parts.first()?), parts[1..].to_vec()))
        };
        match body.kind() {
            "variant_declaration" => Body::Data(parts(body).into_iter().filter_map(constructor).collect()),
            "record_declaration" => Body::Data(vec![variant(split(name).1, vec![body])]),
            _ => Body::Abbreviation(self.ty(body, path, types)),
        }
    }

    fn ty(&self, node: Node<'_>, path: &str, types: &Types) -> Ty {
        let of = |part: &Node<'_>| rungs_syntax::internal::stack::deep(|| self.ty(*part, path, types));
        match (node.kind(), &parts(node)[..]) {
            // An optional argument is never given.
            ("function_type", [from, to]) if self.text(*from).starts_with('?') => of(to),
            ("function_type", both @ [_, _]) => Ty("->".into(), both.iter().map(of).collect()),
            ("tuple_type", all) => Ty("*".into(), all.iter().map(of).collect()),
            ("parenthesized_type" | "labeled_argument_type", [.., inner]) => of(inner),
            ("constructed_type", [arguments @ .., name]) => Ty(of(name).0, arguments.iter().map(of).collect()),
            ("type_constructor_path", _) if self.text(node) == "unit" => Ty::plain("*"),
            ("type_constructor_path", _) => {
                let outwards =
                    std::iter::successors(Some(path), |path| Some(split(path).0).filter(|parent| !parent.is_empty()));
                let mut names = outwards.map(|path| format!("{path}.{}", self.text(node)));
                Ty::plain(&names.find(|name| types.declared.contains_key(name)).unwrap_or(self.text(node).into()))
            }
            _ => Ty::plain(self.text(node)),
        }
    }
}

impl Types {
    /// Takes in what the toplevel printed for a module or a value.
    pub(super) fn read(&mut self, printed: &str) {
        let text = format!("module type Printed = sig {printed} end");
        let Some(tree) = parse(tree_sitter_ocaml::LANGUAGE_OCAML, &text) else { return };
        if let Some(signature) = tree.root_node().named_child(0).and_then(|node| node.child_by_field_name("body")) {
            Reader { text: &text, module_types: BTreeMap::new() }.read_signature(signature, "", self);
        }
    }

    /// `ty` with its abbreviations written out.
    pub(super) fn expanded(&self, ty: &Ty) -> Ty {
        self.expanded_within(ty, 0)
    }

    fn expanded_within(&self, ty: &Ty, depth: usize) -> Ty {
        match self.declared.get(&ty.0) {
            Some((variables, Some(Body::Abbreviation(body)))) if depth < DEEPEST => {
                self.expanded_within(&body.with(variables, &ty.1), depth + 1)
            }
            _ => Ty(ty.0.clone(), ty.1.iter().map(|ty| self.expanded_within(ty, depth)).collect()),
        }
    }

    /// The constructors of `ty`, with its arguments put in.
    pub(super) fn variants(&self, ty: &Ty) -> Vec<Variant> {
        let Some((variables, Some(Body::Data(variants)))) = self.declared.get(&ty.0) else {
            let results = ["Ok", "Error"].into_iter().zip(&ty.1).filter(|_| split(&ty.0).1 == "result");
            return results
                .map(|(name, ty)| Variant { name: name.into(), fields: vec![ty.clone()], labels: Vec::new() })
                .collect();
        };
        let fields = |variant: &Variant| {
            variant.fields.iter().map(|field| self.expanded(&field.with(variables, &ty.1))).collect()
        };
        variants.iter().map(|variant| Variant { fields: fields(variant), ..variant.clone() }).collect()
    }

    /// Every data type that a value's type leads to.
    pub(super) fn grammar(&mut self) -> Grammar {
        self.values = self.values.iter().map(|(name, ty)| (name.clone(), self.expanded(ty))).collect();
        let (mut met, mut next) = (self.values.iter().map(|(_, ty)| ty.clone()).collect::<Vec<_>>(), 0);
        while let Some(ty) = met.get(next).cloned().filter(|_| self.sorts.len() < MOST_SORTS) {
            let variants = self.variants(&ty);
            if !variants.is_empty() && self.sorts.iter().all(|(_, known)| *known != ty) {
                // `Expr.t` goes by the name of its module.
                let bare = if split(&ty.0).1 == "t" { split(split(&ty.0).0).1 } else { split(&ty.0).1 };
                let mut names = [bare.to_owned()].into_iter().chain((2..).map(|n| format!("{bare}_{n}")));
                let name = names.find(|name| !is_reserved(name) && self.type_of_sort(name).is_none());
                self.sorts.push((name.unwrap_or_default().into(), ty.clone()));
            }
            let inside = ty.1.into_iter().chain(variants.into_iter().flat_map(|variant| variant.fields));
            met.extend(inside.filter(|ty| !met.contains(ty)).collect::<Vec<_>>());
            next += 1;
        }
        let constructor = |variant: Variant| assignment::Constructor {
            fields: variant.fields.iter().map(|field| self.field(field)).collect(),
            name: variant.name,
        };
        let sort = |(name, ty): &(Word, Ty)| Sort {
            name: name.clone(),
            constructors: self.variants(ty).into_iter().map(constructor).collect(),
        };
        Grammar { sorts: self.sorts.iter().map(sort).collect() }
    }

    pub(super) fn type_of_sort(&self, sort: &str) -> Option<&Ty> {
        self.sorts.iter().find(|(name, _)| **name == *sort).map(|(_, ty)| ty)
    }

    pub(super) fn field(&self, ty: &Ty) -> Field {
        match ty.parts() {
            ("string", _) => Field::NAME,
            ("int", _) => Field::Int,
            ("float", _) => Field::Real,
            ("bool", _) => Field::Bool,
            ("char", _) => Field::Char,
            ("->", _) => Field::Function,
            ("list", [element]) => Field::List(self.field(element).into()),
            ("option", [content]) => Field::Option(self.field(content).into()),
            ("ref", [content]) => self.field(content),
            ("*", parts) => Field::Tuple(parts.iter().map(|part| self.field(part)).collect()),
            _ => self
                .sorts
                .iter()
                .find(|(_, known)| known == ty)
                .map_or(Field::Unknown, |(name, _)| Field::Sort(name.clone())),
        }
    }

    /// The type that a field stands for.
    pub(super) fn type_of(&self, field: &Field) -> Ty {
        match field {
            Field::Sort(sort) => self.type_of_sort(sort).cloned().unwrap_or_else(|| Ty::plain(sort)),
            Field::Text { .. } => Ty::plain("string"),
            Field::Real => Ty::plain("float"),
            Field::List(element) => Ty("list".into(), vec![self.type_of(element)]),
            Field::Option(content) => Ty("option".into(), vec![self.type_of(content)]),
            Field::Tuple(parts) => Ty("*".into(), parts.iter().map(|part| self.type_of(part)).collect()),
            basic => Ty::plain(&basic.to_string()),
        }
    }
}

#[test]
fn a_signature_gives_a_grammar() {
    let mut types = Types::default();
    types.read(
        "module A : sig type id = string and t = V of id | P of (t * t) list \
         module type S = sig type env val go : ?n:int -> t -> env -> t option end module E : S end",
    );
    let grammar = types.grammar();
    let fields =
        grammar.constructors().map(|(_, constructor)| format!("{} {}", constructor.name, constructor.fields[0]));
    assert_eq!(Vec::from_iter(fields), ["V name", "P [(A, A)]"]);
    assert_eq!((&*types.values[0].0, &*types.values[0].1.written()), ("A.E.go", "(A.t -> (A.E.env -> (A.t) option))"));
}
