//! From text to trees. One grammar reads every course's spelling; a second reads constructor form, S-expressions and
//! JSON, which differ only in punctuation.

mod binders;
mod chain;
mod control;
mod escapes;
mod forms;
mod hints;
pub(crate) mod lex;
pub(crate) mod operators;
mod patterns;
pub(crate) mod source;
mod substitution;
mod terms;
mod tree;
mod types;
#[cfg_attr(not(feature = "working"), path = "no_working.rs")]
pub(crate) mod working;

use std::cell::{Cell, OnceCell, RefCell};
use std::str::FromStr;

use nom::Parser;
use nom::combinator::opt;
use rustc_hash::FxHashMap;

use crate::limits::meter::Meter;
use crate::limits::stack::deep;
use crate::parse::lex::{Kind, Lexer, Lexicon, Parsed, Token, fail, syntax_error};
use crate::{
    Construct, Dialect, Error, ErrorKind, Expr, Form, Limits, Name, Node, Notation, Result, Span, Stage, Type, Warning,
    warnings,
};

use control::Keywords;
pub(crate) use patterns::PAIR_PARAMETER_PREFIX;
pub(crate) use terms::starts_a_term;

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
    /// `==`: the same outcome.
    Same,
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
    forms: Vec<Form>,
    stage: Option<Stage>,
}

impl Reader {
    /// The parser that [`parse`] uses.
    pub fn new() -> Reader {
        Reader::default()
    }

    /// Reads by the conventions of `dialect`.
    #[must_use]
    pub fn with_dialect(self, dialect: Dialect) -> Reader {
        Reader { dialect, ..self }
    }

    /// Expects this notation. Only S-expressions, JSON and PLAI's need asking for. A `let` is recursive only with
    /// [`Dialect::Nano`], which text in Nano's notation needs too.
    #[must_use]
    pub fn with_notation(self, notation: Notation) -> Reader {
        Reader { notation, ..self }
    }

    /// Reads the words of `stage`. That matters only to `raise`, which is otherwise a name unless the text has a `try`. It does
    /// not refuse the constructs of later stages: [`Expr::check_stage`] does.
    ///
    /// ```
    /// use rungs_syntax::{Reader, Stage, parse};
    ///
    /// assert!(Reader::new().with_stage(Stage::Control).read("raise 1")?.is_closed());
    /// assert_eq!(parse("raise 1")?.free_names(), ["raise"]);
    /// # Ok::<(), rungs_syntax::Error>(())
    /// ```
    #[must_use]
    pub fn with_stage(self, stage: Stage) -> Reader {
        Reader { stage: Some(stage), ..self }
    }

    /// Keeps within these limits. The one that a text is likely to reach is the limit on memory.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Reader {
        Reader { limits, ..self }
    }

    /// Reads `name` as a name even if it is a word like `head`, as when an environment will bind it.
    #[must_use]
    pub fn with_bound(mut self, name: impl Into<Name>) -> Reader {
        self.bound.push(name.into());
        self
    }

    /// Reads `word`, followed by so many atoms, as a [`Node::Extension`], wherever it is not bound as a name. Reading is a
    /// `usage` error if `word` is no name, or is a word of the ladder. For an operator or a binder, see [`Reader::with_form`].
    #[must_use]
    pub fn with_word(mut self, word: impl Into<Name>, operands: usize) -> Reader {
        self.words.push((word.into(), operands));
        self
    }

    /// Reads `form` too, in whichever notation is expected; [`Form`] has an example. Reading is a `usage` error if the form
    /// is not as [`Form::new`] asks, or if two forms have one constructor or one first word.
    #[must_use]
    pub fn with_form(mut self, form: Form) -> Reader {
        self.forms.retain(|it| *it != form);
        self.forms.push(form);
        self
    }

    /// Reads a program.
    ///
    /// # Errors
    ///
    /// A `syntax` error that points at the first token which does not fit, or a `limit`.
    pub fn read(&self, source: &str) -> Result<Expr> {
        self.read_from(source, 0).map_err(|error| error.with_source(source))
    }

    /// Reads the program that starts `offset` bytes into `source`, with spans that count from the start of `source`.
    pub fn read_from(&self, source: &str, offset: usize) -> Result<Expr> {
        let text = source.get(offset..).unwrap_or(&source[source.len()..]);
        self.check_custom_syntax()?;
        if self.notation == Notation::Plai {
            return crate::notations::plai::read(
                source,
                source.len() - text.len(),
                &self.words,
                &self.forms,
                self.stage >= Some(Stage::Control),
            );
        }
        self.try_each_style(source, text, |grammar| grammar.lex.finish(grammar.top_level_terms(text)))
    }

    /// Runs `read` on `text` in each [`Style`] that could apply, and returns the first success. If all fail, returns
    /// the error that lies furthest into the text, with a hint added.
    fn try_each_style<'s, T>(
        &'s self,
        source: &'s str,
        text: &str,
        read: impl Fn(&Grammar<'s>) -> Result<T>,
    ) -> Result<T> {
        let attempt = |style, keywords| read(&Grammar { style, keywords, ..Grammar::new(self, source)? });
        let mut error = match attempt(Style::Plain, Keywords::default()) {
            Err(error) if error.kind() == ErrorKind::Syntax => error,
            read => return read,
        };
        let first = Lexer::new(text, Lexicon::Ladder).tokens(text).next();
        let is_a_file_of_definitions =
            first.as_ref().is_some_and(binders::starts_binding) && text.trim().contains('\n');
        let keywords = Keywords::of(text);
        let later = [
            (Style::Plain, keywords != Keywords::default()),
            (Style::If0, text.contains("if0")),
            (Style::Lines, is_a_file_of_definitions),
        ];
        for (style, may_fit) in later {
            if !may_fit {
                continue;
            }
            match attempt(style, keywords) {
                Ok(read) => return Ok(read),
                Err(other) if style == Style::Plain || other.span().range().start > error.span().range().start => {
                    error = other
                }
                Err(_) => {}
            }
        }
        Err(hints::add(error, source, source.len() - text.len()))
    }

    /// Each place where `source` reads in a way that its writer probably did not mean. A text that cannot be read has
    /// none.
    ///
    /// ```
    /// let warnings = rungs_syntax::Reader::new().warnings("[1; 2]");
    /// assert_eq!(warnings[0].help(), "separate the elements of a list with commas");
    /// ```
    pub fn warnings(&self, source: &str) -> Vec<Warning> {
        self.read(source).map_or(Vec::new(), |t| self.warnings_of(source, &[&t]))
    }

    /// [`Reader::warnings`], for terms that have been read from `source` already.
    #[doc(hidden)]
    pub fn warnings_of(&self, source: &str, terms: &[&Expr]) -> Vec<Warning> {
        let is_tree = matches!(self.notation, Notation::Json | Notation::Sexp | Notation::Plai);
        if is_tree { Vec::new() } else { warnings::find(source, terms, self.dialect) }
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

/// Reads a type in which a small letter stands for any type.
pub fn type_with_variables(source: &str) -> Result<Type> {
    let reader = Reader::new();
    let grammar = Grammar { style: Style::Judgement, ..Grammar::new(&reader, source)? };
    grammar.lex.finish(grammar.ty(source))
}

/// Which optional syntax the parser accepts. A style is tried only if those before it reject the text, so newer syntax
/// can never change what an older program means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Style {
    Plain,
    /// `if0` is a keyword, where it is not bound.
    If0,
    /// As `If0`; also, a line that is not indented starts a new definition or term.
    Lines,
    /// For reading a type by itself, in which a small letter is a type variable.
    Judgement,
}

/// The construct around the term being read, where it changes where that term ends. For example, the `/` of `t{v/x}`
/// ends `v`, although elsewhere it would divide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(feature = "working"), expect(dead_code, reason = "only working has closures"))]
enum Enclosing {
    #[default]
    Nothing,
    /// `t{v/x}`
    Substitution,
    /// `<[…], t>`
    Closure,
    /// `(ClosureV x t […])`
    ClosureV,
}

/// The state of one parse. Its methods, here and in the sibling modules, are nom parsers.
struct Grammar<'s> {
    lex: Lexer<'s>,
    reader: &'s Reader,
    style: Style,
    keywords: Keywords,
    /// The stem of the fresh names that pair parameters are given. It does not occur in the source.
    fresh_name_stem: OnceCell<String>,
    /// The column of the program's first token.
    margin: Cell<usize>,
    /// The offset of each `==` that links two terms of a chain, and so is not a comparison.
    link_equals: Vec<usize>,
    /// The construct around the innermost term that is being read.
    enclosing: Cell<Enclosing>,
    /// When reading working (a student's written steps): the closures and calls of `eval` read so far. `None` when
    /// reading a program.
    inserts: Option<RefCell<Vec<working::Insert>>>,
    /// The nesting depth at this point.
    depth: Cell<usize>,
    meter: RefCell<Meter>,
    /// The built-in words, such as `head`, that a binder shadows at this point, so that they are ordinary names.
    bound_words: RefCell<Vec<Name>>,
    /// How often each name has been used so far, which tells a recursive Nano `let` from a plain one.
    uses: RefCell<FxHashMap<Name, usize>>,
}

impl<'s> Grammar<'s> {
    fn new(reader: &'s Reader, source: &'s str) -> Result<Self> {
        if u32::try_from(source.len()).is_err() {
            return Err(Error::new(ErrorKind::Limit, "a program may be at most 4 GiB long"));
        }
        let lex = Lexer::new(source, if reader.notation == Notation::Sexp { Lexicon::Scheme } else { Lexicon::Ladder });
        let lex = lex.with_words(reader.forms.iter().flat_map(|form| form.words()));
        for x in &reader.bound {
            if reader.dialect == Dialect::Nano && binders::is_a_name_in_nano(x.as_str()) {
                lex.unreserve(*x);
            }
        }
        Ok(Grammar {
            lex,
            reader,
            style: Style::Plain,
            keywords: Keywords::default(),
            fresh_name_stem: OnceCell::new(),
            margin: Cell::new(0),
            link_equals: Vec::new(),
            enclosing: Cell::default(),
            inserts: None,
            depth: Cell::new(0),
            meter: RefCell::new(Meter::new(&reader.limits)),
            bound_words: RefCell::new(reader.bound.iter().copied().filter(|&x| reader.is_shadowable_word(x)).collect()),
            uses: RefCell::default(),
        })
    }

    fn program(&self, mut i: &'s str) -> Parsed<'s, Expr> {
        let first = self.lex.peek(i)?;
        let before = &self.lex.source()[..first.span.range().start];
        self.margin.set(before.chars().rev().take_while(|&c| c != '\n').count());
        if first.kind == Kind::End {
            let error = syntax_error("the program is empty".into(), first.span);
            return Err(fail(error.with_help("a program is one term, such as `1 + 2`")));
        }
        if self.reader.dialect == Dialect::Nano {
            (i, _) = opt((|i| self.name(i), self.lex.tag("="))).parse(i)?;
        }
        self.any_notation(i)
    }

    /// A program, or several with `;;` or a new line between them, which are run in turn.
    fn top_level_terms(&self, i: &'s str) -> Parsed<'s, Expr> {
        let (i, first) = self.program(i)?;
        self.more_top_level_terms(first, i)
    }

    /// Reads any top-level terms that follow `first`, and joins them all with `;`.
    fn more_top_level_terms(&self, first: Expr, mut i: &'s str) -> Parsed<'s, Expr> {
        let (mut earlier, mut last) = (Vec::new(), first);
        loop {
            let separator;
            (i, separator) = opt(self.lex.tag(";;")).parse(i)?;
            let next = self.lex.peek(i)?;
            if next.kind == Kind::End
                || self.link(next).is_some()
                || separator.is_none() && !self.starts_unindented_line(next)
            {
                let end = last.span();
                return Ok((
                    i,
                    earlier.into_iter().rfold(last, |b, a: Expr| Expr::new(Node::Seq(a.clone(), b), a.span().to(end))),
                ));
            }
            earlier.push(last);
            let depth = self.depth.replace(0);
            let phrase = self.term(i);
            self.depth.set(depth);
            (i, last) = phrase?;
        }
    }

    /// Whether `token` starts a line that is not indented. Always false except in [`Style::Lines`].
    fn starts_unindented_line(&self, token: Token<'s>) -> bool {
        let before = || self.lex.source()[..token.span.range().start].chars().rev().take(self.margin.get() + 1);
        self.style == Style::Lines && token.kind != Kind::End && before().find(|&c| c != ' ' && c != '\t') == Some('\n')
    }

    /// A term, in constructor form or in ordinary syntax. Unless the notation decides which, the first word does.
    fn any_notation(&self, i: &'s str) -> Parsed<'s, Expr> {
        match self.reader.notation {
            Notation::Json | Notation::Sexp => self.tree(i),
            _ => match self.first_word(i)? {
                word if Construct::is_always_meant_by(word) => self.tree(i),
                word if Construct::may_be_meant_by(word) && self.reader.bound.iter().all(|x| *x != word) => {
                    self.tree_or_term(i)
                }
                word if self.is_custom_constructor(word) => self.tree_or_term(i),
                _ => self.term(i),
            },
        }
    }

    /// Reads a term that stands inside the construct `enclosing`.
    fn term_within(&self, enclosing: Enclosing, i: &'s str) -> Parsed<'s, Expr> {
        let outer = self.enclosing.replace(enclosing);
        let term = if self.inserts.is_some() { self.any_notation(i) } else { self.term(i) };
        self.enclosing.set(outer);
        term
    }

    /// Whether `token` belongs to the enclosing construct, and so ends the current term.
    #[inline]
    fn ends_enclosed_term(&self, token: Token<'s>) -> bool {
        match self.enclosing.get() {
            Enclosing::Nothing => false,
            Enclosing::Substitution => self.is_substitution_slash(token),
            Enclosing::Closure => self.ends_a_closure(token),
            Enclosing::ClosureV => self.starts_closure_environment(token),
        }
    }

    /// Runs a parser that may call itself, with room on the stack and within the limits.
    fn nested<T>(&self, i: &'s str, parser: impl FnOnce() -> Parsed<'s, T>) -> Parsed<'s, T> {
        let here = || Span::new(self.lex.offset(i), self.lex.offset(i));
        self.meter.borrow_mut().poll_limits(1).map_err(|error| fail(error.at(here())))?;
        self.depth.set(self.depth.get() + 1);
        let parsed = deep(parser);
        self.depth.set(self.depth.get() - 1);
        parsed
    }

    /// Returns `node` as a parsed term, whose span runs from the start of `first` up to `rest`.
    fn spanned(&self, first: Span, rest: &'s str, node: Node) -> Parsed<'s, Expr> {
        Ok((rest, Expr::new(node, self.lex.span(first, rest))))
    }
}
