//! A class as the teacher downloads it. Each entry is given to its student, or is listed as passed over.

mod archive;
mod blackboard;
mod loose;
mod names;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rungs_laws::internal::printable;
use rungs_syntax::{Error, ErrorKind, Result};
use tempfile::TempDir;

use crate::Submission;
use crate::host::{
    entries, files_under, has_extension, is_same_file, name_of, read_source, require_a_file, scratch, unwritable,
};
use crate::marks::PassedOver;
use crate::quoting;
pub(crate) use loose::why_no_submission;
use names::Service;
pub(crate) use names::{PARTICIPANT, Student};

/// How many folders may lie round a class, and how many archives inside one another.
const DEEPEST: usize = 3;

/// What has been handed in. Archives are unpacked in a folder that goes when this does; the download is only read.
#[derive(Debug)]
pub struct Download {
    pub(crate) works: Vec<Work>,
    pub(crate) passed_over: Vec<PassedOver>,
    scratch: TempDir,
}

/// One student's work, or one group's.
#[derive(Clone, Debug, Default)]
pub(crate) struct Work {
    /// Empty unless a service has named them.
    pub(crate) students: Vec<Student>,
    /// The file or folder to mark, and what the teacher knows it as.
    pub(crate) path: PathBuf,
    pub(crate) shown: String,
    /// The names in the download of the files that were given their old names back.
    renamed: Vec<(PathBuf, String)>,
    /// Whether it is a file that lies in a class's folder with no name on it, and so may be no submission at all.
    pub(crate) is_loose: bool,
}

pub(crate) fn as_shown(path: &Path) -> String {
    printable(&path.to_string_lossy(), quoting::PATH).replace('\n', " ")
}

fn is_an_archive(path: &Path) -> bool {
    path.is_file() && has_extension(path, &["zip"])
}

/// Whether a service has put a student's name in that of `entry`.
fn has_an_owner(entry: &Path) -> bool {
    blackboard::is_an_entry(entry) || names::owner(&name_of(entry)).is_some()
}

/// What is directly in `folder`, and is hidden or built.
fn unlisted(folder: &Path) -> Vec<PathBuf> {
    let (listed, all) = (entries(folder).unwrap_or_default(), fs::read_dir(folder).into_iter().flatten().flatten());
    let mut others: Vec<_> = all.map(|entry| entry.path()).filter(|path| listed.binary_search(path).is_err()).collect();
    others.sort();
    others
}

impl Download {
    /// A file is one submission, and a folder or a zip is a class. What lies at `output` is no part of one.
    pub fn open(paths: &[PathBuf], output: Option<&Path>) -> Result<Download> {
        let mut download = Download::of(Vec::new())?;
        for path in paths {
            require_a_file(path)?;
            let (shown, before) = (as_shown(path), download.works.len());
            if is_an_archive(path) {
                let folder = download.new_folder()?;
                download.unpack(path, &folder, &shown, archive::OF_A_CLASS)?;
                download.add_class(&folder, &shown, 0)?;
            } else if path.is_dir() {
                download.add_class(path, shown.trim_end_matches('/'), 0)?;
            } else {
                download.works.push(Work::of(path, false));
            }
            if download.works.len() == before {
                return Err(Error::new(ErrorKind::File, format!("`{shown}` has no file in it, and no folder")));
            }
        }
        download.pass_over_where(|work| {
            output.filter(|path| is_same_file(path, &work.path)).map(|_| "the marks are written there".into())
        });
        Ok(download)
    }

    pub(crate) fn of(works: Vec<Work>) -> Result<Download> {
        Ok(Download { works, passed_over: Vec::new(), scratch: scratch()? })
    }

    /// One file or folder as one submission, whatever is in it.
    pub fn of_one(path: &Path) -> Result<Download> {
        require_a_file(path)?;
        let mut download = Download::of(Vec::new())?;
        download.add_work(Vec::new(), path, as_shown(path)).map(|()| download)
    }

    /// How many submissions there are to mark.
    pub fn count(&self) -> usize {
        self.works.len()
    }

    /// Passes over each work for which there is a reason.
    pub(crate) fn pass_over_where(&mut self, mut why_not: impl FnMut(&Work) -> Option<String>) {
        for work in std::mem::take(&mut self.works) {
            match why_not(&work) {
                Some(why) => self.passed_over.push(PassedOver { path: work.shown, why }),
                None => self.works.push(work),
            }
        }
    }

    fn new_folder(&self) -> Result<PathBuf> {
        Ok(TempDir::new_in(&self.scratch).map_err(unwritable)?.keep())
    }

    fn pass_over(&mut self, path: String, why: &str) {
        self.passed_over.push(PassedOver { path, why: why.into() });
    }

    fn unpack(&mut self, archive: &Path, into: &Path, shown: &str, limits: archive::Limits) -> Result<()> {
        for name in archive::unpack(archive, into, limits)? {
            let why = "it is a link, leads outside the archive, or is there twice";
            self.pass_over(format!("{shown}/{}", as_shown(name.as_ref())), why);
        }
        Ok(())
    }

    fn add_class(&mut self, folder: &Path, shown: &str, depth: usize) -> Result<()> {
        let (all, within) = (entries(folder)?, |entry: &Path| format!("{shown}/{}", name_of(entry)));
        let has_owners = all.iter().any(|entry| has_an_owner(entry));
        if names::is_a_project(&all) && !has_owners {
            return self.add_work(Vec::new(), folder, shown.into());
        }
        unlisted(folder).iter().for_each(|entry| self.pass_over(within(entry), HIDDEN));
        if let [only] = &all[..]
            && depth < DEEPEST
            && !has_owners
            && is_a_wrapper(only, folder.starts_with(&self.scratch))
        {
            return self.add_class(only, &within(only), depth + 1);
        }
        let is_a_clone = |entry: &&PathBuf| {
            entry.join(".git").exists() || entries(entry).is_ok_and(|inside| names::is_a_project(&inside))
        };
        let clones: Vec<_> = all.iter().filter(is_a_clone).map(|entry| name_of(entry)).collect();
        let mut submitters = names::gradescope(folder)?;
        let mut owned = BTreeMap::<(Student, Service), Vec<(String, &PathBuf)>>::new();
        for (student, attempts) in blackboard::students(&all) {
            attempts.passed_over.iter().for_each(|(entry, why)| self.pass_over(within(entry), why));
            self.add_files(student, attempts.files, shown, names::as_it_is)?;
        }
        for entry in all.iter().filter(|entry| !blackboard::is_an_entry(entry)) {
            let (name, assignment) = (name_of(entry), names::assignment_of(&clones));
            match (submitters.remove(&name), names::owner(&name)) {
                (Some(students), _) => self.add_work(students, entry, within(entry))?,
                (_, Some((service, student, file))) if entry.is_file() || service == Service::Moodle => {
                    owned.entry((student, service)).or_default().push((file, entry))
                }
                _ if name == names::METADATA => self.pass_over(within(entry), "it says whose each submission is"),
                _ if entry.is_dir() || is_an_archive(entry) => {
                    let login =
                        name.strip_prefix(assignment).filter(|_| !assignment.is_empty() && clones.contains(&name));
                    let student = login.map(|login| Student { name: login.into(), ids: vec![login.into()] });
                    self.add_work(Vec::from_iter(student), entry, within(entry))?;
                }
                _ if has_owners => self.pass_over(within(entry), "its name does not say whose it is"),
                _ => self.works.push(Work {
                    path: entry.clone(),
                    shown: within(entry),
                    is_loose: true,
                    ..Work::default()
                }),
            }
        }
        owned
            .into_iter()
            .try_for_each(|((student, service), files)| self.add_files(student, files, shown, service.version()))
    }

    /// A folder is marked where it lies, unless it has an archive in it.
    fn add_work(&mut self, students: Vec<Student>, entry: &Path, shown: String) -> Result<()> {
        let mut work = Work { students, path: entry.to_owned(), shown, ..Work::default() };
        if is_an_archive(entry) {
            work.path = self.new_folder()?;
            self.unpack_for(&work, entry, &work.path, &work.shown);
            self.unpack_inside(&work)?;
        } else if files_under(entry).iter().any(|file| is_an_archive(file)) {
            work.path = self.new_folder()?;
            copy(entry, &work.path)?;
            self.unpack_inside(&work)?;
        }
        self.works.push(work);
        Ok(())
    }

    /// Gathers a student's entries in a folder. The files import each other by their old names, which the last version of each gets.
    /// `version` splits a file's name into its old name and the number of its version.
    fn add_files(
        &mut self,
        student: Student,
        mut files: Vec<(String, &PathBuf)>,
        class: &str,
        version: fn(&str) -> (String, u32),
    ) -> Result<()> {
        if let [(_, only)] = files[..]
            && only.is_dir()
        {
            return self.add_work(vec![student], only, format!("{class}/{}", name_of(only)));
        }
        // `ast-3.rkt` is no later version of `ast.rkt` if another file asks for it by that name.
        let texts: Vec<_> = files.iter().filter_map(|(_, entry)| read_source(entry).ok()).collect();
        let is_asked_for = |file: &str| texts.iter().any(|text| text.contains(&format!("{file}\"")));
        let version = |file: &str| if is_asked_for(file) { names::as_it_is(file) } else { version(file) };
        files.sort_by_cached_key(|(file, _)| std::cmp::Reverse(version(file).1));
        let shown = format!("{class}/{}", name_of(files[0].1));
        let mut work = Work { students: vec![student], path: self.new_folder()?, shown, ..Work::default() };
        for (file, entry) in files {
            let choices = [version(&file).0, file, name_of(entry)].map(|name| work.path.join(name));
            let Some(free) = choices.into_iter().find(|path| !path.exists()) else { continue };
            copy(entry, &free)?;
            work.renamed.push((free, format!("{class}/{}", name_of(entry))));
        }
        self.unpack_inside(&work)?;
        self.works.push(work);
        Ok(())
    }

    /// Puts a folder of the same name in the place of each archive in a work, which is our own copy.
    fn unpack_inside(&mut self, work: &Work) -> Result<()> {
        for _ in 0..DEEPEST {
            for archive in files_under(&work.path).into_iter().filter(|file| is_an_archive(file)) {
                let aside = self.new_folder()?.join(name_of(&archive));
                fs::rename(&archive, &aside).map_err(unwritable)?;
                self.unpack_for(work, &aside, &archive, &work.shown_file(&archive));
            }
        }
        Ok(())
    }

    /// One student's bad archive stops nobody else's marks, and leaves no part of itself to be marked.
    fn unpack_for(&mut self, work: &Work, archive: &Path, into: &Path, shown: &str) {
        if let Err(error) = self.unpack(archive, into, shown, archive::OF_A_STUDENT) {
            let _ = fs::remove_dir_all(into).and_then(|()| fs::create_dir_all(&work.path));
            self.pass_over(shown.into(), error.message());
        }
    }

    /// A row for each student of each work, from what was found of that work; and all that was passed over.
    pub(crate) fn rows(&self, marked: Vec<Submission>) -> Vec<Submission> {
        let (mut rows, mut passed_over) = (Vec::new(), self.passed_over.clone());
        for (work, submission) in self.works.iter().zip(marked) {
            passed_over.extend(work.unused(&submission));
            let files =
                submission.loaded.iter().filter(|file| work.has(file)).map(|file| work.shown_file(file)).collect();
            let stem = Path::new(&work.shown).with_extension("");
            let student =
                name_of(if work.path.is_dir() && !work.shown.ends_with(".zip") { work.shown.as_ref() } else { &stem });
            let row = Submission { path: work.shown.clone(), files, student, ..submission };
            let named = |owner: &Student| Submission {
                student: as_shown(owner.name.as_ref()),
                ids: Some(owner.ids.clone()),
                ..row.clone()
            };
            rows.extend(if work.students.is_empty() {
                vec![row.clone()]
            } else {
                work.students.iter().map(named).collect()
            });
        }
        let is_loaded = |entry: &PassedOver| rows.iter().any(|row| row.files.contains(&entry.path));
        let passed_over = Arc::from_iter(passed_over.into_iter().filter(|entry| !is_loaded(entry)));
        rows.into_iter().map(|row| Submission { passed_over: Arc::clone(&passed_over), ..row }).collect()
    }
}

const HIDDEN: &str = "it is hidden, or a build made it";

/// Whether a folder that is alone in another holds the class, and is not its one student. An archiver often adds such a one.
fn is_a_wrapper(folder: &Path, is_unpacked: bool) -> bool {
    let inside = entries(folder).unwrap_or_default();
    let is_of_a_class = |entry: &PathBuf| name_of(entry) == names::METADATA || has_an_owner(entry);
    let is_a_student =
        |entry: &&PathBuf| entry.is_dir() && !["src", "app", "lib", "bin", "test", "tests"].contains(&&*name_of(entry));
    inside.iter().any(is_of_a_class)
        || !names::is_a_project(&inside)
            && (is_unpacked && !inside.is_empty() || inside.iter().filter(is_a_student).count() > 1)
}

fn copy(from: &Path, to: &Path) -> Result<()> {
    let files = if from.is_dir() { files_under(from) } else { vec![from.to_owned()] };
    for file in files {
        let new = if from.is_dir() { to.join(file.strip_prefix(from).unwrap_or(&file)) } else { to.to_owned() };
        new.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::copy(&file, &new)).map_err(unwritable)?;
    }
    Ok(())
}

impl Work {
    pub(crate) fn of(path: &Path, is_loose: bool) -> Work {
        Work { path: path.to_owned(), shown: as_shown(path), is_loose, ..Work::default() }
    }

    fn has(&self, file: &Path) -> bool {
        file.starts_with(&self.path) || is_same_file(file, &self.path)
    }

    /// What the teacher knows one of its files as.
    fn shown_file(&self, file: &Path) -> String {
        let places = self.renamed.iter().map(|(path, shown)| (path, shown)).chain([(&self.path, &self.shown)]);
        let (rest, shown) = places
            .into_iter()
            .find_map(|(path, shown)| Some((file.strip_prefix(path).ok()?, shown)))
            .unwrap_or(("".as_ref(), &self.shown));
        if rest == Path::new("") { shown.clone() } else { format!("{shown}/{}", as_shown(rest)) }
    }

    /// Its files that had no part in its marks.
    fn unused(&self, submission: &Submission) -> Vec<PassedOver> {
        let files = files_under(&self.path);
        let folders =
            std::collections::BTreeSet::from_iter(files.iter().filter_map(|file| file.parent()).chain([&*self.path]));
        let hidden = folders.into_iter().flat_map(unlisted).map(|entry| (entry, HIDDEN.to_owned()));
        let why = |file: &PathBuf| match submission.versions.iter().find(|version| version.file == *file) {
            Some(version) => {
                format!("it is another version of `{}`, which was taken", name_of(&version.of))
            }
            None if submission.loaded.is_empty() => "nothing of this submission could be marked".into(),
            None => "it has no exercise, and no file that has one needs it".into(),
        };
        let unused =
            files.iter().filter(|file| !submission.loaded.iter().any(|path| path == *file || is_same_file(path, file)));
        let all = unused.map(|file| (file.clone(), why(file))).chain(hidden);
        all.map(|(file, why)| PassedOver { path: self.shown_file(&file), why }).collect()
    }
}
