//! The law `eval [] t == evals t` at FBAE: for the textbook, for the engine, and between the two.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rungs_fbae::textbook::{self, Fbae};
use rungs_fbae::{Env, Options, Term, Value, elab, eval, eval_with, evals, evals_with};
use rungs_programs::Programs;
use rungs_programs::testing::{
    SIDES, config, ends, every_small_program, every_strategy, programs, semantics, side_by_side, value_of, within_u64,
};

/// A closure is first read back as a term. `t` is closed, so no binder is renamed, and the two terms are the very same.
fn the_textbook_evaluators_agree(t: Fbae) -> TestCaseResult {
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
fn the_textbook_agrees_with_the_engine(t: Fbae) -> TestCaseResult {
    prop_assume!(ends(&Term::from(&t)));
    let by_engine = evals_with(&Term::from(&t), &within_u64()).ok();
    for result in [textbook::evals(&t), textbook::eval(&textbook::Env::new(), &t).map(|v| v.to_term())] {
        prop_assert_eq!(&result.map(engine_value), &by_engine, "the textbook is on the left");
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
        let t = Fbae::try_from(t)?;
        prop_assert_eq!(t.to_string().parse(), Ok(t));
    }
}

#[test]
fn the_textbook_on_every_small_program() {
    every_small_program("the textbook's FBAE", textbook_programs(), 60_000, |t| {
        if t.is_closed() {
            the_textbook_evaluators_agree(t.try_into()?)?;
        }
        the_textbook_agrees_with_the_engine(t.try_into()?)
    });
}

#[test]
fn the_engine_on_every_small_program() {
    every_small_program("FBAE", programs(), 150_000, |t| {
        every_strategy().iter().try_for_each(|options| they_agree_under(options, t))
    });
}

/// Where the lecture ends: without closures the law fails, and here is the program.
#[test]
fn without_closures_the_law_fails() {
    use textbook::{Env, Fbae::Num, Value::NumV, eval, eval_dynamic, evals};

    let t = "bind n = 1 in bind f = lambda x in x + n in bind n = 2 in f 1".parse().unwrap();
    assert_eq!(evals(&t), Some(Num(2)));
    assert_eq!(eval_dynamic(&Env::new(), &t), Some(NumV(3)));
    assert_eq!(eval(&Env::new(), &t), Some(NumV(2)));
}

#[test]
fn under_dynamic_scope_a_fix_renames_nothing() {
    let t = "bind y = 1 in bind h = lambda z in y in fix (lambda g in y + (bind y = 2 in h 0))".parse().unwrap();
    assert_eq!(textbook::eval_dynamic(&textbook::Env::new(), &t), Some(textbook::Value::NumV(3)));
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn eval_dynamic_is_the_engines_dynamic_scope(t in textbook_programs()) {
        let dynamic = within_u64().with_scope(rungs_fbae::Scope::Dynamic);
        let by_engine = eval_with(&Env::new(), &t, &dynamic);
        prop_assume!(!rungs_programs::testing::hit_a_limit(&by_engine));
        let by_textbook = textbook::eval_dynamic(&textbook::Env::new(), &t.try_into()?);
        prop_assert_eq!(by_textbook.map(|v| engine_value(v.to_term())), by_engine.ok());
    }
}

#[test]
fn overflow_gives_no_value_in_the_textbook() {
    let t: Fbae = format!("{} + 1", u64::MAX).parse().unwrap();
    assert!(textbook::evals(&t).is_none() && textbook::eval(&textbook::Env::new(), &t).is_none());
    let t: Fbae = format!("{} * 2", u64::MAX).parse().unwrap();
    assert!(textbook::evals(&t).is_none() && textbook::eval(&textbook::Env::new(), &t).is_none());
}

/// The programs that the textbook's `enum` can hold.
fn textbook_programs() -> Programs<Term> {
    use rungs_fbae::Construct::*;
    Programs::new().only([Num, Plus, Minus, Mult, If0, Id, Bind, Lambda, App, Fix])
}

/// A textbook's value as the engine's, in which `if0` has been written out.
fn engine_value(v: Fbae) -> Value {
    value_of(&elab(&v.into()))
}
