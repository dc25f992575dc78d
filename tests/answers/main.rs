//! Worked answers, kept as data. In a file of this folder, `@ FLAGS` sets what the lines below it ask for, and each of
//! those is `PROGRAM ==> ANSWER`, with `⏎` for a new line. A value is asked of every engine that has the semantics, and all must place an
//! error at the same span.

mod library;

use rungs_core::step::Step;
use rungs_core::{Minus, Options, Scope, Strategy};
use rungs_engines::{Engine, Program, Target};
use rungs_syntax::{Dialect, Notation, Printer, Reader, Result};
use rungs_top::steps;

fn answers(flags: &[&str], source: &str) -> Vec<Result<String>> {
    let (mut options, mut reader, mut stage) = (Options::new().with_fuel(150_000), Reader::new(), None);
    for flag in &flags[1..] {
        match *flag {
            "zero" => options.minus = Minus::Zero,
            "int" => options.minus = Minus::Int,
            "name" => options.strategy = Strategy::Name,
            "need" => options.strategy = Strategy::Need,
            "dynamic" => options.scope = Scope::Dynamic,
            "nano" => (reader, options.generalises) = (reader.with_dialect(Dialect::Nano), true),
            "plai" => reader = reader.with_notation(Notation::Plai),
            "brief" => options = options.with_fuel(2000),
            "json" => reader = reader.with_notation(Notation::Json),
            "sexp" => reader = reader.with_notation(Notation::Sexp),
            name => stage = Some(name.parse().unwrap()),
        }
    }
    let reader = stage.into_iter().fold(reader, Reader::with_stage);
    let source = &source.replace('⏎', "\n");
    let program = match reader.read(source).and_then(|t| Program::new(t, stage)) {
        Ok(program) => program,
        Err(error) => return vec![Err(error)],
    };
    let engines = Engine::built().filter(|engine| engine.offers(&options));
    match flags[0] {
        "run" => engines.map(|engine| program.run(engine, &options).map(|(_, value)| value.to_string())).collect(),
        "type" => vec![program.type_of(&options).map(|ty| ty.to_string())],
        "rules" => {
            let rules = |step: Step| step.rules.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
            let run = steps(program.term(), &options).and_then(|run| run.map(|step| step.map(rules)).collect());
            vec![run.map(|run: Vec<_>| run.join(" | "))]
        }
        "print" => vec![Ok(program.term().to_string())],
        "as-nano" => vec![Ok(Printer::new().with_notation(Notation::Nano).print(program.term()))],
        "elab" => vec![program.elab(Target::Core, &options).map(|t| t.to_string())],
        "fae" => vec![program.elab(Target::Fae, &options).map(|t| t.to_string())],
        other => panic!("`{other}` is nothing to ask for"),
    }
}

/// An error is expected as `error KIND`, or as `error KIND at TEXT` with the text of its span.
fn check(file: &str) {
    let (mut flags, mut wrong) = (Vec::new(), Vec::new());
    for line in file.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let Some((source, expected)) = line.rsplit_once(" ==> ") else {
            flags = line.strip_prefix("@ ").unwrap().split(' ').collect();
            continue;
        };
        for answer in answers(&flags, source) {
            let got = answer.unwrap_or_else(|error| match expected.contains(" at ") {
                true => format!("error {} at {}", error.kind(), &source[error.span().range()]),
                false => format!("error {}", error.kind()),
            });
            wrong.extend((got != expected).then(|| format!("{flags:?} {line}\n    got {got}")));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn values() {
    check(include_str!("values.txt"));
}

#[test]
fn types() {
    check(include_str!("types.txt"));
}

#[test]
fn spellings() {
    check(include_str!("spellings.txt"));
}

#[test]
fn small_steps() {
    check(include_str!("steps.txt"));
}

#[test]
fn exceptions_need_and_patterns() {
    check(include_str!("control.txt"));
}
