//! Why work may be right, though it is wrong as we have read it. `invalid` needs a reading that we are sure of.

use rungs_syntax::{Error, Expr, Name, Node};

use crate::exercise::{Line, Substitution, Tie};
use crate::notation::{FOREIGN_FUNCTIONS, PROSE, is_among};
use crate::outcome::undecided;

fn doubt(why: impl Into<String>, help: &str) -> Option<Error> {
    Some(undecided(why.into()).with_help(help))
}

/// For the last of the `lines`. `is_given` says which free names have a value.
pub(super) fn of_a_chain(lines: &[Line], is_given: impl Fn(Name) -> bool) -> Option<Error> {
    let (line, earlier) = lines.split_last()?;
    let before = earlier.last().unwrap_or(line);
    if let Some(doubt) = before.doubt.or(line.doubt) {
        return Some(doubt.error());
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
    if let Some(why) = unknown_function(a, line.term(), &|x| is_known(x) || is_bound_at_first(x)) {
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
    let new = Vec::from_iter(b.free_names().into_iter().filter(|x| is_a_word(x) && !is_earlier(*x)));
    let is_an_argument = |x: Name| b.walk().any(|t| matches!(t.node(), Node::App(_, argument) if argument.has_free(x)));
    if let Some(x) =
        new.iter().find(|x| new.len() > 1 || is_an_argument(**x) || is_among(&x.as_str().to_lowercase(), PROSE))
    {
        return doubt(format!("`{x}` is in no line before this, and may be a remark"), "put `--` before a remark");
    }
    if let (Node::Id(x), [_]) = (a.node(), earlier)
        && !is_known(*x)
        && line.tie == Tie::Link(rungs_syntax::Link::Same)
    {
        return doubt(format!("this may define `{x}`, which nothing goes on to use"), "to define a name, write `:=`");
    }
    if before.substitution.max(line.substitution) == Substitution::OfUnclearReach {
        let why = "it is wrong if the substitution is done only in the name or the bracket next to it";
        return doubt(why, "put brackets round all that it is for");
    }
    None
}

fn is_a_call(t: &Expr) -> bool {
    matches!(t.node(), Node::App(..) | Node::Bind(..))
}

/// A free name of `t` that may be a function of the course's. The `other` term is the one that `t` is compared with.
pub(super) fn unknown_function(t: &Expr, other: Option<&Expr>, is_known: &dyn Fn(Name) -> bool) -> Option<Error> {
    let is_called =
        |x: Name| t.walk().any(|t| matches!(t.node(), Node::App(f, _) if matches!(f.node(), Node::Id(y) if *y == x)));
    let may_be_one = |x: &Name| {
        let (text, capital) = (x.as_str(), x.as_str().starts_with(char::is_uppercase));
        let is_a_letter = text.chars().filter(|c| c.is_alphabetic()).count() < 2;
        let is_a_lambda = |t: &Expr| matches!(t.node(), Node::Lambda(..));
        // In the lambda calculus a small letter is a symbol, such as the `f` of `(λx. f x) a`.
        let is_a_symbol = crate::calculus::is_pure(t) && other.is_none_or(crate::calculus::is_pure)
            || other.is_some_and(|other| {
                other.has_free(*x) && (t.walk().any(is_a_lambda) || other.walk().any(is_a_lambda))
            });
        is_among(text, FOREIGN_FUNCTIONS)
            || capital && !is_a_letter
            || is_called(*x) && (capital || !is_a_letter || !is_a_symbol)
    };
    let f = t.free_names().into_iter().filter(|x| !is_known(*x) && !x.as_str().starts_with('`')).find(may_be_one)?;
    doubt(format!("`{f}` has no definition here"), &format!("define it on a row of its own, as in `{f} = …`"))
}
