//! Which files of a folder are the work, and which are other versions of it.

use std::cmp::Reverse;
use std::path::PathBuf;

use super::{Definition, Host, name_of};

/// How many files of one folder are loaded for their own sake, besides those that they import.
const MOST_ROOTS: usize = 8;

/// What can be seen of a file without compiling it.
#[derive(Debug, Default)]
pub(crate) struct Sketch {
    /// The name by which others import it.
    pub(crate) module: String,
    pub(crate) imports: Vec<String>,
    pub(crate) definitions: Vec<(String, Definition)>,
}

#[derive(Debug, Default)]
pub(crate) struct Chosen {
    pub(crate) roots: Vec<PathBuf>,
    pub(crate) versions: Vec<Version>,
}

/// A file that has the same exercises as one of the roots.
#[derive(Clone, Debug)]
pub(crate) struct Version {
    pub(crate) file: PathBuf,
    pub(crate) of: PathBuf,
    /// Whether enough is written in it that its author may have meant this one.
    pub(crate) is_a_rival: bool,
}

impl Sketch {
    pub(crate) fn exercises<'s>(
        &'s self,
        is_wanted: &'s dyn Fn(&str) -> bool,
    ) -> impl Iterator<Item = &'s (String, Definition)> {
        self.definitions.iter().filter(|(name, _)| is_wanted(name))
    }

    /// How much of the exercises is written: a function counts for one, and so does each of its clauses.
    fn written(&self, is_wanted: &dyn Fn(&str) -> bool) -> usize {
        let attempted = self.exercises(is_wanted).filter(|(_, definition)| !definition.is_stub);
        attempted.map(|(_, definition)| 1 + definition.clauses.iter().filter(|clause| !clause.is_stub).count()).sum()
    }

    fn fingerprints(&self) -> Vec<u64> {
        self.definitions.iter().map(|(_, definition)| definition.fingerprint).collect()
    }
}

/// The roots are the files that define something wanted; or, if none does, those that no other imports. Of several versions, the
/// one with most written is taken; then the one that is named as a `lent` file is; and then the one with the shortest name, since
/// of the versions in a download only the latest gets its plain name back.
pub(crate) fn choose(host: &dyn Host, files: &[PathBuf], lent: &[PathBuf], is_wanted: &dyn Fn(&str) -> bool) -> Chosen {
    let sources: Vec<_> =
        files.iter().filter(|file| host.is_source(file)).map(|file| (file, host.sketch(file))).collect();
    let is_imported = |sketch: &Sketch| sources.iter().any(|(_, other)| other.imports.contains(&sketch.module));
    let is_expected = |file: &PathBuf| lent.iter().any(|other| name_of(other) == name_of(file));
    let mut works: Vec<_> = sources.iter().filter(|(_, sketch)| sketch.exercises(is_wanted).next().is_some()).collect();
    if works.is_empty() {
        let unimported = sources.iter().filter(|(_, sketch)| !is_imported(sketch));
        return Chosen {
            roots: unimported.map(|(file, _)| (*file).clone()).take(MOST_ROOTS).collect(),
            versions: Vec::new(),
        };
    }
    works.sort_by_cached_key(|(file, sketch)| {
        Reverse((sketch.written(is_wanted), is_expected(file), Reverse(name_of(file).len())))
    });
    let (mut roots, mut versions) = (Vec::<&(&PathBuf, Sketch)>::new(), Vec::new());
    for work @ (file, sketch) in works {
        let is_a_version_of = |(root, other): &&&(&PathBuf, Sketch)| {
            let is_shared =
                |(name, _): &&(String, Definition)| other.definitions.iter().any(|(other_name, _)| other_name == name);
            let are_parts = other.imports.contains(&sketch.module)
                || sketch.imports.contains(&other.module)
                || is_expected(file) && is_expected(root) && name_of(file) != name_of(root);
            !are_parts
                && 2 * sketch.exercises(is_wanted).filter(is_shared).count() > sketch.exercises(is_wanted).count()
        };
        match roots.iter().find(is_a_version_of) {
            Some((root, other)) => versions.push(Version {
                file: (*file).clone(),
                of: (*root).clone(),
                is_a_rival: 2 * sketch.written(is_wanted) > other.written(is_wanted)
                    && sketch.fingerprints() != other.fingerprints(),
            }),
            None => roots.push(work),
        }
    }
    Chosen { roots: roots.into_iter().map(|(file, _)| (*file).clone()).take(MOST_ROOTS).collect(), versions }
}
