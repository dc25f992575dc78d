//! How each service says whose work an entry is.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rungs_syntax::{Error, ErrorKind, Result, read_file};
use yaml_rust2::{Yaml, YamlLoader};

use crate::host::name_of;

pub(super) const METADATA: &str = "submission_metadata.yml";
/// Moodle's number is for one assignment only. Its worksheet has it after this word, and its gradebook does not have it.
pub(crate) const PARTICIPANT: &str = "Participant";

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Student {
    pub(crate) name: String,
    /// What else a gradebook may know them by: a number, an address or a login.
    pub(crate) ids: Vec<String>,
}

fn is_a_number(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_digit())
}

/// A service that puts the student's name in that of each file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Service {
    Moodle,
    Canvas,
}

impl Service {
    /// The name that a file was first handed in under, and how often it has been handed in again. Only Canvas counts that.
    pub(super) fn version(self) -> fn(&str) -> (String, u32) {
        if self == Service::Canvas { version } else { as_it_is }
    }
}

pub(super) fn as_it_is(file: &str) -> (String, u32) {
    (file.into(), 0)
}

/// Which service named this entry, whose it is, and the name that it was handed in under.
pub(super) fn owner(entry: &str) -> Option<(Service, Student, String)> {
    let by = |service, named: Option<(Student, String)>| named.map(|(student, file)| (service, student, file));
    by(Service::Moodle, moodle(entry)).or_else(|| by(Service::Canvas, canvas(entry)))
}

/// `Ana Núñez_4711_assignsubmission_file_p3.hs`, or a folder with nothing after the last `_`.
fn moodle(entry: &str) -> Option<(Student, String)> {
    let (who, rest) = entry.split_once("_assignsubmission_")?;
    let (name, number) = who.rsplit_once('_').filter(|(_, number)| is_a_number(number))?;
    let file = rest.split_once('_').map_or("", |(_, file)| file);
    Some((Student { name: name.into(), ids: vec![format!("{PARTICIPANT} {number}")] }, file.into()))
}

/// `nunezana_LATE_123_456_p3-1.hs`: the student's number, the file's, and `-1` if it was handed in again.
fn canvas(entry: &str) -> Option<(Student, String)> {
    let parts = Vec::from_iter(entry.split('_'));
    // Canvas numbers every file of a whole school, so that number is long. In `cs_101_3_ann.hs`, or in a date, it is not.
    let is_a_files_number = |part: &str| is_a_number(part) && part.len() >= 3;
    // With anonymous grading, the student's number gives way to a few letters and digits.
    let is_anonymous = parts[0] == "anon";
    let is_the_id = |at: &usize| (is_anonymous || is_a_number(parts[*at])) && is_a_files_number(parts[at + 1]);
    let at = (1..parts.len().saturating_sub(2)).filter(|at| parts[*at] != "LATE").find(is_the_id)?;
    let name = Vec::from_iter(parts[..at].iter().copied().filter(|part| !part.eq_ignore_ascii_case("late"))).join("_");
    let name = if is_anonymous { format!("{name}_{}", parts[at]) } else { name };
    Some((Student { name, ids: vec![parts[at].into()] }, parts[at + 2..].join("_")))
}

/// `p3-2.hs` as `p3.hs` and 2. After `-7`, Canvas adds a UUID.
fn version(file: &str) -> (String, u32) {
    let (stem, extension) = file.rsplit_once('.').unwrap_or((file, ""));
    if let [uuid @ .., bare] = &Vec::from_iter(stem.rsplitn(6, '-'))[..]
        && uuid.iter().map(|part| part.len()).eq([12, 4, 4, 4, 8])
    {
        return (format!("{bare}.{extension}"), u32::MAX);
    }
    match stem.rsplit_once('-').and_then(|(stem, count)| Some((stem, count.parse().ok()?))) {
        Some((stem, count)) => (format!("{stem}.{extension}"), count),
        None => (file.into(), 0),
    }
}

/// The students of each folder of a Gradescope export. A group has several.
pub(super) fn gradescope(folder: &Path) -> Result<BTreeMap<String, Vec<Student>>> {
    let path = folder.join(METADATA);
    let text = if path.is_file() { read_file(&path)? } else { String::new() };
    let unreadable = |error| Error::new(ErrorKind::File, format!("cannot read `{METADATA}`: {error}"));
    let documents = YamlLoader::load_from_str(&text).map_err(unreadable)?;
    let scalar = |value: &Yaml| value.as_str().map(String::from).or(value.as_i64().map(|number| number.to_string()));
    let student = |yaml: &Yaml| {
        Some(Student {
            name: scalar(&yaml[":name"])?,
            ids: [":sid", ":email"].iter().filter_map(|key| scalar(&yaml[*key])).collect(),
        })
    };
    let submissions = documents.iter().filter_map(Yaml::as_hash).flatten();
    let students =
        |submission: &Yaml| submission[":submitters"].as_vec().into_iter().flatten().filter_map(student).collect();
    Ok(submissions.filter_map(|(folder, submission)| Some((scalar(folder)?, students(submission)))).collect())
}

/// Whether a folder is one cabal, stack, dune or Racket project.
pub(super) fn is_a_project(entries: &[PathBuf]) -> bool {
    let names = ["package.yaml", "stack.yaml", "cabal.project", "dune-project", "dune", "info.rkt"];
    entries.iter().any(|entry| names.contains(&&*name_of(entry)) || name_of(entry).ends_with(".cabal"))
}

/// GitHub Classroom calls each clone `assignment-login`. This is the `assignment-` that all of `clones` start with.
pub(super) fn assignment_of(clones: &[String]) -> &str {
    if clones.len() < 2 { "" } else { shared_prefix(clones, '-') }
}

/// The longest start of all `names` that ends in the ASCII `separator`, and is the whole of none.
pub(super) fn shared_prefix(names: &[String], separator: char) -> &str {
    let [first, ..] = names else { return "" };
    let prefixes = first.rmatch_indices(separator).map(|(at, _)| &first[..=at]);
    let is_shared = |prefix: &&str| names.iter().all(|name| name.starts_with(prefix) && name.len() > prefix.len());
    prefixes.into_iter().find(is_shared).unwrap_or("")
}

#[test]
fn each_service_names_its_students() {
    let told = |entry| owner(entry).map(|(_, student, file)| format!("{}|{}|{file}", student.name, student.ids[0]));
    assert_eq!(told("vandykeann_LATE_12_345_hw_1_2.ml").unwrap(), "vandykeann|12|hw_1_2.ml");
    assert_eq!(told("Ana Núñez_47_assignsubmission_file_").unwrap(), "Ana Núñez|Participant 47|");
    assert_eq!([told("hw_1.hs"), told("hw_1_2.hs"), told("submission_123")], [None, None, None]);
    assert_eq!([told("cs_101_3_ann.hs"), told("cy_2024_01_31_final.hs")], [None, None]);
    assert_eq!(Service::Moodle.version()("part-2.rkt"), ("part-2.rkt".into(), 0));
    assert_eq!([version("p3-2.hs"), version("my-eval.rkt")], [("p3.hs".into(), 2), ("my-eval.rkt".into(), 0)]);
    assert_eq!(version("p3-1b9d6bcd-bbfd-4b2d-9b5d-ab8dfbbd4bed.hs"), ("p3.hs".into(), u32::MAX));
    assert_eq!(told("anon_LATE_12345_678_p3.hs").unwrap(), "anon_12345|12345|p3.hs");
    assert_eq!(told("anon_x7Kq2_678_p3.hs").unwrap(), "anon_x7Kq2|x7Kq2|p3.hs");
    assert_eq!(assignment_of(&["hw-3-ann-lee".into(), "hw-3-al".into()]), "hw-3-");
}
