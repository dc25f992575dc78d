//! Situations that take a dozen nodes to set up: too many to enumerate, and too odd to come by chance. Each is written out, with
//! small random terms for its capital letters, and every engine must agree on it.

use proptest::prelude::*;
use rungs_control_fbae::parse;
use rungs_engines::Engine;
use rungs_laws::{Construct::*, Programs, Stage};

use crate::support::{agree_with_evals, config, semantics};

const SCENES: [&str; 6] = [
    // The result is a closure, whose bindings have free names that its other bindings bind.
    "bind x = lambda u in A in bind y = lambda u in B in lambda u in (x, (y, C))",
    "(lambda x y in lambda u in (y, (x, C))) (lambda u in A) (lambda u in B)",
    "bind rec x u = A in bind y = lambda u in B in bind! z = new (lambda u in (x, y)) in C",
    // Through the store, a thunk is used while it is being evaluated.
    "bind! f = new (lambda u in 0) in bind! n = new 2 in bind x = (if0 deref n then A else (set n (deref n - 1) ; (deref f 0, B))) in \
     set f (lambda u in x) ; (x, x)",
    // A thunk raises at its first use, and is tried again.
    "bind! n = new 0 in bind x = (set n (deref n + 1) ; if deref n = 1 then raise 1 else A) in (try x catch y -> B, (x, x))",
    // One `fix` is unfolded with two environments.
    "bind f x = fix (lambda g y in if0 y then (x, A) else g (y - 1)) in (f 1 1, f 2 1)",
];

/// `text`, with each of these terms in place of a capital letter, from `A` on.
pub(crate) fn filled(text: &str, terms: &[String]) -> String {
    let fill = |c: char| match c {
        'A'..='C' => format!("({})", terms[c as usize - 'A' as usize]),
        _ => c.to_string(),
    };
    text.chars().map(fill).collect()
}

fn small_term() -> impl Strategy<Value = String> {
    let all = Programs::at(Stage::Stateful).only([Num, Id, Plus, Bind, New]).smallest(60);
    prop::sample::select(all.map(|t| t.to_string()).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn every_engine_agrees(scene in prop::sample::select(&SCENES), terms in prop::array::uniform3(small_term()), options in semantics()) {
        agree_with_evals(Engine::built(), &parse(&filled(scene, &terms))?.into(), &options)?;
    }
}
