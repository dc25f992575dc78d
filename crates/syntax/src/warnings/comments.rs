//! Comment markers that were meant as operators.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::{MAX_WARNINGS, Warning};
use crate::parse::lex::{Kind, Lexer, Lexicon, Token};
use crate::{Expr, Span};

pub(super) fn find(source: &str, terms: &[&Expr]) -> Vec<Warning> {
    let start = terms.first().map_or(source.len(), |t| t.span().range().start);
    let Some(text) = source.get(start..).filter(|text| ["--", "#", "(*)"].iter().any(|it| text.contains(it))) else {
        return Vec::new();
    };
    let lex = Lexer::new(source, Lexicon::Ladder);
    let names = LazyCell::new(|| {
        lex.tokens(text).filter(|it| it.kind == Kind::Word).map(|it| it.text).collect::<FxHashSet<_>>()
    });
    lex.tokens(text)
        .filter_map(|token| comment_after(source, token, &|word| names.contains(word)))
        .take(MAX_WARNINGS)
        .collect()
}

/// A warning if the comment right after `token` looks as if it was meant as code.
fn comment_after(source: &str, token: Token<'_>, is_a_name: &dyn Fn(&str) -> bool) -> Option<Warning> {
    let after = &source[token.span.range().end..];
    // A `-->`, meant as the arrow of a step, counts even at the start of the next line.
    let is_a_step = after.trim_start().starts_with("-->");
    let comment = if is_a_step { after.trim_start() } else { after.trim_start_matches([' ', '\t']) };
    let (marker, text) =
        ["--", "#", "(*)"].into_iter().find_map(|marker| Some((marker, comment.strip_prefix(marker)?)))?;
    let (text, at) = (text.lines().next().unwrap_or("").trim_end(), source.len() - comment.len());
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    // A real comment usually has a second word that is neither a keyword nor one of the program's names.
    let next = rest.split_whitespace().next().filter(|next| next.starts_with(char::is_alphabetic));
    let is_prose = next.is_some_and(|next| !is_a_name(next) && !crate::language::name::is_reserved(next));
    let is_operand = text.starts_with('(') || !is_prose && (word.parse::<u64>().is_ok() || is_a_name(word));
    let touches_token = comment.len() == after.len() && !token.is(";") && !token.is(";;");
    let help = match marker {
        "(*)" => "`*` is not a function; write `lambda a b in a * b`",
        "--" if text.starts_with('>') => "a program is one term; `rungs check` takes a chain of steps",
        "--" if touches_token
            && token.kind == Kind::Word
            && (text.is_empty() || text.starts_with([';', ')']))
            && !crate::language::name::is_reserved(token.text) =>
        {
            "to take one from a variable, write `x := x - 1`"
        }
        "--" if is_operand || touches_token && text.trim().parse::<u64>().is_ok() => {
            "to subtract a negative number, write `a - (-b)`; before a comment's text, put a space"
        }
        "#" if matches!(word, "1" | "2") && !is_prose => "the sides of a pair `p` are `p.1` and `p.2`",
        "#" if matches!(word, "t" | "f") && !is_prose => "the booleans are `true` and `false`",
        _ => return None,
    };
    let ignored = if marker == "(*)" { "all up to the next `*)`" } else { "the rest of the line" };
    Some(Warning::new(
        Span::new(at, at + marker.len()),
        format!("`{marker}` starts a comment, so {ignored} is ignored"),
        help,
    ))
}
