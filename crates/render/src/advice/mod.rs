//! Hints that teach. An evaluator knows only that it is stuck; why the programmer did not expect that takes a look at
//! the whole program, and sometimes a short second run under other semantics.

mod mismatch;
mod place;
mod unbound;

use rungs_core::{Options, Strategy};
use rungs_syntax::internal::never_ends;
use rungs_syntax::{Error, ErrorKind, Expr, Node};

use place::{Place, second_run};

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
    let place = Place::of(error.span(), program);
    let help = match (error.kind(), place.here().map(Expr::node)) {
        _ if error.help().is_some() => None,
        (ErrorKind::Stage, _) => {
            Some(format!("use `--stage {}`, or leave `--stage` out to have it chosen", program.stage()))
        }
        (ErrorKind::Unbound, Some(Node::Id(x))) => return unbound::advise(error, *x, &place, options),
        (ErrorKind::Limit, _) => return limit(error, program, options),
        (ErrorKind::Mismatch | ErrorKind::Type, _) => mismatch::help(&error, &place, options),
        (ErrorKind::EmptyList, _) => unguarded(&place),
        _ => None,
    };
    help.into_iter().fold(error, Error::with_help)
}

/// Where no limit would be enough, the error does not ask for a higher one.
fn limit(error: Error, program: &Expr, options: &Options) -> Error {
    let reached = error.message().split_once("; raise it").map(|(reached, _)| format!("{reached})"));
    let reached = reached.or(error.message().starts_with("this never ends").then(|| error.message().into()));
    if let Some((why, reached)) = never_ends(program).zip(reached) {
        return error.reworded(reached).with_note(why.span(), why.message()).with_help(why.help());
    }
    let ends_only_by_name = options.strategy == Strategy::Value
        && second_run(program, &options.clone().with_strategy(Strategy::Name)).is_ok()
        && second_run(program, options).is_err();
    let help = "this program ends under `--strategy name`, which does not evaluate an argument until it is needed";
    if ends_only_by_name { error.with_help(help) } else { error }
}

/// `not (xs = []) && head xs = 1`
fn unguarded(place: &Place<'_>) -> Option<String> {
    let is_guard = |t: &Expr| t.walk().any(|t| matches!(t.node(), Node::Nil | Node::App(..)));
    let is_guarded =
        |pair: &[&Expr]| matches!(pair[0].node(), Node::Logic(_, l, r) if std::ptr::eq(r, pair[1]) && is_guard(l));
    place.path.windows(2).any(is_guarded).then(|| {
        "`&&` and `||` always evaluate both sides; to guard one by the other, write `if a then b else false`".into()
    })
}
