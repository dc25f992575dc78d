//! Chains of steps.
//!
//! ```text
//! chain = term { ( "=>" | "=*>" | "=~>" | "==" ) term }
//! ```

use nom::Parser;
use nom::combinator::map_opt;
use nom::multi::many0;

use super::{Grammar, Link, Reader};
use crate::parse::lex::{Lexer, Lexicon, Token};
use crate::{Error, Expr, Result};

const ARROWS: [(&str, Link); 3] = [("=>", Link::Step), ("=*>", Link::Steps), ("=~>", Link::Normal)];

impl Reader {
    /// Reads a chain such as `1 + 2 + 3 => 3 + 3 =~> 6`: the first term, and each later one with the link to it.
    ///
    /// In a text with an arrow, `==` compares. Otherwise it is a link at the start of a line or, if no line starts
    /// with it, outside all brackets.
    pub fn read_chain(&self, source: &str) -> Result<(Expr, Vec<(Link, Expr)>)> {
        let link_equals = link_equals_offsets(source);
        let hinted = |error: Error| match source.get(error.span().range()) {
            Some("=" | "->") => error.with_help("between two terms, `=>` claims one step and `==` the same outcome"),
            _ => error,
        };
        self.try_each_style(source, source, |grammar| {
            let grammar = Grammar {
                link_equals: link_equals.clone(),
                style: grammar.style,
                keywords: grammar.keywords,
                ..Grammar::new(self, source)?
            };
            let link = map_opt(|i| grammar.lex.token(i), |token| grammar.link(token));
            grammar.lex.finish((|i| grammar.program(i), many0((link, |i| grammar.any_notation(i)))).parse(source))
        })
        .map_err(hinted)
    }
}

impl<'s> Grammar<'s> {
    pub(super) fn link(&self, token: Token<'s>) -> Option<Link> {
        arrow(token).or_else(|| self.link_equals.binary_search(&token.span.range().start).ok().map(|_| Link::Same))
    }
}

fn arrow(token: Token<'_>) -> Option<Link> {
    ARROWS.into_iter().find(|(symbol, _)| token.is(symbol)).map(|(_, link)| link)
}

/// The offsets of the `==` signs that are links and not comparisons, by the rule in [`Reader::read_chain`].
fn link_equals_offsets(source: &str) -> Vec<usize> {
    let (mut first_on_a_line, mut outside, mut depth) = (Vec::new(), Vec::new(), 0);
    for token in Lexer::new(source, Lexicon::Ladder).tokens(source) {
        let start = token.span.range().start;
        match token.text {
            _ if arrow(token).is_some() => return Vec::new(),
            "(" | "[" | "if" | "if0" | "while" => depth += 1,
            ")" | "]" | "else" | "do" => depth -= 1,
            "==" if source[..start].trim_end_matches([' ', '\t']).ends_with('\n') => first_on_a_line.push(start),
            "==" if depth <= 0 => outside.push(start),
            _ => {}
        }
    }
    if first_on_a_line.is_empty() { outside } else { first_on_a_line }
}
