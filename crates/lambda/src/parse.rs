//! Reading terms.
//!
//! ```text
//! term = lambda | let | atom { atom } [ lambda ]
//! atom = name | numeral | "(" term ")"
//! let  = "let" name { name } "=" term { ";" name { name } "=" term } [ ";" ] "in" term
//! ```

use std::cell::RefCell;
use std::str::FromStr;

use nom::Parser;
use nom::combinator::opt;
use nom::multi::many1;
use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::internal::tokens::{Fault, Kind, Lexer, Lexicon, Parsed, Token, fail};
use rungs_syntax::{Error, ErrorKind, Limits, Name, Result, Span};
use rustc_hash::FxHashMap;

use crate::warnings::Warnings;
use crate::{Node, Term};

const LARGEST_NUMERAL: usize = 1_000_000;

/// Reads one term, over as many lines as it likes.
pub fn parse(source: &str) -> Result<Term> {
    let grammar = Grammar::new(source, Lexicon::Lambda);
    let read = grammar.lex.finish(grammar.not_empty(source).and_then(|(i, ())| grammar.term(i, false)));
    read.map_err(|error| error.with_source(source))
}

impl FromStr for Term {
    type Err = Error;

    fn from_str(source: &str) -> Result<Term> {
        parse(source)
    }
}

pub(crate) struct Grammar<'s> {
    pub(crate) lex: Lexer<'s>,
    /// Proofs reserve other words, and have no `let` and no numeral inside a term.
    is_proof: bool,
    /// Whether each letter is a name.
    pub(crate) letters: bool,
    /// How many lambdas are around this point, and the depths of those that bind each name.
    scope: RefCell<(u32, FxHashMap<Name, Vec<u32>>)>,
    /// What the earlier lines of a file have defined.
    pub(crate) defined: RefCell<FxHashMap<Name, Term>>,
    /// The free names met since this was last emptied.
    pub(crate) free: RefCell<Vec<(Name, Span)>>,
    pub(crate) warnings: RefCell<Warnings>,
    meter: RefCell<Meter>,
}

impl<'s> Grammar<'s> {
    pub(crate) fn new(source: &'s str, lexicon: Lexicon) -> Self {
        Grammar {
            lex: Lexer::new(source, lexicon),
            is_proof: lexicon != Lexicon::Lambda,
            letters: false,
            scope: RefCell::default(),
            defined: RefCell::default(),
            free: RefCell::default(),
            warnings: RefCell::default(),
            meter: Meter::new(&Limits::default()).into(),
        }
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
            let (rest, next) = self.token(i)?;
            self.meter.borrow_mut().poll_limits(1).map_err(|error| fail(error.at(next.span)))?;
            let (rest, t) = match applied {
                Some(t) if ends_with_line && self.is_on_a_new_line(i, next) => return Ok((i, t)),
                _ if self.is_name(&next) => (rest, self.variable(next)),
                _ if next.kind == Kind::Number && !self.is_proof => (rest, self.numeral(next)?),
                _ if next.is("(") => deep(|| self.bracketed(next, rest))?,
                _ if self.is_lambda(&next) => {
                    if self.is_proof && applied.is_some() {
                        self.warnings.borrow_mut().elsa_refuses(
                            next.span,
                            "a lambda as an argument with no brackets",
                            "put brackets around it",
                        );
                    }
                    deep(|| self.lambda(next, rest, ends_with_line))?
                }
                _ if next.is("let") && !self.is_proof => deep(|| self.definitions(next, rest, ends_with_line))?,
                Some(_) if next.is(".") || next.is("->") || next.is("=>") && !self.is_proof => {
                    let error = self.lex.unexpected("more of the term", next);
                    return Err(fail(error.with_help("a lambda is written `\\x. body` or `λx. body`")));
                }
                Some(_) if ["+", "-", "*", "/"].contains(&next.text) && !self.is_proof => {
                    let error = self.lex.unexpected("more of the term", next);
                    return Err(fail(
                        error.with_help("the pure calculus has no operators; `rungs run` has arithmetic"),
                    ));
                }
                Some(t) => return Ok((i, t)),
                None => return Err(fail(self.lex.unexpected("a term", next))),
            };
            (i, applied) = (rest, Some(applied.into_iter().fold(t, |a, f| Term::new(Node::App(f, a)))));
        }
    }

    /// The next token. Where each letter is a name, a word gives up its first defined name, or else its first letter
    /// with any digits and primes.
    fn token(&self, i: &'s str) -> Parsed<'s, Token<'s>> {
        let (rest, word) = self.lex.token(i)?;
        if !self.letters || !self.is_name(&word) {
            return Ok((rest, word));
        }
        let ends = || {
            word.text
                .char_indices()
                .skip(1)
                .filter(|(_, c)| c.is_alphabetic())
                .map(|(end, _)| end)
                .chain([word.text.len()])
        };
        let defined =
            ends().take(40).filter(|&end| self.defined.borrow().contains_key(&word.text[..end].into())).last();
        let (start, end) = (word.span.range().start, defined.or(ends().next()).unwrap_or(word.text.len()));
        Ok((
            &self.lex.from(word)[end..],
            Token { text: &word.text[..end], span: Span::new(start, start + end), ..word },
        ))
    }

    fn bracketed(&self, open: Token<'s>, i: &'s str) -> Parsed<'s, Term> {
        let (i, t) = self.term(i, false)?;
        Ok((self.lex.close(open, ")")(i)?.0, t))
    }

    #[inline(never)]
    fn lambda(&self, keyword: Token<'s>, i: &'s str, ends_with_line: bool) -> Parsed<'s, Term> {
        if let Some(open) = Some(self.lex.peek(i)?).filter(|next| next.is("(")) {
            return Err(fail(
                self.lex.unexpected("a parameter", open).with_help("parameters have no brackets: `\\x y. body`"),
            ));
        }
        let (i, parameters) = self.lex.require("a parameter", many1(|i| self.name(i)))(i)?;
        // `λxλy.x` has one dot for both.
        if self.lex.peek(i)?.is("\\") && !self.is_proof {
            return self.function(&parameters, i, ends_with_line);
        }
        let arrow = self.lex.token_if(|token| token.is(".") || token.is("->") || token.is("in"));
        let (i, arrow) = arrow.or(self.lex.close(keyword, if self.is_proof { "->" } else { "." })).parse(i)?;
        if self.is_proof {
            let written = |token: Token<'s>| (token.span, &self.lex.source()[token.span.range()]);
            self.warnings.borrow_mut().elsa_spells([(written(keyword), "\\"), (written(arrow), "->")]);
        }
        self.function(&parameters, i, ends_with_line)
    }

    pub(crate) fn function(&self, parameters: &[Token<'s>], i: &'s str, ends_with_line: bool) -> Parsed<'s, Term> {
        let before = self.free.borrow().len();
        parameters.iter().for_each(|x| self.bind(x.name()));
        let (rest, body) = self.term(i, ends_with_line)?;
        if !self.is_proof && !self.letters {
            let is_tight = !i.starts_with(char::is_whitespace);
            self.warnings.borrow_mut().parameters_run_together(parameters, &self.free.borrow()[before..], is_tight);
        }
        Ok((rest, parameters.iter().rfold(body, |body, x| self.unbind(x.name(), body))))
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
        let (rest, token) = self.token(i)?;
        if self.is_proof && self.is_name(&token) {
            self.warnings.borrow_mut().elsa_name(token);
        }
        if self.is_name(&token) { Ok((rest, token)) } else { Err(nom::Err::Error(Fault::Absent)) }
    }

    pub(crate) fn is_name(&self, token: &Token<'s>) -> bool {
        let reserved: &[_] = if self.is_proof { &["let", "eval", "conf"] } else { &["let", "in", "lambda", "fun"] };
        token.kind == Kind::Word && !reserved.contains(&token.text)
    }

    fn is_lambda(&self, token: &Token<'s>) -> bool {
        token.is("\\") || !self.is_proof && (token.is("lambda") || token.is("fun"))
    }

    pub(crate) fn is_on_a_new_line(&self, i: &'s str, next: Token<'s>) -> bool {
        i[..next.span.range().start - self.lex.offset(i)].contains(['\n', '\r'])
    }

    #[inline(never)]
    fn variable(&self, token: Token<'s>) -> Term {
        let (x, (depth, binders), defined) = (token.name(), &*self.scope.borrow(), self.defined.borrow());
        let binder = |x| binders.get(&x).and_then(|depths| depths.last());
        let mut warnings = self.warnings.borrow_mut();
        warnings.used.insert(x);
        if let Some(t) = binder(x).map(|binder| Term::new(Node::Bound(depth - binder))).or(defined.get(&x).cloned()) {
            return t;
        }
        self.free.borrow_mut().push((x, token.span));
        match self.is_proof {
            true => warnings.elsa_name(token),
            false => warnings.letters_run_together(
                token,
                |letter| binder(letter).is_some(),
                |letter| defined.contains_key(&letter),
            ),
        }
        Term::new(Node::Free(x))
    }

    /// A Church numeral, unless the file has defined these digits.
    #[inline(never)]
    fn numeral(&self, digits: Token<'s>) -> Result<Term, nom::Err<Fault>> {
        if let Some(t) = self.defined.borrow().get(&digits.name()) {
            return Ok(t.clone());
        }
        let too_large = || {
            fail(Error::new(ErrorKind::Limit, format!("a numeral may be at most {LARGEST_NUMERAL}")).at(digits.span))
        };
        let n = digits.text.parse().ok().filter(|n| *n <= LARGEST_NUMERAL).ok_or_else(too_large)?;
        self.meter.borrow_mut().poll_limits(n as u64).map_err(|error| fail(error.at(digits.span)))?;
        let f = Term::new(Node::Bound(1));
        let body = (0..n).fold(Term::new(Node::Bound(0)), |x, _| Term::new(Node::App(f.clone(), x)));
        Ok(["x", "f"].into_iter().fold(body, |body, x| Term::new(Node::Lambda(x.into(), body))))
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
