//! What the page should offer for a text: the menus that bear on it, and the exercises that can be set on it.

use rungs_syntax::{Construct, Expr};
use rungs_tutor::internal::{Ask, Outcome, Question};
use rungs_working::internal::Work;

use crate::request::Request;
use crate::task::Task;

/// The menus whose choice could change the answer.
pub(crate) fn that_bear(request: &Request, task: Task) -> Vec<&'static str> {
    use Construct::{App, Bind, BindRec, Lambda, Minus, Raise, Try};
    let menus: [(_, &[_]); 3] =
        [("scope", &[Lambda, BindRec]), ("strategy", &[App, Bind, BindRec, Try, Raise]), ("minus", &[Minus])];
    match (task, request.term()) {
        (Task::Normalize, _) => vec!["strategy"],
        (Task::Prove, _) => Vec::new(),
        (Task::Run, Ok(t)) => menus.into_iter().filter(|(_, of)| has_any(&t, of)).map(|(menu, _)| menu).collect(),
        _ => menus.into_iter().map(|(menu, _)| menu).collect(),
    }
}

/// Each exercise by its word in a link.
pub(crate) const EXERCISES: [(&str, Ask); 8] = [
    ("value", Ask::Value),
    ("type", Ask::Type),
    ("step", Ask::Step),
    ("steps", Ask::Work(Work::Steps)),
    ("chain", Ask::Work(Work::Evaluation)),
    ("reduction", Ask::Work(Work::Reduction)),
    ("tree", Ask::Work(Work::EvaluationTree)),
    ("typing", Ask::Work(Work::TypingTree)),
];

/// Those to which there is an answer that we can check.
pub(crate) fn exercises(request: &Request) -> Vec<&'static str> {
    /// Far more than anybody works by hand, and enough for the vm to see that a run goes round in a circle.
    const FUEL: u64 = 2_000_000;
    let Ok(program) = request.program() else { return Vec::new() };
    let options = request.options.clone().with_fuel(FUEL);
    let outcome = |ask| Question::new(&request.source, program.clone(), ask, &options).outcome();
    let (value, ty, t) = (outcome(Ask::Value), outcome(Ask::Type), program.term());
    let is_pure = t.walk().all(|t| matches!(t.node().construct(), Construct::Id | Construct::App | Construct::Lambda));
    let has_a_normal_form = || {
        request.lambda_file().is_ok_and(|file| {
            rungs_lambda::normalize(&file.terms[0].0, &options.limits.clone().with_fuel(FUEL / 100)).is_ok()
        })
    };
    let can_be_set = |ask| match ask {
        Ask::Work(Work::Reduction) => is_pure && has_any(t, &[Construct::App]) && has_a_normal_form(),
        _ if Task::of(request) != Task::Run => false,
        Ask::Value => value.is_ok(),
        Ask::Type => ty.is_ok(),
        Ask::Work(Work::TypingTree) => matches!(ty, Ok(Outcome::Type(_))),
        // The page starts these off by substitution.
        _ if options.scope == rungs_engines::Scope::Dynamic => false,
        Ask::Step => !t.is_value(),
        Ask::Work(Work::Evaluation | Work::Steps) => !t.is_value() && matches!(value, Ok(Outcome::Value(_))),
        Ask::Work(Work::EvaluationTree) => matches!(value, Ok(Outcome::Value(_))),
    };
    EXERCISES.into_iter().filter(|(_, ask)| can_be_set(*ask)).map(|(word, _)| word).collect()
}

fn has_any(t: &Expr, constructs: &[Construct]) -> bool {
    t.walk().any(|t| constructs.contains(&t.node().construct()))
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn only_an_exercise_that_has_an_answer_is_offered() {
        for (request, expected) in [
            (json!({"text": "1 + 2"}), "value type step steps chain tree typing"),
            (json!({"text": "1 + 2", "scope": "dynamic"}), "value type typing"),
            (json!({"text": "1 + true"}), "value type step"),
            (json!({"text": "bind rec up n = up (n + 1) in up 0"}), "type step typing"),
            (json!({"text": r"(\x. x) y", "task": "normalize"}), "reduction"),
            (json!({"text": r"(\x. x x) (\x. x x)", "task": "normalize"}), ""),
            (json!({"text": "1 +"}), ""),
        ] {
            assert_eq!(exercises(&Request::from_json(&request.to_string())).join(" "), expected, "{request}");
        }
    }
}
