//! The laws of `subst` alone. Evaluation seldom substitutes a term with free names, so agreement says little about capture.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use rungs_programs::Programs;
use rungs_syntax::Construct::{App, Bind, BindRec, Fix, Id, Lambda, Raise, Try};
use rungs_syntax::{Expr, Name, Node, Stage, parse};

use rungs_programs::testing::{additions, config, every_small_program, free};

/// `t` with each binder named for how many are around it. Terms that differ only in bound names become equal.
fn renamed(t: &Expr, around: &[Name]) -> Expr {
    let name = |depth: usize| Name::from(format!("bound{depth}"));
    Expr::from(match t.node() {
        Node::Id(x) => Node::Id(around.iter().rposition(|it| it == x).map_or(*x, name)),
        node => {
            let node = node.map(|subterm, binder| renamed(subterm, &[around, binder.as_slice()].concat()));
            node.with_binder(name(around.len()))
        }
    })
}

fn same(a: &Expr, b: &Expr) -> TestCaseResult {
    prop_assert_eq!(renamed(a, &[]), renamed(b, &[]), "`{}` is not `{}`", a, b);
    prop_assert!(a.alpha_eq(b));
    Ok(())
}

fn laws(subst: impl Fn(&str, &Expr, &Expr) -> Expr, t: &Expr, v: &Expr, w: &Expr) -> TestCaseResult {
    let result = subst("x", v, t);

    // What is free in the result: all that was but x; and what is free in v, if x was.
    let mut expected = free(t);
    if expected.remove(&"x".into()) {
        expected.extend(free(v));
    }
    prop_assert_eq!(&free(&result), &expected, "[x → {}]({}) is {}", v, t, result);
    prop_assert_eq!(&result.free_names().into_iter().collect::<BTreeSet<_>>(), &expected);

    // Renaming the input changes nothing. The renamed binders are in nobody's way, so that side needs no care.
    same(&result, &subst("x", v, &renamed(t, &[])))?;
    same(&subst("x", &Node::Id("x".into()).into(), t), t)?;
    // The other laws compare by `alpha_eq`, so it must not say yes to everything.
    prop_assert_eq!(result.alpha_eq(t), renamed(&result, &[]) == renamed(t, &[]));

    // The substitution lemma: [y → w][x → v]t is [x → [y → w]v][y → w]t, if x is not free in w.
    if !w.has_free("x") {
        same(&subst("y", w, &result), &subst("x", &subst("y", w, v), &subst("y", w, t)))?;
    }
    Ok(())
}

/// The laws, for `t` and a few small terms whose free names are in its way.
fn laws_with_small_terms(subst: impl Fn(&str, &Expr, &Expr) -> Expr, t: &Expr) -> TestCaseResult {
    for (v, w) in [("y", "y'"), ("y y'", "y"), ("x y", "y'' y")] {
        laws(&subst, t, &parse(v)?, &parse(w)?)?;
    }
    Ok(())
}

#[test]
fn on_every_small_program() {
    let binders = Programs::at(Stage::Control).only([Id, App, Lambda, Bind, BindRec, Fix, Try, Raise]);
    let subst = |x: &str, v: &Expr, t: &Expr| t.subst(x, v);
    every_small_program("subst", binders.clone().without([Try]), 6000, |t| laws_with_small_terms(subst, t));
    every_small_program("subst under try", binders.only([Id, Try]), 1000, |t| laws_with_small_terms(subst, t));
}

/// `x` is renamed to `x'` only if that is neither free nor the very name that is being replaced.
#[test]
fn a_new_name_is_never_the_one_that_is_replaced() {
    for source in ["lambda y in y", "lambda y in y y'", "lambda y in lambda y'' in y y' y''"] {
        let (t, v) = (parse(source).unwrap(), parse("y").unwrap());
        same(&t.subst("y'", &v), &renamed(&t, &[]).subst("y'", &v)).unwrap();
    }
}

/// The same laws for each textbook whose `subst` renames.
macro_rules! textbook {
    ($($stage:ident $term:ident $binders:expr),*) => {$(
        #[test]
        fn $stage() {
            use $stage::{StageTerm, Term, textbook};
            let ours = |t: &Expr| textbook::$term::try_from(Term::try_from(t.clone()).unwrap()).unwrap();
            let subst = |x: &str, v: &Expr, t: &Expr| Term::from(textbook::subst(x, &ours(v), &ours(t))).into();
            let what = concat!("the textbook's subst in ", stringify!($stage));
            every_small_program(what, Programs::at(Term::STAGE).only($binders), 2500, |t| {
                // `y'` is what `y` would be renamed to.
                same(&subst("y'", &parse("y")?, t), &t.subst("y'", &parse("y")?))?;
                laws_with_small_terms(subst, t)
            });
        }
    )*};
}

textbook!(
    rungs_fbae Fbae [Id, App, Lambda, Bind],
    rungs_typed_fbae TypedFbae [Id, App, Lambda, Bind],
    rungs_stateful_fbae StatefulFbae [Id, App, Lambda, Bind],
    rungs_control_fbae ControlFbae [Id, App, Lambda, Try]
);

/// Each of the generator's names `z`, `f` and `g` becomes one that a renaming would choose.
fn with_primes(t: &Expr) -> Expr {
    let primed =
        |x: Name| [("z", "y'"), ("f", "x'"), ("g", "y''")].iter().find(|it| x == it.0).map_or(x, |it| it.1.into());
    Expr::from(match t.node().map(|subterm, _| with_primes(subterm)) {
        Node::Id(x) => Node::Id(primed(x)),
        node => node.binder().map_or(node.clone(), |x| node.with_binder(primed(x))),
    })
}

proptest! {
    #![proptest_config(config())]

    /// The parts of a program have free names even if the whole has none.
    #[test]
    fn on_the_parts_of_random_programs(t in Programs::at(Stage::Control).including(additions()), places in prop::array::uniform4(any::<[usize; 3]>())) {
        let t = with_primes(&t);
        let parts: Vec<_> = t.walk().collect();
        for places in places {
            let [t, v, w] = places.map(|n| parts[n % parts.len()]);
            laws(|x, v, t| t.subst(x, v), t, &Node::Pair(v.clone(), parse("y")?).into(), w)?;
        }
    }
}
