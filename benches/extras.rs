//! Two ratios that are not about the ladder: call by need against call by name, and how the checking of a tree scales.

use std::time::Duration;

use criterion::{BenchmarkId, Criterion};
use rungs_benches::Fastest;

/// A counter that is passed on unevaluated. By name each test works it out from the start, and by need from the last.
fn need_against_name(criterion: &mut Criterion) {
    use rungs_fbae::{Env, Options, Strategy, eval_with, parse};

    let mut group = criterion.benchmark_group("need against name");
    for n in [8, 64, 512] {
        let t = parse(&format!("bind rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum {n}")).unwrap();
        let [by_name, by_need] = [Strategy::Name, Strategy::Need].map(|strategy| {
            let (options, mut least) = (Options::new().with_strategy(strategy), Fastest::default());
            group.bench_function(BenchmarkId::new(strategy.name(), n), |b| {
                b.iter_custom(|turns| least.time(turns, || eval_with(&Env::new(), &t, &options)))
            });
            least.seconds()
        });
        if let Some((by_name, by_need)) = by_name.zip(by_need) {
            println!("a sum of {n}: by name takes {:.2} times as long as by need\n", by_name / by_need);
        }
    }
    group.finish();
}

/// Checking a derivation tree of about 1,000 nodes, and one of ten such.
fn trees(criterion: &mut Criterion) {
    use rungs_engines::{Engine, Env, Options, check_working};
    use rungs_render::{Derivation, View};

    let mut group = criterion.benchmark_group("checking a tree");
    let [small, large] = [1, 10].map(|n| {
        let program =
            format!("bind rec t n = if n = 0 then 1 else t (n - 1) + t (n - 1) in {}", vec!["t 6"; n].join(" + "));
        let (t, options) = (program.parse().unwrap(), Options::new());
        let tree = Derivation::of_evaluation_in(View::default(), &t, Engine::Env, &options, usize::MAX).unwrap();
        let (text, mut least) = (tree.text(200), Fastest::default());
        let check =
            || check_working(&text, &Default::default(), &Env::new(), None, &options).remove(0).verdict.unwrap();
        group.bench_function(BenchmarkId::from_parameter(text.lines().count()), |b| {
            b.iter_custom(|turns| least.time(turns, check))
        });
        least.seconds()
    });
    if let Some((small, large)) = small.zip(large) {
        println!("ten times the nodes take {:.1} times as long to check\n", large / small);
    }
    group.finish();
}

fn main() {
    let quick = Criterion::default().sample_size(10).nresamples(2000).warm_up_time(Duration::from_millis(100));
    let mut criterion = quick.measurement_time(Duration::from_millis(400)).configure_from_args();
    need_against_name(&mut criterion);
    trees(&mut criterion);
}
