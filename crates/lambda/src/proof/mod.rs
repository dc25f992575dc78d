//! Proofs in the format of Elsa: definitions, and chains of terms with a named step between each two.

mod definitions;
mod explain;
mod parse;
mod reach;
mod results;
mod steps;

use rungs_syntax::internal::budget::Instant;
use rungs_syntax::internal::tokens::{Kind, Lexer, Lexicon};
use rungs_syntax::{Error, ErrorKind, Limits, Name, Result, Warning};
use rustc_hash::FxHashSet;

use definitions::Definitions;
use explain::show;
use parse::{Item, Proof};

/// The verdict on a proof, or on a definition that is at fault.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    /// Its name.
    pub name: Name,
    /// The error's kind is `Invalid`, `Unfinished`, `Duplicate`, `Unbound` or `Limit`.
    pub verdict: Result<()>,
}

/// Marks each proof of a file on its own. It is an error only if the text cannot be read.
///
/// Fuel is for each step. Of the time limit, each proof may take a twelfth, and less once most of it is gone.
///
/// ```
/// use rungs_lambda::{ErrorKind, Limits, check_proofs};
///
/// let marks = check_proofs(r"let id = \x -> x   eval it : id y =b> y", &Limits::default())?;
/// let why = marks[0].verdict.as_ref().unwrap_err();
/// assert_eq!(why.kind(), ErrorKind::Invalid);
/// assert!(why.help().unwrap().contains("=d>"));
/// # Ok::<(), rungs_lambda::Error>(())
/// ```
pub fn check_proofs(source: &str, limits: &Limits) -> Result<Vec<Mark>> {
    let (items, began) = (parse::file(source)?.0, Instant::now());
    let (mut definitions, mut proofs, mut marks) = (Definitions::default(), FxHashSet::default(), Vec::new());
    for (n, item) in items.iter().enumerate() {
        if let Item::Definition { name, span, term, free } = item {
            marks.extend(
                definitions.add(*name, *span, term, free).err().map(|why| (n, Mark { name: *name, verdict: Err(why) })),
            );
        }
    }
    for (n, item) in items.iter().enumerate() {
        let Item::Proof(proof) = item else { continue };
        let verdict = match proofs.insert(proof.name) {
            true => check(proof, &definitions, limits, began),
            false => Err(Error::new(ErrorKind::Duplicate, format!("there is already a proof called `{}`", proof.name))),
        };
        marks.push((n, Mark { name: proof.name, verdict: verdict.map_err(|why| why.at(proof.span)) }));
    }
    marks.sort_by_key(|(n, _)| *n);
    Ok(marks.into_iter().map(|(_, mark)| mark).collect())
}

/// What [`check_proofs`] lets by in `source`, or holds against one proof, and Elsa holds against the whole file.
///
/// ```
/// assert_eq!(rungs_lambda::elsa_warnings(r"eval it : \x. x")[0].help(), "write `->`");
/// ```
pub fn elsa_warnings(source: &str) -> Vec<Warning> {
    let Ok((items, mut warnings)) = parse::file(source) else { return Vec::new() };
    let (mut definitions, mut proofs) = (Definitions::default(), FxHashSet::default());
    for item in &items {
        match item {
            Item::Definition { name, span, term, free } if definitions.add(*name, *span, term, free).is_err() => {
                warnings.elsa_refuses(
                    *span,
                    "a faulty definition, even one that no proof uses",
                    "mend it, or remove it",
                );
            }
            Item::Proof(proof) if !proofs.insert(proof.name) => {
                warnings.elsa_refuses(proof.span, "two proofs of one name", "rename one");
            }
            _ => {}
        }
    }
    let (lexer, mut end) = (Lexer::new(source, Lexicon::Elsa), 0);
    for token in lexer.tokens(source) {
        let gap = &source[end..token.span.range().start];
        if gap.chars().take_while(|c| !"-{".contains(*c)).any(|c| !c.is_whitespace()) {
            warnings.elsa_refuses(
                token.span,
                "an invisible character, such as the one before this",
                "type the line again",
            );
        }
        end = token.span.range().end;
    }
    Warning::first_few(warnings.all)
}

/// Whether `source` has an `eval NAME :` or a `conf NAME :` in it, for text that comes with no file name to go by.
pub fn looks_like_proofs(source: &str) -> bool {
    [Lexicon::Proofs, Lexicon::Elsa].into_iter().any(|lexicon| {
        let mut matched = 0;
        Lexer::new(source, lexicon).tokens(source).any(|token| {
            let goes_on = matched == 1 && token.kind == Kind::Word || matched == 2 && token.is(":");
            matched = if goes_on { matched + 1 } else { usize::from(token.is("eval") || token.is("conf")) };
            matched == 3
        })
    })
}

fn check(proof: &Proof, definitions: &Definitions, limits: &Limits, began: Instant) -> Result<()> {
    definitions.are_sound(&proof.free)?;
    let mut limits = limits.clone();
    let deadline = limits.time.map(|time| Instant::now() + (time / 12).min(time.saturating_sub(began.elapsed()) / 4));
    let (mut last, mut span) = proof.first.clone();
    for link in &proof.links {
        let left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()).as_millis() as u64);
        limits.time = left.map(|millis| std::time::Duration::from_millis(millis + 20));
        span = link.span;
        steps::check(&last, link, definitions, &limits).map_err(|why| why.at(span))?;
        last = link.term.clone();
    }
    let last = definitions.unfold(&last);
    if last.is_normal() || !proof.must_finish {
        return Ok(());
    }
    let next = results::one_step(&last, crate::Strategy::Normal, &limits).ok().flatten();
    let next = next.map_or(String::new(), |next| format!(", to {}", show(&next)));
    let why =
        Error::new(ErrorKind::Unfinished, format!("`{}` ends with a term that can still be reduced{next}", proof.name));
    Err(why.at(span).with_help("an `eval` must end in normal form; go on, or make it a `conf`"))
}
