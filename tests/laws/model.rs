//! Second opinions on what every engine shares, and so on what their agreement cannot test.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rungs_control_fbae::{Term, evals_with, parse};
use rungs_core::{Minus, Options};
use rungs_diagnosis::internal::Model;
use rungs_engines::Engine;
use rungs_laws::{Answer, Judge};
use rungs_syntax::Expr;

use crate::support::{agree_with_evals, ended, every_small_program, fuelled, little_fuel, programs, semantics};

/// What the model of the known mistakes, with no mistake in it, makes of `t`; `None` if it cannot say.
pub(crate) fn modelled_answer(t: &Expr, options: &Options) -> Option<Answer> {
    let answer = Model::new(options, false).answer(t, Judge::Value)?;
    if matches!(answer, Answer::Hang | Answer::Unreadable(_)) { None } else { Some(answer) }
}

/// The model is an interpreter of its own. It cannot show a pair or a list, so of those it says only that there is one.
fn the_model_agrees(t: &Term, options: &Options) -> TestCaseResult {
    let by_evals = Answer::from(ended(evals_with(t, options))?);
    match modelled_answer(t, options) {
        Some(answer) => prop_assert_eq!(answer, by_evals, "the model is on the left, and `evals` on the right"),
        None => prop_assume!(matches!(by_evals, Answer::Unreadable(_))),
    }
    Ok(())
}

laws!(at control => {
    fn the_model_agrees_on_random_programs(t in programs::<stage::Term>(), options in semantics()) {
        the_model_agrees(&t, &options)?;
    }
});

#[test]
fn the_model_agrees_on_every_small_program() {
    every_small_program("the model", programs::<Term>(), 40_000, |t| the_model_agrees(t, &little_fuel()));
}

/// `a op b` in Rust's own arithmetic, as it is printed; `None` if it has no value.
fn calculated(a: i128, op: &str, b: i128, minus: Minus) -> Option<String> {
    let quotient = || Some(a.checked_div(b)? - i128::from(a % b != 0 && (a < 0) != (b < 0)));
    Some(match op {
        "+" => (a + b).to_string(),
        "-" if a >= b || minus == Minus::Int => (a - b).to_string(),
        "-" if minus == Minus::Zero => "0".into(),
        "*" => (a * b).to_string(),
        "/" => quotient()?.to_string(),
        "%" => (a - b * quotient()?).to_string(),
        "^" => a.pow(b.try_into().ok()?).to_string(),
        "=" => (a == b).to_string(),
        "/=" => (a != b).to_string(),
        "<" => (a < b).to_string(),
        "<=" => (a <= b).to_string(),
        ">" => (a > b).to_string(),
        ">=" => (a >= b).to_string(),
        _ => return None,
    })
}

/// The numbers are small, or beside the sizes at which an engine moves from a machine word to a big number.
#[test]
fn every_operator_gives_what_i128_gives() {
    let sizes = [0, 1, 2, 3, 7, 1 << 31, (1 << 62) - 1, 1 << 62, (1 << 63) - 1, 1 << 63];
    for minus in [Minus::Error, Minus::Zero, Minus::Int] {
        let numbers: Vec<i128> =
            sizes.iter().flat_map(|&n| [n, -n]).filter(|&n| n >= 0 || minus == Minus::Int).collect();
        for (&a, &b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
            for op in ["+", "-", "*", "/", "%", "^", "=", "/=", "<", "<=", ">", ">="] {
                if op == "^" && a.abs().max(b.abs()) > 7 {
                    continue;
                }
                let (t, options) = (parse(&format!("({a}) {op} ({b})")).unwrap(), fuelled().with_minus(minus));
                assert_eq!(evals_with(&t, &options).ok().map(|it| it.to_string()), calculated(a, op, b, minus), "{t}");
                agree_with_evals([Engine::Env, Engine::Step, Engine::Vm], &t, &options).unwrap();
            }
        }
    }
}

/// Only the powers of 0, 1 and -1 are small enough to have such exponents.
#[test]
fn a_huge_exponent_keeps_the_law_of_powers() {
    for base in [-1, 0, 1] {
        for exponent in [31, 62, 63, 64, 65].map(|bits| (1_i128 << bits) - 2).into_iter().flat_map(|n| n..n + 4) {
            let t = parse(&format!("({base}) ^ ({exponent} + 1) = ({base}) * ({base}) ^ {exponent}")).unwrap();
            assert_eq!(evals_with(&t, &fuelled().with_minus(Minus::Int)), Ok(true.into()), "{t}");
        }
    }
}

/// Values of every kind, each written so that it is the same as no other.
#[test]
fn two_values_are_equal_only_if_they_are_written_alike() {
    let atoms = ["0", "1", "true", "false", "skip", "[]"].map(String::from);
    let mut values = atoms.to_vec();
    for a in &atoms[..2] {
        for b in [&atoms[0], &atoms[1], &atoms[5], &"(0, 1)".into(), &"(0 : 1)".into()] {
            values.extend([format!("({a}, {b})"), format!("({a} : {b})"), format!("({b}, ({a}, skip))")]);
        }
    }
    for a in &values {
        for b in &values {
            let t = parse(&format!("{a} = {b}")).unwrap();
            assert_eq!(evals_with(&t, &fuelled()), Ok((a == b).into()), "{t}");
            agree_with_evals([Engine::Env, Engine::Step, Engine::Vm], &t, &fuelled()).unwrap();
        }
    }
}
