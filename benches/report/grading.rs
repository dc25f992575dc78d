//! How long grading takes on each host, and how that grows with the class.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use rungs_grade::{Marker, Settings};

use crate::{duration, publish, ratio};

const SAMPLES: &str = "crates/cli/tests/outside/samples";

/// Each solution. One with no class beside it has a slip, as old and new text, that makes a faulty submission of it.
const ASSIGNMENTS: [(&str, &str, &str); 5] = [
    ("names/solution.hs", "", ""),
    ("state/solution.hs", "", ""),
    ("courses/structs.rkt", "(if (< ", "(if (<= "),
    ("courses/typecase.rkt", "ds) kept)", "ds) ds)"),
    ("courses/variants.ml", ":: kept)", ":: env)"),
];

/// What some work gives, and how many seconds it takes.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

pub(crate) fn report() -> Result<()> {
    let (mut rows, scratch) = (Vec::new(), tempfile::tempdir()?);
    for (name, old, new) in ASSIGNMENTS {
        let solution = Path::new(SAMPLES).join(name);
        let files: Vec<PathBuf> = if old.is_empty() {
            fs::read_dir(solution.with_file_name("class"))?.flatten().map(|it| it.path()).collect()
        } else {
            let faulty = scratch.path().join(solution.file_name().context("a sample is a file")?);
            fs::write(&faulty, fs::read_to_string(&solution)?.replace(old, new))?;
            vec![solution.clone(), faulty]
        };
        let (marker, suite) = timed(|| Marker::new(Settings::default())?.with_reference(&solution));
        let marker = marker?;
        let slowest = files.iter().map(|file| timed(|| marker.mark(file)).1).fold(0.0, f64::max);
        let class_of =
            |size| timed(|| marker.mark_all(&files.iter().cycle().take(size).cloned().collect::<Vec<_>>(), |_| {}));
        let (marked, sixty) = class_of(60);
        ensure!(marked.iter().any(|it| it.score() > 0.0 && !it.is_ok()), "no fault of `{name}` was found");
        // Only the quickest is taken so far, since the hosts share all that grows with a class.
        let growth = if name.ends_with(".ml") { ratio(class_of(600).1 / sixty) } else { String::new() };
        rows.push(vec![format!("`{name}`"), duration(suite), duration(slowest), duration(suite + sixty), growth]);
    }
    publish("grading", &["solution", "its suite", "its slowest file", "a class of 60", "600 files over 60"], &rows)
}
