//! A right file is not charged for what is no part of the homework, and a wrong one is charged what its fault is worth.

use crate::hosts::VARIANTS;
use crate::marking::{edited, folder_of, grade};

/// The score of the one student in `class`.
fn score(solution: (&str, &str), files: &[(&str, &str)]) -> serde_json::Value {
    let folder = folder_of(&[&[solution], files].concat());
    grade(folder.path(), &format!("--reference {} class", solution.0))["submissions"][0]["score"].clone()
}

#[test]
#[ignore = "needs ocaml"]
fn a_scratch_definition_is_not_run_for_having_the_name_of_a_variable() {
    let file = format!("{VARIANTS}\nlet test = eval [] (Var \"x\")\n");
    assert_eq!(score(("solution.ml", VARIANTS), &[("class/a.ml", &file)]), 1.0);
}

#[test]
#[ignore = "needs racket"]
fn errortrace_makes_no_difference() {
    let solution = include_str!("samples/courses/structs.rkt");
    let file = edited(solution, "#lang ", "#lang errortrace ");
    assert_eq!(score(("solution.rkt", solution), &[("class/a.rkt", &file)]), 1.0);
}

#[test]
#[ignore = "needs ocaml"]
fn a_longer_version_that_does_not_compile_hides_no_other() {
    let stray = edited(VARIANTS, "| Num n ->", "| Nothing -> 0\n  | Num n ->");
    assert_eq!(score(("solution.ml", VARIANTS), &[("class/a/hw.ml", VARIANTS), ("class/a/notes.ml", &stray)]), 1.0);
}

#[test]
#[ignore = "needs ocaml"]
fn a_slip_in_negative_literals_costs_one_constructor() {
    let solution = edited(VARIANTS, "| Num n ->", "| Num n when n < 0 -> failwith \"negative\"\n  | Num n ->");
    assert_eq!(score(("solution.ml", &solution), &[("class/a.ml", VARIANTS)]), 0.9);
}

#[test]
#[ignore = "needs ocaml"]
fn an_evaluator_that_gives_its_term_back_earns_nothing() {
    let file = format!(
        "{}let eval (env : (string * value) list) (t : expr) = t",
        VARIANTS.split("let rec eval").next().unwrap()
    );
    assert_eq!(score(("solution.ml", VARIANTS), &[("class/a.ml", &file)]), 0.0);
}

#[test]
#[ignore = "needs ocaml"]
fn a_function_that_joins_unmarked_ones_is_judged_whole() {
    let solution = format!("{VARIANTS}\nlet interp t = let v = eval [] t in ignore t; v\n");
    let folder = folder_of(&[("solution.ml", &solution), ("a.ml", &edited(&solution, "(a < b)", "(a <= b)"))]);
    let flags = "--reference solution.ml --role interp=evaluator --points interp=1 a.ml";
    assert_eq!(grade(folder.path(), flags)["submissions"][0]["score"], 0.9);
}

const STATEMENTS: &str = "type a = N of int | V of string | Add of a * a
type s = Nop | Put of string * a | Then of s * s
let rec value state = function N n -> n | V x -> List.assoc x state | Add (l, r) -> value state l + value state r
let rec go state = function
  | Nop -> state
  | Put (x, a) -> (x, value state a) :: List.remove_assoc x state
  | Then (a, b) -> go (go state a) b
let run s = go [] s
";

#[test]
#[ignore = "needs ocaml"]
fn an_assignment_to_a_variable_is_not_taken_for_capture() {
    let drops_the_state = edited(STATEMENTS, "(x, value state a)", "(x, value [] a)");
    let score = score(("solution.ml", STATEMENTS), &[("class/a.ml", &drops_the_state)]);
    assert!(score.as_f64().unwrap() < 1.0);
}

#[test]
#[ignore = "needs ocaml"]
fn a_function_of_a_given_module_is_not_taken_for_a_test() {
    let given = "let less = let by = (-) in fun a b -> by a b";
    let student = edited(VARIANTS, "(a - b)", "(Given.less a b)");
    assert_eq!(score(("solution.ml", VARIANTS), &[("given.ml", given), ("class/a.ml", &student)]), 1.0);
}

#[test]
#[ignore = "needs ocaml"]
fn an_operator_that_a_wildcard_sees_to_is_asked_about() {
    let solution = "type op = Max | Sum\ntype t = Num of int | Op of op * t list\n\
        let rec eval = function\n| Num n -> n\n| Op (Max, [a; b]) -> max (eval a) (eval b)\n\
        | Op (_, [a; b]) -> eval a + eval b\n| _ -> failwith \"arity\"";
    let score = score(("solution.ml", solution), &[("class/a.ml", &edited(solution, "+ eval b", "- eval b"))]);
    assert!(score.as_f64().unwrap() < 1.0);
}

#[test]
#[ignore = "needs ghc, ocaml and racket"]
fn which_error_it_is_counts_only_if_the_teacher_asks() {
    let haskell = "data T = Num Int | Div T T\ndata E = Zero | Odd\neval :: T -> Either E Int\neval (Num n) = Right n\n\
        eval (Div a b) = do { x <- eval a; y <- eval b; if y == 0 then Left Zero else Right (div x y) }";
    let ocaml = "type t = Num of int | Div of t * t\nexception Zero\nexception Odd\n\
        let rec eval = function Num n -> n | Div (a, b) -> if eval b = 0 then raise Zero else eval a / eval b";
    let racket = "#lang plai\n(define-type T [num (n number?)] [div (a T?) (b T?)])\n(define (eval t) (type-case T t [num (n) n]\n\
        [div (a b) (if (zero? (eval b)) (error \"Zero\") (quotient (eval a) (eval b)))]))";
    for (host, solution) in [("hs", haskell), ("ml", ocaml), ("rkt", racket)] {
        let (before, after) = solution.rsplit_once("Zero").unwrap();
        let names = ["solution", "class/a", "class/b"].map(|name| format!("{name}.{host}"));
        let folder =
            folder_of(&[(&names[0], solution), (&names[1], solution), (&names[2], &[before, "Odd", after].concat())]);
        for (flag, scores) in [("", [1.0, 1.0]), (" --compare-errors", [1.0, 0.5])] {
            let report = grade(folder.path(), &format!("--reference {} class{flag}", names[0]));
            assert_eq!([0, 1].map(|n| report["submissions"][n]["score"].as_f64().unwrap()), scores, "{report}");
        }
    }
}

#[test]
#[ignore = "needs ocaml"]
fn capture_is_tested_however_subst_takes_its_arguments() {
    let solution = "type t = Num of int | Var of string | Lam of string * t\n\
        let rec subst ((v, x) as s) = function Num n -> Num n | Var y -> if x = y then v else Var y\n\
        | Lam (y, b) when y = x -> Lam (y, b)\n| Lam (y, b) -> let z = y ^ \"'\" in Lam (z, subst s (subst (Var z, y) b))";
    let student = edited(solution, "y ^ \"'\"", "y");
    assert!(score(("solution.ml", solution), &[("class/a.ml", &student)]).as_f64().unwrap() < 1.0);
}

#[test]
#[ignore = "needs ghc"]
fn a_store_may_be_a_counter_and_a_function() {
    let file = "data T = Num Int | New T | Deref T | Seq T T\ndata V = NumV Int | LocV Int\ntype Store = (Int, Int -> Maybe V)\n\
        eval :: Store -> T -> Maybe (Store, V)\neval s (Num n) = Just (s, NumV n)\n\
        eval s (New a) = do { ((n, f), v) <- eval s a; Just ((n + 1, \\l -> if l == n then Just v else f l), LocV n) }\n\
        eval s (Deref a) = do { (t, LocV l) <- eval s a; v <- snd t l; Just (t, v) }\n\
        eval s (Seq a b) = eval s a >>= \\(t, _) -> eval t b";
    assert_eq!(grade(folder_of(&[("a.hs", file)]).path(), "a.hs")["ok"], true);
}

#[test]
#[ignore = "needs ghc and ocaml"]
fn neither_an_undefined_guard_nor_an_annotated_name_hides_a_function() {
    let haskell = "data T = Num Int | Add T T\neval :: T -> Int\neval t | False = undefined | otherwise = case t of\n  Num n -> n\n  Add l r -> eval l + eval r\n";
    let ocaml = "type t = Num of int | Add of t * t\nlet rec (eval : t -> int) = function Num n -> n | Add (l, r) -> eval l + eval r\n";
    for (file, solution) in [("a.hs", haskell), ("a.ml", ocaml)] {
        let folder = folder_of(&[(file, solution)]);
        let report = grade(folder.path(), &format!("--reference {file} --exercises eval {file}"));
        assert_eq!(report["submissions"][0]["verdict"], "right", "{report}");
    }
}
