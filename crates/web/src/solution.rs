//! Our own answer to an exercise. One is offered only if this answer would be marked right.

use std::ops::ControlFlow;

use rungs_engines::Engine;
use rungs_lambda::{File, Steps, Strategy};
use rungs_render::{Derivation, View, trace_in};
use rungs_tutor::internal::{Ask, Outcome, Question};
use rungs_working::internal::Work;

/// Nobody writes more lines by hand, or more rules.
const LONGEST: usize = 120;
/// No outline is so wide that its rows are broken.
const WIDTH: usize = 10_000;

/// `None` if there is no answer, or none that a person could write.
pub(crate) fn of(question: &Question) -> Option<String> {
    let (t, options, mut view) = (question.program.term(), &question.options, View::default());
    view.notation = question.notation;
    let value = || if let Ok(Outcome::Value(v)) = question.outcome() { Some(v) } else { None };
    let whole = |tree: Derivation| (!tree.is_cut() && tree.error().is_none()).then(|| tree.text(WIDTH));
    match question.ask {
        Ask::Value | Ask::Type | Ask::Step => question.right_answer(),
        Ask::Work(Work::Evaluation | Work::Steps) if t.is_value() => None,
        Ask::Work(Work::Evaluation) => Some(format!("{}\n== {}", question.written(t), question.written(&value()?))),
        Ask::Work(Work::Steps) => {
            let mut lines = Vec::new();
            let _ = trace_in(view, t, options, |line| {
                lines.push(line.term);
                if lines.len() > LONGEST { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            (lines.len() <= LONGEST && value().is_some()).then(|| lines.join("\n=> "))
        }
        Ask::Work(Work::Reduction) => {
            let (first, _) =
                File::read(&rungs_syntax::Printer::new().with_notation(rungs_syntax::Notation::Lambda).print(t))
                    .ok()?
                    .terms
                    .pop()?;
            let mut lines = vec![first.to_string()];
            for step in Steps::new(&first, Strategy::Normal, &options.limits).take(LONGEST) {
                lines.push(step.ok()?.to_string());
            }
            (lines.len() > 1 && lines.len() <= LONGEST).then(|| lines.join("\n-> "))
        }
        Ask::Work(Work::EvaluationTree) => {
            whole(Derivation::of_evaluation_in(view, t, Engine::Subst, options, LONGEST).ok()?)
        }
        Ask::Work(Work::TypingTree) => whole(Derivation::of_typing_in(view, t, options, LONGEST)),
    }
}
