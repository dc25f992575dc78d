//! Reading a file of proofs.
//!
//! ```text
//! file = { "let" name "=" term | ( "eval" | "conf" ) name ":" term { step term } }
//! step = "=" rule [ ":" form ] ">" | "<" rule [ ":" form ] "="
//! ```

use nom::Parser;
use nom::bytes::complete::take_while_m_n;
use nom::character::complete::one_of;
use nom::multi::many0;
use rungs_syntax::internal::tokens::{Fault, Kind, Lexicon, Parsed, fail};
use rungs_syntax::{Error, ErrorKind, Name, Result, Span};

use crate::parse::Grammar;
use crate::warnings::Warnings;
use crate::{Strategy, Term};

pub(super) enum Item {
    Definition { name: Name, span: Span, term: Term, free: Vec<(Name, Span)> },
    Proof(Proof),
}

pub(super) struct Proof {
    pub(super) name: Name,
    pub(super) span: Span,
    pub(super) must_finish: bool,
    pub(super) first: (Term, Span),
    pub(super) links: Vec<Link>,
    pub(super) free: Vec<(Name, Span)>,
}

/// A step, and the term after it.
pub(super) struct Link {
    pub(super) rule: Rule,
    pub(super) is_backward: bool,
    pub(super) form: Option<Form>,
    pub(super) term: Term,
    pub(super) span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rule {
    Alpha,
    Beta,
    Definitions,
    Eta,
    OneStep(Strategy),
    /// By a strategy, or by any steps at all.
    Steps(Option<Strategy>),
    NormalForm,
}

#[derive(Clone, Copy)]
pub(super) enum Form {
    Strong,
    Weak,
    Head,
}

/// The items of a file, with what Elsa would refuse in its spelling. Comments nest, unless only Elsa's way can read it.
pub(super) fn file(source: &str) -> Result<(Vec<Item>, Warnings)> {
    let read = |lexicon| {
        let grammar = Grammar::new(source, lexicon);
        let items = grammar.lex.finish(many0(|i| item(&grammar, i)).parse(source))?;
        Ok::<_, Error>((items, grammar.warnings.take()))
    };
    let (items, mut warnings) = match read(Lexicon::Proofs) {
        Ok(read) => read,
        Err(error) => return read(Lexicon::Elsa).or(Err(error)),
    };
    // A file that is read with nesting has a fault for Elsa at the first `-}` that it finds outside a comment.
    if let Some(error) = source.contains("{-").then(|| read(Lexicon::Elsa).err()).flatten() {
        warnings.elsa_refuses(error.span(), "a comment inside a comment", "for Elsa a comment ends at its first `-}`");
    }
    Ok((items, warnings))
}

fn item<'s>(grammar: &Grammar<'s>, i: &'s str) -> Parsed<'s, Item> {
    let (i, keyword) = grammar.lex.token_if(|token| token.kind != Kind::End)(i)?;
    if !["let", "eval", "conf"].iter().any(|word| keyword.is(word)) {
        return Err(fail(grammar.lex.unexpected("a step, `let`, `eval` or `conf`", keyword)));
    }
    let (i, name) = grammar.lex.require("a name", |i| grammar.name(i))(i)?;
    let (i, _) = grammar.lex.expect(if keyword.is("let") { "=" } else { ":" })(i)?;
    let ((i, first), span, name) = (grammar.placed(i, false)?, name.span, name.name());
    if keyword.is("let") {
        return Ok((i, Item::Definition { name, span, term: first.0, free: grammar.free.take() }));
    }
    let (i, links) = many0(|i| link(grammar, i)).parse(i)?;
    Ok((i, Item::Proof(Proof { name, span, must_finish: keyword.is("eval"), first, links, free: grammar.free.take() })))
}

fn link<'s>(grammar: &Grammar<'s>, i: &'s str) -> Parsed<'s, Link> {
    let (i, ()) = grammar.lex.blanks(i)?;
    let start = grammar.lex.offset(i);
    let (i, opener) = one_of("=<")(i)?;
    let (i, inside) = take_while_m_n(0, 6, |c: char| c.is_ascii_alphabetic() || "*~:".contains(c))(i)?;
    let is_backward = opener == '<';
    let (rule, form) = inside.split_once(':').map_or((inside, None), |(rule, form)| (rule, Some(form)));
    let step = read_rule(rule, is_backward).zip(form.map_or(Some(None), |form| read_form(form).map(Some)));
    let Some(((rule, form), i)) = step.zip(i.strip_prefix(if is_backward { '=' } else { '>' })) else {
        let error = Error::new(ErrorKind::Syntax, "this is no step").at(Span::new(start, grammar.lex.offset(i)));
        return Err::<_, nom::Err<Fault>>(fail(
            error.with_help("the steps are =a> =b> =d> =e> =n> =p> =*> =n*> =p*> and =~>"),
        ));
    };
    if is_backward && form.is_some() {
        let span = Span::new(start, grammar.lex.offset(i));
        grammar.warnings.borrow_mut().elsa_refuses(span, "a suffix on a backward step", "leave the suffix out");
    }
    let (i, (term, span)) = grammar.placed(i, false)?;
    Ok((i, Link { rule, is_backward, form, term, span: Span::new(start, span.range().end) }))
}

fn read_rule(text: &str, is_backward: bool) -> Option<Rule> {
    Some(match text {
        "a" if !is_backward => Rule::Alpha,
        "d" if !is_backward => Rule::Definitions,
        "~" if !is_backward => Rule::NormalForm,
        "b" => Rule::Beta,
        "e" => Rule::Eta,
        "n" => Rule::OneStep(Strategy::Normal),
        "p" => Rule::OneStep(Strategy::Applicative),
        "*" => Rule::Steps(None),
        "n*" => Rule::Steps(Some(Strategy::Normal)),
        "p*" => Rule::Steps(Some(Strategy::Applicative)),
        _ => return None,
    })
}

fn read_form(text: &str) -> Option<Form> {
    [("s", Form::Strong), ("w", Form::Weak), ("h", Form::Head)]
        .into_iter()
        .find(|(letter, _)| *letter == text)
        .map(|(_, form)| form)
}
