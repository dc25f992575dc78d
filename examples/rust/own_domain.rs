//! A domain of your own: the last digit of a number, however large the number is.
//!
//! `cargo run -p rungs-examples --example own_domain`

use rungs_bae::predict::{Domain, Prediction};
use rungs_bae::{Arith, Num, evals, parse, predict};

/// The remainder on dividing by 10, if it is known.
#[derive(Clone, Copy, Debug, PartialEq)]
struct LastDigit(Option<i64>);

impl Domain for LastDigit {
    fn unknown() -> Self {
        LastDigit(None)
    }

    fn of(n: &Num) -> Self {
        let ten = Num::from(10);
        LastDigit(n.div_floor(&ten).and_then(|tens| (n - &(&tens * &ten)).to_i64()))
    }

    fn contains(&self, n: &Num) -> bool {
        self.0.is_none() || *self == Self::of(n)
    }

    fn join(&self, other: &Self) -> Self {
        if self == other { *self } else { Self::unknown() }
    }

    fn arithmetic(&self, op: Arith, other: &Self) -> Self {
        match (self.0, op, other.0) {
            (Some(a), Arith::Plus, Some(b)) => Self::of(&(a + b).into()),
            (Some(a), Arith::Minus, Some(b)) => Self::of(&(a - b).into()),
            (Some(a), Arith::Mult, Some(b)) => Self::of(&(a * b).into()),
            _ => Self::unknown(),
        }
    }
}

fn main() -> anyhow::Result<()> {
    // Names, `bind` and `if` come from the general evaluator.
    let t = parse("bind x = if 1 < 2 then 123456789 else 19 in x * x + 6")?;
    let prediction = predict::<LastDigit>(&t);
    assert_eq!(prediction, Prediction::Number(LastDigit(Some(7))));

    let value = evals(&t)?;
    assert!(prediction.allows(&value));
    println!("{prediction:?}, and the value is {value}");
    Ok(())
}

#[test]
fn its_assertions_hold() -> anyhow::Result<()> {
    main()
}
