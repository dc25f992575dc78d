//! Haskell types, as GHC prints them.

/// A constructor or a variable, with its arguments. Lists are `[]`, tuples `,` and functions `->`. Qualifiers
/// are dropped, and `String` is `[Char]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ty(String, Vec<Ty>);

impl Ty {
    pub(crate) fn named(name: &str, arguments: impl IntoIterator<Item = Ty>) -> Ty {
        Ty(name.into(), arguments.into_iter().collect())
    }

    pub(crate) fn parts(&self) -> (&str, &[Ty]) {
        (&self.0, &self.1)
    }

    pub(crate) fn name(&self) -> &str {
        self.parts().0
    }

    /// A variable that is a number by its context is read as `Integer`, and one that is a monad as `Maybe`.
    pub(crate) fn read(text: &str) -> Option<Ty> {
        let text =
            text.trim().strip_prefix("forall").and_then(|rest| rest.split_once(". ")).map_or(text, |(_, rest)| rest);
        let (context, text) = text.rsplit_once("=>").unwrap_or(("", text));
        let spaced = text.replace("%1 ->", "->").replace('!', "");
        let spaced = ["(", ")", "[", "]", ","].iter().fold(spaced, |text, it| text.replace(it, &format!(" {it} ")));
        let mut tokens: Vec<_> = spaced.split_whitespace().rev().take(2000).collect();
        let ty = function(&mut tokens).filter(|_| tokens.is_empty())?;
        let words: Vec<_> = context.split([' ', '(', ')', ',']).filter(|word| !word.is_empty()).collect();
        let pinned = words.windows(2).filter_map(|pair| match pair[0] {
            "Num" | "Integral" => Some((pair[1], "Integer")),
            "Monad" | "MonadFail" | "MonadPlus" | "Applicative" | "Alternative" => Some((pair[1], "Maybe")),
            _ => None,
        });
        Some(pinned.fold(ty, |ty, (variable, name)| ty.with(&[variable.into()], &[Ty::named(name, [])])))
    }

    /// With `types` for the `variables`.
    pub(crate) fn with(&self, variables: &[String], types: &[Ty]) -> Ty {
        let (name, arguments) = self.parts();
        let (name, given) =
            variables.iter().zip(types).find(|(it, _)| *it == name).map_or((name, &[][..]), |(_, ty)| ty.parts());
        Ty::named(name, given.iter().cloned().chain(arguments.iter().map(|it| it.with(variables, types))))
    }

    /// `a -> b -> r` as `a` and `b`, and `r`.
    pub(crate) fn uncurried(&self) -> (Vec<&Ty>, &Ty) {
        let (mut arguments, mut result) = (Vec::new(), self);
        while let ("->", [from, to]) = result.parts() {
            arguments.push(from);
            result = to;
        }
        (arguments, result)
    }

    pub(crate) fn is_string(&self) -> bool {
        matches!(self.parts(), ("[]", [element]) if element.name() == "Char")
    }

    pub(crate) fn is_number(&self) -> bool {
        matches!(self.name(), "Int" | "Integer" | "Natural" | "Int64" | "Int32" | "Word" | "Double" | "Float")
    }

    pub(crate) fn is_variable(&self) -> bool {
        self.name().starts_with(char::is_lowercase)
    }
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
        "String" => Some(Ty::named("[]", [Ty::named("Char", [])])),
        name => Some(Ty::named(name.rsplit('.').next()?, [])),
    }
}
