//! The playground's way into the engines. Each function takes a question as JSON, the editor's `text` with the choices
//! of its menus, and gives JSON back. There are three so that the page can show each reply as soon as it has it.
//!
//! ```
//! let question = r#"{"text": "2 - 5", "minus": "int"}"#;
//! assert!(rungs_web::read(question).contains(r#""text":"TNum""#));
//! assert!(rungs_web::answer(question).contains(r#""text":"-3""#));
//! ```

mod marking;
mod question;
mod task;

use std::time::Duration;

use rungs_engines::{Engine, Result};
use rungs_render::internal::{problem, record};
use serde_json::{Value as Json, json};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen::prelude::wasm_bindgen;

use question::Question;
use task::Task;

/// How many evaluations may wait in a run that is only drawn. A browser's stack cannot grow, and holds a few times this.
const DRAWN_DEPTH: usize = 300;

/// What is known without running: what kind of text it is, its warnings and its type.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn read(question: &str) -> String {
    let question = Question::from_json(question);
    let (task, source) = (Task::of(&question), &question.source);
    let program = question.program().ok().filter(|_| task == Task::Run);
    let reply = json!({
        "source": source,
        "task": task.name(),
        "otherTasks": Json::from_iter(Task::that_can_read(&question).filter(|it| *it != task).map(Task::name)),
        "warnings": Json::from_iter(task.warnings(&question).iter().map(|it| problem::of_warning(it, source))),
        "typing": program.map(|program| record::typing(&program, source, &question.options)),
    });
    reply.to_string()
}

/// What the command would say: a value, the verdicts on some working, or normal forms.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn answer(question: &str) -> String {
    let question = Question::from_json(question);
    let lines = match Task::of(&question) {
        Task::Run => run(&question),
        Task::Check => marking::working(&question),
        Task::Prove => marking::proofs(&question),
        Task::Normalize => marking::normal_forms(&question),
    };
    let failed =
        |error| vec![marking::line(format!("{} error", rungs_engines::Error::kind(&error)), Some(&error), &question)];
    Json::from(lines.unwrap_or_else(failed)).to_string()
}

/// The record that the stepper and the proof trees draw; `null` if the text is no program.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn record(question: &str) -> String {
    let question = Question::from_json(question);
    let mut options = question.options.clone();
    (options.limits.time, options.limits.depth) = (Some(Duration::from_secs(3)), DRAWN_DEPTH);
    let run = question.program().map(|program| record::run(question.view(), &program, &question.source, &options));
    run.unwrap_or_default().to_string()
}

fn run(question: &Question) -> Result<Vec<Json>> {
    let (program, options) = (question.program()?, &question.options);
    // `eval` waits on the stack; small steps, like the vm, keep what waits on the heap.
    let engine = match program.fastest_engine(options) {
        Engine::Env if question.spares_the_stack && Engine::Step.offers(options) => Engine::Step,
        engine => engine,
    };
    Ok(vec![record::answer(&program, engine, &question.source, options)])
}
