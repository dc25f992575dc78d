//! Terms, values, environments and stores in a bounded amount of text. A closure shows its environment, as in
//! `<[c:42], lambda x in c * x>`; those nest, so every writer here stops when its room is used up.

use rungs_core::eval::Binding;
use rungs_core::{Env, Scope, Shape, Value};
use rungs_syntax::{Construct, Expr, Node, Printer};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// How many closures deep an environment is spelt out.
const NESTING: usize = 2;

pub(crate) fn term(t: &Expr, room: usize) -> String {
    Printer::new().for_a_part().with_cut(room).print(t)
}

/// `text`, ending in `…` if it is wider than `room`.
pub(crate) fn clip(text: &str, room: usize) -> String {
    if text.width() <= room { text.into() } else { format!("{}…", wrap(text, room.saturating_sub(1))[0]) }
}

/// `text` in lines no wider than `room`, broken after a space where there is one.
pub(crate) fn wrap(mut text: &str, room: usize) -> Vec<&str> {
    let mut lines = Vec::new();
    loop {
        let mut width = 0;
        let overflows = |&(n, c): &(usize, char)| {
            width += c.width().unwrap_or(0);
            width > room && n > 0
        };
        let Some((end, _)) = text.char_indices().find(overflows) else { break };
        let end = text[..end].rfind(' ').filter(|&space| space > end / 2).map_or(end, |space| space + 1);
        lines.push(text[..end].trim_end());
        text = &text[end..];
    }
    lines.push(text);
    lines
}

/// The name of the rule for `t`: `PlusE` or `PlusT`, by its `suffix`.
pub(crate) fn rule(t: &Expr, suffix: &str) -> String {
    match t.node().construct() {
        Construct::App if suffix == "E" => "Beta".into(),
        construct => format!("{construct}{suffix}"),
    }
}

/// Whether the rule for `t` is too plain to tell of.
pub(crate) fn is_literal(t: &Expr) -> bool {
    matches!(t.node(), Node::Num(_) | Node::Boolean(_) | Node::Nil | Node::Skip | Node::Loc(_))
}

/// What an evaluator has as its values.
pub(crate) trait Show: Clone {
    fn show(&self, scope: Scope, room: usize) -> String;
}

impl Show for Expr {
    fn show(&self, _: Scope, room: usize) -> String {
        term(self, room)
    }
}

impl Show for Value {
    fn show(&self, scope: Scope, room: usize) -> String {
        Writer::fill(scope, room, |writer| writer.value(self, NESTING))
    }
}

pub(crate) fn env(env: &Env, scope: Scope, room: usize) -> String {
    Writer::fill(scope, room, |writer| writer.env(env, NESTING))
}

/// `{0:5, 1:true}`
pub(crate) fn store(cells: &[impl Show], scope: Scope, room: usize) -> String {
    let shown: Vec<_> =
        (0..).zip(cells).take(room / 4).map(|(l, v)| format!("{l}:{}", v.show(scope, room / 2))).collect();
    format!("{{{}{}}}", clip(&shown.join(", "), room), if shown.len() < cells.len() { " …" } else { "" })
}

struct Writer {
    text: String,
    scope: Scope,
    room: usize,
}

impl Writer {
    fn fill(scope: Scope, room: usize, write: impl FnOnce(&mut Writer)) -> String {
        let mut writer = Writer { text: String::new(), scope, room };
        write(&mut writer);
        clip(&writer.text, room)
    }

    fn is_full(&self) -> bool {
        self.text.len() > 4 * self.room
    }

    fn value(&mut self, value: &Value, nesting: usize) {
        rungs_syntax::internal::deep(|| match value.shape() {
            _ if self.is_full() => {}
            Shape::Pair(a, b) => self.sequence("(", [a, b].into_iter(), ", ", ")", |it, v| it.value(v, nesting)),
            Shape::Cons(..) => self.list(value, nesting),
            Shape::Num(n) if n.bits() > 4 * self.room => self.text += &format!("(a number of {} bits)", n.bits()),
            _ => match value.function() {
                Ok(closure) => self.closure(closure.env(), &term(closure.lambda(), self.room), nesting),
                Err(_) => self.text += &value.to_string(),
            },
        });
    }

    fn list(&mut self, mut rest: &Value, nesting: usize) {
        let mut items = Vec::new();
        while let Shape::Cons(head, tail) = rest.shape()
            && items.len() < self.room
        {
            items.push(head);
            rest = tail;
        }
        let is_proper = matches!(rest.shape(), Shape::Nil | Shape::Cons(..));
        let (open, between, close) = if is_proper { ("[", ", ", "]") } else { ("(", " : ", ")") };
        items.extend((!is_proper).then_some(rest));
        self.sequence(open, items.into_iter(), between, close, |it, v| it.value(v, nesting));
    }

    fn closure(&mut self, env: &Env, code: &str, nesting: usize) {
        if self.scope == Scope::Dynamic && env.iter().next().is_none() {
            return self.text += &format!("({code})");
        }
        self.text += "<";
        match nesting.checked_sub(1) {
            None if env.iter().next().is_some() => self.text += "[…]",
            less => self.env(env, less.unwrap_or(0)),
        }
        self.text += &format!(", {code}>");
    }

    fn env(&mut self, env: &Env, nesting: usize) {
        self.sequence("[", env.iter(), ", ", "]", |it, (x, binding)| {
            it.text += &format!("{x}:");
            match binding {
                Binding::Value(value) => it.value(value, nesting),
                Binding::Delayed(t, env) => it.closure(env, &format!("{{{}}}", term(t, it.room)), nesting),
                Binding::Fix(lambda) => it.text += &format!("fix ({})", term(lambda, 24)),
                _ => it.text += "?",
            }
        });
    }

    fn sequence<T>(
        &mut self,
        open: &str,
        items: impl Iterator<Item = T>,
        between: &str,
        close: &str,
        write: impl Fn(&mut Self, T),
    ) {
        self.text += open;
        for (n, item) in items.enumerate() {
            if self.is_full() {
                return;
            }
            self.text += if n > 0 { between } else { "" };
            write(self, item);
        }
        self.text += close;
    }
}
