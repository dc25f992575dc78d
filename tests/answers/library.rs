//! What only the library offers.

use rungs_stateful_fbae::build::*;
use rungs_stateful_fbae::{Env, ErrorKind, Options, Store, Term, eval_in, evals_in, parse, step, subst, type_of};

#[test]
fn each_builder_makes_its_construct() {
    let (n, x) = (|n: i64| -> Term { num(n) }, || -> Term { id("x") });
    let built = [
        (plus(minus(n(1), n(2)), mult(div(n(3), n(4)), exp(n(5), inc(n(6))))), "1 - 2 + 3 / 4 * 5 ^ inc 6"),
        (or(and(boolean(true), not(x())), is_zero(x())), "true && not x || isZero x"),
        (
            if_(eq(x(), n(1)), neq(x(), n(2)), unless(x(), between(n(1), n(2), n(3)))),
            "if x = 1 then x /= 2 else unless x (between 1 2 3)",
        ),
        (
            pair(pair(lt(x(), n(1)), leq(x(), n(2))), pair(gt(x(), n(3)), geq(x(), n(4)))),
            "((x < 1, x <= 2), (x > 3, x >= 4))",
        ),
        (
            bind("x", n(1), bind_rec("f", lambda("y", x()), app(fix(x()), n(2)))),
            "bind x = 1 in bind rec f y = x in fix x 2",
        ),
        (cons(fst(snd(x())), cons(head(tail(x())), nil())), "[x.2.1, head (tail x)]"),
        (seq(set(new(skip()), deref(x())), bang()), "set (new skip) (deref x) ; bang"),
        (var("x", n(1), while_(x(), assign("x", n(2)))), "var x := 1 in while x do x := 2"),
        (typed_lambda("x", "TNum".parse().unwrap(), x()).unwrap(), "lambda x:TNum in x"),
    ];
    built.into_iter().for_each(|(t, text)| assert_eq!(Ok(t), parse(text)));
}

#[test]
fn a_store_lasts_from_run_to_run_and_from_engine_to_engine() {
    let (mut store, options) = (Store::new(), Options::new());
    let cell = evals_in(&mut store, &parse("new 1").unwrap(), &options).unwrap();
    let read = eval_in(&Env::new().bind("l", cell), &mut store, &parse("deref (set l 2)").unwrap(), &options);
    assert_eq!(read, Ok(2.into()));
    let next = step(&mut store, &parse("new 3").unwrap()).unwrap().unwrap();
    assert_eq!(format!("{next} with {store}"), "<loc 1> with {0:2, 1:3}");
    assert_eq!(step(&mut store, &next), Ok(None));
    assert_eq!(type_of(&next).unwrap_err().kind(), ErrorKind::Type);
    assert_eq!(eval_in(&Env::new(), &mut store, &deref(next), &options), Ok(3.into()));
}

#[test]
fn the_typed_stage_checks_before_it_runs() {
    let run = |source| rungs_typed_fbae::check_and_eval(&rungs_typed_fbae::parse(source).unwrap(), &Options::new());
    assert_eq!(run("1 < 2"), Ok(("TBool".parse().unwrap(), true.into())));
    assert_eq!(run("if true then 1 else false").unwrap_err().kind(), ErrorKind::Type);
}

#[test]
fn substitution_renames_just_the_binders_that_would_capture() {
    let long = format!("lambda y in x{}", " + 1".repeat(40));
    let cases = [
        ("5", "x + y", "5 + y"),
        ("5", "bind x = x in x", "bind x = 5 in x"),
        ("5", "bind rec x = x in x", "bind rec x = x in x"),
        ("y", "lambda y in x y", "lambda y' in y y'"),
        ("y", "lambda z in x", "lambda z in y"),
        ("y", "bind y = x in y", "bind y = y in y"),
        ("y", "bind y = y in x + y", "bind y' = y in y + y'"),
        ("y", "bind rec y = x y in y", "bind rec y' = y y' in y'"),
        ("y", "lambda y in x y y'", "lambda y'' in y y'' y'"),
        ("y y'", "lambda y in x y", "lambda y'' in y y' y''"),
        ("y", "lambda y in lambda y' in x y y'", "lambda y' in lambda y'' in y y' y''"),
        ("x", "bind x = x in x", "bind x = x in x"),
        ("x y", "lambda x in x", "lambda x in x"),
        ("y", &long, &long.replace("y in x", "y' in y")),
    ];
    for (v, t, expected) in cases {
        assert_eq!(subst("x", &parse(v).unwrap(), &parse(t).unwrap()).to_string(), expected, "[x → {v}]({t})");
    }
}

#[test]
fn substitution_takes_a_deep_term_in_its_stride() {
    let deep = parse(&format!("x{}", " + 1".repeat(30_000))).unwrap();
    assert!(subst("x", &num(0), &deep).is_closed());
}
