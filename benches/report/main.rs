//! Rewrites the figures of `docs/performance.md`. Run it from the top of the workspace, through the justfile.

mod grading;
mod ladder;
mod peers;

use std::fs;

use anyhow::{Context, Result, bail};

const PAGE: &str = "docs/performance.md";

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("ladder") => ladder::report(),
        Some("peers") => peers::report(),
        Some("grading") => grading::report(),
        _ => bail!("say `ladder`, `peers` or `grading`"),
    }
}

/// Puts a table between the two comments of the page that have this name.
fn publish(name: &str, heading: &[&str], rows: &[Vec<String>]) -> Result<()> {
    let line = |cells: String| format!("| {cells} |\n");
    let mut table = line(heading.join(" | ")) + "|---|" + &"--:|".repeat(heading.len() - 1) + "\n";
    table.extend(rows.iter().map(|row| line(row.join(" | "))));
    println!("{table}");
    let (page, open, close) = (fs::read_to_string(PAGE)?, format!("<!-- {name} -->\n"), format!("<!-- /{name} -->"));
    let (before, after) =
        page.split_once(&open).zip(page.split_once(&close)).with_context(|| format!("{PAGE} has no {open}"))?;
    Ok(fs::write(PAGE, [before.0, &open, &table, &close, after.1].concat())?)
}

fn duration(seconds: f64) -> String {
    let (scale, unit) = [(1.0, "s"), (1e3, "ms"), (1e6, "µs")]
        .into_iter()
        .find(|(scale, _)| seconds * scale >= 1.0)
        .unwrap_or((1e9, "ns"));
    let figure = seconds * scale;
    format!("{figure:.*} {unit}", usize::from(figure < 10.0))
}

fn ratio(ratio: f64) -> String {
    let decimals = if ratio < 0.01 {
        4
    } else if ratio < 10.0 {
        2
    } else {
        0
    };
    format!("{ratio:.decimals$}")
}
