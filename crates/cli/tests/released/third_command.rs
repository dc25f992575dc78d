//! A script written against the third release. `third_flags.txt` has the flags and words that it added, and
//! `third_replies.jsonl` and `third_marks.json` what it printed with `--json`, less the wording of messages.

use std::fs;

use serde_json::Value as Json;

use crate::first_command::{keeps, rungs};

#[test]
fn every_added_flag_is_still_there() {
    for (command, words) in include_str!("third_flags.txt").lines().filter_map(|line| line.split_once(": ")) {
        let help = String::from_utf8(rungs(&[command, "--help"]).stdout).unwrap();
        for word in words.split(' ') {
            let is_known = help.split(|c: char| !c.is_alphanumeric() && c != '-').any(|known| known == word);
            assert!(is_known, "`rungs {command}` has lost `{word}`");
        }
    }
}

#[test]
fn every_reply_keeps_its_fields_and_its_status() {
    for line in include_str!("third_replies.jsonl").lines() {
        let (arguments, status, then): (Vec<String>, i32, Json) = serde_json::from_str(line).unwrap();
        let mut words = vec!["--json"];
        words.extend(arguments.iter().map(String::as_str));
        let ran = rungs(&words);
        let now = serde_json::from_slice(&ran.stdout).unwrap();
        assert!(ran.status.code() == Some(status) && keeps(&now, &then), "{line}\nis now {now}");
    }
}

#[test]
#[ignore = "needs ghc"]
fn its_assignment_file_gives_the_marks_that_it_gave() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).display().to_string()
    };
    write("solution.hs", include_str!("../../../../examples/class/solution.hs"));
    let assignment = write("hw.toml", include_str!("../../../../tests/formats/assignment-1.toml"));
    let submission = write("b.hs", include_str!("../../../../examples/class/submissions/b.hs"));
    let now =
        serde_json::from_slice(&rungs(&["--json", "grade", "--assignment", &assignment, &submission]).stdout).unwrap();
    assert!(keeps(&now, &serde_json::from_str(include_str!("third_marks.json")).unwrap()), "{now}");
}
