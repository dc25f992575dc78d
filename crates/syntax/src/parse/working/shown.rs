//! Environments, closures and calls of `eval`, as the lectures write them.
//!
//! ```text
//! environment = "[" { name ( ":" | "=" | "->" ) value | "(" name "," value ")" } "]"
//! closure     = "<" environment "," ( lambda | "{" term "}" ) ">"  |  "<" name ">"
//!             | ( "ClosureV" | "closure" ) name [ type | "in" ] term environment
//! call        = "eval" [ environment ] ( "{" term "}" | "(" term ")" | term )
//! ```

use nom::Parser;
use nom::combinator::opt;

use super::{Claim, Insert, Shown};
use crate::parse::lex::{Kind, Parsed, Token, fail, syntax_error};
use crate::parse::{Enclosing, Grammar};
use crate::{Expr, Name, Node};

impl<'s> Grammar<'s> {
    /// Whether `token` is `word`, and the reader has not been told that `word` is a bound name.
    pub(super) fn is_unbound_keyword(&self, token: Token<'s>, word: &str) -> bool {
        token.is(word) && self.reader.bound.iter().all(|x| *x != word)
    }

    #[inline]
    pub(in crate::parse) fn starts_an_insert(&self, token: Token<'s>) -> bool {
        self.inserts.is_some()
            && (matches!(token.kind, Kind::Location | Kind::Recursive)
                || token.is("<[")
                || ["eval", "closure", "ClosureV"].iter().any(|word| self.is_unbound_keyword(token, word))
                || token.is("eval") && self.braces_follow(token))
    }

    /// Whether an environment and a `{` come after `token`, as they never do after a function.
    fn braces_follow(&self, token: Token<'s>) -> bool {
        let (mut next, mut depth) = (self.lex.tokens(self.lex.from(token)).skip(1), 0);
        let is_outside = |it: Token<'_>| {
            depth += i32::from(it.is("[") || it.is("<[")) - i32::from(it.is("]"));
            depth <= 0
        };
        next.any(is_outside) && next.next().is_some_and(|it| it.is("{"))
    }

    #[cold]
    pub(in crate::parse) fn insert(&self, first: Token<'s>, i: &'s str) -> Parsed<'s, Expr> {
        let (i, insert) = match first.text {
            _ if first.kind == Kind::Location => {
                let l = first
                    .text
                    .parse()
                    .map_err(|_| fail(syntax_error("there is no such location".into(), first.span)))?;
                return self.spanned(first.span, i, Node::Loc(l));
            }
            _ if first.kind == Kind::Recursive => (i, Insert::Recursive(first.name())),
            "<[" => self.nested(i, || self.closure(first, i))?,
            "eval" if !self.environment_is_next(i) => return self.nested(i, || self.operand_of_eval(i)),
            "eval" => self.nested(i, || {
                (|i| self.environment(i), |i| self.operand_of_eval(i)).map(|(env, t)| Insert::Call(env, t)).parse(i)
            })?,
            _ => self.nested(i, || self.closure_value(first, i))?,
        };
        let index = self.inserts.as_ref().map_or(0, |all| all.borrow().len());
        if let Some(all) = &self.inserts {
            all.borrow_mut().push(insert);
        }
        self.spanned(first.span, i, Node::Id(Insert::name(index)))
    }

    fn environment_is_next(&self, i: &'s str) -> bool {
        let next: Vec<_> = self.lex.tokens(i).take(4).map(|it| it.text).collect();
        matches!(next[..], ["[", "]", _, ..] | ["[", "(", _, ","] | ["[", _, ":" | "=", _])
    }

    fn operand_of_eval(&self, i: &'s str) -> Parsed<'s, Expr> {
        let (rest, open) = self.lex.token(i)?;
        let closer = if open.is("{") { "}" } else { ")" };
        let enclosed =
            |i| (|i| self.term_within(Enclosing::Nothing, i), self.lex.close(open, closer)).map(|(t, _)| t).parse(i);
        let is_a_tree = crate::Construct::from_constructor(self.first_word(i)?).is_some();
        if open.is("{") || open.is("(") && is_a_tree { enclosed(rest) } else { self.any_notation(i) }
    }

    pub(super) fn environment(&self, i: &'s str) -> Parsed<'s, Shown> {
        let (i, open) = self.lex.expect("[")(i)?;
        self.entries(open, i)
    }

    /// The rest of an environment, after its `[`. Commas are optional, and a trailing one is allowed.
    fn entries(&self, open: Token<'s>, mut i: &'s str) -> Parsed<'s, Shown> {
        let mut entries = Vec::new();
        while !self.lex.peek(i)?.is("]") {
            let (rest, bracket) = opt(self.lex.tag("(")).parse(i)?;
            let sign = self.lex.token_if(|it| [":", ",", "=", "->"].iter().any(|sign| it.is(sign)));
            let (rest, (x, _, value)) =
                (|i| self.any_name(i), self.lex.require("`:` and a value", sign), |i| self.entry(i)).parse(rest)?;
            let rest = if let Some(bracket) = bracket { self.lex.close(bracket, ")")(rest)?.0 } else { rest };
            entries.push((x, value));
            (i, _) = opt(self.lex.tag(",")).parse(rest)?;
        }
        let (i, _) = self.lex.token(i)?;
        Ok((i, Shown { span: self.lex.span(open.span, i), entries }))
    }

    fn entry(&self, i: &'s str) -> Parsed<'s, Claim> {
        match self.ty(i) {
            Ok((rest, ty)) => Ok((rest, Claim::Type(ty))),
            _ => self.term_within(Enclosing::Nothing, i).map(|(rest, t)| (rest, Claim::Term(t))),
        }
    }

    /// A name, in quotes or not.
    fn any_name(&self, i: &'s str) -> Parsed<'s, Name> {
        match self.lex.token(i)? {
            (rest, token) if token.kind == Kind::Text => Ok((rest, self.name_in(token)?)),
            _ => self.required_name(i),
        }
    }

    fn closure(&self, open: Token<'s>, i: &'s str) -> Parsed<'s, Insert> {
        let (i, (env, _)) = (|i| self.entries(open, i), self.lex.expect(",")).parse(i)?;
        let is_delayed = self.lex.peek(i)?.is("{");
        let (i, t) = if is_delayed { self.operand_of_eval(i)? } else { self.term_within(Enclosing::Closure, i)? };
        if !is_delayed && !matches!(t.node(), Node::Lambda(..)) {
            return Err(fail(syntax_error("a closure is an environment and a lambda".into(), t.span())));
        }
        let (i, _) = self.lex.expect(">")(i)?;
        Ok((i, if is_delayed { Insert::Delayed(env, t) } else { Insert::Closure(env, t) }))
    }

    /// Whether `token` is the `>` that ends a closure, and not a comparison. It is if no operand follows it, or if it
    /// has a space after it and none before.
    pub(in crate::parse) fn ends_a_closure(&self, token: Token<'s>) -> bool {
        let (before, after) =
            (&self.lex.source()[..token.span.range().start], &self.lex.source()[token.span.range().end..]);
        let has_an_operand = after.trim_start().starts_with(|c: char| c.is_alphanumeric() || "(_<-[`".contains(c));
        token.is(">")
            && (!has_an_operand || !before.ends_with(char::is_whitespace) && after.starts_with(char::is_whitespace))
    }

    fn closure_value(&self, keyword: Token<'s>, i: &'s str) -> Parsed<'s, Insert> {
        let (i, (x, _)) = (|i| self.any_name(i), opt(self.lex.tag("in"))).parse(i)?;
        let (i, ty) = if self.type_is_next(i)? { self.ty(i).map(|(i, ty)| (i, Some(ty)))? } else { (i, None) };
        let (i, (body, env)) = (|i| self.term_within(Enclosing::ClosureV, i), |i| self.environment(i)).parse(i)?;
        Ok((i, Insert::Closure(env, Expr::new(Node::Lambda(x, ty, body), self.lex.span(keyword.span, i)))))
    }

    /// Whether `[(x,` or `[])` starts at `token`.
    pub(in crate::parse) fn starts_closure_environment(&self, token: Token<'s>) -> bool {
        let next: Vec<_> = self.lex.tokens(self.lex.from(token)).take(4).map(|it| it.text).collect();
        matches!(next[..], ["[", "(", _, ","] | ["[", "]"] | ["[", "]", ")" | "," | "]", ..])
    }
}
