//! Names as other programs write them inside quotes.

use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_while_m_n};
use nom::character::complete::{one_of, u32 as decimal};
use nom::combinator::{all_consuming, map_opt, value};
use nom::multi::{many0, many1};
use nom::sequence::preceded;

use crate::parse::lex::{Parsed, Token};

/// The text of a token, with any escapes undone.
pub(super) fn unescaped_text(token: Token<'_>) -> Cow<'_, str> {
    if token.text.contains('\\')
        && let Ok((_, text)) = unescape(token.text)
    {
        return text.into();
    }
    token.text.into()
}

/// Undoes the escapes that JSON writers (`\u03b1`, `\/`) and Haskell's `show` (`\945`, `\&`) put in a name.
pub(super) fn unescape(text: &str) -> Parsed<'_, String> {
    let hex = take_while_m_n(4, 4, |c: char| c.is_ascii_hexdigit());
    let unit = map_opt(preceded(tag("\\u"), hex), |hex| u16::from_str_radix(hex, 16).ok());
    let piece = alt((
        is_not("\\").map(String::from),
        map_opt(many1(unit), |units| String::from_utf16(&units).ok()),
        map_opt(preceded(tag("\\"), decimal), |code| char::from_u32(code).map(String::from)),
        value(String::new(), tag("\\&")),
        preceded(tag("\\"), one_of("/\"\\")).map(String::from),
    ));
    all_consuming(many0(piece)).map(|pieces| pieces.concat()).parse(text)
}
