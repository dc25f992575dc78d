//! What Tab offers: directives, the words of the language, and the names that are defined.

use rungs_syntax::{Construct, Name};
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::directives::HELP;

const KEYWORDS: &str = "bind let rec in lambda if if0 then else true false var while do TNum TBool TUnit TLoc";

#[derive(Default)]
pub(super) struct Completion {
    pub(super) names: Vec<Name>,
}

impl Completion {
    /// Where the last word of `text` starts, and what that could be.
    fn offers(&self, text: &str) -> (usize, Vec<String>) {
        let is_a_directive = text.trim_start().starts_with(':') && !text.trim_start().contains(' ');
        let start = text
            .trim_end_matches(|c: char| c.is_alphanumeric() || "_'".contains(c) || is_a_directive && c == ':')
            .len();
        let directives = HELP.lines().filter_map(|line| line.split(' ').next()).filter(|it| it.starts_with(':'));
        let words = Construct::ALL.iter().map(|it| it.spelling()).filter(|it| it.chars().all(char::is_alphabetic));
        let all = directives.chain(words).chain(KEYWORDS.split(' ')).chain(self.names.iter().map(|x| x.as_str()));
        let fitting = all.filter(|it| start < text.len() && it.starts_with(&text[start..])).map(String::from);
        (start, Vec::from_iter(std::collections::BTreeSet::from_iter(fitting)))
    }
}

impl Completer for Completion {
    type Candidate = String;

    fn complete(&self, line: &str, at: usize, context: &Context<'_>) -> rustyline::Result<(usize, Vec<String>)> {
        if line.starts_with(":load ") {
            let (start, files) = FilenameCompleter::new().complete(line, at, context)?;
            return Ok((start, files.into_iter().map(|it| it.replacement).collect()));
        }
        Ok(self.offers(&line[..at]))
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}
impl Validator for Completion {}
impl Helper for Completion {}

#[test]
fn it_offers_directives_words_and_names() {
    let completion = Completion { names: vec!["delta".into()] };
    assert_eq!(completion.offers(":t"), (0, vec![":trace".into(), ":type".into()]));
    assert_eq!(completion.offers("1 : de"), (4, vec!["delta".into(), "deref".into()]));
}
