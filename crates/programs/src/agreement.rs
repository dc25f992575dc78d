//! `eval [] t == evals t`: the same value, with functions equal up to renaming, or the same kind of error; and the same store.
//! This is the law for rules from outside the ladder. Each stage has it written out in its own tests.

use rungs_core::elab::{self, Target};
use rungs_core::{Env, Options, Store, Strategy, Value, eval, evals};
use rungs_syntax::{Error, ErrorKind, Expr, Form, Result};
use rungs_top::Top;

use crate::Programs;
use crate::programs::set_of;
use crate::shrink::simpler;
use crate::testing::{fuelled, little_fuel, side_by_side, with_store};

/// How many programs [`check_agreement`] enumerates, and how many it draws at random.
const SMALL: u64 = 10_000;
const RANDOM: usize = 1000;

/// The law `eval [] t == evals t` for the rules `L`, under every strategy: on the [smallest](Programs::smallest) ten thousand of
/// `programs`, and then on a thousand random ones. The two must leave the same store too. The ladder's derived forms are
/// elaborated first; for one of your own, use [`check_agreement_after_elab`].
///
/// ```
/// use rungs_programs::{Programs, check_agreement};
/// use rungs_stateful_fbae::{Stage, rules::StatefulFbae};
///
/// check_agreement::<StatefulFbae>(Programs::at(Stage::Bae)).unwrap();
/// ```
///
/// # Errors
///
/// An `invalid` error, which shows a small program and both results. A run that reaches a limit differs from one that ends,
/// if fifty times the fuel does not help. It is `invalid` too if the law was not put to the test: if a construct has no rule, if
/// one of the [forms](Programs::with_form) was in no program that came to a value, or if both reach a limit on a quarter of the programs.
pub fn check_agreement<L: evals::Rules + eval::Rules>(programs: Programs) -> Result<()> {
    check::<L, Top>(&programs)
}

/// [`check_agreement`] for a language with derived forms of its own, which its [`elab::Rules`] write out before each run.
///
/// ```
/// use rungs_programs::{Programs, check_agreement_after_elab};
/// use rungs_stateful_fbae::{Stage, rules::StatefulFbae};
///
/// check_agreement_after_elab::<StatefulFbae>(Programs::at(Stage::Ae)).unwrap();
/// ```
///
/// # Errors
///
/// As for [`check_agreement`].
pub fn check_agreement_after_elab<L: evals::Rules + eval::Rules + elab::Rules>(programs: Programs) -> Result<()> {
    check::<L, L>(&programs)
}

/// What the law says of one program.
enum Verdict {
    Holds { has_a_value: bool },
    Fails(Error),
    CouldNotTell,
}

fn check<L: evals::Rules + eval::Rules, E: elab::Rules>(programs: &Programs) -> Result<()> {
    let set = set_of(programs);
    let mut untested: Vec<_> = set.forms.iter().map(|it| it.form).collect();
    let (mut tried, mut dropped) = (0, 0);
    for &strategy in Strategy::ALL {
        let small = programs.smallest(SMALL).map(|t| (t, false));
        let random = programs.seeded(1).take(RANDOM).map(|t| (t, true));
        for (mut t, is_random) in small.chain(random) {
            let options = if is_random { fuelled() } else { little_fuel() }.with_strategy(strategy);
            tried += 1;
            match judge::<L, E>(&t, &options) {
                // Only the random programs use a form as its signature says.
                Verdict::Holds { has_a_value: true } if is_random => {
                    untested.retain(|form| !t.walk().filter_map(Form::of).any(|(it, ..)| it == *form));
                }
                Verdict::Holds { .. } => {}
                Verdict::CouldNotTell => dropped += 1,
                Verdict::Fails(mut error) => loop {
                    let failure = |t| match judge::<L, E>(&t, &options) {
                        Verdict::Fails(error) => Some((t, error)),
                        _ => None,
                    };
                    let Some(smaller) = simpler(set, &t).find_map(failure) else { return Err(error) };
                    (t, error) = smaller;
                },
            }
        }
    }
    if let Some(form) = untested.first() {
        let error = invalid(format!("no program with `{}` in it came to a value", form.constructor()));
        return Err(error.with_help("the signature must be right, and the stage must be able to make its types"));
    }
    if dropped > tried / 4 {
        return Err(invalid(format!(
            "we could not tell: both evaluators reached a limit in {dropped} of {tried} runs"
        )));
    }
    Ok(())
}

fn judge<L: evals::Rules + eval::Rules, E: elab::Rules>(t: &Expr, options: &Options) -> Verdict {
    let runnable = elab::run::<E>(t, Target::Runnable, options.strategy);
    let by_evals = |options: &Options| with_store(|store| evals::run::<L>(store, &runnable, options));
    let by_eval = |options: &Options| with_store(|store| eval::run::<L>(&Env::new(), store, &runnable, options));
    let Ok((by_evals, by_eval)) = side_by_side(options, by_evals, by_eval) else { return Verdict::CouldNotTell };

    for run in [&by_evals, &by_eval] {
        if let Ok((Err(error), _)) = run
            && error.kind() == ErrorKind::Stage
        {
            let error = invalid(format!("a rule is missing: {}", error.message()));
            return Verdict::Fails(
                error.with_help("if it is a derived form of yours, use `check_agreement_after_elab`"),
            );
        }
    }
    if by_evals == by_eval {
        return Verdict::Holds { has_a_value: matches!(by_eval, Ok((Ok(_), _))) };
    }
    let (strategy, by_evals, by_eval) = (options.strategy.name(), describe(by_evals), describe(by_eval));
    Verdict::Fails(invalid(format!("on `{t}`, by {strategy}, `evals` gives {by_evals} and `eval` gives {by_eval}")))
}

fn describe(run: Result<(Result<Value>, Store)>) -> String {
    let (result, store) = run.unwrap_or_else(|limit| (Err(limit), Store::new()));
    let result = result.map_or_else(|error| error.to_string(), |value| format!("`{value}`"));
    if store.cells().is_empty() { result } else { format!("{result} with the store {store}") }
}

fn invalid(why: String) -> Error {
    Error::new(ErrorKind::Invalid, why)
}
