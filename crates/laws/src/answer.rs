//! What an interpreter says of a program, with all that may fairly differ left out.

use std::fmt;

use rungs_core::{Shape, Value};
use rungs_syntax::internal::deep;
use rungs_syntax::{Node, Notation, Num, Reader, Type, TypeNode};

/// What is being graded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Judge {
    /// An evaluator.
    #[default]
    Value,
    /// A type checker.
    Type,
}

/// One answer. All errors are alike, and so are all functions and all locations.
///
/// ```
/// use rungs_laws::{Answer, Judge};
///
/// assert_eq!(Answer::read("Just (NumV 5)", Judge::Value), Answer::from(5));
/// assert_eq!(Answer::read("Nothing", Judge::Value), Answer::from(None::<bool>));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// This number.
    Num(Num),
    /// This boolean.
    Bool(bool),
    /// Some function.
    Function,
    /// Some location.
    Loc,
    /// This type.
    Type(Type),
    /// Some type with a variable in it. Those have no spelling that every checker shares.
    OpenType,
    /// Some error, or a crash.
    Error,
    /// No answer in time.
    Hang,
    /// Something else, as it was written.
    Unreadable(String),
}

impl Answer {
    /// What a line of output means: a plain answer, or one as Haskell's `show` prints it.
    pub fn read(line: &str, judge: Judge) -> Answer {
        let mut text = unbracketed(line);
        while let Some(inner) = ["Just", "Right", "Some", "Ok"].iter().find_map(|word| after_word(text, word)) {
            text = inner;
        }
        let head = text.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty()).unwrap_or("");
        let kind = head.to_lowercase();
        let answer = match (kind.trim_start_matches('v').trim_end_matches("val").trim_end_matches('v'), judge) {
            ("error" | "err" | "nothing" | "none" | "left", _) => Some(Answer::Error),
            (_, Judge::Type) => read_type(text)
                .map(Answer::Type)
                .or_else(|| read_type(&without_variables(text)).map(|_| Answer::OpenType)),
            ("function" | "closure" | "clos" | "lambda" | "fun", _) => Some(Answer::Function),
            ("location" | "loc", _) => Some(Answer::Loc),
            ("num" | "nat" | "int" | "boolean" | "bool", _) => after_word(text, head).and_then(read_literal),
            _ => read_literal(text),
        };
        answer.unwrap_or_else(|| Answer::Unreadable(line.trim().chars().take(200).collect()))
    }
}

fn unbracketed(text: &str) -> &str {
    let mut text = text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    // `(A) -> (B)` starts and ends with brackets that are not a pair.
    let stays_open = |inner: &&str| {
        inner
            .chars()
            .try_fold(0_usize, |open, c| (open + usize::from(c == '(')).checked_sub(usize::from(c == ')')))
            .is_some()
    };
    while let Some(inner) = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(stays_open) {
        text = inner.trim();
    }
    text
}

fn after_word<'t>(text: &'t str, word: &str) -> Option<&'t str> {
    text.strip_prefix(word).filter(|rest| rest.starts_with([' ', '('])).map(unbracketed)
}

fn read_literal(text: &str) -> Option<Answer> {
    text.parse().map(Answer::Num).ok().or_else(|| text.to_lowercase().parse().map(Answer::Bool).ok())
}

/// A type in any notation, which is read as the annotation that it could be.
fn read_type(text: &str) -> Option<Type> {
    let lambdas = [
        (Notation::Notes, format!("lambda x:({text}) in x")),
        (Notation::Haskell, format!("Lambda \"x\" ({text}) Nil")),
        (Notation::Json, format!("[\"Lambda\", \"x\", {text}, [\"Nil\"]]")),
    ];
    lambdas.iter().find_map(|(notation, lambda)| {
        match Reader::new().with_notation(*notation).read(lambda).ok()?.node() {
            Node::Lambda(_, annotation, _) => annotation.clone(),
            _ => None,
        }
    })
}

/// `text` with `TNum` for each `a`, `'a`, `t3` or `TVar 3`.
fn without_variables(text: &str) -> String {
    let is_part = |c: char| c.is_alphanumeric() || c == '\'';
    let piece = |piece: &str| match piece.trim_end_matches(|c| !is_part(c)) {
        word if word.is_empty() || word.starts_with(char::is_uppercase) => piece.to_owned(),
        word => piece.replacen(word, "TNum", 1),
    };
    text.replace("TVar ", "t").split_inclusive(|c| !is_part(c)).map(piece).collect()
}

fn is_ground(ty: &Type) -> bool {
    match ty.node() {
        TypeNode::Fun(a, b) | TypeNode::Pair(a, b) => deep(|| is_ground(a) && is_ground(b)),
        TypeNode::List(a) | TypeNode::Loc(a) => deep(|| is_ground(a)),
        ground => !matches!(ground, TypeNode::Var(_)),
    }
}

impl From<Value> for Answer {
    fn from(value: Value) -> Answer {
        match value.shape() {
            Shape::Num(n) => Answer::Num(n.clone()),
            Shape::Bool(b) => Answer::Bool(b),
            Shape::Function => Answer::Function,
            Shape::Loc(_) => Answer::Loc,
            _ => Answer::Unreadable(value.to_term().brief()),
        }
    }
}

macro_rules! from_plain_data {
    ($($data:ty),*) => {$(
        impl From<$data> for Answer {
            fn from(data: $data) -> Answer {
                Value::from(data).into()
            }
        }
    )*};
}

from_plain_data!(Num, i32, i64, u32, u64, bool);

impl From<Type> for Answer {
    fn from(ty: Type) -> Answer {
        if is_ground(&ty) { Answer::Type(ty) } else { Answer::OpenType }
    }
}

impl<T: Into<Answer>> From<Option<T>> for Answer {
    fn from(answer: Option<T>) -> Answer {
        answer.map_or(Answer::Error, Into::into)
    }
}

impl<T: Into<Answer>, E> From<Result<T, E>> for Answer {
    fn from(answer: Result<T, E>) -> Answer {
        answer.ok().into()
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Answer::Num(n) => n.fmt(f),
            Answer::Bool(b) => b.fmt(f),
            Answer::Function => f.write_str("function"),
            Answer::Loc => f.write_str("location"),
            Answer::Type(ty) => ty.fmt(f),
            Answer::OpenType => f.write_str("a type with a variable in it"),
            Answer::Error => f.write_str("error"),
            Answer::Hang => f.write_str("no answer: it hangs, and timed out"),
            Answer::Unreadable(line) => write!(f, "an unreadable line: {line:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_an_answer_is_read() {
        let spellings = [
            ("5", "5|Just 5|Just (Num 5)|Just (NumV 5)|Right (Nat 5)|VInt 5| Some(5)\r"),
            ("-5", "-5|Just (-5)|Just (Num (-5))"),
            ("true", "true|True|Just (BooleanV True)|Just (Boolean True)|Right (VBool True)"),
            ("function", "function|<function>|Just (ClosureV \"x\" (Id \"x\") [])|Just (Lambda \"x\" (Num 1))"),
            ("location", "location|<loc 3>|Just (Loc 0)|Just (LocV 1)"),
            ("error", "error|Error: no such name|Nothing|Left \"Just 5\""),
        ];
        for (meaning, lines) in spellings {
            lines
                .split('|')
                .for_each(|line| assert_eq!(Answer::read(line, Judge::Value).to_string(), meaning, "{line}"));
        }
        for line in ["", "5 apples", "Just", "Num", "5.0", "Traceback (most recent call last):"] {
            assert_eq!(Answer::read(line, Judge::Value), Answer::Unreadable(line.into()));
        }
    }

    #[test]
    fn every_spelling_of_a_type_is_read() {
        let lines = [
            "(TNum -> TBool) -> (TLoc TNum)",
            "Just ((TNum :->: TBool) :->: TLoc TNum)",
            "Right ((:->:) ((:->:) TNat TBool) (TLoc TNum))",
            "(TFun (TFun TNum TBool) (TLoc TNum))",
            r#"["TFun", ["TFun", "TNum", "TBool"], ["TLoc", "TNum"]]"#,
        ];
        for line in lines {
            assert_eq!(Answer::read(line, Judge::Type).to_string(), "(TNum -> TBool) -> TLoc TNum", "{line}");
        }
        assert_eq!(Answer::read("Just TNum", Judge::Type).to_string(), "TNum");
        assert_eq!(Answer::read("Just (TNum, TBool)", Judge::Type).to_string(), "(TNum, TBool)");
        for line in ["a", "'a -> TNum", "Just (TVar 0 :->: TNum)", "(TLoc (TFun a TNum))"] {
            assert_eq!(Answer::read(line, Judge::Type), Answer::OpenType, "{line}");
        }
    }
}
