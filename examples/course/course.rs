//! `cargo test -p rungs-course` runs this. Your work goes in `src`, and `README.md` says how to start.

#[allow(unused, clippy::all, reason = "a hole leaves its variables unused")]
#[path = "src"]
mod chapters {
    pub mod abe;
    pub mod ae;
    pub mod bae;
    pub mod control;
    pub mod fbae;
    pub mod machines;
    pub mod stateful;
    pub mod sums;
    pub mod typed;
}

#[allow(non_local_definitions)]
fn main() -> std::process::ExitCode {
    rungs_course_checker::main(&rungs_course_checker::work!(chapters))
}
