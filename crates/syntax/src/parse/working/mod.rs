//! Working, as it is written by hand: chains, environments and judgements.
//!
//! `layout` cuts a text into exercises and lines by the look of it, `line` reads one line, and `shown` the environments
//! and closures in it.

mod layout;
mod line;
mod shown;

use super::{Link, Reader};
use crate::{Error, ErrorKind, Expr, Name, Result, Span, Type};

/// One chain or judgement.
#[derive(Debug)]
pub struct Exercise {
    /// What its writer called it.
    pub label: Option<String>,
    /// At least one.
    pub lines: Result<Vec<Line>>,
}

/// How a line follows the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tie {
    /// It is the first.
    Start,
    /// It starts an evaluation that the one before is waiting on.
    Premise,
    /// By an arrow, or by `==`.
    Link(Link),
    /// `=a>`
    Renaming,
    /// `⇓`
    Evaluates,
}

/// What a line says.
#[derive(Clone, Debug)]
pub enum Claim {
    /// A term, in which each [`Insert`] is a name.
    Term(Expr),
    /// `BOOM`: any error.
    Boom,
    /// A type alone.
    Type(Type),
}

/// One line, with all that is written around it.
#[derive(Clone, Debug)]
pub struct Line {
    /// How it follows the one before.
    pub tie: Tie,
    /// Where it stands, less its tie.
    pub span: Span,
    /// What it says.
    pub claim: Claim,
    /// The environment or context that it is in.
    pub env: Option<Shown>,
    /// Whether it is `eval […] {…}`.
    pub is_a_call: bool,
    /// Environments that are written beside its earlier rows.
    pub asides: Vec<Shown>,
    /// The type after its `:`.
    pub ty: Option<Type>,
    /// The whole line as a closed term, if what looks like an environment could be a list in one.
    pub as_a_list: Option<Expr>,
    /// By their index.
    pub inserts: Vec<Insert>,
    /// The comment at its end, with where that starts.
    pub comment: Option<(usize, String)>,
}

/// An environment or a context as it is written, newest first.
#[derive(Clone, Debug, Default)]
pub struct Shown {
    /// Where it stands.
    pub span: Span,
    /// Each name with its value or its type.
    pub entries: Vec<(Name, Claim)>,
}

/// A part of a line that no program could have.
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
    /// The name that stands for the insert with this index. No program has a backtick in a name.
    pub fn name(index: usize) -> Name {
        format!("`{index}").into()
    }

    /// The index that `x` stands for, if it is such a name.
    pub fn index(x: Name) -> Option<usize> {
        x.as_str().strip_prefix('`')?.parse().ok()
    }
}

impl Line {
    /// A line with nothing written around it.
    pub fn new(tie: Tie, span: Span, claim: Claim) -> Line {
        let (asides, inserts) = (Vec::new(), Vec::new());
        Line {
            tie,
            span,
            claim,
            env: None,
            is_a_call: false,
            asides,
            ty: None,
            as_a_list: None,
            inserts,
            comment: None,
        }
    }

    /// Its term, if it says one.
    pub fn term(&self) -> Option<&Expr> {
        if let Claim::Term(t) = &self.claim { Some(t) } else { None }
    }
}

impl Reader {
    /// Reads all the exercises of a text. One that cannot be read does not spoil the others.
    #[doc(hidden)]
    pub fn read_working(&self, source: &str) -> Vec<Exercise> {
        let page = layout::Page::of(source);
        let read = |it: &layout::Exercise| Exercise { label: it.label.clone(), lines: line::read_all(self, &page, it) };
        let mut all: Vec<_> = page.exercises.iter().map(read).collect();
        // The layout is a guess, and must not refuse a plain chain.
        if all.iter().any(|it| it.lines.is_err()) || all.is_empty() {
            match self.read_chain(source) {
                Ok((first, links)) if !links.is_empty() => {
                    let terms =
                        [(Tie::Start, first)].into_iter().chain(links.into_iter().map(|(it, t)| (Tie::Link(it), t)));
                    let lines = terms.map(|(tie, t)| Line::new(tie, t.span(), Claim::Term(t))).collect();
                    all = vec![Exercise { label: None, lines: Ok(lines) }];
                }
                other if all.is_empty() => {
                    all.push(Exercise { label: None, lines: Err(other.err().unwrap_or_else(|| no_step(Span::NONE))) });
                }
                _ => {}
            }
        }
        all
    }
}

fn no_step(span: Span) -> Error {
    let error = Error::new(ErrorKind::Syntax, "there is no step to check").at(span);
    error.with_help("claim one with `=>` or `==`, as in `1 + 1 == 2`; `rungs run` gives a value")
}
