//! All that a page shows of one program.

use std::ops::ControlFlow;
use std::time::Duration;

use rungs_core::{Options, Scope};
use rungs_engines::{Engine, NamedDomain, Program, Row, Target};
use rungs_syntax::{Expr, Node, Printer, Result};
use serde_json::{Value as Json, json};

use super::{problem, recording};
use crate::trace::Audience;
use crate::{Derivation, View, advise, show, table, trace};

/// How much of a long run or a long program the page holds: steps, rules of each proof, and bytes of text.
const STEPS: usize = 1000;
const RULES: usize = 2000;
const TEXT: usize = 30_000;
/// How many named functions are spelt out under one small step.
const DEFINITIONS: usize = 6;

/// As much of `source` as the page holds.
pub(super) fn shown(source: &str) -> &str {
    &source[..(0..=TEXT.min(source.len())).rfind(|&n| source.is_char_boundary(n)).unwrap_or(0)]
}

/// The type of `program` or why it has none, and whether that keeps it from running.
pub fn typing(program: &Program, source: &str, options: &Options) -> Json {
    match program.type_of(options) {
        Ok(ty) => {
            let may_not_hold =
                options.scope == Scope::Dynamic && program.term().walk().any(|t| matches!(t.node(), Node::Lambda(..)));
            json!({"text": show::clip(&ty.to_string(), 2000), "problem": null, "refuses": false, "assumesStaticScope": may_not_hold})
        }
        Err(error) => {
            let problem = problem::of_error(&advise(error, program.term(), options), source);
            json!({"text": "none", "problem": problem, "refuses": program.check(options).is_err()})
        }
    }
}

/// What `rungs run` says of `program`.
pub fn answer(program: &Program, engine: Engine, source: &str, options: &Options) -> Json {
    match program.run(engine, options) {
        Ok((_, value)) => json!({"text": Printer::new().with_cut(TEXT).print(&value.to_term()), "problem": null}),
        Err(error) => {
            let error = advise(error, program.term(), options);
            json!({"text": format!("{} error", error.kind()), "problem": problem::of_error(&error, source)})
        }
    }
}

/// The steps and the proofs under both scopes, and what is known without running.
pub fn run(view: View, program: &Program, source: &str, options: &Options) -> Json {
    let view = View { given: 0, ..view };
    // This takes a dozen runs, and all of them together must keep within the time limit.
    let share = |parts: u32, scope| {
        let mut options = options.clone().with_scope(scope);
        options.limits.time = options.limits.time.map(|time| Duration::from_millis((time / parts).as_millis() as u64));
        options
    };
    let (t, brief) = (program.term(), share(24, Scope::Static));
    let under = |scope| {
        let (options, brief) = (share(8, scope), share(24, scope));
        let mut json = recording::record(view, t, shown(source), &options, STEPS);
        json["proof"] = proof(Derivation::of_evaluation_in(view, t, Engine::Env, &brief, RULES));
        json["answer"] = answer(program, program.fastest_engine(&options), source, &options);
        json
    };
    let rows = Row::all(t, &share(4, Scope::Static), |_, _| true);
    json!({
        "scope": if options.scope == Scope::Static { "static" } else { "dynamic" },
        "sourceIsCut": shown(source).len() < source.len(),
        "static": under(Scope::Static),
        "dynamic": under(Scope::Dynamic),
        "steps": small_steps(view, program, &brief),
        "proofs": {
            "subst": proof(Derivation::of_evaluation_in(view, t, Engine::Subst, &brief, RULES / 3)),
            "types": proof(Ok(Derivation::of_typing_in(view, t, &brief, RULES / 3))),
        },
        "table": table::cells(&rows),
        "remarks": table::remarks(&rows),
        "facts": facts(program, &brief),
    })
}

/// Each term in three pieces, of which the middle steps next.
fn small_steps(view: View, program: &Program, options: &Options) -> Vec<Json> {
    let mut steps = Vec::new();
    // An error shows in the environment's story, at the same step.
    let _ = trace::tell::<rungs_top::Top>(view, program.term(), options, Audience::Page, |line| {
        let next = line.next.clone().unwrap_or(0..0);
        let before: String =
            line.term[..next.start].chars().rev().take(300).collect::<Vec<_>>().into_iter().rev().collect();
        let before = if before.len() < next.start { format!("…{before}") } else { before };
        let pieces = [before, show::clip(&line.term[next.clone()], 600), show::clip(&line.term[next.end..], 300)];
        let (rules, definitions) =
            (show::clip(&line.rules.join(" "), 60), line.definitions.iter().take(DEFINITIONS).collect::<Vec<_>>());
        steps.push(json!({"term": pieces, "rules": rules, "store": line.store, "definitions": definitions}));
        if steps.len() > STEPS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    steps
}

fn proof(derivation: Result<Derivation>) -> Json {
    derivation.map_or(Json::Null, |derivation| derivation.root().outline())
}

/// What is known without running.
fn facts(program: &Program, options: &Options) -> Vec<(&'static str, String)> {
    let t = program.term();
    let if_changed = |new: Expr| if new == **t { None } else { Some(show::term(&new, 1500)) };
    let free = t.free_names().iter().map(|x| x.as_str()).collect::<Vec<_>>().join(", ");
    let facts = [
        ("stage", Some(program.stage().to_string())),
        ("size", Some(format!("{} nodes", t.size()))),
        ("free names", Some(if free.is_empty() { "none".into() } else { show::clip(&free, 600) })),
        ("elaborated", program.elab(Target::Core, options).ok().and_then(if_changed)),
        (
            "compiled",
            rungs_vm::compile(t, options).ok().map(|listing| listing.to_string().chars().take(6000).collect()),
        ),
        ("optimized", if_changed(program.optimize(options))),
    ];
    let predictions =
        NamedDomain::ALL.iter().map(|&domain| (domain.name(), show::clip(&program.predict(domain, options), 200)));
    facts.into_iter().filter_map(|(what, fact)| Some((what, fact?))).chain(predictions).collect()
}
