//! Nothing earns a mark unless a test showed it right.

use std::fs;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use rungs_grade::{Marker, Settings, Submission, Verdict};
use serde_json::json;

use crate::marking::{SOLUTION, edited, folder_of, grade, items, run};

#[test]
#[ignore = "needs ghc"]
fn with_no_solution_what_we_do_not_know_is_not_judged() {
    let file = "data T = Num Int | Plus T T | Twirl T | Whisk T\n\
        eval :: T -> Int\neval (Num n) = n\neval (Plus a b) = eval a + eval b\neval _ = 0\n";
    let folder = folder_of(&[("a.hs", file)]);
    let report = grade(folder.path(), "a.hs --out marks");
    let found = ["ok", "verdict", "score", "untested"].map(|key| &report["submissions"][0][key]);
    assert_eq!(json!(found), json!([false, "not judged", 0.5, ["Twirl", "Whisk"]]));
    for name in ["marks.csv", "index.html", "feedback/a.hs.txt"] {
        let written = fs::read_to_string(folder.path().join("marks").join(name)).unwrap();
        assert!(written.contains("right on 2 of 4 constructors") && written.contains("Whisk"), "{written}");
    }
}

#[test]
#[ignore = "needs ghc"]
fn a_type_that_we_cannot_read_gives_no_mark() {
    let file = "data Ty = Mauve | Teal\ndata T = Num Int | Plus T T\n\
        typeof :: T -> Maybe Ty\ntypeof (Num _) = Just Teal\ntypeof (Plus _ _) = Just Mauve\n";
    let report = grade(folder_of(&[("a.hs", file)]).path(), "a.hs");
    assert_eq!((&report["ok"], &report["submissions"][0]["score"]), (&json!(false), &json!(null)), "{report}");
}

#[test]
#[ignore = "needs ghc"]
fn the_solutions_own_code_earns_nothing() {
    let solution = format!("module Key where\n{SOLUTION}");
    let thin = "import qualified Key\neval env t = Key.eval env t\ntypeof context t = Key.typeof context t\n";
    let folder = folder_of(&[("key/Key.hs", &solution), ("class/a.hs", "import Key\n"), ("class/b.hs", thin)]);
    let report = grade(folder.path(), "--reference key/Key.hs class");
    let scores: Vec<_> = items(&report["submissions"]).iter().map(|it| &it["score"]).collect();
    assert_eq!(json!(scores), json!([0.0, 0.0]), "{report}");
}

#[test]
#[ignore = "needs ghc"]
fn a_solution_that_differs_from_us_is_warned_of_and_is_still_the_oracle() {
    let folder = folder_of(&[("odd.hs", &edited(SOLUTION, "(a <= b)", "(a < b)")), ("usual.hs", SOLUTION)]);
    let output = run(folder.path(), "--reference odd.hs odd.hs usual.hs");
    let (marks, warnings) = (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(marks.contains("odd.hs    100%") && marks.contains("usual.hs   95%"), "{marks}");
    assert!(warnings.contains("off-by-one-comparison"), "{warnings}");
}

/// The laws are stated of the example solution, with an optimiser and a function that only joins the others.
const MORE: &str = "
optimize :: Term -> Term
optimize (Plus (Num 0) r) = optimize r
optimize (Plus l r) = Plus (optimize l) (optimize r)
optimize (If (Boolean True) t _) = optimize t
optimize t = t

interp :: Term -> Maybe Value
interp t = typeof [] t >> eval [] t
";

/// Each is in a clause of its own, of `eval` or of `typeof`.
const FAULTS: [(&str, &str); 6] = [
    ("(a + b)", "(a * b)"),
    ("(a <= b)", "(a < b)"),
    ("if a < b then Nothing", "if a <= b then Nothing"),
    ("(x, v) : kept", "(x, v) : env"),
    ("if yes == no then Just yes else Nothing", "Just yes"),
    ("Just (from :->: to)", "Just (to :->: from)"),
];

#[test]
#[ignore = "needs ghc"]
fn the_laws_of_marks() {
    let solution = format!("{SOLUTION}{MORE}");
    let folder = folder_of(&[("solution.hs", &solution), ("class/a.hs", "")]);
    let marker = Marker::new(Settings::default()).unwrap().with_reference(&folder.path().join("solution.hs")).unwrap();
    let mark = |text: &str| {
        fs::write(folder.path().join("class/a.hs"), text).unwrap();
        marker.mark(&folder.path().join("class/a.hs"))
    };
    let score_of = |it: &Submission, name: &str| it.functions.iter().find(|it| it.name == name).unwrap().score;

    let whole = mark(&solution);
    assert_eq!((whole.verdict(), whole.score()), (Verdict::Right, 1.0), "{whole}");

    let types = &SOLUTION[..SOLUTION.find("eval ::").unwrap()];
    let signatures = "eval :: Env -> Term -> Maybe Value\ntypeof :: [(String, Ty)] -> Term -> Maybe Ty\n\
        optimize :: Term -> Term\n";
    for idle in [
        "eval = undefined\ntypeof = undefined\noptimize = undefined",
        "eval _ _ = Just (NumV 0)\ntypeof _ _ = Just TNum\noptimize t = t",
        "eval _ _ = Nothing\ntypeof _ _ = Nothing\noptimize _ = Num 0",
    ] {
        let marked = mark(&format!("{types}{signatures}{idle}\n"));
        assert!(marked.compiled && marked.score() == 0.0, "{marked}");
    }

    let misjoined = mark(&edited(&solution, "typeof [] t >> eval [] t", "eval [] t"));
    assert!(score_of(&misjoined, "interp") < 1.0 && score_of(&misjoined, "eval") == 1.0, "{misjoined}");

    let with = |faults: &[(&str, &str)]| {
        mark(&faults.iter().fold(solution.clone(), |text, (old, new)| edited(&text, old, new)))
    };
    let config =
        ProptestConfig { cases: 5, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() };
    let some_faults = proptest::sample::subsequence(&FAULTS[..], 1..5).prop_shuffle();
    let outcome = TestRunner::new(config).run(&some_faults, |faults| {
        let (before, mended) = (with(&faults), with(&faults[1..]));
        prop_assert!(before.score() < 1.0 && mended.score() >= before.score(), "{before}\n{mended}");
        // A fault is charged once: `interp` has all of them, and loses nothing.
        prop_assert_eq!(score_of(&before, "interp"), 1.0, "{}", before);
        let own = before.functions.iter().flat_map(|it| &it.faults).filter(|it| it.inherited_from.is_none());
        prop_assert!(own.count() <= faults.len(), "{before}");
        Ok(())
    });
    assert_eq!(outcome, Ok(()));
}
