//! `eval [] t == evals t`: the same value, with functions equal up to renaming, or the same kind of error. This is
//! the law for rules from outside the ladder. Each stage has it written out in its own tests.

use rungs_core::elab::{self, Target};
use rungs_core::{Env, Options, Store, Strategy as Passing, Value, eval, evals};
use rungs_syntax::{Error, ErrorKind, Expr, Form, Result};
use rungs_top::Top;

use crate::Programs;
use crate::programs::set_of;
use crate::shrink::simpler;
use crate::testing::{fuelled, hit_a_limit};

/// How many programs [`check_agreement`] tries.
const PROGRAMS: usize = 1000;

/// The law `eval [] t == evals t` for the rules `L`, on a thousand of `programs`, under every strategy. The ladder's derived
/// forms are elaborated first. A run that reaches a limit says nothing either way.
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
/// An `invalid` error, which shows a shrunk program and both results. It is one too if the law was not put to the test: if
/// a construct has no rule, or if one of the [forms](Programs::with_form) was in no program that came to a value.
pub fn check_agreement<L: evals::Rules + eval::Rules>(programs: Programs) -> Result<()> {
    let (set, invalid) = (set_of(&programs), |why: String| Error::new(ErrorKind::Invalid, why));
    let mut untested: Vec<_> = set.forms.iter().map(|it| it.form).collect();
    for &strategy in Passing::ALL {
        let options = fuelled().with_strategy(strategy);
        let lacks_a_rule = |result: &Result<Value>| result.as_ref().is_err_and(|it| it.kind() == ErrorKind::Stage);
        let fails = |[a, b]: &[Result<Value>; 2]| !hit_a_limit(a) && !hit_a_limit(b) && (a != b || lacks_a_rule(a));
        for mut t in programs.seeded(1).take(PROGRAMS) {
            let results = both_ways::<L>(&t, &options);
            if fails(&results) {
                while let Some(smaller) = simpler(set, &t).find(|t| fails(&both_ways::<L>(t, &options))) {
                    t = smaller;
                }
                let results = both_ways::<L>(&t, &options);
                if let Some(Err(error)) = results.iter().find(|it| lacks_a_rule(it)) {
                    return Err(invalid(format!("a rule is missing: {}", error.message())));
                }
                let [a, b] = results.map(|result| result.map_or_else(|it| it.to_string(), |it| format!("`{it}`")));
                return Err(invalid(format!(
                    "on `{t}`, by {}, `evals` gives {a} and `eval` gives {b}",
                    strategy.name()
                )));
            }
            if results.iter().all(Result::is_ok) {
                untested.retain(|form| !t.walk().filter_map(Form::of).any(|(it, ..)| it == *form));
            }
        }
    }
    untested.first().map_or(Ok(()), |form| {
        let error = invalid(format!("no program with `{}` in it came to a value", form.constructor()));
        Err(error.with_help("the signature must be right, and the stage must be able to make its types"))
    })
}

/// By substitution, and in an environment.
fn both_ways<L: evals::Rules + eval::Rules>(t: &Expr, options: &Options) -> [Result<Value>; 2] {
    let t = elab::run::<Top>(t, Target::Runnable, options.strategy);
    [evals::run::<L>(&mut Store::new(), &t, options), eval::run::<L>(&Env::new(), &mut Store::new(), &t, options)]
}
