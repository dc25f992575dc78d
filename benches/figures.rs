//! What the benchmarks share: keeping a time, and writing figures into tables.

use std::hint::black_box;
use std::time::{Duration, Instant};
use std::{fs, io};

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/performance.md");

/// The least time that a run has taken. Criterion shows no ratios, so we keep the times that it asks for.
#[derive(Debug, Default)]
pub struct Fastest(Option<f64>);

impl Fastest {
    /// Times so many turns of `run`, as criterion's `iter_custom` wants.
    pub fn time<T>(&mut self, turns: u64, run: impl Fn() -> T) -> Duration {
        let began = Instant::now();
        for _ in 0..turns {
            black_box(run());
        }
        let elapsed = began.elapsed();
        self.0 = Some(self.0.unwrap_or(f64::MAX).min(elapsed.as_secs_f64() / turns as f64));
        elapsed
    }

    /// `None` if it never ran.
    pub fn seconds(&self) -> Option<f64> {
        self.0
    }
}

/// Whether the figures of this run are to replace those in the manual.
pub fn is_for_the_manual() -> bool {
    std::env::var_os("UPDATE_MANUAL").is_some() && std::env::args().any(|it| it == "--bench")
}

/// A Markdown table, padded so that it also reads well on a terminal.
pub fn table(heading: &[&str], rows: &[Vec<String>]) -> String {
    let heading: Vec<_> = heading.iter().map(|it| it.to_string()).collect();
    let width =
        |column: usize| rows.iter().chain([&heading]).map(|row| row[column].chars().count()).fold(3, usize::max);
    let line = |row: &Vec<String>| {
        let mut line = format!("| {:1$} |", row[0], width(0));
        for (column, cell) in row.iter().enumerate().skip(1) {
            line += &format!(" {cell:>0$} |", width(column));
        }
        line + "\n"
    };
    let mut rule = vec!["-".repeat(width(0))];
    rule.extend((1..heading.len()).map(|column| "-".repeat(width(column) - 1) + ":"));
    [&heading, &rule].into_iter().chain(rows).map(line).collect()
}

/// Puts a table between the two comments of the performance page that have this name.
///
/// # Errors
///
/// If the page cannot be rewritten, or has no such comments.
pub fn publish(name: &str, heading: &[&str], rows: &[Vec<String>]) -> io::Result<()> {
    let (page, open, close) = (fs::read_to_string(PAGE)?, format!("<!-- {name} -->\n"), format!("<!-- /{name} -->"));
    let (Some((before, _)), Some((_, after))) = (page.split_once(&open), page.split_once(&close)) else {
        return Err(io::Error::other(format!("{PAGE} has no {open}")));
    };
    fs::write(PAGE, [before, &open, &table(heading, rows), &close, after].concat())
}

/// A time to two or three figures, with its unit.
pub fn duration(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e3, "ms"), (1e6, "µs")];
    let (scale, unit) = units.into_iter().find(|(scale, _)| seconds * scale >= 1.0).unwrap_or((1e9, "ns"));
    let figure = seconds * scale;
    format!("{figure:.*} {unit}", usize::from(figure < 10.0))
}

/// A ratio to two or three figures.
pub fn ratio(ratio: f64) -> String {
    let decimals = match ratio {
        ..0.01 => 4,
        ..10.0 => 2,
        _ => 0,
    };
    format!("{ratio:.decimals$}")
}
