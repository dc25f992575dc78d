//! What a submission declares, from GHC's `-ddump-types` and `:info`.

use std::collections::{BTreeMap, BTreeSet};

use super::types::{Ty, unqualified};
use crate::assignment::{self, Field, Grammar, Sort, is_reserved};
use crate::tree::Word;

/// Synonyms and newtypes are opened so many times at most, as a newtype may hold itself.
const DEEPEST: usize = 12;
/// A type such as `data T a = T (T [a])` has no end of instances.
const MOST_SORTS: usize = 200;

const LIBRARY_SYNONYMS: [&str; 5] = [
    "Reader r = ReaderT r Identity",
    "State s = StateT s Identity",
    "Writer w = WriterT w Identity",
    "Except e = ExceptT e Identity",
    "RWS r w s = RWST r w s Identity",
];

#[derive(Clone, Debug)]
pub(super) struct Constructor {
    pub(super) name: Word,
    pub(super) module: String,
    pub(super) fields: Vec<Ty>,
    result: Ty,
    /// Whether it has a context, so that it cannot be built from its fields alone.
    is_constrained: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Signature {
    pub(super) name: String,
    pub(super) module: String,
    pub(super) ty: Ty,
}

#[derive(Debug, Default)]
pub(super) struct Declarations {
    pub(super) functions: Vec<Signature>,
    constructors: Vec<Constructor>,
    /// Every type that is declared, with its module in its name, as the next three have too.
    own: BTreeSet<String>,
    newtypes: BTreeSet<String>,
    pub(super) synonym_names: Vec<String>,
    synonyms: BTreeMap<String, (Vec<String>, Ty)>,
    /// The data types that have been met, each with its name in the grammar.
    sorts: Vec<(Word, Ty)>,
}

impl Declarations {
    /// Takes in what GHC printed while it compiled `module`.
    pub(super) fn read_dump(&mut self, module: &str, dump: &str) {
        let mut section = "";
        for line in dump.lines() {
            let Some(entry) = line.strip_prefix("  ") else {
                section = line;
                continue;
            };
            let Some((name, text)) = entry.split_once(" :: ") else { continue };
            match (section, Ty::read(text)) {
                ("TYPE CONSTRUCTORS", _) => {
                    let (kind, name) =
                        name.split('{').next().and_then(|heading| heading.rsplit_once(' ')).unwrap_or_default();
                    let name = format!("{module}.{}", unqualified(name));
                    self.synonym_names.extend((kind == "type synonym").then(|| name.clone()));
                    self.newtypes.extend((kind == "newtype").then(|| name.clone()));
                    self.own.insert(name);
                }
                ("TYPE SIGNATURES", Some(ty)) if unqualified(name).starts_with(char::is_alphabetic) => {
                    self.functions.push(Signature { name: unqualified(name).into(), module: module.into(), ty });
                }
                ("DATA CONSTRUCTORS", Some(ty)) => {
                    let (fields, result) = ty.uncurried();
                    self.constructors.push(Constructor {
                        name: unqualified(name.trim_matches(['(', ')'])).into(),
                        module: module.into(),
                        fields: fields.into_iter().cloned().collect(),
                        result: result.clone(),
                        is_constrained: text.contains("=>"),
                    });
                }
                _ => {}
            }
        }
    }

    /// Takes in what `:info` said of the synonyms, which is the modules that each module `sees`, and then writes every
    /// type out in full.
    pub(super) fn resolve(&mut self, info: &[String], sees: &BTreeMap<String, Vec<String>>) {
        for (name, said) in self.synonym_names.clone().into_iter().zip(info) {
            let definition = said.lines().find_map(|line| synonym(line.strip_prefix("type ")?));
            if let Some((_, parameters, body)) = definition {
                let module = name.rsplit_once('.').map_or("", |(module, _)| module);
                let body = self.resolved(&body, module, sees);
                self.synonyms.insert(name, (parameters, body));
            }
        }
        for (name, parameters, body) in LIBRARY_SYNONYMS.into_iter().filter_map(synonym) {
            self.synonyms.insert(name, (parameters, body));
        }
        let in_full = |ty: &Ty, module: &str| self.expanded(&self.resolved(ty, module, sees), 0);
        let (mut functions, mut constructors) = (self.functions.clone(), self.constructors.clone());
        for function in &mut functions {
            function.ty = in_full(&function.ty, &function.module);
        }
        for constructor in &mut constructors {
            constructor.fields = constructor.fields.iter().map(|field| in_full(field, &constructor.module)).collect();
            constructor.result = in_full(&constructor.result, &constructor.module);
        }
        for (name, content) in [("Left", "a"), ("Right", "b")] {
            constructors.push(Constructor {
                name: name.into(),
                module: "Prelude".into(),
                fields: vec![Ty::plain(content)],
                result: Ty::named("Either", [Ty::plain("a"), Ty::plain("b")]),
                is_constrained: false,
            });
        }
        (self.functions, self.constructors) = (functions, constructors);
    }

    /// `ty`, as it is written in `module`, with each name given to the module that declares it.
    fn resolved(&self, ty: &Ty, module: &str, sees: &BTreeMap<String, Vec<String>>) -> Ty {
        let (written, bare) = (ty.name(), unqualified(ty.name()));
        let own_first = (written == bare).then_some(module).into_iter();
        let homes = own_first.chain(sees.get(module).into_iter().flatten().map(String::as_str));
        let mut names = [written.to_owned()].into_iter().chain(homes.map(|home| format!("{home}.{bare}")));
        let name = names.find(|name| self.own.contains(name)).unwrap_or_else(|| bare.to_owned());
        Ty::named(&name, ty.arguments().iter().map(|argument| self.resolved(argument, module, sees)))
    }

    fn expanded(&self, ty: &Ty, depth: usize) -> Ty {
        let (name, arguments) = ty.parts();
        match self.synonyms.get(name) {
            Some((parameters, body)) if depth < DEEPEST && arguments.len() >= parameters.len() => {
                let body = body.with(parameters, arguments);
                let all = body.arguments().iter().chain(&arguments[parameters.len()..]).cloned();
                self.expanded(&Ty::named(body.name(), all), depth + 1)
            }
            _ => Ty::named(name, arguments.iter().map(|argument| self.expanded(argument, depth))),
        }
    }

    /// The constructors of `ty`, with its arguments put in. An indexed type has none that can be used.
    pub(super) fn constructors_of(&self, ty: &Ty) -> Vec<Constructor> {
        let mut all = Vec::new();
        for constructor in self.constructors.iter().filter(|it| it.result.name() == ty.name() && !it.is_constrained) {
            let parameters = constructor.result.arguments();
            if !parameters.iter().all(Ty::is_variable) {
                return Vec::new();
            }
            let parameters: Vec<_> = parameters.iter().map(|parameter| parameter.name().to_owned()).collect();
            let fields = constructor.fields.iter().map(|field| field.with(&parameters, ty.arguments())).collect();
            all.push(Constructor { fields, ..constructor.clone() });
        }
        all
    }

    /// If `ty` is a newtype, its constructor. A newtype leaves no trace at run time, so trees do without it.
    pub(super) fn newtype(&self, ty: &Ty) -> Option<Constructor> {
        self.constructors_of(ty).pop().filter(|only| self.newtypes.contains(ty.name()) && only.fields.len() == 1)
    }

    /// The parameters of a function, each as its parts. A configuration such as `(Expr, Store)` has several.
    pub(super) fn parameters<'t>(&self, function: &'t Ty) -> Vec<&'t [Ty]> {
        let is_a_state =
            |ty: &Ty| ty.name() == "->" || self.field(ty).named_entry().is_some_and(|field| field.sort().is_none());
        let parts = |ty: &'t Ty| match ty.parts() {
            (",", parts) if parts.iter().any(is_a_state) => parts,
            _ => std::slice::from_ref(ty),
        };
        function.uncurried().0.into_iter().map(parts).collect()
    }

    pub(super) fn type_of_sort(&self, sort: &str) -> Option<&Ty> {
        self.sorts.iter().find(|(name, _)| **name == *sort).map(|(_, ty)| ty)
    }

    pub(super) fn sort_types(&self) -> impl Iterator<Item = &Ty> {
        self.sorts.iter().map(|(_, ty)| ty)
    }

    /// Every data type that is declared or used.
    pub(super) fn grammar(&mut self) -> Grammar {
        let plain =
            self.constructors.iter().map(|constructor| &constructor.result).filter(|ty| ty.arguments().is_empty());
        let mut waiting: Vec<_> = plain.chain(self.functions.iter().map(|function| &function.ty)).cloned().collect();
        let mut seen: Vec<Ty> = Vec::new();
        // A type that grows as it recurs has instances without end, and most types that are seen make no sort.
        while !waiting.is_empty() && self.sorts.len() < MOST_SORTS && seen.len() < 20 * MOST_SORTS {
            let ty = waiting.remove(0);
            if seen.contains(&ty) {
                continue;
            }
            let constructors = self.constructors_of(&ty);
            if !constructors.is_empty() && self.newtype(&ty).is_none() {
                self.sorts.push((self.new_sort_name(&ty), ty.clone()));
            }
            waiting.extend(ty.arguments().iter().cloned());
            waiting.extend(constructors.into_iter().flat_map(|constructor| constructor.fields));
            seen.push(ty);
        }
        let mut grammar = Grammar::default();
        for (name, ty) in &self.sorts {
            let constructors = self.constructors_of(ty).into_iter().map(|constructor| assignment::Constructor {
                fields: constructor.fields.iter().map(|field| self.field(field)).collect(),
                name: constructor.name,
            });
            grammar.sorts.push(Sort { name: name.clone(), constructors: constructors.collect() });
        }
        grammar
    }

    /// Its own name, or that with a number if another module or another instance has it already.
    fn new_sort_name(&self, ty: &Ty) -> Word {
        let bare = unqualified(ty.name());
        let mut names = [bare.to_owned()].into_iter().chain((2..).map(|n| format!("{bare}_{n}")));
        names.find(|name| !is_reserved(name) && self.type_of_sort(name).is_none()).unwrap_or_default().into()
    }

    pub(super) fn field(&self, ty: &Ty) -> Field {
        self.field_within(ty, 0)
    }

    fn field_within(&self, ty: &Ty, depth: usize) -> Field {
        let of = |inner: &Ty| self.field_within(inner, depth + 1);
        match ty.parts() {
            _ if depth > DEEPEST => Field::Unknown,
            _ if ty.is_string() || ty.name() == "Text" => Field::NAME,
            (_, []) if ty.is_whole_number() || ty.is_variable() => Field::Int,
            _ if ty.is_number() => Field::Real,
            ("Bool", _) => Field::Bool,
            ("Char", _) => Field::Char,
            ("->", _) => Field::Function,
            ("[]" | "Set", [element]) => Field::List(of(element).into()),
            ("Map", [key, value]) => Field::List(Field::Tuple(vec![of(key), of(value)]).into()),
            ("IntMap", [value]) => Field::List(Field::Tuple(vec![Field::Int, of(value)]).into()),
            ("Maybe", [content]) => Field::Option(of(content).into()),
            (",", parts) => Field::Tuple(parts.iter().map(of).collect()),
            _ => match self.newtype(ty) {
                Some(only) => of(&only.fields[0]),
                None => self.sorts.iter().find(|it| it.1 == *ty).map_or(Field::Unknown, |it| Field::Sort(it.0.clone())),
            },
        }
    }
}

/// The name, the parameters and the body of `P a = (a, a)`.
fn synonym(definition: &str) -> Option<(String, Vec<String>, Ty)> {
    let (head, body) = definition.split("-- Defined").next()?.split_once(" = ")?;
    let mut words = head.split_whitespace().map(String::from);
    Some((words.next()?, words.collect(), Ty::read(body)?))
}
