//! A type of Haskell's or OCaml's.

/// A constructor or a variable, with its arguments. Functions are `->`. A type of the submission's has its module in its name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Ty(pub(super) String, pub(super) Vec<Ty>);

impl Ty {
    pub(super) fn named(name: &str, arguments: impl IntoIterator<Item = Ty>) -> Ty {
        Ty(name.into(), arguments.into_iter().collect())
    }

    pub(super) fn plain(name: &str) -> Ty {
        Ty::named(name, [])
    }

    pub(super) fn parts(&self) -> (&str, &[Ty]) {
        (&self.0, &self.1)
    }

    pub(super) fn name(&self) -> &str {
        &self.0
    }

    pub(super) fn arguments(&self) -> &[Ty] {
        &self.1
    }

    /// With `types` for the `variables`.
    pub(super) fn with(&self, variables: &[String], types: &[Ty]) -> Ty {
        let (name, arguments) = self.parts();
        let replacement = variables.iter().zip(types).find(|(variable, _)| *variable == name);
        let (name, given) = replacement.map_or((name, &[][..]), |(_, ty)| ty.parts());
        Ty::named(name, given.iter().cloned().chain(arguments.iter().map(|argument| argument.with(variables, types))))
    }

    /// `a -> b -> r` as `a` and `b`, and `r`.
    pub(super) fn uncurried(&self) -> (Vec<&Ty>, &Ty) {
        let (mut arguments, mut result) = (Vec::new(), self);
        while let ("->", [from, to]) = result.parts() {
            arguments.push(from);
            result = to;
        }
        (arguments, result)
    }
}
