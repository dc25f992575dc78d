//! The compiled program, written out for a reader.

use std::fmt;

use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Expr, Node, Printer};

use crate::code::{Code, Op, Place, Test};
use crate::compile::Compiler;
use crate::convert::{Form, Id, Tree, Var};
use crate::machine::word::Word;

/// A program as the vm sees it. The text is for people, and may change from one release to the next.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listing {
    /// After closure conversion: no function is inside another, and `closure f1 [c]` pairs the code `f1` with `c`.
    pub converted: String,
    /// The instructions.
    pub code: String,
}

impl Listing {
    pub(crate) fn of(Compiler { tree, code, .. }: &Compiler) -> Listing {
        let mut numbers = vec![0; tree.lambdas.len()];
        for (n, function) in code.functions.iter().enumerate() {
            numbers[function.lambda as usize] = n + 1;
        }
        let define = |head: String, body: Id| {
            let body = Printer::new().with_width(96).print(&to_expr(tree, &numbers, body));
            if body.contains('\n') {
                format!("{head} =\n    {}", body.replace('\n', "\n    "))
            } else {
                format!("{head} = {body}")
            }
        };
        let names = |all: &[Var], between| all.iter().map(|&x| tree.name(x).as_str()).collect::<Vec<_>>().join(between);
        let mut converted = vec![define("main".into(), tree.items.len() as Id - 1)];
        let mut heads = vec![(1, "main".to_owned())];
        for (n, function) in (1..).zip(&code.functions) {
            let lambda = &tree.lambdas[function.lambda as usize];
            let self_binding =
                lambda.self_binding.as_ref().map_or(String::new(), |(g, _)| format!(" as {}", tree.name(*g)));
            let head =
                format!("f{n}{self_binding} [{}] {}", names(&lambda.captures, ", "), names(&lambda.parameters, " "));
            heads.push((function.entry as usize, head.clone()));
            converted.push(define(head, lambda.body));
        }
        let mut heads = heads.into_iter().peekable();
        let lines = code.ops.iter().enumerate().skip(1).map(|(pc, op)| {
            let head = heads.next_if(|(entry, _)| *entry == pc).map_or(String::new(), |(_, head)| format!("{head}:\n"));
            let handler =
                code.handlers.get(&(pc as u32)).map(|it| format!(", catching into r{} at {}", it.register, it.entry));
            format!("{head}{pc:5}  {}{}", instruction(code, *op), handler.unwrap_or_default())
        });
        Listing { converted: converted.join("\n"), code: lines.collect::<Vec<_>>().join("\n") }
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n\n{}", self.converted, self.code)
    }
}

fn to_expr(tree: &Tree, numbers: &[usize], id: Id) -> Expr {
    let (item, name) = (tree.item(id), |name: &str| Expr::from(Node::Id(name.into())));
    let part = |id| deep(|| to_expr(tree, numbers, id));
    Expr::from(match item.form {
        Form::Var(_) | Form::Data => item.source.node().clone(),
        Form::Let(x, a, body) => Node::Bind(tree.name(x), part(a), part(body)),
        Form::Loop(w, body) => Node::Fix(Node::Lambda(tree.name(w), None, part(body)).into()),
        Form::Try(a, x, handler) => Node::Try(part(a), tree.name(x), part(handler)),
        Form::Closure(lambda) => {
            let captures = tree.lambdas[lambda as usize].captures.iter().map(|&x| name(tree.name(x).as_str()));
            let code = Node::App(name("closure"), name(&format!("f{}", numbers[lambda as usize])));
            Node::App(code.into(), captures.rfold(Node::Nil.into(), |rest, x| Node::Cons(x, rest).into()))
        }
        Form::Plain(parts) => {
            let mut parts = parts.into_iter();
            item.source.node().map(|old, _| parts.next().map_or_else(|| old.clone(), part))
        }
    })
}

fn instruction(code: &Code, op: Op) -> String {
    let word = |word: i64| match Word(word) {
        word if word.is_small() => word.value().to_string(),
        Word::NIL => "[]".into(),
        Word::UNIT => "skip".into(),
        word => (word == Word::TRUE).to_string(),
    };
    let test = |Test(bits): Test| ["", "<", "=", "<=", ">", "/=", ">="][bits as usize];
    let equal = |wanted: bool| if wanted { "=" } else { "/=" };
    match op {
        Op::Move(to, a) => format!("r{to} := r{a}"),
        Op::Constant(to, k) => format!("r{to} := {}", word(k)),
        Op::BigConstant(to, n) => format!("r{to} := {}", code.numbers[n as usize]),
        Op::Data(to, n) => format!("r{to} := {}", code.data[n as usize].brief()),
        Op::Captured(to, slot) => format!("r{to} := r0[{slot}]"),
        Op::Add(to, a, b) => format!("r{to} := r{a} + r{b}"),
        Op::Sub(to, a, b) => format!("r{to} := r{a} - r{b}"),
        Op::Mul(to, a, b) => format!("r{to} := r{a} * r{b}"),
        Op::Div(to, a, b) => format!("r{to} := r{a} / r{b}"),
        Op::Mod(to, a, b) => format!("r{to} := r{a} % r{b}"),
        Op::ModConstant(to, a, k) => format!("r{to} := r{a} % {}", k / 2),
        Op::Raise(a) => format!("raise r{a}"),
        Op::Exp(to, a, b) => format!("r{to} := r{a} ^ r{b}"),
        Op::AddConstant(to, a, k) => format!("r{to} := r{a} + {}", k / 2),
        Op::SubConstant(to, a, k) => format!("r{to} := r{a} - {}", k / 2),
        Op::MulConstant(to, a, k) => format!("r{to} := r{a} * {}", k / 2),
        Op::DivConstant(to, a, k) => format!("r{to} := r{a} / {}", k / 2),
        Op::Compare(it, to, a, b) => format!("r{to} := r{a} {} r{b}", test(it)),
        Op::Equal(it, to, a, b) => format!("r{to} := r{a} {} r{b}", equal(it)),
        Op::And(to, a, b) => format!("r{to} := r{a} && r{b}"),
        Op::Or(to, a, b) => format!("r{to} := r{a} || r{b}"),
        Op::Not(to, a) => format!("r{to} := not r{a}"),
        Op::Jump(to) | Op::Again(to) => format!("goto {to}"),
        Op::JumpIf(it, a, to) => format!("if {}r{a} goto {to}", if it { "" } else { "not " }),
        Op::JumpIfCompare(it, a, b, to) => format!("if r{a} {} r{b} goto {to}", test(it)),
        Op::JumpIfCompareConstant(it, a, k, to) => format!("if r{a} {} {} goto {to}", test(it), k / 2),
        Op::JumpIfEqual(it, a, b, to) => format!("if r{a} {} r{b} goto {to}", equal(it)),
        Op::JumpIfEqualConstant(it, a, k, to) => format!("if r{a} {} {} goto {to}", equal(it), word(k.into())),
        Op::Pair(to, a, b) => format!("r{to} := (r{a}, r{b})"),
        Op::Cons(to, a, b) => format!("r{to} := r{a} : r{b}"),
        Op::Fst(to, a) => format!("r{to} := r{a}.1"),
        Op::Snd(to, a) => format!("r{to} := r{a}.2"),
        Op::Head(to, a) => format!("r{to} := head r{a}"),
        Op::Tail(to, a) => format!("r{to} := tail r{a}"),
        Op::Closure(to, function) => {
            let captures = code.functions[function as usize].captures.iter().map(|(place, _)| match place {
                Place::Register(register) => format!("r{register}"),
                Place::Captured(slot) => format!("r0[{slot}]"),
            });
            format!("r{to} := closure f{} [{}]", function + 1, captures.collect::<Vec<_>>().join(", "))
        }
        Op::Call(to, f, a) => format!("r{to} := call r{f} with r{a}"),
        Op::TailCall(f, a) => format!("return call r{f} with r{a}"),
        Op::CallKnown(to, f, entry) => format!("r{to} := call r{f} at {entry} with r{}…", to + 1),
        Op::TailCallKnown(f, _, entry) => format!("return call r{f} at {entry} with r{}…", f + 1),
        Op::Fix(false, to, f) => format!("r{to} := fix r{f}"),
        Op::Fix(true, _, f) => format!("return fix r{f}"),
        Op::Return(a) => format!("return r{a}"),
        Op::Halt => "halt".into(),
        Op::New(to, a) | Op::NewInStore(to, a) => format!("r{to} := new r{a}"),
        Op::SkipLocation => "skip a location".into(),
        Op::Deref(to, l) => format!("r{to} := deref r{l}"),
        Op::Set(l, a) => format!("set r{l} r{a}"),
        Op::Fail(error) => format!("fail: {}", code.errors[error as usize].message()),
    }
}
