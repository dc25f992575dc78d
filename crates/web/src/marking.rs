//! The answers that have several lines: one for each exercise, proof or lambda term.

use rungs_lambda::{Steps, Strategy, check_proofs, normalize};
use rungs_render::internal::problem;
use rungs_syntax::internal::Setting;
use rungs_syntax::{Error, Result};
use rungs_working::{Checker, Marked};
use serde_json::{Value as Json, json};

use crate::reduction;
use crate::request::Request;

pub(crate) fn line(text: String, error: Option<&Error>, request: &Request) -> Json {
    json!({"text": text, "problem": error.map(|error| problem::of_error(error, &request.source))})
}

fn verdict(name: &str, why: Option<Error>, request: &Request) -> Json {
    line(format!("{name}: {}", why.as_ref().map_or("ok".into(), |why| why.kind().to_string())), why.as_ref(), request)
}

pub(crate) fn working(request: &Request) -> Result<Vec<Json>> {
    let Request { source, reader, stage, options, .. } = request;
    let mark = |it: &Marked| {
        let mut json = verdict(&it.name, it.verdict.clone().err(), request);
        if !it.choices.is_empty() {
            json["text"] =
                format!("{} (read so: {})", json["text"].as_str().unwrap_or(""), it.choices.join("; ")).into();
        }
        json["warnings"] = it.warnings.iter().map(|it| problem::of_warning(it, source)).collect();
        json
    };
    let checker = stage.iter().copied().fold(Checker::new(reader, options), Checker::with_stage);
    Ok(checker.check(source)?.iter().map(mark).collect())
}

pub(crate) fn proofs(request: &Request) -> Result<Vec<Json>> {
    let marks = check_proofs(&request.source, &request.options.limits)?;
    Ok(marks.into_iter().map(|it| verdict(it.name.as_str(), it.verdict.err(), request)).collect())
}

/// It stops at the first term that fails, so that the time limit is reached only once.
pub(crate) fn normal_forms(request: &Request) -> Result<Vec<Json>> {
    let (file, limits, mut lines) = (request.lambda_file()?, &request.options.limits, Vec::new());
    let strategy = reduction::strategy(request);
    for (t, span) in &file.terms {
        let end =
            if strategy == Strategy::Normal { normalize(t, limits) } else { Steps::new(t, strategy, limits).finish() };
        match end {
            Ok(end) => {
                let meanings = reduction::meanings(&end, &file);
                let comment =
                    if meanings.is_empty() { String::new() } else { format!("    -- {}", meanings.join(", ")) };
                lines.push(line(format!("{end}{comment}"), None, request));
            }
            Err(error) => {
                let error = match strategy {
                    Strategy::Normal if error.is_endless() => error.with_help("the term has no normal form"),
                    Strategy::Normal => error.with_help("the term may have no normal form"),
                    _ => error
                        .with_help("normal order finds a normal form if there is one")
                        .with_setting(Setting::Semantics("strategy", "")),
                };
                lines.push(line(format!("{} error", error.kind()), Some(&error.at(*span)), request));
                break;
            }
        }
    }
    Ok(lines)
}
