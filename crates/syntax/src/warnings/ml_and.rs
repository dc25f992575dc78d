//! ML's `let x = 1 and y = 2`. Here `and` is a name, so that is read as the comparison `(1 and y) = 2`.

use super::Warning;
use crate::{Expr, Node};

/// The first `and` of `program` that was meant to join two definitions.
pub fn ml_and(program: &Expr) -> Option<Warning> {
    if !program.has_free("and") {
        return None;
    }
    let mut is_recursive = None;
    for t in program.walk() {
        match t.node() {
            Node::Bind(..) => is_recursive = is_recursive.or(Some(false)),
            Node::BindRec(..) => is_recursive = Some(true),
            Node::Eq(left, _) => {
                if let (Some(and), Some(is_recursive)) = (and_before_names(left), is_recursive) {
                    let message = "`and` is only a name, so this `=` compares, and defines nothing";
                    return Some(Warning::new(
                        and.span(),
                        message,
                        if is_recursive { MUTUAL_RECURSION_HELP } else { SIMULTANEOUS_HELP },
                    ));
                }
            }
            _ => {}
        }
    }
    None
}

const SIMULTANEOUS_HELP: &str =
    "for two definitions at once write a pair: `let (x, y) = (…, …) in`; for both of two tests, `a && b`";
const MUTUAL_RECURSION_HELP: &str = "for two functions that call each other, pass one to the other: \
                      `let odd even n = … even … in let rec even n = … odd even … in`";

/// The `and` of a term that ends in `and f x y`.
fn and_before_names(mut t: &Expr) -> Option<&Expr> {
    while !matches!(t.node(), Node::App(..)) {
        t = t.node().subterms().pop()?;
    }
    let mut names = 0;
    while let Node::App(f, argument) = t.node() {
        let Node::Id(x) = argument.node() else { return None };
        if *x == "and" {
            return (names > 0).then_some(argument);
        }
        (t, names) = (f, names + 1);
    }
    None
}
