//! What a file declares, from `-ddump-types` and `:info`.

use std::collections::BTreeMap;

use super::Ty;

/// The library types that a result may be wrapped in, as if the file had declared them.
const LIBRARY: &str = "
TYPE CONSTRUCTORS
DATA CONSTRUCTORS
  Data.Functor.Identity.Identity :: a -> Identity a
  Control.Monad.Trans.Reader.ReaderT :: (r -> m a) -> ReaderT r m a
  Control.Monad.Trans.Except.ExceptT :: m (Either e a) -> ExceptT e m a
  Control.Monad.Trans.Maybe.MaybeT :: m (Maybe a) -> MaybeT m a
  Control.Monad.Trans.State.StateT :: (s -> m (a, s)) -> StateT s m a
";
const LIBRARY_SYNONYMS: &str = "
type Reader r = ReaderT r Identity
type State s = StateT s Identity
type Except e = ExceptT e Identity
";

#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    pub(crate) name: String,
    pub(crate) fields: Vec<Ty>,
    result: Ty,
}

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub(crate) name: String,
    pub(crate) ty: Ty,
    /// The copy and the line on which it is defined.
    pub(crate) place: Option<(String, usize)>,
}

#[derive(Debug, Default)]
pub(crate) struct Declarations {
    pub(crate) functions: Vec<Signature>,
    constructors: Vec<Constructor>,
    /// Each with its parameters, once `:info` has told what it stands for.
    synonyms: BTreeMap<String, Option<(Vec<String>, Ty)>>,
}

impl Declarations {
    pub(super) fn from_dump(dump: &str) -> Declarations {
        let (mut all, mut section) = (Declarations::default(), "");
        for line in dump.lines() {
            let Some(entry) = line.strip_prefix("  ") else {
                section = line;
                continue;
            };
            let Some((name, ty)) = entry.split_once(" :: ") else { continue };
            match (section, Ty::read(ty)) {
                ("TYPE CONSTRUCTORS", _) => all.synonyms.extend(
                    name.strip_prefix("type synonym ").and_then(|it| it.split('{').next()).map(|it| (it.into(), None)),
                ),
                ("TYPE SIGNATURES", Some(ty)) if name.starts_with(char::is_alphabetic) => {
                    all.functions.push(Signature {
                        name: name.rsplit('.').next().unwrap_or(name).into(),
                        ty,
                        place: None,
                    });
                }
                ("DATA CONSTRUCTORS", Some(ty)) => {
                    let (fields, result) = ty.uncurried();
                    let name = name.trim_matches(['(', ')']).into();
                    all.constructors.push(Constructor {
                        name,
                        fields: fields.into_iter().cloned().collect(),
                        result: result.clone(),
                    });
                }
                _ => {}
            }
        }
        all
    }

    pub(super) fn names_to_ask_about(&self) -> impl Iterator<Item = &String> {
        let functions = self.functions.iter().filter(|it| !it.ty.uncurried().0.is_empty() || it.name == "prelude");
        self.synonyms.keys().chain(functions.map(|it| &it.name)).take(600)
    }

    /// Takes in what `:info` said, and writes every synonym out.
    pub(super) fn learn(&mut self, info: &str) {
        let is_own = |name: &str| {
            self.constructors.iter().any(|it| it.result.name() == name) || self.synonyms.contains_key(name)
        };
        let library: Vec<_> =
            LIBRARY_SYNONYMS.lines().filter(|line| line.split(' ').nth(1).is_some_and(|name| !is_own(name))).collect();
        let wrappers: Vec<_> =
            Declarations::from_dump(LIBRARY).constructors.into_iter().filter(|it| !is_own(it.result.name())).collect();
        self.constructors.extend(wrappers);
        let mut subject = "";
        for line in library.into_iter().chain(info.lines()) {
            let (entry, place) =
                line.split_once("-- Defined at ").map_or((line, None), |(entry, place)| (entry, Some(place)));
            if let Some((head, ty)) = entry.strip_prefix("type ").and_then(|rest| rest.split_once(" = ")) {
                let mut words = head.split_whitespace().map(String::from);
                self.synonyms.extend(words.next().map(|name| (name, Ty::read(ty).map(|ty| (words.collect(), ty)))));
            }
            subject =
                if entry.starts_with(char::is_alphabetic) { entry.split(' ').next().unwrap_or("") } else { subject };
            let place = place.and_then(|place| {
                let (file, rest) = place.split_once(':')?;
                Some((
                    file.trim_start_matches("./").into(),
                    rest.split([':', ',', '(']).find_map(|it| it.parse().ok())?,
                ))
            });
            if let Some(function) = self.functions.iter_mut().rfind(|it| it.name == subject).filter(|_| place.is_some())
            {
                function.place = place;
            }
        }
        let functions =
            self.functions.iter().map(|it| Signature { ty: self.expanded(&it.ty, 0), ..it.clone() }).collect();
        let expand = |it: &Constructor| Constructor {
            fields: it.fields.iter().map(|ty| self.expanded(ty, 0)).collect(),
            ..it.clone()
        };
        (self.constructors, self.functions) = (self.constructors.iter().map(expand).collect(), functions);
    }

    fn expanded(&self, ty: &Ty, depth: usize) -> Ty {
        let (name, arguments) = ty.parts();
        match self.synonyms.get(name) {
            Some(Some((parameters, body))) if depth < 12 && arguments.len() >= parameters.len() => {
                let body = body.with(parameters, arguments);
                let (name, given) = body.parts();
                self.expanded(&Ty::named(name, given.iter().chain(&arguments[parameters.len()..]).cloned()), depth + 1)
            }
            _ => Ty::named(name, arguments.iter().map(|it| self.expanded(it, depth))),
        }
    }

    /// The data types that have no parameter, in order.
    pub(crate) fn plain_types(&self) -> Vec<&Ty> {
        let mut all: Vec<_> =
            self.constructors.iter().map(|it| &it.result).filter(|ty| ty.parts().1.is_empty()).collect();
        all.dedup();
        all
    }

    /// The constructors of `ty`, with its arguments put in. An indexed type has none that can be used.
    pub(crate) fn constructors_of(&self, ty: &Ty) -> Vec<Constructor> {
        let own = self.constructors.iter().filter(|it| it.result.name() == ty.name());
        let instance = |it: &Constructor| {
            let parameters = it
                .result
                .parts()
                .1
                .iter()
                .map(|it| it.is_variable().then(|| it.name().to_owned()))
                .collect::<Option<Vec<_>>>()?;
            Some(Constructor {
                fields: it.fields.iter().map(|field| field.with(&parameters, ty.parts().1)).collect(),
                ..it.clone()
            })
        };
        own.map(instance).collect::<Option<_>>().unwrap_or_default()
    }
}

impl Constructor {
    /// Its name, as it goes before its fields.
    pub(crate) fn prefix(&self) -> String {
        if self.name.starts_with(':') { format!("({})", self.name) } else { self.name.clone() }
    }
}
