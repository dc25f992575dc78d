//! The rules that a reader sees are the rules that run: the driver never answers in place of an arm.

use std::cell::Cell;

use rungs_control_fbae::rules::{elab, evals, step, types};
use rungs_core::elab::Target;
use rungs_core::eval::{Machine, Next, Rules};
use rungs_core::{Env, Options, Store};
use rungs_syntax::Construct;

thread_local! {
    static BROKEN: Cell<Option<Construct>> = const { Cell::new(None) };
}

/// The ladder's rules, but the arm for one construct gives 0.
fn eval(m: &mut Machine<impl Rules>, env: &Env, t: &Expr) -> Result<Next> {
    if BROKEN.get() == Some(t.node().construct()) {
        return Ok(Next::Value(0.into()));
    }
    rungs_control_fbae::rules::eval(m, env, t)
}

struct Broken;

// These rules are declared just as a stage's are, so that the driver cannot treat them differently.
rungs_core::stage!(@rules Broken);

fn run(source: &str, broken: Option<Construct>) -> Result<String> {
    BROKEN.set(broken);
    let t = rungs_control_fbae::elab_with(&source.parse()?, Target::Runnable, &Options::new());
    Ok(rungs_core::eval::run::<Broken>(&Env::new(), &mut Store::new(), &t, &Options::new())?.to_string())
}

#[test]
fn breaking_the_rule_for_a_name_changes_the_answer() {
    assert_eq!(run("bind x = 1 in x + 2", None).unwrap(), "3");
    assert_eq!(run("bind x = 1 in x + 2", Some(Construct::Id)).unwrap(), "2");
}

#[test]
fn breaking_any_rule_changes_the_answer() {
    let premises = "1, 1 + 1, 2 - 1, 1 * 1, 1 / 1, 1 ^ 1, 1 % 2, true, true && true, true || true, not true, isZero 0, 1 = 1, \
        1 /= 1, 1 < 1, 1 <= 1, 1 > 1, 1 >= 1, if true then 1 else 1, between 1 1 1, x, bind y = 1 in y, bind! y = 1 in y, \
        lambda y in y, f 1, fix f1, p.1, p.2, [], 1 : [], head l, tail l, (1 ; 1), new 1, deref c, set c 1, skip, \
        try 1 catch y -> y, bang, raise 1";
    for premise in premises.split(", ") {
        let source = format!(
            "bind x = 1 in bind f y = y in bind f1 y = 1 in bind p = (1, 1) in bind l = [1] in bind c = new 1 in (({premise}), 1)"
        );
        let term: rungs_control_fbae::Term = premise.parse().unwrap();
        assert_ne!(run(&source, Some(term.node().construct())), run(&source, None), "{premise}");
    }
}
