//! `rungs gen --questions`

use anyhow::Result;
use rungs_diagnosis::Answer;
use rungs_engines::{Minus, Options, Scope, Strategy};
use rungs_syntax::{Dialect, Notation, Printer};
use rungs_tutor::internal::{Ask, Question, Sheet};
use serde_json::{Value as Json, json};

use crate::failure::{Status, usage};
use crate::output::Output;
use crate::selection::Selection;

/// The columns for a program that is printed in another notation than its pattern's.
const WIDTH: usize = 72;

pub(super) fn run(name: &str, count: usize, to: Notation, selection: &Selection, out: &mut Output) -> Result<Status> {
    let (semantics, seed) = (&selection.semantics, selection.seed);
    let is_of_the_stage = |question: &Question| semantics.stage.is_none_or(|stage| question.program.stage() <= stage);
    let questions: Vec<_> = Sheet::on(name, &semantics.options(), seed)?.filter(is_of_the_stage).take(count).collect();
    if questions.is_empty() && count > 0 {
        return Err(usage(format!("at this stage and under these semantics, no question shows `{name}`")).into());
    }
    if questions.len() < count && !out.quiet && !out.json {
        out.aside(format_args!("warning: only {} different questions were found", questions.len()))?;
    }
    let to = if to == Notation::Notes && semantics.dialect == Some(Dialect::Nano) { Notation::Nano } else { to };
    let program = |question: &Question| match to {
        Notation::Notes => question.text.clone(),
        _ => Printer::new().with_notation(to).with_width(WIDTH).print(question.program.term()),
    };
    if out.json {
        let all = questions.iter().map(|question| as_json(question, &program(question))).collect::<Result<Vec<_>>>()?;
        out.object(json!({"questions": all, "count": questions.len(), "seed": seed}))?;
        return Ok(Status::Fine);
    }
    // The sheet does not name the mistake, which would give the answers away.
    out.line(format_args!("Worksheet {seed}"))?;
    for (n, question) in (1..).zip(&questions) {
        out.line(format_args!("\n{n}. {}\n", prompt(question)))?;
        program(question).lines().try_for_each(|line| out.line(format_args!("    {line}")))?;
    }
    out.line(format_args!("\n\nKey to worksheet {seed}\n"))?;
    for (n, question) in (1..).zip(&questions) {
        out.line(format_args!("{n}. It {}.", question.outcome()?))?;
        for (answer, mistake) in question.wrong_answers() {
            out.line(format_args!("    wrong answer {}: {}", said(&answer), mistake.name()))?;
        }
    }
    Ok(Status::Fine)
}

fn as_json(question: &Question, program: &str) -> Result<Json> {
    let wrong = question
        .wrong_answers()
        .into_iter()
        .map(|(answer, mistake)| json!({"answer": said(&answer), "mistake": mistake.name()}));
    Ok(json!({
        "program": program,
        "answer": said(&question.outcome()?.answer()),
        "wrong": Json::from_iter(wrong),
        "judge": if question.ask == Ask::Type { "type" } else { "value" },
        "strategy": question.options.strategy.name(),
    }))
}

fn said(answer: &Answer) -> String {
    if *answer == Answer::Hang { "never ends".into() } else { answer.to_string() }
}

fn prompt(question: &Question) -> String {
    if question.ask == Ask::Type {
        return "What is its type, if it has one?".into();
    }
    let Options { strategy, scope, minus, .. } = question.options;
    let unusual = [
        (strategy != Strategy::Value).then(|| format!("call by {}", strategy.name())),
        (scope == Scope::Dynamic).then(|| "dynamic scope".into()),
        (minus == Minus::Int).then(|| "integer arithmetic".into()),
        (minus == Minus::Zero).then(|| "a minus that stops at 0".into()),
    ];
    let unusual = unusual.into_iter().flatten().collect::<Vec<_>>().join(" and ");
    format!("What is its value{}{unusual}, if it has one?", if unusual.is_empty() { "" } else { " under " })
}
