//! How long grading takes, beside how long GHC takes just to load the same files.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::{duration, publish, ratio};

const SAMPLES: &str = "crates/cli/tests/outside/samples";
const CLASS: usize = 60;

fn seconds(command: &mut Command) -> Result<f64> {
    let start = Instant::now();
    ensure!(command.stdout(Stdio::null()).status()?.code() < Some(2), "{command:?} failed");
    Ok(start.elapsed().as_secs_f64())
}

fn grade(paths: &[&Path]) -> Result<f64> {
    seconds(Command::new("target/release/rungs").arg("grade").args(paths))
}

pub(crate) fn report() -> Result<()> {
    let mut rows = Vec::new();
    for name in ["arithmetic", "names", "functions", "state"] {
        let (folder, class) = (Path::new(SAMPLES).join(name), Path::new("target/class").join(name));
        let files: Vec<PathBuf> = fs::read_dir(folder.join("class"))?.flatten().map(|it| it.path()).collect();
        let (mut slowest, mut loading) = (0.0, 0.0);
        for file in &files {
            let time = grade(&[file])?;
            if time > slowest {
                (slowest, loading) = (time, seconds(Command::new("ghc").args(["-w", "-e", "()"]).arg(file))?);
            }
        }
        fs::create_dir_all(&class)?;
        for (n, file) in files.iter().cycle().take(CLASS).enumerate() {
            fs::copy(file, class.join(n.to_string()).with_extension(file.extension().unwrap_or_default()))?;
        }
        let all = grade(&["--reference".as_ref(), &folder.join("solution.hs"), &class])?;
        rows.push(vec![format!("`{name}`"), duration(slowest), ratio(slowest / loading), duration(all)]);
    }
    publish("grading", &["assignment", "its slowest file", "over GHC's loading it", "a class of 60"], &rows)
}
