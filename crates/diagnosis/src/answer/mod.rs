//! What an interpreter says of a program, with all that may fairly differ left out.

mod read;

use std::fmt;

use rungs_core::{Shape, Value};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Num, Type, TypeNode};

/// So many characters of a line that cannot be read are enough to show what it is.
const MAX_QUOTED_CHARS: usize = 200;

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
/// use rungs_diagnosis::{Answer, Judge};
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
    /// What a line of output means: a plain answer, or one as Haskell, OCaml or Racket prints it.
    pub fn read(line: &str, judge: Judge) -> Answer {
        read::answer(line, judge)
            .unwrap_or_else(|| Answer::Unreadable(line.trim().chars().take(MAX_QUOTED_CHARS).collect()))
    }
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
