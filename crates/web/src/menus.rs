//! What the page should offer for a text: the menus that bear on it, and the exercises that can be set on it.

use rungs_engines::Scope;
use rungs_syntax::{Construct, Expr};
use rungs_tutor::internal::{Ask, Mark, Question};
use rungs_working::internal::Work;

use crate::request::Request;
use crate::task::Task;
use crate::{quiz, solution};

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

/// Those to which there is an answer that would be marked right.
pub(crate) fn exercises(request: &Request) -> Vec<&'static str> {
    EXERCISES.into_iter().filter(|(_, ask)| answered(request, *ask).is_some()).map(|(word, _)| word).collect()
}

/// The exercise of this kind, with its answer.
fn answered(request: &Request, ask: Ask) -> Option<(Question, String)> {
    /// Far more than anybody works by hand, and enough for the vm to see that a run goes round in a circle.
    const FUEL: u64 = 2_000_000;
    let mut question = quiz::set_on_the_text(request, ask).ok()?;
    question.options.limits.fuel = FUEL;
    let is_of_the_text = match ask {
        Ask::Work(Work::Reduction) => true,
        Ask::Value | Ask::Type | Ask::Work(Work::TypingTree) => Task::of(request) == Task::Run,
        // The page starts these off by substitution.
        _ => Task::of(request) == Task::Run && request.options.scope == Scope::Static,
    };
    let answer = solution::of(is_of_the_text.then_some(&question)?)?;
    matches!(question.mark(&answer, &request.reader), Mark::Right(_)).then_some((question, answer))
}

fn has_any(t: &Expr, constructs: &[Construct]) -> bool {
    t.walk().any(|t| constructs.contains(&t.node().construct()))
}

#[cfg(test)]
mod tests {
    use rungs_syntax::{Notation, Printer};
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
            (json!({"text": "new 1"}), "value type step steps chain tree typing"),
            (json!({"text": "try raise 7 catch e -> raise e"}), "value type step typing"),
            (json!({"text": "(λxy.xy) a b", "task": "normalize", "names": "letters"}), "reduction"),
        ] {
            assert_eq!(exercises(&Request::from_json(&request.to_string())).join(" "), expected, "{request}");
        }
    }

    #[test]
    fn every_example_in_every_notation_takes_its_own_answer_and_no_other() {
        let examples = [
            "(1 + 2) + (4 + 5)",
            include_str!("../../../examples/bae/shadowing.rung"),
            include_str!("../../../examples/fbae/closure.rung"),
            include_str!("../../../examples/typed/twice.rung"),
            include_str!("../../../examples/stateful/aliasing.rung"),
            include_str!("../../../examples/control/product.rung"),
            "bind rec fact n = if n = 0 then 1 else n * fact (n - 1) in fact 3",
            "lambda f in lambda x in f (f x)",
        ];
        let notations = [
            ("", Notation::Notes),
            ("nano", Notation::Nano),
            ("ml", Notation::Ml),
            ("lambda", Notation::Lambda),
            ("haskell", Notation::Haskell),
            ("sexp", Notation::Sexp),
            ("json", Notation::Json),
            ("plai", Notation::Plai),
        ];
        let mut lacking = Vec::new();
        for (example, (word, notation)) in examples.iter().flat_map(|example| notations.map(|it| (example, it))) {
            let text = Printer::new().with_notation(notation).print(&example.parse().unwrap());
            let request = Request::from_json(&json!({"text": text, "notation": word}).to_string());
            for (kind, ask) in EXERCISES {
                let Some((question, answer)) = answered(&request, ask) else {
                    // Only our own notations can read a location back.
                    if example.contains("new") && ["haskell", "sexp", "json", "plai"].contains(&word) {
                        continue;
                    }
                    let ours = Request::from_json(&json!({"text": example}).to_string());
                    lacking.extend(answered(&ours, ask).map(|_| format!("{kind} in {word}: {text}")));
                    continue;
                };
                let changed = match answer.rfind(|c: char| c.is_ascii_digit()) {
                    Some(n) if !matches!(ask, Ask::Work(Work::TypingTree)) => {
                        format!("{}77{}", &answer[..n], &answer[n + 1..])
                    }
                    _ => answer
                        .replace("TNum", "TUnit")
                        .replace(" -> ", " -> TUnit -> ")
                        .replace('f', "g'")
                        .replacen("g'", "f", 1),
                };
                assert!(
                    !matches!(question.mark(&changed, &request.reader), Mark::Right(_)),
                    "{kind} in {word}: {changed}"
                );
            }
        }
        assert!(lacking.is_empty(), "{lacking:#?}");
    }
}
