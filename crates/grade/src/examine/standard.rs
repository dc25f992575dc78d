//! What is learnt from the reference.

use std::collections::HashMap;

use rungs_laws::internal::Twist;

use crate::Role;

/// What a function of the reference asks of the students'.
#[derive(Clone, Debug)]
pub(crate) struct Standard {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(super) choices: Vec<Twist>,
    /// For an optimiser, the size of what it makes of each of some programs.
    pub(super) sizes: HashMap<String, usize>,
}

impl Standard {
    pub(super) fn new(name: &str, role: Role) -> Standard {
        Standard { name: name.into(), role, choices: Vec::new(), sizes: HashMap::new() }
    }
}
