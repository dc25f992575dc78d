//! The laws of marks, in each host. `trust.rs` has those that need a larger language.

use serde_json::{Value as Json, json};

use crate::marking::{edited, folder_of, grade, items};

/// A solution with `eval` and `size`; a slip in `size`; a stub for `size`; and a scratch definition that fails when it is run.
const HOSTS: [(&str, &str, [&str; 2], &str, &str); 3] = [
    (
        "hs",
        "data T = Num Int | Add T T\neval :: T -> Int\neval (Num n) = n\neval (Add test r) = eval test + eval r\n\
         size :: T -> Int\nsize (Num _) = 1\nsize (Add l r) = size l + size r\n",
        ["size l + size r", "size l"],
        "size :: T -> Int\nsize = undefined\n",
        "test = div 1 (eval (Num 0))\n",
    ),
    (
        "ml",
        "type t = Num of int | Add of t * t\nlet rec eval = function Num n -> n | Add (test, r) -> eval test + eval r\n\
         let rec size = function Num _ -> 1 | Add (l, r) -> size l + size r\n",
        ["size l + size r", "size l"],
        "let size (_ : t) : int = failwith \"todo\"\n",
        "let test = 1 / eval (Num 0)\n",
    ),
    (
        "rkt",
        "#lang plai\n(define-type T [num (n number?)] [add (check T?) (r T?)])\n\
         (define (eval t) (type-case T t [num (n) n] [add (check r) (+ (eval check) (eval r))]))\n\
         (define (size t) (type-case T t [num (n) 1] [add (l r) (+ (size l) (size r))]))\n",
        ["(+ (size l) (size r))", "(size l)"],
        "(define (size t) (error \"todo\"))\n",
        "(define check (/ 1 (eval (num 0))))\n",
    ),
];

#[test]
#[ignore = "needs ghc, ocaml and racket"]
fn only_what_was_tested_and_right_earns_a_mark() {
    for (host, solution, [right, wrong], stub, scratch) in HOSTS {
        let first_line_of_size = solution.lines().find(|line| line.contains("size")).unwrap();
        let without = solution.split(first_line_of_size).next().unwrap();
        let texts = [
            solution,
            &format!("{solution}{scratch}"),
            &edited(solution, right, wrong),
            &format!("{without}{stub}"),
            without,
        ];
        let names = [0, 1, 2, 3, 4].map(|n| format!("class/{n}.{host}"));
        let reference = format!("solution.{host}");
        let files = names.iter().map(String::as_str).zip(texts).chain([(&*reference, solution)]);
        let folder = folder_of(&Vec::from_iter(files));
        let report = grade(folder.path(), &format!("--reference {reference} --exercises eval,size class"));
        let marks = Json::from_iter(items(&report["submissions"]).iter().map(|it| json!([it["score"], it["verdict"]])));
        // The wrong `size` is always 1, and a constant earns nothing.
        let lawful =
            json!([[1.0, "right"], [1.0, "right"], [0.5, "faulty"], [0.5, "not attempted"], [0.5, "not attempted"]]);
        assert_eq!(marks, lawful, "{host}: {report}");
    }
}

#[test]
#[ignore = "needs ghc, ocaml and racket"]
fn a_result_that_we_cannot_read_gives_no_mark() {
    // Each is some thousands of nodes long.
    let lists = [
        (
            "hs",
            "data T = Num Int | Add T T\neval :: T -> [Int]\neval (Num n) = replicate 1 n\neval (Add l r) = eval l ++ eval r",
            "replicate 1",
        ),
        (
            "ml",
            "type t = Num of int | Add of t * t\nlet rec eval = function Num n -> List.init 1 (fun _ -> n) | Add (l, r) -> eval l @ eval r",
            "init 1",
        ),
        (
            "rkt",
            "#lang plai\n(define-type T [num (n number?)] [add (l T?) (r T?)])\n\
             (define (eval t) (type-case T t [num (n) (make-list 1 n)] [add (l r) (append (eval l) (eval r))]))",
            "make-list 1",
        ),
    ];
    for (host, solution, length) in lists {
        let names = ["solution", "a"].map(|name| format!("{name}.{host}"));
        let long = edited(solution, length, &length.replace('1', "2001"));
        let folder = folder_of(&[(&names[0], solution), (&names[1], &long)]);
        let report = grade(folder.path(), &format!("--reference {} --exercises eval {}", names[0], names[1]));
        let submission = &report["submissions"][0];
        assert_eq!(json!([submission["score"], submission["verdict"]]), json!([null, "not judged"]), "{report}");
    }
}

#[test]
#[ignore = "needs racket"]
fn a_function_that_builds_terms_cannot_be_left_out() {
    let (_, solution, ..) = HOSTS[2];
    let solution = format!("{solution}(define (thrice a b) (add a (add a (add a b))))\n");
    let (wrong, missing) = (edited(&solution, "(add a b)", "(add b b)"), HOSTS[2].1);
    let folder = folder_of(&[("solution.rkt", &solution), ("class/a.rkt", &wrong), ("class/b.rkt", missing)]);
    let report = grade(folder.path(), "--reference solution.rkt class");
    let [wrong, missing] = [0, 1].map(|n| report["submissions"][n]["score"].as_f64().unwrap());
    assert!(missing <= wrong && wrong < 1.0, "{report}");
}

#[test]
#[ignore = "needs racket"]
fn a_file_of_tests_that_cannot_be_loaded_costs_nothing() {
    let tests = "#lang plai\n(require eopl/no/such/file \"hw.rkt\")\n(define (run t) (eval t))";
    let folder =
        folder_of(&[("solution.rkt", HOSTS[2].1), ("class/a/hw.rkt", HOSTS[2].1), ("class/a/tests.rkt", tests)]);
    assert_eq!(grade(folder.path(), "--reference solution.rkt class")["ok"], true);
}
