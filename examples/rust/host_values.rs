//! FBAE as a small language for formulas: Rust values go in through an `Env`, and come out by `TryFrom`.
//!
//! `cargo run -p rungs-examples --example host_values`

use rungs_fbae::{Env, Options, eval_with, parse};

const BILL: &str = "
    bind rec sum xs = if xs = [] then 0 else head xs + sum (tail xs) in
    bind total = sum prices in
    (if member then total * 9 / 10 else total, total >= 100)";

fn main() -> anyhow::Result<()> {
    let env = Env::new().bind("prices", vec![40, 25, 55]).bind("member", true);
    // Fuel keeps a formula that somebody else wrote from running for ever.
    let value = eval_with(&env, &parse(BILL)?, &Options::new().with_fuel(10_000))?;

    let (to_pay, ships_free): (i64, bool) = value.try_into()?;
    assert_eq!((to_pay, ships_free), (108, true));
    println!("to pay: {to_pay}; ships free: {ships_free}");
    Ok(())
}

#[test]
fn its_assertions_hold() -> anyhow::Result<()> {
    main()
}
