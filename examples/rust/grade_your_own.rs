//! An evaluator of your own, held against ours in one call. This one has a mistake in it, and is told which.
//!
//! `cargo run -p rungs-examples --example grade_your_own`

use rungs_bae::{Arith, Expr, Name, Node};
use rungs_laws::Construct::{Bind, Id, Num, Plus};
use rungs_laws::{Programs, Stage, check_evaluator};

fn eval(env: &[(Name, i64)], t: &Expr) -> Option<i64> {
    match t.node() {
        Node::Num(n) => n.to_i64(),
        Node::Arith(Arith::Plus, l, r) => Some(eval(env, l)? + eval(env, r)?),
        Node::Id(x) => env.iter().find(|(name, _)| name == x).map(|(_, value)| *value),
        Node::Bind(x, a, body) => eval(&[env, &[(*x, eval(env, a)?)]].concat(), body),
        _ => None,
    }
}

fn main() {
    let programs = Programs::at(Stage::Bae).only([Num, Plus, Id, Bind]);
    // In a test of your own, this would end in `.unwrap()`.
    let report = check_evaluator(programs, |t| eval(&[], t)).unwrap_err();
    println!("{report}");
    assert_eq!(report.diagnosis.mistake().map(|mistake| mistake.name()), Some("oldest-binding"));
}

#[test]
fn its_assertions_hold() {
    main();
}
