//! `try` and `match`. Older programs may use these words as names, so they are keywords only in a text that does not
//! parse otherwise. `catch` and `with` are keywords only where a pattern and `->` follow.
//!
//! ```text
//! try   = "try" term ( "catch" | "with" ) name "->" term
//! match = "match" term "with" [ "|" ] arm "|" arm
//! arm   = ( "[" "]" | pattern "::" pattern | "_" ) "->" term
//! ```

use nom::Parser;
use nom::combinator::opt;

use super::Grammar;
use super::patterns::Pattern;
use crate::parse::lex::{Kind, Lexer, Lexicon, Parsed, Token, fail, syntax_error};
use crate::{Expr, Node, Stage};

/// Whether a text seems to use `try`, and whether it seems to use `match`, judging by its tokens alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Keywords {
    has_try: bool,
    has_match: bool,
}

impl Keywords {
    pub(super) fn of(text: &str) -> Keywords {
        let mut keywords = Keywords::default();
        if !text.contains("try") && !text.contains("match") {
            return keywords;
        }
        let (lexer, mut rest) = (Lexer::new(text, Lexicon::Working), text);
        let (mut seen_try, mut seen_match) = (false, false);
        while !rest.is_empty() {
            match lexer.token(rest) {
                Ok((_, token)) if token.kind == Kind::End => break,
                Ok((after, token)) => {
                    seen_try |= token.is("try");
                    seen_match |= token.is("match");
                    keywords.has_try |= seen_try && starts_a_handler(&lexer, token);
                    keywords.has_match |= seen_match && token.is("with") && !starts_a_handler(&lexer, token);
                    rest = after;
                }
                // Skip a character that this lexer does not know: part of a custom operator, or a mistake.
                Err(_) => rest = rest.trim_start().split_once(|_| true).map_or("", |(_, after)| after),
            }
        }
        keywords
    }
}

/// Whether `catch x ->` or `with x ->` starts at `token`.
fn starts_a_handler<'s>(lexer: &Lexer<'s>, token: Token<'s>) -> bool {
    let mut next = lexer.tokens(lexer.from(token)).skip(1);
    (token.is("catch") || token.is("with"))
        && next.next().is_some_and(|x| matches!(x.kind, Kind::Word | Kind::Quoted))
        && next.next().is_some_and(|arrow| arrow.is("->"))
}

impl<'s> Grammar<'s> {
    fn is_unbound(&self, token: Token<'s>, word: &str) -> bool {
        token.is(word) && !self.bound_words.borrow().iter().any(|x| *x == word)
    }

    pub(super) fn is_try(&self, token: Token<'s>) -> bool {
        self.keywords.has_try && self.is_unbound(token, "try")
    }

    pub(super) fn is_match(&self, token: Token<'s>) -> bool {
        self.keywords.has_match && self.is_unbound(token, "match")
    }

    pub(super) fn is_raise(&self, token: Token<'s>) -> bool {
        (self.keywords.has_try || self.reader.stage >= Some(Stage::Control)) && self.is_unbound(token, "raise")
    }

    /// Whether `token` starts or continues a `try` or a `match`, and so cannot be a function's argument.
    pub(super) fn is_try_or_match_keyword(&self, token: Token<'s>) -> bool {
        self.keywords != Keywords::default()
            && (self.is_try(token)
                || self.is_match(token)
                || self.keywords.has_try && starts_a_handler(&self.lex, token)
                || self.keywords.has_match && self.starts_the_arms(token))
    }

    fn starts_the_arms(&self, token: Token<'s>) -> bool {
        let is_of_a_pattern = |it: &Token<'_>| {
            matches!(it.kind, Kind::Word | Kind::Quoted)
                && !crate::language::name::is_reserved(it.text)
                && !it.is("with")
                || ["(", ")", "[", "]", ",", ":", "|"].iter().any(|sign| it.is(sign))
        };
        token.is("with")
            && self
                .lex
                .tokens(self.lex.from(token))
                .skip(1)
                .take(200)
                .find(|it| !is_of_a_pattern(it))
                .is_some_and(|it| it.is("->"))
    }

    #[inline(never)]
    pub(super) fn try_catch(&self, keyword: Token<'s>, i: &'s str) -> Parsed<'s, Expr> {
        let (i, a) = self.term(i)?;
        let (i, _) = self.lex.tag("with").or(self.lex.close(keyword, "catch")).parse(i)?;
        let (i, (x, _)) = (|i| self.required_name(i), self.lex.expect("->")).parse(i)?;
        let (i, handler) = self.term_in_scope(&[x], i)?;
        self.spanned(keyword.span, i, Node::Try(a, x, handler))
    }

    #[inline(never)]
    pub(super) fn match_term(&self, keyword: Token<'s>, i: &'s str) -> Parsed<'s, Expr> {
        let (i, list) = self.term(i)?;
        let (i, _) = (self.lex.close(keyword, "with"), opt(self.lex.tag("|"))).parse(i)?;
        let (i, (if_empty, if_not)) = if self.lex.peek(i)?.is("[") {
            (|i| self.empty_arm(false, i), self.lex.close(keyword, "|"), |i| self.cons_arm(true, i))
                .map(|(a, _, b)| (a, b))
                .parse(i)?
        } else {
            (|i| self.cons_arm(false, i), self.lex.close(keyword, "|"), |i| self.empty_arm(true, i))
                .map(|(b, _, a)| (a, b))
                .parse(i)?
        };
        self.spanned(keyword.span, i, Node::Match(list, if_empty, if_not))
    }

    /// `_ ->`, which only the last arm may start with.
    fn wildcard(&self, is_last: bool, i: &'s str) -> Option<&'s str> {
        let (rest, _) = (self.lex.tag("_"), self.lex.tag("->")).parse(i).ok()?;
        if is_last { Some(rest) } else { None }
    }

    fn empty_arm(&self, is_last: bool, i: &'s str) -> Parsed<'s, Expr> {
        let header = || (self.lex.tag("["), self.lex.tag("]"), self.lex.tag("->")).parse(i).ok().map(|(rest, _)| rest);
        self.term(self.wildcard(is_last, i).or_else(header).ok_or_else(|| self.missing_arm_error("`[] ->`", i))?)
    }

    /// Reads the arm `h :: t -> body`, and returns it as the function `lambda h in lambda t in body`.
    fn cons_arm(&self, is_last: bool, i: &'s str) -> Parsed<'s, Expr> {
        let first = self.lex.peek(i)?.span;
        let cons = |i| {
            (|i| self.pattern(i), self.lex.tag(":"), |i| self.pattern(i)).map(|(head, _, tail)| [head, tail]).parse(i)
        };
        let bracketed = |i| (self.lex.tag("("), cons, self.lex.tag(")")).map(|(_, parts, _)| parts).parse(i);
        let header = || {
            bracketed(i).or_else(|_| cons(i)).and_then(|(rest, parts)| Ok((self.lex.tag("->")(rest)?.0, parts))).ok()
        };
        let Some(rest) = self.wildcard(is_last, i) else {
            let (rest, parts) = header().ok_or_else(|| self.missing_arm_error("`h :: t ->`", i))?;
            return self.function_body(parts.into(), rest);
        };
        let (rest, body) = self.term(rest)?;
        let underscore = crate::Name::from("_");
        let unused = if body.has_free(underscore) { self.fresh_name(0) } else { underscore };
        Ok((rest, self.wrap_in_lambdas(vec![Pattern::Name(first, unused, None); 2], body, rest)))
    }

    fn missing_arm_error(&self, wanted: &str, i: &'s str) -> nom::Err<crate::parse::lex::Fault> {
        let error = match self.lex.peek(i) {
            Ok(found) => {
                syntax_error(format!("expected {wanted} here"), found.span).incomplete_if(found.kind == Kind::End)
            }
            Err(fault) => return fault,
        };
        fail(error.with_help("a `match` has just two arms: `match l with [] -> a | h :: t -> b`"))
    }
}
