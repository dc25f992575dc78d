//! The law `eval [] t == evals t` at ABE: for the textbook, for the engine, and between the two.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rungs_abe::textbook::{self, Abe};
use rungs_abe::{Env, Options, Term, eval, eval_with, evals, evals_with};
use rungs_programs::Programs;
use rungs_programs::testing::{
    SIDES, config, every_small_program, little_fuel, programs, semantics, side_by_side, value_of, within_u64,
};

fn the_textbook_evaluators_agree(t: Abe) -> TestCaseResult {
    use textbook::{Env, eval, evals};
    prop_assert_eq!(eval(&Env::new(), &t), evals(&t), "{}", SIDES);
    Ok(())
}

/// Two errors are equal if they are of one kind.
fn the_engine_evaluators_agree(t: Term) -> TestCaseResult {
    prop_assert_eq!(eval(&Env::new(), &t), evals(&t), "{}", SIDES);
    Ok(())
}

/// The same under any strategy and meaning of minus.
fn they_agree_under(options: &Options, t: &Term) -> TestCaseResult {
    let (by_eval, by_evals) = side_by_side(options, |it| eval_with(&Env::new(), t, it), |it| evals_with(t, it))?;
    prop_assert_eq!(by_eval, by_evals, "{}, by {}", SIDES, options.strategy.name());
    Ok(())
}

/// They share no code, so each is an oracle for the other.
fn the_textbook_agrees_with_the_engine(t: Abe) -> TestCaseResult {
    let by_engine = evals_with(&Term::from(&t), &within_u64()).ok();
    prop_assert_eq!(textbook::evals(&t).map(|v| value_of(&Term::from(v))), by_engine, "the textbook is on the left");
    let ty = textbook::type_of(&t).map(|ty| rungs_abe::Type::from(&ty));
    prop_assert_eq!(ty, rungs_abe::type_of(&Term::from(&t)).ok(), "the textbook is on the left");
    Ok(())
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_textbook_on_random_programs(t in textbook_programs()) {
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
        let t = Abe::try_from(t)?;
        prop_assert_eq!(t.to_string().parse(), Ok(t));
    }
}

#[test]
fn the_textbook_on_every_small_program() {
    every_small_program("the textbook's ABE", textbook_programs(), 60_000, |t| {
        the_textbook_evaluators_agree(t.try_into()?)?;
        the_textbook_agrees_with_the_engine(t.try_into()?)
    });
}

#[test]
fn the_engine_on_every_small_program() {
    every_small_program("ABE", programs(), 400_000, |t| they_agree_under(&little_fuel(), t));
}

#[test]
fn overflow_gives_no_value_in_the_textbook() {
    let t: Abe = format!("{} + 1", u64::MAX).parse().unwrap();
    assert!(textbook::evals(&t).is_none() && textbook::eval(&textbook::Env::new(), &t).is_none());
}

/// The programs that the textbook's `enum` can hold.
fn textbook_programs() -> Programs<Term> {
    use rungs_abe::Construct::*;
    Programs::new().only([Num, Plus, Minus, Boolean, And, Leq, IsZero, If])
}
