//! Reading terms.
//!
//! ```text
//! term = lambda | let | atom { atom } [ lambda ]
//! atom = name | "(" term ")"
//! let  = "let" name { name } "=" term { ";" name { name } "=" term } [ ";" ] "in" term
//! ```

use std::cell::RefCell;
use std::str::FromStr;

use nom::Parser;
use nom::combinator::opt;
use nom::multi::{many0, many1};
use rungs_syntax::internal::{Fault, Kind, Lexer, Lexicon, Meter, Parsed, Token, deep, fail};
use rungs_syntax::{Error, ErrorKind, Limits, Name, Result, Span};
use rustc_hash::FxHashMap;

use crate::{Node, Term};

/// Reads one term, over as many lines as it likes.
pub fn parse(source: &str) -> Result<Term> {
    let grammar = Grammar::new(source, false);
    grammar.lex.finish(grammar.not_empty(source).and_then(|(i, ())| grammar.term(i, false)))
}

/// Reads a `.lam` file: a term a line, except that an unfinished term goes on. Each comes with its place.
///
/// ```
/// assert_eq!(rungs_lambda::parse_all("f x -- one\n(g\n y)")?.len(), 2);
/// # Ok::<(), rungs_lambda::Error>(())
/// ```
pub fn parse_all(source: &str) -> Result<Vec<(Term, Span)>> {
    let grammar = Grammar::new(source, false);
    let line = |i| match grammar.lex.peek(i)? {
        next if i.len() < source.len() && !grammar.is_on_a_new_line(i, next) || next.kind == Kind::End => {
            Err(nom::Err::Error(Fault::Absent))
        }
        _ => grammar.placed(i, true),
    };
    grammar.lex.finish(grammar.not_empty(source).and_then(|(i, ())| many0(line).parse(i)))
}

impl FromStr for Term {
    type Err = Error;

    fn from_str(source: &str) -> Result<Term> {
        parse(source)
    }
}

pub(crate) struct Grammar<'s> {
    pub(crate) lex: Lexer<'s>,
    /// Proofs reserve other words, and have no `let` inside a term.
    is_proof: bool,
    /// How many lambdas are around this point, and the depths of those that bind each name.
    scope: RefCell<(u32, FxHashMap<Name, Vec<u32>>)>,
    /// The free names met since this was last emptied.
    pub(crate) free: RefCell<Vec<(Name, Span)>>,
    meter: RefCell<Meter>,
}

impl<'s> Grammar<'s> {
    pub(crate) fn new(source: &'s str, is_proof: bool) -> Self {
        let (lex, meter) = (Lexer::new(source, Lexicon::Lambda), Meter::new(&Limits::default()).into());
        Grammar { lex, is_proof, scope: RefCell::default(), free: RefCell::default(), meter }
    }

    pub(crate) fn not_empty(&self, i: &'s str) -> Parsed<'s, ()> {
        let is_empty = self.lex.peek(i)?.kind == Kind::End;
        if is_empty {
            Err(fail(Error::new(ErrorKind::Syntax, "the text is empty: there is no term in it")))
        } else {
            Ok((i, ()))
        }
    }

    pub(crate) fn placed(&self, i: &'s str, ends_with_line: bool) -> Parsed<'s, (Term, Span)> {
        let first = self.lex.peek(i)?.span;
        self.term(i, ends_with_line).map(|(i, t)| (i, (t, self.lex.span(first, i))))
    }

    fn term(&self, mut i: &'s str, ends_with_line: bool) -> Parsed<'s, Term> {
        let mut applied: Option<Term> = None;
        loop {
            let (rest, next) = self.lex.token(i)?;
            self.meter.borrow_mut().idle(1).map_err(|error| fail(error.at(next.span)))?;
            let (rest, t) = match applied {
                Some(t) if ends_with_line && self.is_on_a_new_line(i, next) => return Ok((i, t)),
                _ if self.is_name(&next) => (rest, self.variable(next)),
                _ if next.is("(") => deep(|| self.bracketed(next, rest))?,
                _ if self.is_lambda(&next) => deep(|| self.lambda(next, rest, ends_with_line))?,
                _ if next.is("let") && !self.is_proof => deep(|| self.definitions(next, rest, ends_with_line))?,
                Some(t) => return Ok((i, t)),
                None => return Err(fail(self.lex.unexpected("a term", next))),
            };
            (i, applied) = (rest, Some(applied.into_iter().fold(t, |a, f| Term::new(Node::App(f, a)))));
        }
    }

    fn bracketed(&self, open: Token<'s>, i: &'s str) -> Parsed<'s, Term> {
        let (i, t) = self.term(i, false)?;
        Ok((self.lex.close(open, ")")(i)?.0, t))
    }

    #[inline(never)]
    fn lambda(&self, keyword: Token<'s>, i: &'s str, ends_with_line: bool) -> Parsed<'s, Term> {
        let (i, parameters) = self.lex.require("a parameter", many1(|i| self.name(i)))(i)?;
        let arrow = self.lex.token_if(|token| token.is(".") || token.is("->") || token.is("in"));
        let (i, _) = arrow.or(self.lex.close(keyword, if self.is_proof { "->" } else { "." })).parse(i)?;
        self.function(&parameters, i, ends_with_line)
    }

    fn function(&self, parameters: &[Token<'s>], i: &'s str, ends_with_line: bool) -> Parsed<'s, Term> {
        parameters.iter().for_each(|x| self.bind(x.name()));
        let (i, body) = self.term(i, ends_with_line)?;
        Ok((i, parameters.iter().rfold(body, |body, x| self.unbind(x.name(), body))))
    }

    /// `let a = t in body` is `(\a. body) t`.
    #[inline(never)]
    fn definitions(&self, keyword: Token<'s>, mut i: &'s str, ends_with_line: bool) -> Parsed<'s, Term> {
        let mut defined = Vec::new();
        loop {
            let (rest, (names, _)) =
                (self.lex.require("a name", many1(|i| self.name(i))), self.lex.expect("=")).parse(i)?;
            let (rest, t) = self.function(&names[1..], rest, false)?;
            self.bind(names[0].name());
            defined.push((names[0].name(), t));
            let more;
            (i, more) = opt(self.lex.tag(";")).parse(rest)?;
            if more.is_none() || self.lex.peek(i)?.is("in") {
                break;
            }
        }
        let (i, body) = self.term(self.lex.close(keyword, "in")(i)?.0, ends_with_line)?;
        Ok((i, defined.into_iter().rfold(body, |body, (x, t)| Term::new(Node::App(self.unbind(x, body), t)))))
    }

    pub(crate) fn name(&self, i: &'s str) -> Parsed<'s, Token<'s>> {
        self.lex.token_if(|token| self.is_name(token))(i)
    }

    fn is_name(&self, token: &Token<'s>) -> bool {
        let reserved: &[_] = if self.is_proof { &["let", "eval", "conf"] } else { &["let", "in", "lambda", "fun"] };
        token.kind == Kind::Word && !reserved.contains(&token.text)
    }

    fn is_lambda(&self, token: &Token<'s>) -> bool {
        token.is("\\") || !self.is_proof && (token.is("lambda") || token.is("fun"))
    }

    fn is_on_a_new_line(&self, i: &'s str, next: Token<'s>) -> bool {
        i[..next.span.range().start - self.lex.offset(i)].contains(['\n', '\r'])
    }

    #[inline(never)]
    fn variable(&self, token: Token<'s>) -> Term {
        let (x, (depth, binders)) = (token.name(), &*self.scope.borrow());
        let bound = binders.get(&x).and_then(|depths| depths.last()).map(|binder| Node::Bound(depth - binder));
        self.free.borrow_mut().extend((bound.is_none() && self.is_proof).then_some((x, token.span)));
        Term::new(bound.unwrap_or(Node::Free(x)))
    }

    fn bind(&self, x: Name) {
        let (depth, binders) = &mut *self.scope.borrow_mut();
        *depth += 1;
        binders.entry(x).or_default().push(*depth);
    }

    fn unbind(&self, x: Name, body: Term) -> Term {
        let (depth, binders) = &mut *self.scope.borrow_mut();
        *depth -= 1;
        binders.entry(x).or_default().pop();
        Term::new(Node::Lambda(x, body))
    }
}
