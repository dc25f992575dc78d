//! Custom syntax, which a user of the library adds with [`Reader::with_word`] and [`Reader::with_form`].

use nom::Parser;
use nom::combinator::{cond, map_opt};
use nom::multi::count;

use super::operators::{Infix, Level};
use super::{Grammar, Reader};
use crate::parse::lex::{Kind, Parsed, Token, plain_spelling};
use crate::{Error, ErrorKind, Expr, Form, Node, Notation, Piece, Result};

impl Reader {
    /// Fails if a custom word or form is invalid, or if two forms cannot be told apart.
    pub(super) fn check_custom_syntax(&self) -> Result<()> {
        let refuse = |why: String| Err(Error::new(ErrorKind::Usage, why));
        if let Some((word, _)) = self.words.iter().find(|(word, _)| !word.is_writable() || word.word().is_some()) {
            let word = word.as_str().escape_debug();
            return refuse(format!("`{word}` cannot be a new word, which must be a name that the ladder does not use"))
                .map_err(|error: Error| error.with_help("for an operator, give the reader a `Form::infix`"));
        }
        for (n, form) in self.forms.iter().enumerate() {
            form.check()?;
            let has_its_word = |other: &Form| other.words().any(|word| word == form.first_word());
            let mut others = self.forms.iter().enumerate().filter(|(k, _)| *k != n).map(|(_, other)| other);
            let clashes = |other: &&Form| {
                other.constructor() == form.constructor()
                    || other.first_word() == form.first_word()
                    || form.precedence().is_some() && has_its_word(other)
            };
            if let Some(other) = others.find(clashes) {
                return refuse(format!(
                    "the forms `{}` and `{}` cannot be told apart",
                    form.constructor(),
                    other.constructor()
                ));
            }
        }
        Ok(())
    }
}

impl<'s> Grammar<'s> {
    fn form_of(&self, token: Token<'s>) -> Option<Form> {
        self.reader.forms.iter().copied().find(|form| token.kind == Kind::Symbol && token.text == form.first_word())
    }

    /// The form that starts at `token`, if there is one.
    pub(super) fn keyword_form(&self, token: Token<'s>) -> Option<Form> {
        self.form_of(token).filter(|form| form.precedence().is_none())
    }

    /// The form whose operator is `token`, if there is one.
    pub(super) fn infix_form(&self, token: Token<'s>) -> Option<(Form, Infix)> {
        self.form_of(token).and_then(|form| Some((form, form.precedence()?)))
    }

    /// Reads the rest of `form`, whose `keyword` has been read.
    #[inline(never)]
    pub(super) fn pieces(&self, form: Form, keyword: Token<'s>, mut i: &'s str) -> Parsed<'s, Expr> {
        let (mut binder, mut operands) = (None, Vec::new());
        for (n, piece) in form.pieces().iter().enumerate().skip(1) {
            i = match piece {
                Piece::Word(word) => self.lex.close(keyword, plain_spelling(word))(i)?.0,
                Piece::Name => {
                    let (rest, x) = self.required_name(i)?;
                    binder = Some(x);
                    rest
                }
                Piece::Term | Piece::Body => {
                    let outside = self.bound_words.borrow().len();
                    let mut saved_use_counts = Vec::new();
                    if *piece == Piece::Body
                        && let Some(x) = binder
                    {
                        self.bring_into_scope(x);
                        saved_use_counts = vec![self.use_count(x)];
                    }
                    let (rest, operand) =
                        self.term_at(if n + 1 == form.pieces().len() { Level::Assign } else { Level::Seq }, i)?;
                    self.bound_words.borrow_mut().truncate(outside);
                    self.restore_use_counts(saved_use_counts);
                    operands.push(operand);
                    rest
                }
            };
        }
        self.spanned(keyword.span, i, form.build(binder, &operands).expect("each piece has been read"))
    }

    /// Whether `word` is the constructor of some custom syntax. A custom word with its operands looks just like an
    /// ordinary term, so it counts only when constructor form is expected.
    pub(super) fn is_custom_constructor(&self, word: &str) -> bool {
        self.reader.forms.iter().any(|form| form.constructor() == word)
            || self.reader.notation == Notation::Haskell && self.reader.words.iter().any(|(it, _)| *it == word)
    }

    /// Reads the fields after a custom `constructor`, in a tree notation. `None` if it is not a custom one.
    pub(super) fn custom_fields(&self, constructor: &str, i: &'s str) -> Option<Parsed<'s, Node>> {
        let subterms = |how_many| count(self.field(|i| self.tree(i)), how_many);
        if let Some(&(word, operands)) = self.reader.words.iter().find(|(word, _)| *word == constructor) {
            return Some(subterms(operands).map(|operands| Node::Extension(word, operands.into())).parse(i));
        }
        let form = self.reader.forms.iter().find(|form| form.constructor() == constructor)?;
        let fields = (cond(form.binds(), self.field(|i| self.string(i))), subterms(form.scopes().count()));
        Some(map_opt(fields, |(binder, operands)| form.build(binder, &operands)).parse(i))
    }
}
