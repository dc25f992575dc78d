//! Files of definitions and terms.
//!
//! ```text
//! file = { name { name } ( "=" | ":=" ) term [ ";" ] | term }      each on a line of its own
//! ```

use nom::Parser;
use nom::combinator::opt;
use nom::multi::many0;
use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::tokens::{Kind, Lexicon, Parsed, Token, fail};
use rungs_syntax::{Error, ErrorKind, Limits, Name, Result, Span, Warning};

use crate::parse::Grammar;
use crate::{Term, normalize};

/// What a `.lam` file holds: a term or a definition a line, except that an unfinished one goes on.
///
/// ```
/// let file = rungs_lambda::File::read("K = \\x y. x\n(\\f. f) K")?;
/// let normal = rungs_lambda::normalize(&file.terms[0].0, &Default::default())?;
/// assert_eq!(file.names_of(&normal), ["K"]);
/// # Ok::<(), rungs_lambda::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct File {
    /// Each term with its place. The definitions before it have been put in.
    pub terms: Vec<(Term, Span)>,
    /// The places that probably do not say what was meant.
    pub warnings: Vec<Warning>,
    /// Each definition that soon comes to a normal form, with that.
    normal_forms: Vec<(Name, Term)>,
}

/// The terms of a [`File`].
///
/// ```
/// assert_eq!(rungs_lambda::parse_all("f x -- one\n(g\n y)")?.len(), 2);
/// # Ok::<(), rungs_lambda::Error>(())
/// ```
pub fn parse_all(source: &str) -> Result<Vec<(Term, Span)>> {
    Ok(File::read(source)?.terms)
}

impl File {
    /// Reads a file.
    pub fn read(source: &str) -> Result<File> {
        File::read_by(&Grammar::new(source, Lexicon::Lambda)).map_err(|error| error.with_source(source))
    }

    /// Reads a file in which each letter is a name, as in `λxy.yx`. A defined name stays whole.
    pub fn read_letters(source: &str) -> Result<File> {
        let mut grammar = Grammar::new(source, Lexicon::Lambda);
        grammar.letters = true;
        File::read_by(&grammar).map_err(|error| error.with_source(source))
    }

    /// The definitions whose normal form is `t`.
    pub fn names_of(&self, t: &Term) -> Vec<Name> {
        self.normal_forms.iter().filter(|(_, normal)| normal == t).map(|(name, _)| *name).collect()
    }

    /// The definition that is `t` in its bound names too. Those are all that tell `false` from `zero`.
    #[doc(hidden)]
    pub fn name_of(&self, t: &Term) -> Option<Name> {
        self.normal_forms.iter().find(|(_, normal)| normal.is_exactly(t)).map(|(name, _)| *name)
    }

    fn read_by(grammar: &Grammar<'_>) -> Result<File> {
        let (mut file, source) = (File::default(), grammar.lex.source());
        grammar.lex.finish(grammar.not_empty(source).and_then(|(i, ())| file.lines(grammar, i)))?;
        if file.terms.is_empty() {
            let error = Error::new(ErrorKind::Syntax, "there are definitions, but no term");
            return Err(error
                .at(Span::new(source.trim_end().len(), source.trim_end().len()))
                .with_help("add a line with the term to reduce"));
        }
        let (defined, mut warnings) = (grammar.defined.borrow(), grammar.warnings.take());
        for (x, span) in grammar.free.take().into_iter().filter(|(x, _)| defined.contains_key(x)) {
            let help = "a definition holds from the next line on, so recursion needs a fixed-point combinator";
            warnings.warn(span, format!("`{x}` is not defined yet, so here it is a free name"), help);
        }
        file.normal_forms.sort_by_key(|(name, _)| *name);
        Ok(File { warnings: Warning::first_few(warnings.all), ..file })
    }

    fn lines<'s>(&mut self, grammar: &Grammar<'s>, mut i: &'s str) -> Parsed<'s, ()> {
        let (source, mut margin) = (grammar.lex.source(), None);
        loop {
            let next = grammar.lex.peek(i)?;
            if next.kind == Kind::End || margin.is_some() && !grammar.is_on_a_new_line(i, next) {
                return Ok((i, ()));
            }
            let indent = source[..next.span.range().start].chars().rev().take_while(|&c| c == ' ' || c == '\t').count();
            if indent > *margin.get_or_insert(indent) {
                let help = "to go on with the term above, put brackets around the whole of it";
                grammar.warnings.borrow_mut().warn(next.span, "this line is indented, but it is a new term", help);
            }
            margin = margin.min(Some(indent));
            grammar.warnings.borrow_mut().used.clear();
            i = match header(grammar, i) {
                Some((rest, name, parameters)) => self.definition(grammar, name, &parameters, rest)?.0,
                None => grammar.placed(i, true).map(|(rest, term)| (rest, self.terms.push(term)))?.0,
            };
        }
    }

    fn definition<'s>(
        &mut self,
        grammar: &Grammar<'s>,
        name: Token<'s>,
        parameters: &[Token<'s>],
        i: &'s str,
    ) -> Parsed<'s, ()> {
        let (i, t) = grammar.function(parameters, i, true)?;
        // Each definition can double the one before.
        let meter = Meter::for_program(&Limits::default(), grammar.lex.source().len());
        meter.check_size("this definition", t.size()).map_err(|error| fail(error.at(name.span)))?;
        self.normal_forms.retain(|(earlier, _)| *earlier != name.name());
        self.normal_forms
            .extend(normalize(&t, &Limits::default().with_fuel(50_000)).map(|normal| (name.name(), normal)));
        grammar.defined.borrow_mut().insert(name.name(), t);
        Ok((opt(grammar.lex.tag(";")).parse(i)?.0, ()))
    }
}

/// The name and the parameters, if this line is a definition.
fn header<'s>(grammar: &Grammar<'s>, i: &'s str) -> Option<(&'s str, Token<'s>, Vec<Token<'s>>)> {
    let name = grammar.lex.token_if(|token| grammar.is_name(token) || token.kind == Kind::Number);
    let equals = grammar.lex.token_if(|token| token.is("=") || token.is(":="));
    let on_this_line = |i| match grammar.name(i)? {
        (_, x) if grammar.is_on_a_new_line(i, x) => Err(nom::Err::Error(rungs_syntax::internal::tokens::Fault::Absent)),
        parameter => Ok(parameter),
    };
    let (rest, (name, parameters, _)) = (name, many0(on_this_line), equals).parse(i).ok()?;
    Some((rest, name, parameters))
}
