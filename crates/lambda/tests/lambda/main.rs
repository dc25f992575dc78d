//! The pure lambda calculus, through its public items.

mod laws;
mod proofs;
