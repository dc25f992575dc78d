//! A file's term types and its type of types, and how each spells what we have.

use rungs_syntax::Construct::{self, *};

use super::names::{meanings, says, stems};
use crate::Settings;
use crate::ghc::{Constructor, Declarations, Ty};

/// What one field of a constructor holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Term,
    Name,
    Type,
    Number,
    Truth,
    /// Always this constructor, as the `Plus` of `EBin Plus l r` is.
    Fixed(String),
    /// A literal inside a constructor of its own, as in `Lit (IntV 1)`.
    Inside(String, Box<Field>),
}

/// How a term type spells one construct.
#[derive(Clone, Debug)]
pub(crate) struct Spelling {
    pub(crate) construct: Construct,
    pub(crate) constructor: String,
    pub(crate) fields: Vec<Field>,
    /// For a constructor such as `TrueE`.
    pub(crate) truth: Option<bool>,
}

/// One term type.
#[derive(Clone, Debug)]
pub(crate) struct Language {
    pub(crate) ty: Ty,
    pub(crate) spellings: Vec<Spelling>,
    /// The constructors of the student's own.
    pub(crate) extras: Vec<String>,
    /// Whether `head` and `tail` are names in a prelude, as in Nano.
    pub(crate) has_prelude: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeForm {
    Num,
    Bool,
    Unit,
    Fun,
    Pair,
    List,
    Loc,
    /// A location that says nothing of its content.
    BareLoc,
    Var,
}

#[derive(Debug, Default)]
pub(crate) struct Languages {
    pub(crate) terms: Vec<Language>,
    pub(crate) type_type: Option<Ty>,
    pub(crate) types: Vec<(TypeForm, Constructor)>,
}

impl Languages {
    pub(crate) fn of(declarations: &Declarations, settings: &Settings) -> Languages {
        let all = declarations.plain_types();
        let forms = all.iter().map(|ty| (*ty, type_forms(ty, &declarations.constructors_of(ty))));
        let is_typing = |(ty, forms): &(&Ty, Vec<(TypeForm, _)>)| {
            let has_a_literal = declarations
                .constructors_of(ty)
                .iter()
                .any(|it| it.fields.iter().any(Ty::is_number) && !says(&it.name, "var meta"));
            forms.iter().any(|(form, _)| *form == TypeForm::Num) && !has_a_literal
        };
        let (type_type, types) =
            forms.filter(is_typing).max_by_key(|(_, forms)| forms.len()).map(|(ty, forms)| (ty.clone(), forms)).unzip();
        let mut languages = Languages { terms: Vec::new(), type_type, types: types.unwrap_or_default() };
        languages.terms = all.into_iter().filter_map(|ty| languages.language(ty, declarations, settings)).collect();
        languages
    }

    pub(crate) fn term_type(&self, ty: &Ty) -> Option<usize> {
        self.terms.iter().position(|language| language.ty == *ty)
    }

    pub(crate) fn type_form(&self, form: TypeForm) -> Option<&Constructor> {
        self.types.iter().find(|(it, _)| *it == form).map(|(_, constructor)| constructor)
    }

    fn language(&self, ty: &Ty, declarations: &Declarations, settings: &Settings) -> Option<Language> {
        let constructors = declarations.constructors_of(ty);
        let siblings: Vec<_> = constructors.iter().map(|it| &*it.name).collect();
        let mut language = Language { ty: ty.clone(), spellings: Vec::new(), extras: Vec::new(), has_prelude: false };
        for constructor in &constructors {
            let variants = self.variants(ty, constructor, declarations);
            language.extras.extend(variants.is_empty().then(|| constructor.name.clone()));
            for (name, siblings, fields) in variants.into_iter().map(|(name, others, fields)| {
                (name, others.unwrap_or_else(|| siblings.iter().map(|it| (*it).into()).collect()), fields)
            }) {
                let siblings: Vec<&str> = siblings.iter().map(|it: &String| &**it).collect();
                let told = settings
                    .constructors
                    .iter()
                    .find(|(it, _)| *it == name)
                    .map(|(_, construct)| Vec::from_iter(*construct));
                let stems = stems(&name, &siblings);
                let is_among = |all: [&str; 3]| stems.iter().any(|stem| all.contains(&&**stem));
                let truth = [(true, ["true", "tru", "yes"]), (false, ["false", "fls", "no"])]
                    .into_iter()
                    .find(|(_, all)| fields.is_empty() && is_among(*all));
                let truth = truth.map(|(truth, _)| truth);
                let is_new = |construct: &Construct| {
                    !language.spellings.iter().any(|it| it.construct == *construct && it.truth == truth)
                };
                let guesses = told.unwrap_or_else(|| {
                    let is_taken = |guess: &Construct| {
                        settings
                            .constructors
                            .iter()
                            .any(|(it, told)| *told == Some(*guess) && siblings.contains(&&**it))
                    };
                    let guesses = meanings(&name, &siblings).into_iter().chain(by_shape(&name, &fields));
                    guesses.filter(|it| !is_taken(it)).collect()
                });
                match guesses
                    .into_iter()
                    .find(|it| (truth.is_some() && *it == Boolean || has_shape(*it, &fields)) && is_new(it))
                {
                    Some(construct) => language.spellings.push(Spelling {
                        construct,
                        constructor: constructor.prefix(),
                        fields,
                        truth,
                    }),
                    None => language.extras.push(name),
                }
            }
        }
        // Division of fractions is another operation than ours.
        if constructors.iter().flat_map(|it| &it.fields).any(|it| matches!(it.name(), "Double" | "Float")) {
            language.extras.extend(language.spelling(Div).map(|it| it.key().to_owned()));
            language.spellings.retain(|it| it.construct != Div);
        }
        // With no booleans to test, `If` tests for zero.
        let is_told = settings.constructors.iter().any(|(_, construct)| *construct == Some(If));
        if !is_told && [Boolean, IsZero, Eq, Neq, Lt, Leq, Gt, Geq, Between, If0].iter().all(|it| !language.has(*it)) {
            language.spellings.iter_mut().filter(|it| it.construct == If).for_each(|it| it.construct = If0);
        }
        let has_prelude = declarations.functions.iter().any(|it| it.name == "prelude");
        language.has_prelude = has_prelude && language.has(Cons) && language.has(App) && !language.has(Head);
        let computes = [Plus, Minus, Mult, App, If, If0, And].iter().any(|it| language.has(*it));
        (computes && (language.has(Num) || language.has(Boolean))).then_some(language)
    }

    /// The constructor itself; or, where a field is an operator or a literal of its own type, one for each of those.
    /// Each has the name that says what it is, that name's siblings if they are other ones, and its fields.
    fn variants(
        &self,
        ty: &Ty,
        constructor: &Constructor,
        declarations: &Declarations,
    ) -> Vec<(String, Option<Vec<String>>, Vec<Field>)> {
        let plain = |field: &Ty| match field {
            _ if field == ty => Some(Field::Term),
            _ if Some(field) == self.type_type.as_ref() => Some(Field::Type),
            _ if field.is_string() => Some(Field::Name),
            _ if field.is_number() => Some(Field::Number),
            _ => (field.name() == "Bool").then_some(Field::Truth),
        };
        let with = |odd: Option<Field>| {
            constructor.fields.iter().map(|field| plain(field).or(odd.clone())).collect::<Option<Vec<_>>>()
        };
        match constructor.fields.iter().filter(|field| plain(field).is_none()).collect::<Vec<_>>()[..] {
            [] => Vec::from_iter(with(None).map(|fields| (constructor.name.clone(), None, fields))),
            [odd] => {
                let inner = declarations.constructors_of(odd);
                let siblings: Vec<_> = inner.iter().map(|it| it.name.clone()).collect();
                let variant = |it: &Constructor| {
                    let field = match &it.fields[..] {
                        [] => Field::Fixed(it.prefix()),
                        [literal] => Field::Inside(
                            it.prefix(),
                            plain(literal).filter(|it| matches!(it, Field::Number | Field::Truth))?.into(),
                        ),
                        _ => return None,
                    };
                    Some((it.name.clone(), Some(siblings.clone()), with(Some(field))?))
                };
                inner.iter().filter_map(variant).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Language {
    pub(crate) fn has(&self, construct: Construct) -> bool {
        self.spellings.iter().any(|it| it.construct == construct)
            || self.has_prelude && matches!(construct, Head | Tail)
    }

    pub(crate) fn spelling(&self, construct: Construct) -> Option<&Spelling> {
        self.spellings.iter().find(|it| it.construct == construct)
    }

    /// Whether this construct states a type.
    pub(crate) fn annotates(&self, construct: Construct) -> bool {
        self.spelling(construct).is_some_and(|it| it.fields.contains(&Field::Type))
    }
}

impl Spelling {
    /// The constructor that says which construct it is: its operator, if it has one.
    pub(crate) fn key(&self) -> &str {
        let inner = self
            .fields
            .iter()
            .find_map(|field| if let Field::Fixed(it) | Field::Inside(it, _) = field { Some(it) } else { None });
        inner.unwrap_or(&self.constructor).trim_matches(['(', ')'])
    }
}

/// Whether these are the fields that `construct` needs, in any order, with or without a type.
fn has_shape(construct: Construct, fields: &[Field]) -> bool {
    let count = |wanted: Field| {
        fields.iter().filter(|it| **it == wanted || matches!(it, Field::Inside(_, it) if **it == wanted)).count()
    };
    let (names, terms) = match construct {
        Num | Boolean | Nil | Skip | Bang => (0, 0),
        Id => (1, 0),
        Lambda => (1, 1),
        Bind | BindRec => (1, 2),
        Inc | Not | IsZero | Fix | Fst | Snd | Head | Tail | New | Deref => (0, 1),
        If | If0 | Between => (0, 3),
        BindNow | Var | Assign | While => return false,
        _ => (0, 2),
    };
    let literals = (usize::from(construct == Num), usize::from(construct == Boolean));
    (count(Field::Name), count(Field::Term)) == (names, terms)
        && (count(Field::Number), count(Field::Truth)) == literals
        && count(Field::Type) <= usize::from(matches!(construct, Lambda | Bind))
}

/// Some constructs have fields that hardly any other would.
fn by_shape(name: &str, fields: &[Field]) -> Option<Construct> {
    let is_something_else =
        says(name, "loc addr ref ptr cell idx index var bound rec fix mu set assign def str text err");
    [Num, Boolean, Lambda].into_iter().find(|it| has_shape(*it, fields) && !is_something_else)
}

fn type_forms(ty: &Ty, constructors: &[Constructor]) -> Vec<(TypeForm, Constructor)> {
    let form = |it: &Constructor| {
        let parts = it.fields.iter().all(|field| field == ty).then_some(it.fields.len());
        let is = |starts| says(&it.name, starts);
        Some(match parts {
            Some(0) if is("num nat int") => TypeForm::Num,
            Some(0) if is("bool") => TypeForm::Bool,
            Some(0) if is("unit") => TypeForm::Unit,
            Some(0) if is("loc ref cell box ptr") => TypeForm::BareLoc,
            Some(1) if is("loc ref cell box ptr") => TypeForm::Loc,
            Some(1) if is("list") => TypeForm::List,
            Some(2) if is("pair prod tup") || it.name.contains('*') => TypeForm::Pair,
            Some(2) if is("fun fn arr to lam proc clos") || it.name.contains('>') => TypeForm::Fun,
            None if is("var") => TypeForm::Var,
            _ => return None,
        })
    };
    constructors.iter().filter_map(|it| Some((form(it)?, it.clone()))).collect()
}
