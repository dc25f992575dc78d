//! Each kind of step, when it holds and what is said when it does not.

use rungs_lambda::{Limits, check_proofs};

const DEFINITIONS: &str = r"
    let id = \x -> x                           let omega = (\x -> x x) (\x -> x x)
    let true = \a b -> a                       let false = \a b -> b
    let one = \f x -> f x                      let three = \f x -> f (f (f x))
    let six = \f x -> three f (three f x)      let Y = \f -> (\x -> f (x x)) (\x -> f (x x))
    let pred = \n f x -> n (\g h -> h (g f)) (\u -> x) id
    let step = \again n -> n (\u -> false) true one (\f -> n (again (pred n) f))
";

/// Each verdict, with what is said of it.
fn marks(text: &str) -> Vec<String> {
    let marks = check_proofs(&format!("{DEFINITIONS}{text}"), &Limits::default().with_fuel(300_000)).unwrap();
    let say = |why: rungs_lambda::Error| format!("{why}; {}", why.help().unwrap_or_default());
    marks.into_iter().map(|mark| mark.verdict.map_or_else(say, |()| "ok".into())).collect()
}

#[test]
fn these_hold() {
    let chains = [
        r"\x -> x =a> \y -> y",
        r"(\x -> x) ((\y -> y) z) =b> (\x -> x) z <b= (\x -> x) ((\y -> y) z) =b> (\y -> y) z",
        r"(\x y -> x) y =a> (\x z -> x) y =b> \z -> y",
        r"(\x y -> y) y =b> \y -> y",
        r"id =d> \x -> x =d> id",
        r"\x -> id x =e> id <e= \q -> id q",
        r"id (id z) =n> id z",
        r"false (id z) =p> false z =p*> id",
        r"false omega =n*> id",
        r"omega =*> omega =n> omega",
        r"Y F =*> F (F ((\x -> F (x x)) (\x -> F (x x))))",
        r"x (id a) (id b) omega =*> x (id a) b omega <*= x (id (id a)) b omega",
        r"id (x omega) =n:h> x omega",
        r"id (\x -> omega) =n:w> \x -> omega",
        r"six id =~:s> id",
        r"Y step three =*> \f x -> f (f (f (f (f (f x)))))",
    ];
    for chain in chains {
        assert_eq!(marks(&format!("conf it : {chain}")), ["ok"], "{chain}");
    }
}

#[test]
fn a_wrong_step_is_told_what_would_be_right() {
    let chains = [
        (r"(\x -> x) a ((\y -> y) b) =b> b", r"one step gives `a ((\y -> y) b)` or `(\x -> x) a b`"),
        (r"(\x y -> x) a b =b> a", "it takes two beta steps"),
        (r"(\x y -> x) y =b> \y -> y", "would capture `y`"),
        (r"(\x y -> x) y =b> \z -> y", "the renaming as a step of its own"),
        (r"(\x y -> x) y =b> \z -> y", "rename the `y`"),
        (r"(\x y -> y) a =b> \z -> z", "keeps the bound names"),
        (r"id a =b> a", "with `=d>` first"),
        (r"id =b> \x -> x", "that is `=d>`"),
        (r"id =a> \x -> x", "that is `=d>`"),
        (r"id =d> \y -> y", "that is `=a>`"),
        (r"\x -> x x =e> x", "no eta step"),
        (r"false (id z) =n> false z", "another redex"),
        (r"false omega =p*> id", "loops through"),
        (r"true a b =*> b", "normal form is `a`"),
        (r"a =*> id a", "both reduce to `a`"),
        (r"omega =*> id", "no beta steps"),
        (r"id (id a) =~> id a", "the normal form is `a`"),
        (r"id (x omega) =n:w> x omega", "`:w` does not"),
        (r"id (\x -> omega) =n:h> \x -> omega", "`:h` does not"),
        (r"id (\x -> x omega) =n:s> \x -> x omega", "`:s` does not"),
    ];
    for (chain, words) in chains {
        let said = marks(&format!("conf it : {chain}")).concat();
        assert!(said.starts_with("invalid") && said.contains(words), "{chain}: {said}");
    }
}

#[test]
fn each_proof_gets_its_own_verdict() {
    let text = r"
        eval hidden : \u v -> (\k u -> k) u
        eval endless : omega =~> id
        conf growing : (\x -> x x x) (\x -> x x x) =*> id
        eval fine : later a =*> a
        eval fine : a
        let later = id
        let loop = \x -> loop x
        eval spoilt : loop
        let true = id
        eval doubtful : true";
    let verdicts: Vec<_> = marks(text).iter().map(|mark| mark.split(' ').next().unwrap().to_owned()).collect();
    assert_eq!(verdicts.join(" "), "unfinished limit limit ok duplicate unbound unbound duplicate duplicate");
}
