//! Racket source as S-expressions with their places, from tree-sitter's grammar.

use std::ops::{Range, RangeInclusive};

use tree_sitter::Node;

use crate::host::syntax::{lines, parse, parts};

/// Real code is never nested so deeply, and this keeps the stack safe.
const DEEPEST: usize = 200;

#[derive(Clone, Debug)]
pub(super) struct Datum {
    pub(super) kind: Kind,
    pub(super) lines: RangeInclusive<usize>,
    pub(super) bytes: Range<usize>,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Symbol(String),
    Text(String),
    Number,
    Truth(bool),
    /// `'x` is the list `(quote x)`, and likewise for the other prefixes.
    List(Vec<Datum>),
    Other,
}

pub(super) fn read(code: &str) -> Vec<Datum> {
    let Some(tree) = parse(tree_sitter_racket::LANGUAGE, code) else { return Vec::new() };
    parts(tree.root_node()).into_iter().map(|node| datum(code, node, 0)).collect()
}

fn datum(code: &str, node: Node<'_>, depth: usize) -> Datum {
    let at = |kind| Datum { kind, lines: lines(node, node), bytes: node.byte_range() };
    let (text, inside) = (code.get(node.byte_range()).unwrap_or_default(), || {
        parts(node).into_iter().map(|node| datum(code, node, depth + 1))
    });
    at(match node.kind() {
        _ if depth > DEEPEST => Kind::Other,
        "symbol" | "keyword" | "dot" => Kind::Symbol(text.into()),
        "string" => Kind::Text(text.trim_matches('"').into()),
        "number" => Kind::Number,
        "boolean" => Kind::Truth(text.starts_with("#t")),
        "list" => Kind::List(inside().collect()),
        prefix @ ("quote" | "quasiquote" | "unquote" | "unquote_splicing" | "syntax" | "quasisyntax" | "unsyntax") => {
            Kind::List([at(Kind::Symbol(prefix.into()))].into_iter().chain(inside()).collect())
        }
        _ => Kind::Other,
    })
}

impl Datum {
    pub(super) fn symbol(&self) -> Option<&str> {
        if let Kind::Symbol(name) = &self.kind { Some(name) } else { None }
    }

    /// Its elements; none if it is no list.
    pub(super) fn items(&self) -> &[Datum] {
        if let Kind::List(items) = &self.kind { items } else { &[] }
    }

    /// The symbol that a list starts with, and the rest of it.
    pub(super) fn form(&self) -> Option<(&str, &[Datum])> {
        let (head, rest) = self.items().split_first()?;
        Some((head.symbol()?, rest))
    }

    /// The symbol that it is, or starts with, as `x` and `[x : Number]` do.
    pub(super) fn name(&self) -> Option<&str> {
        self.symbol().or_else(|| self.items().first()?.name())
    }

    /// It and all that is in it, in the order of the source.
    pub(super) fn walk(&self) -> impl Iterator<Item = &Datum> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || waiting.pop().inspect(|next| waiting.extend(next.items().iter().rev())))
    }

    pub(super) fn symbols(&self) -> impl Iterator<Item = &str> {
        self.walk().filter_map(Datum::symbol)
    }
}
