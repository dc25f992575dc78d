//! What a function, a `bind` or an arm of a `match` binds.
//!
//! ```text
//! pattern   = name | "(" pattern "," pattern ")"
//! parameter = pattern | name ":" type | "(" name ":" type ")"
//! ```
//!
//! A pair parameter is desugared with a fresh name: `lambda (a, b) in body` becomes
//! `lambda pair in bind (a, b) = pair in body`.

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::preceded;

use super::Grammar;
use crate::limits::stack::deep;
use crate::parse::lex::Parsed;
use crate::{Expr, Name, Node, Span, Type};

/// The prefix of those fresh names. The printer looks for it, to print the pattern again.
pub(crate) const PAIR_PARAMETER_PREFIX: &str = "pair";

/// A deeper pattern is surely a mistake.
const MAX_PATTERN_DEPTH: usize = 32;

#[derive(Clone)]
pub(super) enum Pattern {
    Name(Span, Name, Option<Type>),
    Pair(Span, Box<[Pattern; 2]>),
}

impl Pattern {
    pub(super) fn names(&self) -> Vec<Name> {
        match self {
            Pattern::Name(_, x, _) => vec![*x],
            Pattern::Pair(_, sides) => sides.iter().flat_map(Pattern::names).collect(),
        }
    }

    pub(super) fn span(&mut self) -> &mut Span {
        let (Pattern::Name(span, ..) | Pattern::Pair(span, _)) = self;
        span
    }
}

impl<'s> Grammar<'s> {
    pub(super) fn pattern(&self, i: &'s str) -> Parsed<'s, Pattern> {
        self.pattern_within(MAX_PATTERN_DEPTH, i)
    }

    fn pattern_within(&self, depth: usize, i: &'s str) -> Parsed<'s, Pattern> {
        let (rest, first) = self.lex.token(i)?;
        if !first.is("(") || depth == 0 {
            return self.required_name(i).map(|(rest, x)| (rest, Pattern::Name(first.span, x, None)));
        }
        let side = |i| deep(|| self.pattern_within(depth - 1, i));
        let (rest, (left, _, right)) = (side, self.lex.expect(","), side).parse(rest)?;
        let (rest, _) = self.lex.close(first, ")")(rest)?;
        Ok((rest, Pattern::Pair(first.span, Box::new([left, right]))))
    }

    pub(super) fn parameter(&self, i: &'s str) -> Parsed<'s, Pattern> {
        let first = self.lex.peek(i)?.span;
        let mut next = self.lex.tokens(i);
        if next.next().is_some_and(|it| it.is("(")) && next.take(2).any(|it| it.is("(") || it.is(",")) {
            return self.pattern(i);
        }
        let (i, open) = opt(self.lex.tag("(")).parse(i)?;
        let (i, x) = if open.is_some() { self.required_name(i)? } else { self.new_name(i)? };
        let (i, ty) = opt(preceded(self.lex.tag(":"), |i| self.ty(i))).parse(i)?;
        let i = if let Some(open) = open { self.lex.close(open, ")")(i)?.0 } else { i };
        Ok((i, Pattern::Name(first, x, ty)))
    }

    /// Reads a term with `names` in scope.
    pub(super) fn term_in_scope(&self, names: &[Name], i: &'s str) -> Parsed<'s, Expr> {
        let outside = self.bound_words.borrow().len();
        names.iter().for_each(|x| self.bring_into_scope(*x));
        let saved_use_counts: Vec<_> = names.iter().map(|x| self.use_count(*x)).collect();
        let (i, body) = self.term(i)?;
        self.restore_use_counts(saved_use_counts);
        self.bound_words.borrow_mut().truncate(outside);
        Ok((i, body))
    }

    /// Reads a function's body, and wraps it in one lambda for each parameter.
    pub(super) fn function_body(&self, parameters: Vec<Pattern>, i: &'s str) -> Parsed<'s, Expr> {
        let (i, body) = self.term_in_scope(&parameters.iter().flat_map(Pattern::names).collect::<Vec<_>>(), i)?;
        Ok((i, self.wrap_in_lambdas(parameters, body, i)))
    }

    /// Wraps `body`, which ends where `rest` starts, in one lambda for each of `parameters`. All the lambdas come
    /// before the first pair is taken apart, because `match` and `bind (a, b)` need their two lambdas to be adjacent.
    pub(super) fn wrap_in_lambdas(&self, parameters: Vec<Pattern>, body: Expr, rest: &'s str) -> Expr {
        self.wrap_in_lambdas_from(&mut 0, parameters, body, rest)
    }

    fn wrap_in_lambdas_from(&self, pairs: &mut usize, parameters: Vec<Pattern>, mut body: Expr, rest: &'s str) -> Expr {
        let mut lambdas = Vec::new();
        // A later parameter shadows an earlier one, even if that is inside a pair.
        let mut later = Vec::new();
        for parameter in parameters.into_iter().rev() {
            let names = parameter.names();
            lambdas.push(match parameter {
                Pattern::Name(first, x, ty) => (first, x, ty),
                Pattern::Pair(first, sides) => {
                    let (whole, span) = (self.fresh_name(*pairs), self.lex.span(first, rest));
                    *pairs += 1;
                    let sides = sides.map(|side| self.rename_shadowed(&later, side, pairs));
                    let function = deep(|| self.wrap_in_lambdas_from(pairs, sides.into(), body, rest));
                    body = Expr::new(Node::Unpair(Expr::new(Node::Id(whole), first), function), span);
                    (first, whole, None)
                }
            });
            later.extend(names);
        }
        lambdas
            .into_iter()
            .fold(body, |body, (first, x, ty)| Expr::new(Node::Lambda(x, ty, body), self.lex.span(first, rest)))
    }

    /// `pattern`, with an unused name in the place of each of `names`.
    fn rename_shadowed(&self, names: &[Name], pattern: Pattern, pairs: &mut usize) -> Pattern {
        match pattern {
            Pattern::Name(span, x, ty) if names.contains(&x) && x != "_" => {
                *pairs += 1;
                Pattern::Name(span, self.fresh_name(*pairs - 1), ty)
            }
            Pattern::Pair(span, sides) => {
                Pattern::Pair(span, Box::new(sides.map(|side| self.rename_shadowed(names, side, pairs))))
            }
            name => name,
        }
    }

    /// The `n`th fresh name. None of them occurs in the source.
    pub(super) fn fresh_name(&self, n: usize) -> Name {
        let stem = self.fresh_name_stem.get_or_init(|| {
            let underscores = |(at, _)| {
                self.lex.source()[at + PAIR_PARAMETER_PREFIX.len()..].bytes().take_while(|it| *it == b'_').count() + 1
            };
            PAIR_PARAMETER_PREFIX.to_owned()
                + &"_"
                    .repeat(self.lex.source().match_indices(PAIR_PARAMETER_PREFIX).map(underscores).max().unwrap_or(0))
        });
        if n == 0 { stem.as_str().into() } else { format!("{stem}{n}").into() }
    }
}
