//! The folder that a teacher gets: feedback for each student, a spreadsheet, and a page.

use std::fs;
use std::io::Write;
use std::path::Path;

use rungs_syntax::{Error, ErrorKind, Result};
use tempfile::TempPath;

use super::{columns, page, rounded, share, short_name, text};
use crate::Submission;

/// In characters. At four bytes each, that is within the 255 bytes that a file name may have.
const LONGEST_NAME: usize = 60;

const HEADING: [&str; 4] = ["submission", "points", "out of", "score"];

/// Writes `marks.csv`, `index.html` and `feedback/NAME.txt` in `folder`. Those of an earlier run are replaced, but a
/// `marks.csv` or an `index.html` that is somebody else's is an error.
pub fn write_folder(folder: &Path, class: &[Submission]) -> Result<()> {
    for (name, ours) in [("marks.csv", &*HEADING.join(",")), ("index.html", page::GENERATOR)] {
        if fs::read(folder.join(name)).is_ok_and(|old| !old.is_empty() && !String::from_utf8_lossy(&old).contains(ours))
        {
            return Err(failed(&folder.join(name), &"it holds something else, which would be lost"));
        }
    }
    // All is written aside first, so that a full disk leaves the earlier marks as they were.
    let mut written = Vec::new();
    let mut write = |name: &str, text: &[u8]| {
        written_aside(&folder.join(name), text).map(|aside| written.push((aside, folder.join(name))))
    };

    let mut names: Vec<String> = Vec::new();
    for (n, submission) in class.iter().enumerate() {
        let stem = short_name(submission, class)
            .chars()
            .map(|c| if c.is_alphanumeric() || "._-".contains(c) { c } else { '_' });
        let stem: String = stem.take(LONGEST_NAME).collect();
        let name = format!("feedback/{stem}.txt");
        let name = if names.iter().any(|taken| taken.to_lowercase() == name.to_lowercase()) {
            format!("feedback/{stem}~{n}.txt")
        } else {
            name
        };
        write(&name, format!("{submission}\n").as_bytes())?;
        names.push(name);
    }
    write("marks.csv", &spreadsheet(class).map_err(|error| failed(&folder.join("marks.csv"), &error))?)?;
    write("index.html", page::page(class).as_bytes())?;
    written.into_iter().try_for_each(|(aside, path)| aside.persist(&path).map_err(|error| failed(&path, &error)))
}

/// Writes one file, whole or not at all.
pub fn replace_file(path: &Path, text: &[u8]) -> Result<()> {
    written_aside(path, text)?.persist(path).map_err(|error| failed(path, &error))
}

/// A hidden file beside `path`, which is removed unless it is put in its place.
fn written_aside(path: &Path, text: &[u8]) -> Result<TempPath> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder).map_err(|error| failed(folder, &error))?;
    let aside = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name)?.write_all(text));
    aside.map(|file| file.into_temp_path()).map_err(|error| failed(path, &error))
}

fn failed(path: &Path, why: &dyn std::fmt::Display) -> Error {
    Error::new(ErrorKind::File, format!("cannot write `{}`: {why}", path.display()))
}

fn spreadsheet(class: &[Submission]) -> csv::Result<Vec<u8>> {
    // A spreadsheet would run a cell that starts like a formula.
    let as_text = |text: &str| {
        if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text.to_owned() }
    };
    let (names, mut bytes) = (columns(class), Vec::new());
    let mut table = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(&mut bytes);
    table.write_record(
        HEADING.iter().chain(&names).chain(&["remark", "verdict", "not judged", "files"]).map(|name| as_text(name)),
    )?;
    for submission in class {
        let ((earned, most), function) =
            (submission.points(), |name: &&str| submission.functions.iter().find(|function| function.name == *name));
        let totals = [
            as_text(short_name(submission, class)),
            submission.mark().map_or(String::new(), |_| rounded(earned).to_string()),
            most.to_string(),
            submission.mark().map_or(String::new(), |score| share(score).to_string()),
        ];
        let marks = names.iter().map(|name| {
            function(name)
                .filter(|function| !function.is_in_doubt)
                .map_or(String::new(), |function| rounded(function.score * function.points).to_string())
        });
        let remarks = [
            as_text(&text::remark(submission)),
            submission.verdict().to_string(),
            as_text(&submission.untested().join(" ")),
            as_text(&text::files(submission)),
        ];
        table.write_record(totals.into_iter().chain(marks).chain(remarks))?;
    }
    table.flush()?;
    drop(table);
    // Excel takes a file for UTF-8 only if it starts with the mark.
    Ok(if bytes.is_ascii() { bytes } else { ["\u{feff}".as_bytes(), &bytes].concat() })
}
