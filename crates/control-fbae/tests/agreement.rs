//! The law `eval [] t == evals t` at FBAE with exceptions: for the textbook, for the engine, and between the two.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rungs_control_fbae::textbook::{self, ControlFbae};
use rungs_control_fbae::{Env, ErrorKind, Options, Term, Value, elab, eval, eval_in, evals, evals_in, evals_with};
use rungs_programs::Programs;
use rungs_programs::testing::{
    SIDES, config, ends, every_small_program, every_strategy, programs, semantics, side_by_side, value_of, with_store,
    within_u64,
};

/// A closure is first read back as a term. `t` is closed, so no binder is renamed, and the two terms are the very same.
fn the_textbook_evaluators_agree(t: ControlFbae) -> TestCaseResult {
    use textbook::{Env, eval, evals};
    prop_assume!(ends(&Term::from(&t)));
    prop_assert_eq!(read_back(eval(&Env::new(), &t)), evals(&t), "{}", SIDES);
    Ok(())
}

/// `==` reads a closure back as a term, and ignores what bound names are called. Errors are equal if they are of one kind.
fn the_engine_evaluators_agree(t: Term) -> TestCaseResult {
    prop_assume!(ends(&t));
    prop_assert_eq!(eval(&Env::new(), &t), evals(&t), "{}", SIDES);
    Ok(())
}

/// The same under any strategy and meaning of minus, and they leave the same store.
fn they_agree_under(options: &Options, t: &Term) -> TestCaseResult {
    let by_eval = |options: &Options| with_store(|store| eval_in(&Env::new(), store, t, options));
    let by_evals = |options: &Options| with_store(|store| evals_in(store, t, options));
    let (by_eval, by_evals) = side_by_side(options, by_eval, by_evals)?;
    prop_assert_eq!(by_eval, by_evals, "{}, by {}", SIDES, options.strategy.name());
    Ok(())
}

/// They share no code, so each is an oracle for the other.
fn the_textbook_agrees_with_the_engine(t: ControlFbae) -> TestCaseResult {
    prop_assume!(ends(&Term::from(&t)));
    let by_engine = evals_with(&Term::from(&t), &within_u64()).map_err(|error| error.kind() == ErrorKind::Raised);
    for result in [textbook::evals(&t), read_back(textbook::eval(&textbook::Env::new(), &t))] {
        let by_textbook = result.map(engine_value).map_err(|abort| abort != textbook::Abort::Stuck);
        prop_assert_eq!(&by_textbook, &by_engine, "the textbook is on the left, and `Err(true)` is a raise");
    }
    Ok(())
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_textbook_on_random_programs(t in textbook_programs().closed()) {
        the_textbook_evaluators_agree(t.try_into()?)?;
    }

    #[test]
    fn the_engine_on_random_programs(t in programs()) {
        the_engine_evaluators_agree(t)?;
    }

    #[test]
    fn the_engine_under_other_semantics(t in programs().with_negative_literals(), options in semantics()) {
        they_agree_under(&options, &t)?;
    }

    #[test]
    fn one_against_the_other_on_random_programs(t in textbook_programs()) {
        the_textbook_agrees_with_the_engine(t.try_into()?)?;
    }

    #[test]
    fn a_textbook_term_reads_back_as_it_is_printed(t in textbook_programs()) {
        let t = ControlFbae::try_from(t)?;
        prop_assert_eq!(t.to_string().parse(), Ok(t));
    }
}

#[test]
fn the_textbook_on_every_small_program() {
    every_small_program("the textbook's FBAE with exceptions", textbook_programs(), 60_000, |t| {
        if t.is_closed() {
            the_textbook_evaluators_agree(t.try_into()?)?;
        }
        the_textbook_agrees_with_the_engine(t.try_into()?)
    });
}

#[test]
fn the_engine_on_every_small_program() {
    every_small_program("FBAE with exceptions", programs(), 150_000, |t| {
        every_strategy().iter().try_for_each(|options| they_agree_under(options, t))
    });
}

#[test]
fn overflow_gives_no_value_in_the_textbook() {
    let t: ControlFbae = format!("{} + 1", u64::MAX).parse().unwrap();
    assert!(textbook::evals(&t).is_err() && textbook::eval(&textbook::Env::new(), &t).is_err());
    let t: ControlFbae = format!("{} * 2", u64::MAX).parse().unwrap();
    assert!(textbook::evals(&t).is_err() && textbook::eval(&textbook::Env::new(), &t).is_err());
}

/// The programs that the textbook's `enum` can hold.
fn textbook_programs() -> Programs<Term> {
    use rungs_control_fbae::Construct::*;
    Programs::new().only([Num, Plus, Minus, Mult, If0, Id, Bind, Lambda, App, Fix, Raise, Try])
}

/// A textbook's value as the engine's, in which `if0` has been written out.
fn engine_value(v: ControlFbae) -> Value {
    value_of(&elab(&v.into()))
}

type Outcome<V> = Result<V, textbook::Abort<V>>;

fn read_back(outcome: Outcome<textbook::Value>) -> Outcome<ControlFbae> {
    match outcome {
        Ok(v) => Ok(v.to_term()),
        Err(textbook::Abort::Raised(v)) => Err(textbook::Abort::Raised(v.to_term())),
        Err(textbook::Abort::Stuck) => Err(textbook::Abort::Stuck),
    }
}
