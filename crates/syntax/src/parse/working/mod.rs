//! Parses the terms in *working*: the steps that a student writes out by hand. Unlike a program, they may contain
//! closures, environments and calls of `eval`. The crate `rungs-working` finds them in a text.

mod shown;

use std::cell::RefCell;

use nom::Parser;
use nom::combinator::opt;

use super::{Grammar, Keywords, Reader, Style, hints};
use crate::parse::lex::{Kind, Lexer, Lexicon, Parsed};
use crate::{Error, ErrorKind, Expr, Name, Notation, Result, Span, Type};

/// The result that a line of working claims.
#[derive(Clone, Debug)]
pub enum Claim {
    /// A term, in which a placeholder name stands for each [`Insert`].
    Term(Expr),
    /// `BOOM`: any error.
    Boom,
    /// A type alone.
    Type(Type),
}

/// An environment or a context as it is written, newest first.
#[derive(Clone, Debug, Default)]
pub struct Shown {
    /// Where it stands.
    pub span: Span,
    /// Each name with its value or its type.
    pub entries: Vec<(Name, Claim)>,
}

/// Something that may appear in working but not in a program. It is stored beside the term, which holds a placeholder
/// name in its place.
#[derive(Clone, Debug)]
pub enum Insert {
    /// `<[c:42], lambda x in c>`
    Closure(Shown, Expr),
    /// `<[c:42], {c + 1}>`, a term that waits to be used.
    Delayed(Shown, Expr),
    /// `eval [c:42] {c + 1}`
    Call(Shown, Expr),
    /// `<fact>`, a recursive function by its name.
    Recursive(Name),
}

impl Insert {
    /// The placeholder for the insert with this index. It starts with a backtick, so no program's name can clash with
    /// it.
    pub fn name(index: usize) -> Name {
        format!("`{index}").into()
    }

    /// The index that `x` stands for, if it is such a name.
    pub fn index(x: Name) -> Option<usize> {
        x.as_str().strip_prefix('`')?.parse().ok()
    }
}

/// Reads the parts of one exercise. Each method reads its `text` from the offset `start` to the end.
#[derive(Debug)]
pub struct PartReader {
    reader: Reader,
    /// Found once for the whole exercise, so that a `try` on one line makes `raise` a keyword on every line.
    keywords: Keywords,
    /// The inserts read so far, by index.
    pub inserts: Vec<Insert>,
}

impl PartReader {
    /// For the exercise with this text.
    pub fn new(reader: Reader, exercise: &str) -> PartReader {
        PartReader { reader, keywords: Keywords::of(exercise), inserts: Vec::new() }
    }

    /// Whether terms are written as JSON, as S-expressions or in PLAI's notation, where symbols lack their usual
    /// meanings.
    pub fn reads_trees(&self) -> bool {
        matches!(self.reader.notation, Notation::Json | Notation::Sexp | Notation::Plai)
    }

    /// A term, or a word for an error.
    pub fn claim(&mut self, text: &str, start: usize) -> Result<Claim> {
        match self.part(text, start, |grammar, i| grammar.claim(i)) {
            Ok(Claim::Boom) => Ok(Claim::Boom),
            _ if self.reads_trees() => self.reader.read_from(text, start).map(Claim::Term),
            claim => claim,
        }
    }

    /// An environment or a context.
    pub fn environment(&mut self, text: &str, start: usize) -> Result<Shown> {
        self.part(text, start, |grammar, i| grammar.environment(i))
    }

    /// Runs `parser` on the text in each [`Style`] in turn, and returns the first success.
    fn part<T>(
        &mut self,
        text: &str,
        start: usize,
        parser: impl for<'s> Fn(&Grammar<'s>, &'s str) -> Parsed<'s, T>,
    ) -> Result<T> {
        let attempt = |style| {
            let (lex, inserts) = (Lexer::new(text, Lexicon::Working), Some(RefCell::new(self.inserts.clone())));
            let grammar = Grammar { lex, style, keywords: self.keywords, inserts, ..Grammar::new(&self.reader, text)? };
            let read = grammar.lex.finish(parser(&grammar, &text[start..]))?;
            Ok::<_, Error>((read, grammar.inserts.unwrap_or_default().take()))
        };
        let (read, inserts) = match attempt(Style::Plain) {
            Err(error) if error.kind() == ErrorKind::Syntax => {
                attempt(Style::If0).or_else(|_| attempt(Style::Lines)).map_err(|_| hinted(error, text, start))?
            }
            read => read?,
        };
        self.inserts = inserts;
        Ok(read)
    }
}

fn hinted(error: Error, text: &str, start: usize) -> Error {
    let message = error.message().replace("the end of the program", "the end of the line");
    let error = error.reworded(message);
    match text.get(error.span().range()) {
        Some("=" | "->") => error.with_help("between two terms, `=>` claims one step and `==` the same outcome"),
        _ => hints::add(error, text, start),
    }
}

/// Whether `word` is never a name.
pub fn is_reserved(word: &str) -> bool {
    crate::language::name::is_reserved(word)
}

/// Whether `word` takes operands where it is not bound, as `head` does.
pub fn is_built_in(word: &str) -> bool {
    Name::from(word).word().is_some_and(|it| it.operands() > 0)
}

/// Whether `c` may stand in a name, after the first character.
pub fn continues_name(c: char) -> bool {
    crate::language::name::continues_name(c)
}

impl<'s> Grammar<'s> {
    fn claim(&self, i: &'s str) -> Parsed<'s, Claim> {
        let (rest, first) = self.lex.token(i)?;
        let is_alone = self.lex.peek(rest).is_ok_and(|next| next.kind == Kind::End);
        let says = |words: &str| words.split(' ').any(|word| self.is_unbound_keyword(first, word));
        if says("⊥ BOOM Nothing Error error stuck undefined") && is_alone
            || says("Error error") && self.lex.peek(rest)?.is(":")
        {
            return Ok((&rest[rest.len()..], Claim::Boom));
        }
        let (i, _) = opt(self.lex.token_if(|&it| self.is_unbound_keyword(it, "Just"))).parse(i)?;
        self.program(i).map(|(rest, t)| (rest, Claim::Term(t)))
    }
}
