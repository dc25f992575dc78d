//! The three notations that spell out the tree: a constructor, then its fields.
//!
//! ```text
//! constructor form   Bind "x" (Num 5) (Id "x")
//! S-expression       (Bind "x" (Num 5) (Id "x"))
//! JSON               ["Bind", "x", ["Num", 5], ["Id", "x"]]
//! ```

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{alphanumeric1, digit1, one_of};
use nom::combinator::{map_opt, not, opt, value};
use nom::multi::{count, many0};
use nom::sequence::{preceded, terminated};

use super::Grammar;
use super::binders::quoted_name;
use super::escapes::{unescape, unescaped_text};
use super::operators;
use super::types::base_type;
use crate::parse::lex::{Fault, Kind, Parsed, Token, fail, syntax_error};
use crate::{Construct, Expr, Name, Node, Notation, Num, Type, TypeNode};

impl<'s> Grammar<'s> {
    /// The word that `i` starts with, after any brackets.
    pub(super) fn first_word(&self, i: &'s str) -> Result<&'s str, nom::Err<Fault>> {
        let first = self.lex.peek(many0(self.lex.tag("(")).parse(i)?.0)?;
        Ok(if first.kind == Kind::Word { first.text } else { "" })
    }

    /// For a text that starts with a constructor which could also be a name, such as `Add`.
    pub(super) fn tree_or_term(&self, i: &'s str) -> Parsed<'s, Expr> {
        let ends = |rest| self.lex.peek(rest).is_ok_and(|next| next.kind == Kind::End || self.link(next).is_some());
        match self.tree(i) {
            Ok((rest, t)) if ends(rest) => Ok((rest, t)),
            // No other notation has a string in it.
            tree if self.lex.tokens(i).any(|token| token.kind == Kind::Text) => tree,
            _ => self.term(i),
        }
    }

    pub(super) fn tree(&self, i: &'s str) -> Parsed<'s, Expr> {
        self.nested(i, || {
            let (rest, first) = self.lex.token(i)?;
            match self.is_json() {
                true => terminated(preceded(self.lex.expect("["), |i| self.constructor(i)), self.lex.close(first, "]"))
                    .parse(i),
                false if first.is("(") => terminated(|i| self.tree(i), self.lex.close(first, ")")).parse(rest),
                // In working, a number that has been worked out is often left bare.
                false if first.kind == Kind::Number && self.inserts.is_some() => self.atom(i),
                false => self.constructor(i),
            }
        })
    }

    fn constructor(&self, i: &'s str) -> Parsed<'s, Expr> {
        let (i, head) = self.head(i)?;
        if let Some(fields) = self.custom_fields(&unescaped_text(head), i) {
            return fields.and_then(|(i, node)| self.spanned(head.span, i, node));
        }
        let (i, construct) = self.construct(head, i)?;
        let subterms = |i| count(self.field(|i| self.tree(i)), construct.operands()).parse(i);
        let (i, node) = match construct {
            Construct::Num => self.field(|i| self.integer(i)).map(Node::Num).parse(i)?,
            Construct::Boolean => self.field(|i| self.boolean(i)).map(Node::Boolean).parse(i)?,
            Construct::Id => self.field(|i| self.string(i)).map(Node::Id).parse(i)?,
            Construct::Lambda => {
                let (i, x) = self.field(|i| self.string(i))(i)?;
                let (i, ty) = self.annotation(i)?;
                self.field(|i| self.tree(i)).map(|body| Node::Lambda(x, ty.clone(), body)).parse(i)?
            }
            Construct::Bind | Construct::BindNow | Construct::BindRec | Construct::Var | Construct::Try => {
                map_opt((self.field(|i| self.string(i)), subterms), |(x, parts)| {
                    Node::build(construct, Some(x), &parts)
                })
                .parse(i)?
            }
            _ => map_opt(subterms, |parts| Node::build(construct, None, &parts)).parse(i)?,
        };
        if let Node::Assign(target, _) = &node
            && !matches!(target.node(), Node::Id(_))
        {
            return Err(fail(syntax_error("the first field of `Assign` must be an `Id`".into(), target.span())));
        }
        if !node.is_well_formed() {
            return Err(fail(syntax_error(
                format!("the last field of `{construct}` must be a `Lambda` of a `Lambda`"),
                head.span,
            )));
        }
        self.spanned(head.span, i, node)
    }

    /// The construct that the constructor `head` names. Nano has two special cases: in `Bin Add l r` the second word
    /// decides, and `Var "x"` with no more fields is an `Id`.
    fn construct(&self, head: Token<'s>, i: &'s str) -> Parsed<'s, Construct> {
        let (i, word) =
            if matches!(&*unescaped_text(head), "Bin" | "EBin") { self.field(|i| self.head(i))(i)? } else { (i, head) };
        let is_last =
            |(rest, _)| Ok(self.lex.peek(rest)?).map(|next| next.kind != Kind::Word && !next.is("(") && !next.is(","));
        match Construct::from_constructor(&unescaped_text(word)) {
            Some(construct) if word.span != head.span && operators::infix(construct).is_none() => {
                Err(fail(self.lex.unexpected("an operator, such as `Add`", word)))
            }
            Some(Construct::Var) if self.field(|i| self.string(i))(i).and_then(is_last)? => Ok((i, Construct::Id)),
            Some(construct) => Ok((i, construct)),
            None => Err(fail(self.lex.unexpected("a constructor, such as `Num` or `Plus`", word))),
        }
    }

    fn is_json(&self) -> bool {
        self.reader.notation == Notation::Json
    }

    fn head(&self, i: &'s str) -> Parsed<'s, Token<'s>> {
        let kind = if self.is_json() { Kind::Text } else { Kind::Word };
        self.lex.require("a constructor", self.lex.token_if(|token| token.kind == kind))(i)
    }

    /// In JSON a comma comes before each field.
    pub(super) fn field<T>(&self, parser: impl Fn(&'s str) -> Parsed<'s, T>) -> impl Fn(&'s str) -> Parsed<'s, T> {
        move |i| parser(if self.is_json() { self.lex.expect(",")(i)?.0 } else { i })
    }

    /// `5`, `-5` or `(-5)`; or `"5"`, for JSON writers that would round a long number.
    fn integer(&self, i: &'s str) -> Parsed<'s, Num> {
        let (rest, first) = self.lex.token(i)?;
        if first.is("(") {
            return self.nested(i, || terminated(|i| self.integer(i), self.lex.close(first, ")")).parse(rest));
        }
        let digits = first.text.strip_prefix('-').unwrap_or(first.text);
        if first.kind == Kind::Text && !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok((rest, self.number(Token { text: digits, ..first }, digits != first.text)?));
        }
        let digits = self.lex.require("a number", self.lex.token_if(|token| token.kind == Kind::Number));
        let (i, (minus, digits)) = (opt(self.lex.tag("-")), digits).parse(i)?;
        let exponent = preceded(one_of("eE"), nom::character::complete::i32);
        let (i, (fraction, exponent)) = (opt(preceded(tag("."), digit1)), opt(exponent)).parse(i)?;
        let span = self.lex.span(digits.span, i);
        let whole = whole_number(digits.text, fraction.unwrap_or(""), exponent.unwrap_or(0));
        let whole = whole.ok_or_else(|| {
            fail(syntax_error("numbers are whole, with an exponent of at most a million".into(), span))
        })?;
        Ok((i, self.number(Token { text: &whole, span, ..digits }, minus.is_some())?))
    }

    fn boolean(&self, i: &'s str) -> Parsed<'s, bool> {
        let scheme = alt((value(true, tag("#true").or(tag("#t"))), value(false, tag("#false").or(tag("#f")))));
        if self.reader.notation == Notation::Sexp
            && let (rest, Some(truth)) = opt(terminated(scheme, not(alphanumeric1))).parse(i.trim_start())?
        {
            return Ok((rest, truth));
        }
        let either = |a, b| alt((self.lex.tag(a), self.lex.tag(b)));
        self.lex.require(
            "`True` or `False`",
            alt((value(true, either("True", "true")), value(false, either("False", "false")))),
        )(i)
    }

    pub(super) fn string(&self, i: &'s str) -> Parsed<'s, Name> {
        let (i, token) =
            self.lex.require("a name in double quotes", self.lex.token_if(|token| token.kind == Kind::Text))(i)?;
        let unreadable =
            |_| fail(syntax_error("this name has an escape that stands for no character".into(), token.span));
        Ok((i, quoted_name(&unescape(token.text).map_err(unreadable)?.1, token.span)?))
    }

    fn annotation(&self, i: &'s str) -> Parsed<'s, Option<Type>> {
        let (_, annotated) = self.field(|i| Ok((i, self.type_is_next(i)?)))(i)?;
        if annotated { self.field(|i| self.tree_type(i)).map(Some).parse(i) } else { Ok((i, None)) }
    }

    fn tree_type(&self, i: &'s str) -> Parsed<'s, Type> {
        self.nested(i, || {
            let (rest, open) = self.lex.token(i)?;
            match self.is_json() {
                true if open.is("[") => terminated(|i| self.type_constructor(i), self.lex.close(open, "]")).parse(rest),
                false if open.is("(") && !self.lex.peek(rest)?.is(":->:") => {
                    terminated(|i| self.infix_type(i), self.lex.close(open, ")")).parse(rest)
                }
                _ => self.type_constructor(i),
            }
        })
    }

    /// `A :->: B`, which groups to the right.
    fn infix_type(&self, i: &'s str) -> Parsed<'s, Type> {
        let to = opt(preceded(self.lex.tag(":->:"), |i| self.nested(i, || self.infix_type(i))));
        let (i, (from, to)) = (|i| self.tree_type(i), to).parse(i)?;
        Ok((i, to.map_or(from.clone(), |to| TypeNode::Fun(from, to).into())))
    }

    fn type_constructor(&self, i: &'s str) -> Parsed<'s, Type> {
        let arrow = (self.lex.tag("("), self.lex.tag(":->:"), self.lex.expect(")")).map(|(_, arrow, _)| arrow);
        let (i, head) = alt((arrow, |i| self.head(i))).parse(i)?;
        let part = || self.field(|i| self.tree_type(i));
        let (i, node) = match (&*unescaped_text(head), base_type(&unescaped_text(head))) {
            (_, Some(node)) => (i, node),
            ("TFun" | ":->:", _) => (part(), part()).map(|(a, b)| TypeNode::Fun(a, b)).parse(i)?,
            ("TPair", _) => (part(), part()).map(|(a, b)| TypeNode::Pair(a, b)).parse(i)?,
            ("TList", _) => part().map(TypeNode::List).parse(i)?,
            ("TLoc" | "LocT", _) => part().map(TypeNode::Loc).parse(i)?,
            _ => return Err(fail(self.lex.unexpected("a type", head))),
        };
        Ok((i, node.into()))
    }
}

/// The digits of `whole.fraction` times ten to the `exponent`, if that is a whole number.
fn whole_number(whole: &str, fraction: &str, exponent: i32) -> Option<String> {
    let (digits, zeros) = (format!("{whole}{fraction}"), i64::from(exponent) - fraction.len() as i64);
    if zeros >= 0 {
        return if zeros <= 1_000_000 { Some(digits + &"0".repeat(zeros as usize)) } else { None };
    }
    let (kept, dropped) = digits.split_at(digits.len().saturating_sub(zeros.unsigned_abs() as usize));
    if dropped.bytes().all(|digit| digit == b'0') { Some(format!("0{kept}")) } else { None }
}
