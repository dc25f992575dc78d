//! `rungs grade` on Haskell files as they are handed in. All the submissions are samples, written for these tests.

use std::fs;
use std::process::Command;

use serde_json::{Value as Json, json};
use tempfile::TempDir;

use crate::marking::{SOLUTION, grade, items, own_faults, path, run, text};

/// A folder with `solution.hs`, and under `class` the solution with one text replaced in each file.
fn class(files: &[(&str, &str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("solution.hs"), SOLUTION).unwrap();
    for (name, old, new) in files {
        let file = folder.path().join("class").join(name);
        assert!(SOLUTION.contains(old), "{old}");
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        let imports = "import Debug.Trace; import System.IO.Unsafe; import Control.Concurrent -- ";
        fs::write(file, SOLUTION.replacen(old, new, 1).replacen("-- ", imports, 1)).unwrap();
    }
    folder
}

/// A line for each fault that is a function's own, and for each function that is not attempted.
fn faults(report: &Json) -> Vec<String> {
    let of_one = |submission: &Json| {
        let faults = own_faults(submission, &["line", "construct", "mistake"]);
        faults.iter().map(|fault| format!("{} {fault}", text(&submission["path"]))).collect::<Vec<_>>()
    };
    items(&report["submissions"]).iter().flat_map(of_one).collect()
}

#[test]
#[ignore = "needs ghc"]
fn all_blame_in_the_samples_is_true_and_most_faults_are_placed() {
    let mut placed = 0;
    for name in ["arithmetic", "names", "functions", "state"] {
        let folder = path("tests/outside/samples").join(name);
        let text = fs::read_to_string(folder.join("faults.txt")).unwrap();
        let words = |line: &str| line.split(' ').map(String::from).collect::<Vec<_>>();
        let labels: Vec<_> = text.lines().skip(1).map(words).collect();
        let shown: Vec<_> =
            faults(&grade(&folder, "--reference solution.hs class")).iter().map(|it| words(it)).collect();
        for fault in &shown {
            let is_it = |label: &Vec<String>| fault.iter().zip(label).all(|(said, truth)| said == "-" || said == truth);
            assert!(labels.iter().any(is_it), "{name}: {fault:?} is no fault");
            placed += usize::from(fault[3] != "-");
        }
        for label in &labels {
            assert!(shown.iter().any(|fault| fault[..2] == label[..2]), "{name}: nothing is shown of {label:?}");
        }
    }
    assert!(placed >= 50, "{placed}");
}

#[test]
#[ignore = "needs ghc"]
fn a_right_nano_evaluator_passes_under_its_own_choices() {
    let report = grade(&path("tests/outside/samples/nano"), "Language/Nano/Eval.hs");
    let choices = json!(["laziness", "recursive-bind", "strict-equality", "underflow"]);
    assert_eq!(
        (&report["ok"], &report["submissions"][0]["functions"][0]["choices"]),
        (&json!(true), &choices),
        "{report}"
    );
}

#[test]
#[ignore = "needs ghc"]
fn a_list_may_hold_errors_and_numbers_may_be_doubles() {
    let (folder, nano) = (class(&[]), path("tests/outside/samples/nano/Language/Nano"));
    let lazier = fs::read_to_string(nano.join("Eval.hs")).unwrap().replace("operate Eq a b = VBool (equal a b)", "");
    fs::write(folder.path().join("Eval.hs"), lazier).unwrap();
    fs::copy(nano.join("Types.hs"), folder.path().join("Types.hs")).unwrap();
    fs::write(folder.path().join("a.hs"), SOLUTION.replace("Int", "Double")).unwrap();
    let report = grade(folder.path(), "--without Eq Eval.hs a.hs");
    assert!(faults(&report).is_empty() && report["submissions"][1]["ok"] == true, "{report}");
}

#[test]
#[ignore = "needs ghc"]
fn a_choice_is_a_fault_only_once_somebody_has_chosen_otherwise() {
    let folder = class(&[("a.hs", "if a < b then Nothing else Just", "Just")]);
    let found = |flags| faults(&grade(folder.path(), flags));
    assert!(found("class").is_empty() && found("--reference solution.hs --allow underflow class").is_empty());
    for flags in ["--reference solution.hs class", "--forbid underflow class", "--minus error class"] {
        assert_eq!(found(flags), ["class/a.hs eval 30 Minus underflow"]);
    }
    assert_eq!(found("--reference class/a.hs solution.hs"), ["solution.hs eval 30 Minus -"]);
}

#[test]
#[ignore = "needs ghc"]
fn a_fault_in_a_helper_or_a_missing_clause_is_told_once() {
    let functions = &SOLUTION[SOLUTION.find("eval env (Lambda").unwrap()..SOLUTION.find("\ntypeof ::").unwrap()];
    let folder = class(&[("a.hs", "TNum <- typeof context r", "TBool <- typeof context r"), ("b.hs", functions, "")]);
    let expected = ["class/a.hs typeof 54 Plus wrong-operand-type", "class/b.hs eval - Lambda missing-clause"];
    assert_eq!(faults(&grade(folder.path(), "class")), expected);
}

#[test]
#[ignore = "needs ghc"]
fn a_constructor_that_is_left_out_earns_nothing() {
    let folder = class(&[]);
    let sums = "data Term = Num Int | Plus Term Term\neval (Num n) = n\neval (Plus a b) = eval a + eval b\n";
    fs::write(folder.path().join("sums.hs"), sums).unwrap();
    fs::write(folder.path().join("renamed.hs"), SOLUTION.replace("Minus", "Take")).unwrap();
    let output = String::from_utf8(run(folder.path(), "--reference solution.hs sums.hs renamed.hs").stdout).unwrap();
    let lacking =
        "10%  eval is right on 2 of 10 constructors, and not judged on Boolean, Minus, Leq, If, Id, Bind, Lambda, App";
    assert!(output.contains(lacking) && output.contains("renamed.hs  100%"), "{output}");
}

#[test]
#[ignore = "needs ghc"]
fn a_wrong_guess_can_be_corrected() {
    let folder = class(&[]);
    fs::write(folder.path().join("a.hs"), SOLUTION.replace("Minus", "Take").replace("eval", "meaningOf")).unwrap();
    let report = grade(folder.path(), "a.hs --map Take=Plus --role meaningOf=evaluator,typeof=none");
    assert!(matches!(&faults(&report)[..], [only] if only.starts_with("a.hs meaningOf 30 Plus")), "{report}");
    assert_eq!(grade(folder.path(), "a.hs --map Take=Minus")["ok"], true);
}

#[test]
#[ignore = "needs ghc"]
fn one_that_misbehaves_gets_an_entry_and_costs_the_others_nothing() {
    let clause = "eval env (Leq l r) = do";
    let before = |text: &str| format!("eval env (Leq l r) = ({text}) `seq` do");
    let folder = class(&[
        ("=1+1.hs", clause, &before(r#"error "\ESC[31m<script>" :: Int"#)),
        ("broken.hs", "Just TNum", "Just TNum)"),
        ("floods.hs", clause, &before(r#"unsafePerformIO (putStr (cycle "x\n"))"#)),
        ("grows.hs", clause, &before("let all = [1 ..] :: [Int] in sum all + length all")),
        ("own folder/src/p3.hs", "", ""),
        ("reads.hs", clause, &before("unsafePerformIO getLine")),
        ("sleeps.hs", clause, &before("unsafePerformIO (threadDelay maxBound)")),
    ]);
    let report = grade(folder.path(), "--reference solution.hs --points eval=60,typeof=40 --out marks class");
    let expected = ["=1+1", "floods", "grows", "reads", "sleeps"].map(|it| format!("class/{it}.hs eval 34 Leq -"));
    assert_eq!(faults(&report), expected);
    let read = |name: &str| fs::read_to_string(folder.path().join("marks").join(name)).unwrap();
    let marks = read("marks.csv");
    for row in ["\n'=1+1.hs,94,100,0.94,54,40,", "\nbroken.hs,0,100,0,", "\nown folder,100,100,1,60,40,"] {
        assert!(marks.contains(row), "{marks}");
    }
    assert!(read("feedback/broken.hs.txt").contains("broken.hs:52:"));
    assert!(read("index.html").contains("&lt;script&gt;") && !read("index.html").contains(['\u{1b}']));
    assert_eq!(fs::read_dir(folder.path().join("class")).unwrap().count(), 7);
}

#[test]
#[ignore = "needs ghc"]
fn the_same_files_and_seed_give_the_same_report() {
    let report = || run(&path("../../examples/class"), "--json --seed 7 submissions").stdout;
    assert_eq!(report(), report());
}

#[test]
#[ignore = "needs ghc"]
fn the_example_autograder_works_in_a_scratch_folder() {
    let folder = class(&[]);
    let at = |name: &str| folder.path().join(name);
    ["source", "submission", "results"].iter().for_each(|name| fs::create_dir(at(name)).unwrap());
    for (from, to) in [
        (env!("CARGO_BIN_EXE_rungs"), "source/rungs"),
        ("../../examples/gradescope/setup.sh", "source/setup.sh"),
        ("../../examples/gradescope/run_autograder", "run_autograder"),
        ("../../examples/class/solution.hs", "source/solution.hs"),
        ("../../examples/class/submissions/b.hs", "submission/b.hs"),
    ] {
        fs::copy(path(from), at(to)).unwrap();
    }
    for script in ["source/setup.sh", "run_autograder"] {
        assert!(Command::new("bash").arg(at(script)).status().unwrap().success());
    }
    let results: Json = serde_json::from_slice(&fs::read(at("results/results.json")).unwrap()).unwrap();
    let tests = results["tests"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| json!([it["name"], it["score"], it["max_score"], it["status"]]));
    assert_eq!(Json::from_iter(tests), json!([["eval", 48.0, 60.0, "failed"], ["typeof", 40.0, 40.0, "passed"]]));
    assert_eq!(results["score"], 88.0);
}

#[test]
fn with_no_ghc_it_says_so() {
    let mut rungs = Command::new(env!("CARGO_BIN_EXE_rungs"));
    let output = rungs.arg("grade").arg(path("../../examples/class/solution.hs")).env("PATH", "").output().unwrap();
    assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("needs `ghc`"));
}
