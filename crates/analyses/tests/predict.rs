//! The exact result of each rule of `predict`, and of each domain.

use std::fmt::{Debug, Display};

use rungs_bae::predict::{self, Domain, Exact, Interval, Parity, Prediction, Sign};
use rungs_bae::{Arith, Minus, Num, Options, Value};
use rungs_syntax::parse;

/// Each case is `program => prediction`, and a `?` is `unknown`. Commas with a space on each side part them.
/// In a program, `{a b}` is a number that may be either.
#[track_caller]
fn check<D: Domain + Display>(minus: Minus, cases: &str) {
    for case in cases.lines().flat_map(|line| line.split(" , ")) {
        let (mut source, expected) = case.split_once(" => ").map(|(t, it)| (t.to_string(), it)).unwrap();
        while let Some((open, close)) = source.find('{').zip(source.find('}')) {
            let either = format!("(if c then {})", source[open + 1..close].replace(' ', " else "));
            source.replace_range(open..=close, &either);
        }
        let found = predict::run::<D>(&parse(&source).unwrap(), &Options::new().with_minus(minus));
        assert_eq!(found.to_string(), expected.replace('?', "unknown"), "{case}");
    }
}

#[test]
fn names_and_branches() {
    check::<Exact>(
        Minus::Error,
        "x => ? , inc 2 => 3 , bind x = 1 in bind x = x + 1 in x => 2 , bind! x = 1 in x => 1 , bang ; 4 => 4
         (bind x = 1 in x) + x => ? , (lambda x in x + 1) 2 => 3 , f 2 => ? , deref (new 1) => ? , (-1) => ?
         bind x = 1 in var x := 2 in x => ? , bind f = 1 in bind rec f = 2 in f => ? , var x := 1 in 2 => 2
         if true then 1 else 2 => 1 , if false then 1 else 2 => 2 , {1 1} => 1 , {1 2} => ? , {1 true} => ?
         {true true} => true , {true false} => ? , unless true x => false , unless false true => true
         unless c false => false , unless c true => ?",
    );
}

#[test]
fn booleans_and_comparisons() {
    check::<Exact>(
        Minus::Error,
        "not true => false , not x => ? , true && true => true , false && x => false , x && false => false
         true && x => ? , x && true => ? , false || false => false , true || x => true , x || true => true
         false || x => ? , isZero 0 => true , isZero 1 => false , isZero x => ? , 1 = 1 => true , 1 = 2 => false
         2 = 1 => false , 1 /= 2 => true , true = true => true , true = false => false , 1 = true => false
         x = 1 => ? , true = x => ? , 1 < 2 => true , 1 < 1 => false , 2 < 1 => false , x < 1 => ?
         1 <= 1 => true , 2 <= 1 => false , 1 <= 2 => true , 2 > 1 => true , 1 > 1 => false , 1 >= 1 => true
         1 >= 2 => false , between 1 2 3 => true , between 2 2 x => false , between x 2 2 => false",
    );
}

#[test]
fn subtraction_follows_the_flag() {
    check::<Exact>(Minus::Int, "1 - 2 => -1");
    check::<Exact>(Minus::Zero, "1 - 2 => 0 , 3 - 1 => 2");
    check::<Exact>(Minus::Error, "1 - 2 => ? , 3 - 1 => 2");
    check::<Parity>(Minus::Zero, "5 - 2 => ? , 5 - 3 => even , 5 + 2 => odd");
    check::<Parity>(Minus::Error, "5 - 2 => odd");
    check::<Interval>(Minus::Zero, "{1 5} - 3 => [0, 2]");
    check::<Interval>(Minus::Error, "{1 5} - 3 => [0, 2] , {1 3} - 3 => [0, 0] , x - y => [0, inf)");
    check::<Sign>(Minus::Error, "2 - 1 => non-negative");
}

#[test]
fn parity() {
    check::<Parity>(
        Minus::Int,
        "2 + 2 => even , 1 + 1 => even , 1 + 2 => odd , 2 + 1 => odd , x + 2 => ? , 2 - 2 => even , 1 - 1 => even
         1 - 2 => odd , 2 - 1 => odd , 2 * x => even , x * 2 => even , 3 * 3 => odd , 3 * x => ? , 4 / 2 => ?
         3 ^ x => odd , 2 ^ 3 => even , 2 ^ 2 => ? , x ^ 3 => ? , {2 4} => even , {1 2} => ?
         1 = 2 => false , 2 = 1 => false , 1 = 3 => ? , 1 < 2 => ? , 1 < 3 => ?",
    );
}

#[test]
fn sign() {
    check::<Sign>(
        Minus::Int,
        "0 => zero , 1 => positive , (-1) => negative , {0 1} => non-negative , {0 (-1)} => non-positive
         {1 (-1)} => ? , 1 + 1 => positive , 1 - 1 => ? , 0 - 1 => negative , (-1) * (-1) => positive , 0 * x => zero
         {0 (-1)} * (-1) => non-negative , {0 1} + 1 => positive , 1 / 2 => non-negative , (-1) / 2 => negative
         2 ^ x => positive , 0 < 1 => true , 1 < 2 => ? , isZero 1 => false , isZero 0 => true",
    );
}

#[test]
fn interval() {
    check::<Interval>(
        Minus::Int,
        "{1 2} + {10 20} => [11, 22] , {1 2} - {10 20} => [-19, -8] , {(-2) 3} * {(-5) 4} => [-15, 12] , x + 1 => ?
         {7 20} / {2 3} => [2, 10] , 7 / {(-2) 3} => [-7, 7] , 7 / (-2) => [-4, -4] , 7 / 0 => ? , x * 0 => [0, 0]
         {2 3} ^ {2 3} => [4, 27] , 0 ^ x => [0, 1] , 1 ^ x => [1, 1] , 2 ^ x => [1, inf) , 2 ^ (-1) => ?
         (-2) ^ 3 => [-8, -8] , (-2) ^ {2 3} => ? , {(-2) 3} ^ 2 => ? , (2 ^ x) ^ 0 => [1, 1] , (2 ^ x) ^ 2 => [1, inf)
         1 - 2 ^ x => (-inf, 0] , 2 ^ x + 1 => [2, inf) , 7 / 2 ^ x => [0, 7] , (-7) / 2 ^ x => [-7, -1]
         2 ^ x / 2 => [0, inf) , {1 2} < {3 4} => true , {1 3} < {3 4} => ? , {1 3} <= {3 4} => true
         {1 3} = {3 4} => ? , {3 4} = {1 3} => ? , {1 2} = {3 4} => false , {3 4} = {1 2} => false , 3 = {3 4} => ?",
    );
}

#[test]
fn numbers_are_kept_up_to_1024_bits() {
    let power = |n| Num::from(2).pow(n, n).unwrap();
    let (last, first) = (power(1023), power(1024));
    check::<Exact>(Minus::Int, &format!("2 ^ 1023 => {last} , {last} => {last} , 2 ^ 1024 => ? , {first} => ?"));
    check::<Interval>(
        Minus::Int,
        &format!(
            "{last} => [{last}, {last}] , {first} => [{max}, inf) , 9 ^ 9 ^ 9 ^ 9 => [{max}, inf)
             (-2) * {last} => (-inf, {min}]",
            max = i64::MAX,
            min = i64::MIN,
        ),
    );
}

/// Every operation on every range of small numbers covers each result.
fn is_sound<D: Domain + Debug>() {
    let ranges = || (-3..=3).flat_map(|low| (low..=3).map(move |high| low..=high));
    let cover = |range: std::ops::RangeInclusive<i64>| range.map(|n| D::of(&n.into())).reduce(|a, b| a.join(&b));
    for (left, right) in ranges().flat_map(|left| ranges().map(move |right| (left.clone(), right))) {
        let (l, r) = (cover(left.clone()).unwrap(), cover(right.clone()).unwrap());
        for (a, b) in left.flat_map(|a| right.clone().map(move |b| (Num::from(a), Num::from(b)))) {
            for op in [Arith::Plus, Arith::Minus, Arith::Mult, Arith::Div, Arith::Exp] {
                let exact = Exact::of(&a).arithmetic(op, &Exact::of(&b));
                assert!(exact.number().is_none_or(|n| l.arithmetic(op, &r).contains(n)), "{l:?} {op:?} {r:?}");
            }
            assert!((a >= b || l.may_be_less(&r)) && (a != b || l.may_equal(&r)), "{l:?} and {r:?}");
        }
    }
}

#[test]
fn each_domain_covers_all_small_results() {
    is_sound::<Exact>();
    is_sound::<Parity>();
    is_sound::<Sign>();
    is_sound::<Interval>();
}

#[test]
fn a_prediction_allows_only_what_it_says() {
    fn allowed<D: Domain>(prediction: Prediction<D>) -> String {
        let values = [0, 1, 2].map(Value::from).into_iter().chain([true, false].map(Value::from));
        values.filter(|value| prediction.allows(value)).map(|value| value.to_string()).collect::<Vec<_>>().join(" ")
    }
    let one = Num::from(1);
    assert_eq!(allowed(Prediction::Number(Exact::of(&one))), "1");
    assert_eq!(allowed(Prediction::Number(Interval::of(&one))), "1");
    assert_eq!(allowed(Prediction::Number(Parity::Even)), "0 2");
    assert_eq!(allowed(Prediction::Number(Sign::Positive)), "1 2");
    assert_eq!(allowed(Prediction::<Sign>::Boolean(true)), "true");
    assert_eq!(allowed(Prediction::<Sign>::Unknown), "0 1 2 true false");
}

#[test]
fn a_domain_that_says_nothing_of_order_decides_no_test() {
    #[derive(Clone, Debug, PartialEq)]
    struct Any;
    impl Domain for Any {
        fn unknown() -> Any {
            Any
        }
        fn of(_: &Num) -> Any {
            Any
        }
        fn contains(&self, _: &Num) -> bool {
            true
        }
        fn join(&self, _: &Any) -> Any {
            Any
        }
        fn arithmetic(&self, _: Arith, _: &Any) -> Any {
            Any
        }
    }
    assert_eq!(rungs_bae::predict::<Any>(&"1 = 1".parse().unwrap()), Prediction::Unknown);
}

#[test]
fn a_deep_term_does_not_overflow_the_stack() {
    check::<Parity>(Minus::Error, &format!("bind x = 3 in {}x => odd", "bind x = x * x in ".repeat(100_000)));
}
