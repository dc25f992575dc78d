//! Checks the values that the host program, the Rust code that calls us, puts in an environment or a store. They were made
//! elsewhere: a number may be negative although this run has only naturals, and a function's spans point into another text.

use rungs_syntax::{Expr, Node, Num};
use rustc_hash::FxHashSet;

use crate::eval::Binding;
use crate::value::Repr;
use crate::{Env, Minus, Value};

/// Whether some values hold a negative number or a closure, however deep in pairs and lists.
#[derive(Default)]
pub(crate) struct Contents {
    pub(crate) negative: Option<Num>,
    pub(crate) has_code: bool,
}

impl Contents {
    pub(crate) fn of(values: &[Value]) -> Contents {
        let (mut contents, mut waiting, mut seen) = (Contents::default(), Vec::new(), FxHashSet::default());
        let mut values = values.iter();
        while let Some(value) = waiting.pop().or_else(|| values.next()) {
            match value.repr() {
                Repr::Num(n) if n.is_negative() => contents.negative = Some(n.clone()),
                Repr::Closure(_) => contents.has_code = true,
                Repr::Pair(cell) | Repr::Cons(cell) if !cell.is_shared() || seen.insert(cell.address()) => {
                    waiting.extend([&cell.1, &cell.0])
                }
                _ => {}
            }
        }
        contents
    }
}

/// The environment to run `program` in, and whether that may lead to terms which are not the program's own. Among
/// naturals, a name whose value holds a negative number stands for that literal, and so fails where it is used.
pub(crate) fn check_host_values(env: &Env, program: &Expr, minus: Minus) -> (Env, bool) {
    let (mut checked, mut has_code) = (env.clone(), false);
    let names = if env.iter().next().is_some() { program.free_names() } else { Vec::new() };
    for x in names {
        let contents = match env.0.get(x) {
            Some(Binding::Value(value)) => Contents::of(std::slice::from_ref(value)),
            other => Contents { negative: None, has_code: other.is_some() },
        };
        has_code |= contents.has_code;
        if minus != Minus::Int
            && let Some(n) = contents.negative
        {
            checked = checked.with(x, Binding::Delayed(Node::Num(n).into(), Env::new()));
            has_code = true;
        }
    }
    (checked, has_code)
}

/// The address of each term in `program`.
pub(crate) fn addresses(program: &Expr) -> FxHashSet<usize> {
    let (mut addresses, mut waiting) = (FxHashSet::default(), vec![program]);
    while let Some(t) = waiting.pop() {
        if addresses.insert(t.address()) {
            t.node().for_each(|subterm, _| waiting.push(subterm));
        }
    }
    addresses
}
