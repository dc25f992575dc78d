//! What is too big is refused, and what is merely big works, on a small stack and in a debug build.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rungs_engines::{Engine, Options, Program, Strategy, Target};
use rungs_syntax::internal::memory::in_use;
use rungs_syntax::{ErrorKind, Limits, Notation, Printer, Reader, parse};

const DEEP: usize = 20_000;

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

fn program(source: &str) -> Program {
    Program::new(parse(source).unwrap(), None).unwrap()
}

/// Does everything to one deep program.
fn exercise(source: String, value: String) {
    on_a_small_stack(move || {
        let (program, options) = (program(&source), Options::new().with_fuel(100_000_000));
        let t = program.term();
        for notation in [Notation::Notes, Notation::Haskell, Notation::Json] {
            let printed = Printer::new().with_notation(notation).with_width(80).print(t);
            assert!(Reader::new().with_notation(notation).read(&printed).unwrap() == **t);
        }
        assert!(program.type_of(&options).unwrap().to_string().contains("TNum"));
        assert!(program.elab(Target::Fae, &options).unwrap().is_closed());
        for engine in Engine::built() {
            let result = engine.run(t, &options).unwrap();
            assert!(result.to_string() == value && result == result.clone(), "on {engine}");
        }
    });
}

#[test]
fn deep_nesting() {
    exercise(format!("{}0{}", "1 + (".repeat(DEEP), ")".repeat(DEEP)), DEEP.to_string());
}

#[test]
fn a_long_sum() {
    exercise(format!("0{}", " + 1".repeat(DEEP)), DEEP.to_string());
}

#[test]
fn a_long_chain_of_binds() {
    exercise(format!("bind x = 0 in {}x", "bind x = inc x in ".repeat(DEEP)), DEEP.to_string());
}

#[test]
fn a_long_list() {
    let list = format!("[0{}]", ", 1".repeat(DEEP));
    exercise(list.clone(), list);
}

#[test]
fn deep_pairs_and_lambdas() {
    let pairs = format!("{}0{}", "(".repeat(DEEP), ", 1)".repeat(DEEP));
    exercise(pairs.clone(), pairs);
    let lambdas = format!("{}0", "lambda x in ".repeat(DEEP));
    exercise(lambdas.clone(), lambdas);
}

#[test]
fn deep_recursion() {
    exercise(format!("bind rec f n = if n = 0 then 0 else 1 + f (n - 1) in f {DEEP}"), DEEP.to_string());
}

#[test]
fn tail_calls_and_loops_run_in_constant_space() {
    let mut options = Options::new();
    (options.limits.depth, options.limits.memory) = (10, 512 << 10);
    for source in [
        "bind rec f n = if n = 0 then 7 else f (n - 1) in f 20000",
        "var i := 0 in while i < 20000 do i := i + 1 ; 7",
        "bind rec go n f = if n = 0 then f 6 else go (n - 1) (lambda x in x + n) in go 20000 (lambda x in x)",
    ] {
        for engine in Engine::built() {
            assert_eq!(engine.run(program(source).term(), &options), Ok(7.into()), "{source} on {engine}");
        }
    }
}

#[test]
fn a_parameter_that_is_only_handed_on_takes_no_space_by_name_or_by_need() {
    let run = |source: &str, strategy| {
        let mut options = Options::new().with_strategy(strategy).with_fuel(50_000_000);
        (options.limits.depth, options.limits.memory) = (10, 512 << 10);
        Engine::Env.run(program(source).term(), &options)
    };
    for source in [
        "bind rec f k n = if n = 0 then k else f k (n - 1) in f (3 + 4) 20000",
        "bind rec f k n = if n = 0 then k else bind j = k in f j (n - 1) in f 7 20000",
        "bind rec f g n = if n = 0 then 7 else f f (n - 1) in f 0 20000",
    ] {
        assert_eq!(run(source, Strategy::Need), Ok(7.into()), "{source}");
    }
    for strategy in [Strategy::Name, Strategy::Need] {
        let error = run("bind rec f u = f u in f 0", strategy).unwrap_err();
        assert!(error.message().contains("never ends"), "by {strategy:?}: {error}");
    }
}

#[test]
fn each_limit_is_named() {
    type Lower = fn(&mut Limits);
    let cases: [(&str, Lower, &str); 7] = [
        ("var n := 0 in while true do n := n + 1", |limits| limits.fuel = 5000, "(the fuel limit)"),
        (
            "var n := 0 in while true do n := n + 1",
            |limits| limits.time = Some(std::time::Duration::ZERO),
            "the time limit",
        ),
        ("bind rec f n = 1 + f n in f 0", |limits| limits.depth = 500, "(the depth limit)"),
        ("bind rec f l = f (1 : l) in f []", |limits| limits.memory = 1 << 20, "(the memory limit)"),
        ("var l := new 0 in while true do l := new l", |limits| limits.memory = 1 << 20, "(the memory limit)"),
        ("bind rec f n = f (n * n) in f 2", |limits| limits.bits = 5000, "(the bits limit)"),
        (
            "bind rec f n p = if n = 0 then p else f (n - 1) (p, p) in f 80 0",
            |limits| limits.size = 5000,
            "(the size limit)",
        ),
    ];
    for (source, lower, named) in cases {
        let mut options = Options::new();
        lower(&mut options.limits);
        for engine in Engine::built() {
            let error = engine.run(program(source).term(), &options).unwrap_err();
            assert!(
                error.kind() == ErrorKind::Limit && error.message().contains(named),
                "{source} on {engine}: {error}"
            );
        }
    }
}

#[test]
fn a_run_that_comes_back_to_a_state_is_told_that_it_never_ends() {
    for (source, place) in [
        ("1 + (lambda x in x x) (lambda x in x x)", "(lambda x in x x) (lambda x in x x)"),
        ("var n := 3 in while 0 < n do skip", "while 0 < n do skip"),
        ("bind rec f n = f (if n = 6 then 0 else n + 1) in f 0", "f (if n = 6 then 0 else n + 1)"),
        ("bind rec f p = f (p.2, p.1) in f ([1], [2 ^ 70])", "f (p.2, p.1)"),
    ] {
        let start = source.find(place).unwrap();
        for engine in Engine::built() {
            let error = engine.run(program(source).term(), &Options::new().with_fuel(50_000_000)).unwrap_err();
            assert!(
                error.kind() == ErrorKind::Limit && error.message().contains("never ends"),
                "{source} on {engine}: {error}"
            );
            let span = error.span().range();
            assert!(span.start < start + place.len() && start < span.end, "{source} on {engine}: {span:?}");
        }
    }
}

/// In each, all but one thing is the same from turn to turn.
#[test]
fn a_long_run_that_gets_somewhere_is_left_to_end() {
    for source in [
        "bind c = new 0 in bind step u = set c (deref c + 1) in while deref c < 70000 do step 0 ; 7",
        "bind rec go f = if f 0 = 70000 then 7 else go (bind n = f 0 + 1 in lambda u in n) in go (lambda u in 0)",
        "bind rec spin n = if n = 0 then 1 else spin (n - 1) in spin 30000 + spin 30000 + spin 30000 + 4",
    ] {
        for engine in Engine::built() {
            assert_eq!(engine.run(program(source).term(), &Options::new()), Ok(7.into()), "{source} on {engine}");
        }
    }
}

#[test]
fn cells_that_nothing_can_reach_take_no_space_in_compiled_code() {
    let mut options = Options::new();
    options.limits.memory = 4 << 20;
    let cells = program("var i := 0 in var last := new 0 in while i < 1000000 do (last := new i ; i := i + 1) ; last");
    for engine in Engine::built().filter(|engine| matches!(engine, Engine::Vm | Engine::Native)) {
        assert_eq!(engine.run(cells.term(), &options).unwrap().to_string(), "<loc 1000002>", "on {engine}");
    }
}

#[test]
fn an_interrupt_stops_a_run_that_is_under_way() {
    for engine in Engine::built() {
        let (flag, mut options) = (Arc::new(AtomicBool::new(false)), Options::new().with_fuel(u64::MAX));
        options.limits.interrupt = Some(Arc::clone(&flag));
        std::thread::spawn(move || {
            std::thread::sleep(std::time::Duration::from_millis(200));
            flag.store(true, Ordering::Relaxed);
        });
        let error = engine.run(program("bind rec f n = f (n + 1) in f 0").term(), &options).unwrap_err();
        assert_eq!(error.message(), "interrupted", "on {engine}");
    }
}

#[test]
fn a_little_fuel_is_enough_for_a_little_work_on_every_engine() {
    for engine in Engine::built() {
        let result = engine.run(program("(lambda x in [2 ^ x] = [1]) 200").term(), &Options::new().with_fuel(100));
        assert_eq!(result, Ok(false.into()), "on {engine}");
    }
}

#[test]
fn a_type_that_explodes_is_a_limit() {
    let source = format!("bind f x = (x, x) in {}f", "bind f x = f (f x) in ".repeat(8));
    assert_eq!(program(&source).type_of(&Options::new()).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn memory_comes_back_after_a_cycle_through_the_store() {
    let knot = program("bind r = new 0 in set r (lambda n in deref r n) ; bind rec f n = f n in (deref r, f)");
    for engine in Engine::built() {
        let before = in_use();
        let outcome = engine.run_with_store(knot.term(), &Options::new());
        assert!(outcome.0.is_ok() && in_use() > before);
        drop(outcome);
        assert_eq!(in_use(), before, "on {engine}");
    }
}
