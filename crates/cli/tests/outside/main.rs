//! Tests that need a program from outside Rust. CI runs them: `cargo test -p rungs --test outside -- --ignored`.

mod assignments;
mod audit;
mod class;
mod courses;
mod downloads;
mod exercises;
mod fairness;
mod grading;
mod hosts;
mod laws;
mod machine;
mod marking;
mod trust;

use std::fs;
use std::path::Path;
use std::process::Command;

const CLOSURE: &str = include_str!("../../../../examples/fbae/closure.rung");

/// The standard output of a command that must succeed.
fn output(program: &str, arguments: &[&str], folder: &Path) -> String {
    let output = Command::new(program).args(arguments).current_dir(folder).output();
    let output = output.unwrap_or_else(|error| panic!("cannot run {program}: {error}"));
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(output.status.success(), "{stdout}{}", String::from_utf8_lossy(&output.stderr));
    stdout
}

fn rungs(arguments: &[&str], folder: &Path) -> String {
    output(env!("CARGO_BIN_EXE_rungs"), arguments, folder)
}

#[test]
#[ignore = "needs pdflatex and bussproofs"]
fn pdflatex_sets_every_tree_within_the_page() {
    let folder = tempfile::tempdir().unwrap();
    let programs = [
        CLOSURE,
        "bind rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2) in fib 4",
        "[1, 2, 3, 4, 5, 6, 7 ^ 2]",
        "bind α_é' = new true in bind 名 = 1 in while deref α_é' && true do set α_é' false",
    ];
    for program in programs {
        for flags in ["--types", "--engine=subst", "--engine=env"] {
            let tex = rungs(&["derive", "--format", "latex", flags, "-e", program], folder.path());
            fs::write(folder.path().join("tree.tex"), tex).unwrap();
            let log = output("pdflatex", &["-halt-on-error", "-interaction=nonstopmode", "tree.tex"], folder.path());
            assert!(!log.contains("Overfull"), "{program} with {flags}: {log}");
        }
    }
}
