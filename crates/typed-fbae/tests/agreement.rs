//! The law `eval [] t == evals t` at typed FBAE: for the textbook, for the engine, and between the two.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rungs_programs::Programs;
use rungs_programs::testing::{
    SIDES, config, ends, every_small_program, every_strategy, programs, semantics, side_by_side, value_of, within_u64,
};
use rungs_typed_fbae::textbook::{self, TypedFbae};
use rungs_typed_fbae::{Env, Options, Term, Value, elab, eval, eval_with, evals, evals_with};

/// A closure is first read back as a term. `t` is closed, so no binder is renamed, and the two terms are the very same.
fn the_textbook_evaluators_agree(t: TypedFbae) -> TestCaseResult {
    use textbook::{Env, eval, evals};
    prop_assume!(ends(&Term::from(&t)));
    prop_assert_eq!(eval(&Env::new(), &t).map(|v| v.to_term()), evals(&t), "{}", SIDES);
    Ok(())
}

/// `==` reads a closure back as a term, and ignores what bound names are called. Errors are equal if they are of one kind.
fn the_engine_evaluators_agree(t: Term) -> TestCaseResult {
    prop_assume!(ends(&t));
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
fn the_textbook_agrees_with_the_engine(t: TypedFbae) -> TestCaseResult {
    prop_assume!(ends(&Term::from(&t)));
    let by_engine = evals_with(&Term::from(&t), &within_u64()).ok();
    for result in [textbook::evals(&t), textbook::eval(&textbook::Env::new(), &t).map(|v| v.to_term())] {
        prop_assert_eq!(&result.map(engine_value), &by_engine, "the textbook is on the left");
    }
    let ty = textbook::type_of(&textbook::Context::new(), &t).map(|ty| rungs_typed_fbae::Type::from(&ty));
    prop_assert_eq!(ty, rungs_typed_fbae::type_of(&Term::from(&t)).ok(), "the textbook is on the left");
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
        let t = TypedFbae::try_from(t)?;
        prop_assert_eq!(t.to_string().parse(), Ok(t));
    }
}

#[test]
fn the_textbook_on_every_small_program() {
    every_small_program("the textbook's typed FBAE", textbook_programs(), 60_000, |t| {
        if t.is_closed() {
            the_textbook_evaluators_agree(t.try_into()?)?;
        }
        the_textbook_agrees_with_the_engine(t.try_into()?)
    });
}

#[test]
fn the_engine_on_every_small_program() {
    every_small_program("typed FBAE", programs(), 150_000, |t| {
        every_strategy().iter().try_for_each(|options| they_agree_under(options, t))
    });
}

#[test]
fn overflow_gives_no_value_in_the_textbook() {
    let t: TypedFbae = format!("{} + 1", u64::MAX).parse().unwrap();
    assert!(textbook::evals(&t).is_none() && textbook::eval(&textbook::Env::new(), &t).is_none());
    let t: TypedFbae = format!("{} * 2", u64::MAX).parse().unwrap();
    assert!(textbook::evals(&t).is_none() && textbook::eval(&textbook::Env::new(), &t).is_none());
}

/// The programs that the textbook's `enum` can hold.
fn textbook_programs() -> Programs<Term> {
    use rungs_typed_fbae::Construct::*;
    Programs::new().only([Num, Plus, Minus, Mult, Boolean, And, Leq, IsZero, If, Id, Bind, Lambda, App, Fix])
}

/// A textbook's value as the engine's.
fn engine_value(v: TypedFbae) -> Value {
    value_of(&elab(&v.into()))
}
