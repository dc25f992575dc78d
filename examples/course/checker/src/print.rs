//! A tree in concrete syntax, and as Rust.

use std::fmt;

use crate::tree::Tree;

impl Tree {
    /// An expression that builds it, with a chapter's constructors.
    pub(crate) fn rust(&self) -> String {
        let field = |field: &Tree| match field {
            Tree::Name(_) => format!("{}.into()", field.rust()),
            // A type is behind an `Rc` only inside another type.
            Tree::Node(..) if field.is_term() || self.is_type() => format!("{}.into()", field.rust()),
            _ => field.rust(),
        };
        match self {
            Tree::Number(n) => n.to_string(),
            Tree::Truth(b) => b.to_string(),
            Tree::Name(x) => format!("{x:?}"),
            Tree::Node("Env", fields) => {
                let binds = fields.chunks(2).map(|pair| format!(".bind({}, {})", pair[0].rust(), pair[1].rust()));
                format!("Env::new(){}", binds.collect::<String>())
            }
            Tree::Node(constructor, fields) if fields.is_empty() => constructor.to_string(),
            Tree::Node(constructor, fields) => format!("{constructor}({})", list(fields.iter().map(field))),
        }
    }

    /// In brackets, unless it is a single word.
    fn atom(&self) -> String {
        let text = self.to_string();
        if text.contains(' ') { format!("({text})") } else { text }
    }

    /// As an operand of `+` or its like, which a call need not be bracketed to be.
    fn operand(&self) -> String {
        if self.constructor() == "App" { self.to_string() } else { self.atom() }
    }

    /// In brackets if it would swallow what follows it.
    fn delimited(&self) -> String {
        if matches!(self.constructor(), "Seq" | "Case" | "Try" | "Bind") { self.atom() } else { self.to_string() }
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let infix = |l: &Tree, operator, r: &Tree| format!("{} {operator} {}", l.operand(), r.operand());
        let text = match self {
            Tree::Number(n) => n.to_string(),
            Tree::Truth(b) => b.to_string(),
            Tree::Name(x) => x.clone(),
            Tree::Node(constructor, fields) => match (*constructor, &fields[..]) {
                ("Num" | "Boolean" | "Id", [data]) => data.to_string(),
                ("Plus" | "TSum", [l, r]) => infix(l, "+", r),
                ("Minus", [l, r]) => infix(l, "-", r),
                ("Mult", [l, r]) => infix(l, "*", r),
                ("And", [l, r]) => infix(l, "&&", r),
                ("Leq", [l, r]) => infix(l, "<=", r),
                ("Seq", [l, r]) => infix(l, ";", r),
                ("TFun", [l, r]) => infix(l, "->", r),
                ("If", [test, yes, no]) => format!("if {test} then {} else {}", yes.delimited(), no.delimited()),
                ("If0", [test, yes, no]) => format!("if0 {test} then {} else {}", yes.delimited(), no.delimited()),
                ("Bind", [x, a, body]) => format!("bind {x} = {} in {body}", a.delimited()),
                ("Lambda", [x, body]) => format!("lambda {x} in {body}"),
                ("Lambda", [x, ty, body]) => format!("lambda {x}:{} in {body}", ty.atom()),
                ("Letcc", [k, body]) => format!("letcc {k} in {body}"),
                ("App", [function, a]) => format!("{} {}", function.operand(), a.atom()),
                ("Try", [a, x, handler]) => format!("try {} catch {x} -> {handler}", a.delimited()),
                ("Inl" | "Inr", [a, ty]) => format!("{} {} as {ty}", constructor.to_lowercase(), a.atom()),
                ("Case", [sum, x, left, y, right]) => {
                    format!("case {} of inl {x} -> {} | inr {y} -> {right}", sum.operand(), left.operand())
                }
                ("Loc", [l]) => format!("<loc {l}>"),
                ("Env", pairs) => format!("[{}]", list(pairs.chunks(2).rev().map(|it| format!("{}:{}", it[0], it[1])))),
                ("WithStore", [v, cells @ ..]) => {
                    format!("{v}, with the store [{}]", list(cells.iter().map(Tree::to_string)))
                }
                ("Raised", [v]) => format!("a raise of {v}"),
                (word, []) => word.to_string(),
                // The rest are a word before its operands, as `isZero a` is.
                (word, operands) => {
                    let operands: Vec<_> = operands.iter().map(Tree::atom).collect();
                    format!("{}{} {}", word[..1].to_lowercase(), &word[1..], operands.join(" "))
                }
            },
        };
        f.write_str(&text)
    }
}

#[test]
fn a_program_of_the_ladder_reads_back_as_it_is_printed() {
    use rungs_laws::Construct::*;
    use rungs_laws::{Programs, Stage};

    let all = [
        Plus, Minus, Mult, Boolean, And, Leq, IsZero, If, If0, Id, Bind, Lambda, App, Fix, New, Deref, Set, Seq, Try,
        Raise,
    ];
    for stage in [Stage::Typed, Stage::Control] {
        for t in Programs::at(stage).only(all).seeded(1).take(500) {
            let text = Tree::of_expr(&t).to_string();
            assert_eq!(rungs_syntax::Reader::new().with_stage(stage).read(&text), Ok(t), "{text}");
        }
    }
}
