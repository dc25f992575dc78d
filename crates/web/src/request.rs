//! The editor's text, with what the menus say about it.

use std::time::Duration;

use rungs_engines::{Minus, Options, Program, Scope, Strategy};
use rungs_lambda::File;
use rungs_render::{View, advise};
use rungs_syntax::{Dialect, Expr, Notation, Reader, Result, Stage, decode};
use serde_json::Value as Json;

pub(crate) struct Request {
    /// All of it, for the fields that only one kind of request has.
    pub(crate) json: Json,
    pub(crate) source: String,
    pub(crate) stage: Option<Stage>,
    pub(crate) options: Options,
    pub(crate) reader: Reader,
    notation: Notation,
}

impl Request {
    /// A choice that is missing or unknown is the default, so that any link opens.
    pub(crate) fn from_json(json: &str) -> Request {
        let json: Json = serde_json::from_str(json).unwrap_or_default();
        let word = |field: &str| json[field].as_str().unwrap_or_default();
        let notation = match word("notation") {
            "nano" => Notation::Nano,
            "ml" => Notation::Ml,
            "lambda" => Notation::Lambda,
            "haskell" => Notation::Haskell,
            "sexp" => Notation::Sexp,
            "json" => Notation::Json,
            "plai" => Notation::Plai,
            _ => Notation::Notes,
        };
        let is_nano = notation == Notation::Nano;
        let minus = match word("minus") {
            "error" => Minus::Error,
            "zero" => Minus::Zero,
            other if other == "int" || is_nano => Minus::Int,
            _ => Minus::Error,
        };
        let mut options = Options::new()
            .with_minus(minus)
            .with_scope(if word("scope") == "dynamic" { Scope::Dynamic } else { Scope::Static })
            .with_strategy(Strategy::ALL.iter().copied().find(|it| it.name() == word("strategy")).unwrap_or_default())
            .with_generalising(is_nano);
        (options.limits.time, options.limits.memory) = (Some(Duration::from_secs(8)), 512 << 20);
        let stage = word("stage").parse().ok();
        let reader = Reader::new().with_dialect(if is_nano { Dialect::Nano } else { Dialect::Notes });
        Request {
            // What cannot be cleaned is left for the parser, which can say where it is.
            source: decode(word("text").as_bytes()).unwrap_or_else(|_| word("text").into()),
            stage,
            options,
            reader: stage.into_iter().fold(reader, Reader::with_stage),
            notation,
            json,
        }
    }

    /// The text of a field; empty if there is none.
    pub(crate) fn word(&self, field: &str) -> &str {
        self.json[field].as_str().unwrap_or_default()
    }

    /// The number in a field; 0 if there is none.
    pub(crate) fn number(&self, field: &str) -> u32 {
        self.word(field).parse().unwrap_or_default()
    }

    /// Whether an earlier try has overflowed the browser's stack.
    pub(crate) fn spares_the_stack(&self) -> bool {
        self.json["sparesTheStack"] == true
    }

    /// The text as definitions and terms of the pure lambda calculus.
    pub(crate) fn lambda_file(&self) -> Result<File> {
        if self.word("names") == "letters" { File::read_letters(&self.source) } else { File::read(&self.source) }
    }

    /// The text as a term. The notation is that of the views too, so the text need not be in it.
    pub(crate) fn term(&self) -> Result<Expr> {
        let chosen = self.reader.clone().with_notation(self.notation).read(&self.source);
        chosen.or_else(|error| self.reader.read(&self.source).or(Err(error)))
    }

    /// The notation that the text is in: that of the menu, or else ours.
    pub(crate) fn notation_of_the_text(&self) -> Notation {
        let Ok(t) = self.reader.clone().with_notation(self.notation).read(&self.source) else {
            return Notation::default();
        };
        // Any text may be shown in constructors, but few are written in them.
        let is_in_constructors = self.source.trim_start_matches(['(', ' ', '\n']).starts_with(t.node().constructor());
        if self.notation == Notation::Haskell && !is_in_constructors { Notation::default() } else { self.notation }
    }

    pub(crate) fn program(&self) -> Result<Program> {
        let t = self.term()?;
        Program::new(t.clone(), self.stage).map_err(|error| advise(error, &t, &self.options))
    }

    pub(crate) fn view(&self) -> View {
        let mut view = View::default();
        view.notation = self.notation;
        view
    }
}
