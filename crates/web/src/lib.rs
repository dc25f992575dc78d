//! The playground's way into the engines. Each function takes a request as JSON, the editor's `text` with the choices
//! of its menus, and gives JSON back. A program takes three, so that the page can show each reply as soon as it has it.
//! `page/replies.d.ts` gives the shape of each reply.
//!
//! ```
//! let request = r#"{"text": "2 - 5", "minus": "int"}"#;
//! assert!(rungs_web::read(request).contains(r#""text":"TNum""#));
//! assert!(rungs_web::answer(request).contains(r#""text":"-3""#));
//! ```

mod marking;
mod menus;
mod quiz;
mod reduction;
mod request;
mod solution;
mod task;

use std::time::Duration;

use rungs_engines::{Engine, Error, Options, Result, Scope};
use rungs_render::Derivation;
use rungs_render::internal::{problem, record};
use serde_json::{Value as Json, json};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen::prelude::wasm_bindgen;

use request::Request;
use task::Task;

/// How many evaluations may wait in a run that is only drawn. A browser's stack cannot grow, and holds a few times this.
const DRAWN_DEPTH: usize = 300;
/// The same, in a browser whose stack has been seen to hold less.
const SPARING_DEPTH: usize = 40;

/// What is known without running: what kind of text it is, its warnings and its type.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn read(request: &str) -> String {
    let request = Request::from_json(request);
    let (task, source) = (Task::of(&request), &request.source);
    let program = if task == Task::Run { request.program().ok() } else { None };
    let reply = json!({
        "source": source,
        "task": task.name(),
        "otherTasks": Json::from_iter(Task::that_can_read(&request).filter(|it| *it != task).map(Task::name)),
        "warnings": Json::from_iter(task.warnings(&request).iter().map(|it| problem::of_warning(it, source))),
        "menus": menus::that_bear(&request, task),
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
    let failed = |error: Error| vec![marking::line(format!("{} error", error.kind()), Some(&error), &request)];
    Json::from(lines.unwrap_or_else(failed)).to_string()
}

/// The record that the stepper and the proof trees draw; `null` if the text is no program.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn record(request: &str) -> String {
    let request = Request::from_json(request);
    let options = for_drawing(&request);
    let run = request.program().map(|program| record::run(request.view(), &program, &request.source, &options));
    run.unwrap_or_default().to_string()
}

/// The steps of a pure lambda term; `null` if the text has none.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn reduce(request: &str) -> String {
    reduction::steps(&Request::from_json(request)).unwrap_or_default().to_string()
}

/// The proof that `tree` names, as the text of a file in that `format`; `null` if there is none.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn proof(request: &str) -> String {
    /// As many rules as the page draws, and the columns of a wide terminal.
    const RULES: usize = 2000;
    const WIDTH: usize = 120;
    let request = Request::from_json(request);
    let (view, options) = (request.view(), for_drawing(&request));
    let statically = options.clone().with_scope(Scope::Static);
    let derivation = request.program().and_then(|program| match request.word("tree") {
        "types" => Ok(Derivation::of_typing_in(view, program.term(), &statically, RULES)),
        "subst" => Derivation::of_evaluation_in(view, program.term(), Engine::Subst, &statically, RULES),
        _ => Derivation::of_evaluation_in(view, program.term(), Engine::Env, &options, RULES),
    });
    let file = derivation.map(|derivation| match request.word("format") {
        "svg" => derivation.svg(),
        "tex" => derivation.latex(),
        _ => derivation.text(WIDTH),
    });
    Json::from(file.ok()).to_string()
}

/// The kinds of exercise that can be set on the text.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn exercises(request: &str) -> String {
    Json::from(menus::exercises(&Request::from_json(request))).to_string()
}

/// The topics of practice.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn topics(_request: &str) -> String {
    quiz::topics().to_string()
}

/// A question without its answer, or the `problem` that keeps it from being asked.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn pose(request: &str) -> String {
    let request = Request::from_json(request);
    let failed = |error| json!({"problem": problem::of_error(&error, &request.source)});
    quiz::question(&request).map_or_else(failed, |question| quiz::posed(&question)).to_string()
}

/// The verdict on a `reply` to that question.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen)]
pub fn mark(request: &str) -> String {
    let request = Request::from_json(request);
    let failed = |error: Error| json!({"verdict": "undecided", "why": problem::of_error(&error.unplaced(), "")});
    quiz::mark(&request).unwrap_or_else(failed).to_string()
}

/// A drawing takes a dozen runs, and its reader waits for them all.
fn for_drawing(request: &Request) -> Options {
    let mut options = request.options.clone();
    options.limits.time = Some(Duration::from_secs(3));
    options.limits.depth = if request.spares_the_stack() { SPARING_DEPTH } else { DRAWN_DEPTH };
    options
}

fn run(request: &Request) -> Result<Vec<Json>> {
    let (program, options) = (request.program()?, &request.options);
    // `eval` waits on the stack; small steps, like the vm, keep what waits on the heap.
    let engine = match program.fastest_engine(options) {
        Engine::Env if request.spares_the_stack() && Engine::Step.offers(options) => Engine::Step,
        engine => engine,
    };
    Ok(vec![record::answer(&program, engine, &request.source, options)])
}
