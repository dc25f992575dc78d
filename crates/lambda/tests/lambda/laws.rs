//! The pure lambda calculus: its two ways agree.

use proptest::prelude::*;
use rungs_lambda::Strategy::{Applicative, Name, Normal, Value};
use rungs_lambda::internal::{contract, next_redex, with_redexes};
use rungs_lambda::{ErrorKind, Limits, Steps, Term, check_proofs, normalize, parse};

use rungs_programs::testing::config;

/// Open terms over three names, so that clashes are common, with plenty of redexes.
fn texts() -> impl Strategy<Value = String> {
    "[xyz]".prop_recursive(7, 40, 2, |t| {
        prop_oneof![
            ("[xyz]", t.clone()).prop_map(|(x, body)| format!(r"(\{x} -> {body})")),
            (t.clone(), t.clone()).prop_map(|(f, a)| format!("({f} {a})")),
            ("[xyz]", t.clone(), t).prop_map(|(x, body, a)| format!(r"((\{x} -> {body}) {a})")),
        ]
    })
}

fn limits() -> Limits {
    Limits::default().with_fuel(30_000)
}

fn normal_order(t: &Term) -> Result<Term, TestCaseError> {
    Steps::new(t, Normal, &limits()).finish().map_err(|_| TestCaseError::reject("it may have no normal form"))
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn environments_and_substitution_reach_the_same_normal_form(text in texts()) {
        let t = parse(&text)?;
        let expected = normal_order(&t)?;
        prop_assert!(expected.is_normal());
        prop_assert_eq!(normalize(&t, &limits())?.to_string(), expected.to_string());
    }

    #[test]
    fn the_redex_that_a_page_marks_is_the_one_that_the_strategy_contracts(text in texts()) {
        let t = parse(&text)?;
        for strategy in [Normal, Applicative, Name, Value] {
            let mut before = t.clone();
            for after in Steps::new(&t, strategy, &limits()).take(12).map_while(Result::ok) {
                let place = next_redex(&before, strategy).ok_or(TestCaseError::fail("no redex is marked"))?;
                prop_assert!(with_redexes(&before, &|_| None).1.iter().any(|redex| redex.place == place));
                prop_assert_eq!(&contract(&before, place, &limits())?, &after);
                before = after;
            }
            prop_assert_eq!(next_redex(&before, strategy).is_some(), Steps::new(&before, strategy, &limits()).next().is_some());
        }
    }

    /// The two weak strategies stop early, at a term that has the same normal form.
    #[test]
    fn so_does_any_strategy_that_ends(text in texts()) {
        let t = parse(&text)?;
        for strategy in [Applicative, Name, Value] {
            if let Ok(end) = Steps::new(&t, strategy, &limits()).finish() {
                prop_assert!(strategy != Applicative || end.is_normal());
                prop_assert_eq!(normal_order(&end)?, normal_order(&t)?);
            }
        }
    }

    #[test]
    fn every_step_prints_as_itself_and_a_written_term_keeps_its_names(text in texts()) {
        let t = parse(&text)?;
        prop_assert!(!t.to_string().contains('\''));
        for t in Steps::new(&t, Normal, &limits()).take(6).flatten() {
            prop_assert_eq!(parse(&t.to_string())?, t);
        }
    }

    #[test]
    fn the_checker_finds_what_any_mix_of_strategies_reaches(text in texts(), mix in prop::collection::vec(any::<bool>(), 0..5)) {
        let step = |t: Term, &outer: &bool| {
            Steps::new(&t, if outer { Normal } else { Applicative }, &limits()).next().and_then(Result::ok).unwrap_or(t)
        };
        let end = mix.iter().fold(parse(&text)?, step);
        prop_assert_eq!(&check_proofs(&format!("conf it : {text} =*> {end}"), &limits())?[0].verdict, &Ok(()));
    }

    #[test]
    fn what_the_checker_accepts_has_the_same_normal_form(a in texts(), b in "[xyz]|[xyz] [xyz]|\\(\\\\x -> [xy]\\) [xyz]") {
        if check_proofs(&format!("conf it : {a} =*> {b}"), &limits())?[0].verdict.is_ok() {
            prop_assert_eq!(normal_order(&parse(&a)?)?, normal_order(&parse(&b)?)?);
        }
    }

    #[test]
    fn any_text_is_read_or_refused(text in r"(let |eval |conf |in |[xy#'λé] ?|[\\.();:=<>*~\n]|->|=b>|<n\*=|\{-|--){0,14}") {
        let errors = [rungs_lambda::parse_all(&text).err(), check_proofs(&text, &limits()).err()];
        for error in errors.into_iter().flatten() {
            prop_assert!(error.kind() == ErrorKind::Syntax && text.get(error.span().range()).is_some());
        }
    }
}

#[test]
fn each_strategy_takes_its_own_steps() {
    let t = parse(r"(\x. \y. x ((\z. z) y)) ((\a. a) b)").unwrap();
    let steps =
        |strategy| Steps::new(&t, strategy, &limits()).map(|t| t.unwrap().to_string()).collect::<Vec<_>>().join(" | ");
    assert_eq!(steps(Normal), r"\y. (\a. a) b ((\z. z) y) | \y. b ((\z. z) y) | \y. b y");
    assert_eq!(steps(Applicative), r"(\x. \y. x y) ((\a. a) b) | (\x. \y. x y) b | \y. b y");
    assert_eq!(steps(Name), r"\y. (\a. a) b ((\z. z) y)");
    assert_eq!(steps(Value), r"(\x. \y. x ((\z. z) y)) b | \y. b ((\z. z) y)");
}

#[test]
fn a_deep_term_overflows_nothing() {
    let t = parse(&format!(r"(\i. \f. \x. {}x{}) \y. y", "f (i (".repeat(20_000), "))".repeat(20_000))).unwrap();
    let normal = normalize(&t, &Limits::default()).unwrap();
    assert!(normal == Steps::new(&t, Applicative, &Limits::default()).finish().unwrap());
    assert_eq!(parse(&normal.to_string()).unwrap().as_numeral(), Some(20_000));
}

#[test]
fn a_term_that_reduces_to_itself_is_told_that_it_never_ends() {
    let (omega, limits) = (parse(r"f ((\x. x x) (\x. x x))").unwrap(), Limits::default());
    for outcome in [normalize(&omega, &limits), Steps::new(&omega, Normal, &limits).finish()] {
        assert!(outcome.unwrap_err().message().contains("never ends"));
    }
}
