//! What may differ between two results that are the same.

use super::{assignment, tree};
use crate::assignment::Assignment;
use crate::compare::{View, are_alike};
use crate::host::Reply;

fn language() -> Assignment {
    assignment(
        r#"
        [[exercise]]
        name = "eval"
        role = "evaluator"
        call = "eval t"
        takes = { t = "Term" }
        gives = "Value"

        [grammar]
        Term = { Num = ["int"], Id = ["name"], Plus = ["Term", "Term"], Assign = ["name", "Term"], Lam = ["name", "Term"], Let = ["name", "Term", "Term"], LetRec = ["name", "Term", "Term"], LetOp = ["Op", "Term", "Term"], Val = ["Term"] }
        Op = { Add = [], Sub = [] }
        Value = { NumV = ["int"], RealV = ["real"], BoolV = ["bool"], Loc = ["int"], VarV = ["int"], Closure = ["name", "Term"], Wrong = [], ProcVal = ["Value"], Just = ["Term"], Lit = ["Constant"] }
        Constant = { Real = ["real"], Yes = ["bool"], No = ["bool"], Neg = ["Constant"], Val2 = ["int", "int"] }
        Ty = { TVar = ["name"], Sized = ["int"] }

        [values]
        types = ["Ty"]
        errors = ["Wrong"]
        functions = ["Closure", "Lam"]
        locations = ["Loc"]
        type_variables = ["TVar"]
        never_sent = ["Closure"]
        "#,
    )
}

fn view(gives_values: bool) -> View {
    let language = language();
    View::new(&language.grammar, &language.values, gives_values)
}

#[test]
fn the_one_constructor_of_a_sort_that_wraps_a_literal_is_opened() {
    let boxes: Vec<_> = view(true).boxes.iter().map(ToString::to_string).collect();
    assert_eq!(boxes, ["BoolV", "Lit", "Num", "NumV", "Real", "Val"]);
    assert_eq!(view(true).of(&tree("[NumV 1, Lit (Real 2), Yes true]")), Reply::Value(tree("[1, 2, Yes true]")));
    assert_eq!(view(false).of(&tree("Num 1")), Reply::Value(tree("Num 1")));
}

#[test]
fn a_function_is_not_looked_into_unless_it_is_a_term() {
    let (result, hidden) = (tree("[Closure x (Id x), Lam x (Id x)]"), tree("[fun, fun]"));
    assert_eq!(view(true).of(&result), Reply::Value(hidden));
    assert_eq!(view(false).of(&result), Reply::Value(tree("[fun, Lam x (Id x)]")));
    let wrapped = tree("[ProcVal (Lam x (Id x)), ProcVal (Id x), Just (Lam x (Id x))]");
    assert_eq!(view(true).of(&wrapped), Reply::Value(tree("[fun, ProcVal (Id x), Just fun]")));
}

#[test]
fn a_value_that_stands_for_an_error_has_failed_even_beside_a_store() {
    assert_eq!(
        ["Wrong", "(Wrong, [])"].map(|result| view(true).of(&tree(result))),
        [(); 2].map(|()| Reply::Failed(Some("Wrong".into())))
    );
    assert_eq!(view(true).of(&tree("[Wrong]")), Reply::Value(tree("[error]")));
    assert_eq!(view(true).of(&tree("(1, 2)")), Reply::Value(tree("(1, 2)")));
}

#[test]
fn locations_and_type_variables_match_up_to_renaming() {
    let seen = |result| view(true).of(&tree(result));
    assert_eq!(seen("[Loc 7, Loc 3, Loc 7]"), seen("[Loc 0, Loc 9, Loc 0]"));
    assert_ne!(seen("[Loc 7, Loc 3, Loc 7]"), seen("[Loc 0, Loc 9, Loc 9]"));
    assert_eq!(seen("[TVar b, TVar a, TVar b]"), Reply::Value(tree("[TVar 0, TVar 1, TVar 0]")));
}

#[test]
fn only_a_list_that_stands_for_a_set_loses_its_order() {
    let set = View { is_unordered: true, ..view(true) };
    assert_eq!(set.of(&tree("[b, a, b]")), Reply::Value(tree("[a, b]")));
    assert_eq!(set.of(&tree("(b, a)")), Reply::Value(tree("(b, a)")));
    assert_eq!(view(true).of(&tree("[b, a]")), Reply::Value(tree("[b, a]")));
}

#[test]
fn a_students_own_constructors_are_seen_as_their_file_has_them() {
    let mut ours = View::default();
    ours.adopt(&view(true), |name| &**name != "BoolV");
    assert_eq!(ours.of(&tree("[NumV 1, BoolV true]")), Reply::Value(tree("[1, BoolV true]")));
}

#[test]
fn terms_are_alike_up_to_their_bound_names() {
    let forms = language().forms_of(&"Term".into());
    for (one, other, expected) in [
        ("Lam x (Id x)", "Lam y (Id y)", true),
        ("Lam x (Id z)", "Lam y (Id z)", true),
        ("Lam x (Id z)", "Lam z (Id z)", false),
        ("Lam x (Id a)", "Lam x (Id b)", false),
        ("Lam x (Lam x (Id x))", "Lam a (Lam b (Id b))", true),
        ("Lam x (Lam y (Id x))", "Lam x (Lam y (Id y))", false),
        ("Let x (Id x) (Id x)", "Let y (Id x) (Id y)", true),
        ("Let x (Id x) (Id x)", "Let y (Id y) (Id y)", false),
        ("LetRec f (Id f) (Id f)", "LetRec g (Id g) (Id g)", true),
        ("Plus (Lam x (Id x)) (Id x)", "Plus (Lam y (Id y)) (Id y)", false),
        ("Assign x (Id x)", "Assign y (Id y)", false),
        ("Lam x (Id x) (Id x)", "Lam y (Id y) (Id y)", false),
    ] {
        assert_eq!(are_alike(&tree(one), &tree(other), &forms), expected, "{one} and {other}");
    }
}
