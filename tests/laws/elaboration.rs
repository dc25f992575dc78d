//! A derived form is only a shorter way to say something.

use proptest::prelude::*;
use rungs_core::Scope;
use rungs_engines::{Engine, Target};
use rungs_laws::Construct;
use rungs_syntax::{Expr, Result};

use crate::scenes::filled;
use crate::support::{ended, fuelled, outcome, programs, semantics};

/// What a run shows once functions are left out, since elaboration changes their text.
fn data(t: &Expr, engine: Engine, options: &rungs_core::Options) -> Result<Result<Vec<Option<String>>>, TestCaseError> {
    let (result, store) = outcome(engine, t, options)?;
    let show = |value: &rungs_core::Value| Some(value.to_string()).filter(|text| !text.contains("lambda"));
    Ok(result.map(|value| store.cells().iter().chain([&value]).map(show).collect()))
}

laws!(at ae, abe, bae, fbae, typed, stateful, control => {
    fn elaboration_leaves_no_derived_form(t in programs::<stage::Term>()) {
        prop_assert!(stage::elab(&t).walk().all(|t| !t.node().construct().is_derived()));
    }

    fn elaboration_keeps_the_meaning_and_the_evaluators_still_agree(
        t in programs::<stage::Term>(), options in semantics(), to_fae in any::<bool>()
    ) {
        let elaborated = stage::elab_with(&t, if to_fae { Target::Fae } else { Target::Core }, &options);
        prop_assert_eq!(data(&elaborated, Engine::Env, &options)?, data(&t, Engine::Env, &options)?);
        prop_assert_eq!(outcome(Engine::Subst, &elaborated, &options)?, outcome(Engine::Env, &elaborated, &options)?);
    }

    fn elaboration_keeps_the_type(t in programs::<stage::Term>()) {
        prop_assert_eq!(ended(stage::type_of(&stage::elab(&t)))?.ok(), stage::type_of(&t).ok());
    }

    fn elaboration_captures_no_name(t in programs::<stage::Term>()) {
        let hostile = ["a", "loop", "_"].iter().zip(["x", "y", "z"]).fold(Expr::from(t), |t, (ours, theirs)| {
            t.subst(theirs, &ours.parse().unwrap())
        });
        let elaborated = stage::elab_with(&hostile.clone().try_into()?, Target::Fae, &fuelled());
        let free = |t: &Expr| std::collections::BTreeSet::from_iter(t.free_names());
        prop_assert_eq!(free(&elaborated), free(&hostile));
    }
});

mod to_fae {
    use super::*;

    laws!(at stateful, control => {
        fn no_bind_and_no_sequence_is_left(t in programs::<stage::Term>()) {
            let left = |t: &Expr| matches!(t.node().construct(), Construct::Bind | Construct::BindNow | Construct::Seq);
            prop_assert!(!stage::elab_with(&t, Target::Fae, &fuelled()).walk().any(left));
        }

        fn the_meaning_is_kept_under_dynamic_scope(t in programs::<stage::Term>()) {
            let dynamic = fuelled().with_scope(Scope::Dynamic);
            let elaborated = stage::elab_with(&t, Target::Fae, &dynamic);
            prop_assert_eq!(data(&elaborated, Engine::Env, &dynamic)?, data(&t, Engine::Env, &dynamic)?);
        }
    });
}

/// Every engine is handed the same expansion, so their agreement says nothing of it. These equations do.
const EQUATIONS: [(&str, &str); 10] = [
    ("inc A", "A + 1"),
    ("unless A B", "if A then false else B"),
    ("if0 A then B else C", "if isZero A then B else C"),
    ("match [] with [] -> A | x :: y -> B", "A"),
    (
        "match A : B with [] -> 0 | x :: y -> (C, (x, y))",
        "bind! p = (A, B) in bind! x = p.1 in bind! y = p.2 in (C, (x, y))",
    ),
    ("bind (x, y) = (A, B) in (C, (x, y))", "bind! p = (A, B) in bind! x = p.1 in bind! y = p.2 in (C, (x, y))"),
    (
        "bind rec f n = if n = 0 then A else f (n - 1) in (B, f 2)",
        "bind f = fix (lambda f n in if n = 0 then A else f (n - 1)) in (B, f 2)",
    ),
    (
        "var v := A in (v, (v := B, (v, (lambda v in v) 3)))",
        "bind! v = new A in (deref v, ((set v B ; skip), (deref v, 3)))",
    ),
    ("var v := 0 in (while v < 2 do (v := v + 1 ; A), v)", "new 2 ; A ; A ; (skip, 2)"),
    ("while false do A", "skip"),
];

proptest! {
    #![proptest_config(crate::support::config())]

    #[test]
    fn each_derived_form_means_what_the_manual_says(
        (form, meaning) in prop::sample::select(&EQUATIONS),
        terms in prop::array::uniform3(programs::<rungs_control_fbae::Term>().with_size(6).prop_map(|t| t.to_string())),
        options in semantics()
    ) {
        let [form, meaning] = [form, meaning].map(|text| rungs_control_fbae::parse(&filled(text, &terms)).unwrap());
        prop_assert_eq!(data(&form, Engine::Env, &options)?, data(&meaning, Engine::Env, &options)?, "{}", form);
    }

    /// A name that an expansion makes up must capture none of the program's, whether that is free or bound.
    #[test]
    fn what_a_bound_name_is_called_makes_no_difference(
        (form, _) in prop::sample::select(&EQUATIONS),
        name in prop::sample::select(&["loop", "l", "p", "a", "b", "c", "_"]),
        options in semantics()
    ) {
        let run = |name: &str| {
            let source = format!("bind {name} = 1 in {}", filled(form, &[0, 1, 2].map(|_| format!("deref (new {name})"))));
            data(&rungs_control_fbae::parse(&source).unwrap(), Engine::Env, &options)
        };
        prop_assert_eq!(run(name)?, run("unheard_of")?);
    }
}
