//! Whole runs of the command beside other implementations. Rivals take turns, so that a busy moment hits them alike,
//! and each must print the same answer.

use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::{duration, publish, ratio};

const RUNGS: &str = "target/release/rungs";
const WORK: &str = "target/peers";
const PROGRAMS: [&str; 11] =
    ["fib", "tak", "closures", "lists", "loops", "sums", "church", "fix", "queens", "primes", "deep"];
/// Those that the student's interpreter has the constructs for.
const PURE: [&str; 5] = ["fib", "tak", "closures", "lists", "church"];

pub(crate) fn report() -> Result<()> {
    fs::create_dir_all(WORK)?;
    against_other_languages()?;
    against_a_student()?;
    footprint()
}

fn against_other_languages() -> Result<()> {
    let race = |name: &&str| {
        let (source, work) = (format!("benches/programs/{name}"), format!("{WORK}/{name}"));
        fs::write(format!("{work}.lua"), fs::read_to_string(format!("{source}.lua"))?.replace("//", "/"))?;
        fs::copy(format!("{source}.ml"), format!("{work}.ml"))?;
        run(&format!("ocamlc {work}.ml -o {work}.byte"))?;
        run(&format!("ocamlopt {work}.ml -o {work}.native"))?;
        let peers = [
            format!("lua5.4 {source}.lua"),
            format!("luajit {work}.lua"),
            format!("{work}.byte"),
            format!("{work}.native"),
        ];
        let ours = [format!("{RUNGS} run {source}.rung"), format!("{RUNGS} run --engine vm {source}.rung")];
        best_times(&[&ours[..], &peers[..]].concat(), 3)
    };
    let times = PROGRAMS.iter().map(race).collect::<Result<Vec<_>>>()?;
    let heading = ["program", "`native`", "`vm`", "Lua 5.4", "LuaJIT", "OCaml bytecode", "OCaml native"];
    publish("native", &heading, &rows(&PROGRAMS, &times, |ours, theirs| theirs / ours))
}

fn against_a_student() -> Result<()> {
    run(&format!("ghc -O2 -outputdir {WORK} -o {WORK}/student benches/Student.hs"))?;
    let plain = build_plain_dependency()?;
    let race = |name: &&str| {
        let (source, term) = (format!("benches/programs/{name}.rung"), format!("{WORK}/{name}.term"));
        fs::write(&term, run(&format!("{RUNGS} fmt --to haskell {source}"))?)?;
        let commands = [
            format!("{WORK}/student < {term}"),
            format!("{RUNGS} run --engine env --fuel unlimited {source}"),
            format!("{plain} < {source}"),
        ];
        best_times(&commands, 2)
    };
    let times = PURE.iter().map(race).collect::<Result<Vec<_>>>()?;
    let heading = ["program", "the student's, `ghc -O2`", "`eval` in `rungs`", "`eval` as a plain dependency"];
    publish("eval", &heading, &rows(&PURE, &times, |students, ours| students / ours))
}

/// Builds `plain.rs` as a package outside the workspace, so that none of our profiles applies. Gives the program's path.
fn build_plain_dependency() -> Result<String> {
    let manifest = r#"
        package = { name = "plain", edition = "2024" }
        bin = [{ name = "plain", path = "../../../benches/plain.rs" }]
        dependencies.rungs-fbae.path = "../../../crates/fbae"
        workspace = {}
    "#;
    fs::create_dir_all(format!("{WORK}/plain"))?;
    fs::write(format!("{WORK}/plain/Cargo.toml"), manifest)?;
    run(&format!("cargo build --release --manifest-path {WORK}/plain/Cargo.toml"))?;
    Ok(format!("{WORK}/plain/target/release/plain"))
}

fn footprint() -> Result<()> {
    let mut rows = Vec::new();
    fs::write(format!("{WORK}/list.rung"), format!("head [1{}]", ",1".repeat(5_000_000)))?;
    for (what, file, engines) in [
        ("ten million turns that drop closures", "benches/programs/drop_closures", ["env", "vm"]),
        ("ten million turns that drop lists", "benches/programs/drop_lists", ["env", "vm"]),
        ("a hundred million that drop cells", "benches/programs/drop_cells", ["vm", "native"]),
        ("a list of 10 MB", &format!("{WORK}/list"), ["env", "vm"]),
    ] {
        let [a, b] = engines.map(|engine| peak_memory(engine, file));
        rows.push(vec![format!("peak memory of {what}"), format!("{}, {}", a?, b?)]);
    }
    let mut starts =
        (0..101).map(|_| Ok(best_times(&[format!("{RUNGS} run -e 1")], 1)?[0])).collect::<Result<Vec<_>>>()?;
    starts.sort_by(f64::total_cmp);
    rows.push(vec!["`rungs run -e 1`, the median of 101 runs".into(), duration(starts[50])]);
    publish("footprint", &["what", "measured"], &rows)
}

fn peak_memory(engine: &str, file: &str) -> Result<String> {
    run(&format!("time -f %M -o {WORK}/peak {RUNGS} run --engine {engine} {file}.rung"))?;
    let kib: f64 = fs::read_to_string(format!("{WORK}/peak"))?.trim().parse()?;
    Ok(format!("{:.0} MiB on `{engine}`", kib / 1024.0))
}

/// For each program, the time of the first command, and how each of the others compares with it.
fn rows(names: &[&str], times: &[Vec<f64>], compare: fn(f64, f64) -> f64) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    let mut logarithms = vec![0.0; times[0].len() - 1];
    for (name, times) in names.iter().zip(times) {
        let mut row = vec![format!("`{name}`"), duration(times[0])];
        for (sum, &other) in logarithms.iter_mut().zip(&times[1..]) {
            *sum += compare(times[0], other).ln();
            row.push(ratio(compare(times[0], other)));
        }
        rows.push(row);
    }
    let mut means = vec!["geometric mean".into(), String::new()];
    means.extend(logarithms.iter().map(|sum| format!("**{}**", ratio((sum / names.len() as f64).exp()))));
    rows.push(means);
    rows
}

fn best_times(commands: &[String], rounds: usize) -> Result<Vec<f64>> {
    let (mut best, mut agreed) = (vec![f64::MAX; commands.len()], None);
    for (n, command) in commands.iter().enumerate().cycle().take(rounds * commands.len()) {
        let start = Instant::now();
        let answer = run(command)?;
        best[n] = best[n].min(start.elapsed().as_secs_f64());
        ensure!(*agreed.get_or_insert_with(|| answer.clone()) == answer, "`{command}` gives another answer: {answer}");
    }
    Ok(best)
}

/// The output of some words, which may end in `< FILE`.
fn run(line: &str) -> Result<String> {
    let (command, input) = line.split_once(" < ").map_or((line, None), |(command, input)| (command, Some(input)));
    let (words, input): (Vec<_>, _) = (command.split(' ').collect(), input.map(File::open).transpose()?);
    let output = Command::new(words[0]).args(&words[1..]).stdin(input.map_or(Stdio::null(), Stdio::from)).output();
    let output = output.with_context(|| format!("cannot run `{}`; is it installed?", words[0]))?;
    ensure!(output.status.success(), "`{line}` failed: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?.trim().into())
}
