//! Constructs of your own: how one is written, and a use of one in a term.

use crate::language::name::{is_name, is_reserved};
use crate::parse::operators::{self, Infix};
use crate::{Construct, Error, ErrorKind, Expr, Name, Node, Result};

/// A construct that the ladder lacks, by the way that it is written. A [`Reader`](crate::Reader) that is given one reads
/// it in every notation, and printing, free names, substitution and `==` then work with no more said.
///
/// ```
/// use rungs_syntax::Piece::{Body, Name, Term, Word};
/// use rungs_syntax::{Construct, Form, Reader};
///
/// const FOR: Form = Form::new("For", &[Word("for"), Name, Word("in"), Term, Word("do"), Body]);
/// const MAX: Form = Form::infix("Max", "<+>", Construct::Plus);
///
/// let t = Reader::new().with_form(FOR).with_form(MAX).read("for x in l do x <+> 2 * y")?;
/// assert_eq!(t.free_names(), ["l", "y"]);
/// match Form::of(&t) {
///     Some((FOR, Some(x), [list, body])) => assert_eq!(format!("{x} | {list} | {body}"), "x | l | x <+> 2 * y"),
///     _ => unreachable!(),
/// }
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Form {
    constructor: &'static str,
    pub(crate) spelling: Spelling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spelling {
    Pieces(&'static [Piece]),
    /// The operator, and the construct that it binds like.
    Infix(&'static str, Construct),
}

/// One piece of a [`Form`] that starts with a keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Piece {
    /// A keyword, or a sign such as `->`. A keyword is then no name, unless it is between backticks.
    Word(&'static str),
    /// The name that the form binds.
    Name,
    /// An operand.
    Term,
    /// An operand in which that name is bound.
    Body,
}

/// A use of a [`Form`], which [`Form::of`] takes apart.
#[derive(Clone, Debug)]
pub struct FormUse {
    pub(crate) form: Form,
    pub(crate) binder: Option<Name>,
    pub(crate) operands: Box<[Expr]>,
}

impl Form {
    /// A form that is written as `pieces`, and whose last operand reaches as far right as the `else` of an `if` does.
    ///
    /// `constructor` is its name in constructor form, S-expressions, JSON and the rules of a proof tree. It starts with a
    /// capital, and is none of the ladder's. The first piece is a keyword of its own, a `Word` follows each operand but the
    /// last, and there is at most one `Name`, which comes before any `Body`. A reader refuses a form that is otherwise.
    pub const fn new(constructor: &'static str, pieces: &'static [Piece]) -> Form {
        Form { constructor, spelling: Spelling::Pieces(pieces) }
    }

    /// A form with `operator`, which is a sign or a word, between its two operands. It binds as tightly as the operator
    /// `like`, such as [`Construct::Mult`], and groups the same way. `constructor` is as for [`Form::new`].
    pub const fn infix(constructor: &'static str, operator: &'static str, like: Construct) -> Form {
        Form { constructor, spelling: Spelling::Infix(operator, like) }
    }

    /// If the top of `t` is a form: which, the name that it binds, and its operands from left to right.
    pub fn of(t: &Expr) -> Option<(Form, Option<Name>, &[Expr])> {
        if let Node::Form(it) = t.node() { Some((it.form, it.binder, &it.operands)) } else { None }
    }

    /// The node of this form with these parts, as [`Form::of`] gives them; `None` if they do not fit.
    ///
    /// ```
    /// use rungs_syntax::{Construct, Expr, Form, parse};
    ///
    /// let node = Form::infix("Max", "max", Construct::Plus).build(None, &[parse("1")?, parse("2 + 3")?]);
    /// assert_eq!(Expr::from(node.unwrap()).to_string(), "1 max (2 + 3)");
    /// # Ok::<(), rungs_syntax::Error>(())
    /// ```
    pub fn build(self, binder: Option<Name>, operands: &[Expr]) -> Option<Node> {
        let fits = binder.is_some() == self.binds() && operands.len() == self.scopes().count();
        fits.then(|| Node::Form(Box::new(FormUse { form: self, binder, operands: operands.into() })))
    }

    /// Its name in constructor form.
    pub fn constructor(self) -> &'static str {
        self.constructor
    }

    /// Whether it binds a name.
    #[doc(hidden)]
    pub fn binds(self) -> bool {
        self.pieces().contains(&Piece::Name)
    }

    /// For each operand, whether the name is bound in it.
    #[doc(hidden)]
    pub fn scopes(self) -> impl Iterator<Item = bool> {
        self.pieces().iter().filter(|it| matches!(it, Piece::Term | Piece::Body)).map(|it| *it == Piece::Body)
    }

    /// An infix form's operator is left out.
    pub(crate) fn pieces(self) -> &'static [Piece] {
        match self.spelling {
            Spelling::Pieces(pieces) => pieces,
            Spelling::Infix(..) => &[Piece::Term, Piece::Term],
        }
    }

    /// All its keywords and signs. The first is what it is known by.
    pub(crate) fn words(self) -> impl Iterator<Item = &'static str> {
        let operator = if let Spelling::Infix(operator, _) = self.spelling { Some(operator) } else { None };
        let words = self.pieces().iter().filter_map(|it| if let Piece::Word(word) = it { Some(*word) } else { None });
        operator.into_iter().chain(words)
    }

    pub(crate) fn first_word(self) -> &'static str {
        self.words().next().unwrap_or(self.constructor)
    }

    pub(crate) fn precedence(self) -> Option<Infix> {
        if let Spelling::Infix(_, like) = self.spelling { operators::infix(like) } else { None }
    }

    /// A `usage` error if it could not be read back as it is printed.
    #[doc(hidden)]
    pub fn check(self) -> Result<()> {
        let is_a_sign = |word: &str| {
            let is_plain = |c: char| {
                !c.is_alphanumeric() && !c.is_whitespace() && !c.is_control() && !"()[]{}#;,`'\"_\\".contains(c)
            };
            !word.is_empty() && word.chars().all(is_plain) && !word.starts_with("--") && !word.starts_with('.')
        };
        let is_an_operator = |word: &str| operators::from_symbol(crate::parse::lex::plain_spelling(word)).is_some();
        let is_taken = |word: &str| is_reserved(word) || Construct::from_word(word).is_some() || is_an_operator(word);
        let can_end_a_term = |word: &str| !is_an_operator(word) && !crate::parse::starts_a_term(word);
        let (pieces, first) = (self.pieces(), self.first_word());
        let has_pieces = matches!(self.spelling, Spelling::Pieces(_));
        let runs_on = |pair: &[Piece]| match pair {
            [Piece::Term | Piece::Body, Piece::Word(word)] => !can_end_a_term(word),
            [Piece::Term | Piece::Body, _] => true,
            _ => false,
        };
        let name_at = pieces.iter().position(|it| *it == Piece::Name).unwrap_or(pieces.len());
        let why = if !is_name(self.constructor) || !self.constructor.starts_with(|c: char| c.is_ascii_uppercase()) {
            "its constructor must be a name that starts with a capital"
        } else if Construct::may_be_meant_by(self.constructor) {
            "the ladder has a constructor of that name"
        } else if !self.words().all(|word| is_name(word) || is_a_sign(word)) {
            "each of its words must be a name, or a sign with no bracket, quote, comma or comment mark in it"
        } else if has_pieces && !matches!(pieces.first(), Some(Piece::Word(word)) if is_name(word)) {
            "it must start with a keyword"
        } else if is_taken(first) || !has_pieces && crate::parse::lex::is_a_symbol(first) {
            "the ladder has its first word already"
        } else if !has_pieces && self.precedence().is_none() {
            "it must bind like an infix operator"
        } else if has_pieces && pieces.windows(2).any(runs_on) {
            "each operand but the last must be followed by a word that cannot go on with a term"
        } else if pieces[..name_at].contains(&Piece::Body) || pieces.iter().filter(|it| **it == Piece::Name).count() > 1
        {
            "it may have one `Name`, which must come before any `Body`"
        } else {
            return Ok(());
        };
        Err(Error::new(
            ErrorKind::Usage,
            format!("the form `{}` cannot be read: {why}", self.constructor.escape_debug()),
        ))
    }
}

impl FormUse {
    /// Each operand, with the name that is bound around it.
    pub(crate) fn scoped(&self) -> impl Iterator<Item = (&Expr, Option<Name>)> {
        self.operands
            .iter()
            .zip(self.form.scopes())
            .map(|(operand, is_a_body)| (operand, if is_a_body { self.binder } else { None }))
    }
}
