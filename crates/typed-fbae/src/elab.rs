//! Annotations add no derived form, so the rules are those of FBAE.

pub use rungs_fbae::rules::elab as rule;
