//! What the tests of grading files share. Every submission here is a sample, written for these tests.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value as Json;
use tempfile::TempDir;

pub(crate) const SOLUTION: &str = include_str!("../../../../examples/class/solution.hs");

pub(crate) fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub(crate) fn command(folder: &Path, flags: &str) -> Command {
    let mut rungs = Command::new(env!("CARGO_BIN_EXE_rungs"));
    rungs.arg("grade").args(flags.split(' ')).current_dir(folder);
    rungs
}

pub(crate) fn run(folder: &Path, flags: &str) -> Output {
    command(folder, flags).output().unwrap()
}

pub(crate) fn grade(folder: &Path, flags: &str) -> Json {
    serde_json::from_slice(&run(folder, &format!("--json {flags}")).stdout).unwrap()
}

/// A folder with these files in it.
pub(crate) fn folder_of(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let file = folder.path().join(name);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, text).unwrap();
    }
    folder
}

/// `text` with the first `old` replaced.
pub(crate) fn edited(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "{old}");
    text.replacen(old, new, 1)
}

pub(crate) fn items(list: &Json) -> &[Json] {
    list.as_array().unwrap_or_else(|| panic!("{list}"))
}

/// A field as it would be printed, with `-` for none.
pub(crate) fn text(field: &Json) -> String {
    field.as_str().map_or_else(|| field.to_string().replace("null", "-"), String::from)
}

/// Each fault that is a function's own, as the function's name and these fields of the fault.
pub(crate) fn own_faults(submission: &Json, fields: &[&str]) -> Vec<String> {
    let mut lines = Vec::new();
    for function in items(&submission["functions"]).iter().filter(|_| submission["compiled"] == true) {
        let name = text(&function["name"]);
        lines.extend((function["attempted"] == false).then(|| format!("{name} not attempted")));
        for fault in items(&function["faults"]).iter().filter(|it| it["inherited_from"].is_null()) {
            lines.push(format!("{name} {}", fields.iter().map(|key| text(&fault[key])).collect::<Vec<_>>().join(" ")));
        }
    }
    lines
}

/// Grades copies of a sample solution against it, each with one text replaced. Each must show just the fault that is given,
/// as its function, line and constructor; or, if none is, be wholly right. So must the solution itself.
pub(crate) fn shows(sample: &str, plants: &[(&str, &str, &str)]) {
    let solution = path("tests/outside/samples/courses").join(sample);
    let (source, extension) = (fs::read_to_string(&solution).unwrap(), sample.rsplit('.').next().unwrap());
    let plants = [&[("", "", "")], plants].concat();
    let folder = folder_of(&[]);
    for (n, (old, new, _)) in plants.iter().enumerate() {
        fs::write(folder.path().join(format!("s{n:02}.{extension}")), edited(&source, old, new)).unwrap();
    }
    let report = grade(folder.path(), &format!("--reference {} .", solution.display()));
    let found = items(&report["submissions"]).iter().map(|submission| {
        let faults = own_faults(submission, &["line", "constructor"]).join("; ");
        assert_eq!([submission["ok"] == true, submission["score"] == 1.0], [faults.is_empty(); 2], "{submission}");
        faults
    });
    assert_eq!(Vec::from_iter(found), plants.iter().map(|(.., fault)| *fault).collect::<Vec<_>>(), "{report}");
}
