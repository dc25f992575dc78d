//! Statements that do nothing, and loops and recursions that cannot end.

use super::{Warning, text_between};
use crate::{Expr, Name, Node, Stage};

pub(super) fn find<'t>(source: &'t str, program: &'t Expr) -> impl Iterator<Item = Warning> + 't {
    let has_statements = program.stage() >= Stage::Stateful;
    // With no effect anywhere, and no function from outside, no call can have one.
    let is_pure = has_statements && !program.walk().any(is_effect) && program.is_closed();
    program.walk().take_while(move |_| has_statements).filter_map(move |t| match t.node() {
        Node::Cons(element, _) if is_list_element(source, element) => match element.node() {
            Node::Seq(first, _) if is_pure || discarded_part(first, false).is_some() => Some(Warning::new(
                first.span(),
                "this is dropped: `;` runs one term and then gives the next",
                "separate the elements of a list with commas",
            )),
            _ => None,
        },
        Node::Seq(first, rest) => misleading_indentation(source, first, rest)
            .or_else(|| unused_value_warning(discarded_part(first, is_pure)?)),
        Node::While(_, body) => discarded_part(body, false).and_then(unused_value_warning).or_else(|| endless_loop(t)),
        _ => None,
    })
}

/// The first loop or recursion in `program` that cannot end once it has begun.
pub fn never_ends(program: &Expr) -> Option<Warning> {
    let is_pure = program.stage() < Stage::Stateful;
    program.walk().find_map(|t| {
        endless_loop(t).or_else(|| endless_list(t)).or_else(|| if is_pure { endless_recursion(t) } else { None })
    })
}

/// `let rec ones = 1 :: ones`, which a lazy language would allow.
fn endless_list(t: &Expr) -> Option<Warning> {
    let Node::BindRec(f, bound, _) = t.node() else { return None };
    let mut rest = bound;
    while let Node::Cons(_, tail) = rest.node() {
        rest = tail;
    }
    if !matches!(bound.node(), Node::Cons(..)) || !matches!(rest.node(), Node::Id(x) if x == f) {
        return None;
    }
    let help = format!("`::` is eager under every strategy; put the rest in a function, as in `(1, lambda u in {f})`");
    Some(Warning::new(rest.span(), format!("`{f}` is needed in order to make `{f}`"), help))
}

fn is_effect(t: &Expr) -> bool {
    matches!(t.node(), Node::Set(..) | Node::Assign(..) | Node::New(_) | Node::Bang | Node::While(..) | Node::Raise(_))
}

fn is_list_element(source: &str, element: &Expr) -> bool {
    source.get(..element.span().range().start).is_some_and(|before| before.trim_end().ends_with(['[', ',']))
}

/// The part of `statement` that computes a value only for it to be discarded, if there is one.
fn discarded_part(statement: &Expr, is_pure: bool) -> Option<&Expr> {
    let mut t = statement;
    loop {
        t = match t.node() {
            Node::Bind(.., last)
            | Node::BindNow(.., last)
            | Node::BindRec(.., last)
            | Node::Var(.., last)
            | Node::Seq(_, last) => last,
            // The parser stores their patterns as lambdas, which must not be reported as unused functions.
            Node::Match(..) | Node::Unpair(..) => return None,
            Node::If(_, yes, _) | Node::If0(_, yes, _) if matches!(yes.node(), Node::Eq(..)) => yes,
            Node::If(_, _, no) | Node::If0(_, _, no) if matches!(no.node(), Node::Eq(..)) => no,
            Node::Skip => return None,
            Node::Eq(..) | Node::Neq(..) | Node::Order(..) | Node::Lambda(..) => return Some(t),
            _ => {
                // Only small terms are searched, which keeps the whole check linear.
                let may_have_effect = |t: &Expr| {
                    is_effect(t)
                        || matches!(t.node(), Node::App(..) | Node::Fix(_) | Node::Extension(..) | Node::Form(_))
                };
                return (is_pure || t.weight() < 300 && !t.walk().any(may_have_effect)).then_some(t);
            }
        }
    }
}

fn unused_value_warning(t: &Expr) -> Option<Warning> {
    let help = match t.node() {
        Node::Eq(x, _) if matches!(x.node(), Node::Id(_)) => {
            format!("`=` compares; write `{0} := …` to assign to a `var`, or `bind {0} = … in` to define", x.brief())
        }
        Node::Eq(l, _) if matches!(l.node(), Node::Deref(_)) => {
            "`=` compares; to change a cell, write `set l …`".into()
        }
        Node::Eq(..) => "`=` compares; a definition starts with `bind`".into(),
        Node::Inc(x) if matches!(x.node(), Node::Id(_)) => {
            format!("`inc` changes nothing; write `{0} := inc {0}`", x.brief())
        }
        _ => "only the last term gives the answer; to keep this one, `bind` it, assign it, or pair it with the next"
            .into(),
    };
    Some(Warning::new(t.span(), "this has no effect: its value is dropped", help))
}

const LOOP_BODY_HELP: &str = "the body of a loop ends at the first `;`: write `while c do (a ; b)`";

/// Warns of a loop whose test uses names, when nothing in the loop can change their values.
fn endless_loop(t: &Expr) -> Option<Warning> {
    let Node::While(test, _) = t.node() else { return None };
    let names = test.free_names();
    let may_change = |t: &Expr| match t.node() {
        Node::Assign(x, _) => {
            !matches!(x.node(), Node::Id(x) if !names.contains(x))
                || test.walk().any(|t| matches!(t.node(), Node::Deref(_)))
        }
        node => matches!(node, Node::Set(..) | Node::App(..) | Node::Fix(_) | Node::Bang | Node::Raise(_)),
    };
    let x = names.first()?;
    if t.weight() >= 2000 || t.walk().any(may_change) {
        return None;
    }
    let help = format!("assign to `{x}` in the body, and mind that {LOOP_BODY_HELP}");
    Some(Warning::new(t.span(), format!("nothing in this loop changes `{x}`, so once begun it never ends"), help))
}

/// An assignment after `while c do a ;` or `else a ;` that is laid out as if it were inside.
fn misleading_indentation(source: &str, first: &Expr, rest: &Expr) -> Option<Warning> {
    let (Node::While(_, body) | Node::If(_, _, body)) = first.node() else { return None };
    let next = if let Node::Seq(next, _) = rest.node() { next } else { rest };
    let (gap, is_loop) = (text_between(source, body, next), matches!(first.node(), Node::While(..)));
    let indent = |t: &Expr| {
        let line = source.get(..t.span().range().start)?.rsplit('\n').next()?;
        Some(line.len() - line.trim_start().len())
    };
    let is_statement = matches!(next.node(), Node::Assign(..) | Node::Set(..));
    if !is_statement || gap.contains(')') || endless_loop(first).is_some() {
        return None;
    }
    let looks_inside = if gap.contains('\n') {
        indent(next) > indent(first) && indent(next) >= indent(body) && indent(body) > indent(first)
    } else {
        is_loop
    };
    if !looks_inside {
        return None;
    }
    Some(match is_loop {
        true => Warning::new(
            next.span(),
            "this runs once, after the loop",
            format!("{LOOP_BODY_HELP}, or bracket the one statement"),
        ),
        false => Warning::new(
            next.span(),
            "this runs after either branch",
            "an `else` ends at the first `;`: write `else (a ; b)`",
        ),
    })
}

/// A function that calls itself on its own parameters.
fn endless_recursion(t: &Expr) -> Option<Warning> {
    let (f, mut body) = match t.node() {
        Node::BindRec(f, a, _) => (*f, a),
        Node::Fix(g) => (g.node().binder()?, *g.node().subterms().last()?),
        _ => return None,
    };
    let mut call = Expr::from(Node::Id(f));
    while let Node::Lambda(x, _, inner) = body.node() {
        (call, body) = (Node::App(call, Node::Id(*x).into()).into(), inner);
    }
    let names: Vec<Name> = call.free_names();
    if names.len() <= 1 || body.weight() >= 2000 {
        return None;
    }
    let is_shadowed = body.walk().any(|t| t.node().binder().is_some_and(|x| names.contains(&x)));
    if is_shadowed {
        return None;
    }
    let again = body.walk().find(|t| **t == call)?;
    let help = format!(
        "each call must come nearer to a base case, as in `{f} (n - 1)`; the brackets matter, since `{f} n - 1` is `({f} n) - 1`"
    );
    Some(Warning::new(again.span(), format!("`{}` calls itself with the same argument", call.brief()), help))
}
