//! `--audit` tells a slip that the suite catches from one that it does not.

use serde_json::json;

use crate::marking::{folder_of, grade, items, text};

/// No test has a number near the one on line 3.
const SOLUTION: &str = "type t = Num of int | Sub of t * t
let rec eval = function
  | Num n when n > 987654 -> 0
  | Num n -> n
  | Sub (l, r) -> eval l - eval r
";

#[test]
#[ignore = "needs ocaml"]
fn the_slips_that_keep_full_marks_are_listed_by_line() {
    let folder = folder_of(&[("solution.ml", SOLUTION)]);
    let audit = &grade(folder.path(), "--reference solution.ml --audit")["audit"];
    let survivors: Vec<_> =
        items(&audit["survivors"]).iter().map(|it| format!("{} {}", it["line"], text(&it["now"]))).collect();
    assert_eq!(survivors, ["3 >=", "3 987655"], "{audit}");
    assert_eq!((&audit["caught"], &audit["planted"]), (&json!(7), &json!(9)), "{audit}");
    assert_eq!(*audit, grade(folder.path(), "--reference solution.ml --audit")["audit"]);
}
