//! `rungs grade` on the example interpreters, as they are and with faults planted in them.

use std::fs;
use std::process::Command;

use serde_json::Value as Json;

const PYTHON: &str = include_str!("../../../../examples/subjects/interpreter.py");

fn grade(flags: &str, command: &[&str]) -> (i32, Json) {
    let mut rungs = Command::new(env!("CARGO_BIN_EXE_rungs"));
    let output = rungs.args(["grade", "--json"]).args(flags.split(' ')).arg("--").args(command).output().unwrap();
    (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap())
}

/// Grades the Python interpreter with some of its text replaced.
fn grade_python(flags: &str, edits: &[(&str, &str)]) -> (i32, Json) {
    let edit = |text: String, (old, new): &(&str, &str)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    };
    // `-E` keeps Python's output buffered, whatever its environment says.
    grade(&format!("--send json {flags}"), &["python3", "-E", "-c", &edits.iter().fold(PYTHON.to_owned(), edit)])
}

fn first(report: &Json, field: &str) -> String {
    report["failures"][0][field].as_str().unwrap_or_else(|| panic!("{report}")).into()
}

#[test]
#[ignore = "needs python3"]
fn a_right_interpreter_passes_at_every_stage() {
    for stage in ["ae", "abe", "bae", "fbae", "typed", "stateful"] {
        let (status, report) = grade_python(&format!("--stage {stage}"), &[]);
        assert_eq!((status, &report["tested"]), (0, &Json::from(1000)), "{report}");
    }
}

#[test]
#[ignore = "needs python3"]
fn a_right_interpreter_is_started_once() {
    for flags in ["--stage stateful", "--stage typed --allow short-circuit"] {
        let folder = tempfile::tempdir().unwrap();
        let log = folder.path().join("starts");
        let logging = format!("print('started', file=open({log:?}, 'a'), flush=True)\nfor line in sys.stdin:");
        let (status, report) = grade_python(flags, &[("for line in sys.stdin:", &logging)]);
        assert_eq!((status, &report["tested"]), (0, &Json::from(1000)), "{report}");
        assert_eq!(fs::read_to_string(log).unwrap(), "started\n");
    }
}

#[test]
#[cfg(unix)]
fn asking_how_a_function_type_is_read_takes_no_start_of_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("starts");
    let script = "echo started >> \"$0\"; sed -E 's/^Lambda.*/function/; s/^Num //'";
    let (status, report) =
        grade("--only Num,Lambda --stage typed --count 200", &["sh", "-c", script, log.to_str().unwrap()]);
    assert_eq!((status, fs::read_to_string(log).unwrap()), (0, "started\n".into()), "{report}");
}

#[test]
#[ignore = "needs python3"]
fn a_crash_counts_as_an_error_even_when_it_loses_buffered_answers() {
    let (status, report) =
        grade_python("--stage bae --count 150", &[("print(\"error\")", "__import__('os')._exit(3)")]);
    assert_eq!((status, &report["tested"]), (0, &Json::from(150)), "{report}");
}

#[test]
#[ignore = "needs python3"]
fn a_known_mistake_is_named() {
    let plants = [
        ("fbae", "{**a.env, a.parameter", "{**env, a.parameter", "dynamic-scope"),
        ("bae", "{**env, parts[0]: lambda: bound}", "{parts[0]: lambda: bound, **env}", "oldest-binding"),
        ("bae", "{**env, parts[0]: lambda: bound}", "env.update({parts[0]: lambda: bound}) or env", "binding-outlives"),
        ("stateful", "content = b\n        return a", "content = b\n        return b", "set-returns-the-value"),
    ];
    for (stage, old, new, name) in plants {
        let (status, report) = grade_python(&format!("--stage {stage} --count 300"), &[(old, new)]);
        assert!(status == 1 && first(&report, "diagnosis").starts_with(name), "{report}");
    }
}

#[test]
#[ignore = "needs python3"]
fn a_stray_line_is_blamed_on_its_own_program_and_no_other() {
    let chatty = "    try:\n        if 'Exp' in line: print('a power!')\n";
    let (_, report) = grade_python("--stage ae --count 60", &[("    try:\n", chatty)]);
    assert!(first(&report, "program") == "0 ^ 0" && first(&report, "got").contains("unreadable"), "{report}");
}

#[test]
#[ignore = "needs python3"]
fn the_hosts_own_equality_is_caught() {
    let (_, report) = grade_python("--stage abe", &[("type(a) is type(b) and ", "")]);
    assert!(["0 = false", "1 = true"].contains(&&*first(&report, "program")), "{report}");
}

#[test]
#[ignore = "needs python3"]
fn refusing_to_compare_two_kinds_is_a_choice_and_hides_no_fault() {
    let strict =
        ("def equal(a, b):", "def equal(a, b):\n    if type(a) is not type(b) or type(a) is Closure: raise Stuck");
    let (status, report) = grade_python("--stage fbae", &[strict]);
    assert!(status == 0 && report["choices"] == Json::from(["strict-equality"]), "{report}");

    let (status, report) = grade_python("--stage fbae --forbid strict-equality", &[strict]);
    assert_eq!((status, first(&report, "mistake")), (1, "strict-equality".into()), "{report}");

    let (status, report) = grade_python("--stage fbae", &[strict, ("not equal(a, b)", "equal(a, b)")]);
    assert_eq!((status, first(&report, "construct")), (1, "Neq".into()), "{report}");
    assert_ne!(first(&report, "got"), "error");
}

#[test]
#[ignore = "needs python3"]
fn two_faults_are_reported_apart() {
    let edits = [("operator.ge", "operator.gt"), ("not need(bool, a)", "need(bool, a)")];
    let (_, report) = grade_python("--stage abe", &edits);
    let programs: Vec<_> =
        report["failures"].as_array().unwrap().iter().map(|it| it["program"].as_str().unwrap()).collect();
    assert_eq!(programs, ["not true", "0 >= 0"]);
    assert_eq!([&report["failures"][0]["construct"], &report["failures"][1]["construct"]], ["Not", "Geq"]);
}

#[test]
#[ignore = "needs python3"]
fn a_hang_is_a_failure_and_leaves_no_process_behind() {
    let folder = tempfile::tempdir().unwrap();
    let (lock, hang) =
        (folder.path().join("lock"), "__import__('subprocess').run(['flock', '-s', 'LOCK', 'sleep', '600'])");
    let hang = format!(
        "except ZeroDivisionError:\n        {}\n    except (Stuck,",
        hang.replace("LOCK", lock.to_str().unwrap())
    );
    let (status, report) = grade_python("--stage ae --count 200 --timeout 1", &[("except (Stuck,", &hang)]);
    assert_eq!((status, first(&report, "program"), &report["tested"]), (1, "0 / 0".into(), &Json::from(200)));
    assert!(first(&report, "got").contains("hangs") && fs::exists(&lock).unwrap());
    assert!(Command::new("flock").args(["-w", "5"]).arg(&lock).arg("true").status().unwrap().success());
}

#[test]
#[ignore = "needs python3"]
fn what_cannot_start_or_fails_on_everything_gets_one_message() {
    let told = |command: &[&str], status, words| {
        let (got, report) = grade("--stage ae", command);
        assert!(got == status && report["error"]["message"].as_str().unwrap().contains(words), "{report}");
    };
    told(&["no-such-interpreter"], 2, "cannot start");
    told(&["python3", "-c", "import nothing_at_all"], 1, "No module named");
    told(&["python3", "-c", "print('Welcome!')"], 1, "unreadable");
}

#[test]
#[ignore = "needs ghc"]
fn the_haskell_example_passes() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/subjects/Interpreter.hs");
    let (status, report) =
        grade("--only Num,Plus,Minus,Bind,Id,Lambda,App --send haskell --count 250", &["runghc", path]);
    assert_eq!(status, 0, "{report}");
}

fn subject(name: &str) -> String {
    format!("{}/../../examples/subjects/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
#[ignore = "needs racket"]
fn the_racket_example_passes_and_its_dynamic_twin_does_not() {
    assert_eq!(grade("--send plai --timeout 20", &["racket", &subject("interpreter.rkt")]).0, 0);
    let folder = tempfile::tempdir().unwrap();
    let (wrong, right) = (folder.path().join("wrong.rkt"), fs::read_to_string(subject("interpreter.rkt")).unwrap());
    fs::write(&wrong, right.replace("hash-set kept", "hash-set env")).unwrap();
    let (_, report) = grade("--send plai --count 200 --timeout 20", &["racket", wrong.to_str().unwrap()]);
    assert!(
        first(&report, "diagnosis").starts_with("dynamic-scope") && first(&report, "sent").contains("{fun {"),
        "{report}"
    );
}

#[test]
#[ignore = "needs ocaml"]
fn the_ocaml_example_passes() {
    let (status, report) =
        grade("--only Num,Plus,Minus,Bind,Id,Lambda,App --send sexp", &["ocaml", &subject("interpreter.ml")]);
    assert_eq!(status, 0, "{report}");
}

#[test]
#[ignore = "needs ghc"]
fn a_lazy_interpreter_that_dies_in_the_middle_of_a_line_has_crashed() {
    let folder = tempfile::tempdir().unwrap();
    let lazy = "data T = Num Int | Plus T T | Div T T deriving (Read, Show)\n\
        n (Num a) = a\nn (Plus a b) = n a + n b\nn (Div a b) = n a `div` n b\n\
        main = interact (unlines . map (show . Just . Num . n . read) . lines)";
    let file = folder.path().join("Lazy.hs");
    fs::write(&file, lazy).unwrap();
    let (status, report) = grade("--only Num,Plus,Div --count 24 --timeout 20", &["runghc", file.to_str().unwrap()]);
    assert_eq!(status, 0, "{report}");
}

#[test]
#[ignore = "needs python3"]
fn escape_codes_from_a_subject_stay_text() {
    let mut rungs = Command::new(env!("CARGO_BIN_EXE_rungs"));
    let script = r"import sys; print('\x1b[2J', file=sys.stderr); print('\x1b[2J')";
    let output = rungs.args(["grade", "--stage", "ae", "--", "python3", "-c", script]).output().unwrap();
    let all = [output.stdout, output.stderr].concat();
    assert!(!all.contains(&0x1b) && String::from_utf8_lossy(&all).contains("[2J"));
}

#[test]
#[ignore = "needs python3"]
fn under_nohup_a_hang_up_is_ignored_and_an_interrupt_reports_what_was_found() {
    let signalling = |signal: &str| {
        let folder = tempfile::tempdir().unwrap();
        let signals = format!(
            "    try:\n        if len(line) > 300: __import__('os').kill(__import__('os').getppid(), {signal})\n"
        );
        let script = PYTHON.replace("    try:\n", &signals);
        let flags = [env!("CARGO_BIN_EXE_rungs"), "grade", "--json", "--send", "json", "--", "python3", "-c", &script];
        let output = Command::new("nohup").args(flags).current_dir(folder.path()).output().unwrap();
        serde_json::from_slice::<Json>(&output.stdout).unwrap()
    };
    assert_eq!(signalling("1")["tested"], 1000);
    let report = signalling("2");
    assert!(report["ok"] == false && report["tested"].as_u64().unwrap() < 1000, "{report}");
}
