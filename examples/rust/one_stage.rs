//! One stage as a dependency: read a program or build one, and run it both ways.
//!
//! `cargo run -p rungs-examples --example one_stage`

use rungs_bae::build::{bind, id, num, plus};
use rungs_bae::{Env, ErrorKind, Term, eval, evals, parse};

fn main() -> anyhow::Result<()> {
    let t = parse("bind x = 5 in x + x")?;
    let built: Term = bind("x", num(5), plus(id("x"), id("x")));
    assert_eq!(t, built);

    let (by_substitution, by_environment) = (evals(&t)?, eval(&Env::new(), &t)?);
    assert_eq!(by_substitution, by_environment);
    println!("{t}  is  {by_environment}");

    // A stage refuses what comes later on the ladder.
    let refusal = parse("lambda x in x").unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Stage);
    println!("{refusal}");
    Ok(())
}

#[test]
fn its_assertions_hold() -> anyhow::Result<()> {
    main()
}
