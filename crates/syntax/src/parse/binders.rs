//! The forms that bind a name.
//!
//! ```text
//! lambda    = ( "lambda" | "fun" | "\" ) parameter { parameter } ( "in" | "->" | "." ) term
//! binding   = ( "bind" | "let" ) [ "rec" | "!" ] name { parameter } "=" term [ "in" | ";;" ] term
//!           | ( "bind" | "let" ) pattern "=" term [ "in" | ";;" ] term
//!           | "var" name ":=" term [ "in" | ";" ] term
//! ```

use nom::Parser;
use nom::branch::alt;
use nom::combinator::{opt, value};
use nom::multi::{many0, many1};
use nom::sequence::preceded;

use super::Grammar;
use super::operators::Level;
use super::patterns::Pattern;
use crate::language::name::is_reserved;
use crate::parse::lex::{Fault, Kind, Parsed, Token, fail, syntax_error};
use crate::{Construct, Dialect, Expr, Name, Node, Span};

/// A `bind` or a `var` whose body has not been read yet.
struct Binding {
    first: Span,
    construct: Construct,
    pattern: Pattern,
    bound: Expr,
}

impl<'s> Grammar<'s> {
    #[inline(never)]
    pub(super) fn lambda(&self, i: &'s str) -> Parsed<'s, Expr> {
        let (i, keyword) = self.lex.token(i)?;
        let (i, mut parameters) = self.lex.require("a parameter", many1(|i| self.parameter(i)))(i)?;
        *parameters[0].span() = keyword.span;
        let arrow = if keyword.is("lambda") { "in" } else { "->" };
        let any_arrow = self.lex.token_if(|token| token.is("in") || token.is("->") || token.is("."));
        let (i, _) = alt((any_arrow, self.lex.close(keyword, arrow))).parse(i)?;
        self.function_body(parameters, i)
    }

    /// Consecutive bindings, and the body after them. This loops and does not recurse, since there may be very many.
    #[inline(never)]
    pub(super) fn bindings(&self, mut i: &'s str) -> Parsed<'s, Expr> {
        let outside = self.bound_words.borrow().len();
        let (mut bindings, mut saved_use_counts, is_outermost) = (Vec::new(), Vec::new(), self.depth.get() == 1);
        while let (rest, Some(keyword)) = opt(self.lex.token_if(starts_binding)).parse(i)? {
            let (rest, binding) = if keyword.is("var") { self.var(keyword, rest)? } else { self.bind(keyword, rest)? };
            for x in binding.pattern.names() {
                self.bring_into_scope(x);
                saved_use_counts.push(self.use_count(x));
            }
            bindings.push(binding);
            let next = self.lex.peek(rest)?;
            i = if starts_binding(&next) {
                rest
            } else if next.is(";;") {
                (self.lex.tag(";;"), opt(self.lex.tag("in"))).parse(rest)?.0
            } else if self.starts_unindented_line(next) && !next.is("in") && !next.is(";") {
                rest
            } else if keyword.is("var") && next.is(";") {
                self.lex.token(rest)?.0
            } else {
                self.lex.close(keyword, "in")(rest)?.0
            };
        }
        let (i, body) = self.term(i)?;
        // At the top of a file, a definition lasts through all the phrases that follow.
        let (i, mut body) = if is_outermost { self.more_top_level_terms(body, i)? } else { (i, body) };
        self.restore_use_counts(saved_use_counts);
        self.bound_words.borrow_mut().truncate(outside);
        for Binding { first, construct, pattern, bound } in bindings.into_iter().rev() {
            let node = match pattern {
                Pattern::Name(_, name, _) => {
                    Node::build(construct, Some(name), &[bound, body]).expect("a binding has a name and two subterms")
                }
                Pattern::Pair(_, sides) => Node::Unpair(bound, self.wrap_in_lambdas(sides.to_vec(), body, i)),
            };
            body = Expr::new(node, self.lex.span(first, i));
        }
        Ok((i, body))
    }

    fn var(&self, keyword: Token<'s>, i: &'s str) -> Parsed<'s, Binding> {
        let (i, name) = self.required_name(i)?;
        let (i, bound) = preceded(self.lex.expect(":="), |i| self.term_at(Level::Assign, i)).parse(i)?;
        Ok((
            i,
            Binding {
                first: keyword.span,
                construct: Construct::Var,
                pattern: Pattern::Name(keyword.span, name, None),
                bound,
            },
        ))
    }

    fn bind(&self, keyword: Token<'s>, i: &'s str) -> Parsed<'s, Binding> {
        if self.lex.peek(i)?.is("(") {
            let (i, (pattern, _, bound)) = (|i| self.pattern(i), self.lex.expect("="), |i| self.term(i)).parse(i)?;
            return Ok((i, Binding { first: keyword.span, construct: Construct::Unpair, pattern, bound }));
        }
        let modifier =
            alt((value(Construct::BindRec, self.lex.tag("rec")), value(Construct::BindNow, self.lex.tag("!"))));
        let (i, modifier) = match opt(modifier).parse(i)? {
            (rest, Some(_)) if self.reader.dialect == Dialect::Nano && self.lex.peek(rest)?.is("=") => (i, None),
            read => read,
        };
        let (i, (name, parameters, _)) =
            (|i| self.required_name(i), many0(|i| self.parameter(i)), self.lex.expect("=")).parse(i)?;

        let nano = modifier.is_none() && self.reader.dialect == Dialect::Nano;
        let outside = self.bound_words.borrow().len();
        if modifier == Some(Construct::BindRec) || nano && (!parameters.is_empty() || self.lambda_is_next(i)?) {
            self.bring_into_scope(name);
        }
        let uses_before = self.use_count(name);
        let (i, bound) = self.function_body(parameters, i)?;
        self.bound_words.borrow_mut().truncate(outside);

        let recursive = nano && matches!(bound.node(), Node::Lambda(..)) && self.use_count(name) != uses_before;
        let construct = modifier.unwrap_or(if recursive { Construct::BindRec } else { Construct::Bind });
        if construct == Construct::BindRec {
            self.restore_use_counts(vec![uses_before]);
        }
        Ok((i, Binding { first: keyword.span, construct, pattern: Pattern::Name(keyword.span, name, None), bound }))
    }

    /// `x` with the number of times that it has been used so far. Uses are counted only in the Nano dialect.
    pub(super) fn use_count(&self, x: Name) -> (Name, usize) {
        (x, self.uses.borrow().get(&x).copied().unwrap_or(0))
    }

    /// Puts back the use counts that were saved on entering a scope. A use of an inner `f` must not make an outer
    /// `let f` look recursive.
    pub(super) fn restore_use_counts(&self, counts: Vec<(Name, usize)>) {
        if self.reader.dialect == Dialect::Nano {
            self.uses.borrow_mut().extend(counts.into_iter().rev());
        }
    }

    fn lambda_is_next(&self, i: &'s str) -> Result<bool, nom::Err<Fault>> {
        let next = self.after_brackets(i)?;
        Ok(next.is("\\") || next.is("lambda") || next.is("fun"))
    }

    /// Records that `x` is bound. The parser cares only if `x` shadows a built-in or custom word.
    pub(super) fn bring_into_scope(&self, x: Name) {
        let mut bound = self.bound_words.borrow_mut();
        if self.reader.is_shadowable_word(x) && !bound.contains(&x) {
            bound.push(x);
        }
    }

    pub(super) fn name(&self, i: &'s str) -> Parsed<'s, Name> {
        let is_name =
            |token: &Token<'_>| token.kind == Kind::Quoted || token.kind == Kind::Word && !is_reserved(token.text);
        let (i, token) = self.lex.token_if(is_name)(i)?;
        Ok((i, self.name_in(token)?))
    }

    /// A name that is being bound.
    pub(super) fn new_name(&self, i: &'s str) -> Parsed<'s, Name> {
        let next = self.lex.peek(i)?;
        if self.reader.dialect == Dialect::Nano && next.kind == Kind::Word && is_a_name_in_nano(next.text) {
            self.lex.unreserve(next.name());
        }
        self.name(i)
    }

    pub(super) fn required_name(&self, i: &'s str) -> Parsed<'s, Name> {
        self.lex.require("a name", |i| self.new_name(i))(i)
    }

    pub(super) fn name_in(&self, token: Token<'s>) -> Result<Name, nom::Err<Fault>> {
        if token.kind == Kind::Word { Ok(token.name()) } else { quoted_name(token.text, token.span) }
    }
}

/// Checks a quoted name. It may contain any character that every notation can print.
pub(super) fn quoted_name(text: &str, span: Span) -> Result<Name, nom::Err<Fault>> {
    if text.is_empty() || text.contains(|c: char| c.is_control() || c == '`') {
        let message = "a name cannot be empty, or hold a backtick or a control character";
        return Err(fail(syntax_error(message.into(), span)));
    }
    Ok(text.into())
}

impl super::Reader {
    /// Whether `x` is a built-in or custom word, such as `head`, that a binder may shadow.
    pub(super) fn is_shadowable_word(&self, x: Name) -> bool {
        x.word().is_some()
            || matches!(x.as_str(), "if0" | "try" | "raise" | "match")
            || self.words.iter().any(|(word, _)| *word == x)
    }
}

/// The words that we reserve and Nano does not.
pub(super) fn is_a_name_in_nano(word: &str) -> bool {
    is_reserved(word) && !matches!(word, "let" | "in" | "if" | "then" | "else" | "True" | "False")
}

pub(super) fn starts_binding(token: &Token<'_>) -> bool {
    token.is("bind") || token.is("let") || token.is("var")
}
