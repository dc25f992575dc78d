//! Rewrites the figures of `docs/performance.md` that need other programs. Run it from the top of the workspace, through the justfile.

mod grading;
mod peers;

use anyhow::{Result, bail};
use rungs_benches::{duration, ratio};

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("peers") => peers::report(),
        Some("grading") => grading::report(),
        _ => bail!("say `peers` or `grading`"),
    }
}

/// Prints a table, and puts it in the page.
fn publish(name: &str, heading: &[&str], rows: &[Vec<String>]) -> Result<()> {
    println!("{}", rungs_benches::table(heading, rows));
    Ok(rungs_benches::publish(name, heading, rows)?)
}
