//! Values and functions that a host passes in.

use std::cell::Cell;
use std::rc::Rc;

use rungs_fbae::{Env, ErrorKind, Minus, Options, Result, Scope, Strategy, Value, eval, eval_with, parse, type_of_in};
use rungs_render::advise_in;

fn host() -> Env {
    Env::new()
        .bind("price", 40)
        .bind_fn("max", |a: i64, b: i64| a.max(b))
        .bind_fn("sum", |all: Vec<u32>| all.iter().sum::<u32>())
        .bind_fn("negate", |n: i64| -n)
        .bind_fn("root", |n: u64| Some(n.isqrt()).filter(|root| root * root == n).ok_or(format!("{n} is no square")))
}

fn run(env: &Env, source: &str) -> Result<Value> {
    eval(env, &parse(source)?)
}

/// The kind of the error, and the text that it points at.
fn fault<'s>(env: &Env, source: &'s str) -> (ErrorKind, &'s str) {
    let error = run(env, source).unwrap_err();
    (error.kind(), &source[error.span().range()])
}

#[test]
fn a_host_function_is_curried_and_first_class_under_every_semantics() {
    let t = parse("bind twice = lambda f in f (f 1) in (twice (max 7), (sum [1, price], max (1 + 1)))").unwrap();
    for scope in [Scope::Static, Scope::Dynamic] {
        for strategy in [Strategy::Value, Strategy::Name] {
            let value = eval_with(&host(), &t, &Options::new().with_scope(scope).with_strategy(strategy));
            assert_eq!(value.unwrap().to_string(), "(7, (41, max 2))");
        }
    }
}

#[test]
fn a_host_function_may_capture_and_runs_only_on_its_last_argument() {
    let calls = Rc::new(Cell::new(0));
    let counter = Rc::clone(&calls);
    let env = Env::new().bind_fn("tick", move |_: i64, _: bool| counter.replace(counter.get() + 1));
    assert_eq!(run(&env, "bind f = tick 0 in [f true, f false]").unwrap().to_string(), "[0, 1]");
    assert_eq!(calls.get(), 2);
}

#[test]
fn a_host_function_fails_at_its_call_and_in_its_own_words() {
    assert_eq!(fault(&host(), "1 + root 8"), (ErrorKind::Host, "root 8"));
    assert_eq!(run(&host(), "root 8").unwrap_err().message(), "8 is no square");
    assert_eq!(fault(&host(), "1 + max true 2"), (ErrorKind::Mismatch, "max true 2"));
    assert_eq!(fault(&host(), "sum [2 ^ 32]").0, ErrorKind::Mismatch);
    assert_eq!(fault(&host(), "fix negate").0, ErrorKind::Mismatch);
}

#[test]
fn a_fault_in_a_function_from_another_text_is_placed_at_its_call() {
    let average = run(&Env::new(), "bind unused = 0 in lambda total n in 0 + total / n").unwrap();
    let env = Env::new().bind("avg", average.clone()).bind("all", vec![average]);
    let env = env.bind("apply", run(&env, "lambda f in 1 + f 0").unwrap());
    assert_eq!(fault(&env, "avg 1 0"), (ErrorKind::Arithmetic, "avg 1 0"));
    assert_eq!(fault(&env, "bind n = 0 in if true then avg 1 n else 2").1, "avg 1 n");
    assert_eq!(fault(&env, "2 * head all 1 0").1, "head all 1 0");
    assert_eq!(fault(&env, "apply (lambda n in 1 / n)").1, "1 / n");
}

#[test]
fn a_negative_number_from_the_host_is_as_a_negative_literal() {
    let env = host().bind("delta", -2).bind("deltas", [1, -2]);
    assert_eq!(fault(&env, "delta + 1"), (ErrorKind::Arithmetic, "delta"));
    assert_eq!(fault(&env, "head deltas"), (ErrorKind::Arithmetic, "deltas"));
    assert_eq!(fault(&env, "5 + negate 2"), (ErrorKind::Arithmetic, "negate 2"));
    assert_eq!(run(&env, "if true then 1 else delta"), Ok(1.into()));
    let integers = Options::new().with_minus(Minus::Int);
    assert_eq!(eval_with(&env, &parse("delta + negate 1").unwrap(), &integers), Ok((-3).into()));
}

#[test]
fn the_checker_knows_the_type_of_each_value() {
    let mut env = host().bind("mixed", vec![Value::from(1), true.into()]).bind("none", Value::NIL);
    for (name, source) in [
        ("id", "lambda x in x"),
        ("floor", "max 0"),
        ("len", "bind rec len l = if l = [] then price else len (tail l) in len"),
    ] {
        env = env.bind(name, run(&env, source).unwrap());
    }
    let type_of = |source| type_of_in(&env, &parse(source).unwrap(), &Options::new()).map(|ty| ty.to_string());
    assert_eq!(type_of("(price * 2, max)").unwrap(), "(TNum, TNum -> TNum -> TNum)");
    assert_eq!(type_of("(id 1 : none, id true : none)").unwrap(), "([TNum], [TBool])");
    assert_eq!(type_of("(floor, len [true])").unwrap(), "(TNum -> TNum, TNum)");
    assert_eq!(type_of("sum true").unwrap_err().kind(), ErrorKind::Type);
    assert_eq!(type_of("prise").unwrap_err().kind(), ErrorKind::Unbound);
    assert_eq!(type_of("1 + head mixed").unwrap_err().span().range(), 9..14);
}

#[test]
fn advice_knows_the_names_of_the_host() {
    let help = |source| {
        let t = parse(source).unwrap();
        advise_in(&host(), eval(&host(), &t).unwrap_err(), &t, &Options::new()).help().unwrap().to_owned()
    };
    assert_eq!(help("prise * 2"), "did you mean `price`?");
    assert_eq!(help("1 + max 2"), "`max` is given 1 of its 2 arguments here");
    let t = parse("max(1, price)").unwrap();
    let error = advise_in(&host(), type_of_in(&host(), &t, &Options::new()).unwrap_err(), &t, &Options::new());
    assert_eq!(error.help(), Some("give the arguments one after another: `max 1 price`"));
    assert_eq!(help("max 1 true"), "`max` has the type `TNum -> TNum -> TNum`");
}

#[test]
fn no_error_and_no_advice_names_a_flag() {
    let options = Options::new().with_fuel(1000);
    let endless = "(lambda x in x x) (lambda x in x x)";
    let by_name = format!("(lambda u in 1) ({endless})");
    for source in
        ["1 - 2", "-1", "(+ 1 2)", "2 ^ 9999999", "max -1", endless, &by_name, "bind f u = n in bind n = 1 in f 0"]
    {
        let error = parse(source)
            .and_then(|t| eval_with(&host(), &t, &options).map_err(|it| advise_in(&host(), it, &t, &options)))
            .unwrap_err();
        assert!(!format!("{error} {:?}", error.help()).contains("--"), "{error:?}");
    }
}

#[test]
fn rust_data_goes_in_and_comes_out() {
    let value = Value::from(&[(1_u32, true), (2, false)][..]);
    assert_eq!(Vec::<(u32, bool)>::try_from(&value), Ok(vec![(1, true), (2, false)]));
    assert_eq!(u64::try_from(Value::from(u64::MAX)), Ok(u64::MAX));
    assert_eq!(i64::try_from(&Value::from(u64::MAX)).unwrap_err().kind(), ErrorKind::Mismatch);
    assert_eq!(u32::try_from(Value::from(-1)).unwrap_err().kind(), ErrorKind::Mismatch);
    assert_eq!(Options::new(), Options::default());
    assert_ne!(Options::new(), Options::new().with_fuel(1));
}

#[test]
fn a_word_that_a_stage_lacks_is_told_how_to_be_a_name() {
    use rungs_bae::{Reader, Term};

    for source in ["tail * 2", "not * 2", "skip + 1", "1 + new"] {
        assert!(rungs_bae::parse(source).unwrap_err().message().contains("To use the word as a name"), "{source}");
    }
    let env = Env::new().bind("tail", 4);
    let bound = Term::try_from(Reader::new().with_bound("tail").read("tail * 2").unwrap()).unwrap();
    for t in [bound, rungs_bae::parse("`tail` * 2").unwrap()] {
        assert_eq!(rungs_bae::eval(&env, &t).unwrap().to_string(), "8");
    }
}

#[test]
fn an_error_prints_its_line_and_column() {
    use rungs_fbae::{eval, evals, parse, step, type_of};

    let t = parse("1 +\n  (2 + true)").unwrap();
    let errors =
        [evals(&t).err(), eval(&Env::new(), &t).err(), step(&t).err(), type_of(&t).err(), parse("1 +\n  )").err()];
    for error in errors {
        assert!(error.unwrap().to_string().contains(", at line 2, column "));
    }
}
