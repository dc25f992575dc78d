//! `evals` against `eval` on a chain of binds, where substitution walks the rest of the chain once for each.

use criterion::{BenchmarkId, Criterion};
use rungs_bae::{Env, eval, evals, parse};

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("chain of binds");
    for n in [10, 100, 1000] {
        let binds: String = (0..n).map(|k| format!("bind x{k} = {k} in ")).collect();
        let t = parse(&format!("{binds}{}", (0..n).map(|k| format!("x{k}")).collect::<Vec<_>>().join(" + "))).unwrap();
        group.bench_function(BenchmarkId::new("evals", n), |b| b.iter(|| evals(&t).unwrap()));
        group.bench_function(BenchmarkId::new("eval", n), |b| b.iter(|| eval(&Env::new(), &t).unwrap()));
    }
    group.finish();
    criterion.final_summary();
}
