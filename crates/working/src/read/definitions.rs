//! Putting the bodies of the definitions in the place of their names.

use rungs_syntax::{Error, ErrorKind, Expr, Name, Node, Result};

use super::{Reading, letters};
use crate::layout::definitions::Definition;
use crate::notation::BINDS;
use crate::outcome::undecided;
use crate::words::{Word, pair_brackets};

/// Definitions may use one another, and could otherwise double a term at each turn.
const MOST_NODES: usize = 100_000;
const MOST_TURNS: usize = 200;

/// The definitions that `words` use, and those that they use in turn. Of two for one name, the later holds.
pub(super) fn used_by<'d>(words: &[Word], definitions: &'d [Definition]) -> Vec<&'d Definition> {
    let start = words.first().map_or(0, |word| word.span.range().start);
    let earlier = &definitions[..definitions.partition_point(|it| it.name.span.range().start < start)];
    let has_environments = words.iter().any(|word| word.is("⊢ eval ⟨"));
    let is_in_an_environment =
        |x: &str| has_environments && words.windows(2).any(|pair| pair[0].text == x && pair[1].is(BINDS));
    let (mut used, mut waiting) = (Vec::<&Definition>::new(), vec![words]);
    while let Some(words) = waiting.pop() {
        for word in words {
            if let Some(definition) =
                earlier.iter().rfind(|it| it.name.text.trim_matches('`') == word.text.trim_matches('`'))
                && used.iter().all(|it| it.name.text != definition.name.text)
                && !is_in_an_environment(&word.text)
            {
                used.push(definition);
                waiting.push(&definition.body);
            }
        }
    }
    used
}

fn name_of(word: &Word) -> Name {
    word.text.trim_matches('`').into()
}

impl Reading {
    /// Reads the `definitions`, for every term that is read from now on.
    pub(super) fn define(&mut self, definitions: &[&Definition]) -> Result<()> {
        let mut bodies = Vec::new();
        for Definition { name, parameters, body } in definitions {
            self.require_whole(body)?;
            let mut words = body.clone();
            if letters::are_run_together(body) && parameters.is_empty() {
                self.choose(letters::CHOICE);
                words = letters::apart(body);
                pair_brackets(&mut words);
            }
            let (f, mut t) = (name_of(name), self.term(&words)?);
            for x in parameters.iter().rev() {
                t = Node::Lambda(name_of(x), None, t).into();
            }
            // Each course has its own idea of one step of such a call, and of when `x = 1 + 2` is worked out.
            self.has_unclear_steps |=
                !parameters.is_empty() || t.has_free(f) || !t.is_value() && !self.conventions.is_pure;
            bodies.push((f, if t.has_free(f) { Node::Fix(Node::Lambda(f, None, t).into()).into() } else { t }));
        }
        self.definitions = bodies;
        Ok(())
    }

    pub(super) fn unfolded(&mut self, mut t: Expr) -> Result<Expr> {
        let span = t.span();
        for _ in 0..MOST_TURNS {
            let Some((f, body)) = self.definitions.iter().find(|(f, _)| t.has_free(*f)) else { return Ok(t) };
            (t, self.has_unfolded) = (t.subst(*f, body), true);
            if t.weight() > MOST_NODES {
                return Err(Error::new(ErrorKind::Limit, "this is too large with its definitions written out").at(span));
            }
        }
        let why = undecided("the definitions that this uses need one another".into());
        Err(why.with_help("define one of them first, and pass it the other").at(span))
    }
}
