//! Our two normalisers beside the `lambda_calculus` crate, on one term.

use criterion::Criterion;
use lambda_calculus as theirs;
use rungs_lambda::{Limits, Node, Steps, Strategy, Term, normalize, parse};

fn converted(t: &Term) -> theirs::Term {
    match t.node() {
        Node::Bound(index) => theirs::Var(*index as usize + 1),
        Node::Lambda(_, body) => theirs::abs(converted(body)),
        Node::App(f, a) => theirs::app(converted(f), converted(a)),
        Node::Free(x) => panic!("`{x}` is free"),
    }
}

fn main() {
    let (t, limits) = (parse(include_str!("programs/scott.lam")).unwrap(), Limits::default());
    let mut reduced = converted(&t);
    println!("{} steps in normal order", reduced.reduce(theirs::NOR, 0));
    assert_eq!(converted(&normalize(&t, &limits).unwrap()), reduced);

    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("lambda");
    group.bench_function("environments", |b| b.iter(|| normalize(&t, &limits)));
    group.bench_function("substitution", |b| b.iter(|| Steps::new(&t, Strategy::Normal, &limits).finish()));
    group.bench_function("lambda_calculus", |b| b.iter(|| theirs::beta(converted(&t), theirs::NOR, 0)));
    group.finish();
    criterion.final_summary();
}
