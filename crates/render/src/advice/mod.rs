//! Hints that teach. An evaluator knows only that it is stuck; why the programmer did not expect that takes a look at
//! the whole program, and sometimes a short second run under other semantics.

mod mismatch;
mod place;
mod unbound;

use rungs_core::{Env, Options, Strategy};
use rungs_syntax::internal::Setting;
use rungs_syntax::internal::never_ends;
use rungs_syntax::{Error, ErrorKind, Expr, Node};

use place::{Place, second_run};

/// `error`, which `program` gave under `options`, with a hint if there is a good one.
///
/// ```
/// use rungs_stateful_fbae::{Options, Term, evals};
///
/// let t: Term = "bind total = 1 in totl".parse()?;
/// let error = evals(&t).unwrap_err();
/// assert_eq!(rungs_render::advise(error, &t, &Options::new()).help(), Some("did you mean `total`?"));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn advise(error: Error, program: &Expr, options: &Options) -> Error {
    advise_in(&Env::new(), error, program, options)
}

/// [`advise`], for a program that was run or checked in `env`. No function of the host's is called.
///
/// ```
/// use rungs_stateful_fbae::{Env, Options, eval, parse};
///
/// let (env, t) = (Env::new().bind("price", 40), parse("prise * 2")?);
/// let error = rungs_render::advise_in(&env, eval(&env, &t).unwrap_err(), &t, &Options::new());
/// assert_eq!(error.help(), Some("did you mean `price`?"));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn advise_in(env: &Env, error: Error, program: &Expr, options: &Options) -> Error {
    let place = Place::of(error.span(), program, env);
    let help = match (error.kind(), place.here().map(Expr::node)) {
        _ if error.help().is_some() => None,
        (ErrorKind::Stage, _) => {
            let stage = program.stage();
            return error
                .with_help(format!("the whole program belongs to stage `{stage}`"))
                .with_setting(Setting::Stage(stage));
        }
        (ErrorKind::Unbound, Some(Node::Id(x))) => return unbound::advise(error, *x, &place, options),
        (ErrorKind::Limit, _) => return limit(error, program, options),
        (ErrorKind::Mismatch | ErrorKind::Type, _) => {
            return mismatch::advise(&error, &place, options).unwrap_or(error);
        }
        (ErrorKind::EmptyList, _) => unguarded(&place),
        _ => None,
    };
    help.into_iter().fold(error, Error::with_help)
}

/// Where no limit would be enough, the error does not ask for a higher one.
fn limit(error: Error, program: &Expr, options: &Options) -> Error {
    if !error.is_interrupt()
        && let Some(why) = never_ends(program)
    {
        return error.without_settings().with_note(why.span(), why.message()).with_help(why.help());
    }
    let ends_only_by_name = options.strategy.is_eager()
        && second_run(program, &options.clone().with_strategy(Strategy::Name)).is_ok()
        && second_run(program, options).is_err();
    let help = "this program ends under call by name, which does not evaluate an argument until it is needed";
    if ends_only_by_name { error.with_help(help).with_setting(Setting::Semantics("strategy", "name")) } else { error }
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
