//! The exact result of each rule of `optimize`.

use rungs_bae::{Expr, Minus, Node, Options, Scope, optimize};
use rungs_syntax::parse;

/// Each case is `before => after`, or a term that stays as it is. Commas with a space on each side part them.
#[track_caller]
fn check(options: Options, cases: &str) {
    for case in cases.lines().flat_map(|line| line.split(" , ")) {
        let (before, after) = case.split_once("=>").unwrap_or((case, case));
        let found = optimize::run(&parse(before).unwrap(), &options);
        assert_eq!(found.to_string(), parse(after).unwrap().to_string(), "{case}");
    }
}

#[test]
fn identities() {
    check(
        Options::new(),
        "0 + x => x , x + 0 => x , x - 0 => x , 1 * x => x , x * 1 => x , x / 1 => x , x ^ 1 => x
         true && x => x , x && true => x , false || x => x , x || false => x , not not x => x
         if true then x else y => x , if false then x else y => y , unless true x => false , unless false x => x",
    );
}

#[test]
fn near_misses_stay() {
    check(
        Options::new(),
        "1 + x , x + 1 , 0 - x , x - 1 , 0 * x , x * 0 , 1 / x , x / 0 , 1 ^ x , x ^ 0 , not x
         false && x , x && false , true || x , x || true , if c then x else x , unless c x , if 1 then x else y
         0 + true , true && 1 , 0 + [] , true && (lambda x in x) , not not 1 , bind x = 1 in 2 , (1, 2).1",
    );
}

#[test]
fn constants_fold_unless_they_fail_or_are_huge() {
    check(
        Options::new(),
        "2 + 3 * 4 => 14 , 7 / 2 - 1 => 2 , inc 2 => 3 , 2 ^ 62 => 4611686018427387904 , 2 ^ 63 , 9 ^ 999999999
         1 < 2 => true , 1 = 2 => false , isZero 0 => true , between 1 2 3 => true , not true => false
         1 / 0 , 1 - 2 , (-1) + 2 , 1 + true , false && 1 , 99999999999999999999 / 99999999999999999999",
    );
    check(Options::new().with_minus(Minus::Zero), "1 - 2 => 0");
    check(Options::new().with_minus(Minus::Int), "1 - 2 => (-1) , (-1) + 2 => 1 , 2 ^ (-1)");
}

#[test]
fn it_works_under_every_construct() {
    check(
        Options::new(),
        "lambda x in 0 + x => lambda x in x , bind x = 1 + 1 in (2 - 2) + x => bind x = 2 in x
         var x := 1 + 1 in while true && c do x := 0 + x => var x := 2 in while c do x := x",
    );
}

#[test]
fn dynamic_scope_keeps_the_check_on_a_name() {
    check(
        Options::new().with_scope(Scope::Dynamic),
        "0 + x , true && x , 0 + x * y => x * y , true && x < y => x < y , if true then x else y => x",
    );
}

#[test]
fn the_target_of_an_assignment_stays() {
    let t = Expr::from(Node::Assign(parse("if true then x else y").unwrap(), parse("1").unwrap()));
    assert_eq!(optimize::run(&t, &Options::new()), t);
}

#[test]
fn a_deep_term_does_not_overflow_the_stack() {
    check(Options::new(), &format!("x{} => x", " + 0".repeat(100_000)));
}
