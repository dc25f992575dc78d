//! What untyped functions take and give, and what the fields of plain structs hold, from how the source uses them. What is
//! taken apart as a term is a term, and so is what is passed to a function that takes one.

use super::datum::{Datum, Kind};
use super::program::{Define, Program};
use super::types::{STRUCTS, Ty, Types};
use crate::assignment::Grammar;
use crate::words::{says, words};

/// How many times what is known is passed on, from callee to caller and back.
const ROUNDS: usize = 5;

#[derive(Clone, Debug)]
pub(super) struct Signature {
    pub(super) parameters: Vec<Ty>,
    pub(super) result: Ty,
}

/// Where the type of an expression is kept.
#[derive(Clone, Debug)]
enum Place {
    Parameter(usize, usize),
    Field(usize, usize),
    Element(Box<Place>),
    /// The first or second of a pair, or of a list of two.
    Half(&'static str, usize, Box<Place>),
    /// What `cons` or `list` builds of these.
    Pair(Vec<Place>),
    List(Vec<Place>),
    Known(Ty),
}

type Scope<'p> = Vec<(&'p str, Place)>;

struct Inference<'p> {
    types: &'p mut Types,
    defines: &'p [&'p Define],
    signatures: Vec<Signature>,
}

/// The signature of each of `defines`. The `types` get the fields that they lacked; from the assignment's `grammar` if it has them.
pub(super) fn infer(
    types: &mut Types,
    programs: &[&Program],
    defines: &[&Define],
    grammar: Option<&Grammar>,
) -> Vec<Signature> {
    let guessed = Vec::from_iter(
        types.variants.iter().map(|variant| Vec::from_iter(variant.fields.iter().map(|(_, ty)| !ty.is_known()))),
    );
    let signatures = defines.iter().map(|define| stated(types, programs, define)).collect();
    let mut inference = Inference { types, defines, signatures };
    for round in 0..ROUNDS {
        for (index, define) in defines.iter().enumerate() {
            let names = define.parameters.iter().flatten().map(|datum| datum.name().unwrap_or_default());
            let scope = names.enumerate().map(|(at, name)| (name, Place::Parameter(index, at))).collect();
            let result = inference.body(&define.body, &scope);
            let result = inference.type_at(&result);
            refine(&mut inference.signatures[index].result, &result);
        }
        // The file's own tests show what a field is meant to hold.
        let forms = programs.iter().flat_map(|program| &program.forms);
        for test in forms.filter(|datum| !datum.name().is_some_and(|head| head.starts_with("def"))) {
            inference.expression(test, &Vec::new());
        }
        if round == ROUNDS / 2 {
            inference.settle_fields(programs, grammar, &guessed);
        }
    }
    inference.signatures
}

/// What a `define`, or a `(name : (A B -> R))` beside it, says of its type.
fn stated(types: &Types, programs: &[&Program], define: &Define) -> Signature {
    let of_a_parameter = |datum: &Datum| datum.items().get(2).map_or(Ty::Unknown, |ty| types.read(ty, 0));
    let mut signature = Signature {
        parameters: define.parameters.iter().flatten().map(of_a_parameter).collect(),
        result: define.result.as_ref().map_or(Ty::Unknown, |ty| types.read(ty, 0)),
    };
    for form in programs.iter().flat_map(|program| &program.forms).chain([&define.whole]) {
        if let [_, name, colon, ty, ..] | [name, colon, ty] = form.items()
            && (name.symbol(), colon.symbol()) == (Some(&*define.name), Some(":"))
            && let [parameters @ .., _arrow, result] = ty.items()
            && parameters.len() == signature.parameters.len()
        {
            signature = Signature {
                parameters: parameters.iter().map(|datum| types.read(datum, 0)).collect(),
                result: types.read(result, 0),
            };
        }
    }
    signature
}

/// Fills in what `known` lacks from `news`. What was known first stands.
fn refine(known: &mut Ty, news: &Ty) {
    match (known, news) {
        (known @ Ty::Unknown, _) => *known = news.clone(),
        (Ty::List(known), Ty::List(news)) => refine(known, news),
        (Ty::Tuple(_, known), Ty::Tuple(_, news)) => {
            known.iter_mut().zip(news).for_each(|(known, news)| refine(known, news))
        }
        _ => {}
    }
}

impl<'p> Inference<'p> {
    fn type_at(&self, place: &Place) -> Ty {
        match place {
            Place::Parameter(function, at) => self.signatures[*function].parameters[*at].clone(),
            Place::Field(variant, at) => self.types.variants[*variant].fields[*at].1.clone(),
            Place::Element(list) | Place::Half(_, _, list) => match (self.type_at(list), place) {
                (Ty::List(element), _) => *element,
                (Ty::Tuple(_, parts), Place::Half(_, at, _)) => parts.get(*at).cloned().unwrap_or(Ty::Unknown),
                _ => Ty::Unknown,
            },
            Place::Pair(_) | Place::List(_) => Ty::Unknown,
            Place::Known(ty) => ty.clone(),
        }
    }

    fn expect(&mut self, place: &Place, ty: &Ty) {
        match place {
            _ if *ty == Ty::Unknown => {}
            Place::Parameter(function, at) => refine(&mut self.signatures[*function].parameters[*at], ty),
            Place::Field(variant, at) => refine(&mut self.types.variants[*variant].fields[*at].1, ty),
            Place::Element(list) => self.expect(list, &Ty::List(ty.clone().into())),
            Place::Half(builder, at, pair) => {
                let mut parts = vec![Ty::Unknown; 2];
                parts[*at] = ty.clone();
                self.expect(pair, &Ty::Tuple(builder, parts));
            }
            Place::Pair(parts) | Place::List(parts) => match (place, ty) {
                (Place::List(_), Ty::List(element)) => parts.iter().for_each(|part| self.expect(part, element)),
                (_, Ty::Tuple(_, types)) => parts.iter().zip(types).for_each(|(part, ty)| self.expect(part, ty)),
                _ => {}
            },
            Place::Known(_) => {}
        }
    }

    /// An argument and the place that it goes to have one type.
    fn unify(&mut self, argument: &Place, parameter: &Place) {
        let (given, wanted) = (self.type_at(argument), self.type_at(parameter));
        self.expect(argument, &wanted);
        self.expect(parameter, &given);
    }

    fn body(&mut self, body: &'p [Datum], scope: &Scope<'p>) -> Place {
        let (mut scope, mut last) = (scope.clone(), Place::Known(Ty::Unknown));
        for form in body {
            match form.form() {
                Some(("define", [name, value])) if name.symbol().is_some() => {
                    let place = self.expression(value, &scope);
                    scope.extend(name.symbol().map(|name| (name, place)));
                }
                _ => last = self.expression(form, &scope),
            }
        }
        last
    }

    /// Of several branches, the first whose type is known.
    fn either(&self, branches: Vec<Place>) -> Place {
        Place::Known(
            branches.iter().map(|place| self.type_at(place)).find(|ty| *ty != Ty::Unknown).unwrap_or(Ty::Unknown),
        )
    }

    fn expression(&mut self, datum: &'p Datum, scope: &Scope<'p>) -> Place {
        let bound = |name: &str| scope.iter().rfind(|(known, _)| *known == name).map(|(_, place)| place.clone());
        match (&datum.kind, datum.form()) {
            (Kind::Symbol(name), _) => bound(name).unwrap_or_else(|| {
                let constant =
                    self.defines.iter().position(|define| define.name == *name && define.parameters.is_none());
                Place::Known(constant.map_or(Ty::Unknown, |index| self.signatures[index].result.clone()))
            }),
            (Kind::Text(_), _) => Place::Known(Ty::String),
            (Kind::Number, _) => Place::Known(Ty::Number),
            (Kind::Truth(true), _) => Place::Known(Ty::Boolean),
            (_, Some((head, rest))) if bound(head).is_none() => self.form(head, rest, scope),
            _ => {
                datum.items().iter().for_each(|item| _ = self.expression(item, scope));
                Place::Known(Ty::Unknown)
            }
        }
    }

    fn form(&mut self, head: &str, rest: &'p [Datum], scope: &Scope<'p>) -> Place {
        match (head, rest) {
            ("quote", [quoted]) => Place::Known(quoted.symbol().map_or(Ty::Unknown, |_| Ty::Symbol)),
            ("quasiquote" | "require" | "provide", _) => Place::Known(Ty::Unknown),
            ("type-case" | "cases", [_, subject, clauses @ ..]) | ("match", [subject, clauses @ ..]) => {
                let subject = self.expression(subject, scope);
                let branches =
                    clauses.iter().map(|clause| self.clause(&subject, head == "match", clause, scope)).collect();
                self.either(branches)
            }
            ("cond", clauses) => {
                let branches = clauses.iter().map(|clause| self.body(clause.items(), scope)).collect();
                self.either(branches)
            }
            ("if", [test, branches @ ..]) => {
                self.expression(test, scope);
                let branches = branches.iter().map(|branch| self.expression(branch, scope)).collect();
                self.either(branches)
            }
            ("let" | "let*" | "letrec" | "local", [bindings, body @ ..] | [_, bindings, body @ ..])
                if !bindings.items().is_empty() =>
            {
                let mut inner = scope.clone();
                for binding in bindings.items() {
                    let [.., name, value] = binding.items() else { continue };
                    let place = self.expression(value, &inner);
                    inner.extend(name.symbol().map(|name| (name, place)));
                }
                self.body(body, &inner)
            }
            ("lambda" | "λ", [parameters, body @ ..]) => {
                let unknown =
                    parameters.items().iter().filter_map(|datum| Some((datum.name()?, Place::Known(Ty::Unknown))));
                self.body(body, &scope.iter().cloned().chain(unknown).collect());
                Place::Known(Ty::Procedure)
            }
            ("map" | "andmap" | "ormap" | "for-each" | "filter", [function, list]) => {
                let element = Place::Element(self.expression(list, scope).into());
                match (function.symbol(), function.form()) {
                    (Some(name), _) => _ = self.application(name, &[element]),
                    (_, Some((_, [parameters, body @ ..]))) => {
                        _ = self.body(
                            body,
                            &scope.iter().cloned().chain(parameters.name().map(|name| (name, element))).collect(),
                        );
                    }
                    _ => {}
                }
                Place::Known(Ty::Unknown)
            }
            ("begin", body) => self.body(body, scope),
            _ => {
                let arguments = Vec::from_iter(rest.iter().map(|argument| self.expression(argument, scope)));
                self.application(head, &arguments)
            }
        }
    }

    fn clause(&mut self, subject: &Place, is_of_a_match: bool, clause: &'p Datum, scope: &Scope<'p>) -> Place {
        let (mut inner, Some((name, variables, body))) = (scope.clone(), parts_of(clause, is_of_a_match)) else {
            return self.body(clause.items().get(1..).unwrap_or_default(), scope);
        };
        if let Some((variant, None)) = self.types.named(name) {
            self.expect(subject, &Ty::Sort(self.types.variants[variant].sort.clone()));
            let fields = variables.iter().take(self.types.variants[variant].fields.len()).enumerate();
            inner.extend(fields.filter_map(|(at, datum)| Some((datum.symbol()?, Place::Field(variant, at)))));
        }
        self.body(body, &inner)
    }

    fn application(&mut self, head: &str, arguments: &[Place]) -> Place {
        if let Some(index) = self.defines.iter().rposition(|define| define.name == head) {
            for (at, argument) in arguments.iter().enumerate().take(self.signatures[index].parameters.len()) {
                self.unify(argument, &Place::Parameter(index, at));
            }
            return Place::Known(self.signatures[index].result.clone());
        }
        if let Some((variant, field)) = self.types.named(head) {
            let sort = Ty::Sort(self.types.variants[variant].sort.clone());
            if field.is_none() && (!head.ends_with('?') || head == self.types.variants[variant].builder) {
                for (at, argument) in arguments.iter().enumerate().take(self.types.variants[variant].fields.len()) {
                    self.unify(argument, &Place::Field(variant, at));
                }
                return Place::Known(sort);
            }
            arguments.iter().for_each(|argument| self.expect(argument, &sort));
            return field.map_or(Place::Known(Ty::Boolean), |at| Place::Field(variant, at));
        }
        let (takes, gives) = match (head, arguments) {
            // The first of a thing that is itself in a list is taken for half of a pair.
            ("car" | "first", [pair @ Place::Element(_)]) => {
                return Place::Half(if head == "car" { "cons" } else { "list" }, 0, pair.clone().into());
            }
            ("cdr", [pair @ Place::Element(_)]) => return Place::Half("cons", 1, pair.clone().into()),
            ("cadr" | "second", [pair @ Place::Element(_)]) => return Place::Half("list", 1, pair.clone().into()),
            ("caar" | "cdar", [list]) => {
                return Place::Half("cons", usize::from(head == "cdar"), Place::Element(list.clone().into()).into());
            }
            ("cons", [_, _]) => return Place::Pair(arguments.to_vec()),
            ("list", _) => return Place::List(arguments.to_vec()),
            ("car" | "first", [list]) => return Place::Element(list.clone().into()),
            ("cdr" | "rest" | "reverse", [list]) => return list.clone(),
            ("eq?" | "eqv?" | "equal?", [one, other]) => {
                self.unify(one, other);
                (Ty::Unknown, Ty::Boolean)
            }
            ("+" | "-" | "*" | "/" | "quotient" | "add1" | "sub1", _) => (Ty::Number, Ty::Number),
            ("<" | ">" | "<=" | ">=" | "=" | "zero?" | "integer?" | "number?", _) => (Ty::Number, Ty::Boolean),
            ("string=?" | "string?", _) => (Ty::String, Ty::Boolean),
            ("symbol=?" | "symbol?", _) => (Ty::Symbol, Ty::Boolean),
            ("boolean?", _) => (Ty::Boolean, Ty::Boolean),
            _ => (Ty::Unknown, Ty::Unknown),
        };
        arguments.iter().for_each(|argument| self.expect(argument, &takes));
        Place::Known(gives)
    }

    /// Gives the `guessed` fields the assignment's types, or else those that their uses and their names suggest.
    fn settle_fields(&mut self, programs: &[&Program], grammar: Option<&Grammar>, guessed: &[Vec<bool>]) {
        let all = || self.types.variants.iter().flat_map(|variant| &variant.fields).map(|(_, ty)| ty);
        let says_string = programs.iter().any(|program| program.text.contains("string"));
        let text = if all().any(|ty| *ty == Ty::Symbol) || !says_string && all().all(|ty| *ty != Ty::String) {
            Ty::Symbol
        } else {
            Ty::String
        };
        for (variant, guessed) in self.types.variants.iter_mut().zip(guessed) {
            let mut given = grammar.into_iter().flat_map(Grammar::constructors).map(|(_, constructor)| constructor);
            let given =
                given.find(|constructor| constructor.name == variant.name && constructor.fields.len() == guessed.len());
            let is_plain = &*variant.sort == STRUCTS
                || variant.fields.len() == guessed.iter().filter(|is_guessed| **is_guessed).count();
            for (at, (name, ty)) in variant.fields.iter_mut().enumerate().filter(|(at, _)| guessed[*at]) {
                let is = |all: &str| {
                    words(name)
                        .iter()
                        .any(|word| all.split(' ').any(|known| word.trim_end_matches(char::is_numeric) == known))
                };
                *ty = match (given.map(|constructor| &constructor.fields[at]), ty.clone()) {
                    (Some(field), own) if *field == own.field() => own,
                    (Some(field), _) => Ty::of(field, &text),
                    _ if says(name, "env") => Ty::Unknown,
                    (_, Ty::String | Ty::Symbol | Ty::Unknown) if name.ends_with("opt") => {
                        Ty::OrFalse(text.clone().into())
                    }
                    (_, Ty::Number) if says(&variant.name, "int") => Ty::Integer,
                    (_, Ty::Number) if !says(&variant.name, "num const lit loc") && is("e e1 e2 body") => {
                        Ty::Sort(variant.sort.clone())
                    }
                    (_, Ty::List(element)) if *element == Ty::Unknown && says(name, "param formal var name id") => {
                        Ty::List(text.clone().into())
                    }
                    (_, Ty::List(element)) => Ty::List(with_names(*element, &text).into()),
                    (_, Ty::Unknown) if is_plain && is("num n int i number") => Ty::Integer,
                    (_, Ty::Unknown) if is_plain && is("bool b boolean") => Ty::Boolean,
                    (_, Ty::Unknown)
                        if is_plain && is("string str s name var formal param id x y sym symbol arg key k") =>
                    {
                        text.clone()
                    }
                    (_, Ty::Unknown) if is_plain && !says(name, "free set") => Ty::Sort(variant.sort.clone()),
                    (_, own) => own,
                };
            }
        }
    }
}

/// In a list of pairs, what is beside a term and is never looked into is a name.
fn with_names(element: Ty, text: &Ty) -> Ty {
    match element {
        Ty::Tuple(builder, parts) => {
            Ty::Tuple(builder, parts.into_iter().map(|ty| if ty.is_known() { ty } else { text.clone() }).collect())
        }
        other => other,
    }
}

/// The constructor, the variables and the body of `[add (l r) …]`, `[(add l r) …]` or `[(struct add (l r)) …]`.
pub(super) fn parts_of(clause: &Datum, is_of_a_match: bool) -> Option<(&str, &[Datum], &[Datum])> {
    let (first, rest) = clause.items().split_first()?;
    match (first.form(), first.symbol(), rest) {
        (Some(("struct", [name, variables])), ..) => Some((name.symbol()?, variables.items(), rest)),
        (Some(("?", [predicate, ..])), ..) => Some((predicate.symbol()?, &[], rest)),
        (Some((name, variables)), ..) => Some((name, variables, rest)),
        (_, Some(name), [variables, body @ ..]) if name != "else" && !is_of_a_match => {
            Some((name, variables.items(), body))
        }
        _ => None,
    }
}
