//! A stage from outside the workspace: FBAE with `try a b`, which is `a`, or `b` if `a` goes wrong.
//!
//! `cargo run -p rungs-examples --example own_stage`

use rungs_core::elab::{self, Target};
use rungs_core::types::{Checker, Context, Ty};
use rungs_core::{Env, Options, Store, Value, eval, evals, types};
use rungs_fbae::rules as fbae;
use rungs_laws::{Programs, Stage, check_evaluator};
use rungs_syntax::{ErrorKind, Expr, Node, Reader, Result};

struct Try;

/// The two operands, if `t` is a `try`.
fn as_try(t: &Expr) -> Option<(&Expr, &Expr)> {
    match t.node() {
        Node::Extension(word, operands) if *word == "try" => operands.first().zip(operands.get(1)),
        _ => None,
    }
}

/// A limit is no fault of the program's, and cannot be caught.
fn went_wrong<T>(result: &Result<T>) -> bool {
    result.as_ref().is_err_and(|error| error.kind() != ErrorKind::Limit)
}

impl evals::Rules for Try {
    /// TryE: if `a ⇓ v`, then `try a b ⇓ v`. If `a` goes wrong and `b ⇓ w`, then `try a b ⇓ w`.
    fn rule(m: &mut evals::Machine<impl evals::Rules>, t: &Expr) -> Result<evals::Next> {
        let Some((a, b)) = as_try(t) else { return fbae::evals(m, t) };
        let first = m.eval(a);
        if went_wrong(&first) { Ok(evals::Next::Tail(b.clone())) } else { first.map(evals::Next::Value) }
    }
}

impl eval::Rules for Try {
    /// TryE again, with both premises in the environment of the conclusion.
    fn rule(m: &mut eval::Machine<impl eval::Rules>, env: &Env, t: &Expr) -> Result<eval::Next> {
        let Some((a, b)) = as_try(t) else { return fbae::eval(m, env, t) };
        let first = m.eval(env, a);
        if went_wrong(&first) { Ok(eval::Next::Tail(env.clone(), b.clone())) } else { first.map(eval::Next::Value) }
    }
}

impl types::Rules for Try {
    /// TryT: if `a : T` and `b : T`, then `try a b : T`.
    fn rule(c: &mut Checker<impl types::Rules>, context: &Context, t: &Expr) -> Result<Ty> {
        let Some((a, b)) = as_try(t) else { return fbae::types(c, context, t) };
        let ty = c.infer(context, a)?;
        c.check(context, b, ty).map(|()| ty)
    }
}

/// By substitution, and by environment.
fn both_ways(t: &Expr) -> [Result<Value>; 2] {
    let options = Options::new().with_fuel(100_000);
    let t = elab::run::<fbae::Fbae>(t, Target::Runnable, options.strategy);
    [evals::run::<Try>(&mut Store::new(), &t, &options), eval::run::<Try>(&Env::new(), &mut Store::new(), &t, &options)]
}

fn main() -> anyhow::Result<()> {
    let t = Reader::new().with_word("try", 2).read("bind safe n = try (12 / n) 0 in [safe 4, safe 0]")?;
    let ([value, _], ty) = (both_ways(&t), types::run::<Try>(&t, &Default::default())?);
    let answer = format!("{} : {ty}", value?);
    println!("{t}  is  {answer}");
    assert_eq!(answer, "[3, 0] : [TNum]");

    // The programs of FBAE mean what they did.
    check_evaluator(Programs::at(Stage::Fbae), |t| both_ways(t)[1].clone()).unwrap();
    // And the two evaluators still agree.
    let programs = Programs::at(Stage::Fbae);
    for (a, b) in programs.seeded(1).zip(programs.seeded(2)).take(200) {
        let [by_substitution, by_environment] = both_ways(&Node::Extension("try".into(), [a, b].into()).into());
        assert_eq!(by_substitution, by_environment);
    }
    Ok(())
}

#[test]
fn its_assertions_hold() -> anyhow::Result<()> {
    main()
}
