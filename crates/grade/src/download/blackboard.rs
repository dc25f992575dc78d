//! Blackboard's downloads. An entry cannot be read alone: the other entries show where the assignment's title ends and the
//! login starts, and which attempt is a student's last.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::names::{Student, shared_prefix};
use crate::host::name_of;

/// The shape of an attempt's time, with `0` for any digit. Such times sort as text.
const TIME: &str = "0000-00-00-00-00-00";

/// `Homework 3_jsmith_attempt_2024-01-31-12-00-00_p3.hs`, or the receipt `Homework 3_jsmith_attempt_2024-01-31-12-00-00.txt`.
struct Entry<'a> {
    path: &'a PathBuf,
    title_and_login: String,
    time: String,
    /// The name that it was handed in under; `None` for a receipt.
    file: Option<String>,
}

/// One student's entries.
#[derive(Default)]
pub(super) struct Attempts<'a> {
    /// The files to mark, each with the name that it was handed in under. There is at least one.
    pub(super) files: Vec<(String, &'a PathBuf)>,
    /// The rest, each with why it is not marked.
    pub(super) passed_over: Vec<(&'a PathBuf, &'static str)>,
}

/// The title and login, the time, and the name of the file if it is not a receipt.
fn split(name: &str) -> Option<(&str, &str, Option<&str>)> {
    name.match_indices("_attempt_").find_map(|(at, separator)| {
        let (time, rest) = name[at + separator.len()..].split_at_checked(TIME.len())?;
        let file = if rest == ".txt" { None } else { Some(rest.strip_prefix('_')?) };
        let is_a_time = time.replace(|c: char| c.is_ascii_digit(), "0") == TIME;
        (is_a_time && name[..at].contains('_')).then_some((&name[..at], time, file))
    })
}

/// Whether this is a file that Blackboard has named.
pub(super) fn is_an_entry(path: &Path) -> bool {
    split(&name_of(path)).is_some() && path.is_file()
}

fn read(path: &PathBuf) -> Option<Entry<'_>> {
    let name = name_of(path);
    let (title_and_login, time, file) = split(&name).filter(|_| path.is_file())?;
    Some(Entry { path, title_and_login: title_and_login.into(), time: time.into(), file: file.map(String::from) })
}

/// The students among a class's `paths`. Each is marked on the last attempt that has a file. One who attached none keeps the
/// last receipt, so as to have a row.
pub(super) fn students(paths: &[PathBuf]) -> BTreeMap<Student, Attempts<'_>> {
    let mut entries: Vec<_> = paths.iter().filter_map(read).collect();
    // Both a title and a login may have `_` in them, so the title is taken to be what all entries start with.
    let prefixes: Vec<_> = entries.iter().map(|entry| entry.title_and_login.clone()).collect();
    let title = shared_prefix(&prefixes, '_');
    // Files come before receipts, and the latest first, so a student's first entry is of the attempt to mark.
    entries.sort_by(|a, b| (b.file.is_some(), &b.time).cmp(&(a.file.is_some(), &a.time)));

    let mut students = BTreeMap::<Student, Attempts<'_>>::new();
    let mut marked_times = BTreeMap::new();
    for entry in &entries {
        let login = &entry.title_and_login[title.len()..];
        let marked_time = *marked_times.entry(login).or_insert(&entry.time);
        let attempts = students.entry(Student { name: login.into(), ids: vec![login.into()] }).or_default();
        match &entry.file {
            Some(file) if entry.time == *marked_time => attempts.files.push((file.clone(), entry.path)),
            Some(_) => attempts.passed_over.push((entry.path, "a later attempt replaces it")),
            None if attempts.files.is_empty() => attempts.files.push((name_of(entry.path), entry.path)),
            None => attempts.passed_over.push((entry.path, "it is Blackboard's receipt for an attempt")),
        }
    }
    students
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::download::Download;
    use crate::host::{files_under, scratch};

    /// Each student with their files, then each entry that is passed over. A file is shown with its text, which is its index
    /// in `names`.
    fn opened(names: &[&str]) -> Vec<String> {
        let class = scratch().unwrap();
        for (index, name) in names.iter().enumerate() {
            let path = class.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, index.to_string()).unwrap();
        }
        let download = Download::open(&[class.path().into()], None).unwrap();
        let mut lines = Vec::new();
        for work in &download.works {
            let Student { name, ids } = &work.students[0];
            assert_eq!(ids, std::slice::from_ref(name));
            let show = |file: &PathBuf| format!("{}={}", name_of(file), fs::read_to_string(file).unwrap());
            lines.push(format!("{name}: {}", files_under(&work.path).iter().map(show).collect::<Vec<_>>().join(" ")));
        }
        for entry in &download.passed_over {
            lines.push(format!("{}: {}", fs::read_to_string(&entry.path).unwrap(), entry.why));
        }
        lines
    }

    #[test]
    fn the_last_attempt_with_files_is_marked_under_their_old_names() {
        let class = opened(&[
            "Homework 3_jsmith_attempt_2024-01-30-09-00-00.txt",
            "Homework 3_jsmith_attempt_2024-01-30-09-00-00_p3.hs",
            "Homework 3_jsmith_attempt_2024-01-31-12-00-00.txt",
            "Homework 3_jsmith_attempt_2024-01-31-12-00-00_p3.hs",
            "Homework 3_jsmith_attempt_2024-01-31-12-00-00_notes-2.txt",
            "Homework 3_jsmith_attempt_2024-02-01-08-00-00.txt",
            "stray.hs",
        ]);
        let expected = [
            "jsmith: notes-2.txt=4 p3.hs=3",
            "1: a later attempt replaces it",
            "5: it is Blackboard's receipt for an attempt",
            "2: it is Blackboard's receipt for an attempt",
            "0: it is Blackboard's receipt for an attempt",
            "6: its name does not say whose it is",
        ];
        assert_eq!(class, expected);
    }

    #[test]
    fn titles_and_logins_may_have_underscores_and_look_like_canvas() {
        let class = opened(&[
            "gradebook/CS_101_3_a_smith_attempt_2024-01-31-12-00-00_p3.hs",
            "gradebook/CS_101_3_j_smith_attempt_2024-01-31-13-00-00_my_attempt_2.hs",
        ]);
        assert_eq!(class, ["a_smith: p3.hs=0", "j_smith: my_attempt_2.hs=1"]);
    }

    #[test]
    fn a_student_who_attached_nothing_has_a_row() {
        let receipt = "Homework 3_jsmith_attempt_2024-01-31-12-00-00.txt";
        assert_eq!(opened(&[receipt]), [format!("jsmith: {receipt}=0")]);
    }

    #[test]
    fn other_names_are_not_blackboards() {
        for name in ["ann_12_34_my_attempt_2.hs", "hw_ann_attempt_2024-01-31-12-00-xx_p3.hs", "hw_ann_attempt_2024.txt"]
        {
            assert_eq!(split(name), None);
        }
    }
}
