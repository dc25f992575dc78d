//! The right answers: the seven textbooks, and the last two chapters as we wrote them.

use std::sync::LazyLock;

use crate::Work;

#[allow(
    dead_code,
    unreachable_pub,
    clippy::only_used_in_recursion,
    clippy::enum_variant_names,
    reason = "each is a whole file of its own"
)]
#[path = "../.."]
mod chapters {
    #[path = "../../crates/abe/src/textbook.rs"]
    pub mod abe;
    #[path = "../../crates/ae/src/textbook.rs"]
    pub mod ae;
    #[path = "../../crates/bae/src/textbook.rs"]
    pub mod bae;
    #[path = "../../crates/control-fbae/src/textbook.rs"]
    pub mod control;
    #[path = "../../crates/fbae/src/textbook.rs"]
    pub mod fbae;
    #[path = "solutions/machines.rs"]
    pub mod machines;
    #[path = "../../crates/stateful-fbae/src/textbook.rs"]
    pub mod stateful;
    #[path = "solutions/sums.rs"]
    pub mod sums;
    #[path = "../../crates/typed-fbae/src/textbook.rs"]
    pub mod typed;
}

#[allow(
    non_local_definitions,
    reason = "`work!` converts each chapter's types where it lists that chapter's functions"
)]
pub(crate) static SOLUTIONS: LazyLock<Work> = LazyLock::new(|| crate::work!(chapters));
