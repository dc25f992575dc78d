//! Substitutions written in the text. The parser carries them out at once, so the tree has no node for them.
//!
//! ```text
//! substitution = "[" name "->" term "]" ( "(" term ")" | term )
//!              | atom "{" term "/" name "}"
//!              | atom "[" name ":=" term "]"            in working, and with no space before the bracket
//! ```

use nom::Parser;

use super::{Enclosing, Grammar};
use crate::language::subst::Substitution;
use crate::parse::lex::{Kind, Parsed, Token, fail};
use crate::{Error, Expr, Name, Span};

impl<'s> Grammar<'s> {
    /// Whether `i`, which follows a `[`, starts `x ->`.
    pub(super) fn starts_a_substitution(&self, i: &'s str) -> bool {
        (|i| self.name(i), self.lex.tag("->")).parse(i).is_ok()
    }

    /// With no brackets, the term runs as far right as it can: `[x->1]x+x` is 2.
    #[inline(never)]
    pub(super) fn substitution(&self, open: Token<'s>, i: &'s str) -> Parsed<'s, Expr> {
        let value = |i| self.term_within(Enclosing::Nothing, i);
        let (i, (x, _, v, _)) = (|i| self.name(i), self.lex.tag("->"), value, self.lex.close(open, "]")).parse(i)?;
        let outside = self.bound_words.borrow().len();
        self.bring_into_scope(x);
        let (i, t) = if self.lex.peek(i)?.is("(") { self.nested(i, || self.atom(i))? } else { self.term(i)? };
        self.bound_words.borrow_mut().truncate(outside);
        self.apply_substitution(open.span, x, &v, &t, i)
    }

    #[inline]
    pub(super) fn substitutions_after(&self, first: Span, mut t: Expr, mut i: &'s str) -> Parsed<'s, Expr> {
        let is_touching = |i: &str| i.starts_with('[') && self.inserts.is_some();
        while self.lex.peek(i)?.is("{") || is_touching(i) && self.starts_an_assignment(i) {
            match self.substitution_after(first, &t, i)? {
                (rest, Some(new)) => (i, t) = (rest, new),
                _ => break,
            }
        }
        Ok((i, t))
    }

    fn starts_an_assignment(&self, i: &'s str) -> bool {
        (self.lex.tag("["), |i| self.name(i), self.lex.tag(":=")).parse(i).is_ok()
    }

    /// Reads one `{v/x}` or `[x := v]`, and applies it to `t`. `None` if the braces hold something else.
    #[cold]
    fn substitution_after(&self, first: Span, t: &Expr, start: &'s str) -> Parsed<'s, Option<Expr>> {
        let (i, open) = self.lex.token(start)?;
        let (i, (x, v)) = if open.is("[") {
            let value = |i| self.term_within(Enclosing::Nothing, i);
            (|i| self.name(i), self.lex.tag(":="), value, self.lex.close(open, "]"))
                .map(|(x, _, v, _)| (x, v))
                .parse(i)?
        } else {
            let value = |i| self.term_within(Enclosing::Substitution, i);
            match (value, self.lex.tag("/"), |i| self.name(i), self.lex.tag("}")).parse(i) {
                Ok((i, (v, _, x, _))) => (i, (x, v)),
                Err(_) => return Ok((start, None)),
            }
        };
        self.apply_substitution(first, x, &v, t, i).map(|(i, t)| (i, Some(t)))
    }

    /// Whether `token` is the `/` of `{v/x}`.
    pub(super) fn is_substitution_slash(&self, token: Token<'s>) -> bool {
        let mut next = self.lex.tokens(self.lex.from(token)).skip(1);
        token.is("/")
            && next.next().is_some_and(|it| it.kind != Kind::Number)
            && next.next().is_some_and(|it| it.is("}"))
    }

    fn apply_substitution(&self, first: Span, x: Name, v: &Expr, t: &Expr, i: &'s str) -> Parsed<'s, Expr> {
        let (span, mut meter) = (self.lex.span(first, i), self.meter.borrow_mut());
        let failure = |error: Error| fail(error.at(span));
        let t = Substitution::new(x, v, &mut meter).apply(t).map_err(failure)?;
        meter.check_size("the substituted term", t.weight()).map_err(failure)?;
        Ok((i, Expr::new(t.node().clone(), span)))
    }
}
