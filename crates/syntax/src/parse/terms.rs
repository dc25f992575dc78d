//! The grammar of terms, by precedence climbing.
//!
//! ```text
//! term    = operand { operator operand }
//! operand = binder | if | while | word operand… | first { argument }
//! atom    = ( number | name | word | "(" … ")" | "[" … "]" | substitution ) { ".1" | ".2" }
//! ```

use nom::Parser;
use nom::combinator::opt;
use nom::multi::{count, many0};
use nom::sequence::preceded;

use super::operators::{self, Level};
use super::{Grammar, Style};
use crate::language::name::is_reserved;
use crate::parse::lex::{Fault, Kind, Parsed, Token, fail, syntax_error};
use crate::{Construct, Dialect, Error, Expr, Name, Node, Span};

impl<'s> Grammar<'s> {
    pub(super) fn term(&self, i: &'s str) -> Parsed<'s, Expr> {
        self.term_at(Level::Seq, i)
    }

    /// A term whose operators all bind at least as tightly as `loosest`.
    pub(super) fn term_at(&self, loosest: Level, i: &'s str) -> Parsed<'s, Expr> {
        self.nested(i, || {
            let first = self.lex.peek(i)?.span;
            let (i, left) = self.operand(i)?;
            self.operators(loosest, first, left, i)
        })
    }

    #[inline(never)] // Keeps its locals off the stack while `operand` recurses.
    fn operators(&self, loosest: Level, first: Span, mut left: Expr, mut i: &'s str) -> Parsed<'s, Expr> {
        let mut after_comparison = false;
        loop {
            let (rest, token) = self.lex.token(i)?;
            if let Some((form, infix)) = self.infix_form(token).filter(|(_, infix)| infix.level >= loosest) {
                check_operator(
                    Construct::Extension,
                    token.span,
                    &left,
                    after_comparison && infix.level == Level::Compare,
                )?;
                after_comparison = infix.level == Level::Compare;
                let (rest, right) = self.term_at(infix.right, rest)?;
                (i, left) =
                    self.spanned(first, rest, form.build(None, &[left, right]).expect("it has two operands"))?;
                continue;
            }
            let Some(op) = operators::from_symbol(token.text) else { return Ok((i, left)) };
            let Some(infix) = operators::infix(op) else { return Ok((i, left)) };
            let is_operator = token.kind == Kind::Symbol && self.link(token).is_none();
            if !is_operator || infix.level < loosest || self.ends_enclosed_term(token) {
                return Ok((i, left));
            }
            check_operator(op, token.span, &left, after_comparison && infix.level == Level::Compare)?;
            after_comparison = infix.level == Level::Compare;
            let (rest, right) = self.term_at(infix.right, rest)?;
            (i, left) = self.build_spanned(first, rest, op, &[left, right])?;
        }
    }

    fn operand(&self, i: &'s str) -> Parsed<'s, Expr> {
        let (rest, token) = self.lex.token(i)?;
        if let Some(form) = self.keyword_form(token) {
            return self.pieces(form, token, rest);
        }
        match token.text {
            _ if !matches!(token.kind, Kind::Word | Kind::Symbol) => self.application(i),
            "bind" | "let" | "var" => self.bindings(i),
            "lambda" | "fun" | "\\" => self.lambda(i),
            "if" => self.conditional(Node::If, token, rest),
            "if0" if self.is_if0(token) => self.conditional(Node::If0, token, rest),
            "while" => self.while_loop(token, rest),
            "try" if self.is_try(token) => self.try_catch(token, rest),
            "match" if self.is_match(token) => self.match_term(token, rest),
            _ => self.application(i),
        }
    }

    #[inline(never)]
    fn conditional(&self, node: fn(Expr, Expr, Expr) -> Node, keyword: Token<'s>, i: &'s str) -> Parsed<'s, Expr> {
        let (i, c) = self.term(i)?;
        let (i, t) = preceded(self.lex.close(keyword, "then"), |i| self.term(i)).parse(i)?;
        let (i, e) = preceded(self.lex.close(keyword, "else"), |i| self.term_at(Level::Assign, i)).parse(i)?;
        self.spanned(keyword.span, i, node(c, t, e))
    }

    fn is_if0(&self, token: Token<'s>) -> bool {
        self.style >= Style::If0 && token.is("if0") && !self.bound_words.borrow().iter().any(|x| *x == "if0")
    }

    #[inline(never)]
    fn while_loop(&self, keyword: Token<'s>, i: &'s str) -> Parsed<'s, Expr> {
        let (i, c) = self.term(i)?;
        let (i, body) = preceded(self.lex.close(keyword, "do"), |i| self.term_at(Level::Assign, i)).parse(i)?;
        self.spanned(keyword.span, i, Node::While(c, body))
    }

    #[inline(never)]
    fn application(&self, i: &'s str) -> Parsed<'s, Expr> {
        let (rest, first) = self.lex.token(i)?;
        let (mut i, mut function) = match self.word(first) {
            Some(word) if self.has_operand(word, rest)? => match operators::loosest_in_last_operand(word) {
                Some(level) => return self.prefix_operator(word, level, first.span, rest),
                None => self.applied_word(word, first.span, rest)?,
            },
            _ if first.is("-") => self.negative(first, rest)?,
            _ => self.lex.require("a term", |i| self.atom(i))(i)?,
        };
        while let (rest, Some(argument)) = opt(|i| self.argument(i)).parse(i)? {
            (i, function) = self.spanned(first.span, rest, Node::App(function, argument))?;
        }
        Ok((i, function))
    }

    fn argument(&self, i: &'s str) -> Parsed<'s, Expr> {
        match self.lex.peek(i)? {
            next if self.starts_unindented_line(next)
                || self.is_if0(next)
                || self.ends_enclosed_term(next)
                || self.is_try_or_match_keyword(next) =>
            {
                Err(nom::Err::Error(Fault::Absent))
            }
            next if starts_lambda(next) => self.lambda(i),
            _ => self.atom(i),
        }
    }

    fn arguments(&self, how_many: usize, i: &'s str) -> Parsed<'s, Vec<Expr>> {
        count(self.lex.require("an operand", |i| self.argument(i)), how_many).parse(i)
    }

    /// The construct that this token spells, if it is a word of the language and not bound here.
    fn word(&self, token: Token<'s>) -> Option<Construct> {
        // A custom word named `raise` takes priority over the built-in one.
        if self.is_raise(token) && self.reader.words.iter().all(|(word, _)| *word != "raise") {
            return Some(Construct::Raise);
        }
        let word = Construct::from_word(token.text)?;
        if token.kind != Kind::Word || self.bound_words.borrow().iter().any(|bound| *bound == token.text) {
            return None;
        }
        Some(word)
    }

    /// Whether `word` is applied to what follows. If not, it stands alone, as `head` does in `map head l`.
    fn has_operand(&self, word: Construct, i: &'s str) -> Result<bool, nom::Err<Fault>> {
        let (rest, next) = self.lex.token(i)?;
        let starts_operand = ["bind", "let", "var", "if", "while"].iter().any(|keyword| next.is(keyword))
            || self.keyword_form(next).is_some()
            || next.is("-") && rest.starts_with(|c: char| c.is_ascii_digit());
        Ok(match word.operands() {
            0 => false,
            1 if self.is_try(next) || self.is_match(next) => operators::loosest_in_last_operand(word).is_some(),
            1 if self.starts_unindented_line(next) || self.is_try_or_match_keyword(next) => false,
            1 => {
                starts_atom(next)
                    || starts_lambda(next)
                    || operators::loosest_in_last_operand(word).is_some() && starts_operand
            }
            _ => true,
        })
    }

    /// `head l`, `between a b c`: operands as a function would take them.
    #[inline(never)]
    fn applied_word(&self, word: Construct, first: Span, i: &'s str) -> Parsed<'s, Expr> {
        let (i, operands) = self.arguments(word.operands(), i)?;
        self.build_spanned(first, i, word, &operands)
    }

    /// `new a + b`, `set l a + b`, `not a = b`: the last operand may contain operators as loose as `level`.
    #[inline(never)]
    fn prefix_operator(&self, word: Construct, level: Level, first: Span, i: &'s str) -> Parsed<'s, Expr> {
        let (i, mut operands) = self.arguments(word.operands() - 1, i)?;
        let (i, last) = self.term_at(level, i)?;
        operands.push(last);
        self.build_spanned(first, i, word, &operands)
    }

    #[inline(never)]
    fn negative(&self, minus: Token<'s>, i: &'s str) -> Parsed<'s, Expr> {
        let (i, digits) = self.lex.token(i)?;
        if digits.kind != Kind::Number {
            let error = self.lex.unexpected("a term", minus);
            return Err(fail(error.with_help("only a number can follow a leading `-`; to negate `x`, write `0 - x`")));
        }
        let (i, number) = self.spanned(minus.span, i, Node::Num(self.number(digits, true)?))?;
        self.projections(minus.span, number, i)
    }

    pub(super) fn atom(&self, i: &'s str) -> Parsed<'s, Expr> {
        let (i, first) = self.lex.token_if(|&token| starts_atom(token))(i)?;
        let (i, atom) = match first.kind {
            Kind::Symbol if first.is("(") => self.brackets(first, i)?,
            _ if self.starts_an_insert(first) => self.insert(first, i)?,
            Kind::Symbol if self.starts_a_substitution(i) => self.substitution(first, i)?,
            Kind::Symbol => self.list(first, i)?,
            _ => self.leaf(first, i)?,
        };
        let (i, atom) = self.substitutions_after(first.span, atom, i)?;
        self.projections(first.span, atom, i)
    }

    #[inline(never)]
    fn leaf(&self, token: Token<'s>, i: &'s str) -> Parsed<'s, Expr> {
        let here = |node| Expr::new(node, token.span);
        let extension = self
            .reader
            .words
            .iter()
            .find(|(word, _)| token.is(word.as_str()) && !self.bound_words.borrow().contains(word));
        let node = match (self.word(token), extension) {
            _ if token.kind == Kind::Number => Node::Num(self.number(token, false)?),
            _ if token.is("true") || token.is("True") => Node::Boolean(true),
            _ if token.is("false") || token.is("False") => Node::Boolean(false),
            (Some(word), _) if word.operands() == 1 => {
                // Without its operand, `head` stands for `lambda x in head x`.
                let x = Name::from("x");
                Node::Lambda(x, None, self.build_spanned(token.span, i, word, &[here(Node::Id(x))])?.1)
            }
            (Some(word), _) => return self.build_spanned(token.span, i, word, &[]),
            (None, Some(&(word, operands))) => {
                let (i, operands) = self.nested(i, || self.arguments(operands, i))?;
                return self.spanned(token.span, i, Node::Extension(word, operands.into()));
            }
            (None, None) => Node::Id(self.count_use(self.name_in(token)?)),
        };
        Ok((i, here(node)))
    }

    fn count_use(&self, x: Name) -> Name {
        if self.reader.dialect == Dialect::Nano {
            *self.uses.borrow_mut().entry(x).or_default() += 1;
        }
        x
    }

    pub(super) fn number(&self, digits: Token<'_>, negative: bool) -> Result<crate::Num, nom::Err<Fault>> {
        let at_least_bits = digits.text.trim_start_matches('0').len().saturating_sub(1).saturating_mul(33) / 10;
        let failure = |error: Error| fail(error.at(digits.span));
        self.meter.borrow().check_bits(at_least_bits).map_err(failure)?;
        let parsed = if negative { format!("-{}", digits.text).parse() } else { digits.text.parse() };
        parsed.map_err(failure)
    }

    /// `()`, `(t)` or `(a, b)`.
    fn brackets(&self, open: Token<'s>, i: &'s str) -> Parsed<'s, Expr> {
        if let (i, Some(_)) = opt(self.lex.tag(")")).parse(i)? {
            return self.spanned(open.span, i, Node::Skip);
        }
        let (i, first) = self.term(i)?;
        let (i, second) = opt(preceded(self.lex.tag(","), |i| self.term(i))).parse(i)?;
        let (i, _) = self.lex.close(open, ")")(i)?;
        match second {
            Some(second) => self.spanned(open.span, i, Node::Pair(first, second)),
            None => Ok((i, first)),
        }
    }

    /// `[a, b]` is `a : b : []`.
    #[inline(never)]
    fn list(&self, open: Token<'s>, i: &'s str) -> Parsed<'s, Expr> {
        if let (i, Some(_)) = opt(self.lex.tag("]")).parse(i)? {
            return self.spanned(open.span, i, Node::Nil);
        }
        let (i, first) = self.term(i)?;
        let (i, others) = many0(preceded(self.lex.tag(","), |i| self.term(i))).parse(i)?;
        let (i, close) = self.lex.close(open, "]")(i)?;
        let cons = |tail, head: Expr| Expr::new(Node::Cons(head.clone(), tail), head.span().to(close.span));
        let tail = others.into_iter().rev().fold(Expr::new(Node::Nil, close.span), cons);
        self.spanned(open.span, i, Node::Cons(first, tail))
    }

    #[inline(never)]
    fn projections(&self, first: Span, mut pair: Expr, mut i: &'s str) -> Parsed<'s, Expr> {
        while let (rest, Some(_)) = opt(self.lex.tag(".")).parse(i)? {
            let (rest, side) = self.lex.token(rest)?;
            (i, pair) = match (side.kind, side.text, pair.node()) {
                (Kind::Number, "1", _) => self.spanned(first, rest, Node::Fst(pair))?,
                (Kind::Number, "2", _) => self.spanned(first, rest, Node::Snd(pair))?,
                (Kind::Number, _, Node::Num(_)) => {
                    return Err(fail(syntax_error("numbers are whole".into(), first.to(side.span))));
                }
                _ => return Err(fail(self.lex.unexpected("`1` or `2`, to pick a side of a pair", side))),
            };
        }
        Ok((i, pair))
    }

    fn build_spanned(&self, first: Span, i: &'s str, construct: Construct, operands: &[Expr]) -> Parsed<'s, Expr> {
        let arity_message = || format!("`{}` takes {} operands", construct.spelling(), construct.operands());
        let node = Node::build(construct, None, operands);
        self.spanned(
            first,
            i,
            node.ok_or_else(|| fail(syntax_error(arity_message(), first).with_help("put it in brackets with them")))?,
        )
    }
}

fn starts_lambda(token: Token<'_>) -> bool {
    token.is("lambda") || token.is("fun") || token.is("\\")
}

/// Whether a term can start with `word`, although it is reserved.
pub(crate) fn starts_a_term(word: &str) -> bool {
    is_reserved(word) && !matches!(word, "in" | "then" | "else" | "do")
        || matches!(word, "λ")
        || Construct::from_word(word).is_some()
}

fn starts_atom(token: Token<'_>) -> bool {
    match token.kind {
        Kind::Number | Kind::Quoted | Kind::Location | Kind::Recursive => true,
        Kind::Word => !is_reserved(token.text) || matches!(token.text, "true" | "false" | "True" | "False"),
        Kind::Symbol => token.is("(") || token.is("[") || token.is("<["),
        Kind::Text | Kind::End => false,
    }
}

fn check_operator(op: Construct, span: Span, left: &Expr, chained: bool) -> Result<(), nom::Err<Fault>> {
    if chained {
        let error = syntax_error("comparisons do not chain".into(), span);
        return Err(fail(
            error.with_help("join two comparisons with `&&`, as in `a < b && b < c`; a definition starts with `bind`"),
        ));
    }
    if op == Construct::Assign && !matches!(left.node(), Node::Id(_)) {
        let error = syntax_error("only a name can stand to the left of `:=`".into(), left.span());
        return Err(fail(error.with_help("to change the cell that a term points to, write `set l t`")));
    }
    Ok(())
}
