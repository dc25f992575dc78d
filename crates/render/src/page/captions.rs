//! What the page says of each step, and of each evaluation that waits. Backticks mark code.

use rungs_core::{Scope, Shape, Value};
use rungs_syntax::{Arith, Construct, Expr, Name, Node};

use crate::show::{Pen, Show};

/// Why the rule for `t` has gone on to its last premise.
pub(super) fn onward(t: &Expr, pen: &Pen) -> String {
    match (t.node(), pen.options.scope) {
        (Node::Seq(..), _) if pen.names.form(t) == Some(Construct::Assign) => "The assignment is done.".into(),
        (Node::Bind(x, ..) | Node::BindNow(x, ..), _) => format!("A new frame binds `{x}`. Go on with the body."),
        (Node::App(..), Scope::Static) => {
            "Call the function. The frame for its parameter extends the environment that its closure kept, not the caller's.".into()
        }
        (Node::App(..), _) => "Call the function. It kept no environment, so the frame for its parameter extends the caller's.".into(),
        (Node::Try(_, x, _), _) => format!("The `try` catches it. A new frame binds `{x}`, in the environment of the `try` and not of the `raise`."),
        (Node::If(..), _) => "The test has chosen this branch.".into(),
        (Node::Fix(_), _) => "Enter the body of the `fix`, where its parameter stands for the whole `fix` again.".into(),
        (Node::Id(x), _) => format!("`{x}` stands for a term, which is evaluated now."),
        _ => "Go on with what comes next.".into(),
    }
}

/// How `t` has come to `value`, given the values of its `premises`.
pub(super) fn outcome(t: &Expr, premises: &[Value], value: &Value, pen: &Pen) -> String {
    let shown = value.show(pen, 120);
    let operand = |n: usize| premises.get(n).map_or(String::new(), |value| value.show(pen, 120));
    let (form, cell) = (pen.names.form(t), if let Shape::Loc(l) = value.shape() { Some(l) } else { None });
    match (t.node(), pen.options.scope) {
        (Node::Set(x, _), _) if form == Some(Construct::Assign) => {
            format!("`{}` becomes `{}`.", pen.term(x, 60), operand(1))
        }
        (Node::Set(..), _) => format!("The cell `{shown}` now holds `{}`. The `set` gives that location.", operand(1)),
        (Node::New(_), _) if form == Some(Construct::Var) => {
            format!("The variable gets a new cell, which holds `{}`.", operand(0))
        }
        (Node::Id(x), _) if cell.is_some() => {
            format!(
                "Look up `{x}`: follow the arrows to the first frame that binds it. It points to the cell `loc {}`.",
                cell.unwrap_or(0)
            )
        }
        (Node::Id(x), _) if value.function().is_ok() => {
            format!("Look up `{x}`: follow the arrows to the first frame that binds it. It is a function.")
        }
        (Node::Id(x), _) => {
            format!("Look up `{x}`: follow the arrows to the first frame that binds it. It is `{shown}`.")
        }
        (Node::Lambda(..), Scope::Static) => {
            "A lambda becomes a closure: its code, and an arrow to the current environment.".into()
        }
        (Node::Lambda(..), _) => "A lambda is only its code. It keeps no environment.".into(),
        _ => format!("`{}` gives `{shown}`.", pen.term(t, 60)),
    }
}

/// The thunk of `x` has come to `value`.
pub(super) fn forced(x: Name, value: &Value, pen: &Pen) -> String {
    format!(
        "The thunk of `{x}` has given `{}`. Its frame keeps that, so it is never evaluated again.",
        value.show(pen, 120)
    )
}

/// What a raised value does to the evaluation of `t`.
pub(super) fn unwinding(t: &Expr, is_the_raise: bool, is_the_last: bool, value: &Value, pen: &Pen) -> String {
    let (term, value) = (pen.term(t, 60), value.show(pen, 120));
    let what = match t.node() {
        _ if is_the_raise => format!("Raise `{value}`."),
        Node::Id(x) => format!("The thunk of `{x}` has raised `{value}`, and stays a thunk."),
        _ => format!("`{term}` was waiting, and is abandoned: `{value}` is still being raised."),
    };
    if is_the_last { what + " Nothing catches it." } else { what }
}

/// What the rule for `t` will do with the value of its premise at `index`.
pub(super) fn plan(t: &Expr, index: usize, pen: &Pen) -> String {
    let verb = match t.node() {
        Node::Bind(x, ..) | Node::BindNow(x, ..) => return format!("bind `{x}` to it, and go on with the body"),
        Node::App(..) if index == 1 => return "call the function with it".into(),
        Node::App(..) if !pen.options.strategy.is_eager() => return "call it".into(),
        Node::App(..) => return "evaluate the argument, and call it".into(),
        Node::If(..) => return "choose a branch by it".into(),
        Node::Seq(..) if pen.names.form(t) == Some(Construct::Assign) => return "finish the assignment".into(),
        Node::Seq(..) => return "drop it, and go on".into(),
        Node::Try(_, x, _) => return format!("give it back; or, if it raises, catch that as `{x}`"),
        Node::Id(x) => return format!("keep it as the value of `{x}`"),
        Node::Raise(_) => "raise it",
        Node::Arith(Arith::Mod, ..) => "take the remainder",
        Node::Arith(Arith::Plus, ..) => "add",
        Node::Arith(Arith::Minus, ..) => "subtract",
        Node::Arith(Arith::Mult, ..) => "multiply",
        Node::Arith(Arith::Div, ..) => "divide",
        Node::Arith(..) => "raise to the power",
        Node::Logic(..) => "combine the two truths",
        Node::Not(_) => "negate it",
        Node::Pair(..) => "make the pair",
        Node::Cons(..) => "make the list",
        Node::Fst(_) | Node::Snd(_) => "take one side of it",
        Node::Head(_) => "take its first element",
        Node::Tail(_) => "take all but its first element",
        Node::Fix(_) => "tie it to itself",
        Node::New(_) => "put it in a new cell",
        Node::Deref(_) => "read the cell there",
        Node::Set(..) => "write to the cell",
        _ => "compare",
    };
    if index + 1 < t.node().subterms().len() { format!("evaluate the rest, and {verb}") } else { verb.into() }
}
