//! Families of programs that grow with `n`. Each program gives a number. To add a family, add a call of `family` below.

use rungs_ae::Stage::{self, *};

/// A name, and the text of the program of each size.
pub(crate) struct Family {
    pub(crate) stage: Stage,
    pub(crate) name: String,
    pub(crate) program: fn(usize) -> String,
}

fn family(stage: Stage, name: &str, program: fn(usize) -> String) -> Family {
    Family { stage, name: format!("{stage}, {name}"), program }
}

pub(crate) fn all() -> Vec<Family> {
    vec![
        family(Ae, "a long sum", |n| each(n, " + ", |k| k.to_string())),
        family(Abe, "a ladder of ifs", |n| each(n, " ", |k| format!("if {n} <= {k} then 0 else")) + " 1"),
        // The lecture's example: plain substitution walks all the binds that are left, and finds nothing to replace.
        family(Bae, "only the last bind used", |n| format!("{} x{}", binds(n), n - 1)),
        // Every name is used at the far end, so each substitution has to rebuild all the binds that are left.
        family(Bae, "every bind used", |n| binds(n) + &each(n, " +", |k| format!(" x{k}"))),
        family(Bae, "a wide body", |n| binds(8) + &each(n, " +", |k| format!(" x{}", k % 8))),
        // The oldest name is used n times, from under n others.
        family(Bae, "ever deeper lookups", |n| binds(n) + &each(n, " +", |_| " x0".into())),
        family(Fbae, "closures", |n| {
            format!(
                "fix (lambda adder n in if0 n then lambda x in x else bind f = adder (n - 1) in lambda x in f x + n) {n} 0"
            )
        }),
        family(Fbae, "recursion", |n| format!("fix (lambda sum n in if0 n then 0 else n + sum (n - 1)) {n}")),
        // To substitution a list of literals is a value already, and `eval` must build it. The textbook has no lists.
        family(Fbae, "constant data", |n| format!("bind l = [{}] in head l", each(n, ", ", |k| k.to_string()))),
        family(Typed, "higher order", |n| {
            format!(
                "fix (lambda (times:TNum -> (TNum -> TNum) -> TNum) (n:TNum) (f:TNum -> TNum) in \
                 if isZero n then 0 else f (times (n - 1) f)) {n} (lambda x:TNum in x + 2)"
            )
        }),
        family(Stateful, "a loop over the store", |n| {
            format!(
                "bind i = new {n} in bind sum = new 0 in fix (lambda loop in if0 deref i then deref sum else \
                 (set sum (deref sum + deref i) ; set i (deref i - 1) ; loop))"
            )
        }),
        family(Control, "a try in each turn", |n| {
            format!("fix (lambda sum n in if0 n then 0 else (try 1 + raise n catch x -> x) + sum (n - 1)) {n}")
        }),
        family(Control, "a deep raise", |n| {
            format!("try fix (lambda down n in if0 n then raise 0 else 1 + down (n - 1)) {n} catch x -> x")
        }),
    ]
}

fn each(n: usize, between: &str, piece: impl Fn(usize) -> String) -> String {
    (0..n).map(piece).collect::<Vec<_>>().join(between)
}

fn binds(n: usize) -> String {
    each(n, " ", |k| format!("bind x{k} = {k} in"))
}
