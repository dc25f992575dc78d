//! The playground's way into the engines. Each function takes a request as JSON, the editor's `text` with the choices
//! of its menus, and gives JSON back. There are three so that the page can show each reply as soon as it has it.
//!
//! ```
//! let request = r#"{"text": "2 - 5", "minus": "int"}"#;
//! assert!(rungs_web::read(request).contains(r#""text":"TNum""#));
//! assert!(rungs_web::answer(request).contains(r#""text":"-3""#));
//! ```

mod marking;
mod request;
mod task;

use std::time::Duration;

use rungs_engines::{Engine, Result};
use rungs_render::internal::{problem, record};
use serde_json::{Value as Json, json};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen::prelude::wasm_bindgen;

use request::Request;
use task::Task;

/// How many evaluations may wait in a run that is only drawn. A browser's stack cannot grow, and holds a few times this.
const DRAWN_DEPTH: usize = 300;

/// What is known without running: what kind of text it is, its warnings and its type.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn read(request: &str) -> String {
    let request = Request::from_json(request);
    let (task, source) = (Task::of(&request), &request.source);
    let program = request.program().ok().filter(|_| task == Task::Run);
    let reply = json!({
        "source": source,
        "task": task.name(),
        "otherTasks": Json::from_iter(Task::that_can_read(&request).filter(|it| *it != task).map(Task::name)),
        "warnings": Json::from_iter(task.warnings(&request).iter().map(|it| problem::of_warning(it, source))),
        "typing": program.map(|program| record::typing(&program, source, &request.options)),
    });
    reply.to_string()
}

/// What the command would say: a value, the verdicts on some working, or normal forms.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn answer(request: &str) -> String {
    let request = Request::from_json(request);
    let lines = match Task::of(&request) {
        Task::Run => run(&request),
        Task::Check => marking::working(&request),
        Task::Prove => marking::proofs(&request),
        Task::Normalize => marking::normal_forms(&request),
    };
    let failed =
        |error| vec![marking::line(format!("{} error", rungs_engines::Error::kind(&error)), Some(&error), &request)];
    Json::from(lines.unwrap_or_else(failed)).to_string()
}

/// The record that the stepper and the proof trees draw; `null` if the text is no program.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn record(request: &str) -> String {
    let request = Request::from_json(request);
    let mut options = request.options.clone();
    (options.limits.time, options.limits.depth) = (Some(Duration::from_secs(3)), DRAWN_DEPTH);
    let run = request.program().map(|program| record::run(request.view(), &program, &request.source, &options));
    run.unwrap_or_default().to_string()
}

fn run(request: &Request) -> Result<Vec<Json>> {
    let (program, options) = (request.program()?, &request.options);
    // `eval` waits on the stack; small steps, like the vm, keep what waits on the heap.
    let engine = match program.fastest_engine(options) {
        Engine::Env if request.spares_the_stack && Engine::Step.offers(options) => Engine::Step,
        engine => engine,
    };
    Ok(vec![record::answer(&program, engine, &request.source, options)])
}
