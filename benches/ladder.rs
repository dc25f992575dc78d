//! `evals` against `eval` at every stage, on families of programs that grow with `n`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::{Bencher, BenchmarkId, Criterion};

/// One family: a name, and the program of size `n` in the language of a stage.
macro_rules! family {
    ($criterion:ident, $stage:ident, $name:literal, $program:expr) => {
        let mut group = $criterion.benchmark_group($name);
        for n in [8, 64, 512, 4096] {
            let (t, env) = ($stage::parse(&$program(n)).unwrap(), $stage::Env::new());
            assert_eq!($stage::eval(&env, &t).unwrap(), $stage::evals(&t).unwrap());
            let (mut evals, mut eval) = (None, None);
            group.bench_function(BenchmarkId::new("evals", n), |b| time(b, &mut evals, || $stage::evals(&t)));
            group.bench_function(BenchmarkId::new("eval", n), |b| time(b, &mut eval, || $stage::eval(&env, &t)));
            if let Some((evals, eval)) = evals.zip(eval) {
                println!("{} of size {n}: evals takes {:.2} times as long as eval\n", $name, evals / eval);
            }
        }
        group.finish();
    };
}

/// Lets criterion time `run`, and keeps the `least` seconds that it took, as criterion shows no ratios.
fn time<T>(bencher: &mut Bencher<'_>, least: &mut Option<f64>, run: impl Fn() -> T) {
    bencher.iter_custom(|turns| {
        let began = Instant::now();
        (0..turns).for_each(|_| drop(black_box(run())));
        let elapsed = began.elapsed();
        *least = Some(least.unwrap_or(f64::MAX).min(elapsed.as_secs_f64() / turns as f64));
        elapsed
    });
}

/// A counter that is passed on unevaluated. By name each test works it out from the start, and by need from the last.
fn need_against_name(criterion: &mut Criterion) {
    use rungs_fbae::{Env, Options, Strategy, eval_with, parse};

    let mut group = criterion.benchmark_group("need against name");
    for n in [8, 64, 512] {
        let t = parse(&format!("bind rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum {n}")).unwrap();
        let [by_name, by_need] = [Strategy::Name, Strategy::Need].map(|strategy| {
            let (options, mut least) = (Options::new().with_strategy(strategy), None);
            group.bench_function(BenchmarkId::new(strategy.name(), n), |b| {
                time(b, &mut least, || eval_with(&Env::new(), &t, &options))
            });
            least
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
        let program = format!(
            "bind rec t n = if n = 0 then 1 else t (n - 1) + t (n - 1) in {}",
            each(n, " + ", |_| "t 6".into())
        );
        let (t, options) = (program.parse().unwrap(), Options::new());
        let tree = Derivation::of_evaluation_in(View::default(), &t, Engine::Env, &options, usize::MAX).unwrap();
        let (text, mut least) = (tree.text(200), None);
        let check =
            || check_working(&text, &Default::default(), &Env::new(), None, &options).remove(0).verdict.unwrap();
        group.bench_function(BenchmarkId::from_parameter(text.lines().count()), |b| time(b, &mut least, check));
        least
    });
    if let Some((small, large)) = small.zip(large) {
        println!("ten times the nodes take {:.1} times as long to check\n", large / small);
    }
    group.finish();
}

fn each(n: usize, between: &str, piece: impl Fn(usize) -> String) -> String {
    (0..n).map(piece).collect::<Vec<_>>().join(between)
}

fn binds(n: usize) -> String {
    each(n, " ", |k| format!("bind x{k} = {k} in"))
}

fn main() {
    let quick = Criterion::default().sample_size(10).nresamples(2000).warm_up_time(Duration::from_millis(100));
    let mut c = quick.measurement_time(Duration::from_millis(400)).configure_from_args();

    family!(c, rungs_ae, "ae, a long sum", |n| each(n, " + ", |k| k.to_string()));
    family!(c, rungs_abe, "abe, a ladder of ifs", |n| each(n, " ", |k| format!("if {k} > {n} then 0 else")) + " 1");
    // Every name is used at the far end, so each substitution rebuilds all the binds that are left.
    family!(c, rungs_bae, "bae, a chain of binds", |n| binds(n) + &each(n, " +", |k| format!(" x{k}")));
    family!(c, rungs_bae, "bae, a wide body", |n| binds(8) + &each(n, " +", |k| format!(" x{}", k % 8)));
    // The oldest name is used n times from under thirty others.
    family!(c, rungs_bae, "bae, deep lookups", |n| binds(31) + &each(n, " +", |_| " x0".into()));
    family!(c, rungs_fbae, "fbae, closures", |n| format!(
        "bind rec adder n = if n = 0 then lambda x in x else bind f = adder (n - 1) in lambda x in f x + n in adder {n} 0"
    ));
    family!(c, rungs_fbae, "fbae, recursion", |n| format!(
        "bind rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum {n}"
    ));
    // To substitution a list of literals is a value already; `eval` must build it.
    family!(c, rungs_fbae, "fbae, constant data", |n| format!(
        "bind l = [{}] in head l",
        each(n, ", ", |k| k.to_string())
    ));
    family!(c, rungs_typed_fbae, "typed, higher order", |n| format!(
        "fix (lambda (times:TNum -> (TNum -> TNum) -> TNum) (n:TNum) (f:TNum -> TNum) in \
         if n = 0 then 0 else f (times (n - 1) f)) {n} (lambda x:TNum in x + 2)"
    ));
    family!(c, rungs_stateful_fbae, "stateful, a loop over the store", |n| format!(
        "var i := 0 in var sum := 0 in while i < {n} do (sum := sum + i ; i := i + 1) ; sum"
    ));
    family!(c, rungs_control_fbae, "control, a try in each turn", |n| format!(
        "bind rec sum n = if n = 0 then 0 else (try (if n % 2 = 0 then raise n else 1) catch x -> x) + sum (n - 1) in sum {n}"
    ));
    family!(c, rungs_control_fbae, "control, a deep raise", |n| format!(
        "bind rec down n = if n = 0 then raise 0 else 1 + down (n - 1) in try down {n} catch x -> x"
    ));
    need_against_name(&mut c);
    trees(&mut c);
    c.final_summary();
}
