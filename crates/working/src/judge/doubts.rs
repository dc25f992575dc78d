//! Why work may be right, though it is wrong as we have read it. `invalid` needs a reading that we are sure of.

use rungs_syntax::{Error, Expr, Link, Name, Node};

use crate::calculus::is_pure;
use crate::exercise::{Doubt, Line, Substitution, Tie};
use crate::notation::{FOREIGN_FUNCTIONS, PROSE, is_among};
use crate::outcome::undecided;

fn doubt(why: impl Into<String>, help: &str) -> Option<Error> {
    Some(undecided(why.into()).with_help(help))
}

/// For the last of the `lines`. `is_given` says which free names have a value.
pub(super) fn of_a_chain(lines: &[Line], is_given: impl Fn(Name) -> bool) -> Option<Error> {
    let (line, earlier) = lines.split_last()?;
    let before = earlier.last().unwrap_or(line);
    if let Some((doubt, span)) = before.doubt.or(line.doubt)
        && !(matches!(doubt, Doubt::Definition | Doubt::Context)
            && before.term()?.free_names().into_iter().any(&is_given))
    {
        return Some(doubt.error().at(span));
    }
    let is_known = |x: Name| {
        is_given(x) || lines.iter().flat_map(|line| &line.env).any(|env| env.entries.iter().any(|(y, _)| *y == x))
    };
    let is_earlier = |x: Name| {
        let mut parts = earlier.iter().filter_map(Line::term).flat_map(Expr::walk);
        is_known(x) || parts.any(|t| t.node().binder() == Some(x) || matches!(t.node(), Node::Id(y) if *y == x))
    };
    // A later line may go on calling a function by the name that the first bound it to.
    let is_bound_at_first =
        |x| lines[0].term().is_some_and(|t| t.walk().any(|t| t.node().binder() == Some(x)) && !t.has_free(x));
    let a = before.term()?;
    // `cube 2 == cube 5` compares two uses of one symbol, where `fact 3 == 3 * fact 2` unfolds a definition.
    let is_a_symbol = |x: Name| {
        let keeps_it = |b: &Expr| b.has_free(x) && (!calls(a, x) || is_a_call(a) && is_a_call(b));
        line.has_our_equals && line.term().is_some_and(keeps_it) && !is_among(x.as_str(), FOREIGN_FUNCTIONS)
    };
    if let Some(why) = unknown_function(a, line.term(), &|x| is_known(x) || is_bound_at_first(x) || is_a_symbol(x)) {
        return Some(why);
    }
    let b = line.term()?;
    if let Some(why) = unknown_function(b, Some(a), &is_earlier) {
        return Some(why);
    }
    let calls_a_number =
        |t: &Expr| t.walk().any(|t| matches!(t.node(), Node::App(f, _) if matches!(f.node(), Node::Num(_))));
    if calls_a_number(a) && !a.is_closed() || calls_a_number(b) && !calls_a_number(a) && !a.walk().any(is_a_call) {
        let help = "write `*` to multiply, put `--` before a remark, and end a label with `.`";
        return doubt("a number stands before something, as if it were a function", help);
    }
    let is_a_word =
        |x: &Name| x.as_str().len() > 2 && x.as_str().starts_with(char::is_alphabetic) || is_among(x.as_str(), PROSE);
    let is_an_argument =
        |t: &Expr, x: Name| t.walk().any(|t| matches!(t.node(), Node::App(_, argument) if argument.has_free(x)));
    for t in [b, a] {
        let words: Vec<_> =
            t.free_names().into_iter().filter(|x| is_a_word(x) && !is_known(*x) && !is_bound_at_first(*x)).collect();
        let new = words.iter().filter(|x| !is_earlier(**x)).count();
        // In the lambda calculus a name of the first line may be any word, such as `apple`.
        let may_be_a_remark = |x: &&Name| match is_earlier(**x) {
            true => is_an_argument(t, **x) && !is_pure(t),
            false => new > 1 || is_an_argument(t, **x) || is_among(&x.as_str().to_lowercase(), PROSE),
        };
        if let Some(x) = words.iter().find(may_be_a_remark) {
            return doubt(format!("`{x}` has no meaning here, and may be a remark"), "put `--` before a remark");
        }
    }
    let first = lines[0].term()?;
    if let Some(f) = b.free_names().into_iter().find(|x| is_bound_at_first(*x) && may_bind_twice(first, *x))
        && line.tie == Tie::Link(Link::Same)
        && line.is_plain()
        && first.walk().any(|t| matches!(t.node(), Node::Lambda(..)))
    {
        return doubt(
            format!("the first line may bind `{f}` more than once, and any may be meant"),
            "write out its value",
        );
    }
    let is_a_variable = |t: &Expr| matches!(t.node(), Node::Var(x, ..) if b.has_free(*x));
    let needs_a_store = b.walk().any(|t| matches!(t.node(), Node::Loc(_))) || first.walk().any(is_a_variable);
    if line.tie == Tie::Link(Link::Same) && line.is_plain() && needs_a_store {
        return doubt(
            "after `==` a location or a variable has no store to be in",
            "write `=>` or `=*>`, which carry the store along",
        );
    }
    if before.substitution.max(line.substitution) == Substitution::OfUnclearReach {
        let why = "it is wrong if the substitution is done only in the name or the bracket next to it";
        return doubt(why, "put brackets round all that it is for");
    }
    None
}

/// In two places, or in a function or a loop, where one `bind` is done again and again.
fn may_bind_twice(t: &Expr, x: Name) -> bool {
    let (mut waiting, mut is_bound) = (vec![(t, false)], false);
    while let Some((t, is_repeated)) = waiting.pop() {
        let is_a_lambda = matches!(t.node(), Node::Lambda(..));
        if t.node().binder() == Some(x) {
            if is_bound || is_repeated && !is_a_lambda {
                return true;
            }
            is_bound = true;
        }
        let repeats = is_repeated || is_a_lambda || matches!(t.node(), Node::While(..));
        waiting.extend(t.node().subterms().into_iter().map(|part| (part, repeats)));
    }
    false
}

fn is_a_call(t: &Expr) -> bool {
    matches!(t.node(), Node::App(..) | Node::Bind(..))
}

fn calls(t: &Expr, x: Name) -> bool {
    t.walk().any(|t| matches!(t.node(), Node::App(f, _) if matches!(f.node(), Node::Id(y) if *y == x)))
}

/// A free name of `t` that may be a function of the course's. The `other` term is the one that `t` is compared with.
pub(super) fn unknown_function(t: &Expr, other: Option<&Expr>, is_known: &dyn Fn(Name) -> bool) -> Option<Error> {
    // `f 3 = 3 * f 2` unfolds a definition, where `f (1 + 2) = f 4` only miscounts.
    let keeps_its_shape =
        |other: &Expr| is_a_call(other) && is_a_call(t) || t.walk().any(|t| t.node().binder().is_some());
    let may_be_one = |x: &Name| {
        let (text, capital) = (x.as_str(), x.as_str().starts_with(char::is_uppercase));
        let is_a_letter = text.chars().filter(|c| c.is_alphabetic()).count() < 2;
        // A small letter is a symbol in the lambda calculus, and where both terms keep it: `g (1 + 2) → g 3`.
        let is_a_symbol = other.is_none_or(|other| is_pure(t) && is_pure(other))
            || other.is_some_and(|other| other.has_free(*x) && keeps_its_shape(other));
        is_among(text, FOREIGN_FUNCTIONS)
            || capital && !is_a_letter
            // As in a rule: `fix F → F (fix F)`, `let x = e_1 in e_2 → …`.
            || (capital || text.contains('_')) && !is_pure(t)
            || calls(t, *x) && (capital || !is_a_letter || !is_a_symbol)
    };
    let f = t.free_names().into_iter().filter(|x| !is_known(*x) && !x.as_str().starts_with('`')).find(may_be_one)?;
    doubt(
        format!("`{f}` has no definition here"),
        &format!("define it by one equation on a row of its own, as in `{f} = …`"),
    )
}
