//! Reading: from the words of an exercise to its terms, environments and types.
//!
//! A reading is chosen by form: brackets, spacing, scope and types. Nothing here evaluates a term, so none can be chosen for
//! making a claim true.

mod abbreviations;
mod chain;
mod conditions;
mod definitions;
pub(crate) mod environment;
mod equals;
mod letters;
mod links;
mod membership;
mod page;
mod respell;
mod tree;
pub(crate) mod types;

use rungs_syntax::internal::working::{Claim, PartReader, Shown, is_built_in};
use rungs_syntax::{Error, ErrorKind, Expr, Name, Reader, Result, Span, Stage};

use crate::clean::latex;
use crate::exercise::Substitution;
use crate::notation::LAMBDAS;
use crate::words::{Kind, Role, Word, joined};
pub(crate) use chain::chain;
use environment::Environment;
pub(crate) use page::Page;
use respell::{Conventions, Respelling};
pub(crate) use tree::tree;
use types::Scheme;

/// The words that mean something of their own in working, unless the exercise binds them.
const SPECIAL: &str = "eval closure BOOM Just Nothing ClosureV Error error stuck undefined";

/// The reading of one exercise.
pub(crate) struct Reading {
    pub(crate) page: Page,
    /// Each choice that was made between two readings.
    pub(crate) choices: Vec<&'static str>,
    /// Whether it is about integers, as another course's work is that shows a negative number.
    pub(crate) has_integers: bool,
    parts: PartReader,
    conventions: Conventions,
    /// Whether a term of the current line shows a substitution. It is reset when the line is done.
    substitution: Substitution,
    /// Whether it has had a defined name in it. This is reset too.
    has_unfolded: bool,
    /// Each defined name, with the term that it stands for.
    definitions: Vec<(Name, Expr)>,
    /// Whether a definition leaves it open what one step is.
    has_unclear_steps: bool,
}

impl Reading {
    pub(crate) fn new<'w>(reader: &Reader, all: impl Iterator<Item = &'w [Word]> + Clone) -> Reading {
        let words = || all.clone().flatten();
        let is_bound = |three: &&[Word]| {
            three[1].is_a_name() && (three[0].is("bind let rec var") || three[0].is(LAMBDAS))
                || three[1].is_a_name() && three[0].is("[ , (") && three[2].is(": ,") && is_built_in(&three[1].text)
        };
        let bound: std::collections::HashSet<_> =
            all.clone().flat_map(|line| line.windows(3)).filter(is_bound).map(|run| run[1].text.clone()).collect();
        let is_of_the_calculus = |word: &Word| {
            word.is_a_name() && !is_built_in(&word.text)
                || word.role != Role::Part
                || word.is(LAMBDAS)
                || word.is("( ) . -> in [ ] { } / := ↦ *")
        };
        let conventions = Conventions {
            is_pure: words().all(is_of_the_calculus) && words().any(|word| word.is(LAMBDAS)),
            has_variables: words().any(|word| word.is("var")),
            bound,
        };
        // A line may have as a name what only an earlier line binds.
        let is_kept = |x: &&String| {
            crate::notation::is_among(x, SPECIAL)
                || is_built_in(x)
                    && all
                        .clone()
                        .flat_map(|line| line.windows(3))
                        .any(|run| run[1].text == **x && run[0].is("[ , (") && run[2].is(": ,"))
        };
        let reader = conventions.bound.iter().filter(is_kept).fold(reader.clone(), |reader, x| reader.with_bound(&**x));
        // No program here needs a `try` to have a `raise`, as it does for `run`.
        let raises =
            all.clone().flat_map(|line| line.windows(2)).any(|pair| pair[0].is("raise") && pair[1].starts_a_term());
        let is_a_word = raises && !conventions.is_pure && !conventions.bound.contains("raise");
        let reader = if is_a_word { reader.with_stage(Stage::Control) } else { reader };
        let parts = PartReader::new(reader, &all.clone().map(joined).collect::<Vec<_>>().join(" "));
        Reading {
            page: Page::default(),
            choices: Vec::new(),
            has_integers: false,
            parts,
            conventions,
            substitution: Substitution::None,
            has_unfolded: false,
            definitions: Vec::new(),
            has_unclear_steps: false,
        }
    }

    fn choose(&mut self, choice: &'static str) {
        if !self.choices.contains(&choice) {
            self.choices.push(choice);
        }
    }

    fn refusal(&mut self, words: &[Word], why: impl Into<String>) -> Error {
        Error::new(ErrorKind::Syntax, why).at(self.page.place(words))
    }

    /// Refuses what could only be guessed at.
    fn require_whole(&mut self, words: &[Word]) -> Result<()> {
        if let Some(n) = words.iter().position(|word| word.is("⊣")) {
            return Err(self
                .refusal(&words[n..], "we do not check constraints")
                .with_help("solve them, and write the types that they give"));
        }
        let Some(n) = words.iter().position(|word| word.is("… ?") || word.text.starts_with(latex::UNKNOWN)) else {
            return Ok(());
        };
        Err(match words.get(n..n + 2).filter(|_| !words[n].is("… ?")) {
            Some(command) => self
                .refusal(command, format!("we do not know the LaTeX command `\\{}`", command[1].text))
                .with_help("write what it stands for"),
            None => self
                .refusal(&words[n..=n], "this leaves something out, and so cannot be checked")
                .with_help("write it out in full; to leave out whole steps, write nothing"),
        })
    }

    /// A type is judged without its `∀`, which is sound only if the `context` assumes nothing of the quantified variables.
    fn require_generalisable(&mut self, scheme: &Scheme, context: &[Scheme], words: &[Word]) -> Result<()> {
        if scheme.quantified.iter().any(|&variable| context.iter().any(|assumed| assumed.has_free(variable))) {
            let why = "the context has a variable that this quantifies, and so fixes it";
            return Err(Error::new(ErrorKind::Invalid, why).at(self.page.place(words)));
        }
        Ok(())
    }

    /// Takes the exercise to be about integers, if it has a negative number.
    fn allow_negatives(&mut self, words: &[Word]) {
        let is_negative = |run: &[Word]| !run[0].ends_a_term() && run[1].is("-") && run[2].kind == Kind::Number;
        if words.windows(3).any(is_negative) || matches!(words, [minus, _, ..] if minus.is("-")) {
            self.has_integers = true;
        }
    }

    /// A term, or a word for an error.
    fn claim(&mut self, words: &[Word]) -> Result<Claim> {
        let mut respelling = Respelling::new(&self.conventions);
        if self.parts.reads_trees() {
            respelling.words = words.to_vec()
        } else {
            respelling.term(words)
        }
        self.substitution = self.substitution.max(respelling.substitution);
        let start = self.page.write(&respelling.words);
        match self.parts.claim(&self.page.text, start)? {
            Claim::Term(t) => self.unfolded(t).map(Claim::Term),
            claim => Ok(claim),
        }
    }

    /// An environment or a context, in the order in which it is written.
    fn shown(&mut self, words: &[Word]) -> Result<Shown> {
        let (Some(first), Some(last)) = (words.first(), words.last()) else { return Ok(Shown::default()) };
        let Some(environment) = Environment::of(words) else {
            return Err(self
                .refusal(words, "this is no environment or context that we can read")
                .with_help("write its bindings as in `x = 1, y = 2`, or `x : int, y : bool`"));
        };
        let as_a_type = |(x, value): &(&Word, &[Word])| Some((Name::from(&*x.text), Claim::Type(types::whole(value)?)));
        let types: Option<Vec<_>> = environment.bindings.iter().map(as_a_type).collect();
        if let Some(entries) = types.filter(|_| environment.bindings.iter().all(|(x, _)| x.kind == Kind::Name)) {
            return Ok(Shown { span: self.page.place(words), entries });
        }
        let mut respelling = Respelling::new(&self.conventions);
        respelling.environment(&environment, first, last);
        let start = self.page.write(&respelling.words);
        self.parts.environment(&self.page.text, start)
    }
}

/// The error for a text with no claim in it.
pub(crate) fn no_step(span: Span) -> Error {
    let error = Error::new(ErrorKind::Syntax, "there is no step to check").at(span);
    error.with_help("claim one with `=>` or `==`, as in `1 + 1 == 2`; `rungs run` gives a value")
}
