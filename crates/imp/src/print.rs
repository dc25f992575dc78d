//! Writing IMP, and its values.

use std::fmt;

use rungs_core::{Shape, Value};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Arith, Expr, Node, Span};
use rustc_hash::FxHashMap;

use crate::Program;

/// Writes until its text is longer than `room`.
pub(crate) struct Writer {
    text: String,
    room: usize,
}

/// The `fun`s of a program by their places, which is how a translated one is known again.
pub(crate) struct Functions(FxHashMap<Span, Expr>);

impl Functions {
    pub(crate) fn of(program: &Expr) -> Functions {
        Functions(
            program.walk().filter(|t| matches!(t.node(), Node::Lambda(..))).map(|t| (t.span(), t.clone())).collect(),
        )
    }
}

impl Writer {
    pub(crate) fn fill(room: usize, write: impl FnOnce(&mut Writer)) -> String {
        let mut writer = Writer { text: String::new(), room };
        write(&mut writer);
        if writer.text.chars().count() > room {
            writer.text.chars().take(room).chain(['…']).collect()
        } else {
            writer.text
        }
    }

    pub(crate) fn value(&mut self, value: &Value, functions: &Functions) {
        match (value.shape(), value.function().ok().and_then(|f| functions.0.get(&f.lambda().span()))) {
            _ if self.text.len() / 4 > self.room => {}
            (Shape::Pair(a, b), _) => deep(|| {
                for (before, side) in [("(", a), (", ", b)] {
                    self.text += before;
                    self.value(side, functions);
                }
                self.text += ")";
            }),
            (_, Some(function)) => self.term(function, 0),
            _ => self.text += &value.to_string(),
        }
    }

    /// `t`, in brackets if it binds less tightly than `level`: 1 for a sum, 2 for a product, 3 for the rest.
    pub(crate) fn term(&mut self, t: &Expr, level: u8) {
        let (own, pieces): (u8, &[(&str, &Expr, u8)]) = match t.node() {
            _ if self.text.len() / 4 > self.room => return,
            Node::Arith(Arith::Plus, a, b) => (1, &[("", a, 1), (" + ", b, 2)]),
            Node::Arith(_, a, b) => (2, &[("", a, 2), (" * ", b, 3)]),
            Node::Pair(a, b) => (3, &[("(", a, 0), (", ", b, 0)]),
            Node::Fst(p) | Node::Snd(p) => (3, &[("", p, 3)]),
            Node::Lambda(x, _, body) => (3, &[(&format!("fun {x} {{ "), body, 0)]),
            Node::Assign(x, e) => (3, &[("", x, 0), (" = ", e, 0)]),
            Node::Seq(a, b) => (3, &[("", a, 0), ("; ", b, 0)]),
            Node::If(test, yes, no) => (3, &[("if ", test, 0), (" { ", yes, 0), (" } else { ", no, 0)]),
            Node::While(test, body) => (3, &[("while ", test, 0), (" { ", body, 0)]),
            Node::App(f, a) => (3, &[("", f, if f.node().binder().is_some() { 4 } else { 3 }), ("(", a, 0)]),
            Node::Id(x) => return self.text += x.as_str(),
            _ => return self.text += &t.to_string(),
        };
        self.text += if own < level { "(" } else { "" };
        for (before, part, level) in pieces {
            self.text += before;
            deep(|| self.term(part, *level));
        }
        self.text += match t.node() {
            Node::Pair(..) | Node::App(..) => ")",
            Node::Fst(_) => ".1",
            Node::Snd(_) => ".2",
            Node::Lambda(..) | Node::If(..) | Node::While(..) => " }",
            _ => "",
        };
        self.text += if own < level { ")" } else { "" };
    }
}

pub(crate) fn brief(statement: &Expr) -> String {
    Writer::fill(60, |writer| writer.term(statement, 0))
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Writer::fill(usize::MAX, |writer| writer.term(&self.0, 0)))
    }
}
