//! Files as they are saved.

use std::fs;

use crate::{Ran, rungs};

const PROGRAM: &str = "-- café\nbind é = 20 in\n\té + 1 -- “done”\n";

fn run_file(name: &str, bytes: &[u8]) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    rungs(&["run", path.to_str().unwrap()])
}

#[test]
fn every_encoding_and_line_end_gives_the_clean_files_result() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{}", PROGRAM.replace('\n', "\r\n"));
    let windows_1252 = |c| match c {
        '“' => 0x93,
        '”' => 0x94,
        c => c as u8,
    };
    let variants = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(PROGRAM, u16::to_le_bytes),
        PROGRAM.chars().map(windows_1252).collect(),
        PROGRAM.replace('\n', "\r").into_bytes(),
        PROGRAM.replacen("é", "e\u{301}", 2).into_bytes(),
        format!("#!/usr/bin/env -S rungs run\n{PROGRAM}").into_bytes(),
        [PROGRAM.as_bytes(), b"-- caf\xe9\n"].concat(),
        [b"{- \x93\xfa\x96\x7b\x81\x42 \x1b$B -}\n", PROGRAM.as_bytes()].concat(),
        format!("```ocaml\n{PROGRAM}```\n").into_bytes(),
    ];
    for bytes in variants {
        assert_eq!(run_file("a.rung", &bytes).stdout, "21\n", "{bytes:?}");
    }
}

#[test]
fn what_is_no_program_is_told_why() {
    let told = |ran: Ran, status, cause| assert!(ran.status == status && ran.stderr.contains(cause), "{ran:?}");
    told(run_file("a.rung", b""), 1, "the program is empty");
    told(run_file("a.rung", b"\x7fELF\x02\x01\x01\0\0\0\xff"), 2, "binary");
    told(rungs(&["run", "examples"]), 2, "folder");
    told(rungs(&["run", "nowhere.rung"]), 2, "no such file");
}

#[test]
fn the_name_of_a_file_can_imply_nano() {
    let program = b"main = let down n = if n == 0 then 0 else down (n - 1) - 1 in down 3";
    assert_eq!(run_file("a.hs", program).stdout, "-3\n");
    assert_eq!(run_file("a.nano", program).stdout, "-3\n");
    assert_eq!(run_file("a.rung", program).status, 1);
}

#[test]
fn a_file_of_proofs_may_be_all_comments_and_is_warned_of_a_byte_order_mark() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.lc");
    fs::write(&path, "\u{feff}-- to do\n").unwrap();
    let ran = rungs(&["check", path.to_str().unwrap()]);
    assert!(ran.status == 0 && ran.stderr.contains("byte-order mark"), "{ran:?}");
}

#[test]
fn a_table_of_working_goes_by_the_numbers_of_the_exercises() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(
        folder.path().join("a.txt"),
        "Exercise 1\n1 + 1 => 2\nExercise 2\n1 + 2 => 3\nExercise 3\n1 + 3 => 4",
    )
    .unwrap();
    std::fs::write(folder.path().join("b.txt"), "1. 1 + 1 => 2\n3. 1 + 3 => 4").unwrap();
    let table = rungs(&["check", folder.path().to_str().unwrap()]).stdout;
    assert_eq!(
        table.lines().last().unwrap().split_whitespace().skip(4).collect::<Vec<_>>(),
        ["ok", "-", "ok"],
        "{table}"
    );
}
