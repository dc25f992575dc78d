//! An annotation makes no difference at run time, so the rules are those of FBAE.

pub use rungs_fbae::rules::eval as rule;
