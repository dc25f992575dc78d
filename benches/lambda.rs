//! Our two normalisers beside the `lambda_calculus` crate, on one term.

use std::hint::black_box;

use criterion::Criterion;
use lambda_calculus as theirs;
use rungs_benches::{Fastest, duration, is_for_the_manual, publish, ratio};
use rungs_lambda::{Limits, Node, Steps, Strategy, Term, normalize, parse};

fn converted(t: &Term) -> theirs::Term {
    match t.node() {
        Node::Bound(index) => theirs::Var(*index as usize + 1),
        Node::Lambda(_, body) => theirs::abs(converted(body)),
        Node::App(f, a) => theirs::app(converted(f), converted(a)),
        Node::Free(x) => panic!("`{x}` is free"),
    }
}

fn main() -> std::io::Result<()> {
    let (t, limits) = (parse(include_str!("programs/scott.lam")).unwrap(), Limits::default());
    let mut reduced = converted(&t);
    println!("{} steps in normal order", reduced.reduce(theirs::NOR, 0));
    assert_eq!(converted(&normalize(&t, &limits).unwrap()), reduced);

    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("lambda");
    let normalisers: [(&str, &dyn Fn()); 3] = [
        ("lambda_calculus", &|| drop(black_box(theirs::beta(converted(&t), theirs::NOR, 0)))),
        ("substitution", &|| drop(black_box(Steps::new(&t, Strategy::Normal, &limits).finish()))),
        ("environments", &|| drop(black_box(normalize(&t, &limits)))),
    ];
    let mut times = Vec::new();
    for (name, run) in normalisers {
        let mut fastest = Fastest::default();
        group.bench_function(name, |bencher| bencher.iter_custom(|turns| fastest.time(turns, run)));
        times.extend(fastest.seconds().map(|seconds| (name, seconds)));
    }
    group.finish();
    if is_for_the_manual() && times.len() == normalisers.len() {
        let row =
            |(name, seconds): &(&str, f64)| vec![format!("`{name}`"), duration(*seconds), ratio(times[0].1 / seconds)];
        publish("lambda", &["normaliser", "time", "speed-up"], &times.iter().map(row).collect::<Vec<_>>())?;
    }
    Ok(())
}
