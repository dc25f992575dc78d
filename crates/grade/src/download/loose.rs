//! Which of the files that lie side by side in a class's folder are submissions.

use std::path::{Path, PathBuf};

use crate::host::{HOSTS, Host, LANGUAGES, Sketch, name_of};
use crate::words::says;

/// For each of `files`, why it is no submission, if it is none. They must be in the language of the `host`, if there is one.
pub(crate) fn why_no_submission(
    files: &[PathBuf],
    host: Option<&dyn Host>,
    is_wanted: &dyn Fn(&str) -> bool,
) -> Vec<Option<String>> {
    let hosts = host.map_or(HOSTS.to_vec(), |host| vec![host]);
    let sketches = Vec::from_iter(
        files.iter().map(|file| hosts.iter().find(|host| host.is_source(file)).map(|host| host.sketch(file))),
    );
    let is_a_work = |sketch: &Sketch| sketch.exercises(is_wanted).next().is_some();
    let why = |file: &Path, sketch: &Sketch| {
        let others = || {
            let is_beside_it = |(other, _): &(&PathBuf, _)| *other != file && other.parent() == file.parent();
            Vec::from_iter(files.iter().zip(&sketches).filter(is_beside_it).filter_map(|(_, it)| it.as_ref()))
                .into_iter()
        };
        let mut importers = others().filter(|other| other.imports.contains(&sketch.module));
        // Classmates may all have called their module `P3`, and one of them have left a test of it.
        let is_unique = others().all(|other| other.module != sketch.module);
        if importers.any(|importer| !is_a_work(sketch) || is_a_work(importer) && is_unique) {
            return Some("other files import it".into());
        }
        let is_a_test = says(&name_of(file), "test spec")
            || others().any(|sibling| is_a_work(sibling) && sketch.imports.contains(&sibling.module));
        (is_a_test && !is_a_work(sketch)).then(|| "it has no exercise, and only tests or runs others".into())
    };
    let foreign =
        || host.map_or(format!("it is in none of {LANGUAGES}"), |_| "it is not in the solution's language".into());
    let sketched = files.iter().zip(&sketches);
    sketched.map(|(file, sketch)| sketch.as_ref().map_or_else(|| Some(foreign()), |it| why(file, it))).collect()
}
