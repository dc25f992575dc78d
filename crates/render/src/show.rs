//! Terms, values, environments and stores in a bounded amount of text. A closure shows its environment, as in
//! `<[c:42], lambda x in c * x>`; those nest, so every writer here stops when its room is used up.

use rungs_core::elab::{self, Target};
use rungs_core::eval::{Binding, Meaning};
use rungs_core::{Data, Env, Minus, Options, Scope, Shape, Value};
use rungs_syntax::{Construct, Expr, Name, Node, Printer};
use rungs_top::Top;
use rungs_top::internal::Names;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::View;

/// How many closures deep an abridged environment is spelt out.
const NESTING: usize = 2;

pub(crate) fn term(t: &Expr, room: usize) -> String {
    Printer::new().for_a_part().with_cut(room).print(t)
}

/// `t` as the evaluators have it.
pub(crate) fn runnable(t: &Expr, options: &Options) -> Expr {
    elab::run::<Top>(t, Target::Runnable, options.strategy)
}

/// `text`, ending in `…` if it is wider than `room`.
pub(crate) fn clip(text: &str, room: usize) -> String {
    if text.width() <= room { text.into() } else { format!("{}…", wrap(text, room.saturating_sub(1))[0]) }
}

/// `text`, with `…` for its middle if it is wider than `room`. Its last `kept` bytes stay, if they leave room for a start.
pub(crate) fn clip_middle(text: &str, room: usize, kept: usize) -> String {
    let starts = text.char_indices().rev().take(2 * room / 3).map(|(n, _)| n);
    let fits = |start: &usize| text[*start..].width() <= 2 * room / 3 && text.len() - start <= kept.max(room / 4);
    match starts.take_while(fits).last() {
        Some(start) if text.width() > room => clip(&text[..start], room - text[start..].width()) + &text[start..],
        _ => clip(text, room),
    }
}

/// `text` in lines no wider than `room`, broken after a space where there is one.
pub(crate) fn wrap(mut text: &str, room: usize) -> Vec<&str> {
    let fits = |rest: &str| rest.split(' ').next().is_some_and(|word| word.len() <= room);
    let mut lines = Vec::new();
    loop {
        let mut width = 0;
        let overflows = |&(n, c): &(usize, char)| {
            width += c.width().unwrap_or(0);
            width > room && n > 0
        };
        let Some((end, _)) = text.char_indices().find(overflows) else { break };
        let end = text[..end]
            .rfind(' ')
            .filter(|&space| space > end / 2 || space > 0 && fits(&text[space + 1..]))
            .map_or(end, |space| space + 1);
        lines.push(text[..end].trim_end());
        text = &text[end..];
    }
    lines.push(text);
    lines
}

/// Whether the rule for `t` is too plain to tell of.
pub(crate) fn is_literal(t: &Expr) -> bool {
    matches!(t.node(), Node::Num(_) | Node::Boolean(_) | Node::Nil | Node::Skip | Node::Loc(_))
}

/// How one run writes what it comes across.
#[derive(Clone, Debug)]
pub(crate) struct Pen {
    pub(crate) view: View,
    pub(crate) names: Names,
    pub(crate) options: Options,
    /// Whether closures inside closures may be left out. If not, what is written can be read back.
    pub(crate) abridges: bool,
}

/// What an evaluator has as its values.
pub(crate) trait Show: Data + Clone {
    fn show(&self, pen: &Pen, room: usize) -> String;

    /// Itself, if it is a term.
    fn as_term(&self) -> Option<&Expr>;
}

impl Show for Expr {
    fn show(&self, pen: &Pen, room: usize) -> String {
        pen.term(self, room)
    }

    fn as_term(&self) -> Option<&Expr> {
        Some(self)
    }
}

impl Show for Value {
    fn show(&self, pen: &Pen, room: usize) -> String {
        Writer::fill(pen, room, |writer| writer.value(self, NESTING))
    }

    fn as_term(&self) -> Option<&Expr> {
        None
    }
}

impl Pen {
    pub(crate) fn new(program: &Expr, view: View, options: &Options) -> Pen {
        Pen { view, names: view.names(program, options.scope), options: options.clone(), abridges: true }
    }

    pub(crate) fn printer(&self, room: usize) -> Printer {
        Printer::new().with_notation(self.view.notation).with_cut(room)
    }

    pub(crate) fn term(&self, t: &Expr, room: usize) -> String {
        self.printer(room).for_a_part().print(&self.names.fold(t))
    }

    pub(crate) fn env(&self, env: &Env, room: usize) -> String {
        Writer::fill(self, room, |writer| writer.bindings(env.iter(), NESTING))
    }

    /// `{0:5, 1:true}`; a variable's cell goes by its name.
    pub(crate) fn store(&self, cells: &[impl Show], room: usize) -> String {
        let place = |l| self.names.variable(l).map_or(l.to_string(), |x| x.to_string());
        let shown: Vec<_> =
            (0..).zip(cells).take(room / 4).map(|(l, v)| format!("{}:{}", place(l), v.show(self, room / 2))).collect();
        format!("{{{}{}}}", clip(&shown.join(", "), room), if shown.len() < cells.len() { " …" } else { "" })
    }

    /// The name of the rule that evaluates `t`, given the values of its premises so far.
    pub(crate) fn rule(&self, t: &Expr, premises: &[impl Show]) -> String {
        let is_below_zero =
            || matches!(premises, [a, b] if a.number().ok().zip(b.number().ok()).is_some_and(|(a, b)| a < b));
        let form = match self.names.form(t) {
            Some(form) if self.names.fold(t).node().construct() != t.node().construct() => Some(form),
            _ => None,
        };
        match (form.filter(|it| *it != Construct::Id).unwrap_or(t.node().construct()), self.view.is_for_programs) {
            (Construct::App, false) if !self.options.strategy.is_eager() => "CBN Beta".into(),
            (Construct::App, _) => "Beta".into(),
            (Construct::Try, _) if premises.is_empty() => "CatchE".into(),
            (Construct::Minus, false) => match self.options.minus {
                Minus::Zero if is_below_zero() => "MinusEZero",
                Minus::Error if is_below_zero() => "MinusEBottom",
                Minus::Int => "MinusE",
                _ => "MinusE+",
            }
            .into(),
            (Construct::Extension, _) => format!("{}E", t.node().constructor()),
            (construct, _) => format!("{construct}E"),
        }
    }
}

struct Writer<'p> {
    text: String,
    pen: &'p Pen,
    room: usize,
}

impl Writer<'_> {
    fn fill(pen: &Pen, room: usize, write: impl FnOnce(&mut Writer<'_>)) -> String {
        let mut writer = Writer { text: String::new(), pen, room };
        write(&mut writer);
        clip(&writer.text, room)
    }

    fn is_full(&self) -> bool {
        self.text.len() > 4 * self.room
    }

    fn value(&mut self, value: &Value, nesting: usize) {
        rungs_syntax::internal::stack::deep(|| match value.shape() {
            _ if self.is_full() => {}
            Shape::Pair(a, b) => self.sequence("(", [a, b].into_iter(), ", ", ")", |it, v| it.value(v, nesting)),
            Shape::Cons(..) => self.list(value, nesting),
            Shape::Num(n) if n.bits() > 4 * self.room => self.text += &format!("(a number of {} bits)", n.bits()),
            _ => match value.function() {
                Ok(closure) => match Names::of_closure(closure) {
                    Some(f) if !self.pen.view.unfolds => self.text += &format!("<{f}>"),
                    _ => self.closure(closure.env(), closure.lambda(), ["", ""], nesting),
                },
                Err(_) if self.pen.view.is_for_programs => self.text += &value.to_string(),
                Err(_) => self.text += &self.pen.term(&value.to_term(), 4 * self.room),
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

    fn closure(&mut self, env: &Env, t: &Expr, [open, close]: [&str; 2], nesting: usize) {
        let (code, is_empty) = (self.pen.term(t, self.room), env.iter().next().is_none());
        if self.pen.options.scope == Scope::Dynamic && is_empty && (self.pen.abridges || open.is_empty()) {
            return self.text += &format!("({open}{code}{close})");
        }
        self.text += "<";
        let is_plain = |(_, binding): (_, &Binding)| matches!(binding, Binding::Value(v) if !matches!(v.shape(), Shape::Function | Shape::Pair(..) | Shape::Cons(..)));
        match nesting.checked_sub(1) {
            // Each closure would repeat all the older ones, so this keeps only what it uses.
            _ if !self.pen.abridges && !env.iter().all(is_plain) => {
                let mut free = t.free_names();
                let is_used =
                    |(x, _): &(_, &Binding)| free.iter().position(|it| it == x).map(|n| free.remove(n)).is_some();
                self.bindings(env.iter().filter(is_used), nesting);
            }
            None if self.pen.abridges && !is_empty => self.text += "[…]",
            less => self.bindings(env.iter(), less.unwrap_or(0)),
        }
        self.text += &format!(", {open}{code}{close}>");
    }

    fn bindings<'e>(&mut self, all: impl Iterator<Item = (Name, &'e Binding)>, nesting: usize) {
        self.sequence("[", all, ", ", "]", |it, (x, binding)| {
            it.text += &format!("{x}:");
            match binding {
                Binding::Value(value) => it.value(value, nesting),
                Binding::Delayed(t, env) => {
                    rungs_syntax::internal::stack::deep(|| it.closure(env, t, ["{", "}"], nesting))
                }
                Binding::Thunk(thunk) => match thunk.meaning() {
                    Meaning::Value(value) => it.value(&value, nesting),
                    Meaning::Delayed(t, env) => {
                        rungs_syntax::internal::stack::deep(|| it.closure(&env, t, ["{", "}"], nesting))
                    }
                },
                Binding::Fix(_) if !it.pen.view.unfolds => it.text += &format!("<{x}>"),
                Binding::Fix(lambda) => {
                    it.text += &format!("fix ({})", it.pen.term(lambda, if it.pen.abridges { 24 } else { it.room }));
                }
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
