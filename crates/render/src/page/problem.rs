//! Errors and warnings as a page takes them.

use rungs_syntax::internal::Setting;
use rungs_syntax::{Error, Span, Warning};
use serde_json::{Value as Json, json};

/// Where `span` starts and ends in `source`, counted in UTF-16 as JavaScript does.
pub fn place(span: Span, source: &str) -> [usize; 2] {
    let offset = |end: usize| source.char_indices().take_while(|(n, _)| *n < end).map(|(_, c)| c.len_utf16()).sum();
    [offset(span.range().start), offset(span.range().end)]
}

fn placed(kind: &str, message: &str, help: Option<&str>, span: Span, source: &str) -> Json {
    let at = span.position(source);
    let at = (span != Span::NONE).then(|| json!({"span": place(span, source), "line": at.line, "column": at.column}));
    json!({"kind": kind, "message": message, "help": help, "at": at, "notes": [], "choices": []})
}

/// The menus, each with a choice in it, that stand for `setting`. A page's limits are fixed, so they have none.
fn choices(setting: Setting) -> Vec<(&'static str, &'static str)> {
    match setting {
        Setting::Semantics(menu, choice) => vec![(menu, choice)],
        Setting::Stage(stage) => vec![("stage", stage.name())],
        Setting::BelowZero => vec![("minus", "int"), ("minus", "zero")],
        Setting::NegativeLiteral => vec![("minus", "int")],
        Setting::Plai => vec![("notation", "plai")],
        Setting::Letters => vec![("names", "letters")],
        _ => Vec::new(),
    }
}

/// `error`, which is about `source`.
pub fn of_error(error: &Error, source: &str) -> Json {
    let mut json = placed(&error.kind().to_string(), error.message(), error.help(), error.span(), source);
    json["notes"] = error.notes().map(|(span, note)| placed("note", note, None, span, source)).collect();
    json["choices"] = json!(error.settings().iter().copied().flat_map(choices).collect::<Vec<_>>());
    json
}

/// `warning`, which is about `source`.
pub fn of_warning(warning: &Warning, source: &str) -> Json {
    let mut json = placed("warning", warning.message(), Some(warning.help()), warning.span(), source);
    json["choices"] = json!(warning.setting().map_or(Vec::new(), choices));
    json
}
