//! Tokens, and the nom parsers over them that every grammar is built from.
//!
//! The input of a parser is the rest of the text. Each token skips the blanks and comments before it, so what a
//! parser leaves starts exactly where its term ends.

use std::cell::{Cell, RefCell};

use nom::bytes::complete::{tag, take_till, take_while};
use nom::character::complete::{digit1, satisfy};
use nom::combinator::recognize;
use nom::error::ParseError;
use nom::sequence::delimited;
use nom::{IResult, Parser};

use crate::language::name::{continues_name, is_name, is_reserved, starts_name};
use crate::{Error, ErrorKind, Name, Result, Span};

/// What a parser returns: the rest of the text and what it read.
pub type Parsed<'s, T> = IResult<&'s str, T, Fault>;

/// Why a parser read nothing.
#[derive(Debug)]
pub enum Fault {
    /// No match here, so the caller may try an alternative.
    Absent,
    /// A syntax error, or a limit that was reached.
    Wrong(Error),
}

impl ParseError<&str> for Fault {
    fn from_error_kind(_: &str, _: nom::error::ErrorKind) -> Fault {
        Fault::Absent
    }

    fn append(_: &str, _: nom::error::ErrorKind, other: Fault) -> Fault {
        other
    }
}

/// A failure that no alternative may recover from.
pub fn fail(error: Error) -> nom::Err<Fault> {
    nom::Err::Failure(Fault::Wrong(error))
}

/// The sorts of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name or a keyword.
    Word,
    /// A name between backticks, which is never a keyword.
    Quoted,
    /// Decimal digits.
    Number,
    /// Text between double quotes, its escapes still in it.
    Text,
    /// Punctuation.
    Symbol,
    /// `<loc 0>`, in working. Its text is the number.
    Location,
    /// `<fact>`, in working. Its text is the name.
    Recursive,
    /// The end of the text.
    End,
}

/// One token.
#[derive(Clone, Copy, Debug)]
pub struct Token<'s> {
    /// Its sort.
    pub kind: Kind,
    /// Its text, less any quotes; for a symbol, the plain spelling.
    pub text: &'s str,
    /// Where it stands.
    pub span: Span,
}

impl Token<'_> {
    /// Whether it is this keyword or symbol.
    pub fn is(&self, text: &str) -> bool {
        self.text == text && matches!(self.kind, Kind::Word | Kind::Symbol)
    }

    /// The name that it spells. A curly `’` or a `′`, as word processors write them, becomes `'`.
    pub fn name(&self) -> Name {
        if self.kind == Kind::Word && !self.text.is_ascii() {
            return self.text.replace(['’', '′'], "'").into();
        }
        self.text.into()
    }
}

/// Which characters start a comment and which continue a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexicon {
    /// The stages' own syntax, with four kinds of comment: `--`, `#`, `{- -}` and `(* *)`.
    Ladder,
    /// As `Ladder`, with the extra symbols of working (a student's written steps).
    Working,
    /// As `Ladder`, and `;` also starts a comment that runs to the end of the line.
    Scheme,
    /// Only `--` and `{- -}`, and `#` may be in a name. A `λ` after a plain name starts a lambda.
    Lambda,
    /// As `Lambda`, but a `λ` is a letter there too.
    Proofs,
    /// As `Proofs`, but comments do not nest.
    Elsa,
}

impl Lexicon {
    fn is_ladder(self) -> bool {
        matches!(self, Lexicon::Ladder | Lexicon::Scheme | Lexicon::Working)
    }
}

/// Each spelling with its plain form, longer ones before their prefixes.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("(", "("), (")", ")"), ("+", "+"), ("->", "->"), ("-", "-"), ("*", "*"), (",", ","), ("\\", "\\"),
    (";;", ";;"), (";", ";"), ("::", ":"), ("<>", "/="),
    ("=*>", "=*>"), ("=~>", "=~>"), ("=>", "=>"), ("==", "=="), ("=", "="), (".", "."), ("[", "["), ("]", "]"),
    (":->:", ":->:"), (":=", ":="), (":", ":"), ("<=", "<="), ("<", "<"), (">=", ">="), (">", ">"), ("/=", "/="),
    ("/", "/"), ("!=", "/="), ("!", "!"), ("^", "^"), ("&&", "&&"), ("||", "||"), ("{", "{"), ("}", "}"),
    ("λ", "\\"), ("→", "->"), ("≤", "<="), ("≥", ">="), ("≠", "/="), ("−>", "->"), ("–>", "->"), ("−", "-"), ("–", "-"),
    ("×", "*"), ("÷", "/"), ("∧", "&&"), ("∨", "||"), ("⇒", "=>"),
    ("%", "%"), ("|", "|"),
];

#[rustfmt::skip]
const WORKING_SYMBOLS: &[(&str, &str)] = &[("⊥", "⊥"), ("↦", "->"), ("<[", "<[")];

pub(crate) fn is_a_symbol(text: &str) -> bool {
    SYMBOLS.iter().any(|(spelling, _)| *spelling == text)
}

/// The plain form of a symbol; any other text as it is.
pub(crate) fn plain_spelling(text: &str) -> &str {
    SYMBOLS.iter().find(|(spelling, _)| *spelling == text).map_or(text, |(_, plain)| plain)
}

/// Zero-width spaces and their kin, which come along when text is copied from slides.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”')
}

/// Reads the tokens of one text. It caches the last token, since a grammar looks at most tokens several times.
#[derive(Debug)]
pub struct Lexer<'s> {
    source: &'s str,
    lexicon: Lexicon,
    last: Cell<Option<(usize, Token<'s>)>>,
    /// The reserved words that the text has bound, and that are names from there on.
    freed: RefCell<Vec<Name>>,
    /// The keywords and operators of custom forms. Each is read as a symbol, so that it is never taken for a name.
    own_words: Vec<&'static str>,
}

impl<'s> Lexer<'s> {
    /// A lexer for `source`. Every input given to it must be a suffix of `source`.
    pub fn new(source: &'s str, lexicon: Lexicon) -> Self {
        Lexer { source, lexicon, last: Cell::new(None), freed: RefCell::default(), own_words: Vec::new() }
    }

    /// This lexer, with custom keywords and operators. Any that are built in keep their usual meaning.
    pub(crate) fn with_words(self, words: impl Iterator<Item = &'static str>) -> Self {
        Lexer { own_words: words.filter(|word| !is_reserved(word) && !is_a_symbol(word)).collect(), ..self }
    }

    /// The whole text.
    pub fn source(&self) -> &'s str {
        self.source
    }

    /// Reads `word` as a name from here on, as if it were between backticks.
    pub(crate) fn unreserve(&self, word: Name) {
        self.freed.borrow_mut().push(word);
        self.last.set(None);
    }

    /// The tokens of `i`, as far as they can be read.
    pub fn tokens(&self, mut i: &'s str) -> impl Iterator<Item = Token<'s>> {
        std::iter::from_fn(move || {
            let token;
            (i, token) = self.token(i).ok().filter(|(_, token)| token.kind != Kind::End)?;
            Some(token)
        })
    }

    /// How far into the text `rest` starts.
    pub fn offset(&self, rest: &str) -> usize {
        self.source.len() - rest.len()
    }

    /// From the start of `first` to where `rest` starts.
    pub fn span(&self, first: Span, rest: &str) -> Span {
        Span::new(first.range().start, self.offset(rest))
    }

    /// The next token, whatever it is.
    pub fn token(&self, i: &'s str) -> Parsed<'s, Token<'s>> {
        let token = match self.last.get() {
            Some((left, token)) if left == i.len() => token,
            _ => self.scan(i)?,
        };
        self.last.set(Some((i.len(), token)));
        Ok((&self.source[token.span.range().end..], token))
    }

    /// The next token, left unread.
    pub fn peek(&self, i: &'s str) -> Result<Token<'s>, nom::Err<Fault>> {
        Ok(self.token(i)?.1)
    }

    /// The next token, if it is `wanted`.
    pub fn token_if(&self, wanted: impl Fn(&Token<'s>) -> bool) -> impl Fn(&'s str) -> Parsed<'s, Token<'s>> {
        move |i| match self.token(i)? {
            (rest, token) if wanted(&token) => Ok((rest, token)),
            _ => Err(nom::Err::Error(Fault::Absent)),
        }
    }

    /// This keyword or symbol, if it is next.
    pub fn tag(&self, text: &'static str) -> impl Fn(&'s str) -> Parsed<'s, Token<'s>> {
        self.token_if(move |token| token.is(text))
    }

    /// This keyword or symbol, which must be next.
    pub fn expect(&self, text: &'static str) -> impl Fn(&'s str) -> Parsed<'s, Token<'s>> {
        move |i| match self.token(i)? {
            (rest, token) if token.is(text) => Ok((rest, token)),
            (_, found) => Err(fail(self.unexpected(&format!("`{text}`"), found))),
        }
    }

    /// Expects `closer`, such as the `)` of a `(` or the `then` of an `if`. The error can point back at `opener`.
    pub fn close(&self, opener: Token<'s>, closer: &'static str) -> impl Fn(&'s str) -> Parsed<'s, Token<'s>> {
        move |i| match self.token(i)? {
            (rest, token) if token.is(closer) => Ok((rest, token)),
            (_, found) => Err(self.unclosed(opener, closer, found)),
        }
    }

    #[cold]
    fn unclosed(&self, opener: Token<'s>, closer: &str, found: Token<'s>) -> nom::Err<Fault> {
        let written = &self.source[opener.span.range()];
        // If the bracket is closed later on, blame the unexpected token and not the bracket.
        let mut open = 1;
        let closes = |token: Token<'_>| {
            open += i32::from(token.is(opener.text)) - i32::from(token.is(closer));
            open == 0
        };
        if matches!(opener.text, "(" | "[" | "{" | "<[") && self.tokens(self.from(found)).any(closes) {
            return fail(self.unexpected(&format!("more of the term, or `{closer}`"), found));
        }
        let note = match opener.text {
            "(" | "[" | "{" => format!("this `{written}` is never closed"),
            _ => format!("this `{written}` never gets its `{closer}`"),
        };
        fail(self.unexpected(&format!("`{closer}`"), found).with_note(opener.span, note))
    }

    /// The text from `token` on.
    pub fn from(&self, token: Token<'s>) -> &'s str {
        &self.source[token.span.range().start..]
    }

    /// Runs `parser`, and turns "no match" into a syntax error which says that `what` was expected.
    pub fn require<T>(
        &self,
        what: &'static str,
        mut parser: impl Parser<&'s str, Output = T, Error = Fault>,
    ) -> impl FnMut(&'s str) -> Parsed<'s, T> {
        move |i| match parser.parse(i) {
            Err(nom::Err::Error(Fault::Absent)) => Err(fail(self.unexpected(what, self.peek(i)?))),
            other => other,
        }
    }

    /// The error for meeting `found` in place of `wanted`.
    #[cold]
    pub fn unexpected(&self, wanted: &str, found: Token<'s>) -> Error {
        let written: String = self.source[found.span.range()].chars().take(40).collect();
        let what = if found.kind == Kind::End { "the end of the program".into() } else { format!("`{written}`") };
        syntax_error(format!("expected {wanted}, found {what}"), found.span).incomplete_if(found.kind == Kind::End)
    }

    /// Ends a parse: returns its result, or an error if it failed or left some of the text unread.
    pub fn finish<T>(&self, parsed: Parsed<'s, T>) -> Result<T> {
        let whole = parsed.and_then(|(rest, result)| match self.peek(rest)? {
            end if end.kind == Kind::End => Ok(result),
            extra if [")", "]", "}"].iter().any(|closer| extra.is(closer)) => {
                Err(fail(syntax_error(format!("this `{}` closes nothing", extra.text), extra.span)))
            }
            extra => Err(fail(self.unexpected("the end of the program", extra))),
        });
        whole.map_err(|fault| match fault {
            nom::Err::Error(Fault::Wrong(error)) | nom::Err::Failure(Fault::Wrong(error)) => error,
            _ => syntax_error("this is not a program".into(), Span::NONE),
        })
    }

    fn scan(&self, before: &'s str) -> Result<Token<'s>, nom::Err<Fault>> {
        let (i, ()) = self.blanks(before)?;
        let start = self.offset(i);
        let in_name = |c| continues_name(c) || c == '’' || c == '′' || c == '#' && !self.lexicon.is_ladder();
        let (rest, text, kind) = match i.chars().next() {
            // The end is placed right after the last token, where the missing thing would go.
            None => return Ok(Token { kind: Kind::End, text: "", span: self.span(self.here(before), before) }),
            Some(c) if c.is_ascii_digit() => digit1(i).map(|(rest, text)| (rest, text, Kind::Number))?,
            Some(c) if starts_name(c) => {
                let (rest, text) = recognize((satisfy(starts_name), take_while(in_name))).parse(i)?;
                match text.split_once('λ') {
                    Some((name, _)) if self.lexicon == Lexicon::Lambda && name.is_ascii() => {
                        (&i[name.len()..], name, Kind::Word)
                    }
                    _ if self.own_words.contains(&text) => (rest, text, Kind::Symbol),
                    _ if self.freed.borrow().iter().any(|word| *word == text) => (rest, text, Kind::Quoted),
                    _ => (rest, text, Kind::Word),
                }
            }
            Some('`') => self.quoted(i, |c| c == '`').map(|(rest, text)| (rest, text, Kind::Quoted))?,
            Some(c) if is_quote(c) => self.quoted(i, is_quote).map(|(rest, text)| (rest, text, Kind::Text))?,
            Some(c) => self.symbol(i).ok_or_else(|| fail(unexpected_character(c, start)))?,
        };
        Ok(Token { kind, text, span: Span::new(start, self.offset(rest)) })
    }

    fn symbol(&self, i: &'s str) -> Option<(&'s str, &'s str, Kind)> {
        let among = |all: &[(&str, &'static str)]| {
            all.iter().find_map(|&(spelling, plain)| Some((i.strip_prefix(spelling)?, plain, Kind::Symbol)))
        };
        if self.lexicon != Lexicon::Working {
            let own = self.own_words.iter().filter_map(|sign| Some((i.strip_prefix(sign)?, *sign, Kind::Symbol)));
            // The longest wins.
            return own.chain(among(SYMBOLS)).min_by_key(|(rest, ..)| rest.len());
        }
        let location: Parsed<'s, &str> = delimited(tag("<loc "), digit1, tag(">")).parse(i);
        let location = location.ok().map(|(rest, number)| (rest, number, Kind::Location));
        // `<name>` cannot be two comparisons, since comparisons do not chain.
        let name: Parsed<'s, &str> = delimited(tag("<"), take_while(continues_name), tag(">")).parse(i);
        let name = name.ok().filter(|(_, name)| is_name(name)).map(|(rest, name)| (rest, name, Kind::Recursive));
        location.or(name).or_else(|| among(WORKING_SYMBOLS)).or_else(|| among(SYMBOLS))
    }

    fn here(&self, i: &str) -> Span {
        Span::new(self.offset(i), self.offset(i))
    }

    /// Skips white space and comments.
    pub fn blanks(&self, mut i: &'s str) -> Parsed<'s, ()> {
        let ladder = self.lexicon.is_ladder();
        loop {
            (i, _) = take_while(|c: char| c.is_whitespace() || is_invisible(c))(i)?;
            (i, _) = match i.as_bytes() {
                [b'-', b'-', ..] => take_till(|c| c == '\n' || c == '\r')(i)?,
                [b'#', ..] if ladder => take_till(|c| c == '\n' || c == '\r')(i)?,
                [b';', ..] if self.lexicon == Lexicon::Scheme => take_till(|c| c == '\n' || c == '\r')(i)?,
                [b'{', b'-', ..] => self.block_comment(i, "{-", "-}")?,
                [b'(', b'*', ..] if ladder => self.block_comment(i, "(*", "*)")?,
                _ => return Ok((i, ())),
            };
        }
    }

    /// Block comments nest, as they do in Haskell and in ML.
    fn block_comment(&self, i: &'s str, open: &str, close: &str) -> Parsed<'s, &'s str> {
        let (mut depth, mut length) = (1, open.len());
        while depth > 0 {
            (depth, length) = match &i.as_bytes()[length..] {
                [] => {
                    let message = format!("this comment is never closed with `{close}`");
                    return Err(fail(syntax_error(message, self.span(self.here(i), &i[2..])).incomplete_if(true)));
                }
                rest if rest.starts_with(close.as_bytes()) => (depth - 1, length + 2),
                rest if rest.starts_with(open.as_bytes()) && self.lexicon != Lexicon::Elsa => (depth + 1, length + 2),
                _ => (depth, length + 1),
            };
        }
        Ok((&i[length..], &i[..length]))
    }

    fn quoted(&self, i: &'s str, quote: fn(char) -> bool) -> Parsed<'s, &'s str> {
        let (inside, _) = satisfy(quote)(i)?;
        let mut is_escaped = false;
        let ends = |c| {
            let is_end = quote(c) && !is_escaped || c == '\n';
            is_escaped = c == '\\' && !is_escaped && quote('"');
            is_end
        };
        let (text, rest) = inside.split_at(inside.find(ends).unwrap_or(inside.len()));
        let unclosed =
            |_: nom::Err<Fault>| syntax_error("this quote is never closed".into(), self.span(self.here(i), inside));
        Ok((satisfy(quote)(rest).map_err(unclosed).map_err(fail)?.0, text))
    }
}

pub(crate) fn syntax_error(message: String, span: Span) -> Error {
    Error::new(ErrorKind::Syntax, message).at(span)
}

#[cold]
fn unexpected_character(c: char, offset: usize) -> Error {
    let shown = if c.is_control() { c.escape_unicode().to_string() } else { c.to_string() };
    let error = syntax_error(format!("`{shown}` means nothing here"), Span::new(offset, offset + c.len_utf8()));
    match c {
        '&' => error.with_help("the operator is written `&&`"),
        '\'' | '‘' | '’' => {
            error.with_help("there are no characters or strings; a prime can only end a name, as in `x'`")
        }
        '?' => error.with_help("a conditional is written `if c then a else b`"),
        '—' => error.with_help("this is a long dash; write `--` for a comment or `-` to subtract"),
        _ => error,
    }
}
