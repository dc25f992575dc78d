//! Hints that teach. An evaluator knows only that it is stuck; why the programmer did not expect that takes a look at
//! the whole program, and sometimes a short second run under other semantics.

use rungs_core::{Options, Scope, Strategy};
use rungs_engines::{Engine, Term};
use rungs_syntax::{Arith, Error, ErrorKind, Expr, Name, Node, Result, Span};

/// The names that mean something without being bound.
const WORDS: [&str; 15] = [
    "inc", "not", "isZero", "between", "unless", "fix", "head", "tail", "new", "deref", "set", "skip", "bang", "true",
    "false",
];

/// `error`, which `program` gave under `options`, with a hint if there is a good one.
///
/// ```
/// use rungs_engines::{Engine, Options, Term};
///
/// let t: Term = "bind total = 1 in totl".parse()?;
/// let error = Engine::Env.run(&t, &Options::new()).unwrap_err();
/// assert_eq!(rungs_render::advise(error, &t, &Options::new()).help(), Some("did you mean `total`?"));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn advise(error: Error, program: &Expr, options: &Options) -> Error {
    let path = path_to(program, error.span());
    let here = path.last().filter(|t| t.span() == error.span()).map(|t| t.node());
    match (error.kind(), here) {
        _ if error.help().is_some() => error,
        (ErrorKind::Stage, _) => {
            error.with_help(format!("use `--stage {}`, or leave `--stage` out to have it chosen", program.stage()))
        }
        (ErrorKind::Unbound, Some(Node::Id(x))) => unbound(error, *x, &path, options),
        (ErrorKind::Limit, _) if ends_only_by_name(program, options) => error.with_help(
            "this program ends under `--strategy name`, which does not evaluate an argument until it is needed",
        ),
        (ErrorKind::Mismatch, Some(Node::Assign(x, _))) => error.with_help(format!(
            "`bind` makes a constant; to assign to `{0}`, declare it with `var {0} := …`",
            x.brief()
        )),
        (ErrorKind::Mismatch, Some(Node::Arith(Arith::Minus, f, n)))
            if error.message().ends_with("a function")
                && matches!((f.node(), n.node()), (Node::Id(_), Node::Num(_))) =>
        {
            error.with_help(format!("this subtracts; to pass a negative number, write `{f} (-{})`", n.brief()))
        }
        (ErrorKind::Mismatch, _) if error.message().ends_with("found a location") => {
            error.with_help("`deref l` is what the location `l` holds")
        }
        _ => error,
    }
}

fn unbound(error: Error, x: Name, path: &[&Expr], options: &Options) -> Error {
    let (program, in_scope) = (path[0], names_in_scope(path));
    let own_binding = path.iter().rposition(|t| matches!(t.node(), Node::Bind(y, ..) if *y == x));
    let touches = |n: &Expr| matches!(n.node(), Node::Num(_)) && n.span().range().end == error.span().range().start;
    if path.iter().any(|t| matches!(t.node(), Node::App(n, _) if touches(n))) {
        return error.with_help("a number is only decimal digits, and a product needs its `*`");
    }
    if in_scope.contains(&x) {
        return error.with_help(format!(
            "under dynamic scope a function forgets the `{x}` that it was written under; `--scope static` keeps it"
        ));
    }
    if let Some(n) = own_binding {
        let error = error.with_note(keyword(path[n]), format!("this binds `{x}` only after its `in`"));
        if !path[n..].iter().any(|t| matches!(t.node(), Node::Lambda(..))) {
            return error;
        }
        return error
            .with_help(format!("to let `{x}` call itself, write `bind rec {x}`, or use `fix (lambda {x} in …)`"));
    }
    let elsewhere = program.walk().find(|t| t.node().binder() == Some(x));
    let found_dynamically = || {
        let again = second_run(program, &options.clone().with_scope(Scope::Dynamic));
        !again.is_err_and(|again| again.span() == error.span() || again.kind() == ErrorKind::Limit)
    };
    let in_a_function = path.iter().any(|t| matches!(t.node(), Node::Lambda(..)));
    let help = if elsewhere.is_some() && in_a_function && found_dynamically() {
        Some(format!("a function sees the names where it is written; `--scope dynamic` would find the caller's `{x}`"))
    } else {
        nearest(x, &in_scope).map(|name| format!("did you mean `{name}`?"))
    };
    let error = elsewhere
        .into_iter()
        .fold(error, |error, t| error.with_note(keyword(t), format!("the scope of this `{x}` does not reach it")));
    help.into_iter().fold(error, Error::with_help)
}

/// The first character of a term, since to mark a whole `bind` would be to mark the rest of the program.
fn keyword(t: &Expr) -> Span {
    let start = t.span().range().start;
    if t.span() == Span::NONE { Span::NONE } else { Span::new(start, start + 1) }
}

/// The terms around `place`, outermost first.
fn path_to(program: &Expr, place: Span) -> Vec<&Expr> {
    let holds = |t: &&Expr| t.span().range().start <= place.range().start && place.range().end <= t.span().range().end;
    std::iter::successors(Some(program), |t| t.node().subterms().into_iter().find(holds)).collect()
}

fn names_in_scope(path: &[&Expr]) -> Vec<Name> {
    let mut names = Vec::new();
    for pair in path.windows(2) {
        pair[0].node().for_each(|subterm, binder| names.extend(binder.filter(|_| std::ptr::eq(subterm, pair[1]))));
    }
    names
}

/// What `x` may be a misspelling of. Any short name is near any other, so those must differ only in case.
fn nearest(x: Name, in_scope: &[Name]) -> Option<&'static str> {
    let typed = x.as_str().to_lowercase();
    let length = typed.chars().count();
    let candidates =
        in_scope.iter().rev().map(|name| name.as_str()).chain(WORDS).filter(|name| name.len().max(length) < 100);
    let (distance, name) = candidates
        .map(|name| (strsim::osa_distance(&typed, &name.to_lowercase()), name))
        .min_by_key(|(distance, _)| *distance)?;
    (distance <= (length + 1) / 3).then_some(name)
}

fn ends_only_by_name(program: &Expr, options: &Options) -> bool {
    options.strategy == Strategy::Value
        && second_run(program, &options.clone().with_strategy(Strategy::Name)).is_ok()
        && second_run(program, options).is_err()
}

fn second_run(program: &Expr, options: &Options) -> Result<()> {
    let mut options = options.clone().with_fuel(300_000);
    options.limits.bits = options.limits.bits.min(1 << 16);
    Engine::Env.run(&Term::try_from(program.clone())?, &options).map(drop)
}
