//! Exit statuses, streams, and the shape of `--json`.

use std::process::{Command, Stdio};

use serde_json::json;

use crate::{rungs, rungs_given};

#[test]
fn a_value_goes_to_standard_output_alone() {
    let ran = rungs_given(&["run", "-"], b"1 + 2");
    assert_eq!((ran.status, &*ran.stdout, &*ran.stderr), (0, "3\n", ""));
}

#[test]
fn json_has_a_type_only_when_one_was_checked() {
    assert_eq!(rungs(&["run", "--json", "-e", "1"]).json(), json!({"stage": "ae", "value": "1"}));
    let typed = rungs(&["run", "--json", "--stage", "typed", "-e", "1"]).json();
    assert_eq!(typed, json!({"stage": "typed", "value": "1", "type": "TNum"}));
}

#[test]
fn a_faulty_program_is_status_1_with_a_plain_diagnostic_on_standard_error() {
    let ran = rungs(&["run", "-e", "1 + true"]);
    assert_eq!((ran.status, &*ran.stdout), (1, ""));
    assert!(ran.stderr.starts_with("error[mismatch]") && !ran.stderr.contains('\x1b'), "{}", ran.stderr);
}

#[test]
fn a_json_error_counts_its_place_in_characters() {
    let error = &rungs(&["type", "--json", "-e", "bind é = 1 in\n\té + (é = é)"]).json()["error"];
    assert_eq!([&error["kind"], &error["line"], &error["column"]], [&json!("type"), &json!(2), &json!(7)]);
}

#[test]
fn wrong_usage_is_status_2_and_is_json_when_asked() {
    for wrong in
        [&["run"][..], &["run", "--minus", "no", "-e", "1"], &["run", "--engine=subst", "--scope=dynamic", "-e", "1"]]
    {
        assert_eq!(rungs(wrong).status, 2);
        let ran = rungs(&[wrong, &["--json"]].concat());
        assert_eq!((ran.status, &ran.json()["error"]["kind"]), (2, &json!("usage")));
    }
}

#[test]
fn with_no_program_it_names_each_way_to_give_one() {
    for command in ["run", "imp", "normalize"] {
        assert!(rungs(&[command]).stderr.contains("or `-e PROGRAM`"), "{command}");
    }
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(env!("CARGO_BIN_EXE_rungs"));
    let output = command.args(["run", "-e", "2 ^ 100000"]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &b""[..]));
}

#[test]
fn a_closed_pipe_does_not_hide_an_invalid_proof() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(env!("CARGO_BIN_EXE_rungs"));
    let output = command.args(["check", "-e", "1 == 2"]).stdout(writer).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn gen_names_a_constructor_that_was_asked_for_and_never_made() {
    let generate = |flags: &[&str]| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_rungs"));
        command.args(["gen", "--only", "Num,Plus,While"]).args(flags).output().unwrap()
    };
    assert!(String::from_utf8_lossy(&generate(&[]).stderr).contains("no program has While;"));
    assert!(String::from_utf8_lossy(&generate(&["--json"]).stdout).contains(r#""never_sent":["While"]"#));
    assert!(generate(&["--quiet"]).stderr.is_empty());
}
