//! Random programs are short, and seldom make compiled code hand a run back half way. These do, in every way there is.

use rungs_native::{Options, Result, Term, Value, run_cramped, run_when_hot, run_with};

const PROGRAMS: [&str; 16] = [
    // The heap fills, with calls waiting that hold pointers.
    "bind rec up n = if n = 0 then [] else (n, [n]) : up (n - 1) in
     bind rec sum l = if l = [] then 0 else sum (tail l) + (head l).1 + head (head l).2 in sum (up 150)",
    "bind add x y z = x + y + z in bind rec go n f = if n = 0 then f 0 else go (n - 1) (add (f 1) n) in go 200 (add 0 0)",
    "bind rec tree n = if n = 0 then new 1 else new (tree (n - 1), tree (n - 1)) in
     bind rec count n t = if n = 0 then deref t else count (n - 1) (deref t).1 + count (n - 1) (deref t).2 in count 6 (tree 6)",
    "var i := 0 in var l := [] in while i < 200 do (l := (lambda u in u + 1) : l ; i := i + 1) ; (head l i, new 0)",
    // A number outgrows a word, and shrinks again.
    "bind rec fact n = if n = 0 then 1 else n * fact (n - 1) in fact 40 / fact 38",
    "var n := 2 ^ 62 - 50 in while n < 2 ^ 62 + 50 do n := n + 1 ; n - 2 ^ 62",
    // `fix` compiles more code in the middle of a run.
    "bind f = lambda g in lambda n in if n = 0 then [] else n : g (n - 1) in (fix f) 100",
    // A short function is written into its caller, and there loops, makes a tail call, or gives a partial application.
    "bind rec last l = if tail l = [] then [head l] else last (tail l) in bind add x y = x + y in bind call f x = f x in
     bind rec go n = if n = 0 then 0 else call (call add n) (head (last [1, 2, n])) + go (n - 1) in go 80",
    "bind rec big n = if n = 0 then 2 ^ 70 else 1 + big (n - 1) in bind via n = big (n + 1) in via 60 - via 50",
    // An unknown function is given two arguments at once. It lacks two, or one, or three; it goes deep, or raises.
    "bind both f a b = (f a b, [a, b]) in bind last f a b = f a b in bind three x y z = x - y + z in
     bind rec go n = if n = 0 then [] else (both (three 900) n 2, last (lambda x in bind d = x * 2 in lambda y in d - y) n 1)
       : last three n 1 0 : go (n - 1) in go 60",
    "bind rec down self n = if n = 0 then [] else bind m = n - 1 in (n, [n]) : self self m in down down 150",
    "bind rec down self n = if n = 0 then 2 ^ 70 else bind m = n - 1 in self self m in down down 150",
    "bind guard f a b = try f a b + a catch e -> e * 100 + b in bind odd x y = if x % 2 = 1 then raise x else y in
     bind rec go n = if n = 0 then 0 else guard odd n 7 + go (n - 1) in go 50",
    // An error, far down.
    "bind rec f n = if n = 0 then 1 / n else 1 + f (n - 1) in f 100",
    "bind rec f n = if n = 0 then head [] else (n, f (n - 1)) in f 100",
    "bind rec f n = if n = 0 then n n else f (n - 1) in f 100",
];

fn term(source: &str) -> Term {
    rungs_top::term(rungs_syntax::parse(source).unwrap()).unwrap()
}

/// With the error's words and place, which equality leaves out.
fn seen(result: Result<Value>) -> std::result::Result<Value, String> {
    result.map_err(|error| format!("{error} at {:?}", error.span()))
}

#[test]
fn the_outcome_is_the_vms_however_often_the_heap_is_collected() {
    for source in PROGRAMS {
        let (t, options) = (term(source), Options::new());
        let expected = seen(rungs_vm::run(&t));
        assert_eq!(seen(run_with(&t, &options)), expected, "{source}");
        for spare in [0, 1, 2, 3, 5, 8, 40] {
            assert_eq!(seen(run_cramped(&t, &options, spare)), expected, "{source}, with {spare} words to spare");
        }
    }
}

#[test]
fn fuel_and_depth_run_out_just_where_they_do_on_the_vm() {
    for source in PROGRAMS {
        let t = term(source);
        for limit in [0, 1, 7, 99, 100, 101, 102, 400] {
            let mut shallow = Options::new();
            shallow.limits.depth = limit;
            for options in [Options::new().with_fuel(limit as u64), shallow] {
                assert_eq!(seen(run_with(&t, &options)), seen(rungs_vm::run_with(&t, &options)), "{source} at {limit}");
            }
        }
    }
}

#[test]
fn calls_may_go_deeper_than_the_processors_stack() {
    let t = "bind rec f n = if n = 0 then 0 else 1 + f (n - 1) in f 1900000".parse().unwrap();
    assert_eq!(run_with(&t, &Options::new()), Ok(1_900_000.into()));
}

#[test]
fn a_run_moves_over_in_the_middle_of_a_loop_or_a_recursion() {
    for (source, value) in [
        ("var i := 0 in var s := 0 in while i < 500000 do (i := i + 1 ; s := s + i) ; s", 125_000_250_000_i64),
        ("bind rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2) in fib 27", 196_418),
    ] {
        assert_eq!(run_when_hot(&source.parse().unwrap(), &Options::new()), Ok(value.into()));
    }
}
