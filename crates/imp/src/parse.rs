//! Reading IMP.
//!
//! ```text
//! s ::= skip | x = e | s; s | if e { s } else { s } | while e { s } | e(e)
//! e ::= integer | x | e + e | e * e | (e, e) | e.1 | e.2 | fun x { s } | (e)
//! ```

use std::cell::RefCell;
use std::str::FromStr;

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::preceded;
use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::internal::tokens::{Kind, Lexer, Lexicon, Parsed, Token, fail};
use rungs_syntax::{Arith, Error, ErrorKind, Expr, Limits, Node, Result, Span};

use crate::Program;

/// Reads a program. An `else` part may be left out, and so may the `;` after a `}`.
pub fn parse(source: &str) -> Result<Program> {
    read(source).map_err(|error| error.with_source(source))
}

fn read(source: &str) -> Result<Program> {
    let grammar =
        Grammar { lex: Lexer::new(source, Lexicon::Ladder), meter: Meter::new(&Limits::default()).into(), source };
    if grammar.lex.peek(source).is_ok_and(|first| first.kind == Kind::End) {
        return Err(Error::new(ErrorKind::Syntax, "the program is empty"));
    }
    grammar.lex.finish(grammar.statements(source)).map(Program)
}

impl FromStr for Program {
    type Err = Error;

    fn from_str(source: &str) -> Result<Program> {
        parse(source)
    }
}

struct Grammar<'s> {
    lex: Lexer<'s>,
    meter: RefCell<Meter>,
    source: &'s str,
}

fn is_name(token: &Token<'_>) -> bool {
    token.kind == Kind::Word && !["skip", "if", "else", "while", "fun"].contains(&token.text)
}

impl<'s> Grammar<'s> {
    fn statements(&self, mut i: &'s str) -> Parsed<'s, Expr> {
        let mut earlier = Vec::new();
        loop {
            let (rest, last) = deep(|| self.statement(i))?;
            let ends_in_a_brace = self.source[..self.lex.offset(rest)].ends_with('}');
            let (rest, semicolon) = opt(self.lex.tag(";")).parse(rest)?;
            let next = self.lex.peek(rest)?;
            if next.kind == Kind::End || next.is("}") {
                let end = last.span();
                return Ok((
                    rest,
                    earlier.into_iter().rfold(last, |b, a: Expr| Expr::new(Node::Seq(a.clone(), b), a.span().to(end))),
                ));
            }
            if semicolon.is_none() && !ends_in_a_brace {
                let error = self.lex.unexpected("`;`", next);
                return Err(fail(if next.is("-") {
                    error.with_help("IMP has no subtraction; write `n + -1`")
                } else {
                    error
                }));
            }
            earlier.push(last);
            i = rest;
        }
    }

    fn statement(&self, i: &'s str) -> Parsed<'s, Expr> {
        let (rest, first) = self.lex.token(i)?;
        let (i, node) = if first.is("skip") {
            (rest, Node::Skip)
        } else if first.is("if") {
            let otherwise = opt(preceded(self.lex.tag("else"), |i| self.block(i)));
            let (i, (test, yes, no)) = (|i| self.sum(i), |i| self.block(i), otherwise).parse(rest)?;
            (i, Node::If(test, yes, no.unwrap_or_else(|| Node::Skip.into())))
        } else if first.is("while") {
            (|i| self.sum(i), |i| self.block(i)).map(|(test, body)| Node::While(test, body)).parse(rest)?
        } else if is_name(&first) && self.lex.peek(rest)?.is("=") {
            let (i, value) = self.sum(self.lex.token(rest)?.0)?;
            (i, Node::Assign(Expr::new(Node::Id(first.name()), first.span), value))
        } else {
            let (i, (f, open)) =
                (|i| self.sum(i), self.lex.require("`=` or the `(` of a call", self.lex.tag("("))).parse(i)?;
            (|i| self.sum(i), self.lex.close(open, ")")).map(|(a, _)| Node::App(f.clone(), a)).parse(i)?
        };
        self.finished(first.span, i, node)
    }

    fn block(&self, i: &'s str) -> Parsed<'s, Expr> {
        let (i, open) = self.lex.expect("{")(i)?;
        let (i, body) = self.statements(i)?;
        Ok((self.lex.close(open, "}")(i)?.0, body))
    }

    fn sum(&self, i: &'s str) -> Parsed<'s, Expr> {
        deep(|| self.chain(i, "+", Arith::Plus, |it, i| it.chain(i, "*", Arith::Mult, Self::projection)))
    }

    fn chain(
        &self,
        i: &'s str,
        symbol: &'static str,
        op: Arith,
        operand: fn(&Self, &'s str) -> Parsed<'s, Expr>,
    ) -> Parsed<'s, Expr> {
        let (first, (mut i, mut left)) = (self.lex.peek(i)?.span, operand(self, i)?);
        while let (rest, Some(right)) = opt(preceded(self.lex.tag(symbol), |i| operand(self, i))).parse(i)? {
            (i, left) = self.finished(first, rest, Node::Arith(op, left, right))?;
        }
        Ok((i, left))
    }

    fn projection(&self, i: &'s str) -> Parsed<'s, Expr> {
        let (first, (mut i, mut e)) = (self.lex.peek(i)?.span, self.atom(i)?);
        let side = |i| self.lex.require("`1` or `2`", self.lex.token_if(|token| ["1", "2"].contains(&token.text)))(i);
        while let (rest, Some(side)) = opt(preceded(self.lex.tag("."), side)).parse(i)? {
            (i, e) = self.finished(first, rest, if side.text == "1" { Node::Fst(e) } else { Node::Snd(e) })?;
        }
        Ok((i, e))
    }

    fn atom(&self, i: &'s str) -> Parsed<'s, Expr> {
        let (rest, first) = self.lex.token(i)?;
        let (i, node) = if is_name(&first) {
            (rest, Node::Id(first.name()))
        } else if first.is("fun") {
            let name = self.lex.require("a parameter", self.lex.token_if(is_name));
            (name, |i| self.block(i)).map(|(x, body)| Node::Lambda(x.name(), None, body)).parse(rest)?
        } else if first.is("(") {
            let second = opt(preceded(self.lex.tag(","), |i| self.sum(i)));
            match (|i| self.sum(i), second, self.lex.close(first, ")")).parse(rest)? {
                (i, (a, Some(b), _)) => (i, Node::Pair(a, b)),
                (i, (e, None, _)) => return Ok((i, e)),
            }
        } else {
            let digits = self.lex.require("an expression", self.lex.token_if(|token| token.kind == Kind::Number));
            let (i, (minus, digits)) = (opt(self.lex.tag("-")), digits).parse(i)?;
            (i, Node::Num(format!("{}{}", minus.map_or("", |_| "-"), digits.text).parse().map_err(fail)?))
        };
        self.finished(first.span, i, node)
    }

    fn finished(&self, first: Span, rest: &'s str, node: Node) -> Parsed<'s, Expr> {
        self.meter.borrow_mut().poll_limits(1).map_err(|error| fail(error.at(first)))?;
        Ok((rest, Expr::new(node, self.lex.span(first, rest))))
    }
}
