//! Environments and contexts, taken apart into their bindings.

use rungs_syntax::Name;
use rungs_syntax::internal::stack::deep;

use crate::notation::{BINDS, EMPTY_ENVIRONMENTS, JOINS_BINDINGS};
use crate::words::{Kind, Word, find, first_atom, inside, joined, split};

/// An environment, in the order in which it is written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Environment<'w> {
    /// The `Γ` of `Γ, x : T`, of which nothing is known.
    pub(crate) base: Option<&'w Word>,
    /// Each name, with the words of its value or its type.
    pub(crate) bindings: Vec<(&'w Word, &'w [Word])>,
}

impl<'w> Environment<'w> {
    /// `None` if the words are no environment.
    pub(crate) fn of(words: &'w [Word]) -> Option<Environment<'w>> {
        let mut environment = Environment::default();
        environment.add(words).map(|()| environment)
    }

    /// Each name, and the words of what it is bound to.
    pub(crate) fn texts(&self) -> Vec<(Name, String)> {
        self.bindings.iter().map(|(x, value)| (Name::from(&*x.text), joined(value))).collect()
    }

    fn add(&mut self, words: &'w [Word]) -> Option<()> {
        split(words, JOINS_BINDINGS).into_iter().try_for_each(|part| deep(|| self.add_part(part)))
    }

    fn add_part(&mut self, words: &'w [Word]) -> Option<()> {
        let is_a_name = |word: &Word| word.is_a_name() || word.kind == Kind::Atom;
        let pair = inside(words, "(").filter(|content| {
            content.len() > 2 && is_a_name(&content[0]) && content[1].is(",") && !names_an_environment(&content[0])
        });
        match (pair, words) {
            (Some(pair), _) => self.bindings.push((&pair[0], &pair[2..])),
            (_, []) => {}
            (_, [x, sign, value @ ..]) if is_a_name(x) && sign.is(BINDS) && !value.is_empty() => {
                self.bindings.push((x, value))
            }
            // An environment, and then what extends it: `Γ[x ↦ 1][y ↦ 2]`.
            (_, [first, ..]) => {
                let atom = first_atom(words);
                match inside(atom, "( [ {") {
                    Some(bindings) => self.add(bindings)?,
                    None if first.is(EMPTY_ENVIRONMENTS) => {}
                    None if names_an_environment(first) && self.base.is_none() => self.base = Some(first),
                    None => return None,
                }
                match &words[atom.len()..] {
                    [plus, rest @ ..] if plus.is("+") => deep(|| self.add_part(rest))?,
                    rest @ [next, ..] if next.is("[ {") => deep(|| self.add_part(rest))?,
                    [] => {}
                    _ => return None,
                }
            }
        }
        Some(())
    }
}

/// `Γ`, `Γ1`, `A`, `env'` and the like.
pub(crate) fn names_an_environment(word: &Word) -> bool {
    let stem = word.text.split(|c: char| !c.is_alphabetic()).next().unwrap_or("");
    let is_a_letter = stem.chars().count() == 1 && !stem.starts_with(|c: char| c.is_ascii_lowercase());
    word.is_a_name() && (is_a_letter || ["env", "ctx", "gamma", "rho", "tenv"].contains(&&*stem.to_lowercase()))
}

/// Whether `[(x,` or `[("x",` starts here.
pub(crate) fn starts_pairs(words: &[Word]) -> bool {
    matches!(words, [open, pair, x, comma, ..] if open.is("[") && pair.is("(") && (x.is_a_name() || x.text.starts_with(['"', '“'])) && comma.is(","))
}

/// Whether an environment is written as this project does, and so has its newest binding first.
pub(crate) fn is_ours(words: &[Word]) -> bool {
    inside(words, "[").is_some_and(|content| find(content, "↦").is_none())
}

/// Takes `Γ ⊢ t`, `Γ; t`, `⟨Γ, t⟩` or `⟨t, Γ⟩` apart. The first of the two is `None` if there is only a term.
pub(crate) fn configuration(words: &[Word]) -> (Option<&[Word]>, &[Word]) {
    if let Some(n) = find(words, "⊢") {
        return (Some(&words[..n]), &words[n + 1..]);
    }
    if let Some((env, term)) = inside(words, "⟨").and_then(environment_and_term) {
        return (Some(env), term);
    }
    // Unless the environment is plainly one, a `;` is the language's own.
    let is_plain = |env: &[Word]| {
        Environment::of(env)
            .is_some_and(|environment| environment.base.is_some() || env.first().is_some_and(|word| word.is("{ ∅ ·")))
    };
    match crate::words::outermost(words).filter(|&n| words[n].is(";")).last() {
        Some(n) if is_plain(&words[..n]) => (Some(&words[..n]), &words[n + 1..]),
        _ => (None, words),
    }
}

/// The two sides of `Γ, t` or `t, Γ`.
pub(crate) fn environment_and_term(words: &[Word]) -> Option<(&[Word], &[Word])> {
    let separator = if find(words, ",").is_some() { "," } else { ";" };
    let commas: Vec<_> = crate::words::outermost(words).filter(|&n| words[n].is(separator)).collect();
    let (first, last) = (*commas.first()?, *commas.last()?);
    let readings = [(&words[..last], &words[last + 1..]), (&words[first + 1..], &words[..first])];
    // In `⟨x = 1, ∅⟩` either could be an environment, and the one that is no term is.
    let is_enclosed = |env: &[Word]| env.len() == 1 || inside(env, "[ {").is_some();
    let fitting = readings
        .into_iter()
        .filter(|(env, term)| !term.is_empty() && !env.is_empty() && Environment::of(env).is_some());
    fitting.min_by_key(|(env, _)| !is_enclosed(env))
}
