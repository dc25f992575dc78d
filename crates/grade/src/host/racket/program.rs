//! The top level of a Racket file: what it requires and defines, and what it only runs.

use super::datum::{Datum, Kind, read};
use super::inference::parts_of;
use crate::host::syntax::{Item, without_its_tests};

/// One `define`.
#[derive(Clone, Debug)]
pub(super) struct Define {
    pub(super) name: String,
    /// `None` for a constant.
    pub(super) parameters: Option<Vec<Datum>>,
    /// The type that is stated for what it gives, if any.
    pub(super) result: Option<Datum>,
    pub(super) body: Vec<Datum>,
    pub(super) whole: Datum,
}

#[derive(Debug, Default)]
pub(super) struct Program {
    /// The file as it is written, and as it is loaded: less its tests.
    pub(super) text: String,
    pub(super) code: String,
    pub(super) forms: Vec<Datum>,
    pub(super) defines: Vec<Define>,
    /// Each file that it requires, as the string that names it.
    pub(super) requires: Vec<Datum>,
}

/// How the forms start that declare something.
const DECLARATIONS: [&str; 9] =
    ["def", "struct", "require", "provide", "sllgen:", "begin-for-syntax", "#%", "include", ":"];

impl Program {
    pub(super) fn read(text: &str, is_needed: &dyn Fn(&str) -> bool) -> Program {
        let mut forms = read(text);
        // `(module name language …)` may stand for the `#lang` line.
        if let Some(("module", [_, _, inside @ ..])) = forms.first().and_then(Datum::form) {
            forms = inside.to_vec();
        }
        let macros = forms.iter().filter_map(Datum::form).filter(|(head, _)| head.starts_with("define-syntax"));
        let macros = Vec::from_iter(macros.filter_map(|(_, rest)| rest.first()?.name()));
        let mut program = Program { text: text.into(), ..Program::default() };
        let functions = Vec::from_iter(
            forms.iter().filter_map(Define::of).filter(|define| define.parameters.is_some()).map(|define| define.name),
        );
        let mut items = Vec::new();
        for (index, form) in forms.iter().enumerate() {
            let define = Define::of(form);
            let calls = |datum: &Datum| {
                datum.form().is_some_and(|(head, _)| functions.iter().any(|own| own == head) || head.starts_with("run"))
            };
            let runs = match (&define, form.form()) {
                (Some(define), _) => define.parameters.is_none() && form.walk().any(calls),
                (None, Some((head, _))) => {
                    !(DECLARATIONS.iter().any(|declaration| head.starts_with(declaration))
                        || head.ends_with('!')
                        || macros.contains(&head) && !head.contains("test"))
                }
                // DrRacket's teaching languages have their settings after `#reader`.
                (None, None) => index > 1 && !matches!(form.kind, Kind::Other),
            };
            if let Some(("require", specifications)) = form.form() {
                let is_a_library = |datum: &&Datum| matches!(datum.name(), Some("lib" | "planet"));
                let own = specifications.iter().filter(|datum| !is_a_library(datum)).flat_map(Datum::walk);
                program.requires.extend(own.filter(|datum| matches!(datum.kind, Kind::Text(_))).cloned());
            }
            let (defines, local) = (define.iter().map(|define| define.name.clone()).collect(), local_names(form));
            let mentions = form.symbols().filter(|name| !local.contains(name)).map(String::from).collect();
            items.push(Item { bytes: form.bytes.clone(), defines, mentions, runs });
            program.defines.extend(define);
        }
        program.code = without_its_tests(text, &items, true, is_needed);
        program.defines.retain(|define| program.code.as_bytes().get(define.whole.bytes.start) != Some(&b' '));
        Program { forms, ..program }
    }

    pub(super) fn source_of(&self, datum: &Datum) -> String {
        Vec::from_iter(self.text.get(datum.bytes.clone()).unwrap_or_default().split_whitespace()).join(" ")
    }
}

/// The names that a form binds for itself: fields, parameters, and the variables of its patterns and `let`s.
fn local_names(form: &Datum) -> Vec<&str> {
    let mut binders: Vec<&Datum> = Vec::new();
    for (head, rest) in form.walk().filter_map(Datum::form) {
        match (head, rest) {
            ("define-type" | "define-datatype" | "struct" | "define-struct", _) => return form.symbols().collect(),
            ("define" | "lambda" | "λ" | "let" | "let*" | "letrec", [names, ..]) => binders.extend(names.items()),
            ("type-case" | "cases", [_, _, clauses @ ..]) | ("match", [_, clauses @ ..]) => {
                let parts = clauses.iter().filter_map(|clause| parts_of(clause, head == "match"));
                binders.extend(parts.flat_map(|(_, variables, _)| variables));
            }
            _ => {}
        }
    }
    binders.into_iter().filter_map(Datum::name).collect()
}

impl Define {
    fn of(form: &Datum) -> Option<Define> {
        let ("define" | "define/contract", [head, rest @ ..]) = form.form()? else { return None };
        let (mut result, mut body) = match rest {
            [colon, ty, body @ ..] if colon.symbol() == Some(":") => (Some(ty.clone()), body),
            [_contract, body @ ..] if form.name() == Some("define/contract") => (None, body),
            _ => (None, rest),
        };
        let mut parameters = head.form().map(|(_, parameters)| parameters.to_vec());
        if let (None, [only]) = (&parameters, body)
            && let Some(("lambda" | "λ", [list, inside @ ..])) = only.form()
        {
            (parameters, body, result) = (Some(list.items().to_vec()), inside, None);
        }
        // A parameter with a default, or a keyword, is never given.
        let is_required = |datum: &Datum| {
            datum.symbol().is_some_and(|name| name != "." && !name.starts_with("#:")) || datum.items().len() == 3
        };
        let parameters = parameters.map(|all| all.into_iter().take_while(is_required).collect());
        Some(Define { name: head.name()?.into(), parameters, result, body: body.to_vec(), whole: form.clone() })
    }
}

#[test]
fn what_only_runs_is_blanked() {
    let text = "#lang plai\n(define (f t) (g k t))\n(define k (f 1))\n(define t (f 2))\n(test (f 1) 2)\n(exit)\n";
    let program = Program::read(text, &|_| false);
    let kept = Vec::from_iter(program.code.lines().map(|line| !line.trim().is_empty()));
    assert_eq!(kept, [true, true, true, false, false, false]);
}
