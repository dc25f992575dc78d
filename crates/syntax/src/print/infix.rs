//! The four notations that people write, with the fewest brackets.

use super::page::Page;
use super::{Notation, Printer};
use crate::parse::PAIR_PARAMETER_PREFIX;
use crate::parse::operators::{self, Infix, Level};
use crate::{Construct, Expr, FormUse, Name, Node, Piece, Type};

pub(super) fn write(page: &mut Page, printer: &Printer, t: &Expr) {
    let first = std::iter::successors(Some(t), |t| if let Node::App(f, _) = t.node() { Some(f) } else { None }).last();
    let is_constructor = |t: &Expr| matches!(t.node(), Node::Id(x) if Construct::may_be_meant_by(x.as_str()));
    let is_all_constructors = |t: &Expr| {
        t.walk().all(|t| is_constructor(t) || matches!(t.node(), Node::App(..) | Node::Num(_) | Node::Boolean(_)))
    };
    let looks_like_a_tree = first.is_some_and(is_constructor) && is_all_constructors(t);
    Writer { notation: printer.notation, cons_only: printer.cons_only, looks_like_a_tree }.term(
        page,
        t,
        Position::DELIMITED,
    );
}

/// What surrounds a term, which decides whether it needs brackets.
#[derive(Clone, Copy)]
struct Position {
    /// The loosest operator that the term may have at its top.
    loosest: Level,
    /// The level of the operator to its right, which a construct with no closing token, such as `if`, might swallow.
    next_operator: Option<Level>,
    is_operand: bool,
}

impl Position {
    const DELIMITED: Position = Position { loosest: Level::Seq, next_operator: None, is_operand: false };
    const ARGUMENT: Position = Position::operand(Level::Atom, None);

    const fn operand(loosest: Level, next_operator: Option<Level>) -> Position {
        Position { loosest, next_operator, is_operand: true }
    }
}

#[derive(Clone, Copy)]
struct Writer {
    notation: Notation,
    cons_only: bool,
    /// Whether the text would be read as constructor form, as `Add (Num 1) (Num 2)` would.
    looks_like_a_tree: bool,
}

impl Writer {
    fn term(self, page: &mut Page, t: &Expr, position: Position) {
        page.term(t, |page| match t.node() {
            // Substitution can put any term to the left of `:=`, but only a name would parse there. So print
            // `set l v ; skip`.
            Node::Assign(l, v) if !matches!(l.node(), Node::Id(_)) => {
                let set = Expr::from(Node::Set(l.clone(), v.clone()));
                self.term(page, &Node::Seq(set, Node::Skip.into()).into(), position);
            }
            // A pattern can be printed only from two nested lambdas. So print any other function `f` as
            // `lambda a in lambda b in f a b`.
            node @ (Node::Match(.., function) | Node::Unpair(_, function)) if !node.is_well_formed() => {
                let [a, b] = ["a", "b"].map(|x| Name::from(x).fresh(|x| function.has_free(x)));
                let call = [a, b].into_iter().fold(function.clone(), |f, x| Node::App(f, Node::Id(x).into()).into());
                let lambda = Expr::from(Node::Lambda(a, None, Node::Lambda(b, None, call).into()));
                self.term(
                    page,
                    &node.map(|t, _| if std::ptr::eq(t, function) { lambda.clone() } else { t.clone() }).into(),
                    position,
                );
            }
            Node::Cons(..) if self.is_list(page, t) => self.list(page, t),
            node if needs_brackets(node, position) => {
                page.text("(");
                page.open(1);
                self.unbracketed(page, t, None);
                page.close();
                page.text(")");
            }
            _ => self.unbracketed(page, t, position.next_operator),
        });
    }

    /// Writes `t` with no brackets around it.
    fn unbracketed(self, page: &mut Page, t: &Expr, next_operator: Option<Level>) {
        let construct = t.node().construct();
        let last = Position {
            loosest: operators::loosest_in_last_operand(construct).unwrap_or(Level::Atom),
            next_operator,
            is_operand: false,
        };
        match t.node() {
            Node::Num(n) => page.show(n),
            Node::Boolean(b) if self.notation == Notation::Nano => page.text(if *b { "True" } else { "False" }),
            Node::Boolean(b) => page.show(b),
            Node::Id(x)
                if (self.looks_like_a_tree || Construct::is_always_meant_by(x.as_str())) && page.is_at_start() =>
            {
                page.show(format_args!("`{x}`"));
            }
            Node::Id(x) => page.text(x.as_str()),
            Node::Loc(l) => page.show(format_args!("<loc {l}>")),
            Node::Nil | Node::Skip | Node::Bang => page.text(self.spelling(construct)),
            Node::Bind(..) | Node::BindNow(..) | Node::BindRec(..) | Node::Var(..) => self.bindings(page, t),
            Node::Lambda(x, ty, body) => self.lambda(page, *x, ty.as_ref(), body),
            Node::If(c, yes, no) => self.keywords(page, &[("if ", c), ("then ", yes), ("else ", no)], last),
            Node::If0(n, yes, no) => self.keywords(page, &[("if0 ", n), ("then ", yes), ("else ", no)], last),
            Node::While(c, body) => self.keywords(page, &[("while ", c), ("do ", body)], last),
            Node::Try(a, x, handler) => {
                let catch = format!("{} {x} -> ", if self.notation == Notation::Ml { "with" } else { "catch" });
                self.keywords(page, &[("try ", a), (&catch, handler)], Position::DELIMITED);
            }
            node @ Node::Match(list, if_empty, _) => {
                let Some((h, t, if_not)) = node.pattern() else { return };
                self.keywords(
                    page,
                    &[("match ", list), ("with [] -> ", if_empty), (&format!("| {h} :: {t} -> "), if_not)],
                    Position::DELIMITED,
                );
            }
            node @ Node::Unpair(pair, _) => {
                let Some((a, b, body)) = node.pattern() else { return };
                let header = format!("{} ({a}, {b}) = ", self.spelling(Construct::Bind));
                self.keywords(page, &[(&header, pair), ("in ", body)], Position::DELIMITED);
            }
            Node::Pair(a, b) => self.enclosed(page, "(", [a, b].into_iter(), ")"),
            Node::Fst(p) | Node::Snd(p) => {
                self.term(page, p, Position::ARGUMENT);
                page.text(construct.spelling());
            }
            Node::App(..) => self.application(page, t),
            Node::Form(it) if it.form.precedence().is_none() => self.pieces(page, it, next_operator),
            node => match precedence(node) {
                Some(infix) => self.operator_chain(page, t, infix, next_operator),
                None => self.word(page, node, Position { is_operand: true, ..last }),
            },
        }
    }

    fn spelling(self, construct: Construct) -> &'static str {
        match (construct, self.notation) {
            (_, Notation::Notes) => construct.spelling(),
            (Construct::Bind, _) | (Construct::BindRec, Notation::Nano) => "let",
            (Construct::BindNow, _) => "let!",
            (Construct::BindRec, _) => "let rec",
            (Construct::Skip, _) => "()",
            (Construct::Eq, Notation::Nano) => "==",
            (Construct::Neq, Notation::Ml) => "!=",
            _ => construct.spelling(),
        }
    }

    /// Writes consecutive bindings as one group: all on one line, or one binding to a line.
    fn bindings(self, page: &mut Page, first: &Expr) {
        page.open(0);
        let mut t = first;
        while let Node::Bind(x, a, body) | Node::BindNow(x, a, body) | Node::BindRec(x, a, body) | Node::Var(x, a, body) =
            t.node()
            && (std::ptr::eq(t, first) || !page.is_marked(t) && !page.is_full())
        {
            let is_var = matches!(t.node(), Node::Var(..));
            page.open(2);
            page.show(format_args!("{} {x} {}", self.spelling(t.node().construct()), if is_var { ":=" } else { "=" }));
            page.space();
            // A `;` would end the first term of a `var`.
            self.term(
                page,
                a,
                Position { loosest: if is_var { Level::Assign } else { Level::Seq }, ..Position::DELIMITED },
            );
            page.text(" in");
            page.close();
            page.space();
            t = body;
        }
        self.term(page, t, Position::DELIMITED);
        page.close();
    }

    fn lambda(self, page: &mut Page, x: Name, ty: Option<&Type>, body: &Expr) {
        let (keyword, arrow) = match self.notation {
            Notation::Nano => ("\\", " ->"),
            Notation::Ml => ("fun ", " ->"),
            Notation::Lambda => ("\\", "."),
            _ => ("lambda ", " in"),
        };
        // If the parser made this parameter up for a pair pattern, print the pattern again.
        let is_whole = |p: &Expr| {
            matches!(p.node(), Node::Id(p) if *p == x) && x.as_str().starts_with(PAIR_PARAMETER_PREFIX) && ty.is_none()
        };
        let sides = match body.node() {
            node @ Node::Unpair(p, _) if is_whole(p) && !page.is_marked(body) => {
                node.pattern().filter(|(.., rest)| !rest.has_free(x))
            }
            _ => None,
        };
        let (x, body) = sides.map_or((x.to_string(), body), |(a, b, rest)| (format!("({a}, {b})"), rest));
        page.open(2);
        match ty {
            None => page.show(format_args!("{keyword}{x}{arrow}")),
            Some(ty) if self.notation == Notation::Notes => page.show(format_args!("{keyword}{x}:{ty}{arrow}")),
            Some(ty) => page.show(format_args!("{keyword}({x}:{ty}){arrow}")),
        }
        page.space();
        self.term(page, body, self.bracket_nano_comparison(body, Position::DELIMITED));
        page.close();
    }

    /// The position for `t` as the body of a lambda or as a last branch. In Nano's own grammar a comparison binds more
    /// loosely than those, so there a comparison gets brackets.
    fn bracket_nano_comparison(self, t: &Expr, position: Position) -> Position {
        let is_comparison = level(t) == Some(Level::Compare);
        if self.notation == Notation::Nano && is_comparison { Position::ARGUMENT } else { position }
    }

    fn keywords(self, page: &mut Page, parts: &[(&str, &Expr)], last: Position) {
        page.open(0);
        for (n, (keyword, t)) in parts.iter().enumerate() {
            if n > 0 {
                page.space();
            }
            page.text(keyword);
            page.open(2);
            self.term(
                page,
                t,
                if n + 1 == parts.len() { self.bracket_nano_comparison(t, last) } else { Position::DELIMITED },
            );
            page.close();
        }
        page.close();
    }

    /// Writes a custom form that starts with a keyword. A line may break after each operand.
    fn pieces(self, page: &mut Page, it: &FormUse, next_operator: Option<Level>) {
        let (pieces, mut operands) = (it.form.pieces(), it.operands.iter());
        page.open(2);
        for (n, piece) in pieces.iter().enumerate() {
            match pieces[..n].last() {
                Some(Piece::Term | Piece::Body) => page.space(),
                Some(_) => page.text(" "),
                None => {}
            }
            match piece {
                Piece::Word(word) => page.text(word),
                Piece::Name => {
                    if let Some(x) = it.binder {
                        page.text(x.as_str());
                    }
                }
                Piece::Term | Piece::Body => {
                    let last = Position { loosest: Level::Assign, next_operator, is_operand: false };
                    let position = if n + 1 == pieces.len() { last } else { Position::DELIMITED };
                    if let Some(t) = operands.next() {
                        self.term(page, t, position);
                    }
                }
            }
        }
        page.close();
    }

    fn word(self, page: &mut Page, node: &Node, last: Position) {
        page.open(2);
        page.text(if let Node::Extension(word, _) = node { word.as_str() } else { node.construct().spelling() });
        let operands = node.subterms();
        for (n, t) in operands.iter().enumerate() {
            if n == 0 {
                page.text(" ")
            } else {
                page.space()
            }
            self.term(page, t, if n + 1 == operands.len() { last } else { Position::ARGUMENT });
        }
        page.close();
    }

    fn application(self, page: &mut Page, t: &Expr) {
        let (mut function, mut arguments) = (t, Vec::new());
        while let Node::App(f, a) = function.node()
            && (arguments.is_empty() || !page.is_marked(function))
        {
            arguments.push(a);
            function = f;
        }
        page.open(2);
        self.term(page, function, Position::operand(Level::App, Some(Level::App)));
        for argument in arguments.into_iter().rev() {
            page.space();
            self.term(page, argument, Position::ARGUMENT);
        }
        page.close();
    }

    /// Writes `a + b - c` or `a ; b ; c` as one group: the line breaks after every operator of that level, or after
    /// none.
    fn operator_chain(self, page: &mut Page, t: &Expr, infix: Infix, next_operator: Option<Level>) {
        let is_left_associative = infix.left == infix.level;
        let (mut end, mut links) = (t, Vec::new());
        while precedence(end.node()).is_some_and(|inner| inner.level == infix.level)
            && let [l, r] = end.node().subterms()[..]
            && (links.is_empty() || !matches!(infix.level, Level::Compare | Level::Assign) && !page.is_marked(end))
        {
            let operator = if let Node::Form(it) = end.node() {
                it.form.first_word()
            } else {
                self.spelling(end.node().construct())
            };
            links.push((operator, if is_left_associative { r } else { l }));
            end = if is_left_associative { l } else { r };
        }
        let (operators, mut operands): (Vec<_>, Vec<_>) = links.into_iter().unzip();
        operands.push(end);
        let in_order = |n: usize, len: usize| if is_left_associative { len - 1 - n } else { n };

        page.open(if infix.level == Level::Seq { 0 } else { 2 });
        for n in 0..operands.len() {
            let operator = if n < operators.len() { Some(operators[in_order(n, operators.len())]) } else { None };
            let loosest = if n == 0 || operator.is_some() && !is_left_associative { infix.left } else { infix.right };
            let next_operator = if operator.is_some() { Some(infix.level) } else { next_operator };
            let operand = operands[in_order(n, operands.len())];
            // In Nano, `&&` and `||` bind more tightly than `:` and the comparisons, and in some versions as tightly as
            // each other. Brackets make the grouping certain.
            let is_ambiguous_in_nano = self.notation == Notation::Nano
                && matches!(infix.level, Level::And | Level::Or)
                && level(operand).is_some_and(|it| it < Level::Sum);
            self.term(
                page,
                operand,
                if is_ambiguous_in_nano { Position::ARGUMENT } else { Position::operand(loosest, next_operator) },
            );
            if let Some(operator) = operator {
                page.text(" ");
                page.text(operator);
                page.space();
            }
        }
        page.close();
    }

    /// Whether to print `t` as `[a, b]`. It must end in `[]`, and no tail of it may be the marked subterm, since a tail
    /// has no text of its own in that notation.
    fn is_list(self, page: &Page, mut t: &Expr) -> bool {
        while let Node::Cons(_, tail) = t.node()
            && !page.is_marked(tail)
        {
            t = tail;
        }
        !self.cons_only && matches!(t.node(), Node::Nil)
    }

    fn list(self, page: &mut Page, mut t: &Expr) {
        let elements = std::iter::from_fn(|| {
            let Node::Cons(head, tail) = t.node() else { return None };
            t = tail;
            Some(head)
        });
        self.enclosed(page, "[", elements, "]");
    }

    fn enclosed<'t>(self, page: &mut Page, open: &str, items: impl Iterator<Item = &'t Expr>, close: &str) {
        page.text(open);
        page.open(1);
        for (n, item) in items.enumerate() {
            if page.is_full() {
                break;
            }
            if n > 0 {
                // A break in a group of its own is taken only if the next item does not fit.
                page.text(",");
                page.open(0);
                page.space();
            }
            self.term(page, item, Position::DELIMITED);
            if n > 0 {
                page.close();
            }
        }
        page.close();
        page.text(close);
    }
}

fn precedence(node: &Node) -> Option<Infix> {
    if let Node::Form(it) = node { it.form.precedence() } else { operators::infix(node.construct()) }
}

fn level(t: &Expr) -> Option<Level> {
    precedence(t.node()).map(|infix| infix.level)
}

fn needs_brackets(node: &Node, position: Position) -> bool {
    let construct = node.construct();
    if matches!(node, Node::Form(it) if it.form.precedence().is_none()) {
        return position.is_operand || position.next_operator.is_some_and(|next| next >= Level::Assign);
    }
    if let Some(reach) = operators::loosest_in_last_operand(construct) {
        let helps_readability = position.is_operand
            && (node.binder().is_some()
                || matches!(construct, Construct::If | Construct::If0 | Construct::Match | Construct::Unpair));
        return helps_readability
            || position.loosest == Level::Atom
            || position.next_operator.is_some_and(|next| next >= reach);
    }
    let level = match node {
        Node::Num(n) if n.is_negative() => Level::App,
        Node::App(..) | Node::Extension(..) | Node::Raise(_) => Level::App,
        _ if construct.is_word() && construct.operands() > 0 => Level::App,
        _ => precedence(node).map_or(Level::Atom, |infix| infix.level),
    };
    level < position.loosest
}
