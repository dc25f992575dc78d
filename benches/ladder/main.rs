//! Substitution against environments, in the textbooks and in the engine, on families of programs that grow.
//!
//! `cargo bench` ends with a table, and draws `target/ladder.svg`. `cargo bench -- WORD` times only what has the word in its name.

mod evaluators;
mod families;
mod plot;
mod table;

use std::cell::OnceCell;
use std::path::Path;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use rungs_benches::{Fastest, is_for_the_manual};

use crate::evaluators::Evaluator;
use crate::families::Family;

const SIZES: [usize; 4] = [4, 32, 256, 2048];

/// The least time of one evaluator on one program.
struct Timing {
    evaluator: &'static str,
    n: usize,
    seconds: f64,
}

/// A family's name, and what was timed on it.
type Results = (String, Vec<Timing>);

fn main() -> anyhow::Result<()> {
    let quick = Criterion::default().sample_size(10).nresamples(2000).warm_up_time(Duration::from_millis(40));
    let mut criterion = quick.measurement_time(Duration::from_millis(200)).configure_from_args();
    // `cargo test --bench ladder` only shows that all of it works.
    let is_timed = std::env::args().any(|it| it == "--bench") && !std::env::args().any(|it| it == "--test");
    let (sizes, evaluators) = (if is_timed { &SIZES[..] } else { &SIZES[..2] }, evaluators::all());

    let mut results: Vec<Results> = Vec::new();
    for family in families::all() {
        let timings = time_family(&mut criterion, &family, sizes, &evaluators);
        if !timings.is_empty() {
            results.push((family.name, timings));
        }
    }
    if results.is_empty() {
        return Ok(());
    }

    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let picture = if is_timed { scratch.with_file_name("ladder.svg") } else { scratch.join("ladder.svg") };
    plot::draw(&results, &picture)?;
    table::show(&results)?;
    println!("The plot is {}", picture.display());
    if is_for_the_manual() {
        std::fs::copy(picture, concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/ladder.svg"))?;
    }
    Ok(())
}

fn time_family(criterion: &mut Criterion, family: &Family, sizes: &[usize], evaluators: &[Evaluator]) -> Vec<Timing> {
    let (mut group, mut timings) = (criterion.benchmark_group(&family.name), Vec::new());
    group.sampling_mode(SamplingMode::Flat);
    for &n in sizes {
        let (source, first_answer) = ((family.program)(n), OnceCell::new());
        let mut can_be_read = false;
        for evaluator in evaluators.iter().filter(|it| it.stage == family.stage) {
            let Some(run) = (evaluator.read)(&source) else { continue };
            can_be_read = true;
            let mut fastest = Fastest::default();
            // Criterion calls this only if the filter lets it, so nothing else is run.
            group.bench_function(BenchmarkId::new(evaluator.name, n), |bencher| {
                bencher.iter_custom(|turns| {
                    fastest.time(turns, || {
                        let answer = run();
                        let is_right = answer.is_some() && answer == *first_answer.get_or_init(|| answer);
                        assert!(is_right, "`{}` gives {answer:?}, and the first gave {first_answer:?}", evaluator.name);
                    })
                });
            });
            if let Some(seconds) = fastest.seconds() {
                timings.push(Timing { evaluator: evaluator.name, n, seconds });
            }
        }
        if !can_be_read {
            panic!("no evaluator can read `{}`: {:?}", family.name, rungs_control_fbae::parse(&source).err());
        }
    }
    group.finish();
    timings
}

/// The evaluators that were timed, in the order of their first timing.
fn evaluators_in(results: &[Results]) -> Vec<&'static str> {
    let mut names = Vec::new();
    for timing in results.iter().flat_map(|(_, timings)| timings) {
        if !names.contains(&timing.evaluator) {
            names.push(timing.evaluator);
        }
    }
    names
}
