//! The three notations that spell out the tree, for other programs to read.

use super::page::Page;
use super::{Notation, Printer};
use crate::limits::stack::deep;
use crate::{Expr, Name, Node, Type, TypeNode};

pub(super) fn write(page: &mut Page, printer: &Printer, t: &Expr) {
    Writer { notation: printer.notation, infix_arrows: printer.infix_arrows }.term(page, t, true);
}

#[derive(Clone, Copy)]
struct Writer {
    notation: Notation,
    infix_arrows: bool,
}

impl Writer {
    fn term(self, page: &mut Page, t: &Expr, outermost: bool) {
        let node = t.node();
        let haskell = self.notation == Notation::Haskell;
        let bare = haskell && (outermost || matches!(node, Node::Nil | Node::Skip | Node::Bang));
        let fields = |page: &mut Page| {
            if node.binder().is_some() || matches!(node, Node::Num(_) | Node::Boolean(_) | Node::Loc(_) | Node::Id(_)) {
                page.text(if self.notation == Notation::Json { ", " } else { " " });
            }
            match node {
                Node::Num(n) if haskell && n.is_negative() => page.show(format_args!("({n})")),
                // Many JSON readers hold a number in a double, which is exact to 53 bits.
                Node::Num(n) if self.notation == Notation::Json && n.bits() > 53 => page.show(format_args!("\"{n}\"")),
                Node::Num(n) => page.show(n),
                Node::Boolean(b) if haskell => page.text(if *b { "True" } else { "False" }),
                Node::Boolean(b) => page.show(b),
                Node::Loc(l) => page.show(l),
                Node::Id(x) => self.name(page, *x),
                _ => {
                    if let Some(x) = node.binder() {
                        self.name(page, x);
                    }
                }
            }
            if let Node::Lambda(_, Some(ty), _) = node {
                self.ty(page, ty);
            }
            node.for_each(|subterm, _| {
                self.separator(page);
                self.term(page, subterm, false);
            });
        };
        page.term(t, |page| self.constructor(page, node.constructor(), bare, fields));
    }

    fn ty(self, page: &mut Page, ty: &Type) {
        let (head, parts) = match ty.node() {
            TypeNode::Fun(a, b) => (if self.notation == Notation::Haskell { "(:->:)" } else { "TFun" }, vec![a, b]),
            TypeNode::Pair(a, b) => ("TPair", vec![a, b]),
            TypeNode::List(a) => ("TList", vec![a]),
            TypeNode::Loc(a) => ("TLoc", vec![a]),
            _ => ("", Vec::new()),
        };
        self.separator(page);
        match parts.is_empty() {
            false if self.infix_arrows && head == "(:->:)" => self.constructor(page, "", false, |page| {
                deep(|| self.ty(page, parts[0]));
                page.text(" :->:");
                deep(|| self.ty(page, parts[1]));
            }),
            true if self.notation == Notation::Json => page.show(format_args!("\"{ty}\"")),
            true => page.show(ty),
            false => {
                self.constructor(page, head, false, |page| parts.iter().for_each(|part| deep(|| self.ty(page, part))))
            }
        }
    }

    fn constructor(self, page: &mut Page, head: &str, bare: bool, fields: impl FnOnce(&mut Page)) {
        let (open, quote, close) = match self.notation {
            Notation::Json => ("[\"", "\"", "]"),
            _ if bare => ("", "", ""),
            _ => ("(", "", ")"),
        };
        page.open(2);
        page.show(format_args!("{open}{head}{quote}"));
        fields(page);
        page.text(close);
        page.close();
    }

    fn separator(self, page: &mut Page) {
        if self.notation == Notation::Json {
            page.text(",");
        }
        page.space();
    }

    /// Haskell gets ASCII, as from `show`, so that reading it does not depend on the locale.
    fn name(self, page: &mut Page, x: Name) {
        page.text("\"");
        for c in x.as_str().chars() {
            let special = c.is_control() || "\"“”\\".contains(c);
            match self.notation {
                Notation::Haskell if special || !c.is_ascii() => page.show(format_args!("\\{}\\&", u32::from(c))),
                _ if special => page.show(format_args!("\\u{:04x}", u32::from(c))),
                _ => page.show(c),
            }
        }
        page.text("\"");
    }
}
