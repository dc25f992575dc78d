//! What goes wrong with the computer costs no marks, and loses no file.
#![cfg(unix)]

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use serde_json::Value as Json;

use crate::hosts::VARIANTS;
use crate::marking::{SOLUTION, command, edited, folder_of, grade, run, text};

/// The sample, which does something once when it first adds, and leaves the file `sign` to say that it has.
fn once(sign: &std::path::Path, action: &str) -> String {
    let first =
        format!("if not (Sys.file_exists {sign:?}) then (close_out (open_out {sign:?}); {action}); NumV (a + b)");
    edited(VARIANTS, "NumV (a + b)", &first)
}

#[test]
#[ignore = "needs ocaml"]
fn a_stall_is_asked_again() {
    let folder = folder_of(&[("solution.ml", VARIANTS)]);
    let sign = folder.path().join("stalled");
    fs::write(folder.path().join("a.ml"), once(&sign, "Unix.sleep 60")).unwrap();
    let report = grade(folder.path(), "--reference solution.ml a.ml");
    assert!(report["ok"] == true && sign.exists(), "{report}");
}

#[test]
#[ignore = "needs ocaml"]
fn an_interrupt_keeps_the_earlier_marks() {
    let folder = folder_of(&[("class/a.ml", VARIANTS)]);
    let (sign, marks) = (folder.path().join("begun"), || fs::read(folder.path().join("marks/marks.csv")).unwrap());
    assert!(run(folder.path(), "class --out marks").status.success());
    let before = marks();
    fs::write(folder.path().join("class/a.ml"), once(&sign, "Unix.sleep 60")).unwrap();
    let mut again = command(folder.path(), "class --out marks --timeout 60").stderr(Stdio::null()).spawn().unwrap();
    while !sign.exists() && again.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(20));
    }
    Command::new("sh").args(["-c", &format!("kill -INT {}", again.id())]).status().unwrap();
    assert_eq!((again.wait().unwrap().code(), marks()), (Some(130), before));
}

#[test]
#[ignore = "needs ghc"]
fn a_broken_compiler_marks_nobody() {
    let folder = folder_of(&[("solution.hs", SOLUTION), ("class/a.hs", SOLUTION)]);
    for flags in ["class --out marks", "--reference solution.hs class --out marks"] {
        let output = command(folder.path(), flags).env("GHC_PACKAGE_PATH", "/nonexistent").output().unwrap();
        assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("/nonexistent"));
        assert!(!folder.path().join("marks").exists());
    }
}

#[test]
#[ignore = "needs ghc, racket and ocaml"]
fn nothing_is_left_in_the_temporary_folder_and_each_compiler_is_named() {
    let racket = include_str!("samples/courses/typecase.rkt");
    let (folder, temporary) = (folder_of(&[("a.hs", SOLUTION), ("b.rkt", racket), ("c.ml", VARIANTS)]), folder_of(&[]));
    let output = command(folder.path(), "--json .").env("TMPDIR", temporary.path()).output().unwrap();
    let report: Json = serde_json::from_slice(&output.stdout).unwrap();
    assert!(report["ok"] == true && text(&report["compilers"][0]).starts_with("GHC 9"), "{report}");
    assert_eq!(fs::read_dir(temporary.path()).unwrap().count(), 0);
}

#[test]
#[ignore = "needs ocaml"]
fn gradescope_always_gets_results_and_the_teacher_says_who_sees_them() {
    let folder = folder_of(&[("broken.ml", "let eval = ("), ("a.ml", VARIANTS)]);
    let results = |flags: &str| -> Json {
        serde_json::from_slice(&run(folder.path(), &format!("--format gradescope a.ml {flags}")).stdout).unwrap()
    };
    assert!(text(&results("--reference broken.ml")["output"]).contains("`broken.ml` does not compile"));
    assert_eq!(results("--visibility after_due_date")["tests"][0]["visibility"], "after_due_date");
    assert_eq!(results("--visibility assignment")["tests"][0].get("visibility"), None);
}

#[test]
#[ignore = "needs ghc"]
fn a_cabal_environment_and_a_newer_edition_change_nothing() {
    let file = edited(SOLUTION, "(Num n) =", "(Num (n :: Int)) =") + "\nflag = \\case { True -> 1; False -> 0 }\n";
    let base = crate::output("ghc-pkg", &["field", "base", "id", "--simple-output"], ".".as_ref());
    let environment = &format!("clear-package-db\nglobal-package-db\npackage-id {base}");
    let folder =
        folder_of(&[("class/a/a.hs", &file), ("class/a/a.cabal", "default-language: GHC2024"), ("env", environment)]);
    let output = command(folder.path(), "class").env("GHC_ENVIRONMENT", folder.path().join("env")).output().unwrap();
    assert!(output.status.success(), "{output:?}");
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs racket"]
fn a_clause_that_doubles_a_string_is_stopped_within_a_small_machine() {
    let solution = include_str!("samples/courses/typecase.rkt");
    let folder = folder_of(&[("solution.rkt", solution)]);
    let sign = folder.path().join("a gigabyte");
    let doubling = format!(
        "(let loop ([s \"x\"]) (when (> (string-length s) 2e8) (close-output-port (open-output-file {sign:?}))) (loop (string-append s s)))"
    );
    let student = edited(solution, "(+ (number-of (interp l ds)) (number-of (interp r ds)))", &doubling);
    fs::write(folder.path().join("a.rkt"), student).unwrap();
    let report = grade(folder.path(), "--reference solution.rkt a.rkt");
    assert!(report["submissions"][0]["verdict"] == "faulty" && !sign.exists(), "{report}");
}
