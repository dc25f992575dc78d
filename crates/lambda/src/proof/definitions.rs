//! The `let`s of a file of proofs.

use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Error, ErrorKind, Limits, Name, Result, Span};
use rustc_hash::FxHashMap;

use crate::{Node, Term};

/// Each name with its unfolded term, or with why it has none.
#[derive(Default)]
pub(super) struct Definitions(FxHashMap<Name, Result<Term>>);

impl Definitions {
    pub(super) fn add(&mut self, name: Name, span: Span, term: &Term, free: &[(Name, Span)]) -> Result<()> {
        let meaning = match free.iter().find(|(x, _)| !self.0.contains_key(x)) {
            _ if self.0.contains_key(&name) => {
                Err(Error::new(ErrorKind::Duplicate, format!("`{name}` is defined twice")).at(span))
            }
            Some((x, span)) => {
                let why = Error::new(
                    ErrorKind::Unbound,
                    format!("the definition of `{name}` uses `{x}`, which is not defined before it"),
                );
                Err(why
                    .at(*span)
                    .with_help("a definition may use only earlier ones, so recursion needs a fixed-point combinator"))
            }
            None => self.are_sound(free).map(|()| self.unfold(term)),
        };
        self.0.insert(name, meaning.clone());
        meaning.map(drop)
    }

    pub(super) fn are_sound(&self, used: &[(Name, Span)]) -> Result<()> {
        used.iter().try_for_each(|(x, _)| self.0.get(x).map_or(Ok(()), |meaning| meaning.clone().map(drop)))
    }

    /// A term as it was written, with its definitions put in. They are closed, so nothing is captured.
    pub(super) fn unfold(&self, t: &Term) -> Term {
        deep(|| match t.node() {
            Node::Free(x) => self.0.get(x).and_then(|meaning| meaning.as_ref().ok()).unwrap_or(t).clone(),
            Node::Bound(_) => t.clone(),
            Node::Lambda(x, body) => Term::new(Node::Lambda(*x, self.unfold(body))),
            Node::App(f, a) => Term::new(Node::App(self.unfold(f), self.unfold(a))),
        })
    }

    /// [`Definitions::unfold`], unless the result is too large to work with.
    pub(super) fn unfold_within(&self, t: &Term, limits: &Limits) -> Result<Term> {
        let unfolded = self.unfold(t);
        Meter::for_program(limits, t.size()).check_size("the unfolded term", unfolded.size()).map(|()| unfolded)
    }
}
