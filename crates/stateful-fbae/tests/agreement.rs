//! The law `eval [] t == evals t` at stateful FBAE: for the textbook, for the engine, and between the two.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rungs_programs::Programs;
use rungs_programs::testing::{
    SIDES, config, ends, every_small_program, every_strategy, programs, semantics, side_by_side, value_of, with_store,
    within_u64,
};
use rungs_stateful_fbae::textbook::{self, StatefulFbae};
use rungs_stateful_fbae::{Env, Options, Store, Term, Value, elab, eval, eval_in, evals, evals_in, evals_with};

/// A closure is first read back as a term. `t` is closed, so no binder is renamed, and the two terms are the very same.
fn the_textbook_evaluators_agree(t: StatefulFbae) -> TestCaseResult {
    use textbook::{Env, Store, eval_in, evals_in};
    prop_assume!(ends(&Term::from(&t)));
    let read_back =
        |(v, store): (textbook::Value, Store<_>)| (v.to_term(), store.iter().map(textbook::Value::to_term).collect());
    prop_assert_eq!(eval_in(&Env::new(), Store::new(), &t).map(read_back), evals_in(Store::new(), &t), "{}", SIDES);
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
fn the_textbook_agrees_with_the_engine(t: StatefulFbae) -> TestCaseResult {
    prop_assume!(ends(&Term::from(&t)));
    let mut store = Store::new();
    let by_engine = evals_in(&mut store, &Term::from(&t), &within_u64()).ok().map(|v| (v, store));
    let by_textbook = textbook::evals_in(Vec::new(), &t);
    let by_textbook = by_textbook.map(|(v, store)| (engine_value(v), store.into_iter().map(engine_value).collect()));
    prop_assert_eq!(by_textbook, by_engine, "the textbook is on the left");

    let by_eval = textbook::eval(&textbook::Env::new(), &t).map(|v| engine_value(v.to_term()));
    prop_assert_eq!(by_eval, evals_with(&Term::from(&t), &within_u64()).ok(), "the textbook is on the left");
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
        let t = StatefulFbae::try_from(t)?;
        prop_assert_eq!(t.to_string().parse(), Ok(t));
    }
}

#[test]
fn the_textbook_on_every_small_program() {
    every_small_program("the textbook's stateful FBAE", textbook_programs(), 60_000, |t| {
        if t.is_closed() {
            the_textbook_evaluators_agree(t.try_into()?)?;
        }
        the_textbook_agrees_with_the_engine(t.try_into()?)
    });
}

#[test]
fn the_engine_on_every_small_program() {
    every_small_program("stateful FBAE", programs(), 150_000, |t| {
        every_strategy().iter().try_for_each(|options| they_agree_under(options, t))
    });
}

#[test]
fn overflow_gives_no_value_in_the_textbook() {
    let t: StatefulFbae = format!("{} + 1", u64::MAX).parse().unwrap();
    assert!(textbook::evals(&t).is_none() && textbook::eval(&textbook::Env::new(), &t).is_none());
    let t: StatefulFbae = format!("{} * 2", u64::MAX).parse().unwrap();
    assert!(textbook::evals(&t).is_none() && textbook::eval(&textbook::Env::new(), &t).is_none());
}

/// The programs that the textbook's `enum` can hold.
fn textbook_programs() -> Programs<Term> {
    use rungs_stateful_fbae::Construct::*;
    Programs::new().only([Num, Plus, Minus, Mult, If0, Id, Bind, Lambda, App, Fix, New, Deref, Set, Seq])
}

/// A textbook's value as the engine's, in which `if0` has been written out.
fn engine_value(v: StatefulFbae) -> Value {
    value_of(&elab(&v.into()))
}
