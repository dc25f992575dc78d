//! Naming the misconception behind a wrong answer. `rungs-laws` does the search; we name what it finds only if that is the one
//! mistake, of those that this function could make, which gives every answer that was seen.

use rungs_diagnosis::internal::Kind;
use rungs_laws::{Answer, Construct, Expr, Mistake, check_evaluator, check_type_checker};

use crate::cases::Language;
use crate::tree::{Tree, node, num};
use crate::work::Function;

pub(crate) fn mistake_in(function: &str, theirs: Function, language: &Language) -> Option<&'static Mistake> {
    let programs = language.on_the_ladder()?;
    let ask = |t: &Expr| answer(&theirs(&[Tree::of_expr(t)]));
    let report = match function {
        "type_of" => check_type_checker(programs, ask),
        "evals" | "evals_in" | "eval" | "eval_in" => check_evaluator(programs, ask),
        "subst" => check_evaluator(programs.including([Construct::Plus]).without([Construct::Minus]), |t| {
            evals_by(theirs, &Tree::of_expr(t)).as_ref().map(answer)
        }),
        _ => return None,
    };
    let could_make = |mistake: &&Mistake| match mistake.kind() {
        Kind::Substitution => function == "subst",
        Kind::Capture => (function == "subst") == mistake.name().starts_with("subst"),
        Kind::Environments => matches!(function, "eval" | "eval_in" | "type_of"),
        _ => function != "subst",
    };
    let fits: Vec<_> = report.err()?.diagnosis.fits.into_iter().filter(could_make).collect();
    if let [only] = fits[..] { Some(only) } else { None }
}

fn answer(result: &Tree) -> Answer {
    match (result.constructor(), result.fields()) {
        ("WithStore", [v, ..]) => answer(v),
        ("Num", [Tree::Number(n)]) => Answer::Num((*n).into()),
        ("Boolean", [Tree::Truth(b)]) => Answer::Bool(*b),
        ("Lambda" | "a function", _) => Answer::Function,
        ("Loc", _) => Answer::Loc,
        ("None" | "Stuck" | "Raised", _) => Answer::Error,
        _ if result.is_type() => result.to_string().parse().map_or(Answer::Error, Answer::Type),
        _ => Answer::Unreadable(result.to_string()),
    }
}

/// A right evaluator around the student's `subst`, since the known mistakes are told apart by what programs give.
fn evals_by(subst: Function, t: &Tree) -> Option<Tree> {
    let evals = |t: &Tree| evals_by(subst, t);
    match (t.constructor(), t.fields()) {
        ("Num" | "Lambda", _) => Some(t.clone()),
        ("Plus", [l, r]) => match (evals(l)?.fields(), evals(r)?.fields()) {
            ([Tree::Number(a)], [Tree::Number(b)]) => Some(num(a.checked_add(*b)?)),
            _ => None,
        },
        ("Bind", [x, a, body]) => evals(&node("App", [node("Lambda", [x.clone(), body.clone()]), a.clone()])),
        ("App", [f, a]) => match (evals(f)?.fields(), evals(a)?) {
            ([x, body], v) => evals(&subst(&[x.clone(), v, body.clone()])),
            _ => None,
        },
        _ => None,
    }
}
