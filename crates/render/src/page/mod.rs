//! One web page that shows everything about a run. The page computes nothing: it draws what was recorded here.

mod film;
mod heap;

use std::ops::ControlFlow;
use std::time::Duration;

use rungs_core::{Options, Scope};
use rungs_engines::internal::Walk;
use rungs_engines::{Engine, NamedDomain, Program, Row, Target};
use rungs_syntax::{Expr, Result};
use serde_json::{Value as Json, json};

use crate::show::Pen;
use crate::{Derivation, View, advise, show, table, trace};

/// How much of a long run or a long program the page holds: steps, rules of each proof, and bytes of text.
const STEPS: usize = 1000;
const RULES: usize = 600;
const TEXT: usize = 30_000;

/// A self-contained HTML page about `program`, which was read from `source` and is called `name`.
///
/// ```
/// use rungs_engines::{Options, Program};
///
/// let source = "1 + 2 -- </script>";
/// let page = rungs_render::page(&Program::new(source.parse()?, None)?, "sum", source, &Options::new());
/// assert!(page.starts_with("<!doctype html>") && !page.contains("-- </script>"));
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn page(program: &Program, name: &str, source: &str, options: &Options) -> String {
    page_in(View::default(), program, name, source, options)
}

/// [`page`], in a [`View`].
pub fn page_in(view: View, program: &Program, name: &str, source: &str, options: &Options) -> String {
    let view = View { given: 0, ..view };
    let shown = &source[..(0..=TEXT.min(source.len())).rfind(|&n| source.is_char_boundary(n)).unwrap_or(0)];
    // The page takes a dozen runs, and all of them together must keep within the time limit.
    let share = |parts: u32| {
        let mut options = options.clone().with_scope(Scope::Static);
        options.limits.time = options.limits.time.map(|time| Duration::from_millis((time / parts).as_millis() as u64));
        options
    };
    let (t, brief) = (program.term(), share(24));
    let rows = Row::all(t, &share(4), |_, _| true);
    let data = json!({
        "name": name,
        "source": shown,
        "sourceIsCut": shown.len() < source.len(),
        "scope": if options.scope == Scope::Static { "static" } else { "dynamic" },
        "static": under(view, program, shown, &share(8), &brief),
        "dynamic": under(view, program, shown, &share(8).with_scope(Scope::Dynamic), &brief.clone().with_scope(Scope::Dynamic)),
        "steps": small_steps(view, program, &brief),
        "proofs": {
            "subst": proof(Derivation::of_evaluation_in(view, t, Engine::Subst, &brief, RULES)),
            "types": proof(Ok(Derivation::of_typing_in(view, t, &brief, RULES))),
        },
        "table": table::cells(&rows),
        "remarks": table::remarks(&rows),
        "facts": facts(program, &brief),
    });
    // With no `<` in it, no text of the user's can end the script element.
    let data = data.to_string().replace('<', "\\u003c");
    let script = [include_str!("dom.js"), include_str!("diagram.js"), include_str!("page.js")].concat();
    let page = include_str!("page.html").replace("/*STYLE*/", include_str!("page.css")).replace("/*SCRIPT*/", &script);
    page.replacen("/*DATA*/", &data, 1)
}

/// All that depends on the scope.
fn under(view: View, program: &Program, source: &str, options: &Options, brief: &Options) -> Json {
    let t = program.term();
    let mut json = film::record(view, t, source, brief, STEPS);
    json["proof"] = proof(Derivation::of_evaluation_in(view, t, Engine::Env, brief, RULES));
    match program.run(program.fastest_engine(options), options) {
        Ok((_, value)) => json["answer"] = Pen::new(t, view, options).term(&value.to_term(), 200).into(),
        Err(error) => {
            let error = advise(error, t, options);
            json["answer"] = format!("{} error", error.kind()).into();
            json["why"] =
                error.help().map_or(error.message().into(), |help| format!("{}; {help}", error.message())).into();
        }
    }
    json
}

/// Each term in three pieces, of which the middle steps next.
fn small_steps(view: View, program: &Program, options: &Options) -> Vec<Json> {
    let mut steps = Vec::new();
    // An error shows in the environment's story, at the same step.
    let _ = trace::tell(view, program.term(), options, Walk::step, |line| {
        let next = line.next.clone().unwrap_or(0..0);
        let before: String =
            line.term[..next.start].chars().rev().take(300).collect::<Vec<_>>().into_iter().rev().collect();
        let before = if before.len() < next.start { format!("…{before}") } else { before };
        let pieces = [before, show::clip(&line.term[next.clone()], 600), show::clip(&line.term[next.end..], 300)];
        steps.push(json!({"term": pieces, "rules": show::clip(&line.rules.join(" "), 60), "store": line.store}));
        if steps.len() > STEPS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    steps
}

fn proof(derivation: Result<Derivation>) -> Json {
    derivation.map_or(Json::Null, |derivation| derivation.root().json())
}

/// What is known without running.
fn facts(program: &Program, options: &Options) -> Vec<(&'static str, String)> {
    let t = program.term();
    let if_changed = |new: Expr| Some(show::term(&new, 1500)).filter(|_| new != **t);
    let free = t.free_names().iter().map(|x| x.as_str()).collect::<Vec<_>>().join(", ");
    let ty = program.type_of(options).map_or_else(|error| format!("none: {}", error.message()), |ty| ty.to_string());
    let facts = [
        ("stage", Some(program.stage().to_string())),
        ("type", Some(show::clip(&ty, 600))),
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
