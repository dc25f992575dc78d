//! A class as each service gives it. The samples are in OCaml, which starts fastest.

use std::fs;
use std::io::{Cursor, Write};

use serde_json::Value as Json;
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::hosts::VARIANTS;
use crate::marking::{edited, folder_of, grade, items, path, run, text};

fn faulty() -> String {
    edited(VARIANTS, "(a < b)", "(a <= b)")
}

fn template() -> String {
    format!(
        "{}let eval (env : (string * value) list) (t : expr) : value = failwith \"TODO\"",
        VARIANTS.split("let operate").next().unwrap()
    )
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Each row as its student, score and files; then each entry that was passed over.
fn rows(report: &Json) -> Vec<String> {
    let last = |path: &Json| text(path).rsplit('/').next().unwrap().to_owned();
    let row = |it: &Json| {
        format!(
            "{} {} {}",
            text(&it["student"]),
            it["score"],
            items(&it["files"]).iter().map(last).collect::<Vec<_>>().join(" ")
        )
    };
    let passed_over = items(&report["passed_over"]).iter().map(|it| format!("- {}", last(&it["path"])));
    items(&report["submissions"]).iter().map(row).chain(passed_over).collect()
}

/// The rows of a class, which must be the same whether it is a folder or a zip.
fn marked(files: &[(&str, &[u8])]) -> Vec<String> {
    let folder = folder_of(&[("solution.ml", VARIANTS)]);
    fs::write(folder.path().join("class.zip"), zipped(files)).unwrap();
    for (name, bytes) in files {
        let file = folder.path().join("class").join(name);
        fs::create_dir_all(file.parent().unwrap()).and_then(|()| fs::write(file, bytes)).unwrap();
    }
    let [plain, packed] =
        ["class", "class.zip"].map(|it| rows(&grade(folder.path(), &format!("--reference solution.ml {it}"))));
    assert_eq!(plain, packed);
    plain
}

#[test]
#[ignore = "needs ocaml"]
fn canvas_files_are_gathered_under_their_old_names() {
    let (types, functions) = VARIANTS.split_at(VARIANTS.find("let operate").unwrap());
    let class = marked(&[
        ("ashlee_LATE_12_901_types.ml", types.as_bytes()),
        ("ashlee_LATE_12_902_eval-1.ml", format!("open Types\n{functions}").as_bytes()),
        ("birchkim_13_903_eval.ml", faulty().as_bytes()),
        ("birchkim_13_904_notes.pdf", b""),
        ("stray.ml", b""),
    ]);
    let expected = [
        "ashlee 1.0 ashlee_LATE_12_901_types.ml ashlee_LATE_12_902_eval-1.ml",
        "birchkim 0.9 birchkim_13_903_eval.ml",
        "- stray.ml",
        "- birchkim_13_904_notes.pdf",
    ];
    assert_eq!(class, expected);
}

#[test]
#[ignore = "needs ocaml"]
fn moodle_folders_may_hold_a_zip_or_the_untouched_template() {
    let class = marked(&[
        ("Ána Cedar_47_assignsubmission_file_/hw.zip", &zipped(&[("hw/eval.ml", faulty().as_bytes())])),
        ("Bo Elm_48_assignsubmission_file_/a.ml", template().as_bytes()),
        ("Bo Elm_48_assignsubmission_file_/mine.ml", VARIANTS.as_bytes()),
        ("Cy Fir_49_assignsubmission_file_/hw.zip", b"no zip"),
    ]);
    assert_eq!(class, ["Bo Elm 1.0 mine.ml", "Cy Fir null ", "Ána Cedar 0.9 eval.ml", "- hw.zip", "- a.ml"]);
}

#[test]
#[ignore = "needs ocaml"]
fn a_gradescope_export_has_a_row_for_each_of_a_group() {
    let metadata = "submission_1:\n  :submitters:\n  - :name: Di Oak\n  - :name: Ed Pine\nsubmission_2:\n  :submitters:\n  - :name: Flo Yew\n";
    let class = marked(&[
        ("export/submission_metadata.yml", metadata.as_bytes()),
        ("export/submission_1/eval.ml", VARIANTS.as_bytes()),
        ("export/submission_2/eval.ml", faulty().as_bytes()),
    ]);
    assert_eq!(
        class,
        ["Di Oak 1.0 eval.ml", "Ed Pine 1.0 eval.ml", "Flo Yew 0.9 eval.ml", "- submission_metadata.yml"]
    );
}

#[test]
#[ignore = "needs ocaml"]
fn classroom_clones_go_by_their_logins_and_their_tests_are_passed_over() {
    let class = marked(&[
        ("hw-3-ash/dune-project", b""),
        ("hw-3-ash/lib/eval.ml", VARIANTS.as_bytes()),
        ("hw-3-ash/test/test.ml", b"let () = assert (Eval.eval [] (Num 1) = NumV 2)"),
        ("hw-3-birch/_build/default/eval.ml", VARIANTS.as_bytes()),
        ("hw-3-birch/dune-project", b""),
        ("hw-3-birch/lib/eval.ml", faulty().as_bytes()),
    ]);
    let expected =
        ["ash 1.0 eval.ml", "birch 0.9 eval.ml", "- dune-project", "- test.ml", "- dune-project", "- _build"];
    assert_eq!(class, expected);
}

#[test]
#[ignore = "needs ocaml"]
fn a_test_file_hides_no_classmate() {
    let class =
        marked(&[("ash.ml", VARIANTS.as_bytes()), ("birch.ml", faulty().as_bytes()), ("tests.ml", b"open Ash")]);
    assert_eq!(class, ["ash 1.0 ash.ml", "birch 0.9 birch.ml", "- tests.ml"]);
}

#[test]
#[ignore = "needs ocaml"]
fn the_roster_comes_back_filled_in_and_doubtful_rows_come_first() {
    let roster = "Student,ID,Quiz (7),Interpreter (8)\n    Points Possible,,5,20\n\"Ash, Lee\",12,4,\n\"Birch, Kim\",13,5,\n\"Oak, Di\",14,3,\n";
    let folder = folder_of(&[
        ("solution.ml", VARIANTS),
        ("grades.csv", roster),
        ("class/ashlee_12_901_eval.ml", VARIANTS),
        ("class/birchkim_13_902_eval.ml", &faulty()),
        ("class/yewflo_15_903_eval.ml", "let eval = ("),
    ]);
    let report = grade(folder.path(), "--reference solution.ml class --out marks --roster grades.csv");
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("marks/roster.csv"), roster.replace("12,4,", "12,4,20").replace("13,5,", "13,5,18"));
    let missing = ["yewflo is not on the roster", "Oak, Di is on the roster, and has no submission"];
    assert_eq!(items(&report["warnings"]).iter().map(text).collect::<Vec<_>>(), missing);
    assert!(read("marks/index.html").find("yewflo") < read("marks/index.html").find("ashlee"));
    assert_eq!(read("grades.csv"), roster);
}

#[test]
#[ignore = "needs ocaml"]
fn no_path_of_an_archive_leads_outside() {
    let class = zipped(&[("../../outside.ml", b""), ("ash.ml", VARIANTS.as_bytes())]);
    let folder = folder_of(&[]);
    fs::write(folder.path().join("class.zip"), class).unwrap();
    assert_eq!(rows(&grade(folder.path(), "class.zip")), ["ash 1.0 ash.ml", "- outside.ml"]);
}

#[test]
fn an_archive_that_says_it_is_too_large_is_refused_unread() {
    let mut class = zipped(&[("ash.ml", b"")]);
    // The unpacked size is 24 bytes into an entry of the central directory.
    let entry = class.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
    class[entry + 24..entry + 28].copy_from_slice(&(2_u32 << 30).to_le_bytes());
    let folder = folder_of(&[]);
    fs::write(folder.path().join("class.zip"), class).unwrap();
    let output = run(folder.path(), "class.zip");
    assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("limit of 1024 MiB"));
}

#[test]
#[ignore = "needs python3"]
fn any_language_gets_a_class_by_a_command() {
    let right = fs::read_to_string(path("../../examples/subjects/interpreter.py")).unwrap();
    let wrong = edited(&right, "operator.mul", "operator.add");
    let folder = folder_of(&[("class/ash_12_901_main.py", &right), ("class/birch_13_902_main.py", &wrong)]);
    let report = grade(folder.path(), "--stage abe --send json --count 50 class --out marks -- python3 {}");
    let verdicts =
        items(&report["submissions"]).iter().map(|it| format!("{} {}", text(&it["student"]), text(&it["verdict"])));
    assert_eq!(Vec::from_iter(verdicts), ["ash right", "birch faulty"], "{report}");
    assert!(fs::read_to_string(folder.path().join("marks/feedback/birch.txt")).unwrap().contains("Mult"));
}

#[test]
#[ignore = "needs racket"]
fn a_file_that_is_required_by_a_name_with_a_number_keeps_it() {
    let types =
        "#lang racket\n(provide (all-defined-out))\n(struct num (n) #:transparent)\n(struct add (l r) #:transparent)\n";
    let interp = "(define (interp t) (match t [(num n) n] [(add l r) (+ (interp l) (interp r))]))\n";
    let folder = folder_of(&[
        ("solution.rkt", &format!("{types}{interp}")),
        ("class/ashlee_12_901_ast-3.rkt", types),
        ("class/ashlee_12_902_hw-1.rkt", &format!("#lang racket\n(require \"ast-3.rkt\")\n{interp}")),
    ]);
    assert_eq!(grade(folder.path(), "--reference solution.rkt class")["submissions"][0]["score"], 1.0);
}
