//! Hints for a name that nothing binds.

use rungs_core::{Options, Scope};
use rungs_syntax::internal::{Setting, ml_and};
use rungs_syntax::{Error, ErrorKind, Expr, Name, Node, Span};

use super::mismatch::misshapen_call;
use super::place::{Place, second_run, spine};

/// The names that mean something without being bound.
const WORDS: [&str; 15] = [
    "inc", "not", "isZero", "between", "unless", "fix", "head", "tail", "new", "deref", "set", "skip", "bang", "true",
    "false",
];

/// Words of other languages, with what to write here.
const FOREIGN: &[(&[&str], &str)] = &[
    (&["and", "andalso"], "write `a && b`"),
    (&["or", "orelse"], "write `a || b`"),
    (&["mod", "rem"], "write `a % b`"),
    (&["div"], "write `a / b`, which rounds down"),
    (&["app", "apply"], "a call has no word of its own: write `f a`"),
    (&["fst", "snd", "first", "second"], "the sides of a pair `p` are `p.1` and `p.2`"),
    (&["succ", "add1"], "write `inc n`, or `n + 1`"),
    (&["pred", "dec", "sub1"], "write `n - 1`"),
    (&["null", "isEmpty", "isNil", "empty"], "to test for the empty list, write `xs = []`"),
    (&["nil", "Nil"], "the empty list is `[]`"),
    (&["cons"], "write `h : t`"),
    (&["hd", "car"], "write `head xs`"),
    (&["tl", "cdr"], "write `tail xs`"),
    (&["ref"], "`new t` makes a cell, `deref l` reads it and `set l t` changes it"),
    (
        &["print", "println", "display", "return"],
        "there is no such word: a program is one term, and its value is printed",
    ),
    (
        &["length", "len", "map", "filter", "sum", "reverse", "append", "foldr", "foldl", "max", "min", "abs", "sqrt"],
        "there is no library of functions; define it with `bind` or `bind rec`",
    ),
    (
        &["TNum", "TBool", "Int", "Bool"],
        "`:` between two terms builds a list; only a lambda's parameter can have a type",
    ),
    (&["end", "done", "fi", "endif"], "no form has a closing word; use brackets to end one"),
    (&["throw", "failwith", "error"], "write `try … raise 1 … catch x -> …`"),
    (&["proc"], "a function is `lambda x in …`, and an operator goes between its operands"),
    (&["where"], "there is no `where`; put `bind x = … in` first"),
];

pub(super) fn advise(mut error: Error, x: Name, place: &Place<'_>, options: &Options) -> Error {
    let given = place.env.iter().map(|(x, _)| x);
    let (path, in_scope) =
        (&place.path[..], given.chain(place.scope().into_iter().map(|(x, _)| x)).collect::<Vec<_>>());
    let touches = |n: &Expr| matches!(n.node(), Node::Num(_)) && n.span().range().end == error.span().range().start;
    if path.iter().any(|t| matches!(t.node(), Node::App(n, _) if touches(n))) {
        return error.with_help("a number is only decimal digits, and a product needs its `*`");
    }
    if x.as_str().ends_with(['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹']) {
        return error.with_help("a power is written with `^`, as in `x ^ 2`");
    }
    if x == "raise" && !in_scope.contains(&x) {
        let help = "`raise` is a word only in a program that has a `try`, or at the stage `control`";
        return error.with_help(help).with_setting(Setting::Semantics("stage", "control"));
    }
    if !in_scope.contains(&x)
        && let Some(and) = ml_and(path[0])
    {
        return error.with_help(and.help());
    }
    if in_scope.contains(&x) {
        return error
            .with_help(format!(
                "under dynamic scope a function forgets the `{x}` that it was written under; static scope keeps it"
            ))
            .with_setting(Setting::Semantics("scope", "static"));
    }
    if let Some(n) = path.iter().rposition(|t| matches!(t.node(), Node::Bind(y, ..) if *y == x)) {
        let error = error.with_note(keyword(path[n]), format!("this binds `{x}` only after its `in`"));
        if !path[n..].iter().any(|t| matches!(t.node(), Node::Lambda(..))) {
            return error;
        }
        return error
            .with_help(format!("to let `{x}` call itself, write `bind rec {x}`, or use `fix (lambda {x} in …)`"));
    }
    if ["def", "int", "val", "const", "function", "fn", "define", "bool"].contains(&x.as_str())
        && place.call().len() > 1
    {
        return error.with_help(format!(
            "there is no `{x}`; a definition is `bind x = … in …`, or `bind f x = … in …` for a function"
        ));
    }
    if let Some(help) = definition(place) {
        return error.with_help(help);
    }
    // `inc` alone stands for a lambda that nobody wrote.
    let is_written = |t: &Expr| t.node().subterms().iter().all(|part| part.span() != t.span());
    let elsewhere = path[0].walk().find(|t| t.node().binder() == Some(x) && is_written(t));
    let help = match elsewhere {
        Some(binder) => match mutual_recursion(x, binder, path) {
            None if dynamic_scope_finds_it(&error, place, options) => {
                error = error.with_setting(Setting::Semantics("scope", "dynamic"));
                Some(format!(
                    "a function sees the names where it is written, so bind `{x}` before it or pass `{x}` in; dynamic scope would find the caller's"
                ))
            }
            help => help.or_else(|| nearest(x, &in_scope)),
        },
        None => misshapen_call(place)
            .or_else(|| foreign(x, place, &in_scope))
            .or_else(|| nearest(x, &in_scope))
            .or_else(|| undeclared(x, path)),
    };
    let error = elsewhere
        .into_iter()
        .fold(error, |error, t| error.with_note(keyword(t), format!("the scope of this `{x}` does not reach it")));
    help.into_iter().fold(error, Error::with_help)
}

/// `f x = …` where a statement could start.
fn definition(place: &Place<'_>) -> Option<String> {
    let is_statement =
        |t: &&&Expr| matches!(t.node(), Node::Seq(..) | Node::Bind(..) | Node::BindRec(..) | Node::Var(..));
    let Node::Eq(left, _) = place.path.iter().find(|t| !is_statement(t))?.node() else { return None };
    let is_plain = spine(left).iter().all(|t| matches!(t.node(), Node::Id(_)))
        || left.node().construct().is_derived() && left.size() == 2;
    let holds = left.span().range().contains(&place.span.range().start);
    (is_plain && holds)
        .then(|| format!("`=` compares; a definition starts with `bind`, as in `bind {} = … in …`", left.brief()))
}

fn foreign(x: Name, place: &Place<'_>, in_scope: &[Name]) -> Option<String> {
    let free = |t: &Expr| if let Node::Id(y) = t.node() { Some(*y).filter(|y| !in_scope.contains(y)) } else { None };
    // In `a and b`, the word that matters may not be the first to fail.
    let infix = place
        .call()
        .get(1)
        .and_then(|t| free(t))
        .filter(|y| FOREIGN[..4].iter().any(|(words, _)| words.contains(&y.as_str())));
    let word = infix.unwrap_or(x);
    let is_misspelt =
        || in_scope.iter().any(|y| y.as_str().len() > 2 && strsim::osa_distance(y.as_str(), word.as_str()) == 1);
    FOREIGN.iter().find(|(words, _)| words.contains(&word.as_str()) && !is_misspelt()).map(|(_, help)| (*help).into())
}

fn undeclared(x: Name, path: &[&Expr]) -> Option<String> {
    let assigns = |t: &&Expr| matches!(t.node(), Node::Assign(y, _) if y.has_free(x));
    path.iter().any(assigns).then(|| format!("declare a variable before assigning to it: `var {x} := … in`"))
}

/// For a name that `binder` binds elsewhere in the program.
fn mutual_recursion(x: Name, binder: &Expr, path: &[&Expr]) -> Option<String> {
    let lambda = path.iter().position(|t| matches!(t.node(), Node::Lambda(..)))?;
    let user = path[..lambda].last().and_then(|t| t.node().binder());
    let later = binder
        .node()
        .subterms()
        .first()
        .copied()
        .filter(|a| matches!(a.node(), Node::Lambda(..)) && !matches!(binder.node(), Node::Lambda(..)));
    let (f, _) = user.zip(later).filter(|(f, later)| later.has_free(*f))?;
    Some(format!(
        "`{f}` and `{x}` call each other, and neither can come first: pass `{x}` to `{f}` as an argument, or tie a pair of them with `fix`"
    ))
}

fn dynamic_scope_finds_it(error: &Error, place: &Place<'_>, options: &Options) -> bool {
    let is_in_a_function = place.path.iter().any(|t| matches!(t.node(), Node::Lambda(..)));
    let again = || second_run(place.path[0], &options.clone().with_scope(Scope::Dynamic));
    // A second run has none of the host's names, and would stop at the first.
    let needs_the_host = place.path[0].free_names().into_iter().any(|x| place.env.lookup(x).is_ok());
    is_in_a_function
        && !needs_the_host
        && !again().is_err_and(|again| again.span() == error.span() || again.kind() == ErrorKind::Limit)
}

/// The first character of a term, since to mark a whole `bind` would be to mark the rest of the program.
fn keyword(t: &Expr) -> Span {
    let start = t.span().range().start;
    if t.span() == Span::NONE { Span::NONE } else { Span::new(start, start + 1) }
}

/// What `x` may be a misspelling of. Any short name is near any other, so those must differ only in case.
fn nearest(x: Name, in_scope: &[Name]) -> Option<String> {
    let typed = x.as_str().to_lowercase();
    let length = typed.chars().count();
    let candidates =
        in_scope.iter().rev().map(|name| name.as_str()).chain(WORDS).filter(|name| name.len().max(length) < 100);
    let (distance, name) = candidates
        .map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name))
        .min_by_key(|(distance, _)| *distance)?;
    (distance <= (length + 1) / 3).then(|| format!("did you mean `{name}`?"))
}
