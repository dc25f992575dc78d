//! Haskell types, as GHC prints them. Lists are `[]`, tuples `,`, and `String` is `[Char]`.

pub(super) use crate::host::types::Ty;

/// What a monad that the type leaves open is taken for. The call has to say so, or GHC would not know.
pub(super) const OPEN_MAYBE: &str = "Maybe?";
pub(super) const OPEN_EITHER: &str = "Either?";

/// The library types that a test may hold, as GHCi knows them whatever the file imports.
const QUALIFIED: [(&str, &str); 7] = [
    ("Natural", "Numeric.Natural"),
    ("Int64", "Data.Int"),
    ("Int32", "Data.Int"),
    ("Text", "Data.Text"),
    ("Map", "Data.Map"),
    ("IntMap", "Data.IntMap"),
    ("Set", "Data.Set"),
];

impl Ty {
    pub(super) fn string() -> Ty {
        Ty::named("[]", [Ty::plain("Char")])
    }

    /// With one more argument.
    pub(super) fn applied_to(&self, argument: Ty) -> Ty {
        Ty::named(self.name(), self.1.iter().cloned().chain([argument]))
    }

    /// A variable that is a number or a monad by its context is read as a particular one.
    pub(super) fn read(text: &str) -> Option<Ty> {
        let text = text.trim();
        let text = text.strip_prefix("forall").and_then(|rest| rest.split_once(". ")).map_or(text, |(_, rest)| rest);
        let (context, text) = text.rsplit_once("=>").unwrap_or(("", text));
        let mut ty = parse(text)?;
        let constraints = match parse(context) {
            Some(Ty(name, several)) if name == "," => several,
            one => Vec::from_iter(one),
        };
        for variable in constraints.iter().filter_map(|constraint| constraint.1.last()).filter(|ty| ty.is_variable()) {
            if let Some(instance) = instance_for(variable, &constraints) {
                ty = ty.with(std::slice::from_ref(&variable.0), &[instance]);
            }
        }
        Some(ty)
    }

    pub(super) fn is_string(&self) -> bool {
        matches!(self.parts(), ("[]", [element]) if element.name() == "Char")
    }

    pub(super) fn is_whole_number(&self) -> bool {
        matches!(self.name(), "Int" | "Integer" | "Natural" | "Int64" | "Int32" | "Word")
    }

    pub(super) fn is_number(&self) -> bool {
        self.is_whole_number() || matches!(self.name(), "Double" | "Float")
    }

    pub(super) fn is_variable(&self) -> bool {
        self.name().starts_with(char::is_lowercase)
    }

    /// As GHCi reads it whatever is in scope. A variable is a number, as it is in tests.
    pub(super) fn qualified(&self) -> String {
        let arguments: Vec<_> = self.1.iter().map(Ty::qualified).collect();
        let name = match self.name() {
            "[]" => return format!("[{}]", arguments.concat()),
            "," => return format!("({})", arguments.join(", ")),
            "->" => return format!("({})", arguments.join(" -> ")),
            _ if self.is_variable() => return "Prelude.Integer".into(),
            own if own.contains('.') => own.to_owned(),
            name => {
                let home = QUALIFIED.iter().find(|(known, _)| *known == name).map_or("Prelude", |(_, home)| home);
                format!("{home}.{name}")
            }
        };
        format!("({name} {})", arguments.join(" "))
    }
}

/// `name` without its module. An operator may have a dot of its own.
pub(super) fn unqualified(name: &str) -> &str {
    let mut rest = name;
    while let Some((module, after)) = rest.split_once('.')
        && module.starts_with(char::is_uppercase)
        && !after.is_empty()
    {
        rest = after;
    }
    rest
}

/// The simplest type that meets the constraints on `variable`.
fn instance_for(variable: &Ty, constraints: &[Ty]) -> Option<Ty> {
    let constraint = |classes: &[&str]| {
        constraints.iter().find(|ty| classes.contains(&unqualified(ty.name())) && ty.1.last() == Some(variable))
    };
    if constraint(&["Fractional", "Floating"]).is_some() {
        return Some(Ty::plain("Double"));
    }
    if constraint(&["Num", "Integral"]).is_some() {
        return Some(Ty::plain("Integer"));
    }
    let transformers = [("MonadWriter", "WriterT"), ("MonadState", "StateT"), ("MonadReader", "ReaderT")];
    let layers = transformers.map(|(class, transformer)| constraint(&[class]).map(|ty| (transformer, &ty.1[0])));
    let mut monad = match constraint(&["MonadError"]) {
        Some(error) => Ty::named(OPEN_EITHER, [error.1[0].clone()]),
        None if layers.iter().any(Option::is_some) => Ty::plain(OPEN_MAYBE),
        None => constraint(&["Monad", "MonadFail", "MonadPlus", "Applicative", "Alternative"])
            .map(|_| Ty::plain(OPEN_MAYBE))?,
    };
    for (transformer, content) in layers.into_iter().flatten() {
        monad = Ty::named(transformer, [content.clone(), monad]);
    }
    Some(monad)
}

fn parse(text: &str) -> Option<Ty> {
    /// No real type comes near this, and it keeps the stack safe.
    const MOST_TOKENS: usize = 1000;
    let mut spaced = text.replace("%1 ->", "->").replace('!', "");
    for sign in ["(", ")", "[", "]", ","] {
        spaced = spaced.replace(sign, &format!(" {sign} "));
    }
    let mut tokens: Vec<_> = spaced.split_whitespace().rev().collect();
    if tokens.len() > MOST_TOKENS {
        return None;
    }
    function(&mut tokens).filter(|_| tokens.is_empty())
}

/// The tokens are in reverse, and are taken as they are read.
fn function(tokens: &mut Vec<&str>) -> Option<Ty> {
    let Ty(name, mut arguments) = atom(tokens)?;
    while tokens.last().is_some_and(|next| !["->", ")", "]", ","].contains(next)) {
        arguments.push(atom(tokens)?);
    }
    let from = Ty(name, arguments);
    if tokens.pop_if(|next| *next == "->").is_some() {
        Some(Ty::named("->", [from, function(tokens)?]))
    } else {
        Some(from)
    }
}

fn atom(tokens: &mut Vec<&str>) -> Option<Ty> {
    match tokens.pop()? {
        open @ ("(" | "[") => {
            let mut parts = Vec::new();
            while tokens.pop_if(|next| [")", "]"].contains(next)).is_none() {
                tokens.pop_if(|next| *next == ",");
                parts.push(function(tokens)?);
            }
            if open == "(" && parts.len() == 1 {
                parts.pop()
            } else {
                Some(Ty::named(if open == "(" { "," } else { "[]" }, parts))
            }
        }
        "String" => Some(Ty::string()),
        name => Some(Ty::plain(name)),
    }
}
