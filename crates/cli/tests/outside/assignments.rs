//! `--draft` and `--assignment`.

use std::fs;

use crate::hosts::VARIANTS;
use crate::marking::{SOLUTION, edited, folder_of, grade, own_faults, path, run};

/// As the first release with assignments wrote it. It must be read so for ever.
const STORED: &str = include_str!("../../../../tests/formats/assignment-1.toml");

#[test]
#[ignore = "needs ghc"]
fn a_draft_that_is_read_back_gives_the_same_marks_and_the_same_draft() {
    let folder = folder_of(&[("solution.hs", SOLUTION), ("a.hs", &edited(SOLUTION, "(a + b)", "(a - b)"))]);
    let draft = run(folder.path(), "--draft solution.hs").stdout;
    fs::write(folder.path().join("hw.toml"), &draft).unwrap();
    assert_eq!(grade(folder.path(), "--assignment hw.toml a.hs"), grade(folder.path(), "--reference solution.hs a.hs"));
    let settings = |toml: &[u8]| {
        String::from_utf8_lossy(toml).lines().filter(|it| !it.starts_with('#')).map(String::from).collect::<Vec<_>>()
    };
    assert_eq!(settings(&run(folder.path(), "--draft --assignment hw.toml").stdout), settings(&draft));
}

#[test]
#[ignore = "needs ghc"]
fn a_stored_assignment_still_opens_and_its_edits_count() {
    let stored = edited(&edited(STORED, "points = 1", "points = 9"), "eval [] t", "eval [(\\\"x\\\", NumV 7)] t");
    let student = fs::read_to_string(path("../../examples/class/submissions/b.hs")).unwrap();
    let folder = folder_of(&[("solution.hs", SOLUTION), ("hw.toml", &stored), ("b.hs", &student)]);
    let submission = &grade(folder.path(), "--assignment hw.toml b.hs")["submissions"][0];
    assert_eq!(own_faults(submission, &["line", "constructor"]), ["eval 30 Minus", "eval 46 App"]);
    assert_eq!(submission["score"], 0.82);
    assert!(submission["functions"][0]["faults"][0]["call"].as_str().unwrap().contains("NumV 7"));
}

#[test]
#[ignore = "needs ghc"]
fn a_bad_assignment_is_refused_at_its_line() {
    for (old, new, words) in [
        ("version = 1", "version = 3", "reads assignments of version 1 to 2"),
        ("host = \"haskell\"", "host = \"cobol\"", "expected one of haskell"),
        ("solution = \"solution.hs\"", "solution = \"lost.hs\"", "no such file"),
        ("points = 1", "pionts = 1", "means nothing here"),
        ("points = 1", "points = -1", "from 0 up"),
        ("role = \"evaluator\"", "role = evaluator", "error"),
        ("t = \"Term\"", "t = \"Trem\"", "no sort called `Trem`"),
        ("eval [] t", "eval t []", "cannot be called so"),
        ("examples = []", "examples = [\"NumV 1\"]", "this example is not a"),
        ("Plus = \"Plus\"", "Plus = \"If\"", "does not have the fields"),
    ] {
        let line = STORED.lines().position(|line| !line.starts_with('#') && line.contains(old)).unwrap() + 1;
        let lines =
            STORED.lines().enumerate().map(|(n, it)| if n + 1 == line { it.replace(old, new) } else { it.into() });
        let folder = folder_of(&[("solution.hs", SOLUTION), ("hw.toml", &Vec::from_iter(lines).join("\n"))]);
        let output = run(folder.path(), "--assignment hw.toml solution.hs");
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && said.contains(words), "{new}: {said}");
        assert!(said.contains(&format!("hw.toml:{line}:")), "{new}: {said}");
    }
}

#[test]
#[ignore = "needs ghc"]
fn a_flag_that_can_change_nothing_says_so() {
    let folder = folder_of(&[("solution.hs", SOLUTION)]);
    let report = grade(folder.path(), "--reference solution.hs --map Nope=Plus --role nope=checker solution.hs");
    let warnings = report["warnings"].to_string();
    assert!(warnings.contains("`--map` changes nothing") && warnings.contains("`--role` changes nothing"), "{report}");
}

/// The draft of the OCaml sample with division, edited; and the score of a file that rounds down where the solution rounds to zero.
fn rounding_down(edit: impl Fn(&str) -> String) -> (String, serde_json::Value) {
    let solution = edited(VARIANTS, "(a - b)", "(a / b)").replace("Sub", "Quotient");
    let student = edited(&solution, "(a / b)", "(if a < 0 && a mod b <> 0 then a / b - 1 else a / b)");
    let folder = folder_of(&[("solution.ml", &solution), ("a.ml", &student)]);
    let draft = String::from_utf8(run(folder.path(), "--draft solution.ml").stdout).unwrap();
    fs::write(folder.path().join("hw.toml"), edit(&draft)).unwrap();
    (draft, grade(folder.path(), "--assignment hw.toml a.ml")["submissions"][0]["score"].clone())
}

#[test]
#[ignore = "needs ocaml"]
fn what_is_left_out_is_named_and_counted_and_can_be_asked_for() {
    let (draft, score) = rounding_down(str::to_owned);
    assert!(score == 1.0 && draft.contains(", as `large-numbers`"), "{draft}");
    let without_the_word = |draft: &str| edited(draft, "\"negative-literals\", ", "");
    assert_eq!(rounding_down(without_the_word).1, 0.9);
    // Version 1 had no such word, and its marks must stay as they were.
    assert_eq!(rounding_down(|draft| edited(&without_the_word(draft), "version = 2", "version = 1")).1, 1.0);
}

#[test]
#[ignore = "needs ocaml"]
fn an_example_is_run_whatever_is_unspecified() {
    let example = "examples = [\"Binop (Quotient, Num (-7), Num 2)\"]";
    assert_eq!(rounding_down(|draft| edited(draft, "examples = []", example)).1, 0.9);
}

#[test]
#[ignore = "needs ghc"]
fn an_example_that_cannot_be_run_is_an_error() {
    let twice = r#"(Lambda "x" TNum (App (Id "x") (Id "x")))"#;
    let stored = edited(STORED, "examples = []", &format!("examples = ['App {twice} {twice}']"));
    let present = edited(&stored, "version = 1", "version = 2");
    let folder = folder_of(&[("solution.hs", SOLUTION), ("1.toml", &stored), ("2.toml", &present)]);
    for (file, status) in [("1.toml", 0), ("2.toml", 2)] {
        let output = run(folder.path(), &format!("--assignment {file} solution.hs"));
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(status) && said.contains("cannot be run"), "{said}");
    }
}

#[test]
#[ignore = "needs ghc and racket"]
fn what_the_grammar_cannot_express_is_named_and_is_tested_by_examples() {
    let indexed = "{-# LANGUAGE GADTs #-}\ndata X a where { K :: Int -> X Int; Z :: X Int -> X Bool }\n\
        data S = Out (X Int) | When (X Bool) S S\nval :: X a -> a\nval (K n) = n\nval (Z a) = val a == 0\n\
        exec :: S -> Int\nexec (Out a) = val a\nexec (When c a b) = exec (if val c then a else b)";
    let procedure = "#lang plai\n(define-type T [num (n number?)] [id (x symbol?)] [prim (f procedure?) (a T?)])\n\
        (define (interp t) (type-case T t [num (n) n] [id (x) 0] [prim (f a) (f (interp a))]))";
    for (host, solution, [right, wrong], example) in [
        ("hs", indexed, ["a else b", "b else a"], "When (Z (K 0)) (Out (K 1)) (Out (K 2))"),
        ("rkt", procedure, ["(f (interp a))", "42"], "(prim add1 (num 1))"),
    ] {
        let names = ["solution", "class/a", "class/b"].map(|name| format!("{name}.{host}"));
        let folder =
            folder_of(&[(&names[0], solution), (&names[1], solution), (&names[2], &edited(solution, right, wrong))]);
        let draft = String::from_utf8(run(folder.path(), &format!("--draft {}", names[0])).stdout).unwrap();
        assert!(draft.contains("We cannot build what"), "{draft}");
        fs::write(folder.path().join("hw.toml"), edited(&draft, "examples = []", &format!("examples = ['{example}']")))
            .unwrap();
        let report = grade(folder.path(), "--assignment hw.toml class");
        let [a, b] = [0, 1].map(|n| &report["submissions"][n]);
        assert!(a["score"] == 1.0 && a["verdict"] == "not judged", "{report}");
        assert!(b["score"].as_f64().unwrap() < 1.0 && b["verdict"] == "faulty", "{report}");
    }
}
