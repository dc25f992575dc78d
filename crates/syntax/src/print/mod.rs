//! From trees to text. Whatever is printed reads back as the same term, up to renaming.

mod infix;
mod names;
mod page;
mod tree;

use std::fmt;
use std::ops::Range;

use crate::notations::plai;
use crate::{Expr, Span};
use page::Page;

/// A way of writing terms down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `bind f = lambda x in x in f true`
    #[default]
    Notes,
    /// `let f = \x -> x in f True`
    Nano,
    /// `let f = fun x -> x in f true`
    Ml,
    /// `let f = \x. x in f true`
    Lambda,
    /// `App (Id "f") (Boolean True)`
    Haskell,
    /// `(App (Id "f") (Boolean true))`
    Sexp,
    /// `["App", ["Id", "f"], ["Boolean", true]]`
    Json,
    /// `{with {f {fun {x} x}} {f true}}`
    Plai,
}

/// A printer with settings. `Display` on a term is `Printer::new().print`.
///
/// ```
/// use rungs_syntax::{Notation, Printer, parse};
///
/// let t = parse("bind double = lambda x in x + x in double 21")?;
/// let nano = Printer::new().with_notation(Notation::Nano).with_width(30);
/// assert_eq!(nano.print(&t), "let double = \\x -> x + x in\ndouble 21");
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Printer {
    notation: Notation,
    width: Option<usize>,
    cut: Option<usize>,
    cons_only: bool,
    is_part: bool,
    infix_arrows: bool,
}

impl Printer {
    /// Prints the notation of the lecture notes, on one line.
    pub fn new() -> Printer {
        Printer::default()
    }

    /// Prints in this notation.
    #[must_use]
    pub fn with_notation(self, notation: Notation) -> Printer {
        Printer { notation, ..self }
    }

    /// Breaks lines to fit so many columns where it can.
    #[must_use]
    pub fn with_width(self, width: usize) -> Printer {
        Printer { width: Some(width), ..self }
    }

    /// Stops with `…` after so many characters, in time that does not depend on how much is left out.
    #[must_use]
    pub fn with_cut(self, characters: usize) -> Printer {
        Printer { cut: Some(characters), ..self }
    }

    /// Prints `1 : 2 : []` in place of `[1, 2]`.
    #[must_use]
    pub fn without_list_brackets(self) -> Printer {
        Printer { cons_only: true, ..self }
    }

    /// Prints `(TNum :->: TNum)` in constructor form, in place of `((:->:) TNum TNum)`.
    #[doc(hidden)]
    #[must_use]
    pub fn with_infix_arrows(self) -> Printer {
        Printer { infix_arrows: true, ..self }
    }

    /// Prints a part of a program, whose free names are bound further out: `inc`, not `` `inc` ``.
    #[doc(hidden)]
    #[must_use]
    pub fn for_a_part(self) -> Printer {
        Printer { is_part: true, ..self }
    }

    /// The text of `t`.
    pub fn print(&self, t: &Expr) -> String {
        self.page(t, None).finish(self.width)
    }

    /// The text of `t` on one line, and the bytes in it of the first subterm whose span is `mark`.
    pub fn print_marking(&self, t: &Expr, mark: Span) -> (String, Option<Range<usize>>) {
        let page = self.page(t, Some(mark));
        let marked = page.marked();
        (page.finish(None), marked)
    }

    fn page(&self, t: &Expr, mark: Option<Span>) -> Page {
        let t = &t.unshared();
        let mut page = Page::new(self.width.is_some(), self.cut, mark);
        match self.notation {
            // A character has at most four bytes.
            Notation::Plai => page.text(&plai::text(t, self.cut.map_or(usize::MAX, |cut| cut.saturating_mul(4)))),
            Notation::Haskell | Notation::Sexp | Notation::Json => tree::write(&mut page, self, t),
            _ if self.cut.is_some_and(|cut| t.weight() > cut.saturating_mul(16)) => infix::write(&mut page, self, t),
            _ => infix::write(&mut page, self, &names::readable(t, self.notation, self.is_part)),
        }
        page
    }
}

impl Expr {
    /// The start of the term's text, short enough for a message.
    pub fn brief(&self) -> String {
        Printer::new().for_a_part().with_cut(60).print(self)
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Printer::new().print(self))
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}
