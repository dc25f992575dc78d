//! The grammar of types.
//!
//! ```text
//! type   = simple [ "->" type ]
//! simple = "TNum" | "TBool" | "TUnit" | "TLoc" simple | "(" type [ "," type ] ")" | "[" type "]"
//! ```

use nom::Parser;
use nom::combinator::opt;
use nom::sequence::{preceded, terminated};

use super::escapes::unescaped_text;
use super::{Grammar, Style};
use crate::parse::lex::{Fault, Kind, Parsed, Token, fail};
use crate::{Type, TypeNode};

impl<'s> Grammar<'s> {
    pub(super) fn ty(&self, i: &'s str) -> Parsed<'s, Type> {
        self.nested(i, || {
            let (i, from) = self.simple_type(i)?;
            // In `\x:TNum -> x` the arrow is the lambda's.
            match opt(self.lex.tag("->")).parse(i)? {
                (rest, Some(_)) if self.style == Style::Judgement || self.type_is_next(rest)? => {
                    let (rest, to) = self.ty(rest)?;
                    Ok((rest, TypeNode::Fun(from, to).into()))
                }
                _ => Ok((i, from)),
            }
        })
    }

    fn simple_type(&self, i: &'s str) -> Parsed<'s, Type> {
        let (i, first) = self.lex.token(i)?;
        if first.kind == Kind::Word
            && let Some(node) = base_type(first.text)
        {
            return Ok((i, node.into()));
        }
        if let Some(n) = self.type_variable(first) {
            return Ok((i, TypeNode::Var(n).into()));
        }
        if first.is("TLoc") || first.is("LocT") {
            let (i, content) = self.nested(i, || self.simple_type(i))?;
            return Ok((i, TypeNode::Loc(content).into()));
        }
        if first.is("[") {
            let (i, element) = terminated(|i| self.ty(i), self.lex.close(first, "]")).parse(i)?;
            return Ok((i, TypeNode::List(element).into()));
        }
        if first.is("(") {
            let second = opt(preceded(self.lex.tag(","), |i| self.ty(i)));
            let (i, (a, b)) = terminated((|i| self.ty(i), second), self.lex.close(first, ")")).parse(i)?;
            return Ok((i, b.map_or(a.clone(), |b| TypeNode::Pair(a, b).into())));
        }
        let help = "the types are `TNum`, `TBool`, `TUnit`, `A -> B`, `(A, B)`, `[A]` and `TLoc A`";
        Err(fail(self.lex.unexpected("a type", first).with_help(help)))
    }

    /// The number of the type variable that `token` spells, if any. In a judgement's type that is a small letter. In
    /// working it is `TVar0`, `TVar1` and so on, since a letter there could be a term.
    fn type_variable(&self, token: Token<'s>) -> Option<usize> {
        if self.inserts.is_some() {
            return token.text.strip_prefix("TVar")?.parse().ok();
        }
        let &[letter @ b'a'..=b'z'] = token.text.as_bytes() else { return None };
        (self.style == Style::Judgement).then_some(usize::from(letter - b'a'))
    }

    pub(super) fn type_is_next(&self, i: &'s str) -> Result<bool, nom::Err<Fault>> {
        let token = self.after_brackets(i)?;
        let next = unescaped_text(token);
        Ok(base_type(&next).is_some()
            || self.inserts.is_some() && self.type_variable(token).is_some()
            || ["TLoc", "LocT", "TFun", "TPair", "TList", ":->:"].contains(&&*next))
    }

    /// The first token that opens no bracket.
    pub(super) fn after_brackets(&self, mut i: &'s str) -> Result<Token<'s>, nom::Err<Fault>> {
        while let (rest, Some(_)) = opt(self.lex.token_if(|token| token.is("(") || token.is("["))).parse(i)? {
            i = rest;
        }
        self.lex.peek(i)
    }
}

pub(super) fn base_type(word: &str) -> Option<TypeNode> {
    match word {
        "TNum" | "TNat" | "Nat" | "NumT" | "Int" => Some(TypeNode::Num),
        "TBool" | "Bool" | "BoolT" => Some(TypeNode::Bool),
        "TUnit" => Some(TypeNode::Unit),
        _ => None,
    }
}
