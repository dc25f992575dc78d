//! Types, as ML, Haskell, the textbooks and this project write them.
//!
//! ```text
//! type    = product [ "->" type ]
//! product = applied [ "*" product ]
//! applied = atom { "list" | "ref" }
//! atom    = base | variable | ( "List" | "Ref" | "TLoc" ) atom | "(" [ type [ "," type ] ] ")" | "[" type "]"
//! ```

use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Name, Type, TypeNode};

use crate::notation::{BASE_TYPES, look_up};
use crate::words::{Word, find};

/// No type opens with more brackets. To look past any number would take quadratic time on a text of them.
const MOST_BRACKETS: usize = 64;

pub(super) const HELP: &str = "the types are `int`, `bool`, `unit`, `A -> B`, `A * B`, `A list` and `A ref`";

const OF_A_LIST: &str = "List";
const OF_A_CELL: &str = "Ref TLoc LocT";

/// A type that may be used at any choice of its `quantified` variables.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scheme {
    pub(crate) quantified: Vec<usize>,
    pub(crate) ty: Type,
}

impl Scheme {
    /// Whether it has this variable, and does not quantify it.
    pub(crate) fn has_free(&self, variable: usize) -> bool {
        fn has(ty: &Type, variable: usize) -> bool {
            deep(|| match ty.node() {
                TypeNode::Var(n) => *n == variable,
                TypeNode::Fun(a, b) | TypeNode::Pair(a, b) => has(a, variable) || has(b, variable),
                TypeNode::List(a) | TypeNode::Loc(a) => has(a, variable),
                _ => false,
            })
        }
        !self.quantified.contains(&variable) && has(&self.ty, variable)
    }
}

/// The type that all of `words` are.
pub(crate) fn whole(words: &[Word]) -> Option<Type> {
    longest(words).filter(|(_, length)| *length == words.len()).map(|(ty, _)| ty)
}

/// `∀a b. T`, `'a 'b. T`, or just `T`.
pub(crate) fn scheme(mut words: &[Word]) -> Option<Scheme> {
    let mut quantified = Vec::new();
    while let Some(dot) = find(words, ".") {
        for word in words[..dot].iter().filter(|word| !word.is("∀ forall ,")) {
            quantified.push(variable(word)?);
        }
        words = &words[dot + 1..];
    }
    Some(Scheme { quantified, ty: whole(words)? })
}

/// The type that `words` start with, and how many of them it takes.
pub(crate) fn longest(words: &[Word]) -> Option<(Type, usize)> {
    joined_by(words, "->", &|words| joined_by(words, "*", &applied, TypeNode::Pair), TypeNode::Fun)
}

/// [`longest`], but it ends at an arrow that a term could follow, as in `\x:Int -> x`.
pub(crate) fn annotation(words: &[Word]) -> Option<(Type, usize)> {
    let before_a_term = |&n: &usize| words[n].is("->") && !is_plainly_next(&words[n + 1..]);
    longest(&words[..crate::words::outermost(words).find(before_a_term).unwrap_or(words.len())])
}

/// Whether some word of a type shows it to be no term.
pub(crate) fn is_plain(words: &[Word]) -> bool {
    words.iter().any(|word| {
        word.is("->")
            || word.is("list ref")
            || is_only_a_type(word)
            || word.text.starts_with(|c: char| c.is_alphabetic() && !c.is_ascii_lowercase())
    })
}

/// Whether a type starts here that could be no term.
pub(crate) fn is_plainly_next(words: &[Word]) -> bool {
    words
        .iter()
        .take(MOST_BRACKETS)
        .find(|word| !word.is("( ["))
        .is_some_and(|word| is_only_a_type(word) || word.is("α β γ σ τ"))
}

fn is_only_a_type(word: &Word) -> bool {
    look_up(BASE_TYPES, &word.text).is_some()
        || word.is(OF_A_LIST)
        || word.is(OF_A_CELL)
        || word.text.starts_with(['\'', '’'])
}

type Parser<'p> = &'p dyn Fn(&[Word]) -> Option<(Type, usize)>;

/// Operands with a `sign` between them, which groups to the right.
fn joined_by(
    words: &[Word],
    sign: &str,
    operand: Parser<'_>,
    node: fn(Type, Type) -> TypeNode,
) -> Option<(Type, usize)> {
    let (left, n) = operand(words)?;
    let right = words
        .get(n)
        .filter(|word| word.is(sign))
        .and_then(|_| deep(|| joined_by(&words[n + 1..], sign, operand, node)));
    Some(right.map_or((left.clone(), n), |(right, more)| (node(left, right).into(), n + 1 + more)))
}

fn applied(words: &[Word]) -> Option<(Type, usize)> {
    let (mut ty, mut n) = atom(words)?;
    while let Some(word) = words.get(n).filter(|word| word.is("list ref")) {
        (ty, n) = (if word.is("list") { TypeNode::List(ty) } else { TypeNode::Loc(ty) }.into(), n + 1);
    }
    Some((ty, n))
}

fn atom(words: &[Word]) -> Option<(Type, usize)> {
    let (first, rest) = words.split_first()?;
    let is_at = |n: usize, sign| rest.get(n).is_some_and(|word| word.is(sign));
    let (node, length) = deep(|| match look_up(BASE_TYPES, &first.text) {
        Some(base) => Some((base.clone(), 0)),
        None if first.is(OF_A_LIST) => atom(rest).map(|(ty, n)| (TypeNode::List(ty), n)),
        None if first.is(OF_A_CELL) => atom(rest).map(|(ty, n)| (TypeNode::Loc(ty), n)),
        None if first.is("[") => {
            longest(rest).filter(|(_, n)| is_at(*n, "]")).map(|(ty, n)| (TypeNode::List(ty), n + 1))
        }
        None if first.is("(") => {
            let (ty, n) = joined_by(rest, ",", &longest, TypeNode::Pair)?;
            is_at(n, ")").then(|| (ty.node().clone(), n + 1))
        }
        None => Some((TypeNode::Var(variable(first)?), 0)),
    })?;
    Some((node.into(), 1 + length))
}

/// A variable is one letter, perhaps with a quote before it or an index after. The small letters keep their names when printed.
fn variable(word: &Word) -> Option<usize> {
    let name = word.text.trim_start_matches(['\'', '’']);
    let mut letters = name.chars().filter(|c| c.is_alphabetic());
    let letter =
        letters.next().filter(|_| word.is_a_name() && (letters.next().is_none() || name != word.text))? as usize;
    const ALPHABET: usize = 26;
    Some(match name.chars().collect::<Vec<_>>()[..] {
        ['a'..='z'] => letter - 'a' as usize,
        ['A'..='Z'] => ALPHABET + letter - 'A' as usize,
        ['α'..='ω'] => 2 * ALPHABET + letter - 'α' as usize,
        _ => 3 * ALPHABET + Name::from(name).id() as usize,
    })
}

/// `ty` as the grammar of terms reads it in an annotation.
pub(crate) fn spelt(ty: &Type) -> String {
    deep(|| match ty.node() {
        TypeNode::Var(n) => format!("TVar{n}"),
        TypeNode::Fun(a, b) => format!("({} -> {})", spelt(a), spelt(b)),
        TypeNode::Pair(a, b) => format!("({}, {})", spelt(a), spelt(b)),
        TypeNode::List(a) => format!("[{}]", spelt(a)),
        TypeNode::Loc(a) => format!("(TLoc {})", spelt(a)),
        _ => ty.to_string(),
    })
}
