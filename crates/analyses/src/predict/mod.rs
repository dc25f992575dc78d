//! Abstract interpretation: learning about a program's value without running it. One evaluator works over any
//! [`Domain`] of facts about numbers.
//!
//! A [`Prediction`] says what the value is like *if there is one*. The program may still fail, or never end.
//!
//! ```
//! use rungs_bae::predict::{Interval, Parity, Prediction};
//! use rungs_bae::{parse, predict};
//!
//! let t = parse("bind x = if coin then 3 else 5 in x + x")?;
//! assert_eq!(predict(&t), Prediction::Number(Parity::Even));
//! assert_eq!(predict::<Interval>(&t).to_string(), "[6, 10]");
//! # Ok::<(), rungs_bae::Error>(())
//! ```

mod domain;
mod evaluator;
mod exact;
mod interval;
mod parity;
mod prediction;
mod sign;

pub use domain::Domain;
pub use evaluator::run;
pub use exact::Exact;
pub use interval::Interval;
pub use parity::Parity;
pub use prediction::Prediction;
pub use sign::Sign;
