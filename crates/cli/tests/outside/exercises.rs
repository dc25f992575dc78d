//! `--exercises`: the teacher says what the homework is.

use crate::marking::{edited, folder_of, grade, items, run, text};

/// For each host: a solution whose `eval` calls the helpers `size` and `value`, and what must be replaced to put a fault in `size`.
const SOLUTIONS: [(&str, &str, [&str; 2]); 3] = [
    (
        "hs",
        "data T = Num Int | Add T T\nsize :: T -> Int\nsize (Num _) = 1\nsize (Add l r) = size l + size r\n\
         value :: T -> Int\nvalue (Num n) = n\nvalue (Add l r) = value l + value r\n\
         eval :: T -> Int\neval t = if size t > 0 then value t else 0\n",
        ["size l + size r", "size l"],
    ),
    (
        "ml",
        "type t = Num of int | Add of t * t\nlet rec size = function Num _ -> 1 | Add (l, r) -> size l + size r\n\
         let rec value = function Num n -> n | Add (l, r) -> value l + value r\n\
         let eval t = if size t > 0 then value t else 0\n",
        ["size l + size r", "size l"],
    ),
    (
        "rkt",
        "#lang plai\n(define-type T [num (n number?)] [add (l T?) (r T?)])\n\
         (define (size t) (type-case T t [num (n) 1] [add (l r) (+ (size l) (size r))]))\n\
         (define (value t) (type-case T t [num (n) n] [add (l r) (+ (value l) (value r))]))\n\
         (define (eval t) (if (> (size t) 0) (value t) 0))\n",
        ["(+ (size l) (size r))", "(size l)"],
    ),
];

#[test]
#[ignore = "needs ghc, ocaml and racket"]
fn what_is_named_is_marked_and_nothing_else_counts() {
    for (host, solution, [right, wrong]) in SOLUTIONS {
        let names = ["solution", "class/a", "class/b"].map(|name| format!("{name}.{host}"));
        let (own_helper, faulty) = (solution.replace("value", "walk"), edited(solution, right, wrong));
        let folder = folder_of(&[(&names[0], solution), (&names[1], &own_helper), (&names[2], &faulty)]);
        let verdicts = |flags: &str| {
            let report = grade(folder.path(), &format!("--reference {} {flags} class", names[0]));
            let functions = items(&report["submissions"]).iter().flat_map(|it| items(&it["functions"]));
            functions.map(|it| format!("{} {}", text(&it["name"]), text(&it["verdict"]))).collect::<Vec<_>>().join(", ")
        };
        assert_eq!(verdicts("--exercises eval"), "eval right, eval right", "{host}");
        assert_eq!(verdicts("--exercises size,eval"), "size right, eval right, size faulty, eval right", "{host}");
    }
}

#[test]
#[ignore = "needs ocaml"]
fn what_is_not_marked_is_said_and_a_wrong_name_is_an_error() {
    let folder = folder_of(&[("solution.ml", SOLUTIONS[1].1), ("a.ml", SOLUTIONS[1].1), ("b.ml", "let x = 1")]);
    let summary = String::from_utf8(run(folder.path(), "--reference solution.ml a.ml b.ml").stdout).unwrap();
    assert!(summary.starts_with("marked `eval`, and not `size`, `value`"), "{summary}");
    for (flags, words) in [("evil", "no such function"), ("eval --points size=1", "in only one of")] {
        let output = run(folder.path(), &format!("--reference solution.ml a.ml --exercises {flags}"));
        assert!(
            output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains(words),
            "{output:?}"
        );
    }
}
