//! Other courses' notations, and serde's. Those that are only another spelling of ours are in `parse` and `print`.

pub(crate) mod dialect;
pub(crate) mod plai;
#[cfg(feature = "serde")]
mod serialize;
