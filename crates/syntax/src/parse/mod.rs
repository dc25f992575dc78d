//! From text to trees. One grammar reads every course's spelling; a second reads constructor form, S-expressions and
//! JSON, which differ only in punctuation.

mod binders;
pub(crate) mod operators;
mod terms;
mod tree;
mod types;

use std::cell::RefCell;
use std::str::FromStr;

use nom::Parser;
use nom::combinator::{map_opt, opt};
use nom::multi::many0;
use rustc_hash::FxHashMap;

use crate::lex::{Kind, Lexer, Lexicon, Parsed, fail, syntax_error};
use crate::memory::deep;
use crate::meter::Meter;
use crate::{Error, Expr, Limits, Name, Node, Notation, Result, Span, Type};

/// Reads a program of any stage, in any course's spelling or in constructor form.
///
/// ```
/// use rungs_syntax::parse;
///
/// assert_eq!(parse(r"let f = \x -> x in f 1")?, parse("bind f = lambda x in x in f 1")?);
/// assert_eq!(parse("Plus (Num 1) (Num 2)")?, parse("1 + 2")?);
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn parse(source: &str) -> Result<Expr> {
    Reader::new().read(source)
}

/// Conventions of a course that change what a text means, not only how it is spelt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// Only `bind rec` is recursive.
    #[default]
    Notes,
    /// A `let` of a function is recursive, and a leading `name =` is skipped.
    Nano,
}

/// What a chain of steps claims of two neighbouring terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Link {
    /// `=>`: one step.
    Step,
    /// `=*>`: any number of steps.
    Steps,
    /// `=~>`: all the way to a normal form.
    Normal,
}

/// A parser with settings.
///
/// ```
/// use rungs_syntax::{Notation, Reader, parse};
///
/// let json = Reader::new().with_notation(Notation::Json);
/// assert_eq!(json.read(r#"["Plus", ["Num", 1], ["Id", "x"]]"#)?, parse("1 + x")?);
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Reader {
    dialect: Dialect,
    notation: Notation,
    limits: Limits,
    bound: Vec<Name>,
    words: Vec<(Name, usize)>,
}

impl Reader {
    /// The parser that [`parse`] uses.
    pub fn new() -> Reader {
        Reader::default()
    }

    /// Reads by the conventions of `dialect`.
    pub fn with_dialect(self, dialect: Dialect) -> Reader {
        Reader { dialect, ..self }
    }

    /// Expects this notation. Only S-expressions and JSON need asking for.
    pub fn with_notation(self, notation: Notation) -> Reader {
        Reader { notation, ..self }
    }

    /// Keeps within these limits; it is the one on memory that a text can reach.
    pub fn with_limits(self, limits: Limits) -> Reader {
        Reader { limits, ..self }
    }

    /// Reads `name` as a name even if it is a word like `head`, as when an environment will bind it.
    pub fn with_bound(mut self, name: impl Into<Name>) -> Reader {
        self.bound.push(name.into());
        self
    }

    /// Reads `word`, followed by so many atoms, as a [`Node::Extension`].
    pub fn with_word(mut self, word: impl Into<Name>, operands: usize) -> Reader {
        self.words.push((word.into(), operands));
        self
    }

    /// Reads a program.
    pub fn read(&self, source: &str) -> Result<Expr> {
        self.read_from(source, 0)
    }

    /// Reads the program that starts `offset` bytes into `source`, with spans that count from the start of `source`.
    pub fn read_from(&self, source: &str, offset: usize) -> Result<Expr> {
        let grammar = Grammar::new(self, source)?;
        grammar.lex.finish(grammar.program(source.get(offset..).unwrap_or(&source[source.len()..])))
    }

    /// Reads a chain such as `1 + 2 + 3 => 3 + 3 =~> 6`: the first term, and each later one with the link to it.
    pub fn read_chain(&self, source: &str) -> Result<(Expr, Vec<(Link, Expr)>)> {
        let grammar = Grammar::new(self, source)?;
        let link = |i| grammar.lex.token(i);
        let link = map_opt(link, |token| {
            let links = [("=>", Link::Step), ("=*>", Link::Steps), ("=~>", Link::Normal)];
            links.into_iter().find(|(symbol, _)| token.is(symbol)).map(|(_, link)| link)
        });
        grammar.lex.finish((|i| grammar.program(i), many0((link, |i| grammar.any_notation(i)))).parse(source))
    }
}

impl FromStr for Expr {
    type Err = Error;

    fn from_str(source: &str) -> Result<Expr> {
        parse(source)
    }
}

impl FromStr for Type {
    type Err = Error;

    fn from_str(source: &str) -> Result<Type> {
        let reader = Reader::new();
        let grammar = Grammar::new(&reader, source)?;
        grammar.lex.finish(grammar.ty(source))
    }
}

/// The state of one parse. Its methods, here and in the sibling modules, are nom parsers.
struct Grammar<'s> {
    lex: Lexer<'s>,
    reader: &'s Reader,
    meter: RefCell<Meter>,
    /// The words, such as `head`, that are bound at this point and so are ordinary names.
    bound_words: RefCell<Vec<Name>>,
    /// How often each name has been used so far, which tells a recursive Nano `let` from a plain one.
    uses: RefCell<FxHashMap<Name, usize>>,
}

impl<'s> Grammar<'s> {
    fn new(reader: &'s Reader, source: &'s str) -> Result<Self> {
        if u32::try_from(source.len()).is_err() {
            return Err(Error::new(crate::ErrorKind::Limit, "a program may be at most 4 GiB long"));
        }
        Ok(Grammar {
            lex: Lexer::new(source, Lexicon::Ladder),
            reader,
            meter: RefCell::new(Meter::new(&reader.limits)),
            bound_words: RefCell::new(reader.bound.iter().copied().filter(|&x| x.word().is_some()).collect()),
            uses: RefCell::default(),
        })
    }

    fn program(&self, mut i: &'s str) -> Parsed<'s, Expr> {
        let first = self.lex.peek(i)?;
        if first.kind == Kind::End {
            let error = syntax_error("the program is empty".into(), first.span);
            return Err(fail(error.with_help("a program is one term, such as `1 + 2`")));
        }
        if self.reader.dialect == Dialect::Nano {
            (i, _) = opt((|i| self.name(i), self.lex.tag("="))).parse(i)?;
        }
        self.any_notation(i)
    }

    fn any_notation(&self, i: &'s str) -> Parsed<'s, Expr> {
        match self.reader.notation {
            Notation::Json | Notation::Sexp => self.tree(i),
            _ if self.starts_with_constructor(i)? => self.tree(i),
            _ => self.term(i),
        }
    }

    /// Runs a parser that may call itself, with room on the stack and within the limits.
    fn nested<T>(&self, i: &'s str, parser: impl FnOnce() -> Parsed<'s, T>) -> Parsed<'s, T> {
        let here = || Span::new(self.lex.offset(i), self.lex.offset(i));
        self.meter.borrow_mut().idle(1).map_err(|error| fail(error.at(here())))?;
        deep(parser)
    }

    /// The term that runs from the start of `first` up to `rest`.
    fn finished(&self, first: Span, rest: &'s str, node: Node) -> Parsed<'s, Expr> {
        Ok((rest, Expr::new(node, self.lex.span(first, rest))))
    }
}
