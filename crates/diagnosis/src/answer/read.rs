//! Reading an answer, however its language prints it.

use rungs_syntax::{Node, Notation, Reader, Type};

use super::{Answer, Judge};

pub(super) fn answer(line: &str, judge: Judge) -> Option<Answer> {
    // OCaml's toplevel says `- : value = Int 5`.
    let mut text =
        unbracketed(line.strip_prefix("- : ").and_then(|rest| rest.split_once(" = ")).map_or(line, |(_, value)| value));
    let wrapped =
        |text| ["Just", "Right", "Some", "some", "Ok", "Success"].iter().find_map(|word| after_word(text, word));
    while let Some(inner) = wrapped(text).or_else(|| if judge == Judge::Value { beside_a_store(text) } else { None }) {
        text = inner;
    }
    let text = text.strip_prefix("#(struct:").and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
    let head = text.split(|c: char| !c.is_alphabetic() && c != '_').find(|word| !word.is_empty()).unwrap_or("");
    let kind = head.to_lowercase().replace('_', "");
    let kind = kind.trim_start_matches("value").trim_start_matches("val").trim_start_matches('v');
    match (kind.trim_end_matches("value").trim_end_matches("val").trim_end_matches('v'), judge) {
        // Nano's closures start with their environment.
        (_, Judge::Value) if text.starts_with("<<") => Some(Answer::Function),
        ("error" | "err" | "nothing" | "none" | "left" | "exception" | "failure", _) => Some(Answer::Error),
        (_, Judge::Type) => {
            read_type(text).map(Answer::Type).or_else(|| read_type(&without_variables(text)).map(|_| Answer::OpenType))
        }
        ("function" | "closure" | "clos" | "clo" | "lambda" | "lam" | "fun" | "procedure" | "proc", _) => {
            Some(Answer::Function)
        }
        ("location" | "loc" | "box" | "ref", _) => Some(Answer::Loc),
        ("num" | "number" | "nat" | "int" | "boolean" | "bool", _) => {
            after_word(text, head).map(field).and_then(literal)
        }
        _ => literal(text),
    }
}

/// The value in a pair of a store and a value, such as the `NumV 2` of `([(0,NumV 1)],NumV 2)`.
fn beside_a_store(text: &str) -> Option<&str> {
    let mut open = 0;
    let parts = text.split(|c| {
        open += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        open == 0 && c == ','
    });
    let is_store = |part: &&str| {
        ["[", "{", "fromList", "Sto"].iter().any(|opening| part.starts_with(opening))
            || part.starts_with('(') && part.contains(',')
    };
    let (stores, values): (Vec<_>, Vec<_>) = parts.map(str::trim).partition(is_store);
    if let ([_], [value]) = (&stores[..], &values[..]) { Some(unbracketed(value)) } else { None }
}

/// The `77` of `{n = 77}`.
fn field(text: &str) -> &str {
    let inside = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')?.split_once(['=', ':']));
    inside.map_or(text, |(_, value)| unbracketed(value))
}

fn literal(text: &str) -> Option<Answer> {
    match &*text.to_lowercase() {
        "true" | "#t" | "#true" => Some(Answer::Bool(true)),
        "false" | "#f" | "#false" => Some(Answer::Bool(false)),
        digits => digits.parse().map(Answer::Num).ok(),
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

/// A type in any notation. It is parsed as the annotation of a dummy lambda.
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
