//! Reading what a student says that a program comes to.

use rungs_diagnosis::Answer;
use rungs_syntax::internal::type_with_variables;
use rungs_syntax::internal::working::{Claim, PartReader};
use rungs_syntax::{Error, ErrorKind, Expr, Reader, Result, Type};

use crate::question::Outcome;

const FAILS: [&str; 10] =
    ["error", "an error", "fails", "it fails", "stuck", "boom", "none", "no type", "type error", "it has no type"];
const ENDLESS: [&str; 5] = ["never ends", "it never ends", "loops", "infinite loop", "diverges"];
const FUNCTION: [&str; 4] = ["function", "a function", "closure", "a closure"];
/// Other courses' names for our types, in small letters.
const TYPES: [(&str, &[&str]); 4] = [
    ("TNum", &["tnum", "int", "num", "nat", "number", "integer"]),
    ("TBool", &["tbool", "bool", "boolean"]),
    ("TUnit", &["tunit", "unit"]),
    ("TLoc", &["tloc", "loc", "ref"]),
];

/// A short answer.
#[derive(Debug)]
pub(crate) enum Reply {
    Term(Expr),
    Type(Type),
    /// Some function, with no more said.
    Function,
    Fails,
    Endless,
}

impl Reply {
    /// A term, or a few words. The error says why it is neither.
    pub(crate) fn term(text: &str, reader: &Reader) -> Result<Reply> {
        if let Some(reply) = Reply::in_words(text) {
            return Ok(reply);
        }
        // No program has a location such as `<loc 0>`, but working does.
        let mut parts = PartReader::new(reader.clone(), text);
        match (reader.read(text), parts.claim(text, 0)) {
            (Err(_), Ok(Claim::Term(t))) if parts.inserts.is_empty() => Ok(Reply::Term(t)),
            (read, _) => read.map(Reply::Term),
        }
    }

    /// A type, or a few words.
    pub(crate) fn ty(text: &str) -> Result<Reply> {
        let in_our_words = |piece: &str| {
            let word = piece.trim_end_matches(|c: char| !c.is_alphabetic());
            let ours = TYPES.iter().find(|(_, others)| others.contains(&&*word.to_lowercase()));
            ours.map_or(piece.into(), |(ours, _)| piece.replacen(word, ours, 1))
        };
        let ours: String =
            text.replace('\'', "").split_inclusive(|c: char| !c.is_alphabetic()).map(in_our_words).collect();
        match Reply::in_words(text) {
            Some(Reply::Fails) => Ok(Reply::Fails),
            _ => type_with_variables(&ours).map(Reply::Type).map_err(|error| {
                let help = "a type is like `TNum`, `TBool` or `TNum -> TBool`";
                Error::new(ErrorKind::Syntax, format!("that is not a type: {}", error.message())).with_help(help)
            }),
        }
    }

    fn in_words(text: &str) -> Option<Reply> {
        match &*text.trim().trim_end_matches('.').to_lowercase() {
            words if FAILS.contains(&words) => Some(Reply::Fails),
            words if ENDLESS.contains(&words) => Some(Reply::Endless),
            words if FUNCTION.contains(&words) => Some(Reply::Function),
            _ => None,
        }
    }

    /// As the model of a mistake would say it.
    pub(crate) fn answer(&self) -> Answer {
        match self {
            Reply::Term(t) => Outcome::Value(t.clone()).answer(),
            Reply::Type(ty) => ty.clone().into(),
            Reply::Function => Answer::Function,
            Reply::Fails => Answer::Error,
            Reply::Endless => Answer::Hang,
        }
    }
}
