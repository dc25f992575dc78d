//! The data types that a Racket program declares: by `define-type`, `define-datatype`, `struct`, or a grammar for SLLGEN.

use super::datum::{Datum, Kind};
use super::program::Program;
use crate::assignment::{self, Field, Grammar, Sort, is_reserved};
use crate::tree::Word;
use crate::words::says;

/// Aliases may refer to one another in a circle. No real type nests deeper than this.
const DEEPEST: usize = 12;
/// The sort of the structs that have no parent.
pub(super) const STRUCTS: &str = "Term";

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Ty {
    Sort(Word),
    Symbol,
    String,
    Integer,
    Number,
    Boolean,
    List(Box<Ty>),
    /// Two in a `cons`, a list of a fixed length, or the vector that is `plait`'s tuple.
    Tuple(&'static str, Vec<Ty>),
    OrFalse(Box<Ty>),
    Procedure,
    Unknown,
}

#[derive(Clone, Debug)]
pub(super) struct Variant {
    pub(super) name: Word,
    pub(super) sort: Word,
    /// What builds one, and the index of the file in which that is defined.
    pub(super) builder: String,
    pub(super) file: usize,
    pub(super) fields: Vec<(String, Ty)>,
    /// Whether it is EOPL's, and so has no accessors.
    pub(super) is_a_datatype: bool,
}

#[derive(Debug, Default)]
pub(super) struct Types {
    pub(super) variants: Vec<Variant>,
    /// The name of each sort as it is written, or of an alias with what it stands for.
    names: Vec<(String, Option<Datum>)>,
}

impl Ty {
    pub(super) fn field(&self) -> Field {
        match self {
            Ty::Sort(sort) => Field::Sort(sort.clone()),
            Ty::Symbol | Ty::String => Field::NAME,
            Ty::Integer => Field::Int,
            Ty::Number => Field::Real,
            Ty::Boolean => Field::Bool,
            Ty::List(element) => Field::List(element.field().into()),
            Ty::Tuple(_, parts) => Field::Tuple(parts.iter().map(Ty::field).collect()),
            Ty::OrFalse(content) => Field::Option(content.field().into()),
            Ty::Procedure => Field::Function,
            Ty::Unknown => Field::Unknown,
        }
    }

    /// The type that a field stands for, where names are `text`.
    pub(super) fn of(field: &Field, text: &Ty) -> Ty {
        match field {
            Field::Sort(sort) => Ty::Sort(sort.clone()),
            Field::Text { .. } => text.clone(),
            Field::Int => Ty::Integer,
            Field::Real => Ty::Number,
            Field::Bool => Ty::Boolean,
            Field::List(element) => Ty::List(Ty::of(element, text).into()),
            Field::Tuple(parts) => Ty::Tuple(
                if parts.len() == 2 { "cons" } else { "list" },
                parts.iter().map(|field| Ty::of(field, text)).collect(),
            ),
            Field::Option(content) => Ty::OrFalse(Ty::of(content, text).into()),
            Field::Function => Ty::Procedure,
            Field::Char | Field::Unknown => Ty::Unknown,
        }
    }

    pub(super) fn is_known(&self) -> bool {
        !self.field().leaves().contains(&&Field::Unknown)
    }
}

fn sort_name(written: &str) -> Word {
    let plain = written.replace(|c: char| "[](),?|\"".contains(c), "");
    if is_reserved(&plain) { format!("{plain}_2").into() } else { plain.into() }
}

impl Types {
    pub(super) fn declared_in(programs: &[&Program]) -> Types {
        let mut types = Types::default();
        let forms = || {
            programs
                .iter()
                .enumerate()
                .flat_map(|(file, program)| program.forms.iter().filter_map(move |form| Some((file, form.form()?))))
        };
        for (_, form) in forms() {
            match form {
                ("define-type" | "define-datatype", [name, ..]) => {
                    types.names.extend(name.name().map(|declared| (declared.into(), None)))
                }
                ("define-type-alias", [name, ty]) => {
                    types.names.extend(name.name().map(|declared| (declared.into(), Some(ty.clone()))))
                }
                ("sllgen:make-define-datatypes", [_, grammar]) => {
                    let productions = quoted(programs, grammar).iter();
                    types.names.extend(productions.filter_map(|datum| Some((datum.name()?.into(), None))));
                }
                _ => {}
            }
        }
        for (file, form) in forms() {
            match form {
                ("define-type", [sort, variants @ ..]) => types.add_variants(file, sort, variants, false),
                ("define-datatype", [sort, _, variants @ ..]) => types.add_variants(file, sort, variants, true),
                (head @ ("struct" | "define-struct"), [name, rest @ ..]) => {
                    _ = types.add_struct(file, head, name, rest)
                }
                ("sllgen:make-define-datatypes", [tokens, grammar]) => {
                    types.add_productions(file, quoted(programs, tokens), quoted(programs, grammar));
                }
                _ => {}
            }
        }
        // A parent is only a name for its children.
        let parents: Vec<_> = types.variants.iter().map(|variant| variant.sort.clone()).collect();
        types.variants.retain(|variant| {
            &*variant.sort != STRUCTS || !variant.fields.is_empty() || !parents.contains(&variant.name)
        });
        types
    }

    fn add_variants(&mut self, file: usize, sort: &Datum, variants: &[Datum], is_a_datatype: bool) {
        for (name, fields) in variants.iter().filter_map(Datum::form) {
            let field = |datum: &Datum| {
                let (name, ty) =
                    (datum.name().unwrap_or_default(), datum.items().last().map_or(Ty::Unknown, |ty| self.read(ty, 0)));
                (name.to_owned(), if ty == Ty::Number && says(name, "loc addr") { Ty::Integer } else { ty })
            };
            let (sort, fields) = (sort_name(sort.name().unwrap_or_default()), fields.iter().map(field).collect());
            self.variants.push(Variant { name: name.into(), builder: name.into(), sort, file, fields, is_a_datatype });
        }
    }

    fn add_struct(&mut self, file: usize, head: &str, name: &Datum, rest: &[Datum]) -> Option<()> {
        let parent = rest.first()?.symbol().or(name.items().get(1).and_then(Datum::symbol));
        let (name, fields) = (name.name()?, rest.iter().find(|datum| matches!(datum.kind, Kind::List(_)))?.items());
        if parent.is_some_and(|parent| parent.starts_with("exn")) {
            return None;
        }
        self.variants.push(Variant {
            builder: if head == "struct" { name.into() } else { format!("make-{name}") },
            sort: parent.map_or(STRUCTS.into(), sort_name),
            fields: fields.iter().filter_map(|datum| Some((datum.name()?.into(), Ty::Unknown))).collect(),
            name: name.into(),
            is_a_datatype: false,
            file,
        });
        Some(())
    }

    fn add_productions(&mut self, file: usize, tokens: &[Datum], grammar: &[Datum]) {
        for production in grammar {
            let [sort, items, name] = production.items() else { continue };
            let fields = self.fields_of(items.items(), tokens).into_iter().map(|ty| (String::new(), ty)).collect();
            let (name, sort) = (name.name().unwrap_or_default(), sort_name(sort.name().unwrap_or_default()));
            self.variants.push(Variant {
                name: name.into(),
                builder: name.into(),
                sort,
                file,
                fields,
                is_a_datatype: true,
            });
        }
    }

    /// What the right side of a production yields. A repetition gives a list for each thing in it.
    fn fields_of(&self, items: &[Datum], tokens: &[Datum]) -> Vec<Ty> {
        let of_one = |item: &Datum| match (item.symbol(), item.form()) {
            (Some(name), _) => {
                match tokens.iter().find(|token| token.name() == Some(name)).and_then(|datum| datum.items().last()) {
                    Some(action) => vec![self.read(action, 0)],
                    None => vec![Ty::Sort(sort_name(name))],
                }
            }
            (_, Some((_, repeated))) => {
                self.fields_of(repeated, tokens).into_iter().map(|ty| Ty::List(ty.into())).collect()
            }
            _ => Vec::new(),
        };
        items.iter().flat_map(of_one).collect()
    }

    /// A type of `plait`'s, or a predicate or contract of the others'.
    pub(super) fn read(&self, ty: &Datum, depth: usize) -> Ty {
        let of = |inner: &Datum| self.read(inner, depth + 1);
        let name = ty.name().unwrap_or_default().trim_end_matches('?');
        let has = |sign: &str| ty.items().iter().any(|datum| datum.symbol() == Some(sign));
        match (&*name.to_lowercase(), ty.form().map_or(&[][..], |(_, rest)| rest)) {
            _ if depth > DEEPEST => Ty::Unknown,
            _ if has("->") => Ty::Procedure,
            _ if has("*") => Ty::Tuple("vector-immutable", ty.items().iter().step_by(2).map(of).collect()),
            ("listof" | "list-of" | "non-empty-listof", [element]) => Ty::List(of(element).into()),
            ("cons/c", parts) => Ty::Tuple("cons", parts.iter().map(of).collect()),
            ("list/c", parts) => Ty::Tuple("list", parts.iter().map(of).collect()),
            ("boxof" | "box/c" | "box", _) => Ty::Unknown,
            (lower, _) => match self.names.iter().find(|(known, _)| known == name) {
                Some((_, Some(alias))) => of(alias),
                Some(_) => Ty::Sort(sort_name(name)),
                None => match lower {
                    "number" | "real" | "make-number" => Ty::Number,
                    "integer" | "exact-integer" | "natural" | "exact-nonnegative-integer" | "location" => Ty::Integer,
                    "symbol" | "identifier" | "make-symbol" => Ty::Symbol,
                    "string" | "make-string" => Ty::String,
                    "boolean" => Ty::Boolean,
                    "procedure" => Ty::Procedure,
                    "list" => Ty::List(Ty::Unknown.into()),
                    _ => Ty::Unknown,
                },
            },
        }
    }

    /// The variant that a name builds, tests for, or takes a field of; and that field's index.
    pub(super) fn named(&self, name: &str) -> Option<(usize, Option<usize>)> {
        let of_variant = |(index, variant): (usize, &Variant)| match name.strip_prefix(&*variant.name) {
            _ if name == variant.builder => Some((index, None)),
            Some("" | "?") => Some((index, None)),
            rest => {
                let field = rest?.strip_prefix('-')?;
                Some((index, Some(variant.fields.iter().position(|(known, _)| known == field)?)))
            }
        };
        self.variants.iter().enumerate().rev().find_map(of_variant)
    }

    pub(super) fn of_sort<'t>(&'t self, sort: &'t str) -> impl Iterator<Item = &'t Variant> {
        self.variants.iter().filter(move |variant| *variant.sort == *sort)
    }

    pub(super) fn grammar(&self) -> Grammar {
        let mut grammar = Grammar::default();
        for variant in &self.variants {
            if grammar.sort(&variant.sort).is_none() {
                let constructors = self.of_sort(&variant.sort).map(|variant| assignment::Constructor {
                    name: variant.name.clone(),
                    fields: variant.fields.iter().map(|(_, ty)| ty.field()).collect(),
                });
                grammar.sorts.push(Sort { name: variant.sort.clone(), constructors: constructors.collect() });
            }
        }
        grammar
    }
}

/// The elements of a quoted list, or of the one that a name is defined as.
fn quoted<'p>(programs: &[&'p Program], datum: &'p Datum) -> &'p [Datum] {
    let mut defines = programs.iter().flat_map(|program| &program.defines);
    let defined = defines.find(|define| Some(&*define.name) == datum.symbol()).and_then(|define| define.body.first());
    defined.unwrap_or(datum).items().last().map_or(&[], Datum::items)
}
