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
        best_times(&[&ours[..], &peers[..]].concat(), 5)
    };
    let times = PROGRAMS.iter().map(race).collect::<Result<Vec<_>>>()?;
    let heading = ["program", "`native`", "`vm`", "Lua 5.4", "LuaJIT", "OCaml bytecode", "OCaml native"];
    publish("native", &heading, &rows(&PROGRAMS, &times))?;
    let without_native: Vec<_> = times.iter().map(|times| times[1..].to_vec()).collect();
    publish("vm", &[&heading[..1], &heading[2..]].concat(), &rows(&PROGRAMS, &without_native))
}

fn against_a_student() -> Result<()> {
    run(&format!("ghc -O2 -outputdir {WORK} -o {WORK}/student benches/Student.hs"))?;
    let race = |name: &&str| {
        let (source, term) = (format!("benches/programs/{name}.rung"), format!("{WORK}/{name}.term"));
        fs::write(&term, run(&format!("{RUNGS} fmt --to haskell {source}"))?)?;
        best_times(&[format!("{RUNGS} run --engine env {source}"), format!("{WORK}/student < {term}")], 3)
    };
    let times = PURE.iter().map(race).collect::<Result<Vec<_>>>()?;
    publish("eval", &["program", "`eval`", "the student's, `ghc -O2`"], &rows(&PURE, &times))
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

/// Our time, and each rival's as a multiple of it.
fn rows(names: &[&str], times: &[Vec<f64>]) -> Vec<Vec<String>> {
    let rivals = 1..times[0].len();
    let row = |(name, times): (&&str, &Vec<f64>)| {
        [format!("`{name}`"), duration(times[0])]
            .into_iter()
            .chain(rivals.clone().map(|n| ratio(times[n] / times[0])))
            .collect()
    };
    let mean =
        |n: usize| (times.iter().map(|times| (times[n] / times[0]).ln()).sum::<f64>() / times.len() as f64).exp();
    let means = ["geometric mean".into(), String::new()]
        .into_iter()
        .chain(rivals.clone().map(|n| format!("**{}**", ratio(mean(n)))));
    names.iter().zip(times).map(row).chain([means.collect()]).collect()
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
