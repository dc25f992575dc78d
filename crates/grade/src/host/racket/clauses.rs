//! Where the clauses of a Racket function are: those of `type-case`, `cases` and `match`, and those of a `cond` that test for a
//! struct.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::datum::{Datum, Kind};
use super::inference::parts_of;
use super::program::{Define, Program};
use super::types::Types;
use crate::host::syntax::is_a_placeholder;
use crate::host::{Clause, Definition, Pattern};
use crate::tree::Label;

pub(super) struct Reader<'p> {
    pub(super) file: &'p str,
    pub(super) program: &'p Program,
    pub(super) types: &'p Types,
}

impl Reader<'_> {
    pub(super) fn definition(&self, define: &Define) -> Definition {
        let (mut clauses, mut subjects) = (Vec::new(), Vec::new());
        let mut waiting: Vec<_> = define.body.iter().rev().map(|datum| (datum, None, None)).collect();
        while let Some((datum, mut within, head)) = waiting.pop() {
            if let Some(pattern) = head.and_then(|head| self.pattern_of(datum, head)) {
                let ((mentions, fingerprint), lines) = (self.summary(define, datum), datum.lines.clone());
                let is_stub = datum.items().last().is_some_and(is_a_stub);
                for pattern in pattern {
                    clauses.push(Clause {
                        lines: lines.clone(),
                        patterns: vec![pattern],
                        within,
                        mentions: mentions.clone(),
                        is_stub,
                        fingerprint,
                    });
                }
                within = Some(clauses.len() - 1);
            }
            let (head, subject, first) = match datum.form() {
                Some((head @ ("type-case" | "cases"), [_, subject, ..])) => (Some(head), Some(subject), 3),
                Some((head @ "match", [subject, ..])) => (Some(head), Some(subject), 2),
                Some((head @ "cond", [clause, ..])) => {
                    (Some(head), clause.items().first().and_then(|datum| datum.items().last()), 1)
                }
                _ => (None, None, 0),
            };
            subjects.extend(subject);
            waiting.extend(
                datum.items().iter().enumerate().rev().map(|(at, item)| (item, within, head.filter(|_| at >= first))),
            );
        }
        let is_inspected =
            |(_, datum): &(usize, &Datum)| subjects.first().is_some_and(|subject| subject.symbol() == datum.name());
        let (mentions, fingerprint) = self.summary(define, &define.whole);
        Definition {
            file: self.file.into(),
            lines: define.whole.lines.clone(),
            inspected: define.parameters.iter().flatten().enumerate().filter(is_inspected).map(|(at, _)| at).collect(),
            is_stub: define.parameters.is_some() && define.body.last().is_some_and(is_a_stub),
            mentions,
            clauses,
            fingerprint,
        }
    }

    /// What a clause of the form `head` is for: one pattern, or several after an `or`. `None` if it tests something else.
    fn pattern_of(&self, clause: &Datum, head: &str) -> Option<Vec<Pattern>> {
        let test = clause.items().first()?;
        let node = |name: &str, parts| {
            let (variant, _) = self.types.named(name).filter(|(_, field)| field.is_none())?;
            Some(Pattern::Node(Label::Constructor(self.types.variants[variant].name.clone()), parts))
        };
        let part = |part: &Datum| part.form().and_then(|(name, _)| node(name, Vec::new())).unwrap_or(Pattern::Any);
        let all = match (head, test.form()) {
            _ if test.symbol().is_some_and(|symbol| ["else", "_"].contains(&symbol))
                || matches!(test.kind, Kind::Truth(true)) =>
            {
                vec![Pattern::Any]
            }
            ("cond", Some(("or", tests))) => tests.iter().filter_map(|datum| node(datum.name()?, Vec::new())).collect(),
            ("cond", Some((predicate, _))) if predicate.ends_with('?') => Vec::from_iter(node(predicate, Vec::new())),
            ("cond", _) => Vec::new(),
            _ => Vec::from_iter(
                parts_of(clause, head == "match")
                    .and_then(|(name, parts, _)| node(name, parts.iter().map(part).collect())),
            ),
        };
        (!all.is_empty()).then_some(all)
    }

    /// The names that some code mentions, with a struct's for each of its predicates and accessors; and its fingerprint. A short name
    /// that starts no list is taken for a variable of its own.
    fn summary(&self, define: &Define, code: &Datum) -> (Vec<String>, u64) {
        let (mut mentions, mut variables, mut hasher) = (Vec::<String>::new(), Vec::new(), FxHasher::default());
        let heads: Vec<_> = code.walk().filter_map(Datum::form).map(|(head, _)| head).collect();
        let head = define.whole.items().get(1).into_iter().flat_map(Datum::walk);
        let own_head = head.filter(|datum| datum.symbol().is_some()).map(|datum| &datum.bytes).next();
        for datum in code.walk().filter(|datum| Some(&datum.bytes) != own_head) {
            let Some(name) = datum.symbol() else {
                match datum.items().len() {
                    0 => self.program.source_of(datum).hash(&mut hasher),
                    length => length.hash(&mut hasher),
                }
                continue;
            };
            let variant = self.types.named(name).map(|(variant, _)| &*self.types.variants[variant].name);
            if !heads.contains(&name) && variant.is_none() && name.len() <= 4 && name.starts_with(char::is_alphabetic) {
                variables.extend((!variables.contains(&name)).then_some(name));
                variables.iter().position(|variable| *variable == name).hash(&mut hasher);
            } else {
                name.hash(&mut hasher);
            }
            let new = [name].into_iter().chain(variant).map(String::from).filter(|it| !mentions.contains(it));
            mentions.extend(Vec::from_iter(new));
        }
        (mentions, hasher.finish())
    }
}

/// Whether it is what a template has, such as `"CHANGE"`, `....` or `(error "not implemented")`.
fn is_a_stub(body: &Datum) -> bool {
    let says_so = |datum: &Datum| match &datum.kind {
        Kind::Text(text) | Kind::Symbol(text) => is_a_placeholder(text) || text.starts_with("..."),
        _ => false,
    };
    says_so(body) && body.symbol().is_none_or(|symbol| symbol.starts_with("..."))
        || matches!(body.name(), Some("error" | "quote" | "eopl:error")) && body.items().iter().any(says_so)
}
